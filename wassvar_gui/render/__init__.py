"""How to draw a figure: OpenGL, QPainter, SVG, PDF, TikZ and 3D files."""
