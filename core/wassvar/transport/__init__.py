"""Optimal transport between two distributions: metrics, cells, plans and balls."""
