"""`wassvar batch`: one μ a row."""

import argparse
import math
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import cycle, islice

from tqdm import tqdm

from wassvar.base.checks import counted, quote
from wassvar.base.csv_text import csv_text
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_SAMPLE_SIZE
from wassvar.base.storage import write_atomically
from wassvar.models.kinds import Parametrised
from wassvar.scene import Scene
from wassvar.tables.batches import Batch, NumberedRow, load_batch
from wassvar.tables.reading.sheets import Row
from wassvar_gui.cli import BAD_INPUT
from wassvar_gui.cli.options import check_output, chosen_scene, csv_delimiter, read_options

_MOST_REPORTED = 20
_LARGEST_BLOCK = 4096
_BLOCK_SECONDS = 0.1


def run(arguments: argparse.Namespace) -> int:
    """Write every row, and report the bad ones."""
    scene, output = chosen_scene(arguments), arguments.output
    delimiter = csv_delimiter(output)
    check_output(output, arguments.file, arguments.scene)
    options = read_options(arguments)
    named: Sequence[str] = options.variables or next((levels for levels in options.order.values()), ())
    batch = load_batch(arguments.file, scene.state_names, named)
    pairs = zip(cycle(batch.columns), scene.state_names)
    _tell("μ is read from " + ", ".join(f"{quote(batch.header[k])} → {name}" for k, name in pairs))
    for note in (*batch.notes, *scene.metric.notes):
        _tell(f"Note: {note}")
    solver = _RowSolver(scene, batch, arguments)
    with tqdm(total=batch.length, unit=" rows", disable=None, leave=False) as bar:
        parts = _csv_parts(solver, delimiter, bar.update)
        write_atomically(output, (part.encode(errors="replace") for part in parts))
    for fault in solver.first_faults:
        _tell(f"wassvar: {arguments.file}: {fault}")
    if solver.faults > _MOST_REPORTED:
        _tell(f"wassvar: and {solver.faults - _MOST_REPORTED:,} more bad rows; see the column 'error'")
    if solver.unfinished:
        _tell(f"Note: in {counted(solver.unfinished, 'row')} the bound did not close; see 'lower_bound'.")
    _tell(f"Solved {solver.done - solver.faults:,} of {counted(solver.done, 'row')}: {output}")
    return BAD_INPUT if solver.faults else 0


class _RowSolver:
    """Turns rows of the input into rows of the output."""

    def __init__(self, scene: Scene, batch: Batch, arguments: argparse.Namespace) -> None:
        self.batch, self._problem, self._arguments = batch, scene.problem, arguments
        self.first_faults: list[str] = []
        self.done = self.faults = self.unfinished = 0
        self._bounded = self._problem.solver.bounded
        parameters = scene.model.parameters if isinstance(scene.model, Parametrised) else ()
        self._before = ["distance", *["lower_bound", "complete"] * self._bounded]
        self._before += [f"nu_{name}" for name in scene.state_names]
        self._after = [*parameters, *["pvalue"] * arguments.test]
        self._pvalue = lru_cache(maxsize=100_000)(self._test)

    def header(self) -> list[str]:
        """The input's headings and then the answer's, which get a "_" where the input has the same."""
        header = list(self.batch.header)
        for heading in (*self._before, "error", *self._after):
            while heading in header:
                heading += "_"
            header.append(heading)
        return header

    def rows(self, block: Sequence[NumberedRow]) -> list[list[object]]:
        """The output for some rows. A bad row keeps its cells, with the cause in place of an answer."""
        counts: dict[int, Sequence[int | Fraction]] = {}
        results: dict[int, list[object]] = {}
        for number, row in block:
            try:
                counts[number] = self._counts(row)
            except InputError as fault:
                self.faults += 1
                message = f"row {number}: {fault}"
                if self.faults <= _MOST_REPORTED:
                    self.first_faults.append(message)
                results[number] = [*[""] * len(self._before), message, *[""] * len(self._after)]
        results.update(zip(counts, self._answers(list(counts.values())), strict=True))
        self.done += len(block)
        return [[*self.batch.cells(row), *results[number]] for number, row in block]

    def _counts(self, row: Row) -> Sequence[int | Fraction]:
        counts = self.batch.counts(row)
        if self._arguments.test and (sum(counts) > MAX_SAMPLE_SIZE or any(count % 1 for count in counts)):
            raise InputError("a test needs whole counts")
        return counts

    def _answers(self, rows: Sequence[Sequence[int | Fraction]]) -> Iterator[list[object]]:
        many, fits = self._problem.fit_many(rows, self._arguments.time_limit)
        self.unfinished += int((~many.complete).sum())
        parameters = [["" if math.isnan(x) else x for x in each] for each in fits.tolist()]
        columns = many.distances.tolist(), many.lower_bounds.tolist(), many.complete, many.nus.tolist()
        for distance, bound, complete, nu, fitted, counts in zip(*columns, parameters, rows, strict=True):
            pvalue = [self._pvalue(tuple(counts))] if self._arguments.test else []
            yield [distance, *[bound, str(complete).upper()] * self._bounded, *nu, "", *fitted, *pvalue]

    def _test(self, counts: tuple[int | Fraction, ...]) -> float:
        from wassvar.statistics.fit_test import goodness_of_fit

        seed, seconds = self._arguments.seed, self._arguments.time_limit
        return goodness_of_fit(self._problem, counts, seed=seed, _time_limit=seconds).pvalue


def _csv_parts(solver: _RowSolver, delimiter: str, advance: Callable[[int], object]) -> Iterator[str]:
    """The text of the output, a block of rows at a time."""
    header, batch = solver.header(), solver.batch
    # Excel takes a file for UTF-8 only if it has a byte-order mark, which other programs may mind.
    plain = "".join(header).isascii() and all("".join(row).isascii() for _, row in batch.rows())
    yield "\ufeff" * (not plain) + csv_text([header], delimiter)
    for block in _blocks(batch.rows()):
        yield csv_text(solver.rows(block), delimiter)
        advance(len(block))


def _blocks(rows: Iterator[NumberedRow]) -> Iterator[list[NumberedRow]]:
    """Blocks of rows that grow while they are quick, so that the bar moves whatever a row costs."""
    size = 1
    while block := list(islice(rows, size)):
        began = time.monotonic()
        yield block
        if time.monotonic() - began < _BLOCK_SECONDS:
            size = min(2 * size, _LARGEST_BLOCK)


def _tell(message: str) -> None:
    print(message, file=sys.stderr)
