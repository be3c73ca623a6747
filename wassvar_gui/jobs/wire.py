"""The messages between the window and a worker process: pickles, each behind its length."""

import io
import pickle
import struct
from typing import Any

HEADER = struct.Struct("<Q")


class _SharedValue:
    """Stands in a pickle for the one large value that both ends hold already."""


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
    """The bytes to send, with `shared` left out, and whether the message refers to `shared`."""
    buffer = io.BytesIO()
    pickler = _Pickler(buffer, pickle.HIGHEST_PROTOCOL)
    pickler.shared = shared
    pickler.dump(message)
    return HEADER.pack(buffer.tell()) + buffer.getvalue(), pickler.met_shared


def decode(body: bytes, shared: object = None) -> Any:
    """The message in the bytes that follow a header, with `shared` put back."""
    unpickler = _Unpickler(io.BytesIO(body))
    unpickler.shared = shared
    return unpickler.load()


def take_body(received: bytearray) -> bytes | None:
    """Remove the first message from the bytes received so far, if it is whole."""
    if len(received) < HEADER.size:
        return None
    end = HEADER.size + HEADER.unpack_from(received)[0]
    if len(received) < end:
        return None
    body = bytes(received[HEADER.size : end])
    del received[:end]
    return body
