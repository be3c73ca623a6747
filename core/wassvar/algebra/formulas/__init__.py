"""Algebraic functions of μ: the formula in force, and the candidates of the case table."""
