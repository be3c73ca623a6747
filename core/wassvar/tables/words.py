"""The words that give a row or a column its meaning, in some common languages."""

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum, auto
from os.path import commonprefix


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# Headings of columns: of counts, of shares, of numbers that are computed from counts, and of totals.
COUNT = _set(
    "count counts freq frequency frequencies n number num observed weight weights tally "
    "anzahl häufigkeit effectif effectifs nombre frecuencia recuento frequenza frequência aantal"
)
SHARE = _set(
    "probability probabilities prob p proportion prop share percent percentage pct mu μ mass anteil prozent "
    "relative rel"
)
DERIVED = _set(
    "expected exp fitted predicted residual residuals resid cumulative cum mean erwartet kumuliert attendu"
)
TOTAL = _set(
    "total totals sum all overall subtotal margin σ gesamt insgesamt summe gesamtergebnis somme totale "
    "totaux suma totaal"
)
# Headings of columns that hold no counts of a state, though they may hold numbers.
IDENTIFIER = _set(
    "id index idx row rownames nr obs observation case subject patient sample name label unnamed"
)
LEVEL = _set("dose age year group grade level stage score class code category rating week day month time")
ROW_NUMBER = _set("n num number no no. #")
DATE = _set("year date jahr datum année año")
POSITION = _set("chr chrom #chrom chromosome pos bp")
NEVER_COUNTED = _set(
    "age height length bmi income salary price score temperature duration dose mean median sd"
)
# Headings of counts only in some tables: the size of a group, the events in it, and a weight.
SIZE = _set("n total size trials atrisk")
EVENT = _set(
    "cases case events event deaths dead died successes success positive positives yes responders responses "
    "infected affected ill sick cured survived survivors failures r x y k"
)
MEASUREMENT = _set("weight mass")
# Labels of levels.
YES = _set("yes y true t 1 ja oui sí si wahr")
NO = _set("no n false f 0 nein non falsch")
NEGATION = _set("not non no nicht")
SYNONYMS = {
    word: synonyms.split()[0]
    for synonyms in (
        "male man men boy",
        "female woman women girl",
        "admitted admit accepted accept approved",
        "rejected reject denied deny refused declined",
        "survived alive lived survivor",
        "died dead deceased perished death",
        "child children kid",
    )
    for word in synonyms.split()
}
NO_ANSWER = _set("unknown unk refused dk undetermined invalid failed na nd")
MISSING = frozenset(("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "?", "."))
MISSING |= _set(
    "./. .|. -- -9 -99 -999 -9.0 -99.0 missing Missing MISSING (blank) (Missing) NoCall no_call NaT"
)

_WORD = re.compile(r"[^\W_]+")
_PIECE = re.compile(r"[^\s_.,:;/|()\[\]]+")


def folded(text: str) -> str:
    """The text in lower case and in plain letters, for comparing words."""
    return unicodedata.normalize("NFKC", text).casefold()


def words(text: str) -> list[str]:
    """The words of a text, which are its runs of letters and digits, in lower case."""
    return _WORD.findall(folded(text[:200]))


def pieces(label: str) -> list[str]:
    """The parts of a label such as "Admitted.Male" or "(0, 1)". Signs stay, as in "Rh+"."""
    return _PIECE.findall(unicodedata.normalize("NFKC", label).replace("−", "-")) or [label]


def distinctive(labels: Sequence[str]) -> list[str]:
    """The labels without the start and the end that all share, such as the "Type " of "Type A"."""
    start = len(commonprefix(labels))  # noqa: RUF071
    end = len(commonprefix([label[start:][::-1] for label in labels]))  # noqa: RUF071
    return [label[start : len(label) - end].strip() for label in labels]


def whole_numbers(labels: Sequence[str]) -> list[str]:
    """The labels, less the ".0" that pandas puts on all the codes of a column with a missing value."""
    floats = all(re.fullmatch(r"[0-9]+\.0", label) for label in labels)
    return [label[:-2] if floats else label for label in labels]


def is_total(cell: str) -> bool:
    """Whether a label marks a total, as "Total", "Row sum" and "Grand total:" do."""
    found = [word for word in words(cell) if word not in ("grand", "row", "column", "col")]
    return len(found) == 1 and found[0] in TOTAL


def subtotal_of(cell: str) -> str | None:
    """The level whose subtotal a label marks, such as "Admitted" for "Admitted Total"; or None."""
    match = re.fullmatch(r"(.+) (?:[Tt]otal|Ergebnis|[Ss]ubtotal)|(?:[Tt]otal|[Ss]ubtotal):? (.+)", cell)
    return match and (match[1] or match[2])


def is_identifier(heading: str) -> bool:
    """Whether a column with this heading names or numbers the rows."""
    found = words(heading)
    return not found or found[-1] == "id" or found[0] == "unnamed" or " ".join(found) in IDENTIFIER


def is_run(cells: Sequence[str]) -> bool:
    """Whether these are whole numbers that go up in steps of one."""
    if len(cells) < 2 or not re.fullmatch("[0-9]{1,9}", cells[0]):
        return False
    return all(cell == str(number) for number, cell in enumerate(cells, int(cells[0])))


def is_shuffled_run(cells: Sequence[str]) -> bool:
    """Whether these are consecutive whole numbers in any order."""
    return is_run(sorted(cells, key=lambda cell: (len(cell), cell)))


class Measure(Enum):
    """What the numbers under a heading are."""

    COUNT = auto()  # such as "Freq"
    SHARE = auto()  # such as "%" or "Relative frequency"
    DERIVED = auto()  # such as "Expected" or "Cumulative percent"


def measure_of(heading: str) -> Measure | None:
    """What a heading says of its numbers. None if it says nothing, as a level of a variable does."""
    found = words(re.sub("(?<=[a-z])(?=Percent|Pct)", " ", heading))  # SAS writes RowPercent
    if DERIVED.intersection(found):
        return Measure.DERIVED
    share = found and len(found) < 3 and not found[-1].isdigit() and {found[0], found[-1]} & SHARE
    if "%" in heading or share:
        return Measure.SHARE
    whole = len(found) == 1 or found[1:2] in (["of"], ["obs"], ["von"])
    if found and ((whole and found[0] in COUNT) or found[-1] in ("count", "freq", "frequency")):
        return Measure.COUNT
    return None
