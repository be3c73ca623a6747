"""The picture comes first: nothing covers it, and a control shows only where it does something."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QDockWidget

from tests.support import user
from tests.support.mouse import colour_at
from wassvar import load_scene
from wassvar_gui.state import folders
from wassvar_gui.window.actions import COMMANDS


def place(widget):
    return QRect(widget.mapToGlobal(QPoint()), widget.size())


def test_the_picture_has_half_of_the_window_and_the_layers_are_folded(window):
    for example in ("independence", "hardy-weinberg", "titanic"):
        window.session.open(user.foresee(window.session, load_scene(example)))
        user.pause(1)
        assert window.stage.view.width() * window.stage.view.height() >= 1280 * 720 / 2
        assert not window.workspace.sidebar.layers.isVisible()
    assert not window.stage.looks.buttons["cells"].isVisible()


def test_the_editor_stands_beside_the_picture_and_gives_its_place_back(window):
    before = place(window.stage.view)
    user.press(window, "Ctrl+M")
    user.pause(1)
    assert window.editor.isVisible() and not place(window.editor).intersects(place(window.stage.view))
    assert window.stage.view.width() > 500 and window.editor.model_page.formulas.hasFocus()
    user.press(window, "Esc")
    user.pause(1)
    assert place(window.stage.view) == before and window.stage.view.simplex.hasFocus()


def test_a_presentation_shows_only_the_picture_and_w_and_ends_with_escape(window):
    before = place(window.stage.view).size()
    user.press(window, "F5", "Ctrl+2")
    assert not any(dock.isVisible() for dock in window.findChildren(QDockWidget))
    assert window.stage.caption.isVisible() and window.session.display.text_scale > 1.5
    assert window.session.scene.appearance.look != "distance"
    user.press(window, "Esc")
    user.until(lambda: window.stage.view.size() == before)
    assert window.session.display.text_scale == 1 and window.workspace.answer.isVisible()


def test_a_command_works_while_a_field_of_mu_has_the_keys(window):
    user.press(window, "Ctrl+L", "Ctrl+D")
    assert window.editor.metric_page.isVisible()
    user.press(window, "Esc", "Ctrl+L", "Ctrl+E")
    assert window.pictures.dialog.isVisible()


def test_no_command_takes_a_key_that_macos_keeps():
    keys = [key for command in COMMANDS.values() for key in command.keys_on("darwin").split("; ") if key]
    assert not {"Ctrl+M", "Ctrl+H", "Ctrl+W", "F11", "Ctrl+Space"} & set(keys) and len(set(keys)) == len(keys)


@pytest.mark.parametrize("share", [0.02, 0.06, 0.1, 0.6])
def test_truncated_settings_open_a_window_of_a_usable_size(make_window, share):
    make_window().close()
    folders.settings().sync()
    path = folders.home() / "settings.ini"
    text = path.read_bytes()
    start = text.index(b"geometry")
    path.write_bytes(text[: start + round(share * (len(text) - start))])
    window = make_window(size=None)
    assert window.width() >= 1280 and window.height() >= 720 and window.stage.view.width() > 700


def test_larger_text_reaches_the_picture_and_the_lines_of_the_answer(window):
    answer, view = window.workspace.answer, window.stage.view.simplex
    parts = (answer.face, answer.minimizers)
    heights, width = [part.height() for part in parts], answer.chance.field.width()
    window.choose_text_size(150)
    try:
        assert all(part.height() > 1.2 * height for part, height in zip(parts, heights, strict=True))
        assert answer.chance.field.width() > 1.2 * width
        user.pause(50)
        mu = view.projection.project(view.figure.markers[-1].positions[0])[:2]
        assert view.figure.markers[-1].style == "mu"
        red = window.session.display.theme.mu[:3]
        assert colour_at(view, mu + np.array([7, 0])) == pytest.approx(red, abs=0.05)  # its radius was 6.5
    finally:
        window.choose_text_size(100)
