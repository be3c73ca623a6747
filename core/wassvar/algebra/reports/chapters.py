"""The algebra of a problem in parts that can be computed and read one at a time."""

from wassvar.algebra.budget import OutOfReach, StepReport, quiet
from wassvar.algebra.cases import case_table
from wassvar.algebra.dual.hypersurface import dual_algebra
from wassvar.algebra.initial_ideal import MetricAlgebra, triangulation_algebra
from wassvar.algebra.reports.document import Document
from wassvar.algebra.reports.report import (
    basis_report,
    case_report,
    coarse_report,
    model_report,
    primes_report,
)
from wassvar.algebra.setting import Setting
from wassvar.base.arrays import Distribution
from wassvar.base.caches import cached
from wassvar.transport.triangulation import MAX_TRIANGULATED_STATES

METRIC_REPORTS = {"basis": basis_report, "primes": primes_report, "coarse": coarse_report}


def chapter(name: str, problem: Setting, mu: Distribution, progress: StepReport = quiet) -> Document:
    """The chapter "cases", "dual", or one of `METRIC_REPORTS`. Raises `OutOfReach` past its limit."""
    if name == "cases":
        return case_report(case_table(problem, mu, progress))
    if name == "dual":
        return model_report(dual_algebra(problem.model, progress))
    progress("Walking from cell to cell", 0.0)
    return METRIC_REPORTS[name](problem_metric_algebra(problem))


@cached(1)
def problem_metric_algebra(problem: Setting) -> MetricAlgebra:
    """The algebra of a problem's metric, under its tie-break and its labels."""
    if problem.size > (limit := MAX_TRIANGULATED_STATES):
        raise OutOfReach(f"the metric's algebra is limited to {limit} states, and this has {problem.size}")
    return triangulation_algebra(problem.triangulation)
