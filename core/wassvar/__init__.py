"""The Wasserstein distance from a distribution to a statistical model."""
