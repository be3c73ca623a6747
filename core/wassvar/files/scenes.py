"""Opening and saving scenes."""

import difflib
import os
from collections.abc import Mapping

from wassvar.base.checks import place, quote
from wassvar.base.errors import InputError
from wassvar.base.storage import MEGABYTE, PathLike, decode_text, read_file, write_atomically
from wassvar.files.embedded import PNG_SIGNATURE, scene_text_in_png, scene_text_in_svg
from wassvar.files.examples import example_groups, example_text
from wassvar.files.json_text import format_json, parse_json
from wassvar.files.scene_format import scene_from_json, scene_to_json
from wassvar.scene import Scene

HANDED_OVER = "WASSVAR_HANDED_OVER"
"""An environment variable that names the temporary folder of a scene, which the window is to remove."""

MAX_SCENE_BYTES = 100 * MEGABYTE
MAX_PICTURE_BYTES = 300 * MEGABYTE


def load_scene(source: PathLike | Mapping[str, object]) -> Scene:
    """The scene in a file, in an exported PNG or SVG, or in a dictionary; or the example of this name.

    >>> load_scene("hardy-weinberg").mu
    (Fraction(1, 2), Fraction(1, 7), Fraction(5, 14))
    """
    if isinstance(source, Mapping):
        return scene_from_json(source)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected the path of a scene or the name of an example, not {quote(source)}")
    if is_example(source):
        return scene_from_text(example_text(os.fspath(source)))
    name = os.fspath(source)
    with place(name):
        if not os.path.exists(name):
            raise InputError(_not_found(name))
        picture = name.lower().endswith((".png", ".svg"))
        return scene_from_bytes(read_file(name, MAX_PICTURE_BYTES if picture else MAX_SCENE_BYTES))


def save_scene(scene: Scene, path: PathLike) -> None:
    """Write a scene file. If that fails or is cut short, the old file stays whole."""
    if not isinstance(scene, Scene):
        raise InputError(f"expected a scene from load_scene, not {quote(scene)}")
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {quote(path)}")
    write_atomically(path, scene_to_text(scene).encode())


def is_example(source: PathLike) -> bool:
    """Whether `load_scene` takes this for a built-in example. A file of the same name comes first."""
    return os.fspath(source) in example_groups() and not os.path.isfile(source)


def scene_from_bytes(content: bytes) -> Scene:
    """The scene in the content of a scene file, a PNG or an SVG."""
    if content.startswith(PNG_SIGNATURE):
        return scene_from_text(scene_text_in_png(content, MAX_SCENE_BYTES))
    text = decode_text(content)
    return scene_from_text(scene_text_in_svg(text) if text.lstrip().startswith("<") else text)


def scene_from_text(text: str) -> Scene:
    """The scene that a JSON text describes."""
    if len(text) > MAX_SCENE_BYTES:
        raise InputError(f"the scene passes the limit of {MAX_SCENE_BYTES // MEGABYTE} MB")
    return scene_from_json(parse_json(text))


def scene_to_text(scene: Scene) -> str:
    """The text of the scene's file."""
    return format_json(scene_to_json(scene)) + "\n"


def _not_found(name: str) -> str:
    nearest = difflib.get_close_matches(name[:60].lower(), example_groups(), n=1)
    advice = f"did you mean '{nearest[0]}'?" if nearest else "`wassvar examples` lists the examples"
    return f"there is no such file or example; {advice}"
