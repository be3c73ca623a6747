"""The main program of a worker process. It imports no Qt, and it ends when the window does."""

import contextlib
import ctypes
import os
import queue
import signal
import sys
import threading
import traceback
from typing import BinaryIO

from wassvar.base.errors import InputError
from wassvar_gui.jobs.memory import forget_problems
from wassvar_gui.jobs.wire import decode, encode, take_body

PR_SET_PDEATHSIG = 1
NICENESS = 5


def follow_parent() -> None:
    """Give way to the window for the processor, and die with it even in the middle of a FLINT call."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):
            ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, int(signal.SIGKILL))
    if sys.platform != "win32":
        os.nice(NICENESS)


def read_requests(requests: "queue.SimpleQueue[bytes]") -> None:
    """Pass on each request. The pipe closes only when the window has gone."""
    received = bytearray()
    while chunk := os.read(0, 1 << 20):
        received += chunk
        while (body := take_body(received)) is not None:
            requests.put(body)
    os._exit(0)


def serve(requests: "queue.SimpleQueue[bytes]", replies: BinaryIO) -> None:
    """Run the jobs in turn. Each ends in one reply: done, refused or crashed."""
    shared: object = None

    def reply(kind: str, value: object) -> None:
        replies.write(encode((kind, value), shared)[0])
        replies.flush()

    while True:
        try:
            kind, content = decode(requests.get(), shared)
            if kind == "share":
                before, shared = shared is not None, content
                if before:
                    forget_problems()
                continue
            function, arguments, reports = content
            keywords = {"progress": lambda *values: reply("progress", values)} if reports else {}
            reply("done", function(*arguments, **keywords))
        except InputError as error:
            reply("refused", str(error))
        except Exception:
            reply("crashed", traceback.format_exc())


def main() -> None:
    follow_parent()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library that prints must not write into the replies
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=read_requests, args=(requests,), daemon=True).start()
    with contextlib.suppress(BrokenPipeError):
        serve(requests, replies)
    os._exit(0)


if __name__ == "__main__":
    main()
