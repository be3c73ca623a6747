"""Exporting a picture, for the window and the command line alike."""

from dataclasses import dataclass, replace
from pathlib import Path

from wassvar.base.errors import InputError
from wassvar.base.storage import write_atomically
from wassvar.pictures.build import build_figure, camera_for, views_for
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.writers import formats
from wassvar.pictures.writers.animation.motions import Film, Motion
from wassvar.pictures.writers.cropping import cropped
from wassvar.pictures.writers.finishing import finished
from wassvar.pictures.writers.page import Page
from wassvar.pictures.writers.progress import Progress, unwatched
from wassvar.pictures.writers.still import plain_files
from wassvar.pictures.writers.vector.drawing import vector_drawing
from wassvar.scene import Scene
from wassvar.view import MAIN_VIEWS, Camera


@dataclass(frozen=True)
class Request:
    """Which picture goes where. The path's ending gives the format."""

    path: Path
    view: str
    page: Page
    motion: Motion = Motion()  # noqa: RUF009  (read for a GIF only)

    def check(self, scene: Scene) -> None:
        """Refuse what can be seen to fail before any work is done."""
        kind, views = formats.format_of(self.path), views_for(scene)
        if self.view not in views:
            raise InputError(f"this scene has no picture '{self.view}'; it has {', '.join(views)}")
        if kind is formats.GIF:
            self.motion.check(self.page)


@dataclass(frozen=True)
class Export:
    """Files that are drawn but not yet written, so that giving up leaves nothing behind."""

    files: dict[Path, bytes]
    notes: tuple[str, ...]  # what the user should know before trusting the picture

    def write(self) -> None:
        """Write the files, each whole or not at all."""
        for path, content in self.files.items():
            write_atomically(path, content)


def draw_export(inputs: FigureInput, request: Request, progress: Progress = unwatched) -> Export:
    """Draw the picture at its finest, working out first whatever it still lacks."""
    request.check(inputs.scene)
    inputs = finished(inputs, request.view)
    if formats.format_of(request.path) is formats.GIF:
        from wassvar_gui.render.gif import gif_bytes

        film = Film(inputs, request.view, request.motion)
        return Export({request.path: gif_bytes(film, request.page, progress)}, tuple(film.notes))
    figure, scene = build_figure(request.view, inputs), inputs.scene
    if request.view in MAIN_VIEWS:
        # Drawing the scene that the file carries then gives this picture.
        scene = replace(scene, appearance=replace(scene.appearance, main_view=request.view))
    files = still_files(request.path, figure, camera_for(request.view, scene), request.page, scene, progress)
    return Export(files, inputs.solution.notes)


def still_files(
    path: Path, figure: Figure, camera: Camera, page: Page, scene: Scene, progress: Progress = unwatched
) -> dict[Path, bytes]:
    """The content of each file, in any format but GIF. Qt is loaded only for a PNG or a PDF."""
    kind, page = formats.format_of(path), cropped(page, figure, camera)
    if kind is formats.PNG:
        from wassvar_gui.render.bitmap import figure_image, png_bytes

        return {path: png_bytes(figure_image(figure, camera, page, "print", progress), scene)}
    if kind is formats.PDF:
        from wassvar_gui.render.pdf import MOST_POINTS, pdf_bytes

        return {path: pdf_bytes(vector_drawing(figure, camera, page, MOST_POINTS, progress), scene.title)}
    return plain_files(path, figure, camera, page, scene, progress)
