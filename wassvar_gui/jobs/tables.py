"""Reading a table for the window, which may be done in a worker."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from wassvar.base.arrays import FloatArray
from wassvar.base.errors import InputError
from wassvar.tables.importing import Data, load_data
from wassvar.tables.reading.sources import Pasted, numeric_headings, read_table
from wassvar.tables.table import Doubt, ReadOptions, Table


@dataclass(frozen=True)
class Reading:
    """What a file holds by itself, and what it gives the present scene."""

    table: Table | None
    data: Data | None
    fault: str  # why there is no table or, if there is one, no data
    headings: Sequence[str] = ()  # of the columns that may hold counts

    @property
    def suits_scene(self) -> bool:
        """Whether the file is plainly meant for the scene's own states."""
        if self.data is None or self.table is None:
            return self.data is not None
        varying = [axis for axis in self.table.axes if len(axis.levels) > 1]
        by_order = self.data.in_order and any(axis.labelled for axis in varying)
        return len(varying) < 2 or not (by_order or (self.data.warnings and not self.data.samples))


def read(
    source: Path | Pasted, counts: str | None, states: Sequence[str] | None, costs: FloatArray
) -> Reading:
    """With no `states`, only the table is read. Raises InputError if no option could help."""
    options, table, data, faults = ReadOptions(counts=counts), None, None, list[InputError]()
    try:
        table = read_table(source, options, lambda each, _: each)
    except InputError as fault:
        faults.append(fault)
    try:
        data = None if states is None else load_data(source, states, options, costs)
    except InputError as fault:
        faults.append(fault)
    if table is None and data is None and not (isinstance(faults[0], Doubt) or counts is not None):
        raise faults[-1]
    headings = []
    with suppress(InputError):
        headings = numeric_headings(source)
    return Reading(table, data, str(faults[0]) if faults else "", headings)
