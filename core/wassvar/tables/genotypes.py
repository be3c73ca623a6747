"""Labels that are genotypes: AG, A/G, 0|1, A1A2, or words such as het and hom_ref."""

import re
from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from wassvar.tables import words

Pair = tuple[str, str]

_PAIR = re.compile(
    r"(\w+)\s?[/|:]\s?(\w+)|([^\W\d_][0-9]+)\s?([^\W\d_][0-9]+)|([^\W_])[ _-]?([^\W_])|([-+])/([-+])"
)
_DECORATION = re.compile(
    r"^(?:n|num|count|obs|freq|geno|genotype)[ _.]+|[ _.]+(?:n|ct|count|obs)$|^n(?=[A-Z])"
)
_FIRST = frozenset(
    ["ref", "reference", "major", "maj", "wild", "wt", "dominant", "dom", "common", "1", "a1", "r"]
)
_SECOND = frozenset(
    ["alt", "minor", "min", "mut", "mutant", "var", "variant", "recessive", "rec", "rare", "2", "a2"]
)
_NO_CALLS = frozenset(("00", "0 0", "NN", "N/N", "nc", "NC"))
_DOSAGES = {"0": ("ref", "ref"), "1": ("ref", "alt"), "2": ("alt", "alt")}


class Genotypes(NamedTuple):
    """The alleles of a variable whose levels are genotypes, and the state that each label stands for."""

    alleles: tuple[str, ...]
    states: dict[str, int]  # for each label that is no missing value, its index in `pairs`

    @property
    def pairs(self) -> list[Pair]:
        """All the genotypes, in the order of the multinomial model's states."""
        return list(combinations_with_replacement(self.alleles, 2))

    @property
    def places(self) -> dict[frozenset[str], int]:
        """The index in `pairs` for each set of one or two alleles."""
        return {frozenset(pair): k for k, pair in enumerate(self.pairs)}

    @property
    def names(self) -> tuple[str, ...]:
        """A name for each of `pairs`."""
        short = all(len(allele) == 1 and allele.isalpha() for allele in self.alleles)
        return tuple(("" if short else "/").join(pair) for pair in self.pairs)


def read_genotypes(labels: Sequence[str], listed: bool = True, dosages: bool = False) -> Genotypes | None:
    """The genotypes that the labels name, or None unless each names one.

    If `listed`, the alleles keep the order of the labels, and otherwise they are sorted. With `dosages`, the
    labels 0, 1 and 2 count the copies of the second allele.

    >>> read_genotypes(["CT", "CC", "TT"]).states
    {'CT': 1, 'CC': 0, 'TT': 2}
    """
    codes = words.whole_numbers(labels)
    if dosages and set(codes) <= {*_DOSAGES, "-1"}:
        pairs = {label: _DOSAGES[code] for label, code in zip(labels, codes, strict=True) if code != "-1"}
    else:
        bases = any(re.fullmatch("[ACGT].?[ACGT]", label) for label in labels)
        found = {label: _pair(label) for label in labels if not (bases and label in _NO_CALLS)}
        pairs = {label: pair for label, pair in found.items() if pair}
        if len(pairs) < len(found) or not any(a == b for a, b in pairs.values()):
            return None
    alleles = list(
        dict.fromkeys(a for pair in sorted(pairs.values(), key=lambda p: p[0] != p[1]) for a in pair)
    )
    if set(alleles) <= {"ref", "alt"}:
        alleles = ["ref", "alt"]
    elif not listed or all(map(str.isdigit, alleles)):
        alleles.sort(key=lambda allele: (len(allele), allele.casefold(), allele))
    if len(alleles) < 2 or len(alleles) > 100:
        return None
    places = Genotypes(tuple(alleles), {}).places
    return Genotypes(tuple(alleles), {label: places[frozenset(pair)] for label, pair in pairs.items()})


def is_genotype(label: str) -> bool:
    """Whether a heading names a genotype."""
    return _pair(label) is not None


def _pair(label: str) -> Pair | None:
    """The two alleles of a label, or None if it is no genotype."""
    text = _DECORATION.sub("", label.strip())
    found = set(words.words(re.sub(r"(?i)^(hom|het)(?=ref|alt|var|maj|min|[0-9])", r"\1 ", text)))
    if found & (words.DERIVED | {"e", "o", "p"}) and len(found) > 1 and len(text) > 3:
        return None  # such as PLINK's O(HET), which is a share
    if any(word in ("het", "hets") or word.startswith("hetero") for word in found):
        return "ref", "alt"
    if any(word in ("hom", "homs") or word.startswith("homo") for word in found):
        return ("alt", "alt") if found & _SECOND else ("ref", "ref") if found & _FIRST else None
    if found in ({"wt"}, {"wild", "type"}, {"wildtype"}, {"ref"}):
        return "ref", "ref"
    if found in ({"mut"}, {"mutant"}, {"alt"}) or {"two", "ax"} <= found:
        return "alt", "alt"
    if match := _PAIR.fullmatch(text):
        first, second = filter(None, match.groups())
        return first, second
    return None
