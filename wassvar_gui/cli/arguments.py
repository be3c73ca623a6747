"""The whole command line. This module loads nothing heavy, so that `--help` and a refusal come at once."""

import argparse
import difflib
import math
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from wassvar.base.errors import InputError

COMMANDS = {
    "examples": "list the built-in examples",
    "solve": "print the distance, the minimizers and their plans",
    "fit": "fit a model to a table of counts or observations",
    "algebra": "print the algebra of the metric and of the model",
    "render": "write a picture, a 3D file or an animation",
    "batch": "solve one distribution a row",
    "sweep": "solve as one constant runs through its range",
}
PICTURES = (
    *("simplex", "table", "parameters", "plan", "bars", "map", "degrees"),
    *("metric", "metrics", "sweep", "test", "samples"),
)
_LOOKS = ("distance", "contact", "section", "pieces", "cells", "map")
_SCENE = "a scene file, a PNG or SVG that wassvar exported, or the name of an example"


class _ArgumentParser(argparse.ArgumentParser):
    """A parser that raises InputError on a bad command line, and does not exit."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:300]} (see `{self.prog} --help`)")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"wassvar {version('wassvar')}")
        parser.exit()


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    """The parsed command line. Its `command` names the module that runs it, by default `window`."""
    command, *rest = argv or [""]
    if command not in COMMANDS:
        nearest = difflib.get_close_matches(command[:60], COMMANDS, n=1, cutoff=0.75)
        if nearest and not os.path.exists(command):
            raise InputError(f"there is no command or scene {command!r}; did you mean '{nearest[0]}'?")
        return _window_parser().parse_args(argv, argparse.Namespace(command="window"))
    parser = _ArgumentParser(prog=f"wassvar {command}", description=f"{COMMANDS[command].capitalize()}.")
    if command == "fit":
        _fit(parser)
    elif command != "examples":
        parser.add_argument("scene", metavar="SCENE", help=_SCENE)
        options = {"solve": _solve, "algebra": _algebra, "render": _render, "batch": _batch, "sweep": _sweep}
        options[command](parser)
    return parser.parse_args(_join_negatives(rest), argparse.Namespace(command=command))


def _window_parser() -> _ArgumentParser:
    parser = _ArgumentParser(
        prog="wassvar",
        usage="wassvar [SCENE | TABLE]\n       wassvar COMMAND ...",
        description="Explore the Wasserstein distance from a distribution to a statistical model.\n"
        "With no command, open the window.",
        epilog="commands, each with its own --help:\n"
        + "\n".join(f"  {name:<10}  {summary}" for name, summary in COMMANDS.items()),
    )
    parser.add_argument("scene", metavar="SCENE", nargs="?", help=f"{_SCENE}; or a table")
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    return parser


def _solve(parser: _ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--mu", type=_numbers, help="counts or probabilities, such as 1,4,4,1 or 1/2,1/4,1/4")
    source.add_argument("--data", metavar="FILE", help="take μ from a CSV, TSV or xlsx file")
    _reading(parser)
    _set(parser)
    _answer(parser)


def _fit(parser: _ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a CSV, TSV, xlsx or text file")
    models = 'independence (the default), hardy-weinberg, or margins such as "Admit*Dept + Gender*Dept"'
    parser.add_argument("--model", default="independence", metavar="M", help=models)
    _reading(parser)
    _answer(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="SCENE", help="save the scene")


def _reading(parser: _ArgumentParser) -> None:
    add = parser.add_argument
    add("--variables", metavar="A,B", help="the variables to keep, in this order")
    add("--counts", metavar="COLUMN", help="the column that holds the counts")
    add("--order", action="append", default=[], metavar="VAR=low,mid,high", help="a variable's order")
    add("--ordered", action="append", default=[], metavar="VAR", help="a variable whose levels are in order")


def _test(parser: _ArgumentParser, tip: str) -> None:
    parser.add_argument("--test", action="store_true", help=tip)
    parser.add_argument("--seed", type=_seed, default=0, metavar="S", help="for the resamples (default: 0)")


def _answer(parser: _ArgumentParser) -> None:
    _test(parser, "test whether the distance is more than chance")
    parser.add_argument("--interval", action="store_true", help="give a 95%% confidence interval for it")
    parser.add_argument("--exact", action="store_true", help="also give the answer in algebraic numbers")
    parser.add_argument("--json", action="store_true", help="print JSON, with the table of cells")
    _time_limit(parser, "stop branch and bound after so long, with the best interval so far")


def _algebra(parser: _ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def _batch(parser: _ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a CSV, TSV or xlsx file with one distribution a row")
    _output(parser, "OUT.csv", "the input's columns, with the distance and a minimizer")
    parser.add_argument("--variables", metavar="A,B,C", help="the columns of μ, in the order of the states")
    parser.add_argument("--order", action="append", default=[], metavar="VAR=A,B,C", help="the same")
    _set(parser)
    _test(parser, "add the p-value of each row")
    _time_limit(parser, "the most time that branch and bound spends on one row")


def _sweep(parser: _ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="one of the scene's constants")
    _output(parser, "OUT.csv", "the constant, the distance and a minimizer")
    parser.add_argument("--steps", type=int, default=101, metavar="N", help="how many values (default: 101)")
    parser.add_argument("--mu", type=_numbers, help="in place of the scene's μ")
    _set(parser)
    _time_limit(parser, "the most time that branch and bound spends on one value")


def _set(parser: _ArgumentParser) -> None:
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="set a constant")


def _render(parser: _ArgumentParser) -> None:
    _output(parser, "FILE", "its ending chooses the format: png, svg, pdf, tex, glb, gltf, obj or gif")
    add = parser.add_argument
    add("--size", type=_size, metavar="WxH", help="in pixels, such as 1600x1200")
    add("--picture", choices=PICTURES, help="what to draw")
    add("--look", choices=_LOOKS, help="in place of the scene's look")
    add("--mu", type=_numbers, help="in place of the scene's μ")
    _set(parser)
    add("--theme", choices=("light", "dark"), default="light", help="the colours (default: light)")
    add("--transparent", action="store_true", help="leave out the ground")
    add("--text-scale", type=float, default=1.0, metavar="FACTOR", help="on text, lines and markers")
    add("--width-cm", type=float, metavar="CM", help="the width on paper")
    add("--type-pt", type=float, metavar="POINTS", help="the size of the text on paper")
    add("--crop", action="store_true", help="cut off the margins that hold nothing")
    add("--animate", choices=("turntable", "explode", "ball", "mu", "constant"), help="what moves in a GIF")
    add("--to", type=_numbers, metavar="MU", help="where μ moves to in a GIF")
    add("--frames", type=int, metavar="N", help="the length of a GIF")


def _output(parser: _ArgumentParser, name: str, tip: str) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar=name, help=tip)


def _time_limit(parser: _ArgumentParser, tip: str) -> None:
    parser.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help=tip)


def _join_negatives(argv: Sequence[str]) -> list[str]:
    """Join `--mu -1,2,3` into one word, or argparse would take the value for an option."""
    joined: list[str] = []
    for word in argv:
        if joined and joined[-1] in ("--mu", "--to") and re.match(r"-[0-9.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _numbers(text: str) -> list[str]:
    """The entries of a μ, between commas or spaces; or between semicolons, with decimal commas."""
    inside = text.strip().strip("()[]").strip()
    if ";" in inside:
        return inside.replace(",", ".").split(";")
    return inside.split(",") if "," in inside else inside.split()


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise argparse.ArgumentTypeError(f"expected a number of seconds, not {text!r}")
    return seconds


def _seed(text: str) -> int:
    if not re.fullmatch("[0-9]{1,30}", text):
        raise argparse.ArgumentTypeError(f"expected a whole number from 0 up, not {text!r}")
    return int(text)


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*[xX×]\s*([0-9]{1,9})\s*", text)
    if match is None:
        raise argparse.ArgumentTypeError(f"expected a width and a height, such as 1600x1200, not {text!r}")
    return int(match[1]), int(match[2])
