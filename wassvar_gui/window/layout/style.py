"""The widgets' colours, derived from the pictures' theme so that the two always agree."""

from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFontInfo, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from wassvar.pictures.primitives.theme import DARK, LIGHT, THEMES, Theme, hex_code, mixed, rgb
from wassvar_gui.panels.common.controls import warning_colour

Role = QPalette.ColorRole

ROLES = {
    "panel": (Role.Window,),
    "ground": (Role.Base,),
    "field": (Role.Button, Role.ToolTipBase),
    "stripe": (Role.AlternateBase,),
    "ink": (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText),
    "muted": (Role.PlaceholderText,),
    "fill": (Role.Highlight, Role.Accent),
    "accent": (Role.Link, Role.LinkVisited),
    "line": (Role.Midlight, Role.Light),
    "border": (Role.Mid,),
    "faint": (Role.Dark,),
    "error": (Role.BrightText,),
}


def theme_named(name: str) -> Theme:
    """The light or the dark theme; for any other name, the one that the desktop uses."""
    desktop_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return THEMES.get(name, DARK if desktop_is_dark else LIGHT)


def widget_colours(theme: Theme) -> dict[str, str]:
    ground, ink = theme.background, theme.ink
    colours = {
        "ground": ground,
        "ink": ink,
        "muted": theme.muted,
        "accent": theme.accent,
        "mu": theme.mu,
        "panel": rgb("#1e232b" if theme.dark else "#f5f6f8"),
        "field": rgb("#272d37") if theme.dark else ground,
        "knob": ink if theme.dark else ground,
        "fill": rgb("#2b7fd4") if theme.dark else theme.accent,
        "error": rgb("#ff8a80" if theme.dark else "#c0271b"),
        "warning": warning_colour(theme),
        "stripe": mixed(ground, ink, 0.03),
        "hover": mixed(ground, theme.muted, 0.2 if theme.dark else 0.14),
        "line": theme.grid,
        "border": mixed(ground, theme.muted, 0.32),
        "faint": mixed(ground, theme.muted, 0.65),
        "selection": mixed(ground, theme.accent, 0.26 if theme.dark else 0.17),
        "tint": mixed(ground, theme.accent, 0.09),
        "alarm": mixed(ground, theme.mu, 0.12),
    }
    return {name: hex_code(colour) for name, colour in colours.items()}


def apply_theme(theme: Theme, text_scale: float = 1.0) -> None:
    """Style every widget. The text is `text_scale` times as large as the desktop's."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    if application.property("theme") == f"{theme.name} {text_scale}":
        return
    if application.property("theme") is None:
        application.setStyle("Fusion")
        application.setProperty("usual points", QFontInfo(application.font()).pointSizeF())
    application.setProperty("theme", f"{theme.name} {text_scale}")
    font = application.font()
    font.setPointSizeF(application.property("usual points") * text_scale)
    application.setStyleSheet("")  # widgets that a sheet has styled keep their fonts
    application.setFont(font)
    colours = widget_colours(theme)
    palette = QPalette(QColor(colours["field"]), QColor(colours["panel"]))
    for name, roles in ROLES.items():
        for role in roles:
            palette.setColor(role, QColor(colours[name]))
    for role in ROLES["ink"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(colours["faint"]))
    palette.setColor(Role.HighlightedText, QColor("white"))
    application.setPalette(palette)
    resources = files("wassvar_resources")
    sheet = (resources / "window.qss").read_text(encoding="utf-8").partition("*/")[2]
    icons = Path(str(resources / "icons")).as_posix()
    small, large = (f"{application.font().pointSizeF() * factor:.1f}pt" for factor in (0.88, 1.2))
    application.setStyleSheet(Template(sheet).substitute(colours, icons=icons, small=small, large=large))
