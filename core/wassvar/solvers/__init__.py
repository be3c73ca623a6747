"""Ways to minimise the Wasserstein distance over a model."""
