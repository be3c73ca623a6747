"""`wassvar fit`: the answer for a table, with no scene to start from."""

import argparse

from wassvar.files.json_text import format_json
from wassvar.files.scenes import save_scene
from wassvar.table_scenes import fit_table
from wassvar_gui.cli.answer import answer_json, find_answer
from wassvar_gui.cli.answer_text import answer_text
from wassvar_gui.cli.options import check_output, read_options


def run(arguments: argparse.Namespace) -> int:
    """The scene is saved before it is solved, so that a long search can be cut short."""
    fitted = fit_table(arguments.file, arguments.model, read_options(arguments))
    if arguments.output:
        check_output(arguments.output, arguments.file)
        save_scene(fitted.scene, arguments.output)
    answer = find_answer(fitted.scene, arguments, reading=fitted.notes)
    variables = {"variables": [each.to_json() for each in fitted.scene.variables]}
    print(format_json(variables | answer_json(answer)) if arguments.json else answer_text(answer))
    return 0
