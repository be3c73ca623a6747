"""One figure as the content of files, in the formats that need no Qt."""

from pathlib import Path

from wassvar.base.errors import InputError
from wassvar.files.scenes import scene_to_text
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.writers import formats
from wassvar.pictures.writers.page import Page
from wassvar.pictures.writers.progress import Progress, unwatched
from wassvar.pictures.writers.solids import gltf, wavefront
from wassvar.pictures.writers.solids.bodies import bodies
from wassvar.pictures.writers.vector import svg, tikz
from wassvar.pictures.writers.vector.drawing import vector_drawing
from wassvar.scene import Scene
from wassvar.view import Camera


def plain_files(
    path: Path, figure: Figure, camera: Camera, page: Page, scene: Scene, progress: Progress = unwatched
) -> dict[Path, bytes]:
    """The content of each file, for SVG, TikZ and the 3D formats. An SVG carries the scene."""
    kind, title = formats.format_of(path), scene.title
    if kind is formats.SVG:
        drawing = vector_drawing(figure, camera, page, svg.MOST_POINTS, progress)
        return {path: svg.svg_bytes(drawing, title, scene_to_text(scene))}
    if kind is formats.TIKZ:
        drawing = vector_drawing(figure, camera, page, tikz.MOST_POINTS, progress)
        return {path: tikz.tikz_bytes(drawing, title)}
    return _solid_files(path, figure, title)


def _solid_files(path: Path, figure: Figure, title: str) -> dict[Path, bytes]:
    parts = bodies(figure)
    if not parts:
        raise InputError(f"{path}: there is nothing to put in a 3D file, since every layer is off")
    if path.suffix.lower() == ".obj":
        materials = path.with_name("_".join(path.stem.split()) + ".mtl")  # OBJ cannot name a file with spaces
        geometry, colours = wavefront.obj_and_mtl(parts, materials.name)
        return {materials: colours, path: geometry}
    return {path: (gltf.glb_bytes if path.suffix.lower() == ".glb" else gltf.gltf_bytes)(parts, title)}
