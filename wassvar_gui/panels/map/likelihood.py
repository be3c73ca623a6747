"""The likelihood estimate beside the Wasserstein one, each by both measures."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from wassvar.models.kinds import Parametrised
from wassvar.pictures.looks import with_layer
from wassvar_gui.panels.common.controls import column, describe, label, qcolour, row, say, tool_button
from wassvar_gui.panels.common.wording import point_text, sentence, significant
from wassvar_gui.state.map_likelihood import LikelihoodAnswer
from wassvar_gui.state.session import Session

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_COLUMNS = (0.0, 0.32, 0.62)
_ROWS = 5


class ComparisonTable(QWidget):
    """W and KL of both estimates, grey while they lag behind μ. It is painted: a drag costs no layout."""

    def __init__(self, session: Session, answer: LikelihoodAnswer) -> None:
        super().__init__()
        self._session, self._answer = session, answer
        describe(self, "Each estimate by both measures. KL is the Kullback–Leibler divergence, in nats")
        self.setAccessibleName("Likelihood estimate")
        self._fit()
        session.display.theme_changed.connect(self._fit)

    def _fit(self) -> None:
        self.setFixedHeight(_ROWS * self.fontMetrics().height())

    def rows(self) -> list[tuple[str, ...]]:
        """The table, and under it the likelihood estimate with its parameters."""
        comparison, model = self._answer.comparison, self._session.scene.model
        if comparison is None:
            return [] if self._answer.obstacle else [("Finding the likelihood estimate…",)]
        estimate, distance = comparison.estimate, self._session.solution.distance
        rows: list[tuple[str, ...]] = [
            ("Estimate", "W(μ, ν)", "KL(μ‖ν)"),
            ("Wasserstein", _measure(distance), _measure(comparison.minimizer_divergence)),
            ("Likelihood", _measure(comparison.distance), _measure(estimate.divergence)),
            (f"MLE = {point_text(estimate.nu)}",),
        ]
        if estimate.parameters is not None and isinstance(model, Parametrised):
            pairs = zip(model.pretty_parameters, estimate.parameters, strict=True)
            rows.append((", ".join(f"{name} = {value:.7f}" for name, value in pairs),))
        return rows

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, metrics = self._session.display.theme, self.fontMetrics()
        inks = (theme.muted, theme.ink, theme.likelihood, theme.likelihood, theme.muted)
        with QPainter(self) as painter:
            for line, (texts, ink) in enumerate(zip(self.rows(), inks, strict=False)):
                painter.setPen(qcolour(ink if self._answer.current else theme.muted))
                for share, text in zip(_COLUMNS, texts, strict=False):
                    left, top = round(share * self.width()), line * metrics.height()
                    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, self.width() - left)
                    painter.drawText(left, top, self.width(), metrics.height(), _LEFT, text)


class LikelihoodReadout(QWidget):
    """A link that switches the likelihood estimate on, and gives way to the table while it is."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.answer = session, LikelihoodAnswer(session)
        tip = "Show the point of the model at which μ is most likely"
        self.switch = tool_button("Compare with maximum likelihood", tip, self.toggle)
        self.table, self.note = ComparisonTable(session, self.answer), label(role="note", wrap=True)
        self.close_button = tool_button("close", "Hide the likelihood estimate", self.toggle, "icon")
        self.table.setLayout(column(row(None, self.close_button), None))
        layout = column(self.switch, self.table, self.note, margins=(0, 5, 0, 0))
        layout.setAlignment(self.switch, Qt.AlignmentFlag.AlignLeft)
        layout.setSpacing(2)
        self.setLayout(layout)
        self.note.hide()
        self.answer.changed.connect(self._refresh)
        session.display.theme_changed.connect(self.table.update)
        self._refresh()

    def toggle(self) -> None:
        appearance = with_layer(self._session.scene.appearance, "likelihood", visible=not self.answer.wanted)
        self._session.show_appearance(appearance)

    def _refresh(self) -> None:
        answer = self.answer
        self.switch.setVisible(not answer.wanted)
        self.table.setVisible(answer.wanted)
        self.table.update()
        note = sentence(answer.obstacle) if answer.comparison is None else answer.comparison.estimate.note
        if note != self.note.text():
            say(self.note, note)


def _measure(value: float) -> str:
    return "∞" if math.isinf(value) else significant(value if value > 1e-14 else 0.0, 6)
