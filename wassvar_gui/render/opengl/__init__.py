"""Drawing a figure with OpenGL. Only `view` imports pyqtgraph; ask `support` before importing it."""
