"""All the algebra of a problem, as `wassvar algebra` prints it."""

from dataclasses import dataclass
from math import comb
from typing import Any

from wassvar.algebra.budget import OutOfReach
from wassvar.algebra.cases import Case, CaseTable, case_table
from wassvar.algebra.dual.hypersurface import ModelAlgebra, dual_algebra
from wassvar.algebra.initial_ideal import MetricAlgebra
from wassvar.algebra.reports.chapters import METRIC_REPORTS, problem_metric_algebra
from wassvar.algebra.reports.degrees import Degrees
from wassvar.algebra.reports.document import Document, Title
from wassvar.algebra.reports.report import aside, case_report, model_report
from wassvar.algebra.setting import Setting
from wassvar.base.arrays import Distribution
from wassvar.polynomials.notation import plain, plain_line


@dataclass(frozen=True)
class Summary:
    """All the algebra of a problem. A part that cannot be had is replaced by a string with the reason."""

    simplices: int
    coarse_cells: int | None  # None where they are too many to count
    metric: MetricAlgebra | str
    model: ModelAlgebra
    cases: CaseTable | str
    degrees: Degrees

    @property
    def document(self) -> Document:
        """What `wassvar algebra` prints."""
        metric, cases = self.metric, self.cases
        if isinstance(metric, str):
            opening: Document = (Title("The metric"), aside(metric))
        else:
            opening = tuple(block for report in METRIC_REPORTS.values() for block in report(metric))
        return (
            *opening,
            *model_report(self.model),
            *self.degrees.document(),
            *((Title("Cases"), aside(cases)) if isinstance(cases, str) else case_report(cases)),
        )

    def to_json(self) -> dict[str, Any]:
        """What `wassvar algebra --json` prints. SymPy reads every formula in it."""
        cases = None if isinstance(self.cases, str) else list(map(_case_json, self.cases.cases))
        reasons = [part for part in (self.metric, self.cases) if isinstance(part, str)]
        notes = [*self.model.notes, *self.degrees.notes, *reasons]
        if isinstance(self.cases, CaseTable):
            notes += filter(None, [plain_line(self.cases.renaming), self.cases.note])
        return {
            "simplices": self.simplices,
            "coarse_cells": self.coarse_cells,
            **_metric_json(self.metric),
            "wasserstein_degree": self.model.wasserstein_degree,
            "dual_polynomial": self.model.dual_polynomial,
            "reason": self.model.reason,
            **self.degrees.to_json(),
            "cases": cases,
            "notes": notes,
        }


def summarize(problem: Setting, mu: Distribution) -> Summary:
    """The metric's algebra, the model's, and the case table. Each is bounded in time or in size."""
    metric: MetricAlgebra | str
    cases: CaseTable | str
    try:
        metric = problem_metric_algebra(problem)
        coarse: int | None = len(metric.coarse_cells)
    except OutOfReach as obstacle:
        vertices = problem.transport.dual_vertices
        metric, coarse = str(obstacle), None if vertices is None else len(vertices)
    try:
        cases = case_table(problem, mu)
    except OutOfReach as obstacle:
        cases = str(obstacle)
    simplices = comb(2 * problem.size - 2, problem.size - 1)
    model, degrees = dual_algebra(problem.model), Degrees.of(problem, mu)
    return Summary(simplices, coarse, metric, model, cases, degrees)


def _metric_json(algebra: MetricAlgebra | str) -> dict[str, Any]:
    keys = "coarse_cell_labels monomial groebner_basis initial_terms tied primes secondary_cone ball_f_vector"
    if isinstance(algebra, str):
        return dict.fromkeys(keys.split())
    basis = algebra.groebner_basis
    values = (
        list(map(list, algebra.coarse_cells)),
        algebra.is_monomial,
        list(map(str, basis)),
        ["*".join(f"y{i + 1}{j + 1}" for i, j in binomial.initial) for binomial in basis],
        [binomial.margin == 0 for binomial in basis],
        [[f"y{i + 1}{j + 1}" for i, j in prime.generators] for prime in algebra.primes],
        list(algebra.secondary_cone),
        algebra.ball_f_vector and list(algebra.ball_f_vector),
    )
    return dict(zip(keys.split(), values, strict=True))


def _case_json(case: Case) -> dict[str, Any]:
    return {
        "label": case.label,
        "plan": [list(map(plain, row)) for row in case.plan.rows],
        "objective": plain(case.objective),
        "region": list(map(plain, case.region)),
        "candidates": [
            {"solution": plain_line(candidate.solution), "value": plain_line(candidate.value.line)}
            for candidate in case.candidates
        ],
    }
