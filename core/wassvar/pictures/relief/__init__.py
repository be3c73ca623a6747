"""W over the mesh of a model, and the pieces into which the cells cut that mesh."""
