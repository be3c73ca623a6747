"""Pictures and the window, from Python."""

import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from wassvar.base.checks import quote, suggestion
from wassvar.base.errors import InputError
from wassvar.base.storage import PathLike, write_atomically
from wassvar.files.scenes import HANDED_OVER, load_scene, save_scene
from wassvar.pictures.build import build_figure, camera_for, views_for
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.looks import LOOKS, has_look, in_look
from wassvar.pictures.primitives.figure import Figure
from wassvar.pictures.primitives.theme import THEMES
from wassvar.pictures.writers import formats
from wassvar.pictures.writers.cropping import cropped
from wassvar.pictures.writers.finishing import finished
from wassvar.pictures.writers.page import POINTS_IN_A_CM, Page
from wassvar.pictures.writers.progress import unwatched
from wassvar.pictures.writers.still import plain_files
from wassvar.pictures.writers.vector import svg
from wassvar.pictures.writers.vector.drawing import vector_drawing
from wassvar.scene import Scene
from wassvar.view import MAIN_VIEWS

_windows: list["subprocess.Popen[bytes]"] = []


class Picture:
    """One picture of a scene. It shows itself in a notebook."""

    def __init__(self, scene: Scene, view: str, theme: str) -> None:
        self._scene, self._view, self._theme = scene, view, theme

    def save(
        self,
        path: PathLike,
        *,
        size: tuple[int, int] | None = None,
        width_cm: float | None = None,
        type_pt: float | None = None,
        crop: bool = False,
        transparent: bool = False,
    ) -> None:
        """Write the format that the ending names: .svg, .png, .pdf, .tex, and the others of `wassvar render`.

        `size` is in pixels. `width_cm` and `type_pt` are the width and the size of the text on paper.
        """
        target = Path(path)
        formats.check_target(target)
        kind = formats.format_of(target)
        page = Page(*(size or kind.pixels), transparent, 1.0, width_cm, type_pt, crop)
        if kind in (formats.PNG, formats.PDF, formats.GIF):
            self._save_with_qt(target, page)
            return
        camera = camera_for(self._view, self._scene)
        for name, content in plain_files(
            target, self._figure, camera, cropped(page, self._figure, camera), self._scene
        ).items():
            write_atomically(name, content)

    def __repr__(self) -> str:
        return f"<Picture {self._view!r} of {self._scene.title or 'a scene'}>"

    def _repr_svg_(self) -> str:
        drawing = vector_drawing(
            self._figure, camera_for(self._view, self._scene), Page(640, 480), svg.MOST_POINTS // 2, unwatched
        )
        return svg.svg_bytes(drawing, self._scene.title).decode().partition("\n")[2]

    @cached_property
    def _figure(self) -> Figure:
        problem, mu = self._scene.problem, self._scene.mu
        inputs = FigureInput(
            self._scene, problem.solve(mu) if problem.live else problem.quick(mu), THEMES[self._theme]
        )
        return build_figure(self._view, finished(inputs, self._view))

    def _draw_into(self, ax: Any) -> None:
        from matplotlib import rcParams

        from wassvar.pictures.writers.vector.axes import draw_into

        box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
        width, height = (side * 72 / ax.figure.dpi for side in box.size)
        type_pt = max(min(0.9 * rcParams["font.size"], min(width / 36, height / 26)), 3.0)
        page = Page(
            1000,
            round(1000 * min(max(height / width, 0.1), 7)),
            self._theme == "light",
            1.0,
            max(width / POINTS_IN_A_CM, 1.0),
            type_pt,
        )
        camera = camera_for(self._view, self._scene)
        draw_into(ax, vector_drawing(self._figure, camera, page, svg.MOST_POINTS // 2, unwatched))

    def _save_with_qt(self, target: Path, page: Page) -> None:
        """In another process, since a Qt application would take over this one's windows and event loop."""
        options = [f"--output={target.absolute()}", f"--picture={self._view}", f"--theme={self._theme}"]
        options += [
            f"--size={page.width}x{page.height}",
            *["--crop"] * page.crop,
            *["--transparent"] * page.transparent,
        ]
        options += [
            f"--{name}={value}"
            for name, value in (("width-cm", page.width_cm), ("type-pt", page.type_pt))
            if value
        ]
        with tempfile.TemporaryDirectory() as folder:
            save_scene(self._scene, source := Path(folder, "scene.json"))
            done = subprocess.run(
                [*_PROGRAM, "render", source, *options], capture_output=True, encoding="utf-8"
            )
        if done.returncode:
            raise InputError(done.stderr.strip().rpartition("\n")[2].removeprefix("wassvar: "))


_PROGRAM = (sys.executable, "-P", "-m", "wassvar_gui")


def draw(
    scene: Scene | PathLike,
    look: str | None = None,
    *,
    picture: str | None = None,
    ax: Any = None,
    theme: str = "light",
) -> Picture:
    """A picture of a scene, an example or a scene file. With `ax` it is also drawn into those axes.

    `look` and `picture` are as in `wassvar render`: such as the look "contact", or the picture "plan".

    >>> draw("hardy-weinberg", look="cells")._repr_svg_()[:4]
    '<svg'
    """
    scene = scene if isinstance(scene, Scene) else load_scene(scene)
    if isinstance(look, str) and look not in LOOKS and picture is None and look in views_for(scene):
        look, picture = None, look
    if (look := look or ("map" if picture == "map" else None)) is not None:
        scene = in_look(scene, _one_of(look, [name for name in LOOKS if has_look(scene, name)], "look"))
    view = _one_of(picture or views_for(scene)[0], list(views_for(scene)), "picture")
    if view in MAIN_VIEWS:  # so that the scene in a saved file opens on this picture
        scene = replace(scene, appearance=replace(scene.appearance, main_view=view))
    result = Picture(scene, view, _one_of(theme, list(THEMES), "theme"))
    if ax is not None:
        if not hasattr(ax, "add_artist") or not hasattr(ax, "set_xlim"):
            raise InputError(f"ax: expected the axes of a matplotlib figure, not {quote(ax)}")
        result._draw_into(ax)
    return result


def show(scene: Scene | PathLike) -> None:
    """Open the window on a copy of the scene, in a process of its own, and return at once."""
    scene = scene if isinstance(scene, Scene) else load_scene(scene)
    if sys.platform not in ("win32", "darwin") and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        raise InputError("no window can open, since there is no display; `wassvar.draw` needs none")
    folder = tempfile.mkdtemp(prefix="wassvar-")
    save_scene(scene, path := Path(folder, "scene.json"))
    _windows[:] = [window for window in _windows if window.poll() is None]
    _windows.append(
        subprocess.Popen(
            [*_PROGRAM, path],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            env=os.environ | {HANDED_OVER: folder},
            start_new_session=True,  # so that interrupting a notebook leaves it open
        )
    )


def _one_of(value: object, known: list[str], what: str) -> str:
    if not isinstance(value, str) or value not in known:
        raise InputError(f"this scene has no {what} {quote(value)}; {suggestion(value, known)}")
    return value
