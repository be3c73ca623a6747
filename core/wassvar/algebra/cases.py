"""The case table: for each cell its plan, objective and region, and the candidates for its minimum."""

from dataclasses import dataclass

from wassvar.algebra.budget import OutOfReach, StepReport, quiet
from wassvar.algebra.cell_winners import CaseCandidate, winners
from wassvar.algebra.formulas.writing import ModelWriter
from wassvar.algebra.setting import Setting
from wassvar.base.arrays import Distribution
from wassvar.base.limits import MAX_TABULATED_STATES
from wassvar.polynomials.expression import Expression, MatrixOf, Phrase, length
from wassvar.transport.triangulation import Cell


@dataclass(frozen=True)
class Case:
    """One cell's row. The objective and the region are in the model's parameters if it has any, else in ν."""

    label: int
    plan: MatrixOf  # rows sum to ν and columns to μ
    objective: Expression
    region: tuple[Expression, ...]  # inequalities
    candidates: tuple[CaseCandidate, ...]  # the most frequent winner first


@dataclass(frozen=True)
class CaseTable:
    """All cells, in the order of their labels."""

    cases: tuple[Case, ...]
    unknowns: tuple[Expression, ...]  # what a solution lists
    renaming: Phrase  # empty unless the parameters had to give up their names
    note: str  # how the candidates were chosen, or why there are none


def case_table(problem: Setting, mu: Distribution | None = None, progress: StepReport = quiet) -> CaseTable:
    """The case table, in terms of μ. If one μ is given, the candidates that win near it are listed too."""
    if problem.size > (limit := MAX_TABULATED_STATES):
        raise OutOfReach(f"the case table is limited to {limit} states, and this has {problem.size}")
    writer, cells = ModelWriter(problem.model), problem.triangulation.cells
    try:
        candidates, note = winners(problem, mu, progress)
    except OutOfReach as obstacle:
        candidates, note = [()] * len(cells), f"No candidates are listed: {obstacle}."
    cases = (_case(writer, cell, listed) for cell, listed in zip(cells, candidates, strict=True))
    return CaseTable(tuple(cases), writer.unknowns, writer.renaming, note)


def _case(writer: ModelWriter, cell: Cell, candidates: tuple[CaseCandidate, ...]) -> Case:
    n, flows = writer.model.size, cell.flows.tolist()
    masses = dict(zip(cell.support, map(writer.form, flows), strict=True))
    plan = MatrixOf(tuple(tuple(masses.get((i, j), 0) for j in range(n)) for i in range(n)))
    # A flow in ν alone or in μ alone is a sum of probabilities, which asks nothing.
    region = [writer.inequality(flow) for flow in flows if any(flow[:n]) and any(flow[n:])]
    return Case(
        cell.label, plan, writer.objective(cell.objective), tuple(sorted(region, key=length)), candidates
    )
