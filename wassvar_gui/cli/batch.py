"""`wassvar batch`: one μ a row."""

import argparse
import os
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from tqdm import tqdm

from wassvar.base.arrays import Distribution
from wassvar.base.checks import counted, quote
from wassvar.base.csv_text import csv_text
from wassvar.base.errors import InputError
from wassvar.base.storage import check_writable, write_atomically
from wassvar.files.scenes import load_scene
from wassvar.scene import Scene
from wassvar.tables.batches import Batch, load_batch
from wassvar_gui.cli import BAD_INPUT

_MOST_REPORTED = 20
_LARGEST_BLOCK = 4096
_BLOCK_SECONDS = 0.1


def run(arguments: argparse.Namespace) -> int:
    """Write every row, and report the bad ones."""
    scene, output = load_scene(arguments.scene), arguments.output
    _check_output(arguments)
    batch = load_batch(arguments.file, scene.state_names)
    pairs = zip(batch.columns, scene.state_names, strict=True)
    _tell("μ is read from " + ", ".join(f"{quote(batch.header[k])} → {name}" for k, name in pairs))
    for number in batch.remarks:
        _tell(f"Note: row {number} is left out as a remark.")
    for note in scene.metric.notes:
        _tell(f"Note: {note}")

    solver = _RowSolver(scene, batch, arguments.time_limit)
    delimiter = "\t" if output.suffix.lower() == ".tsv" else ","
    parts = [csv_text([solver.header()], delimiter)]
    with tqdm(total=len(batch.rows), unit=" rows", disable=None, leave=False) as bar:
        for block in _blocks(len(batch.rows)):
            parts.append(csv_text(solver.rows(block), delimiter))
            bar.update(len(block))
    write_atomically(output, "".join(parts).encode(errors="replace"))

    for fault in solver.faults[:_MOST_REPORTED]:
        _tell(f"wassvar: {arguments.file}: {fault}")
    if len(solver.faults) > _MOST_REPORTED:
        _tell(f"wassvar: and {len(solver.faults) - _MOST_REPORTED:,} more bad rows; see the column 'error'")
    if solver.unfinished:
        _tell(f"Note: in {counted(solver.unfinished, 'row')} the bound did not close; see 'lower_bound'.")
    _tell(f"Solved {len(batch.rows) - len(solver.faults):,} of {counted(len(batch.rows), 'row')}: {output}")
    return BAD_INPUT if solver.faults else 0


@dataclass
class _RowSolver:
    scene: Scene
    batch: Batch
    time_limit: float | None
    faults: list[str] = field(default_factory=list)
    unfinished: int = 0

    def __post_init__(self) -> None:
        self._bounded = self.scene.problem.solver.bounded
        nus = [f"nu_{name}" for name in self.scene.state_names]
        self._headings = ["distance", *["lower_bound", "complete"] * self._bounded, *nus]

    def header(self) -> list[str]:
        """The input's headings, and then ours, made different from them."""
        header = list(self.batch.header)
        for heading in (*self._headings, "error"):
            while heading in header:
                heading += "_"
            header.append(heading)
        return header

    def rows(self, block: range) -> list[list[object]]:
        """A bad row keeps its cells, with the cause in place of an answer."""
        mus: dict[int, Distribution] = {}
        results: dict[int, list[object]] = {}
        for at in block:
            try:
                mus[at] = self.batch.mu(at)
            except InputError as fault:
                self.faults.append(f"row {self.batch.numbers[at]}: {fault}")
                results[at] = [*[""] * len(self._headings), self.faults[-1]]
        for at, answer in zip(mus, self._answers(list(mus.values())), strict=True):
            results[at] = [*answer, ""]
        return [[*self.batch.cells(at), *results[at]] for at in block]

    def _answers(self, mus: Sequence[Distribution]) -> Iterator[list[object]]:
        many = self.scene.problem.solve_many(mus, time_limit=self.time_limit)
        self.unfinished += int((~many.complete).sum())
        columns = many.distances.tolist(), many.lower_bounds.tolist(), many.complete, many.nus.tolist()
        for distance, bound, complete, nu in zip(*columns, strict=True):
            yield [distance, *[bound, str(complete).upper()] * self._bounded, *nu]


def _blocks(count: int) -> Iterator[range]:
    """Blocks of rows that grow while they are quick, so that the bar moves whatever a row costs."""
    start, size = 0, 1
    while start < count:
        began = time.monotonic()
        yield range(start, min(start + size, count))
        start += size
        if time.monotonic() - began < _BLOCK_SECONDS:
            size = min(2 * size, _LARGEST_BLOCK)


def _check_output(arguments: argparse.Namespace) -> None:
    """Before the work, not after it."""
    output = arguments.output
    if output.suffix.lower() in (".xlsx", ".xls", ".ods", ".json"):
        raise InputError(f"{output}: the output is CSV; name a file that ends in .csv or .tsv")
    if os.path.isfile(output) and os.path.isfile(arguments.file) and os.path.samefile(output, arguments.file):
        raise InputError(f"{output}: this is the input; name another file for the output")
    check_writable(output)


def _tell(message: str) -> None:
    print(message, file=sys.stderr)
