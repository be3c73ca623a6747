"""One figure to one file, in the format of the file's ending. Qt is loaded only where a format needs it."""

from pathlib import Path

from wassvar.errors import InputError
from wassvar.files.scenes import scene_to_text
from wassvar.files.storage import PathLike, write_atomically
from wassvar.scene import Scene
from wassvar.view import Camera
from wassvar_gui.figure.figure import Figure
from wassvar_gui.render import formats, gltf, wavefront
from wassvar_gui.render.page import Page
from wassvar_gui.render.progress import Progress, unwatched
from wassvar_gui.render.solid import bodies
from wassvar_gui.render.vector import svg, tikz
from wassvar_gui.render.vector.drawing import vector_drawing


def export_figure(
    path: PathLike,
    figure: Figure,
    camera: Camera,
    page: Page,
    scene: Scene | None = None,
    progress: Progress = unwatched,
) -> None:
    """Write the file whole or not at all. PNG and SVG carry the scene."""
    kind = formats.format_of(path)
    title, scene_text = ("", "") if scene is None else (scene.title, scene_to_text(scene))
    if kind is formats.PNG:
        from wassvar_gui.render.bitmap import figure_image, png_bytes

        content = png_bytes(figure_image(figure, camera, page, progress), scene_text)
    elif kind is formats.SVG:
        content = svg.svg_bytes(vector_drawing(figure, camera, page, svg.MOST_POINTS), title, scene_text)
    elif kind is formats.PDF:
        from wassvar_gui.render.vector import pdf

        content = pdf.pdf_bytes(vector_drawing(figure, camera, page, pdf.MOST_POINTS), title)
    elif kind is formats.TIKZ:
        content = tikz.tikz_bytes(vector_drawing(figure, camera, page, tikz.MOST_POINTS))
    elif kind.spatial:
        content = _solid_bytes(Path(path), figure, title)
    else:
        raise InputError(f"{path}: a {kind.title} needs a motion, not one figure")
    write_atomically(path, content)


def _solid_bytes(path: Path, figure: Figure, title: str) -> bytes:
    parts = bodies(figure)
    if not parts:
        raise InputError(f"{path}: there is nothing to put in a 3D file, since every layer is off")
    if path.suffix.lower() == ".obj":
        materials = path.with_name("_".join(path.stem.split()) + ".mtl")  # OBJ cannot name a file with spaces
        write_atomically(materials, wavefront.mtl_bytes(parts))
        return wavefront.obj_bytes(parts, materials.name)
    return (gltf.glb_bytes if path.suffix.lower() == ".glb" else gltf.gltf_bytes)(parts, title)
