"""Building a `Table` from columns, once it is known which hold labels and which hold counts."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from wassvar.base.checks import counted, quote
from wassvar.base.errors import InputError
from wassvar.base.numerals import MIXED_PERCENTAGES, Numerals, is_number
from wassvar.base.rationals import read_number
from wassvar.base.tolerances import CONDITIONAL_SHARE_ROUNDING, PERCENTAGE_ROUNDING
from wassvar.tables import words
from wassvar.tables.reading.grids import ColumnGrid, GridColumn, filled_down
from wassvar.tables.reading.orders import natural_order
from wassvar.tables.sizes import MAX_DISTINCT_COUNTS
from wassvar.tables.table import Doubt, Key, Order, Table, TableAxis

_MOST_LEVELS = 1000
"""A column of observations with more values is no variable, and no order is sought for more labels."""


def observed_table(grid: ColumnGrid, columns: Sequence[GridColumn]) -> Table:
    """The table of a grid in which each row is one observation of these variables."""
    if grid.height == 1 and len(columns) > 1:
        raise InputError(
            f"row {grid.numbers[0]}: found no counts, and {quote(columns[-1].cells[0])} is not a number"
        )
    if len(columns) > 2 and all(len(set(column.cells)) == grid.height for column in columns):
        raise InputError(f"row {grid.numbers[0]}: found no counts, and no value that comes twice in a column")
    kept = [column for column in columns if len(set(column.cells)) <= _MOST_LEVELS] or list(columns[:1])
    axes, keys = _axes(kept, grid.numbers, observed=True)
    counts = {key: Fraction(count) for key, count in Counter(keys).items()}
    return Table(axes, counts, counted(grid.height, "observation"), True, grid.notes)


def long_table(grid: ColumnGrid, labels: Sequence[GridColumn], counts: GridColumn) -> Table:
    """The table of a grid in which each row has a level of each variable, and a count."""
    if not labels:
        return block_table(grid, [], [counts])
    layout = f"the counts in column {quote(counts.heading)}" if counts.heading else "a column of counts"
    return _counted_table(grid, labels, counts.cells, grid.numbers, layout)


def block_table(
    grid: ColumnGrid, labels: Sequence[GridColumn], amounts: Sequence[GridColumn], remark: str = ""
) -> Table:
    """The table of a block of counts, whose rows and columns are the levels of variables."""
    height, width = grid.height, len(amounts)
    variables = [replace(column, cells=[cell for cell in column.cells for _ in amounts]) for column in labels]
    made_up = []
    if not labels and height > 1:
        made_up.append(GridColumn("row", [str(k + 1) for k in range(height) for _ in amounts]))
        variables.append(made_up[-1])
    if width > 1 or height == 1:
        across = _column_variables(labels, amounts)
        if not across:
            made_up.append(GridColumn("column", [str(k + 1) for k in range(width)] * height))
        variables += [replace(column, cells=[*column.cells] * height) for column in across] or made_up[-1:]
    cells = [column.cells[at] for at in range(height) for column in amounts]
    if height == width > 1:
        cells = _with_empty_triangle(cells, width)
    layout = f"a {height}×{width} table" if min(height, width) > 1 else counted(height * width, "number")
    table = _counted_table(
        grid, variables, cells, [k for k in grid.numbers for _ in amounts], layout + remark
    )
    pairs = zip(table.axes, variables, strict=True)
    return replace(table, axes=tuple(replace(axis, labelled=column not in made_up) for axis, column in pairs))


def _column_variables(labels: Sequence[GridColumn], amounts: Sequence[GridColumn]) -> list[GridColumn]:
    """The variables that run across a block: its headings, and the rows above that tell them apart."""
    headings = [column.heading for column in amounts]
    if not all(headings):
        return []
    variables, above = [GridColumn("column", headings)], list(zip(*(c.above for c in amounts), strict=False))
    while len(set(zip(*(each.cells for each in variables), strict=True))) < len(amounts):
        if not above or not above[0][0]:
            twice = next(heading for heading in headings if headings.count(heading) > 1)
            raise InputError(f"two columns are headed {quote(twice)}")
        name = labels[-1].above[len(variables) - 1] if labels else ""
        variables.insert(0, GridColumn(name or "group", filled_down(above.pop(0))))
    names = [cell for cell in above[0] if cell] if above else []
    corner = labels[-1].heading.replace("/", "\\").split("\\") if labels else []
    if len(corner) == 2 or (len(names) == 1 and names[0] != "Column Labels"):
        variables[-1] = replace(variables[-1], heading=(corner[1] if len(corner) == 2 else names[0]).strip())
    return variables


def _with_empty_triangle(cells: list[str], size: int) -> list[str]:
    """A square block with zeros put into an empty half, in which genotypes are often given."""
    empty = {at for at, cell in enumerate(cells) if cell in ("", "-", "NA", ".")}
    upper = {i * size + j for i in range(size) for j in range(i + 1, size)}
    lower = {j * size + i for i in range(size) for j in range(i + 1, size)}
    if size > 2 and empty in (upper, lower):
        return ["0" if at in empty else cell for at, cell in enumerate(cells)]
    return cells


def _counted_table(
    grid: ColumnGrid, labels: Sequence[GridColumn], cells: Sequence[str], rows: Sequence[int], layout: str
) -> Table:
    values = _values(cells, rows, grid.decimal_mark)
    axes, keys = _axes(labels, rows, observed=False)
    counts: dict[Key, Fraction] = defaultdict(Fraction)
    for (key, cell), repeats in Counter(zip(keys, cells, strict=True)).items():
        counts[key] = read_number(counts[key] + repeats * values[cell])
    table = Table(axes, dict(counts), layout, notes=grid.notes)
    return replace(table, notes=(*table.notes, *_check_shares(table, values)))


def _axes(
    columns: Sequence[GridColumn], rows: Sequence[int], observed: bool
) -> tuple[tuple[TableAxis, ...], list[Key]]:
    """The variable of each column of labels, and the levels of each row. `rows` holds the rows' numbers."""
    axes: list[TableAxis] = []
    cleaned = []
    for column in columns:
        first_rows = dict(zip(reversed(column.cells), reversed(rows), strict=True))
        spellings = _spellings(list(dict.fromkeys(column.cells)), observed)
        levels = [level for level in dict.fromkeys(spellings.values()) if level]
        natural = natural_order(levels) if 1 < len(levels) <= _MOST_LEVELS else None
        order = Order.NATURAL if natural else Order.ALPHABET if observed else Order.FILE
        if observed:
            levels = natural or sorted(levels, key=lambda level: (level.casefold(), level))
        elif natural and natural[::-1] != levels:
            levels = natural
        name = column.heading.split("\\")[0].strip() if column.heading.casefold() != "row labels" else ""
        name = name or ("row" if not observed else f"column {len(axes) + 1}")
        while any(axis.name == name for axis in axes):
            name += "′"
        axes.append(
            TableAxis(name, tuple(levels), order, rows={spellings[c]: at for c, at in first_rows.items()})
        )
        cleaned.append(map(spellings.__getitem__, column.cells))
    return tuple(axes), list(zip(*cleaned, strict=True))


