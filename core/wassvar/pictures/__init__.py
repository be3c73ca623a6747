"""What to draw: meshes, lines, markers and labels as plain arrays."""
