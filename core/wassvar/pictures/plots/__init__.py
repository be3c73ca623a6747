"""Plots with two axes: W against a constant, the test, and many samples."""
