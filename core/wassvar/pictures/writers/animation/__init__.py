"""Animations: how a scene moves, and its frames as a GIF."""
