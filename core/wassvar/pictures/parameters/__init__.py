"""W over the parameters: a picture for each number of them, and one for models that have none."""
