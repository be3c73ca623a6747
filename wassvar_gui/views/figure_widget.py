"""A widget that shows a figure, with OpenGL if that works and with QPainter otherwise."""

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from wassvar.pictures.primitives.camera import Projection
from wassvar.pictures.primitives.figure import Figure
from wassvar.view import Camera
from wassvar_gui.render.opengl.support import is_software, obstacle
from wassvar_gui.render.qpainter.overlay import paint_overlay
from wassvar_gui.views.canvas import Canvas, PainterCanvas, SoftwareCanvas, TextLayer, magnified

REFINE_MS = 220
"""How long a coarse picture stands before it is drawn again finely."""

LEAST_PAGE = (300, 170)
"""Text is enlarged only as far as the view still holds what a view of this size does."""


class FigureWidget(QWidget):
    """Subclasses say what to show. A change only marks the picture stale: it is built when it is painted,
    so a hidden widget does no work and a burst of changes costs one frame.
    """

    painted = Signal()

    def __init__(self, parent: QWidget | None = None, *, opengl: bool = True) -> None:
        super().__init__(parent)
        self.note = ""  # why OpenGL was wanted and is not used
        self._figure: Figure | None = None
        self._text_scale = 1.0
        self._projections: tuple[Projection, Projection] | None = None
        self._framing: tuple[object, ...] = ()  # what they were made for
        self._queued = False  # whether a repaint is on its way, or waits until the widget is shown
        self.canvas: Canvas = self._opengl_canvas() if opengl else PainterCanvas(self._shot, self)
        self.text_layer = TextLayer(self._paint_text_layer, self)
        self._rest = QTimer(self, singleShot=True, interval=REFINE_MS)
        self._rest.timeout.connect(self._refine)
        self.setMinimumSize(120, 70)

    def build(self) -> Figure:
        """The figure as it should be now."""
        raise NotImplementedError

    def camera(self) -> Camera:
        return Camera()

    def in_motion(self) -> bool:
        """Whether a gesture is under way, so that speed counts for more than finish."""
        return False

    def paint_cues(self, painter: QPainter) -> None:
        """Paint what belongs on the screen but not in an export."""

    @property
    def uses_opengl(self) -> bool:
        return not isinstance(self.canvas, PainterCanvas)

    @property
    def figure(self) -> Figure:
        if self._figure is None:
            self._figure = self.build()
        return self._figure

    @property
    def projection(self) -> Projection:
        """From the figure to the widget's pixels."""
        return self._project()[1]

    def set_text_scale(self, scale: float) -> None:
        """Enlarge text, lines and markers, as an export does: the figure is drawn small and magnified."""
        if scale != self._text_scale:
            self._text_scale, self._projections = scale, None
            self.reproject()

    def rebuild(self) -> None:
        """The figure has changed."""
        self._figure = None
        self.reproject()

    def reproject(self) -> None:
        """The camera has changed."""
        if self.isVisible() or not self._queued:
            self._repaint()

    def sizeHint(self) -> QSize:
        return QSize(320, 240)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.canvas.resize(self.size())
        self.text_layer.resize(self.size())
        self._repaint()

    def showEvent(self, event: QShowEvent) -> None:
        self._repaint()

    def _repaint(self) -> None:
        self._queued, self.canvas.moving = True, self.in_motion()
        self.canvas.redraw()
        self.text_layer.update()

    def _paint_text_layer(self, painter: QPainter) -> None:
        self._queued = False
        figure, page = self._shot()
        with magnified(painter, page, self):
            paint_overlay(painter, figure, page)
        self.paint_cues(painter)
        if self.canvas.coarse:
            self._rest.start()
        self.painted.emit()

    def _refine(self) -> None:
        if self.in_motion():
            self._rest.start()
        elif self.canvas.coarse and not self._queued:
            self.canvas.redraw(fine=True)

    def _shot(self) -> tuple[Figure, Projection]:
        return self.figure, self._project()[0]

    def _project(self) -> tuple[Projection, Projection]:
        """To the page on which the figure is drawn, and to the widget. At the usual size they are one."""
        figure = self.figure
        makes_room = figure.legend_below or figure.frame.taper is not None  # for its legend
        framing = (figure.frame, self.camera(), self.size(), makes_room and len(figure.legend))
        if self._projections is None or framing != self._framing:
            width, height = size = self.width(), self.height()
            scale = min(self._text_scale, max(min(width / LEAST_PAGE[0], height / LEAST_PAGE[1]), 1.0))
            page = Projection.of(figure, self.camera(), (width / scale, height / scale))
            self._projections, self._framing = (page, page if scale == 1 else page.resized(size)), framing
        return self._projections

    def _opengl_canvas(self) -> Canvas:
        canvas: Canvas | None = None
        if (reason := obstacle()) is None and is_software():
            canvas = SoftwareCanvas(self._shot, self)
        elif reason is None:
            try:
                from wassvar_gui.render.opengl.view import OpenGLCanvas
            except (ImportError, AttributeError, OSError) as error:  # PyOpenGL without its system library
                reason = f"its library does not load ({error})"
            else:
                canvas = OpenGLCanvas(self._shot, self)
        if canvas is None:
            self.note = f"Drawn without OpenGL: {reason}"
            return PainterCanvas(self._shot, self)
        canvas.failed.connect(self._fall_back, Qt.ConnectionType.QueuedConnection)
        return canvas

    def _fall_back(self, reason: str) -> None:
        if not self.uses_opengl:
            return
        self.note = f"Drawn without OpenGL: {reason}"
        self.canvas.hide()
        self.canvas.deleteLater()
        self.canvas = PainterCanvas(self._shot, self)
        self.canvas.resize(self.size())
        self.canvas.lower()
        self.canvas.show()
        self._repaint()
