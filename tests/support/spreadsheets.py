"""Known counts, laid out and saved in the many ways that people do."""

import csv
import io
from itertools import product

ADMISSIONS = (("Admitted", "Rejected"), ("Male", "Female"))
NAMED_STATES = [("A", "B", "AB", "O"), ("AA", "Aa", "aa"), ("AB", "Ab", "aB", "ab"), ("low", "very high")]
TABLED_STATES = {
    tuple(joint.join(cell) for cell in product(*axes)): axes
    for joint, axes in [(" ", ADMISSIONS), ("", ("01", "01")), ("", ("01", "012"))]
}
STATES = [*NAMED_STATES, *TABLED_STATES, ("1", "2", "3"), ("1", "2", "3", "4")]
TITLES = ["Survey results", "Table 1: counts by group", "Données", "Results, by group", "Exported 2024-03-01"]


def laid_out(states, counts, rng):
    """Rows of cells that hold the counts. Amounts are integers; all else is text."""
    layouts = [_bare, _labelled, _observed] + [_table, _long, _observed_variables] * (states in TABLED_STATES)
    return rng.choice(layouts)(states, counts, rng)


def saved(rows, rng):
    """The text of a file with these rows. Amounts may be scaled, all by one factor."""
    delimiter = rng.choice(",;\t")
    mark = rng.choice(".,") if delimiter != "," else "."
    notation = rng.choice([str, str, lambda n: f"{n / 100:.2f}".replace(".", mark), lambda n: f"{n}{mark}0"])
    rows = [[cell if isinstance(cell, str) else notation(cell) for cell in row] for row in rows]
    if rng.random() < 0.3:
        rows = [[rng.choice(TITLES)], *[[]] * rng.randrange(2), *rows]
    if rng.random() < 0.2:
        rows += [[], ["Source: our own survey"]]
    for _ in range(rng.choice([0, 0, 2])):
        rows.insert(rng.randrange(len(rows) + 1), [])
    if rng.random() < 0.5:  # a spreadsheet saves a rectangle
        left, width = rng.choice([0, 0, 1]), max(map(len, rows)) + rng.choice([0, 0, 2])
        rows = [[""] * left + row + [""] * (width - len(row)) for row in rows]
    stream = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(stream, delimiter=delimiter, quoting=quoting).writerows(rows)
    return stream.getvalue()


def _shuffled(items, rng):
    return rng.sample(list(items), len(items))


def _turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def _bare(states, counts, rng):
    return rng.choice([[list(counts)], _turned([counts]), _turned([["count", *counts]])])


def _labelled(states, counts, rng):
    rows = _shuffled([[state, count] for state, count in zip(states, counts, strict=True)], rng)
    rows += [["Total", sum(counts)]] * rng.randrange(2)
    header = ["state", rng.choice(["count", "value", "n", "people"])]
    if states[0].isdigit():  # with no header, such labels could be counts
        return rng.choice([[header, *rows], _turned([header, *rows])])
    return rng.choice([rows, [header, *rows], _turned(rows), _turned([header, *rows])])


def _observed(states, counts, rng):
    return _listed(["group"], [[state] for state in states], counts, rng)


def _observed_variables(states, counts, rng):
    return _listed(["first", "second"], list(product(*TABLED_STATES[states])), counts, rng)


def _listed(header, cells, counts, rng):
    rows = _shuffled([cell for cell, count in zip(cells, counts, strict=True) for _ in range(count)], rng)
    if rng.random() < 0.5:
        return [[rng.choice(["id", ""]), *header], *([str(k), *row] for k, row in enumerate(rows, 1))]
    return [header, *map(list, rows)]


def _table(states, counts, rng):
    count_of = dict(zip(product(*TABLED_STATES[states]), counts, strict=True))
    down, across = (_shuffled(axis, rng) for axis in TABLED_STATES[states])
    rows = [[rng.choice(["", "first"]), *across], *([a, *(count_of[a, b] for b in across)] for a in down)]
    for _ in range(2):
        if rng.random() < 0.5:
            rows.append([rng.choice(["Total", "Sum"]), *map(sum, _turned([row[1:] for row in rows[1:]]))])
        rows = _turned(rows)
    return rows


def _long(states, counts, rng):
    rows = _shuffled(
        [[*cell, n] for cell, n in zip(product(*TABLED_STATES[states]), counts, strict=True)], rng
    )
    rows = [["Var1", "Var2", rng.choice(["Freq", "n", "count"])], *rows]
    return rows if rng.random() < 0.5 else [[str(k or ""), *row] for k, row in enumerate(rows)]
