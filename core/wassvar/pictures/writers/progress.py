"""The callback by which slow drawing reports its progress."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""A function that is called with the share of the work that is done, from 0 to 1."""


def unwatched(share: float) -> None:
    """Ignore a report of progress."""
