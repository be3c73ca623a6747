"""`wassvar [SCENE]`: the window or, where there can be none, the solution as text."""

import argparse
import gc
import os
import sys
from collections.abc import Callable

from wassvar.files.examples import DEFAULT_EXAMPLE
from wassvar_gui.cli import guarded
from wassvar_gui.cli.arguments import parse_arguments

_DISPLAY_SETTINGS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
_LIBRARIES = "on Debian or Ubuntu, scripts/run installs the libraries that Qt needs"


def run(arguments: argparse.Namespace) -> int:
    """Open the window. Where Qt cannot reach a display, print the solution before Qt ends the process."""

    def print_instead(cause: str) -> int:
        from wassvar.tables.sizes import is_table_file
        from wassvar_gui.cli import fit, solve

        print(f"wassvar: no window can open: {cause}. Here is the solution instead.", file=sys.stderr)
        if arguments.scene and is_table_file(arguments.scene):
            return fit.run(parse_arguments(["fit", "--", arguments.scene]))
        return solve.run(parse_arguments(["solve", "--", arguments.scene or DEFAULT_EXAMPLE]))

    if sys.platform not in ("win32", "darwin") and not any(map(os.environ.get, _DISPLAY_SETTINGS)):
        return print_instead("there is no display")
    gc.disable()  # until `app.run` has its window: imports leave little garbage, and the search is slow
    try:
        import PySide6.QtWidgets  # noqa: F401
    except ImportError as error:
        return print_instead(f"Qt does not load ({error}); {_LIBRARIES}")
    from wassvar_gui.window import app

    _connect(app.make_application, print_instead)
    return app.run(arguments.scene)


def _connect(make_application: Callable[[], object], otherwise: Callable[[str], int]) -> None:
    """Make the application. If Qt gives up, run `otherwise` inside its last message, and exit."""
    from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler

    messages: list[str] = []

    def listen(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        messages.append(message)
        if kind == QtMsgType.QtFatalMsg:
            status = guarded(lambda: otherwise(_cause(" ".join(messages))))
            sys.stderr.flush()
            os._exit(status)

    qInstallMessageHandler(listen)
    try:
        make_application()
    finally:
        qInstallMessageHandler(None)
    for message in messages:
        print(message, file=sys.stderr)


def _cause(messages: str) -> str:
    if "could not connect to display" in messages or "wl_display" in messages:
        name = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
        return f"the display {name} does not answer" if name else "there is no display"
    if "Could not find the Qt platform plugin" in messages and "QT_QPA_PLATFORM" in os.environ:
        return f"Qt has no display platform called {os.environ['QT_QPA_PLATFORM']!r}"
    return f"Qt cannot load its plugin for the display; {_LIBRARIES}"
