"""Making a scene from a table alone: its variables, levels and sample size, with a model and a metric."""

import math
import os
import re
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from wassvar.base.checks import place, quote, read_list
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_STATES
from wassvar.base.rationals import number_to_json
from wassvar.base.samples import Samples
from wassvar.base.variables import Variable, table_shape
from wassvar.files.scene_format import scene_from_json
from wassvar.models.kinds import Model
from wassvar.models.reading import read_model
from wassvar.scene import Scene
from wassvar.tables.genotypes import Genotypes, read_genotypes
from wassvar.tables.importing import samples_in
from wassvar.tables.margins import HARDY_WEINBERG, INDEPENDENCE, model_choices, read_margins
from wassvar.tables.matching import Matching, by_labels, check_complete
from wassvar.tables.reading.sources import read_table
from wassvar.tables.table import Caution, Doubt, Order, ReadOptions, Table, TableAxis, listed


@dataclass(frozen=True)
class Fitted:
    """A scene for a table, and how the table was read."""

    scene: Scene
    notes: tuple[str, ...]

    @property
    def cautions(self) -> list[str]:
        """The notes that say that the file may mean something else."""
        return [note for note in self.notes if isinstance(note, Caution)]


def from_table(
    source: object,
    model: str = INDEPENDENCE,
    order: Mapping[str, Sequence[object]] | None = None,
    *,
    variables: Sequence[str] | None = None,
    counts: str | None = None,
    ordered: Sequence[str] = (),
) -> Scene:
    """The scene for a table in a file, an array or a data frame.

    `model` is "independence", "hardy-weinberg", or margins as R writes them: "Admit*Dept + Gender*Dept".
    `order` gives the levels of ordered variables from the lowest up, and `ordered` names those whose order
    the table already shows. `variables` picks some, and `counts` names the column of counts. The metric sums,
    over the variables, the steps between levels if the variable is ordered, and else 0 or 1.

    >>> scene = from_table([[10, 40], [40, 10]])
    >>> scene.sample_size, round(scene.problem.solve(scene.mu).distance, 4)
    (100, 0.2649)
    """
    if not isinstance(model, str):
        raise InputError(f"model: expected a text such as 'independence' or 'A*C + B*C', not {quote(model)}")
    if not isinstance(order, Mapping | None):
        raise InputError(f"order: expected the levels for each variable's name, not {quote(order)}")
    levels = {str(name): _words(each, "order") for name, each in (order or {}).items()}
    picked = _words(() if variables is None else variables, "variables")
    options = ReadOptions(picked, None if counts is None else str(counts), levels, _words(ordered, "ordered"))
    fitted = fit_table(source, model, options)
    for caution in fitted.cautions:
        warnings.warn(caution, stacklevel=2)
    return fitted.scene


def fit_table(source: object, model: str, options: ReadOptions) -> Fitted:
    """`from_table`, with the notes on how the table was read."""
    title = os.path.basename(source) if isinstance(source, str | os.PathLike) else ""

    def use(table: Table, likeliest: bool) -> Fitted:
        if not likeliest and any(axis.labelled for axis in table.axes):
            raise InputError(f"found {table.layout}")
        return scene_for(table, model, title)

    return read_table(source, options, use)


def plain_scene(source: object) -> Scene | None:
    """The scene that a table gives with no options: of its genotypes, or else of independence.

    None if the user must choose options or check the reading. Raises InputError if the file holds no table.
    """
    with suppress(Doubt):
        table = read_table(source, ReadOptions(), lambda each, _: each)
        calls = any(axis.labelled and read_genotypes(axis.levels) for axis in table.axes)
        with suppress(InputError):
            fitted = fit_table(source, HARDY_WEINBERG if calls else INDEPENDENCE, ReadOptions())
            return None if fitted.cautions else fitted.scene
    return None


