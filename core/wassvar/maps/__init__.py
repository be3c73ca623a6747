"""The map of all μ on a plane: which formula holds where, and where the minimizer is not unique.

The plane is sampled on a mesh that is refined where the answer changes in kind. Each border is then located
by bisection, and each region between the borders is solved once more, to name its formula.
"""
