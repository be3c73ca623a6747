"""The words for what the mouse points at."""

from collections.abc import Iterable

from wassvar.models.kinds import Parametrised
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.picking import Pick

_ROW = 4  # masses in one row of ν
_LONGEST_NAME = 32


def describe(pick: Pick, inputs: FigureInput) -> list[str]:
    """Rows of plain text; none if the mouse points at nothing."""
    rows: list[str] = []
    model, names, minimizer = inputs.scene.model, inputs.scene.state_names, inputs.minimizer
    if pick.entry is not None and minimizer is not None:
        row, column = pick.entry
        mass, cost = float(minimizer.plan[row, column]), float(inputs.scene.metric.array[row, column])
        return [
            f"from {_short(names[column])} in μ to {_short(names[row])} in ν",
            f"mass {_number(mass)} × distance {_number(cost)} = {_number(mass * cost)}",
        ]
    if pick.state is not None:
        masses = f"μ: {_number(inputs.solution.mu_array[pick.state])}"
        nearest = "" if minimizer is None else f"    ν*: {_number(minimizer.nu[pick.state])}"
        return [_short(names[pick.state]), masses + nearest]
    if pick.minimizer is not None:
        rows.append("Minimizer" if inputs.solution.complete else "Best point so far")
    if pick.parameters is not None and isinstance(model, Parametrised):
        pairs = zip(model.pretty_parameters, pick.parameters, strict=True)
        rows.append(", ".join(f"{name} = {value:.3f}" for name, value in pairs))
    if pick.nu is not None:
        rows.extend(_distribution(pick.nu))
    if pick.value is not None:
        rows.append(f"W(μ, ν) = {_number(pick.value)}")
    if pick.cell is not None:
        rows.append(f"Cell {pick.cell}")
    return rows


def _distribution(nu: Iterable[float]) -> list[str]:
    masses = [f"{max(mass, 0.0):.3f}" for mass in nu]
    rows = [", ".join(masses[k : k + _ROW]) for k in range(0, len(masses), _ROW)]
    return ("ν = (" + ",\n       ".join(rows) + ")").split("\n")


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _number(value: float) -> str:
    return f"{value + 0.0:.4g}".replace("-", "−")
