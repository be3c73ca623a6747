"""The main program of a worker process. It imports no Qt, and it ends when the window does."""

import contextlib
import ctypes
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from multiprocessing.connection import Connection

from wassvar.base.compiled import count_time_afresh
from wassvar.base.errors import InputError
from wassvar_gui.jobs.memory import forget_problems, trim_heap
from wassvar_gui.jobs.pickles import decode, encode

PR_SET_PDEATHSIG = 1
NICENESS = 5


class _Stopped(BaseException):
    """The window no longer wants the job. Raised in the job, from its call of `progress`."""


def main(pipe: Connection) -> None:
    _follow_parent()
    with contextlib.suppress(EOFError, OSError):
        _serve(pipe)
    os._exit(0)


def _follow_parent() -> None:
    """Give way to the window for the processor, and end with it even in the middle of a job."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":  # this works even while FLINT holds Python's lock
        with contextlib.suppress(OSError, AttributeError):
            ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, int(signal.SIGKILL))
    if sys.platform != "win32":
        os.nice(NICENESS)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        os._exit(0)


def _serve(pipe: Connection) -> None:
    """Run the jobs in turn. Each may send progress, and ends in one reply: done, refused or crashed."""
    shared: object = None

    def reply(kind: str, value: object) -> None:
        pipe.send((kind, encode(value, shared)[0]))

    def progress(*values: object) -> None:
        if pipe.poll():  # during a job, only "stop" can come
            raise _Stopped
        reply("progress", values)

    while True:
        kind, new_shared, job = pipe.recv()
        if kind == "stop":
            continue
        try:
            if new_shared is not None:
                replaced, shared = shared is not None, decode(new_shared)
                if replaced:
                    forget_problems()
            count_time_afresh()
            function, arguments, reports = decode(job, shared)
            reply("done", function(*arguments, **({"progress": progress} if reports else {})))
        except _Stopped:
            reply("done", None)
        except InputError as error:
            reply("refused", str(error))
        except Exception:
            reply("crashed", traceback.format_exc())
        trim_heap()
