"""3D files: a figure as coloured bodies."""