def _spellings(labels: Sequence[str], observed: bool) -> dict[str, str]:
    """The level that each label stands for, or the empty string for a missing value."""
    missing = set(words.MISSING)
    if "NN" in labels or {"EU", "SA"} <= set(labels):  # a genotype, or North America
        missing.discard("NA")
    present = [label for label in labels if label not in missing]
    codes = dict(zip(present, words.whole_numbers(present), strict=True))
    if observed and all(code.isdigit() and is_number(code) for code in codes.values()):
        largest = max((int(code) for code in codes.values() if code.strip("9")), default=0)
        codes = {
            label: code for label, code in codes.items() if code.strip("9") or int(code) < 4 * largest + 1
        }
    words_seen: dict[str, str] = {}
    for label, code in codes.items():
        word = unicodedata.normalize("NFKC", code).removesuffix(".")
        if len(word) > 2 and word.isalpha() and word in (word.lower(), word.upper(), word.title()):
            # Male and male are one level. Short labels such as Aa and aa are not, nor are AABB and aabb.
            genotype = len(set(word.casefold())) < len(word) / 2 + 1
            codes[label] = code if genotype else words_seen.setdefault(word.casefold(), code)
    return {label: " ".join(unicodedata.normalize("NFC", codes.get(label, "")).split()) for label in labels}


def _values(cells: Sequence[str], rows: Sequence[int], decimal_mark: str) -> dict[str, Fraction]:
    """The value of each distinct count."""
    distinct = dict.fromkeys(cells)
    if len(distinct) > MAX_DISTINCT_COUNTS:
        raise InputError(f"the counts pass the limit of {MAX_DISTINCT_COUNTS:,} different numbers")
    numerals, values = Numerals(distinct, decimal_mark), {}
    for cell in distinct:
        try:
            values[cell] = numerals.read(cell)
            if values[cell] < 0:
                raise InputError(f"{quote(cell)} is negative")
        except InputError as fault:
            advice = "" if cell.strip("-–—") else "; write 0 where there is nothing to count"
            raise InputError(f"row {rows[cells.index(cell)]}: {fault}{advice}") from None
    return values


def _check_shares(table: Table, values: dict[str, Fraction]) -> list[str]:
    """Refuse shares of each row or column, which hide how large these are. Returns notes on lesser doubts."""
    percentages = {cell.endswith("%") for cell, value in values.items() if value}
    sums_to_one = abs(sum(table.counts.values(), Fraction(0)) - 1) < PERCENTAGE_ROUNDING
    if len(percentages) > 1 and not sums_to_one:
        raise InputError(MIXED_PERCENTAGES)
    if all(value.denominator == 1 for value in values.values()):
        rows = Counter[str]()
        for key, count in table.counts.items():
            rows[key[0] if key else ""] += int(count)
        hundreds = len(rows) > 1 and set(rows.values()) == {100} and len(table.counts) > len(rows)
        return ["Every row adds up to 100. If these are percentages, give the counts instead."] * hundreds
    varying = [k for k, size in enumerate(table.shape) if size > 1]
    margins = [[k] for k in varying] + [[j for j in varying if j != k] for k in varying]
    for kept in margins if len(varying) > 1 else ():
        sums: dict[Key, Fraction] = defaultdict(Fraction)
        for key, count in table.counts.items():
            sums[tuple(key[k] for k in kept)] += count
        misfit = min(max(abs(each / whole - 1) for each in sums.values()) for whole in (1, 100))
        if misfit < CONDITIONAL_SHARE_ROUNDING:
            raise Doubt(
                f"the shares add up to {len(sums)}00%, so they are of each row or column; give counts, or "
                "shares of the whole, or solve each row with `wassvar batch`"
            )
    if True in percentages and not sums_to_one:
        return ["The percentages do not add up to 100%, and are divided by their sum."]
    return []
