"""The natural order of a variable's levels: numbers, ranges, and the words of common scales."""

import re
from collections.abc import Sequence

from wassvar.tables import words

_NUMBER = re.compile(
    r"(?<![0-9.])(?:(?<!\S)-|(?<=[(\[,])-)?[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?(?:e\+[0-9]+)?k?"
)
_BELOW = re.compile(r"[<≤]|\b(under|below|less|fewer|up to|at most|younger|unter|bis zu)\b|-inf")
_ABOVE = re.compile(r"[>≥+]|\b(over|above|more|at least|older|über|plus)\b")

# Steps of one scale are set apart by commas, and words for the same step by slashes.
_SCALES = [
    [set(step.strip().split("/")) for step in scale.split(",")]
    for scale in (
        "none/no/nil/zero/absent, lowest/very low/minimal, low/lo/lower/l/niedrig/gering/faible/bajo,"
        "medium low/lower middle/low medium, medium/med/mid/middle/moderate/intermediate/average/normal/m/"
        "mittel/moyen/medio, medium high/upper middle, high/hi/upper/higher/h/hoch/élevé/alto,"
        "very high/highest/extreme",
        "none/no/absent/normal/healthy/no pain/asymptomatic, trace/minimal, slight,"
        "mild/minor/light/weak/leicht,"
        "some, moderate/medium/mittel, marked, severe/major/heavy/strong/serious/intense/schwer,"
        "very severe/extreme/critical, fatal",
        "never/none, rarely/seldom, occasionally/occas/occasional, sometimes/some, monthly, weekly,"
        "often/frequently/regularly/regul/regular/freq/frequent, usually/very often/heavy, daily, always",
        "never/non smoker/nonsmoker, former/ex/past/ex smoker, current/smoker",
        "strongly disagree, disagree, somewhat disagree/slightly disagree,"
        "neutral/neither/undecided/neither agree nor disagree, somewhat agree/slightly agree, agree,"
        "strongly agree",
        "very dissatisfied/very unsatisfied, dissatisfied/unsatisfied,"
        "little dissatisfied/somewhat dissatisfied,"
        "neutral, moderately satisfied/somewhat satisfied, satisfied, very satisfied",
        "terrible/worst/very poor/very bad, poor/bad, fair/average/ok/okay, good, very good,"
        "great/excellent/best",
        "much worse, worse/worsened/decreased/down, same/unchanged/no change/stable,"
        "better/improved/increased/up,"
        "much better",
        "xs/tiny, small/short/s/klein, medium/average/m/mittel, large/big/tall/long/l/groß,"
        "xl/huge/very large",
        "infant, child/children, teen/teenager/adolescent/youth, young/young adult,"
        "adult/middle/middle aged/mid,"
        "old/older/senior/elderly",
        "none, primary/elementary, secondary/high school/highschool, college/some college,"
        "tertiary/university/bachelor/bachelors, graduate/postgraduate/master/masters, phd/doctorate",
        "underweight, normal/healthy, overweight, obese",
        "negative/neg, neutral/equivocal/borderline, positive/pos",
        "cold, cool, mild, warm, hot",
        "early, middle/mid, late",
        "not at all, a little/slightly, somewhat/moderately, very/a lot, extremely",
        "zero, one/first/i, two/second/ii, three/third/iii, four/fourth/iv, five/fifth/v, six/sixth/vi",
        "monday/mon, tuesday/tue, wednesday/wed, thursday/thu/thur, friday/fri, saturday/sat, sunday/sun",
        "tp/true positive, fp/false positive, fn/false negative, tn/true negative",
    )
]


def natural_order(levels: Sequence[str]) -> list[str] | None:
    """The levels from the lowest to the highest, or None if their names do not show that.

    >>> natural_order(["High", "Low", "Medium"]), natural_order(["10-14", "<5", "5-9"])
    (['Low', 'Medium', 'High'], ['<5', '5-9', '10-14'])
    """
    for ranks in (_by_number(levels), _by_scale(levels), _by_scale(_without_shared_words(levels))):
        if ranks is not None and len(set(ranks)) == len(levels):
            return [level for _, level in sorted(zip(ranks, levels, strict=True))]
    return None


def _by_number(levels: Sequence[str]) -> list[tuple[float, ...]] | None:
    """A rank for each level, if all hold numbers and differ in nothing else but the wording of a range."""
    ranks, wordings = [], set()
    for level in levels:
        text = words.folded(level).replace("−", "-")
        numbers = [_value(number) for number in _NUMBER.findall(text)]
        if text in ("none", "zero"):
            numbers, text = [0.0], ""
        if not numbers:
            return None
        side = -1 if _BELOW.search(text) else 1 if _ABOVE.search(text) and len(numbers) == 1 else 0
        ranks.append((numbers[0], side, *numbers[1:]))
        bare = _ABOVE.sub("", _BELOW.sub("", _NUMBER.sub(" ", text)))
        wordings.add(
            frozenset(words.words(bare)) - {"to", "and", "or", "than", "inf", "st", "nd", "rd", "th"}
        )
    return ranks if len({w for w in wordings if w}) <= 1 or all(_NUMBER.match(x) for x in levels) else None


def _value(number: str) -> float:
    return float(number.replace(",", "").removesuffix("k")) * (1000 if number.endswith("k") else 1)


def _by_scale(levels: Sequence[str]) -> list[tuple[float, ...]] | None:
    """A rank for each level, if all are steps of one known scale."""
    phrases = [" ".join(words.words(level)) for level in levels]
    for scale in _SCALES:
        ranks = [next((k for k, step in enumerate(scale) if phrase in step), None) for phrase in phrases]
        if None not in ranks and len(set(ranks)) == len(levels):
            return [(rank or 0,) for rank in ranks]
    return None


def _without_shared_words(levels: Sequence[str]) -> list[str]:
    """The levels without the words that all have, such as "risk" in "low risk" and "high risk"."""
    parts = [words.words(level) for level in levels]
    shared = set.intersection(*map(set, parts))
    return [" ".join(word for word in part if word not in shared) for part in parts]
