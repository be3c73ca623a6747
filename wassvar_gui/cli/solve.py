"""`wassvar solve`: the answer for one μ."""

import argparse
from dataclasses import replace

from wassvar.base.rationals import read_distribution
from wassvar.files.json_text import format_json
from wassvar.files.scenes import load_scene
from wassvar.tables.importing import load_data
from wassvar_gui.cli.answer import Answer, answer_json
from wassvar_gui.cli.answer_text import answer_text
from wassvar_gui.cli.constants import with_settings


def run(arguments: argparse.Namespace) -> int:
    """All the input is read before the problem is prepared, so that a refusal is quick."""
    scene, data = with_settings(load_scene(arguments.scene), arguments.set), None
    if arguments.mu is not None:
        scene = replace(scene, mu=read_distribution(arguments.mu, scene.size, "--mu"))
    elif arguments.data is not None:
        data = load_data(arguments.data, scene.state_names)
        scene = replace(scene, mu=data.mu)
    answer = Answer.of(scene, data, arguments.exact, arguments.time_limit)
    print(format_json(answer_json(answer)) if arguments.json else answer_text(answer))
    return 0
