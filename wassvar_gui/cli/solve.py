"""`wassvar solve`: the answer for one μ."""

import argparse
import sys

from wassvar.base.errors import InputError
from wassvar.files.json_text import format_json
from wassvar.tables.table import ReadOptions
from wassvar_gui.cli.answer import answer_json, find_answer
from wassvar_gui.cli.answer_text import answer_text
from wassvar_gui.cli.options import chosen_scene, read_options


def run(arguments: argparse.Namespace) -> int:
    """All the input is read before the problem is prepared, so that a refusal is quick."""
    scene, options, data = chosen_scene(arguments), read_options(arguments), None
    if arguments.data is not None:
        from wassvar.tables.importing import load_data

        data = load_data(arguments.data, scene.state_names, options, scene.metric.array)
        scene = scene.with_data(data.counts)
        for warning in data.warnings:
            print(f"Warning: {warning}", file=sys.stderr)
    elif options != ReadOptions():
        raise InputError("--variables, --counts, --order and --ordered say how to read the file of --data")
    answer = find_answer(scene, arguments, data)
    print(format_json(answer_json(answer)) if arguments.json else answer_text(answer))
    return 0
