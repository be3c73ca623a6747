"""The table of commands. The menus, the shortcuts and the list in Help are all made from it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from wassvar.pictures.looks import LOOKS, has_look, is_visible
from wassvar_gui.panels.inputs.look_bar import PICTURES, choose_look, choose_picture, has_picture
from wassvar_gui.window.base import TEXT_SIZES, WindowBase
from wassvar_gui.window.layout.workspace import PANELS


@dataclass(frozen=True)
class Command:
    """An entry of a menu. Its three functions are given the window."""

    menu: str  # "View/Theme" is a submenu
    title: str
    keys: str  # several are separated by "; "
    tip: str
    run: Callable[[WindowBase], object]
    enabled: Callable[[WindowBase], bool] | None = None
    checked: Callable[[WindowBase], bool] | None = None
    needs_panels: bool = False  # whether it ends a presentation
    mac_keys: str = ""  # where macOS keeps `keys` for itself. There Qt's Ctrl is ⌘, and its Meta is Control.

    def keys_on(self, platform: str) -> str:
        return self.mac_keys if platform == "darwin" and self.mac_keys else self.keys

    @property
    def name(self) -> str:
        """The title without its marks for the menu."""
        return self.title.replace("&", "").removesuffix("…")


_LOOK_KEYS = {"distance": 1, "pieces": 2, "cells": 3, "map": 4, "contact": 5, "section": 6}


def _picture(name: str) -> Command:
    title, tip = PICTURES[name]
    return Command(
        "View",
        title,
        "",
        tip,
        lambda w: choose_picture(w.session, name),
        lambda w: has_picture(w.session.scene, name),
        lambda w: w.stage.view.view == name,
    )


def _look(name: str) -> Command:
    look = LOOKS[name]
    return Command(
        "View",
        f"&{look.title}" if _LOOK_KEYS[name] < 5 else look.title,
        f"Ctrl+{_LOOK_KEYS[name]}",
        look.tip,
        lambda w: choose_look(w.session, name),
        lambda w: has_look(w.session.scene, name),
        lambda w: w.session.scene.appearance.look == name,
    )


def _theme(name: str, title: str, tip: str) -> Command:
    return Command(
        "View/&Theme", title, "", tip, lambda w: w.choose_theme(name), None, lambda w: w.theme_name == name
    )


def _panel(name: str) -> Command:
    return Command(
        "View/Pa&nels",
        f"{name} Panel",
        "",
        "Show or hide this panel",
        lambda w: w.workspace.docks[name].toggle(),
        lambda w: w.workspace.docks[name].relevant,
        lambda w: w.workspace.docks[name].wanted,
    )


def _toggle_orthographic(window: WindowBase) -> None:
    camera = window.session.scene.camera
    window.session.set_camera(replace(camera, orthographic=not camera.orthographic))


# fmt: off
GROUPS: tuple[tuple[Command, ...], ...] = (
    (
        Command("File", "&Open…", "Ctrl+O", "Open a scene, a table, or a PNG or SVG that carries a scene",
                lambda w: w.documents.ask_to_open()),
    ),
    (
        Command("File", "&Save", "Ctrl+S", "Save the scene with its exact numbers, camera and appearance",
                lambda w: w.documents.save()),
        Command("File", "Save &As…", "Ctrl+Shift+S", "Save the scene under another name",
                lambda w: w.documents.save_as()),
    ),
    (
        Command("File", "&Import Data…", "Ctrl+I", "Take μ from a CSV, TSV or Excel file",
                lambda w: w.importer.ask_for_file()),
        Command("File", "&Export…", "Ctrl+E", "Write a picture, a 3D file or an animation",
                lambda w: w.pictures.export()),
        Command("File", "Save S&creenshot…", "Ctrl+Shift+E", "Save the whole window as a PNG",
                lambda w: w.pictures.ask_for_screenshot()),
    ),
    (
        Command("File", "&Quit", "Ctrl+Q", "Close the window", lambda w: w.close()),
    ),
    (
        Command("Edit", "&Undo", "Ctrl+Z", "Take back the last edit; a whole drag is one",
                lambda w: w.session.undo(), lambda w: bool(w.session.history.past)),
        Command("Edit", "&Redo", "Ctrl+Shift+Z; Ctrl+Y", "Make again the edit that was taken back",
                lambda w: w.session.redo(), lambda w: bool(w.session.history.future)),
    ),
    (
        Command("Edit", "Copy &Picture", "Ctrl+Shift+C", "Copy the main picture",
                lambda w: w.pictures.copy(w.stage.view.view)),
        Command("Edit", "Copy &Answer", "Ctrl+Shift+A", "Copy μ, W and the minimizers with every digit",
                lambda w: w.copy_answer()),
        Command("Edit", "Paste &Data", "Ctrl+V", "Take μ from counts or a table on the clipboard",
                lambda w: w.importer.paste()),
    ),
    (
        Command("Edit", "&Type μ", "Ctrl+L", "Go to the fields of μ", lambda w: w.workspace.focus_mu(),
                needs_panels=True),
        Command("Edit", "&Model…", "Ctrl+M", "Give a model by formulas, equations, points or name",
                lambda w: w.edit("model"), needs_panels=True, mac_keys="Ctrl+Shift+M"),
        Command("Edit", "M&etric…", "Ctrl+D", "Give the distances between states",
                lambda w: w.edit("metric"), needs_panels=True),
        Command("Edit", "&Names…", "F2", "Name the scene and its states", lambda w: w.edit("names"),
                needs_panels=True),
    ),
    (
        Command("Edit", "&Cancel Computation", "Ctrl+.", "Stop the work that the status bar shows",
                lambda w: w.session.workers.cancel(), lambda w: bool(w.session.workers.activity)),
    ),
    (*map(_look, LOOKS), *map(_picture, PICTURES)),
    (
        Command("View", "Ma&ximum Likelihood", "Ctrl+9", "Compare the minimizer with the likelihood estimate",
                lambda w: w.workspace.answer.likelihood.toggle(), None,
                lambda w: is_visible(w.session.scene.appearance, "likelihood")),
        Command("View", "Test the Fit", "Ctrl+R", "Resample, to see whether the distance is more than chance",
                lambda w: w.workspace.answer.chance.toggle(), None,
                lambda w: is_visible(w.session.scene.appearance, "test")),
    ),
    (
        Command("View", "Zoom &In", "Ctrl++; Ctrl+=", "Look closer", lambda w: w.stage.view.zoom(1)),
        Command("View", "Zoom &Out", "Ctrl+-", "Step back", lambda w: w.stage.view.zoom(-1)),
        Command("View", "&Reset View", "Ctrl+0", "Undo all turning, panning and zooming",
                lambda w: w.stage.view.reset_view()),
        Command("View", "Ortho&graphic", "Ctrl+Shift+O", "Draw without perspective", _toggle_orthographic,
                lambda w: w.session.scene.size == 4, lambda w: w.session.scene.camera.orthographic),
        Command("View", "S&wap the Pictures", "Ctrl+8", "Enlarge the plot or the flat map, or put it back",
                lambda w: w.workspace.swap_pictures(), lambda w: w.workspace.can_swap),
        Command("View", "&Focus the Picture", "F6", "Go to the main picture, where the arrow keys move μ",
                lambda w: w.stage.focus_view()),
    ),
    (
        Command("View", "Table of Ce&lls", "Ctrl+B", "Show or hide the minimum on each cell",
                lambda w: w.workspace.tables.toggle_page("Cells"), needs_panels=True),
        Command("View", "&Algebra", "Ctrl+7", "Show or hide the algebra of the model and the metric",
                lambda w: w.workspace.tables.toggle_page("Algebra"), needs_panels=True),
    ),
    (
        _theme("light", "&Light", "Dark ink on a white ground, as on paper"),
        _theme("dark", "&Dark", "Light ink on a dark ground"),
        _theme("system", "As the De&sktop", "Light or dark, as the desktop is"),
    ),
    (
        Command("View/Text Si&ze", "&Larger Text", "Ctrl+]", "Enlarge the text of panels and pictures",
                lambda w: w.choose_text_size(w.text_size + TEXT_SIZES.step)),
        Command("View/Text Si&ze", "&Smaller Text", "Ctrl+[", "Reduce the text of panels and pictures",
                lambda w: w.choose_text_size(w.text_size - TEXT_SIZES.step)),
        Command("View/Text Si&ze", "&Usual Text", "", "Use the desktop's size of text",
                lambda w: w.choose_text_size(100)),
    ),
    tuple(map(_panel, PANELS)),
    (
        Command("View/Pa&nels", "&Reset Layout", "", "Put every panel back where it was at first",
                lambda w: w.workspace.reset()),
    ),
    (
        Command("View", "Full &Screen", "F11", "Fill the screen, or stop doing so",
                lambda w: w.showNormal() if w.isFullScreen() else w.showFullScreen(), mac_keys="Ctrl+Meta+F"),
        Command("View", "Pr&esentation", "F5; Ctrl+Shift+P", "Show only the picture and W, in large type",
                lambda w: w.presentation.toggle()),
    ),
    (
        Command("Examples", "&Gallery…", "Ctrl+G", "List the examples, each with what to try",
                lambda w: w.workspace.show_gallery(), needs_panels=True),
    ),
    (
        Command("Help", "Guided &Tour", "Ctrl+T", "See the ball, the cells and a tie explained",
                lambda w: w.stage.tour.start(), needs_panels=True),
        Command("Help", "&Keys and Mouse", "F1", "List every shortcut and gesture",
                lambda w: w.show_help("keys")),
        Command("Help", "&About wassvar", "", "The version, and the paper behind it",
                lambda w: w.show_help("about")),
    ),
)
"""In the order of the menus. A line parts two groups in one menu."""
# fmt: on

COMMANDS = {command.name: command for group in GROUPS for command in group}
