"""Whether OpenGL can be used here. Asking first matters: without a context some calls end the process."""

import os
from functools import cache

from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext, QOpenGLFunctions

SWITCH = "WASSVAR_NO_OPENGL"
"""The environment variable that turns OpenGL off."""

_BLIND_PLATFORMS = ("offscreen", "minimal", "vnc", "linuxfb")


class OpenGLError(RuntimeError):
    """The driver cannot do what a figure needs."""


def current_functions() -> QOpenGLFunctions:
    """The current context's functions, in an object of our own.

    PySide's wrapper for `context.functions()` outlives the context. It is then handed out for whatever
    Qt next puts at that address, which ends in a crash.
    """
    functions = QOpenGLFunctions()
    functions.initializeOpenGLFunctions()
    return functions


def obstacle() -> str | None:
    """Why OpenGL cannot be used, as a clause; None if it can."""
    if os.environ.get(SWITCH, "0") not in ("", "0"):
        return f"{SWITCH} is set"
    return _probe()


@cache
def _probe() -> str | None:
    if QGuiApplication.platformName() in _BLIND_PLATFORMS:
        return "this kind of display cannot show it"
    if QGuiApplication.primaryScreen().depth() < 24:  # the picture is drawn, but reaches the screen black
        return "the display has too few colours"
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return "no driver was found"
    context.doneCurrent()
    version = (context.format().majorVersion(), context.format().minorVersion())
    if version < ((2, 0) if context.isOpenGLES() else (2, 1)):
        return f"the driver offers only version {version[0]}.{version[1]}"
    return None
