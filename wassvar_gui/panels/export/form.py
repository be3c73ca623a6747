"""The choices for an export."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from wassvar.base.rationals import read_distribution
from wassvar.pictures.primitives.theme import THEMES
from wassvar.pictures.writers import formats
from wassvar.pictures.writers.animation.motions import FEWEST_FRAMES, MOST_FRAMES, Motion
from wassvar.pictures.writers.page import LARGEST, SMALLEST, TEXT_SCALES, TYPE_SIZES, WIDTHS_CM, Page
from wassvar_gui.panels.common.controls import Choice, describe, label, row
from wassvar_gui.panels.inputs.editors.typed import split_numbers
from wassvar_gui.render.export import Request

SIDES = SMALLEST, LARGEST


class ExportForm(QWidget):
    """The options of an export. Only those that the chosen format reads are shown."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.picture = Choice("Which of the window's pictures to export")
        self.format = Choice("The kind of file", {kind.endings[0]: kind.title for kind in formats.FORMATS})
        self.about = label(role="muted", wrap=True)
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.about.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 8)
        self.across = _spin("The width in pixels. For PDF and TikZ only the ratio counts", *SIDES, 100)
        self.down = _spin("The height in pixels. For PDF and TikZ only the ratio counts", *SIDES, 100)
        low, high = (round(100 * scale) for scale in TEXT_SCALES)
        self.text_scale = _spin("Enlarge text, lines and markers for a figure printed small", low, high, 10)
        self.text_scale.setSuffix(" %")
        self.text_scale.setValue(100)
        self.theme = Choice("Colours for a light or a dark page", {name: name.title() for name in THEMES})
        self.transparent = QCheckBox("Transparent ground")
        describe(self.transparent, "Let the page or the slide show behind the picture")
        self.crop = QCheckBox("Crop to the content")
        describe(self.crop, "Cut off the margins that hold nothing")
        self.width_cm = _optional("The width on paper", " cm")
        self.type_pt = _optional("The size of the text on paper", " pt")
        self._paper = row(self.width_cm, self.type_pt)
        self.motion = Choice("What moves")
        self.frames = _spin("More frames make a slower, larger film", FEWEST_FRAMES, MOST_FRAMES, 10)
        self.frames.setValue(Motion().frames)
        self.end = QLineEdit(placeholderText="the uniform distribution")
        describe(self.end, "Where μ goes: a count or a probability for each state, such as 1, 2, 3")

        self._size = row(self.across, label("×"), self.down)
        self._size.setStretch(0, 1)
        self._size.setStretch(2, 1)
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._rows.addRow("Picture", self.picture)
        self._rows.addRow("Format", self.format)
        self._rows.addRow(self.about)
        self._rows.addRow("Size", self._size)
        self._rows.addRow("Text and lines", self.text_scale)
        self._rows.addRow("Width and type", self._paper)
        self._rows.addRow("Theme", self.theme)
        self._rows.addRow("", self.transparent)
        self._rows.addRow("", self.crop)
        self._rows.addRow("Motion", self.motion)
        self._rows.addRow("μ goes to", self.end)
        self._rows.addRow("Frames", self.frames)

        self._usual = (0, 0)  # the default size of the format chosen last
        self._follow_format()
        self.format.currentIndexChanged.connect(self._follow_format)
        self.motion.currentIndexChanged.connect(self._follow_format)
        for choice in (self.picture, self.format, self.theme, self.motion):
            choice.currentIndexChanged.connect(self.changed)
        for spin in (self.across, self.down, self.text_scale, self.frames, self.width_cm, self.type_pt):
            spin.valueChanged.connect(self.changed)
        for box in (self.transparent, self.crop):
            box.toggled.connect(self.changed)
        self.end.textChanged.connect(self.changed)

    @property
    def kind(self) -> formats.Format:
        return formats.FORMATS[self.format.currentIndex()]

    def page(self) -> Page:
        scale = self.text_scale.value() / 100
        page = Page(self.across.value(), self.down.value(), self.transparent.isChecked(), scale)
        if self.kind.spatial or self.kind is formats.GIF:
            return page
        size = max(self.type_pt.value(), TYPE_SIZES[0]) if self.type_pt.value() else None
        width = max(self.width_cm.value(), WIDTHS_CM[0], (size or 0) / 3) if self.width_cm.value() else None
        return replace(page, width_cm=width, type_pt=size, crop=self.crop.isChecked())

    def request(self, path: Path, states: int) -> Request:
        """The export that the form describes. Raises InputError if "μ goes to" cannot be read."""
        kind, typed = self.motion.currentData(), self.end.text().strip()
        wanted = typed and kind == "mu" and formats.format_of(path) is formats.GIF
        end = read_distribution(split_numbers(typed), states, "the end of μ's way") if wanted else None
        return Request(path, self.picture.currentData(), self.page(), Motion(kind, self.frames.value(), end))

    def _follow_format(self) -> None:
        kind = self.kind
        self.about.setText(kind.tip)
        if self._usual in ((0, 0), (self.across.value(), self.down.value())):  # the user's own size stays
            self.across.setValue(kind.pixels[0])
            self.down.setValue(kind.pixels[1])
        self._usual = kind.pixels
        self._rows.setRowVisible(self._size, not kind.spatial)
        for field in (self.text_scale, self.transparent):
            self._rows.setRowVisible(field, not kind.spatial)
        self._rows.setRowVisible(self._paper, not kind.spatial and kind is not formats.GIF)
        self._rows.setRowVisible(self.crop, not kind.spatial and kind is not formats.GIF)
        self._rows.setRowVisible(self.motion, kind is formats.GIF)
        self._rows.setRowVisible(self.frames, kind is formats.GIF)
        self._rows.setRowVisible(self.end, kind is formats.GIF and self.motion.currentData() == "mu")


def offer(choice: Choice, titles: dict[str, str]) -> None:
    """Replace the entries of a list, keeping the chosen one if it is still there."""
    if [choice.itemData(k) for k in range(choice.count())] == list(titles):
        return
    chosen = choice.currentData()
    choice.clear()
    for key, title in titles.items():
        choice.addItem(title, key)
    if chosen in titles:
        choice.choose(chosen)


def _optional(tip: str, unit: str) -> QDoubleSpinBox:
    spin = QDoubleSpinBox(minimum=0, maximum=60, decimals=1, suffix=unit)
    spin.setSpecialValueText("any")
    spin.setKeyboardTracking(False)
    describe(spin, tip)
    return spin


def _spin(tip: str, low: int, high: int, step: int) -> QSpinBox:
    spin = QSpinBox(minimum=low, maximum=high, singleStep=step)
    spin.setKeyboardTracking(False)
    describe(spin, tip)
    return spin
