"""A figure drawn with QPainter."""
