"""The main window: it puts the panels together and carries out the commands."""