def scene_for(table: Table, model: str, title: str = "") -> Fitted:
    """The scene for a table whose variables have been chosen and put in order."""
    if _is_hardy_weinberg(model):
        return _genotype_scene(table, title)
    axes = [axis for axis in table.axes if len(axis.levels) > 1]
    if model.strip().lower() != INDEPENDENCE:
        named = {
            name for margin in read_margins(model, [axis.name for axis in table.axes]) for name in margin
        }
        axes = [axis for axis in axes if axis.name in named]
    _check_size(table, axes)
    for axis in axes:
        _check_scale(axis)
    table = table.keeping(axes)
    variables = tuple(Variable(axis.name, axis.levels, axis.ordered) for axis in axes)
    keys = {
        "variables": [each.to_json() for each in variables],
        "model": _model_spec(variables, model),
        "metric": _metric(variables),
        "appearance": {"main_view": "table"},
    }
    return Fitted(_scene(keys, table.flat(), title), (f"Read {table.layout}.", *table.notes))


def table_models(variables: Sequence[Variable]) -> dict[str, Model]:
    """The usual models of a table, by their descriptions."""
    choices, size = model_choices([each.name for each in variables]), math.prod(table_shape(variables))
    return {title: read_model(_model_spec(variables, margins), size) for title, margins in choices.items()}


def _metric(variables: Sequence[Variable]) -> list[list[int]]:
    """The sum over the variables of the steps between two levels if it is ordered, and else of 0 or 1."""
    cells = np.array(list(np.ndindex(table_shape(variables))))  # (n, variables)
    steps = np.abs(cells[:, None] - cells)
    return list(np.where([each.ordered for each in variables], steps, steps > 0).sum(axis=2).tolist())


def _model_spec(variables: Sequence[Variable], model: str) -> dict[str, Any]:
    """The model as a scene file holds it."""
    names, shape = [each.name for each in variables], list(table_shape(variables))
    if model.strip().lower() == INDEPENDENCE:
        return {"family": INDEPENDENCE, "shape": shape}
    margins = [[names.index(name) + 1 for name in margin] for margin in read_margins(model, names)]
    if any(len(margin) == len(names) for margin in margins):
        raise Doubt(f"the model {quote(model)} is saturated: every table fits it exactly")
    return {"family": "log-linear", "shape": shape, "margins": margins}


def _is_hardy_weinberg(model: str) -> bool:
    return re.sub(r"[\W_]", "", model).lower() in ("hardyweinberg", "hw", "hwe")


def _check_size(table: Table, axes: Sequence[TableAxis]) -> None:
    if len(axes) < 2:
        found = "; ".join(axis.description for axis in table.axes[:4])
        raise InputError(
            f"found {table.layout}, but this model needs two variables with two levels or more: {found}. "
            "For genotypes, the model is hardy-weinberg"
        )
    if (cells := math.prod(len(axis.levels) for axis in axes)) > MAX_STATES:
        shape = ", ".join(f"{quote(axis.name)} ({len(axis.levels):,})" for axis in axes[:8])
        raise Doubt(
            f"the limit is {MAX_STATES} cells, and the variables {shape} make {min(cells, 10**9):,}; "
            "choose some with --variables"
        )


def _check_scale(axis: TableAxis) -> None:
    """Refuse `--ordered` for levels in the order of the alphabet, which is no sign of their true order."""
    words = len(axis.levels) > 2 and any(len(level) > 1 for level in axis.levels)
    sorted_ = axis.order is Order.ALPHABET or list(axis.levels) == sorted(axis.levels, key=str.casefold)
    if axis.ordered and words and sorted_ and axis.order in (Order.ALPHABET, Order.FILE):
        raise Doubt(
            f"{axis.description}, in the order of the alphabet; give theirs with --order {axis.name}=…"
        )


