"""The panels that show the answer."""
