"""A ring round the part of the window that the tour explains."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from wassvar_gui.panels.common.controls import qcolour
from wassvar_gui.state.session import Session
from wassvar_gui.views.main import MainView
from wassvar_gui.window.layout.workspace import Workspace


class Spotlight(QWidget):
    """The ring. It follows its subject as the layout changes, and lets the mouse through."""

    def __init__(self, window: QWidget, session: Session, workspace: Workspace, view: MainView) -> None:
        super().__init__(window)
        self._session, self._workspace, self._view = session, workspace, view
        self._area: Callable[[], QRect] = QRect
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._timer = QTimer(self, interval=50)
        self._timer.timeout.connect(self._follow)
        self.hide()

    def point_at(self, subject: str) -> None:
        """Bring one of the tour's subjects into view and ring it; with none, go away."""
        workspace, sidebar = self._workspace, self._workspace.sidebar
        if not subject:
            self._timer.stop()
            self.hide()
            return
        if subject == "mu":
            self._area = self._around_mu
        else:
            widget: QWidget = {
                "plan": workspace.plan,
                "radius": sidebar.shapes,
                "metric": sidebar.distances,
                "cells": workspace.cells,
                "minimizers": workspace.answer.minimizers,
                "gallery": sidebar.scene,
            }[subject]
            if subject == "cells":
                workspace.tables.show_page("Cells")
            for section in sidebar.sections:
                if section.body is widget:
                    section.fold(False)
                    QTimer.singleShot(50, self, lambda: sidebar.ensureWidgetVisible(widget))
            self._area = lambda: self._within_window(widget, widget.visibleRegion().boundingRect())
        self._timer.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(qcolour(self._session.display.theme.accent), 2.5))
            painter.drawRoundedRect(self.rect().adjusted(2, 2, -2, -2), 9, 9)

    def _around_mu(self) -> QRect:
        if self._view.view != "simplex":
            return QRect()
        x, y = self._view.simplex.mu_pixel().round().astype(int).tolist()
        return self._within_window(self._view.simplex, QRect(x - 20, y - 20, 40, 40))

    def _within_window(self, widget: QWidget, area: QRect) -> QRect:
        floating = widget.window() is not self.window()
        return QRect() if floating else area.translated(widget.mapTo(self.window(), QPoint()))

    def _follow(self) -> None:
        area = self._area()
        self.setGeometry(area)
        self.setVisible(not area.isEmpty() and not self._session.dragging)
        self.raise_()
