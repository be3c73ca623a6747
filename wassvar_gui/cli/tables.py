"""The options that say how to read a table."""

import argparse
import csv

from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.tables.table import ReadOptions


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    """`--variables`, `--counts`, `--order` and `--ordered`, as far as the command has them."""
    order = {}
    for setting in arguments.order:
        name, equals, levels = setting.partition("=")
        if not (equals and levels.strip()):
            raise InputError(f"--order: expected VAR=low,mid,high, not {quote(setting)}")
        order[name.strip()] = _listed(levels)
    ordered = tuple(name for names in getattr(arguments, "ordered", ()) for name in _listed(names))
    return ReadOptions(_listed(arguments.variables or ""), getattr(arguments, "counts", None), order, ordered)


def _listed(text: str) -> tuple[str, ...]:
    """Names between commas. One with a comma in it stands in double quotes."""
    cells = next(csv.reader([" ".join(text.split())], skipinitialspace=True), [])
    return tuple(cell.strip() for cell in cells)
