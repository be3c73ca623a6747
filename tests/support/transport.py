"""Matrices, distributions and an independent W for the tests of transport and of the solvers."""

from itertools import product

import numpy as np
import ot


def hamming(*shape):
    states = np.array(list(product(*map(range, shape))))
    return (states[:, None] != states).sum(axis=2).tolist()


def line(n, power=1):
    return [[abs(i - j) ** power for j in range(n)] for i in range(n)]


def generic_metric(n, rng):
    """Entries within a factor of two of each other, so that every triangle inequality is strict."""
    upper = np.triu(rng.integers(10**6, 2 * 10**6, (n, n)), 1)
    return (upper + upper.T).tolist()


def rough_matrix(n, rng):
    """Symmetric and nonnegative, and no more: ties, zeros off the diagonal, a diagonal that is not zero."""
    upper = np.triu(rng.integers(0, 5, (n, n)))
    return (upper + np.triu(upper, 1).T).tolist()


def tidy_distribution(n, rng):
    """Small counts, so that faces, vertices and walls come up often."""
    counts = rng.integers(0, 4, n) * (rng.random(n) < 0.8)
    counts[rng.integers(n)] += 1
    return counts / counts.sum()


def emd(matrix, mu, nu):
    """W(μ, ν) by POT."""
    mu, nu = (np.maximum(np.array(p, dtype=float), 0.0) for p in (mu, nu))
    costs = np.array(matrix, dtype=float)
    scale = costs.max() or 1.0
    return float(ot.emd2(nu / nu.sum(), mu / mu.sum(), costs / scale)) * scale


def plan_on(cell, mu, nu):
    """The matrix on a cell's support with these margins. It has a negative entry if ν is outside the cell."""
    plan = np.zeros((len(mu), len(mu)))
    plan[tuple(zip(*cell.support, strict=True))] = cell.flows @ np.concatenate([nu, mu])
    return plan
