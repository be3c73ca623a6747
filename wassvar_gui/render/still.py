"""One figure as the content of files. Qt is loaded only where a format needs it."""

from pathlib import Path

from wassvar.files.scenes import scene_to_text
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.writers import formats
from wassvar.pictures.writers.cropping import cropped
from wassvar.pictures.writers.page import Page
from wassvar.pictures.writers.progress import Progress, unwatched
from wassvar.pictures.writers.still import plain_files
from wassvar.pictures.writers.vector.drawing import vector_drawing
from wassvar.scene import Scene
from wassvar.view import Camera


def still_files(
    path: Path,
    figure: Figure,
    camera: Camera,
    page: Page,
    scene: Scene | None = None,
    progress: Progress = unwatched,
) -> dict[Path, bytes]:
    """What to write where, in the format of the path's ending. PNG and SVG carry the scene."""
    kind, page = formats.format_of(path), cropped(page, figure, camera)
    title, scene_text = ("", "") if scene is None else (scene.title, scene_to_text(scene))
    if kind is formats.PNG:
        from wassvar_gui.render.bitmap import figure_image, png_bytes

        return {path: png_bytes(figure_image(figure, camera, page, "print", progress), scene_text)}
    if kind is formats.PDF:
        from wassvar_gui.render import pdf

        return {path: pdf.pdf_bytes(vector_drawing(figure, camera, page, pdf.MOST_POINTS, progress), title)}
    return plain_files(path, figure, camera, page, scene, progress)
