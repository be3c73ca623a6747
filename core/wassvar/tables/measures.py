"""What the numbers under a heading measure. Those that were worked out from the counts are no more counts."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from fractions import Fraction

from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.base.numerals import Numerals
from wassvar.tables import words
from wassvar.tables.tables import SAMPLE_ROWS, Table

_ROUNDING = Fraction(1, 100)  # how far a printed share may be from the true one


class Measure(Enum):
    COUNT = auto()  # such as "Freq"
    SHARE = auto()  # such as "%" or "Relative frequency"
    DERIVED = auto()  # such as "Expected" or "Cumulative percent"


def measure_of(heading: str) -> Measure | None:
    """None for any other heading, such as a level of a variable."""
    found = words.words(heading)
    if words.DERIVED.intersection(found):
        return Measure.DERIVED
    if "%" in heading or (found and found[0] in words.SHARE and not found[-1].isdigit() and len(found) < 3):
        return Measure.SHARE
    if found and (found[0] in words.COUNT or found[-1] in ("count", "freq", "frequency")):
        return Measure.COUNT
    return None


def without_derived(table: Table, states: Sequence[str]) -> Table:
    """The table without expected values, running sums or shares that stand beside or below the counts."""
    if table.height > SAMPLE_ROWS:
        return table
    amounts = [column for column in table.columns if column.numeric]
    labels = [column.cells for column in table.columns if not column.numeric]
    numerals = Numerals((cell for column in amounts for cell in column.cells), table.decimal_mark)
    if table.height >= len(states):
        names = [column.heading for column in amounts]
        derived = _derived(names, [column.cells for column in amounts], numerals, states)
        kept = (column for column in table.columns if not any(column is amounts[k] for k in derived))
        table = replace(table, columns=tuple(kept))
    elif len(amounts) >= len(states):
        rows = list(zip(*(column.cells for column in amounts), strict=True))
        names = [labels[-1][at] if labels else "%" * row[0].endswith("%") for at, row in enumerate(rows)]
        derived = _derived(names, rows, numerals, states)
        table = table.with_rows([at not in derived for at in range(table.height)])
    else:
        return table
    listed = ", ".join(quote(names[k]) for k in derived[:8])
    return replace(table, notes=(*table.notes, f"Made no use of {listed}.")) if derived else table


def _derived(
    names: Sequence[str], lines: Sequence[Sequence[str]], numerals: Numerals, states: Sequence[str]
) -> list[int]:
    """Which of these rows or columns follow from the others."""
    measures = [None if name in states else measure_of(name) for name in names]
    counts = [k for k, measure in enumerate(measures) if measure in (None, Measure.COUNT)]
    sources = [k for k in counts if measures[k] or not words.is_run(lines[k])][:8]
    return [
        k
        for k, measure in enumerate(measures)
        if (measure is Measure.DERIVED and (sources or Measure.SHARE in measures))
        or (measure is Measure.SHARE and any(_proportional(lines[k], lines[j], numerals) for j in sources))
    ]


def _proportional(shares: Sequence[str], counts: Sequence[str], numerals: Numerals) -> bool:
    try:
        first, second = ([numerals.read(cell) for cell in line] for line in (shares, counts))
    except InputError:
        return False
    whole, total = sum(first), sum(second)
    pairs = zip(first, second, strict=True)
    return min(whole, total) > 0 and all(abs(a / whole - b / total) <= _ROUNDING for a, b in pairs)
