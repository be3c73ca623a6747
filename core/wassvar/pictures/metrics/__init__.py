"""Pictures of the metric itself: its graph, and the map of all metrics."""
