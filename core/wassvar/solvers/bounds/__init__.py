"""Branch and bound over the parameters, for models whose cells are too many to list."""
