"""Opening and saving scenes, so that no work is lost on the way."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from wassvar.base.errors import InputError
from wassvar.files.examples import example_text
from wassvar.files.scenes import load_scene, save_scene, scene_from_text
from wassvar.scene import Scene
from wassvar.tables.sizes import DATA_ENDINGS, is_table_file
from wassvar_gui.panels.common.banner import Banner
from wassvar_gui.panels.common.wording import scene_title
from wassvar_gui.state import folders
from wassvar_gui.state.recovery import Orphan, Recovery, find_orphan
from wassvar_gui.state.session import Session
from wassvar_gui.window.files import asking
from wassvar_gui.window.files.importing import Importer

SCENE_ENDINGS = (".json", ".png", ".svg")
PICTURE_ENDINGS = (".png", ".svg")


def file_stem(session: Session) -> str:
    """A name to propose for a file made from the scene."""
    if session.history.origin.path is not None:
        return session.history.origin.path.stem
    return "-".join(re.findall(r"\w+", session.scene.title.lower()))[:60] or "scene"


class Documents(QObject):
    """Open, Save and the recent files, and the offer to restore work after a crash."""

    def __init__(self, window: QWidget, session: Session, notice: Banner, importer: Importer) -> None:
        super().__init__(window)
        self._window, self._session, self._notice = window, session, notice
        self._importer = importer
        self.recovery = Recovery(session)
        self._orphan: Orphan | None = None
        self._last_path: Path | None = None
        session.history.changed.connect(self._follow_origin)
        self._follow_origin()

    def ask_to_open(self) -> None:
        filters = f"Scenes, pictures and tables (*{' *'.join(SCENE_ENDINGS + DATA_ENDINGS)});;All files (*)"
        asking.ask_for_file(self._window, "Open a Scene or a Table", filters, self.open_file)

    def open_file(self, path: Path) -> None:
        if is_table_file(path):
            self._importer.load(path, alone=True)
            return
        try:
            if not path.exists():
                raise InputError(f"{path}: there is no such file")
            scene = load_scene(path.absolute())
        except InputError as error:
            self._session.refused.emit("open", str(error))
        else:
            self.open_scene(scene, path.absolute())

    def open_example(self, name: str) -> None:
        self.open_scene(scene_from_text(example_text(name)))

    def open_scene(self, scene: Scene, path: Path | None = None, *, saved: bool = True) -> None:
        """Open a scene, after offering to save the present one if work would be lost."""
        act = partial(self._session.open, scene, path, saved=saved)
        if self._session.modified and not self._is_example_played_with():
            self.offer_to_save(act)
        else:
            act()

    def save(self, then: Callable[[], object] | None = None) -> None:
        """Save the scene, and call `then` if that succeeds. It is never written over a picture."""
        path = self._session.history.origin.path
        if path is None or path.suffix.lower() in PICTURE_ENDINGS:
            self.save_as(then)
        else:
            self._write(path, then)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        proposal = (self._session.history.origin.path or Path(file_stem(self._session))).with_suffix(".json")
        write = partial(self._write, then=then)
        asking.ask_where_to_save(self._window, "Save the Scene", "Scenes (*.json)", proposal, write)

    def offer_to_save(self, then: Callable[[], object]) -> None:
        name = scene_title(self._session.scene, self._session.history.origin.path)
        asking.ask_to_save(self._window, name, lambda: self.save(then), then)

    def offer_recovery(self) -> None:
        orphan = self._orphan = find_orphan()
        if orphan is not None:
            name = scene_title(orphan.scene, orphan.path)
            restore = partial(self.open_scene, orphan.scene, orphan.path, saved=False)
            self._notice.tell(
                f"wassvar did not close properly. Your unsaved work on “{name}” was kept.",
                ("Restore", "Open the scene as it was", restore),
                ("Discard", "Delete the copy for good", lambda: self._discard(orphan)),
            )

    def close(self) -> None:
        self.recovery.discard()
        if self._orphan is not None:
            self._orphan.lock.unlock()

    def _is_example_played_with(self) -> bool:
        """Whether the scene is an example but for μ and how it is shown. Undo can bring that back."""
        scene, origin = self._session.scene, self._session.history.origin
        if origin.path is not None or origin.saved is None:
            return False
        shown = replace(origin.saved, camera=scene.camera, appearance=scene.appearance)
        return replace(shown, mu=scene.mu, sample_size=scene.sample_size) == scene

    def _discard(self, orphan: Orphan) -> None:
        orphan.discard()
        self.offer_recovery()

    def _write(self, path: Path, then: Callable[[], object] | None) -> None:
        self._session.flush()
        try:
            if path.suffix.lower() in PICTURE_ENDINGS:
                raise InputError(f"{path.name}: a scene is saved as .json; File ▸ Export makes pictures")
            save_scene(self._session.scene, path)
        except InputError as error:
            self._session.refused.emit("save", str(error))
            return
        self._session.history.mark_saved(self._session.scene, path)
        self.recovery.discard()
        self._session.message.emit(f"Saved {path}")
        if then is not None:
            then()

    def _follow_origin(self) -> None:
        origin, orphan = self._session.history.origin, self._orphan
        if origin.path is not None and origin.path != self._last_path:
            folders.set_recent_files([origin.path, *folders.recent_files()])
        self._last_path = origin.path
        if orphan is not None and self._session.scene is orphan.scene:
            self.recovery.write()  # the old copy goes only once there is a new one
            self._discard(orphan)
