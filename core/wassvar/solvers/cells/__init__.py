"""The cell solver: the paper's algorithm, for curves and surfaces.

The cells are bounded by *walls* ν(S) = μ(T), and moving μ only changes a wall's *level* μ(T). So the least W
on a cell is attained at one of finitely many *candidates*. Some are *fixed points* of the model, which do not
depend on μ. The others solve a system in which μ enters by the levels of one or two walls. Each system is
solved once with the levels as symbols, and each μ is left with finding roots.

A *source* is one system at the levels of particular walls. A candidate's *origin* is the index of its source,
or ~k for the k-th fixed point. Its *owner* is the index of its μ, where many are solved at once.

In reading order: `walls` (the metric), `charts` and `strata` (the model), `sources` and `prepared` (both),
then for each μ `candidates`, `minimizers` and `solver`.
"""
