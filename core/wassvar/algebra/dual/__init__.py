"""The hypersurface dual to a model, found modulo large primes and lifted to ℚ."""
