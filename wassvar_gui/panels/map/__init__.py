"""The panel of the map of all μ."""
