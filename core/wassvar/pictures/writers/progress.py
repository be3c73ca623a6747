"""How slow drawing tells of its progress."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Is told the share of the work that is done."""


def unwatched(share: float) -> None:
    """The progress of work that nobody follows."""


def stage(progress: Progress, start: float, stop: float) -> Progress:
    """The progress of a step that takes the whole from `start` to `stop`."""
    return lambda share: progress(start + share * (stop - start))
