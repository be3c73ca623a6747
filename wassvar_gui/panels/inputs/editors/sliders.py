"""The editors' offer to make a constant, with a slider, of a name that they do not know."""

from functools import partial

from PySide6.QtCore import Signal

from wassvar.models.constants import Constant, offered_constants
from wassvar_gui.panels.common.banner import Banner


class SliderOffer(Banner):
    """A banner with a button for each of the first two such names."""

    accepted = Signal()

    def __init__(self) -> None:
        super().__init__("card", stacked=True)
        self.declared: tuple[Constant, ...] = ()  # the scene's constants, and those that were accepted here

    def look_at(self, spec: object, states: int) -> None:
        """Show the banner if this model or metric, as a scene file would write it, has such a name."""
        offers = [
            (f"Slider for {each.name}", "Make it a constant", partial(self._declare, each))
            for each in offered_constants(spec, states, self.declared)[:2]
        ]
        if offers:
            self.tell("A name may stand for a constant, whose value a slider sets.", *offers)

    def _declare(self, constant: Constant) -> None:
        self.declared += (constant,)
        self.accepted.emit()
