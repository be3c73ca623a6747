"""The kinds of file that can be exported, told by their endings."""

import os
from dataclasses import dataclass
from pathlib import Path

from wassvar.errors import InputError
from wassvar.files.storage import PathLike


@dataclass(frozen=True)
class Format:
    """The first ending is the one offered."""

    endings: tuple[str, ...]
    title: str
    tip: str
    spatial: bool = False  # a 3D file, which has no page


PNG = Format(
    (".png",), "PNG picture", "Pixels, for slides and the web. Opening the file restores this scene."
)
SVG = Format((".svg",), "SVG drawing", "Outlines and text, to edit. Opening the file restores this scene.")
PDF = Format((".pdf",), "PDF drawing", "Outlines and text with its fonts, to include in a paper.")
TIKZ = Format(
    (".tex", ".tikz"), "TikZ for LaTeX", "A document for pdflatex; its picture takes your paper's fonts."
)
GLTF = Format(
    (".glb", ".gltf"), "glTF 3D model", "Coloured bodies without text, for Blender or the web.", True
)
OBJ = Format((".obj",), "OBJ 3D model", "Coloured bodies without text. An .mtl file goes beside it.", True)
GIF = Format((".gif",), "GIF animation", "A short film that loops.")

STILL_FORMATS = (PNG, SVG, PDF, TIKZ, GLTF, OBJ)


def format_of(path: PathLike) -> Format:
    """The format to write there. Checks what can be checked of the path before any work is done."""
    name, formats = os.fspath(path), (*STILL_FORMATS, GIF)
    if os.path.isdir(name) or name.endswith(("/", os.sep)):
        raise InputError(f"{name}: this is a folder; name a file in it, such as figure.png")
    ending = Path(name).suffix.lower()
    found = next((kind for kind in formats if ending in kind.endings), None)
    if found is None:
        cause = f"cannot write {ending} files" if ending else "the name has no ending"
        raise InputError(f"{name}: {cause}; use {', '.join(e for kind in formats for e in kind.endings)}")
    if not os.path.isdir(Path(name).parent):
        raise InputError(f"{name}: there is no folder {Path(name).parent}")
    return found
