"""Exact values, formulas in μ, initial ideals and dual varieties. Loaded on first use."""
