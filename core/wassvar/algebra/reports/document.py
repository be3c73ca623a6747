"""Headings, paragraphs and tables with formulas in them, and their forms as text, LaTeX and CSV."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from wassvar.base.csv_text import csv_text
from wassvar.polynomials.expression import MatrixOf, Phrase
from wassvar.polynomials.notation import latex_line, plain_line, text, text_line

TableEntry = tuple[Phrase, ...]
"""The lines in one box of a table."""


@dataclass(frozen=True)
class Title:
    """The heading of what follows."""

    words: str


@dataclass(frozen=True)
class Paragraph:
    """Running text."""

    line: Phrase
    aside: bool = False  # an explanation rather than a result


@dataclass(frozen=True)
class FormulaRow:
    """A row of a table. `fields` fill the first columns; each of the `parts` is a line across the rest."""

    fields: tuple[TableEntry, ...]
    parts: tuple[tuple[Phrase, ...], ...] = ()
    cells: tuple[int, ...] = ()  # the labels of the cells that the row is about; they open it


@dataclass(frozen=True)
class FormulaTable:
    """Rows under the names of their columns. If the rows are about cells, the first name is the labels'."""

    columns: tuple[Phrase, ...]
    rows: tuple[FormulaRow, ...]


Block = Title | Paragraph | FormulaTable
Document = tuple[Block, ...]


def folded(table: FormulaTable) -> FormulaTable:
    """The table for a narrow page, with each row's fields one above the other in one column."""
    first = int(bool(table.rows[0].cells))
    last = first + len(table.rows[0].fields)
    name = tuple(part for name in table.columns[first:last] for part in ("; ", *name))[1:]
    rows = tuple(replace(row, fields=(sum(row.fields, ()),)) for row in table.rows)
    return FormulaTable((*table.columns[:first], name, *table.columns[last:]), rows)


def to_text(document: Document) -> str:
    """The document as Unicode, for a terminal or a note."""
    lines: list[str] = []
    for block in document:
        match block:
            case Title(words):
                lines += ["", words]
            case Paragraph(line):
                lines.append("  " + text_line(line))
            case FormulaTable():
                lines += ("  " + line for line in _table_text(block))
    return "\n".join(line.rstrip() for line in lines).strip("\n")


def to_latex(document: Document) -> str:
    """The document as the body of a LaTeX file. Tables need the package longtable."""
    parts = []
    for block in document:
        match block:
            case Title(words):
                parts.append(rf"\subsection*{{{latex_line((words,))}}}")
            case Paragraph(line):
                parts.append(rf"{{\raggedright {latex_line(line)}\par}}")
            case FormulaTable():
                parts.append("\n".join(_table_latex(block)))
    return "\n\n".join(parts) + "\n"


def to_csv(document: Document) -> str:
    """The tables alone, with a line for each part of a row and formulas that sympy reads."""
    tables = []
    for table in (block for block in document if isinstance(block, FormulaTable)):
        records = [list(map(text_line, table.columns))]
        for row in table.rows:
            shared = ["; ".join(map(_plain_line, field)) for field in _fields(row)]
            blank = [("",)] * (len(table.columns) - len(shared))
            records += [[*shared, *map(_plain_line, part)] for part in row.parts or [tuple(blank)]]
        tables.append(csv_text(records))
    return "\n".join(tables)


def _fields(row: FormulaRow) -> tuple[TableEntry, ...]:
    return (((", ".join(map(str, row.cells)),),), *row.fields) if row.cells else row.fields


def _plain_line(line: Phrase) -> str:
    written = plain_line(line)
    # A spreadsheet would take a leading minus for a formula of its own.
    return f"({written})" if written.startswith("-") else written


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["   ".join(map(str.ljust, row, widths)) for row in rows]


def _field_text(field: TableEntry) -> Iterator[str]:
    for line in field:
        if len(line) == 1 and isinstance(line[0], MatrixOf):
            yield from (f"[ {row} ]" for row in _aligned([list(map(text, row)) for row in line[0].rows]))
        else:
            yield text_line(line)


def _table_text(table: FormulaTable) -> Iterator[str]:
    """A table as text: in columns if each row is one line, and else each row as a list of its own."""
    names = list(map(text_line, table.columns))
    boxes = [[list(_field_text(field)) for field in _fields(row)] for row in table.rows]
    if all(len(row) == len(names) and all(len(box) == 1 for box in row) for row in boxes):
        yield from _aligned([names, *([box[0] for box in row] for row in boxes)])
        return
    for row, (first, *others) in zip(table.rows, boxes, strict=True):
        yield f"{names[0]} {first[0]}"
        part_names = names[1 + len(others) :]
        parts = [[text_line(line)] for part in row.parts for line in part]
        for name, box in zip(names[1:] + part_names * len(row.parts), others + parts, strict=False):
            for place, line in enumerate(box):
                yield f"  {'' if place else name:{max(map(len, names))}}  {line}"


def _table_latex(table: FormulaTable) -> Iterator[str]:
    """A table as LaTeX. Long lines wrap, and each part of a row is a line of boxes so that they align."""

    def box(lines: TableEntry, share: float) -> str:
        body = r" \\ ".join(map(latex_line, lines))
        if len(lines) > 1:  # a matrix may be among them, which cannot wrap
            return rf"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{body}\end{{tabular}}"
        return rf"\parbox[t]{{{share:.2f}\linewidth}}{{\raggedright\strut {body}\strut}}"

    tall = any(
        len(field) > 1 or isinstance(field[0][0], MatrixOf) for row in table.rows for field in row.fields
    )
    table = folded(table) if tall else table
    shares = _shares(table)
    first = len(_fields(table.rows[0]))

    def across(lines: tuple[Phrase, ...]) -> str:
        return r"\quad".join(box((line,), share) for line, share in zip(lines, shares[first:], strict=True))

    def written(fields: tuple[TableEntry, ...], parts: tuple[tuple[Phrase, ...], ...]) -> str:
        boxes = list(map(box, fields, shares))
        if first < len(shares):
            boxes.append(r"\vtop{" + r"\smallskip".join(rf"\hbox{{{across(part)}}}" for part in parts) + "}")
        return " & ".join(boxes)

    yield r"{\scriptsize\setlength{\arraycolsep}{2pt}\medmuskip=2mu" if tall else "{"
    yield r"\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.3}"
    yield rf"\begin{{longtable}}{{@{{}}{'l' * min(first + 1, len(shares))}@{{}}}} % \usepackage{{longtable}}"
    names = table.columns
    yield written(tuple((name,) for name in names[:first]), (names[first:],)) + r" \\ \hline \endhead"
    for row in table.rows:
        yield written(_fields(row), row.parts) + (r" \\ \noalign{\smallskip} \hline" if tall else r" \\")
    yield r"\end{longtable}}"


def _shares(table: FormulaTable) -> list[float]:
    """Each column's share of the text's width, which grows with its longest line up to a limit."""
    longest = [len(text_line(name)) + 2 for name in table.columns]
    for row in table.rows:
        for column, field in enumerate((*_fields(row), *zip(*row.parts, strict=True))):
            longest[column] = max([longest[column], *map(len, _field_text(field))])
    first = len(_fields(table.rows[0]))
    lengths = [min(size, 60 if place < first else 28) for place, size in enumerate(longest)]
    return [
        (1 - 0.025 * len(lengths)) * (length + 2) / (sum(lengths) + 2 * len(lengths)) for length in lengths
    ]
