"""The panels around the main view."""
