"""`draw` and `show`: a scene's pictures and its window, for use from Python."""

import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import Any

from wassvar.base.checks import place, quote, read_list, suggestion
from wassvar.base.errors import InputError
from wassvar.base.rationals import read_number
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
from wassvar.pictures.writers.vector.drawing import Drawing, vector_drawing
from wassvar.scene import Scene
from wassvar.view import MAIN_VIEWS

_PROGRAM = (sys.executable, "-P", "-m", "wassvar_gui")
_windows: list["subprocess.Popen[bytes]"] = []


class Picture:
    """One picture of a scene. It shows itself in a notebook."""

    def __init__(self, scene: Scene, view: str, theme: str) -> None:
        self._scene, self._view, self._theme = scene, view, theme
        self._camera = camera_for(view, scene)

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
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"expected the path of a file, not {quote(path)}")
        formats.check_target(target := Path(path))
        kind = formats.format_of(target)
        with place("size"):
            sides = read_list(kind.pixels if size is None else size, "two numbers")
            if len(sides) != 2:
                raise InputError(f"expected a width and a height, not {quote(size)}")
            width, height = (round(read_number(side)) for side in sides)
        paper = _length(width_cm, "width_cm"), _length(type_pt, "type_pt")
        page = Page(width, height, bool(transparent), 1.0, *paper, bool(crop))
        if kind in (formats.PNG, formats.PDF, formats.GIF):
            self._save_with_qt(target, page)
            return
        page = cropped(page, self._figure, self._camera)
        for name, content in plain_files(target, self._figure, self._camera, page, self._scene).items():
            write_atomically(name, content)

    def __repr__(self) -> str:
        return f"<Picture {self._view!r} of {self._scene.title or 'a scene'}>"

    def _repr_svg_(self) -> str:
        return svg.svg_bytes(self._drawing(Page(640, 480)), self._scene.title).decode().partition("\n")[2]

    def _drawing(self, page: Page) -> Drawing:
        return vector_drawing(self._figure, self._camera, page, svg.MOST_POINTS // 2, unwatched)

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
        pixels = round(1000 * min(max(height / width, 0.1), 7))
        page = Page(1000, pixels, self._theme == "light", 1.0, max(width / POINTS_IN_A_CM, 1.0), type_pt)
        draw_into(ax, self._drawing(page))

    def _save_with_qt(self, target: Path, page: Page) -> None:
        """Run `wassvar render`, since Qt in this process would take over its windows and event loop."""
        options = [f"--output={target.absolute()}", f"--picture={self._view}", f"--theme={self._theme}"]
        options += [f"--size={page.width}x{page.height}"]
        options += ["--crop"] * page.crop + ["--transparent"] * page.transparent
        options += [f"--width-cm={page.width_cm}"] * bool(page.width_cm)
        options += [f"--type-pt={page.type_pt}"] * bool(page.type_pt)
        with tempfile.TemporaryDirectory() as folder:
            save_scene(self._scene, source := Path(folder, "scene.json"))
            done = subprocess.run(
                [*_PROGRAM, "render", source, *options], capture_output=True, encoding="utf-8"
            )
        if done.returncode:
            raise InputError(done.stderr.strip().rpartition("\n")[2].removeprefix("wassvar: "))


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


def _length(value: object, name: str) -> float | None:
    if not isinstance(value, Real | None):
        raise InputError(f"{name}: expected a number, not {quote(value)}")
    return None if value is None else float(value)


def _one_of(value: object, known: list[str], what: str) -> str:
    if not isinstance(value, str) or value not in known:
        raise InputError(f"this scene has no {what} {quote(value)}; {suggestion(value, known)}")
    return value
