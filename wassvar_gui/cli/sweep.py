"""`wassvar sweep`: W and a minimizer as one constant runs through its range."""

import argparse
import sys
from itertools import groupby

from tqdm import tqdm

from wassvar.base.checks import counted, place, read_integer
from wassvar.base.csv_text import csv_text
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_SWEEP_STEPS
from wassvar.base.storage import write_atomically
from wassvar.maps.sweep import Sweep, sweep
from wassvar.scene import Scene
from wassvar_gui.cli.options import check_output, chosen_scene, csv_delimiter


def run(arguments: argparse.Namespace) -> int:
    """Write a row for each value, print the special values, and tell why a row is blank."""
    scene, output = chosen_scene(arguments), arguments.output
    name = scene.constants[arguments.name].name
    with place("--steps"):
        steps = read_integer(arguments.steps, 2, MAX_SWEEP_STEPS)
    delimiter = csv_delimiter(output)
    check_output(output, arguments.scene)
    with tqdm(total=steps, unit=" values", disable=None, leave=False) as bar:
        result = sweep(scene, name, steps, arguments.time_limit, lambda _: bar.update())
    if all(sample.cause for sample in result.samples):
        raise InputError(f"no value of {name} has an answer: {result.samples[0].cause}")
    write_atomically(output, csv_text(_rows(scene, result), delimiter).encode(errors="replace"))
    for event in result.events:
        print(result.describe(event))
    for note in _notes(result):
        print(f"Note: {note}", file=sys.stderr)
    return 0


def _rows(scene: Scene, result: Sweep) -> list[list[object]]:
    rows: list[list[object]] = [[result.constant.name, "distance", *(f"nu_{s}" for s in scene.state_names)]]
    for sample in result.samples:
        answer = [""] * (1 + scene.size) if sample.cause else [sample.distance, *sample.nus[0].tolist()]
        rows.append([float(sample.value), *answer])
    return rows


def _notes(result: Sweep) -> list[str]:
    notes = []
    for blank, group in groupby(result.samples, lambda sample: bool(sample.cause)):
        first, *rest = group
        if blank:
            values = f"{result.constant.at(first.value)}" + (f" to {float(rest[-1].value):g}" if rest else "")
            notes.append(f"there is no answer at {values}: {first.cause}")
    if unproved := sum(not sample.complete for sample in result.samples):
        notes.append(f"in {counted(unproved, 'row')} the bound did not close, so the distance may be lower.")
    if tied := sum(len(sample.nus) > 1 or sample.continuum for sample in result.samples):
        notes.append(f"in {counted(tied, 'row')} the minimizer is one of several.")
    return notes
