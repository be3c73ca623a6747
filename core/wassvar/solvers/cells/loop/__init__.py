"""The work for each μ, in floating point: the sources packed into flat arrays, and one compiled loop."""
