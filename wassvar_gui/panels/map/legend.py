"""The map's legend: what its lines mean, and each region's formula and face of the ball."""

from PySide6.QtCore import QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QKeyEvent, QKeySequence, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from wassvar.maps.atlas import Atlas
from wassvar.pictures.map import words
from wassvar.pictures.map.colours import region_colours
from wassvar.pictures.map.key import line_entries
from wassvar.pictures.primitives.figure import Colour, LegendEntry
from wassvar.pictures.primitives.text import as_string
from wassvar_gui.panels.common.controls import describe, plain_tip, qcolour
from wassvar_gui.state.map import MapState
from wassvar_gui.state.session import Session

_SIDE = 20
_LONGEST = 160  # a longer formula is only described; its tip and a copy have it in full
_WHOLE = Qt.ItemDataRole.UserRole


class MapLegend(QListWidget):
    """A row for each kind of line and each region. That of the region which holds μ is marked."""

    def __init__(self, session: Session, state: MapState) -> None:
        super().__init__()
        self._session, self._state = session, state
        self._shown: object = None
        self._first_region = 0
        self._marked: int | None = None
        describe(self, "Each region's W, over the face of the ball that touches. Ctrl+C copies a formula")
        self.setAccessibleName("Legend of the map")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWordWrap(True)
        self.setObjectName("legend")
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setIconSize(QSize(_SIDE, _SIDE))
        self.setMinimumHeight(3 * self.fontMetrics().height())
        for signal in (state.changed, session.display.theme_changed, session.appearance_changed):
            signal.connect(self._fill)
        session.solution_changed.connect(self._mark)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy) and self.currentRow() >= 0:
            QGuiApplication.clipboard().setText(self.currentItem().data(_WHOLE))
        else:
            super().keyPressEvent(event)

    def _fill(self) -> None:
        session, atlas = self._session, self._state.atlas
        shown = (atlas, self._state.voronoi, session.display.theme, session.scene.appearance.map_colouring)
        if shown != self._shown:
            self._shown, self._marked = shown, None
            self.clear()
            for entry in line_entries(session.figure_input()):
                self._add(self._line_icon(entry), as_string(entry.text), as_string(entry.text))
            self._first_region = self.count()
            if atlas is not None:
                self._add_regions(atlas)
            self._mark()

    def _add_regions(self, atlas: Atlas) -> None:
        theme, by_piece = self._session.display.theme, self._session.scene.appearance.map_colouring == "piece"
        for index, colour in enumerate(region_colours(atlas, theme)):
            region = atlas.regions[index]
            formula = region.formula if len(region.formula) <= _LONGEST else region.brief
            formula = formula or words.NO_FORMULA
            icon = self._region_icon(words.letter(index), colour if by_piece else theme.grid)
            self._add(icon, f"{formula}\n{words.faces_text(region)}", region.formula or formula)

    def _add(self, icon: QIcon, text: str, whole: str) -> None:
        item = QListWidgetItem(icon, text, self)
        item.setData(_WHOLE, whole)
        item.setToolTip(plain_tip(f"{whole}\n\n{words.FACES_EXPLAINED}" if "\n" in text else whole))

    def _mark(self) -> None:
        atlas = self._state.atlas
        index = None if atlas is None else atlas.region_at(self._session.solution.mu_array)
        if index != self._marked:
            self._marked = index
            self.setCurrentRow(-1 if index is None else self._first_region + index)

    def _blank(self) -> QPixmap:
        ratio = self.devicePixelRatioF()
        picture = QPixmap(round(_SIDE * ratio), round(_SIDE * ratio))
        picture.setDevicePixelRatio(ratio)
        picture.fill(Qt.GlobalColor.transparent)
        return picture

    def _region_icon(self, letter: str, colour: Colour) -> QIcon:
        picture, box, font = self._blank(), QRectF(1, 1, _SIDE - 2, _SIDE - 2), self.font()
        font.setPixelSize(12 if len(letter) == 1 else 10)
        font.setBold(True)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(qcolour(colour))
            painter.drawRoundedRect(box, 3, 3)
            painter.setPen(qcolour(self._session.display.theme.ink))
            painter.setFont(font)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, letter)
        return _untinted(picture)

    def _line_icon(self, entry: LegendEntry) -> QIcon:
        picture, hatched = self._blank(), entry.symbol == "dashes"
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(qcolour(entry.colour), 1.0 if hatched else 2.8))
            strokes = [QLineF(x, 15, x + 8, 5) for x in (1, 6, 11)] if hatched else [QLineF(2, 10, 18, 10)]
            painter.drawLines(strokes)
        return _untinted(picture)


def _untinted(picture: QPixmap) -> QIcon:
    """An icon that keeps its colours when its row is selected."""
    icon = QIcon(picture)
    icon.addPixmap(picture, QIcon.Mode.Selected)
    return icon
