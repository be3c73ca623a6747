"""A mouse that sends its events through the window, as the window system does, and a look at the pixels."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

LEFT, RIGHT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
PLAIN = Qt.KeyboardModifier.NoModifier
SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier


class Mouse:
    """Pixels are the widget's own. Each action is followed by a turn of the event loop."""

    def __init__(self, widget):
        self.widget = widget
        self.pixel = np.zeros(2)

    def move(self, pixel, modifiers=PLAIN):
        self._send(QTest.MouseAction.MouseMove, NO_BUTTON, modifiers, pixel)

    def press(self, pixel, button=LEFT, modifiers=PLAIN):
        self.move(pixel)
        self._send(QTest.MouseAction.MousePress, button, modifiers, pixel)

    def release(self, button=LEFT):
        self._send(QTest.MouseAction.MouseRelease, button, PLAIN, self.pixel)

    def click(self, pixel):
        self.press(pixel)
        self.release()

    def double_click(self, pixel):
        self._send(QTest.MouseAction.MouseDClick, LEFT, PLAIN, pixel)

    def drag(self, start, end, button=LEFT, modifiers=PLAIN, steps=3):
        self.press(start, button, modifiers)
        for pixel in np.linspace(start, end, steps + 1)[1:]:
            self.move(pixel, modifiers)
        self.release(button)

    def burst(self, pixels):
        """Moves with the left button down that all wait in the queue, as they do behind a slow frame."""
        for pixel in pixels:
            self.pixel = np.round(pixel)
            point, window = QPointF(self._point()), self._window()
            event = QMouseEvent(
                QEvent.Type.MouseMove, point, window.mapToGlobal(point), NO_BUTTON, LEFT, PLAIN
            )
            QApplication.postEvent(window, event)

    def wheel(self, notches):
        QTest.wheelEvent(self._window(), QPointF(self._point()), QPoint(0, 120 * notches))
        QApplication.processEvents()

    def _window(self):
        return self.widget.window().windowHandle()

    def _point(self):
        return self.widget.mapTo(self.widget.window(), QPoint(*self.pixel.astype(int).tolist()))

    def _send(self, action, button, modifiers, pixel):
        self.pixel = np.round(pixel)
        QTest.mouseEvent(action, self._window(), button, modifiers, self._point())
        QApplication.processEvents()


def show(qtbot, widget, size=(520, 440)):
    # qtbot holds a widget only weakly, and one that is collected while another paints ends the process.
    qtbot.addWidget(widget, before_close_func=lambda _, held=widget: None)
    widget.resize(*size)
    with qtbot.waitExposed(widget):
        widget.show()
    QApplication.processEvents()
    return widget


def picture(widget):
    """(height, width, 3) from 0 to 1, in device pixels."""
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    return np.array(image.constBits()).reshape(image.height(), image.width(), 4)[..., :3] / 255


def colour_at(widget, pixel):
    x, y = (np.asarray(pixel[:2]) * widget.devicePixelRatioF()).astype(int)
    return picture(widget)[y, x]
