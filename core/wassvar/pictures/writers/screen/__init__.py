"""The triangles, lines and markers of a figure, projected to the screen."""
