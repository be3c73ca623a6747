"""`wassvar render`: a picture of a scene, with no display and no OpenGL."""

import argparse
import sys
from dataclasses import replace

from wassvar.base.errors import InputError
from wassvar.base.rationals import read_distribution
from wassvar.pictures.build import views_for
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.looks import in_look
from wassvar.pictures.primitives.theme import THEMES
from wassvar.pictures.writers import formats
from wassvar.pictures.writers.animation.motions import Motion
from wassvar.pictures.writers.page import Page
from wassvar.scene import Scene
from wassvar_gui.cli.options import chosen_scene
from wassvar_gui.render.export import Request, draw_export


def run(arguments: argparse.Namespace) -> int:
    """Write the picture's file, and print any notes on its answer to standard error."""
    formats.check_target(arguments.output)
    kind = formats.format_of(arguments.output)
    width, height = arguments.size or kind.pixels
    paper = arguments.width_cm, arguments.type_pt
    page = Page(width, height, arguments.transparent, arguments.text_scale, *paper, arguments.crop)
    scene = chosen_scene(arguments)
    if look := arguments.look or ("map" if arguments.picture == "map" else None):
        scene = in_look(scene, look)
    view = arguments.picture or views_for(scene)[0]
    request = Request(arguments.output, view, page, _motion(arguments, kind, scene))
    request.check(scene)
    inputs = FigureInput(scene, scene.problem.quick(scene.mu), THEMES[arguments.theme])
    try:
        export = draw_export(inputs, request)
    except ImportError as error:
        if "PySide6" not in f"{error.name} {error.path}":
            raise
        raise InputError(
            f"a {kind.title} is lettered by Qt, which does not load ({error}); .svg and .tex do without it"
        ) from None
    export.write()
    for note in export.notes:
        print(f"Note: {note}", file=sys.stderr)
    return 0


def _motion(arguments: argparse.Namespace, kind: formats.Format, scene: Scene) -> Motion:
    for option in ("animate", "to", "frames"):
        if getattr(arguments, option) is not None and kind is not formats.GIF:
            raise InputError(f"--{option} is for animations: name a file that ends in .gif")
    motion = Motion(arguments.animate)
    if arguments.to is not None:
        if arguments.animate not in (None, "mu"):
            raise InputError(f"--to goes with --animate mu, not with --animate {arguments.animate}")
        motion = Motion("mu", end=read_distribution(arguments.to, scene.size, "--to"))
    return motion if arguments.frames is None else replace(motion, frames=arguments.frames)
