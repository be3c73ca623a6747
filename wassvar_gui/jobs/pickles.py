"""Pickles that leave out one large value, which the window and the worker both hold already."""

import io
import pickle
from typing import Any


class _SharedValue:
    """Stands for that value in a pickle."""


class _Pickler(pickle.Pickler):
    shared: object = None
    met_shared = False

    def reducer_override(self, value: object) -> Any:
        if value is not self.shared:
            return NotImplemented
        self.met_shared = True
        return _SharedValue, ()


class _Unpickler(pickle.Unpickler):
    shared: object = None

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == (__name__, _SharedValue.__name__):
            return lambda: self.shared
        return super().find_class(module, name)


def encode(message: object, shared: object = None) -> tuple[bytes, bool]:
    """The pickle without `shared`, and whether the message refers to `shared`."""
    buffer = io.BytesIO()
    pickler = _Pickler(buffer, pickle.HIGHEST_PROTOCOL)
    pickler.shared = shared
    pickler.dump(message)
    return buffer.getvalue(), pickler.met_shared


def decode(body: bytes, shared: object = None) -> Any:
    """The message, with `shared` put back."""
    unpickler = _Unpickler(io.BytesIO(body))
    unpickler.shared = shared
    return unpickler.load()
