"""Branch and bound for models of up to 64 states. docs/large-models.md derives the method."""
