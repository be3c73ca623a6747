"""Statistical models: the formula reader, the three kinds of model and the named families."""
