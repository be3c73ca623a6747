"""Formulas as people type them: text → tokens → tree → a ratio of polynomials, or tidy text again.

Nothing here evaluates Python, so a formula cannot run code.
"""
