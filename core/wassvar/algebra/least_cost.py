"""The least W(μ, ν) of any ν in the simplex: each state's mass goes where it costs least.

Under a metric it is 0, at μ alone.
"""

from fractions import Fraction
from itertools import product

from wassvar.base.arrays import Distribution
from wassvar.base.rationals import Matrix


def least_cost_form(d: Matrix) -> list[Fraction]:
    """The least W, as a linear form in μ."""
    return [min(costs) for costs in d]


def least_cost(d: Matrix, mu: Distribution) -> Fraction:
    """The least W(μ, ν) over the whole simplex."""
    return sum((cost * mass for cost, mass in zip(least_cost_form(d), mu, strict=True)), Fraction(0))


def least_cost_points(d: Matrix, mu: Distribution) -> list[Distribution]:
    """Points whose convex hull is where W is least, sorted."""
    states = range(len(mu))
    targets = product(*([i for i in states if costs[i] == min(costs)] for costs in d))
    return sorted(
        {tuple(sum((mu[j] for j in states if to[j] == i), Fraction(0)) for i in states) for to in targets}
    )
