"""The owner of every cache whose keys would keep an old model or metric alive."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_clearers: list[Callable[[], None]] = []


def cached(size: int) -> Callable[[Function], Function]:
    """Remember a function's last `size` results, until `clear_caches` is called."""

    def decorate(function: Function) -> Function:
        remembering = lru_cache(maxsize=size)(function)
        _clearers.append(remembering.cache_clear)
        return cast(Function, remembering)

    return decorate


def clear_caches() -> None:
    """Empty every cache made with `cached`, to give their memory back."""
    for clear in _clearers:
        clear()
