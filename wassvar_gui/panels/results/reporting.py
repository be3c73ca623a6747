"""A solution in words."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from typing import TYPE_CHECKING

from wassvar.algebra.numbers import ExactNumber, brief, interval_text, polynomial_text, radicals
from wassvar.base.checks import counted
from wassvar.base.limits import most_cells
from wassvar.models.kinds import Model, Parametrised
from wassvar.polynomials import notation
from wassvar.polynomials.expression import indexed, linear_form
from wassvar.scene import Scene
from wassvar.solution import Minimizer, Solution
from wassvar_gui.panels.common.wording import point_text, significant, subscript, unbroken

if TYPE_CHECKING:
    from wassvar.algebra.exact import ExactSolution


LONGEST_CELL_LIST = 14
SAME_POINT = 1e-7


def parameter_names(model: Model) -> tuple[str, ...]:
    return model.pretty_parameters if isinstance(model, Parametrised) else ()


def _bound(solution: Solution) -> float | None:
    """The lower bound, unless the model is a list of points, every one of which has been measured."""
    listed = solution.problem is not None and not isinstance(solution.problem.model, Parametrised)
    return None if listed and solution.complete else solution.lower_bound


def distance_text(solution: Solution) -> str:
    """W, to fewer digits where only a bound vouches for it."""
    if not solution.complete:
        return f"W ≤ {significant(solution.distance, 6, ROUND_CEILING)}"
    return f"W = {significant(solution.distance, 10 if _bound(solution) is None else 7)}"


def standing(solution: Solution, refining: bool) -> str:
    """What is known about W and the minimizers, in one line."""
    bound = _bound(solution)
    proof = f"W ≥ {significant(bound, 7, ROUND_FLOOR)} proved" if bound else ""
    if not solution.complete:
        return "Provisional: " + (proof or ("closing the bound…" if refining else "the best point so far"))
    if solution.continuum:
        found = "A continuum of minimizers"
    elif solution.distance == 0 and len(solution.minimizers) == 1:
        found = "μ lies on the model"
    elif bound is not None:
        found = f"{counted(len(solution.minimizers), 'minimizer')} found"
    elif len(solution.minimizers) > 1:
        found = f"A tie: {len(solution.minimizers)} minimizers"
    else:
        found = "One minimizer"
    return f"{found}; {proof}" if proof else found


def minimizer_lines(minimizer: Minimizer, model: Model, number: int | None = None) -> tuple[str, str]:
    """The point, with its number if it is one of several; and its parameters and cells."""
    remarks = []
    if minimizer.parameters is not None:
        values = zip(parameter_names(model), minimizer.parameters.tolist(), strict=True)
        remarks.append(", ".join([unbroken(f"{name} = {abs(value):.4f}") for name, value in values]))
    if cells := minimizer.cells:
        listed = f"cell{'s' if len(cells) > 1 else ''} {', '.join(map(str, cells))}"
        count = (
            f"{len(cells)}+ cells"
            if len(cells) == most_cells(len(minimizer.nu))
            else counted(len(cells), "cell")
        )
        remarks.append(listed if len(listed) <= LONGEST_CELL_LIST else f"in {count}")
    return f"{_minimizer_name(number)} = {point_text(minimizer.nu.tolist(), 4)}", "\u00a0· ".join(remarks)


def exact_value_lines(value: ExactNumber) -> tuple[str, str]:
    """The closed form or else an isolating interval; and the minimal polynomial."""
    first = f"W = {brief(value)}" if radicals(value) is not None else f"W ∈ {interval_text(value)}"
    if value.degree == 1:
        return first, "Rational, of degree 1"
    return first, f"Degree {value.degree}, a root of {polynomial_text(value)}"


def exact_minimizer_lines(exact: "ExactSolution", model: Model) -> list[str]:
    """The points with their parameters, as algebraic numbers."""
    count = len(exact.minimizers)
    lines = [
        "Some of the minimizers, exactly:" if exact.continuum else f"{counted(count, 'minimizer')}, exactly:"
    ]
    for minimizer in exact.minimizers:
        values = zip(parameter_names(model), minimizer.parameters or (), strict=False)
        pairs = ", ".join(f"{name} = {brief(value)}" for name, value in values)
        lines.append(f"ν* = ({', '.join(map(brief, minimizer.nu))})" + (f" at {pairs}" if pairs else ""))
    return lines


def closed_form(exact: "ExactSolution", solution: Solution, index: int) -> list[str]:
    """A minimizer in radicals, if it has such a form, in parts between which a line may break."""
    for point in exact.minimizers:
        gaps = [
            abs(float(mass) - near)
            for mass, near in zip(point.nu, solution.minimizers[index].nu, strict=True)
        ]
        if max(gaps) < SAME_POINT and all(radicals(mass) is not None for mass in point.nu):
            return f"= ({',|'.join(map(brief, point.nu))})".split("|")
    return []


def _minimizer_name(number: int | None) -> str:
    return "ν*" if number is None else f"ν{subscript(number)}*"


def objective_text(objective: Sequence[Fraction]) -> str:
    """A linear form in (ν, μ)."""
    states = len(objective) // 2
    return notation.text(linear_form(objective, [*indexed("nu", states), *indexed("mu", states)]))


def answer_text(scene: Scene, solution: Solution, exact: "ExactSolution | None") -> str:
    """The whole answer with every digit, for the clipboard."""
    lines = [
        f"μ = ({', '.join(map(str, solution.mu))})",
        f"W {'=' if solution.complete else '≤'} {float(solution.distance)!r}",
        standing(solution, refining=False),
    ]
    for minimizer in solution.minimizers:
        values = () if minimizer.parameters is None else minimizer.parameters.tolist()
        pairs = [
            f"{name} = {value!r}" for name, value in zip(parameter_names(scene.model), values, strict=False)
        ]
        lines.append(", ".join([f"ν* = {tuple(minimizer.nu.tolist())!r}", *pairs]))
    if exact is not None:
        lines += [*exact_value_lines(exact.distance), *exact_minimizer_lines(exact, scene.model)]
    return "\n".join([*lines, *solution.notes]) + "\n"
