"""A picture to the clipboard. It is drawn in the background, as a PNG export is."""

from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtGui import QGuiApplication, QImage

from wassvar_gui.render.export import Export, Request, draw_export
from wassvar_gui.render.page import Page
from wassvar_gui.state.session import Session

NAME = Path("clipboard.png")
"""Only its ending is read."""


def copy_picture(session: Session, view: str, shape: QSize) -> None:
    """Copy one of the window's pictures in the proportions of its widget."""

    def done(export: Export) -> None:
        put_on_clipboard(export)
        session.message.emit(" ".join(["The picture is on the clipboard.", *export.notes]))

    def failed(error: Exception) -> None:
        session.message.emit(f"The picture was not copied: {error}")

    session.message.emit("Drawing the picture for the clipboard…")
    request = Request(NAME, view, Page.shaped_as(shape.width(), shape.height()))
    session.worker("clipboard").submit(draw_export, session.subject(), request, done=done, failed=failed)


def put_on_clipboard(export: Export) -> None:
    """Offer an export that was drawn for `NAME` to other programs."""
    QGuiApplication.clipboard().setImage(QImage.fromData(export.files[NAME]))
