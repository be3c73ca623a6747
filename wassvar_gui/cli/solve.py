"""`wassvar solve`: the answer for one μ."""

import argparse
import sys

from wassvar.base.errors import InputError
from wassvar.base.rationals import read_distribution
from wassvar.files.json_text import format_json
from wassvar.files.scenes import load_scene
from wassvar.tables.importing import load_data
from wassvar.tables.table import ReadOptions
from wassvar_gui.cli.answer import Answer, answer_json
from wassvar_gui.cli.answer_text import answer_text
from wassvar_gui.cli.constants import with_settings
from wassvar_gui.cli.tables import read_options


def run(arguments: argparse.Namespace) -> int:
    """All the input is read before the problem is prepared, so that a refusal is quick."""
    scene, data = with_settings(load_scene(arguments.scene), arguments.set), None
    options = read_options(arguments)
    if arguments.data is not None:
        data = load_data(arguments.data, scene.state_names, options, scene.metric.array)
        scene = scene.with_data(data.counts)
        for warning in data.warnings:
            print(f"Warning: {warning}", file=sys.stderr)
    elif options != ReadOptions():
        raise InputError("--variables, --counts, --order and --ordered say how to read the file of --data")
    elif arguments.mu is not None:
        read_distribution(arguments.mu, scene.size, "--mu")  # so that a refusal names the option
        scene = scene.with_mu(arguments.mu)
    answer = Answer.of(scene, arguments, data)
    print(format_json(answer_json(answer)) if arguments.json else answer_text(answer))
    return 0
