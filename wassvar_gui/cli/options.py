"""What the options that several commands share stand for: a scene, a way to read a table, an output."""

import argparse
import csv
import os
from pathlib import Path

from wassvar.base.checks import place, quote
from wassvar.base.errors import InputError
from wassvar.base.rationals import read_distribution
from wassvar.base.storage import check_writable
from wassvar.files.scenes import load_scene
from wassvar.scene import Scene
from wassvar.tables.table import ReadOptions


def chosen_scene(arguments: argparse.Namespace) -> Scene:
    """The scene SCENE, with the constants of `--set` and the μ of `--mu`. Of two settings the last counts."""
    scene, values = load_scene(arguments.scene), {}
    with place("--set"):
        for setting in arguments.set:
            name, equals, value = setting.partition("=")
            if not equals:
                raise InputError(f"expected NAME=VALUE, such as F=1/5, not {quote(setting)}")
            values[scene.constants[name.strip()].name] = value
        scene = scene.with_constants(**values) if values else scene
    if (mu := getattr(arguments, "mu", None)) is None:
        return scene
    read_distribution(mu, scene.size, "--mu")  # so that a refusal names the option
    return scene.with_mu(mu)


def check_output(output: Path, *inputs: str) -> None:
    """Refuse, before any long work, an output that cannot be written or that would replace an input."""
    if os.path.isfile(output) and any(os.path.isfile(each) and output.samefile(each) for each in inputs):
        raise InputError(f"{output}: this is the input; name another file for the output")
    check_writable(output)


def csv_delimiter(output: Path) -> str:
    """A tab for a file that ends in .tsv, and otherwise a comma. An ending of another format is refused."""
    ending = output.suffix.lower()
    if ending in (".xlsx", ".xls", ".ods", ".json", ".png", ".svg", ".pdf"):
        raise InputError(
            f"{output}: the output is CSV; name a .csv or .tsv file, or draw with `wassvar render`"
        )
    return "\t" if ending == ".tsv" else ","


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    """The values of `--variables`, `--counts`, `--order` and `--ordered`, where the command has them."""
    order = {}
    for setting in arguments.order:
        name, equals, levels = setting.partition("=")
        if not (equals and levels.strip()):
            raise InputError(f"--order: expected VAR=low,mid,high, not {quote(setting)}")
        order[name.strip()] = _listed(levels)
    ordered = tuple(name for names in getattr(arguments, "ordered", ()) for name in _listed(names))
    return ReadOptions(_listed(arguments.variables or ""), getattr(arguments, "counts", None), order, ordered)


def _listed(text: str) -> tuple[str, ...]:
    """The names in a list with commas. A name with a comma in it stands in double quotes."""
    cells = next(csv.reader([" ".join(text.split())], skipinitialspace=True), [])
    return tuple(cell.strip() for cell in cells)
