"""Fixed points and sources, packed into the flat arrays that `search` takes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wassvar.base.arrays import FloatArray, IntArray
from wassvar.solvers.cells.charts import ExactChart
from wassvar.solvers.cells.loop.rounding import round_chart, round_system
from wassvar.solvers.cells.loop.search import CHART_DEGREE, COLUMNS, DEGREE, NU, POINT, POINT_DEGREE
from wassvar.solvers.cells.loop.terms import Indices, PackedTerms
from wassvar.solvers.cells.sources import Source, WallSystem
from wassvar.solvers.cells.strata import ModelPoint

_NO_TERMS = PackedTerms.of([], ())


class Packed(NamedTuple):
    """The arguments of `search` that are the same for all inputs."""

    objectives: FloatArray
    fixed: FloatArray
    forms: FloatArray
    entries: IntArray
    starts: Indices
    exponents: Indices
    coefficients: FloatArray
    degree: int
    capacity: int


def pack(objectives: FloatArray, fixed: Sequence[ModelPoint], sources: Sequence[Source]) -> Packed:
    """Pack the arrays. Sources with a lower bound on W go last, so that a low candidate may rule them out."""
    n = objectives.shape[1] // 2
    zero = (0.0,) * (len(sources[0].levels[0]) if sources else n)
    forms: dict[tuple[float, ...], int] = {zero: 0}
    parts, starts, count = [_NO_TERMS], dict[ExactChart | WallSystem, int](), 0
    rows = []
    for origin, source in sorted(enumerate(sources), key=lambda pair: bool(pair[1].bounds)):
        system, chart = source.system, source.system.stratum.chart
        rounded, rounded_chart = round_system(system), round_chart(chart)
        for owner, terms in (chart, rounded_chart.terms), (system, rounded.terms):
            if owner not in starts:
                starts[owner] = count
                parts.append(terms)
                count += len(terms.starts) - 1
        a, *b, rest = source.levels
        own = (a, b[0] if b else zero, rest, *source.bounds, zero, zero)[:5]
        indices = [forms.setdefault(form, len(forms)) for form in own]
        for start, columns in rounded.families:
            places = starts[system] + start, starts[system], starts[chart]
            rows.append((origin, *indices, *places, *columns, *rounded_chart.columns))
    entries = np.array(rows, dtype=np.int64).reshape(-1, COLUMNS)
    points = np.zeros((len(fixed), NU + n))
    for row, point in zip(points, fixed, strict=True):
        row[POINT:NU], row[NU:] = point.point, point.nu
    degree = max(
        entries[:, DEGREE : POINT_DEGREE + 1].max(initial=2), entries[:, CHART_DEGREE].max(initial=2)
    )
    capacity = len(fixed) + entries[:, DEGREE].sum()
    return Packed(
        objectives,
        points,
        np.array(list(forms)),
        entries,
        *PackedTerms.join(parts),
        int(degree),
        int(capacity),
    )
