"""A table in its own grid, or the states on the graph of the metric, with arrows for the mass that moves."""
