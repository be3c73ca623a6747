"""The maximum likelihood estimate, to set beside the Wasserstein one."""
