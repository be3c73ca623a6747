"""The Map look: the answer for every μ of the triangle, or of a plane in the tetrahedron."""
