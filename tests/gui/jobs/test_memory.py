"""A worker keeps nothing of the problems that it has left behind."""

import gc
import weakref

from wassvar import Problem, binomial
from wassvar.base.rationals import read_distribution
from wassvar_gui.jobs import tasks
from wassvar_gui.jobs.memory import forget_problems


def test_the_algebra_lets_go_of_a_problem_when_told_to():
    problem = Problem(binomial(2), "line")
    assert tasks.formulas(problem, read_distribution([1, 8, 2]))
    prepared = weakref.ref(problem.elimination())
    del problem
    gc.collect()
    assert prepared() is not None
    forget_problems()
    assert prepared() is None
