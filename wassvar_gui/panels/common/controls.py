"""The small controls that the panels are made of. Each takes a tip, and shows text as plain text."""

import html
from collections.abc import Callable
from importlib.resources import files

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import QColor, QIcon, QMouseEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QStyle,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from wassvar.pictures.primitives.figure import Colour
from wassvar.pictures.primitives.theme import Theme, rgb
from wassvar_gui.state.session import Session

HANDLE_WIDTH = 14
LONGEST_TIP = 600
UNLIMITED = 2**24 - 1  # Qt's largest size of a widget


def icon(name: str) -> QIcon:
    return QIcon(str(files("wassvar_resources") / "icons" / f"{name}.svg"))


def qcolour(colour: Colour) -> QColor:
    return QColor.fromRgbF(*colour)


def warning_colour(theme: Theme) -> Colour:
    return rgb("#f0b95a" if theme.dark else "#96590a")


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def plain_tip(text: str) -> str:
    """A tooltip that wraps and shows `text` literally. Qt would take a bare `<b>` for markup."""
    return f"<p style='white-space:pre-wrap'>{html.escape(shortened(text, LONGEST_TIP))}</p>" if text else ""


def describe(widget: QWidget, tip: str) -> None:
    widget.setToolTip(plain_tip(tip))
    widget.setAccessibleDescription(tip)


def set_property(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet selects by."""
    if (widget.property(name) or None) != (value or None):
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    if wrap:
        widget.setWordWrap(True)
        widget.setMinimumWidth(40)  # or one long word would widen the whole panel
    return widget


def say(widget: QLabel, text: str) -> None:
    """Fill a label that takes no room while it is empty."""
    widget.setText(text)
    widget.setVisible(bool(text))


def button(text: str, tip: str, act: Callable[[], object]) -> QPushButton:
    widget = QPushButton(text)
    widget.setAutoDefault(False)
    describe(widget, tip)
    widget.clicked.connect(lambda: act())
    return widget


def tool_button(text: str, tip: str, act: Callable[[], object], role: str = "link") -> QToolButton:
    """A flat button. With the role "icon", `text` is the icon's name."""
    widget = QToolButton()
    widget.setProperty("role", role)
    if role == "icon":
        widget.setIcon(icon(text))
        widget.setAccessibleName(tip)
    else:
        widget.setText(text)
    describe(widget, tip)
    widget.clicked.connect(lambda: act())
    return widget


def row(*parts: QWidget | QLayout | None, margins: tuple[int, int, int, int] = (0, 0, 0, 0)) -> QBoxLayout:
    """Parts side by side; None is a stretch."""
    return _fill(QHBoxLayout(), parts, margins)


def column(*parts: QWidget | QLayout | None, margins: tuple[int, int, int, int] = (0, 0, 0, 0)) -> QBoxLayout:
    """Parts one above the other; None is a stretch."""
    return _fill(QVBoxLayout(), parts, margins)


def _fill(
    box: QBoxLayout, parts: tuple[QWidget | QLayout | None, ...], margins: tuple[int, int, int, int]
) -> QBoxLayout:
    box.setContentsMargins(*margins)
    box.setSpacing(6)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        else:
            box.addWidget(part)
    return box


class ElidedLabel(QLabel):
    """One line of plain text, cut to the room it is given and whole in its tip."""

    def __init__(self, role: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.whole = ""

    @property
    def cut(self) -> bool:
        return self.text() != self.whole

    def reserve(self, width: int | None) -> None:
        """Take just this width, or with None whatever is left over."""
        policy = QSizePolicy.Policy.Ignored if width is None else QSizePolicy.Policy.Fixed
        self.setSizePolicy(policy, QSizePolicy.Policy.Preferred)
        self.setMinimumWidth(width or 0)
        self.setMaximumWidth(UNLIMITED if width is None else width)

    def show_text(self, text: str) -> None:
        whole = " ".join(text.split())
        if whole != self.whole:
            self.whole = whole
            self.setToolTip(plain_tip(text))
            self._elide(self.contentsRect())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._elide(self.contentsRect())

    def _elide(self, room: QRect) -> None:
        self.setText(self.fontMetrics().elidedText(self.whole, Qt.TextElideMode.ElideRight, room.width()))


class NumberField(QLineEdit):
    """A field as wide as its `sample`, at any size of text."""

    def __init__(self, sample: str) -> None:
        super().__init__()
        self._sample = sample
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def _fit(self) -> None:
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(self._sample) + 14)


class Choice(QComboBox):
    """A drop-down list that can be narrow, and that a wheel scrolling past does not change."""

    def __init__(self, tip: str, choices: dict[str, str] | None = None) -> None:
        super().__init__()
        describe(self, tip)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setMaxVisibleItems(24)
        for key, title in (choices or {}).items():
            self.addItem(title, key)

    def choose(self, key: object) -> None:
        self.setCurrentIndex(self.findData(key))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Slider(QSlider):
    """A slider that jumps to the pointer, and makes each grab one drag of the session."""

    def __init__(self, session: Session, tip: str, steps: int = 100, role: str = "") -> None:
        super().__init__(Qt.Orientation.Horizontal)
        describe(self, tip)
        self.setProperty("role", role)
        self.setRange(0, steps)
        self.setMinimumWidth(3 * HANDLE_WIDTH)
        self.setPageStep(steps // 10)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.sliderPressed.connect(session.begin_drag)
        self.sliderReleased.connect(session.end_drag)

    def show_share(self, share: float) -> None:
        """Move the handle to a share of the range, from 0 to 1, without reporting it."""
        value = round(min(share, 1.0) * self.maximum())
        if value != self.value():
            self.blockSignals(True)
            self.setValue(value)
            self.blockSignals(False)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            offset, span = round(event.position().x()) - HANDLE_WIDTH // 2, self.width() - HANDLE_WIDTH
            self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), offset, span))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Scroller(QScrollArea):
    """A column that scrolls when it is too tall, and so never makes the window grow."""

    def __init__(self, layout: QLayout) -> None:
        super().__init__()
        body = QWidget()
        body.setLayout(layout)
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 29))
