"""Pictures that need no dialog: one to the clipboard, and the whole window to a file."""

from pathlib import Path

from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget

from wassvar.base.errors import InputError
from wassvar.base.storage import write_atomically
from wassvar.pictures.writers.page import Page
from wassvar.scene import Scene
from wassvar_gui.render.bitmap import png_bytes
from wassvar_gui.render.export import Export, Request, draw_export
from wassvar_gui.state.session import Session

CLIPBOARD = Path("clipboard.png")
"""Stands for the clipboard in a request. Only its ending is read."""


def copy_picture(session: Session, view: str) -> None:
    """Draw the picture called `view` in a worker, and then put it on the clipboard."""

    def done(export: Export) -> None:
        put_on_clipboard(export)
        session.message.emit(" ".join(["The picture is on the clipboard.", *export.notes]))

    def failed(error: Exception) -> None:
        session.message.emit(f"The picture was not copied: {error}")

    session.message.emit("Drawing the picture for the clipboard…")
    request = Request(CLIPBOARD, view, Page())
    session.workers.named("clipboard").submit(
        draw_export, session.figure_input(), request, done=done, failed=failed
    )


def put_on_clipboard(export: Export) -> None:
    """Offer an export that was drawn for `CLIPBOARD` to other programs."""
    QGuiApplication.clipboard().setImage(QImage.fromData(export.files[CLIPBOARD]))


def save_screenshot(window: QWidget, path: Path, scene: Scene) -> None:
    """Write the window as it is on the screen, as a PNG that carries the scene."""
    if path.suffix.lower() != ".png":
        raise InputError(f"{path.name}: a screenshot is saved as .png")
    write_atomically(path, png_bytes(window.grab().toImage(), scene))
