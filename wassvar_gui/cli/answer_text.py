"""The answer of `wassvar solve`, laid out to be read."""

import math
from collections.abc import Sequence
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from itertools import product

import numpy as np

from wassvar.base.arrays import FloatArray
from wassvar.base.checks import counted
from wassvar.base.tolerances import SMALLEST_LISTED_MOVE
from wassvar.models.kinds import Parametrised
from wassvar.scene import Scene
from wassvar.solution import Minimizer
from wassvar.statistics.wording import describe_interval, describe_test
from wassvar.transport.faces import face_sentence
from wassvar_gui.cli.answer import Answer

_MOST_MINIMIZERS = 12
_DIGITS = 12


def answer_text(answer: Answer) -> str:
    """Paragraphs: the data, the distance, each minimizer, the exact answer, and the likelihood estimate."""
    minimizers = answer.solution.minimizers
    title = [answer.scene.title] if answer.scene.title else []
    paragraphs = [title, _data(answer), _distance(answer), _inference(answer)]
    for number, minimizer in enumerate(minimizers[:_MOST_MINIMIZERS], 1):
        paragraphs.append(_minimizer(answer, minimizer, f" {number}" * (len(minimizers) > 1)))
    if len(minimizers) > _MOST_MINIMIZERS:
        paragraphs.append([f"--json lists the other {len(minimizers) - _MOST_MINIMIZERS:,}."])
    paragraphs += [_exact(answer), _likelihood(answer)]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _data(answer: Answer) -> list[str]:
    """How the table was read, and its counts: in its own shape, or else beside the states' names."""
    scene, data = answer.scene, answer.data
    notes, counts = list(data.notes if data else answer.reading), data.counts if data else scene.counts
    if _is_table(scene):
        return notes + _in_shape(scene, [*map(str, scene.counts or ())])
    if not (notes and counts):
        return notes
    columns = [["state", *_names(answer)], ["count", *map(_count, counts)]]
    if data and any(data.labels):
        columns.append(["in the file", *data.labels])
    return notes + _table(list(zip(*columns, strict=True)))


def _is_table(scene: Scene) -> bool:
    """Whether μ is a table of whole counts with two variables or more."""
    return len(scene.variables) > 1 and scene.counts is not None


def _distance(answer: Answer) -> list[str]:
    scene, solution = answer.scene, answer.solution
    mu = ", ".join(map(_count if max(m.denominator for m in solution.mu) > 10**6 else str, solution.mu))
    lines = [
        f"N = {scene.sample_size:,}" if _is_table(scene) else f"μ = ({mu})",
        f"W(μ, model) {'=' if solution.complete else '≤'} {solution.distance:.{_DIGITS}g}",
    ]
    if solution.lower_bound is not None:
        bound = Context(_DIGITS, ROUND_FLOOR).create_decimal_from_float(solution.lower_bound)
        lines.append(f"Proved lower bound: {bound.normalize():g}")
    if solution.continuum:
        lines.append("The minimizers form a continuum; below are some of its points.")
    elif solution.complete:
        found = "" if solution.minimizers_proved else " found"
        lines.append(counted(len(solution.minimizers), "minimizer") + found)
    return lines + [f"Note: {note}" for note in answer.notes]


def _minimizer(answer: Answer, minimizer: Minimizer, number: str) -> list[str]:
    kind = "Minimizer" if answer.solution.complete else "Best point"
    cells = ", ".join(map(str, minimizer.cells[:12])) + ", …" * (len(minimizer.cells) > 12)
    lines = [kind + number + (f", in cell{'s' * (len(minimizer.cells) > 1)} {cells}" if cells else "")]
    lines += _point(answer.scene, minimizer.nu, minimizer.parameters)
    names = _names(answer)
    if minimizer.face_dimension is not None and answer.scene.size <= 9 and answer.solution.complete:
        lines.append(f"  The ball touches with {face_sentence(answer.scene.metric, minimizer.plan, names)}.")
    moves = [
        [f"  {names[j]}", f"→ {names[i]}", f"{minimizer.plan[i, j]:.8g}"]
        for j, i in np.argwhere(minimizer.plan.T > SMALLEST_LISTED_MOVE)
        if i != j
    ]
    return [*lines, *(["  The plan moves, from μ to ν:", *_table(moves)] if moves else ["  No mass moves."])]


def _exact(answer: Answer) -> list[str]:
    if answer.exact is None:
        return []
    from wassvar.algebra.reports.document import to_text
    from wassvar.algebra.reports.report import exact_report

    return [to_text(exact_report(answer.exact, answer.scene.model)).rstrip()]


def _likelihood(answer: Answer) -> list[str]:
    comparison, estimate = answer.likelihood, answer.likelihood.estimate
    rows = [
        ["estimate", "W(μ, ν)", "KL(μ‖ν)"],
        ["Wasserstein", _measure(answer.solution.distance), _measure(comparison.minimizer_divergence)],
        ["likelihood", _measure(comparison.distance), _measure(estimate.divergence)],
    ]
    return [
        "Maximum likelihood estimate",
        *_point(answer.scene, estimate.nu, estimate.parameters),
        *[f"  Note: {estimate.note}"] * bool(estimate.note),
        "",
        *_table(rows),
    ]


def _inference(answer: Answer) -> list[str]:
    lines = []
    if answer.test:
        lines += [*describe_test(answer.test), *(f"Note: {note}" for note in answer.test.notes)]
    return lines + ([describe_interval(answer.interval)] if answer.interval else [])


def _in_shape(scene: Scene, cells: Sequence[str]) -> list[str]:
    """The cells laid out as the scene's table, with the last variable across and the others down."""
    *down, across = scene.variables
    width = len(across.levels)
    rows = [
        [*[""] * len(down), across.name, *[""] * (width - 1)],
        [*(each.name for each in down), *across.levels],
    ]
    for at, levels in enumerate(product(*(each.levels for each in down))):
        rows.append([*levels, *cells[at * width : (at + 1) * width]])
    return _table([[" ".join(cell.split()) for cell in row] for row in rows])


def _point(scene: Scene, nu: FloatArray, parameters: FloatArray | None) -> list[str]:
    model, lines = scene.model, [f"  ν = ({', '.join(map(_coordinate, nu))})"]
    if _is_table(scene) and scene.sample_size:
        lines = ["  Fitted counts:", *_in_shape(scene, [f"{scene.sample_size * mass:.2f}" for mass in nu])]
    if isinstance(model, Parametrised) and parameters is not None:
        pairs = zip(model.pretty_parameters, parameters, strict=True)
        lines.append("  " + ", ".join(f"{name} = {_coordinate(value)}" for name, value in pairs))
    return lines


def _names(answer: Answer) -> list[str]:
    return [" ".join(name.split()) for name in answer.scene.state_names]


def _coordinate(value: float) -> str:
    return f"{abs(round(value, 14)):.7g}"


def _measure(value: float) -> str:
    return "∞" if math.isinf(value) else f"{value:.7g}"


def _count(count: Fraction | int) -> str:
    if count.denominator == 1:
        return str(count)
    return f"{Context(_DIGITS).divide(count.numerator, count.denominator):g}"


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
