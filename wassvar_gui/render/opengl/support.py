"""Whether OpenGL can be used here. Asking first matters: without a context some calls end the process."""

import os
from functools import cache

from PySide6.QtGui import QGuiApplication, QImage, QOffscreenSurface, QOpenGLContext, QOpenGLFunctions

from wassvar_gui.render.opengl import constants as gl

SWITCH = "WASSVAR_NO_OPENGL"
"""The environment variable that turns OpenGL off."""

_BLIND_PLATFORMS = ("offscreen", "minimal", "vnc", "linuxfb")
_SOFTWARE = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render", "gdi generic")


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
    return _probe()[0]


def is_software() -> bool:
    """Whether the driver draws without a graphics card."""
    return any(name in _probe()[1].lower() for name in _SOFTWARE)


def is_black(image: QImage) -> bool:
    """No theme has a black background, so a black picture is one that was never drawn."""
    small = image.scaled(16, 16)
    return not any(small.pixel(x, y) & 0xFFFFFF for x in range(16) for y in range(16))


@cache
def _probe() -> tuple[str | None, str]:
    """The obstacle, and the name of the renderer."""
    if QGuiApplication.platformName() in _BLIND_PLATFORMS:
        return "this kind of display cannot show it", ""
    if QGuiApplication.primaryScreen().depth() < 24:  # the picture is drawn, but reaches the screen black
        return "the display has too few colours", ""
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return "no driver was found", ""
    renderer = str(current_functions().glGetString(gl.RENDERER))
    context.doneCurrent()
    version = (context.format().majorVersion(), context.format().minorVersion())
    if version < ((2, 0) if context.isOpenGLES() else (2, 1)):
        return f"the driver offers only version {version[0]}.{version[1]}", renderer
    return None, renderer
