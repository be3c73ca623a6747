"""What keeps symbolic work bounded: a budget of time, and the exception that gives the reason."""

import time
from collections.abc import Callable

from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_EQUATION_STATES

STATE_LIMIT = f"exact values and formulas are limited to {MAX_EQUATION_STATES} states, but for finite sets"

StepReport = Callable[[str, float], None]
"""Called with a description of the present step, and the share of the work that is done, from 0 to 1."""


def quiet(step: str, share: float) -> None:
    """A `StepReport` that reports nothing."""


class OutOfReach(InputError):
    """The input is legal, but this piece of its algebra is too large or does not exist."""


class Budget:
    """A time limit, in processor time so that a busy machine gets the answers of an idle one."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._end = time.process_time() + seconds

    @property
    def spent(self) -> bool:
        """Whether the time is up."""
        return time.process_time() > self._end

    def check(self, task: str) -> None:
        """Raise `OutOfReach`, naming `task`, if the time is up."""
        if self.spent:
            raise OutOfReach(f"{task} takes more than {self._seconds:g} seconds")
