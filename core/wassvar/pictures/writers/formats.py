"""The kinds of file that can be exported, told by their endings."""

import os
from dataclasses import dataclass
from pathlib import Path

from wassvar.base.errors import InputError


@dataclass(frozen=True)
class Format:
    """A kind of file. The dialog proposes the first of its endings."""

    endings: tuple[str, ...]
    title: str
    tip: str
    spatial: bool = False  # a 3D file, which has no page
    pixels: tuple[int, int] = (1600, 1200)  # the size unless another is asked for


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
GIF = Format((".gif",), "GIF animation", "A short film that loops.", pixels=(800, 600))

FORMATS = (PNG, SVG, PDF, TIKZ, GLTF, OBJ, GIF)


def format_of(path: Path) -> Format:
    """The format that the ending names."""
    ending = path.suffix.lower()
    found = next((kind for kind in FORMATS if ending in kind.endings), None)
    if found is None:
        cause = f"cannot write {ending} files" if ending else "the name has no ending"
        raise InputError(f"{path}: {cause}; use {', '.join(e for kind in FORMATS for e in kind.endings)}")
    return found


def check_target(path: Path) -> None:
    """Refuse a place where no file can be written, before the work of drawing it is done."""
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder; name a file in it, such as figure.png")
    if not os.path.isdir(path.parent):
        raise InputError(f"{path}: there is no folder {path.parent}")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"{path}: cannot write in the folder {path.parent}")
