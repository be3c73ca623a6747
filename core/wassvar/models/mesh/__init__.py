"""A model as points, segments and triangles in the simplex. Pictures use these; no solver does."""
