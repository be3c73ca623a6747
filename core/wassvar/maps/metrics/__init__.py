"""The answer over a plane of metrics, and the secondary fan on it."""
