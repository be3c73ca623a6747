"""What a sample says: the likelihood estimate, tests of fit and confidence intervals."""
