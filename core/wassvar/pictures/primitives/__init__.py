"""What every picture is made of: meshes, lines, markers, text, colours and the camera."""
