"""Tables as a console prints them or as R code builds them, turned into rows of cells."""

import re
from collections.abc import Sequence

from wassvar.base.errors import InputError
from wassvar.base.numerals import is_number

Rows = list[tuple[str, ...]]

_LONGEST = 200_000
_RULE = re.compile(r"[\s|+:]*[-=─━_]{3}[-=─━_\s|+:┼╋]*")
_DECORATION = re.compile(
    r"(Name: .*, |Length: .*)?dtype: \w+|\[[0-9]+ rows x [0-9]+ columns\]|# (A tibble|Groups):.*"
    r"|(<\w+>\s*)+|> .*|>>> .*|\. tab.*|(In |Out)\[[0-9]+\]:.*"
    r"|(Pearson|[Ll]ikelihood-ratio) chi2\(.*|(1-sided )?Fisher's exact =.*|Cram.r's V =.*"
)
_CUT_SHORT = re.compile(r"^\s*(\.\.\.?\s+\.\.\.|#.* more rows|\[ reached)", re.MULTILINE)
_LAYER = re.compile(r"^, , +(.*)$", re.MULTILINE)
_ASSIGNMENT = re.compile(r"\s*(?:> )?[\w.]+\s*(?:<-|=)\s*(?=[\w.]*[(\[{])")
_VECTOR = re.compile(r"""(?:["']?([\w. ]+?)["']?\s*=\s*)?\bc\(([^()]*)\)""")


def without_assignment(text: str) -> str:
    """The right side of `x <- c(…)` or `x = […]`."""
    return text[match.end() :] if (match := _ASSIGNMENT.match(text)) else text


def printed_rows(text: str) -> Rows | None:
    """The cells of R code for a matrix, or of columns lined up with spaces or rules; otherwise None."""
    if len(text) > _LONGEST:
        return None
    if re.match(r"\s*(as\.table\(\s*)?(matrix|rbind|cbind|array)\((?!\[)", text):
        return _matrix(text)
    lines = text.split("\n")
    kept = [line for line in lines if not (_RULE.fullmatch(line) or _DECORATION.fullmatch(line.strip()))]
    decorated = len(kept) < len(lines) or _LAYER.search(text) or re.search(r"^ *\[1,?\] ", text, re.MULTILINE)
    if not decorated and (
        re.search(r'[\t;"]|\S, |,\D|\D,', text) or not re.search(r"\S  +\S|^ +\S", text, re.M)
    ):
        return None
    if _CUT_SHORT.search(text):
        raise InputError("this print-out leaves out some rows; save the whole table as CSV")
    if _LAYER.search(text):
        return _layers("\n".join(kept))
    if any("|" in line for line in kept):
        cells = [tuple(cell.strip() for cell in line.strip().strip("|").split("|")) for line in kept]
        crowded = any(sum(map(is_number, cell.split())) > 1 for row in cells for cell in row)
        if not crowded and "+-" not in text:
            return cells
    return _lined_up([re.sub(r"[|│]|^ *\[[0-9]+\]", lambda m: " " * len(m[0]), line) for line in kept])


def _lined_up(lines: Sequence[str]) -> Rows | None:
    """Cut lines into columns at the blanks that all the rows of numbers share. None if they share none."""
    tokens = [list(re.finditer(r"\S+(?: \([0-9.,]+ ?%?\))?", line)) for line in lines]
    numbers = [sum(is_number(token[0].split()[0]) for token in row) for row in tokens]
    usual = max(set(numbers) - {0}, key=lambda count: (numbers.count(count), count), default=0)
    body = [row for row, count in zip(tokens, numbers, strict=True) if count >= usual > 0]
    spans: list[list[int]] = []
    for start, end in sorted(token.span() for row in body for token in row):
        if spans and start <= spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], end)
        else:
            spans.append([start, end])
    rows = [_placed(row, spans) for row in tokens] if spans else []
    for row, count in zip(rows, numbers, strict=False):
        if count >= usual and any(cell.count(" ") and all(map(is_number, cell.split())) for cell in row):
            return None  # the numbers are not lined up after all
    return rows or None


def _placed(tokens: Sequence[re.Match[str]], spans: Sequence[Sequence[int]]) -> tuple[str, ...]:
    """The cells of one line: each word goes to the column that it overlaps, or else to the nearest."""
    cells, limit = [""] * len(spans), len(spans)
    for token in reversed(tokens):
        gaps = [max(start - token.end(), token.start() - end) for start, end in spans]
        if min(gaps) >= 0 and limit:  # it stands over no column, so over the nearest free one
            gaps = gaps[:limit]
        limit = gaps.index(min(gaps))
        cells[limit] = f"{token[0]} {cells[limit]}".strip()
    cells = [re.sub(r"^\[([0-9]+),\]$", r"row \1", cell) for cell in cells]  # as R numbers a matrix
    return tuple(re.sub(r"^\[,([0-9]+)\]$", r"column \1", cell) for cell in cells)


def _layers(text: str) -> Rows | None:
    """The rows of a table of three or more variables, which R prints in blocks headed `, , Dept = A`."""
    _, *parts = _LAYER.split(text)
    rows: Rows = []
    for title, block in zip(parts[::2], parts[1::2], strict=True):
        settings = [setting.rpartition("=") for setting in title.split(", ")]
        names, levels = (tuple(setting[k].strip() for setting in settings) for k in (0, 2))
        lined = _lined_up([line for line in block.split("\n") if line.strip()]) or []
        top = 2 if lined and sum(map(bool, lined[0])) == 1 else 1
        if len(lined) <= top:
            return None
        if not rows:
            rows = [*(("",) * len(names) + row for row in lined[: top - 1]), names + lined[top - 1]]
        rows += [levels + row for row in lined[top:]]
    return rows


def _matrix(text: str) -> Rows:
    """The rows of R's `matrix`, `rbind` or `cbind`. A matrix is filled by columns unless `byrow` is set."""
    vectors = [(m[1] or "", [x.strip(" \n\"'") for x in m[2].split(",")]) for m in _VECTOR.finditer(text)]
    if vectors and "bind(" in text and all(is_number(x) for _, vector in vectors for x in vector):
        rows = [(name.strip(), *vector) for name, vector in vectors]
        return list(zip(*rows, strict=False)) if "cbind(" in text and len({*map(len, rows)}) == 1 else rows
    size = re.search(
        r"\)\s*,\s*([1-9][0-9]*)|\bnr(?:ow)?\s*=\s*([1-9][0-9]*)|\bnc(?:ol)?\s*=\s*([1-9][0-9]*)", text
    )
    plain = "matrix(" in text and len(vectors) in (1, 3)
    if not plain or not size or len(vectors[0][1]) % int(size[size.lastindex or 0]):
        raise InputError("this R code is not a plain matrix(c(…), nrow = …); paste the printed table instead")
    values = vectors[0][1]
    height = len(values) // int(size[3]) if size[3] else int(size[1] or size[2])
    width, by_row = len(values) // height, re.search(r"byrow\s*=\s*T|[0-9]\s*,\s*T(RUE)?\b", text)
    body = [
        tuple(values[k * width : (k + 1) * width] if by_row else values[k::height]) for k in range(height)
    ]
    if len(vectors) == 1:
        return body
    (row_name, row_levels), (column_name, column_levels) = vectors[1:]
    labelled = [(level, *row) for level, row in zip(row_levels, body, strict=False)]
    if (len(row_levels), len(column_levels)) != (height, width):
        raise InputError(f"the dimnames do not fit a {height}×{width} matrix")
    return [("", column_name.strip()), (row_name.strip(), *column_levels), *labelled]
