"""Scene files and data tables."""