def _genotype_scene(table: Table, title: str) -> Fitted:
    """The Hardy–Weinberg scene. A further variable, such as the locus, makes a sample of each level."""
    matching, calls = _find_genotypes(table)
    if len(calls.pairs) > MAX_STATES:
        raise Doubt(f"the limit is 10 alleles, and this has {len(calls.alleles)}")
    kept, n = table.keeping(matching.axes), len(calls.pairs)
    counts, samples, notes = matching.counts(kept, n), samples_in(table, matching, n), kept.notes
    if samples:
        counts = list(map(Fraction, samples.counts[0]))
        first = quote(samples.names[0])
        notes = (*table.notes, f"Each of {len(samples):,} rows is a sample, and μ is {first}.")
    name = matching.axes[0].name if len(matching.axes) == 1 else ""
    variable = Variable("genotype" if name in ("", "row", "column") else name, calls.names)
    keys = {
        "variables": [variable.to_json()],
        "model": {"family": "multinomial", "trials": 2, "outcomes": len(calls.alleles)},
        "metric": [[int(i != j) for j in range(n)] for i in range(n)],
    }
    return Fitted(_scene(keys, counts, title, samples), (f"Read {table.layout}.", *notes))


def _find_genotypes(table: Table) -> tuple[Matching, Genotypes]:
    """The genotype of each cell: from one variable of genotypes, two of alleles, or one in order."""
    read = partial(read_genotypes, listed=not table.observed, dosages=True)
    found = [(axis, calls) for axis in table.axes if axis.labelled and (calls := read(axis.levels))]
    # Codes such as 1 and 2 beside spelled genotypes are a chromosome or a sex, and a lone code is no call.
    spelled = [each for each in found if read(each[0].levels, dosages=False)]
    found = spelled or [each for each in found if len(each[0].levels) > 1]
    if len(found) > 1:
        raise Doubt(f"{listed([axis.name for axis, _ in found])} are genotypes; choose with --variables")
    if found:
        axis, calls = found[0]
        check_complete(table, axis, calls)
        return by_labels(axis, calls.states), calls
    first, second = (table.axes[0], *table.axes)[-2:]
    alleles = list(dict.fromkeys(first.levels + second.levels))
    shared = set(first.levels) & set(second.levels)
    if first is not second and first.labelled and shared and len(alleles) <= max(table.shape[-2:]) + 1:
        if table.observed and "0" in alleles and sum(map(str.isalpha, alleles)) == len(alleles) - 1:
            alleles.remove("0")  # PLINK's missing call
        calls = Genotypes(tuple(alleles), {})
        places = calls.places
        cells = [cell for cell in product(first.levels, second.levels) if frozenset(cell) in places]
        return Matching((first, second), {cell: places[frozenset(cell)] for cell in cells}), calls
    count = (math.isqrt(8 * len(second.levels) + 1) - 1) // 2
    calls = Genotypes(tuple("ABCDEFGHIJK"[:count]), {})
    blood = sorted(second.levels) == ["M", "MN", "N"]
    in_order = second.order is Order.STATED or (second.order is Order.NATURAL and not table.observed)
    if count > 1 and len(calls.pairs) == len(second.levels) and (blood or in_order):
        levels = sorted(second.levels) if blood else second.levels
        calls = Genotypes(("M", "N"), {}) if blood else calls
        return by_labels(second, {level: k for k, level in enumerate(levels)}), calls
    raise InputError(
        f"found no genotypes such as AG, 0/1 or het: {second.description}. If they are some, list them with "
        f"--order {second.name}=…, as AA, AB, BB"
    )


def _scene(
    keys: dict[str, Any], counts: Sequence[Fraction], title: str, samples: Samples | None = None
) -> Scene:
    printable = "".join(character for character in title[:150] if character.isprintable())
    mu = [number_to_json(count) for count in counts]
    return replace(scene_from_json({"wassvar": 2, "title": printable, **keys, "mu": mu}), samples=samples)


def _words(value: object, name: str) -> tuple[str, ...]:
    with place(name):
        return (value,) if isinstance(value, str) else tuple(map(str, read_list(value, "names")))
