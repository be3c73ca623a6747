"""Widgets that show a figure and turn the mouse into edits."""
