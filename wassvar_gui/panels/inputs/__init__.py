"""The panels in which the user changes the scene."""
