"""`wassvar fit`: the answer for a table, with no scene to start from."""

import argparse
import os

from wassvar.base.errors import InputError
from wassvar.base.storage import check_writable
from wassvar.files.json_text import format_json
from wassvar.files.scenes import save_scene
from wassvar.table_scenes import fit_table
from wassvar_gui.cli.answer import Answer, answer_json
from wassvar_gui.cli.answer_text import answer_text
from wassvar_gui.cli.tables import read_options


def run(arguments: argparse.Namespace) -> int:
    """The scene is saved before it is solved, so that a long search can be cut short."""
    fitted = fit_table(arguments.file, arguments.model, read_options(arguments))
    if arguments.output:
        if os.path.exists(arguments.output) and os.path.samefile(arguments.output, arguments.file):
            raise InputError(f"{arguments.output}: this is the input; name another file for the scene")
        check_writable(arguments.output)
        save_scene(fitted.scene, arguments.output)
    answer = Answer.of(fitted.scene, arguments, reading=fitted.notes)
    if arguments.json:
        print(
            format_json(
                {"variables": [each.to_json() for each in fitted.scene.variables]} | answer_json(answer)
            )
        )
    else:
        print(answer_text(answer))
    return 0
