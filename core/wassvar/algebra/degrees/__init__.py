"""Polar degrees, and the degree of each face of the ball: counts of complex critical points."""
