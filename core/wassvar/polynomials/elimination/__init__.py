"""Exact real solutions of polynomial systems in up to three unknowns, by resultants."""
