"""A copy of unsaved work that outlives a crash. Each window locks its own while it runs."""

import json
import logging
import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from wassvar.base.errors import InputError
from wassvar.base.storage import write_atomically
from wassvar.files.scenes import scene_from_text, scene_to_text
from wassvar.scene import Scene
from wassvar_gui.state import folders
from wassvar_gui.state.session import Session

DELAY_MS = 1000

log = logging.getLogger(__name__)


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process is gone, however old it is
    return lock


@dataclass(frozen=True)
class Orphan:
    """Unsaved work left by a window that crashed. The lock keeps other windows from offering it too."""

    scene: Scene
    path: Path | None  # the file that it was an edit of
    copy: Path
    lock: QLockFile

    def discard(self) -> None:
        self.copy.unlink(missing_ok=True)
        self.lock.unlock()


def find_orphan() -> Orphan | None:
    """The newest copy that can be read and whose window is gone."""
    for copy in sorted((folders.home() / "recovery").glob("*.json"), key=_age):
        lock = _lock_for(copy)
        if not lock.tryLock(0) and _is_abandoned(copy.with_suffix(".lock")):
            lock.removeStaleLockFile()
        if lock.isLocked() or lock.tryLock(0):
            try:
                record = json.loads(copy.read_bytes())
                path = None if record["path"] is None else Path(record["path"])
                return Orphan(scene_from_text(record["scene"]), path, copy, lock)
            except (OSError, ValueError, KeyError, TypeError) as error:
                log.warning("%s cannot be recovered: %s", copy, error)
                lock.unlock()
    return None


def _is_abandoned(lock: Path) -> bool:
    """Whether the lock names no process, as after a power cut. Qt would then never call it stale."""
    try:
        return not lock.read_bytes().partition(b"\n")[0].isdigit()
    except OSError:
        return False


def _age(copy: Path) -> float:
    """A key that sorts the newest copy first."""
    with suppress(OSError):  # another window may have just removed it
        return -copy.stat().st_mtime
    return 0.0


class Recovery(QObject):
    """Copies the session's unsaved scene to a file a moment after each edit, and removes it once saved."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.copy = folders.home() / "recovery" / f"{secrets.token_hex(8)}.json"
        self._lock = _lock_for(self.copy)
        self._delay = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._delay.timeout.connect(self._write_unless_dragging)
        for signal in (session.history.changed, session.refinement.rested, session.appearance_changed):
            signal.connect(self._schedule)

    def write(self) -> None:
        session = self._session
        if not session.modified:
            self.discard()
            return
        path = session.history.origin.path
        record = {"path": path and str(path.absolute()), "scene": scene_to_text(session.scene)}
        try:
            self.copy.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_atomically(self.copy, json.dumps(record).encode())
        except (OSError, InputError) as error:
            session.message.emit(f"No copy is being kept against a crash. {error}")

    def discard(self) -> None:
        self._delay.stop()
        with suppress(OSError):
            self.copy.unlink(missing_ok=True)
        self._lock.unlock()

    def _schedule(self) -> None:
        if not self._delay.isActive():
            self._delay.start()

    def _write_unless_dragging(self) -> None:
        """Write the copy, except in a drag, where the disk would cause a stutter. Its end tries again."""
        if not self._session.dragging:
            self.write()
