"""Models, metrics and numbers in the words and symbols that the panels show."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from pathlib import Path

from wassvar.base.arrays import Distribution
from wassvar.base.caches import cached
from wassvar.base.checks import counted
from wassvar.models.kinds import Finite, Implicit, Model, Parametrised, Toric
from wassvar.scene import Scene
from wassvar.transport.metric import Metric
from wassvar.transport.metric_names import SHAPED_METRICS, named_distances, table_shapes

METRIC_TITLES = {
    "discrete": "Discrete",
    "line": "Line",
    "cycle": "Cycle",
    "hamming": "Hamming",
    "grid": "Grid",
}
MOST_POINTS_LISTED = 200
LONGEST_SUMMARY = 48
LONGEST_TITLE = 100
LONGEST_UNBROKEN = 18
LONGEST_DENOMINATOR = 10_000

MetricName = tuple[str, tuple[int, ...] | None]
"""A name from METRIC_TITLES, with the shape of the table if it needs one."""

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def subscript(index: int) -> str:
    return str(index).translate(_LOWERED)


def unbroken(text: str) -> str:
    """Text that stays on one line, if it is short enough for that."""
    if len(text) > LONGEST_UNBROKEN:
        return text
    return text.replace(" ", "\N{NO-BREAK SPACE}").replace("/", "/\N{WORD JOINER}")


def sentence(message: object) -> str:
    """A message with a capital, unless it opens with a symbol or a file's name."""
    text = str(message)
    return text[0].upper() + text[1:] if re.match(r"[a-z]{2,}[ :,]", text) else text


def significant(value: float, digits: int, rounding: str = ROUND_HALF_EVEN) -> str:
    """Such as 0.2649 or 2.649·10⁻⁹. A bound names the `rounding` that keeps it true."""
    if rounding != ROUND_HALF_EVEN:
        value = float(Context(digits, rounding).create_decimal(repr(float(value))))
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    power = "·10" + str(int(exponent)).translate(_RAISED) if exponent else ""
    return mantissa.replace("-", "−") + power


def point_text(point: Iterable[float], decimals: int = 4) -> str:
    """A point whose coordinates are not negative but for rounding."""
    return "(" + ", ".join([f"{abs(entry):.{decimals}f}" for entry in point]) + ")"


def mass_texts(mu: Distribution) -> list[str]:
    """μ exactly, as fractions or as decimals, where that is short; else rounded and marked with "…"."""
    common = math.lcm(*[mass.denominator for mass in mu])
    if 20 < common <= LONGEST_DENOMINATOR:  # over one denominator, counts can be read off
        counts = [mass.numerator * common // mass.denominator for mass in mu]
        if 10_000 % common == 0:
            return [f"{count / common:g}" for count in counts]
        return [f"{count}/{common}" if count else "0" for count in counts]
    return [str(mass) if mass.denominator <= LONGEST_DENOMINATOR else _rounded(float(mass)) for mass in mu]


def _rounded(mass: float) -> str:
    return f"{mass:.5f}…" if mass >= 1e-4 else f"{mass:.1e}…"


def model_kind(model: Model) -> str:
    match model:
        case Parametrised():
            return counted(len(model.parameters), "parameter")
        case Implicit():
            return counted(len(model.equations), "equation")
        case Toric():
            return f"toric, of dimension {model.dimension}"
        case Finite():
            return counted(len(model.points), "point")


def model_summary(model: Model) -> str:
    """The formulas if they are short, to be broken only between them; and else the kind of model."""
    formulas = model.pretty[:LONGEST_SUMMARY]
    text = ", ".join(map(unbroken, formulas))
    if len(text) > LONGEST_SUMMARY:
        return model_kind(model)
    return f"({text})" if isinstance(model, Parametrised) else text


def model_lines(model: Model) -> list[str]:
    """The whole model, a line for each formula."""
    if not isinstance(model, Parametrised):
        left_out = len(model.pretty) - MOST_POINTS_LISTED
        return [*model.pretty[:MOST_POINTS_LISTED], *([f"and {left_out:,} more"] if left_out > 0 else [])]
    lines = [f"ν{subscript(state)} ∝ {formula}" for state, formula in enumerate(model.pretty, 1)]
    names = iter(model.pretty_parameters)
    groups = [[next(names) for _ in group] for group in model.groups]
    limits = [
        f"0 ≤ {g[0]} ≤ 1" if len(g) == 1 else f"{', '.join(g)} ≥ 0,  {' + '.join(g)} ≤ 1" for g in groups
    ]
    return [*lines, "", *limits]


def shape_text(shape: Sequence[int]) -> str:
    return "×".join(map(str, shape))


@cached(4)
def metric_name(metric: Metric) -> MetricName | None:
    """The name of a metric that has one."""
    for name in METRIC_TITLES:
        for shape in table_shapes(metric.size) if name in SHAPED_METRICS else [None]:
            spec = name if shape is None else {"name": name, "shape": shape}
            if tuple(map(tuple, named_distances(spec, metric.size))) == metric.entries:
                return name, shape
    return None


def metric_title(name: MetricName) -> str:
    return METRIC_TITLES[name[0]] + (f", {shape_text(name[1])}" if name[1] else "")


def metric_summary(metric: Metric) -> str:
    name = metric_name(metric)
    return metric_title(name) if name else f"A {metric.size}×{metric.size} matrix"


def margins_text(margins: Iterable[Iterable[object]]) -> str:
    return " + ".join("*".join(map(str, margin)) for margin in margins)


def scene_title(scene: Scene, path: Path | None) -> str:
    """One short line to know the scene by."""
    return " ".join(scene.title[:LONGEST_TITLE].split()) or (path.stem if path else "Untitled scene")


def count_text(count: Fraction) -> str:
    """A count or a probability exactly: as a decimal if it has a short one, and else as a fraction."""
    decimal = (count.denominator > 8 or count > 1) and 10**9 % count.denominator == 0 and count < 10**12
    return f"{Decimal(count.numerator) / count.denominator:f}" if decimal else str(count)
