"""The cell solver: the paper's algorithm, for curves and surfaces.

Moving μ only shifts walls ν(S) = μ(T). So the least W on a cell is attained at one of finitely many
candidates: a fixed point of the model, or a solution of a system in which μ enters by the levels of one
or two walls. The systems are solved once with the levels as symbols, and each μ is left with finding roots.
"""
