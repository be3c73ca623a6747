"""Where things go on the screen: labels, the legend, and what lies under a pixel."""
