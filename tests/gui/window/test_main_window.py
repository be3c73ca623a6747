import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QSlider,
    QWidget,
)

from tests.support import user
from tests.support.mouse import Mouse, colour_at
from wassvar import load_scene
from wassvar_gui.state import folders
from wassvar_gui.window.actions import COMMANDS
from wassvar_gui.window.errors import report_errors
from wassvar_gui.window.layout.tour import STOPS

CONTROLS = (QAbstractButton, QAbstractSpinBox, QComboBox, QLineEdit, QPlainTextEdit, QSlider)


def controls(parent):
    return [
        widget
        for widget in parent.findChildren(QWidget)
        if isinstance(widget, CONTROLS) and widget.isVisible() and widget.isEnabled()
        if widget.window() is parent and not isinstance(widget.parent(), CONTROLS)
        if not widget.inherits("QTableCornerButton")
    ]


def test_a_drag_in_the_picture_moves_every_panel_and_one_undo_takes_it_back(window):
    session, space, view = window.session, window.workspace, window.stage.view.simplex
    user.click(window.status.switches["Cells"])
    before = (space.answer.headline.texts(), space.sidebar.mu.fields[0].text(), space.cells.rows.as_text())
    start = view.mu_pixel()
    Mouse(view).drag(start, start - (20, 60))
    after = (space.answer.headline.texts(), space.sidebar.mu.fields[0].text(), space.cells.rows.as_text())
    assert all(old != new for old, new in zip(before, after, strict=True))
    user.press(window, "Ctrl+Shift+A")
    assert repr(session.problem.solve(session.scene.mu).distance) in QGuiApplication.clipboard().text()
    user.press(window, "Ctrl+Z")
    assert space.answer.headline.texts() == before[0] and not window.isWindowModified()


def test_every_control_has_a_tip_and_is_reached_by_tab(window):
    for page in (None, "model", "metric", "names"):
        if page is not None:
            window.edit(page)
        parent = window
        user.activate(parent)
        reached = set()
        for _ in range(150):
            parent.focusNextChild()
            reached.add(QApplication.focusWidget())
        assert [widget for widget in controls(parent) if not widget.toolTip()] == []
        assert [widget for widget in controls(parent) if widget not in reached] == []


def test_no_two_commands_share_a_key_and_help_and_the_manual_list_them_all(window):
    keys = [key for command in COMMANDS.values() for key in command.keys.split("; ") if key]
    letters = [(c.menu, letter.lower()) for c in COMMANDS.values() for letter in re.findall("&(.)", c.title)]
    assert [shared for shared, count in Counter(keys + letters).items() if count > 1] == []
    user.press(window, "F1")
    page = window.help_pages["keys"].browser.toPlainText()
    manual = (Path(__file__).parents[3] / "docs" / "window.md").read_text(encoding="utf-8")
    assert [key for key in keys if key not in page or key not in manual] == []


@pytest.mark.parametrize("example", ["independence", "titanic"])
def test_a_small_screen_holds_the_window_and_markup_stays_text(make_window, example):
    scene = load_scene(example)
    states = ("<b>", "50% & up_" * 4, *scene.state_names[2:])
    window = make_window(replace(scene, title="<b>" * 30, description="<i>x", states=states), (1280, 660))
    assert window.size().toTuple() == (1280, 660)
    assert window.stage.view.width() >= 600 and window.stage.view.height() >= 350
    for scroller in (window.workspace.sidebar, window.workspace.answer.details):
        assert scroller.widget().width() <= scroller.viewport().width()
    for label in window.findChildren(QLabel):
        assert label.textFormat() == Qt.TextFormat.PlainText or "<" not in label.text()


def test_on_a_very_small_screen_the_algebra_does_not_widen_the_window(make_window):
    window = make_window(size=(960, 512))
    space = window.workspace
    user.press(window, "Ctrl+7")
    assert window.size().toTuple() == (960, 512)
    assert space.sidebar.widget().width() <= space.sidebar.viewport().width()


def test_the_panels_keep_their_shares_when_the_window_shrinks(make_window):
    window = make_window(size=(1280, 900))
    user.press(window, "Ctrl+B")
    docks = [window.workspace.docks[name] for name in ("Answer", "Parameters", "Plan", "Tables")]
    shares = [dock.height() / 900 for dock in docks]
    for height in (800, 790, 650):
        window.resize(1280, height)
        user.pause(20)
    assert [dock.height() / 650 for dock in docks] == pytest.approx(shares, abs=0.02)


def test_the_plane_of_the_map_goes_with_its_problem(window):
    user.press(window, "Ctrl+4")
    assert window.session.display.drag_plane is not None
    window.session.open(user.foresee(window.session, load_scene("hardy-weinberg")))
    assert window.session.display.drag_plane is None and window.session.display.snap is None


def test_the_layout_and_the_theme_are_remembered(make_window):
    first = make_window()
    assert first.stage.tour_button.text() == "Take the tour"
    first.workspace.docks["Plan"].close()
    first.workspace.docks["Answer"].setFloating(True)
    user.click(first.workspace.sidebar.sections[-1].header)
    user.press(first, "Ctrl+]")
    first.menus.actions["Dark"].trigger()
    first.close()

    second = make_window(size=None)
    docks = second.workspace.docks
    assert docks["Answer"].isFloating() and not docks["Plan"].isVisible()
    assert not second.workspace.sidebar.sections[-1].folded and second.stage.tour_button.text() == "Tour"
    assert second.session.display.text_scale == 1.1
    second.choose_text_size(100)
    assert colour_at(second.workspace.sidebar, (3, 3)).max() < 0.25
    second.menus.actions["Reset Layout"].trigger()
    assert docks["Plan"].isVisible() and not docks["Answer"].isFloating()


def test_the_exact_answer_opens_in_full_with_room_to_read_it(window):
    space = window.workspace
    user.press(window, "Ctrl+B")
    height = space.tables.height()
    user.click(space.answer.readout.more_button)
    assert space.tables.pages["Algebra"].isVisible() and space.tables.height() > 1.5 * height
    user.press(window, "Ctrl+B")
    assert space.cells.isVisible() and space.tables.height() == height
    user.click(window.status.switches["Cells"])
    assert not space.tables.isVisible() and not window.status.switches["Cells"].isChecked()


def test_the_gallery_opens_an_example_by_the_keyboard(window):
    user.foresee(window.session, load_scene("hardy-weinberg"))
    user.press(window, "Ctrl+G")
    user.press(window.workspace.sidebar.scene.gallery.view(), "Down", "Return")
    assert window.session.solution.distance == pytest.approx(2**0.5 - 8 / 7)


def test_the_tour_shows_the_scene_that_each_stop_speaks_of(window):
    session, tour = window.session, window.stage.tour
    user.foresee(session, load_scene("hardy-weinberg"))
    user.click(window.stage.tour_button)
    for stop in STOPS:
        assert tour.isVisible() and tour.title.text() == stop.title and session.scene == stop.scene()
        if "tie" in stop.text or "twice" in stop.text:
            assert len(session.solution.minimizers) == 2
        user.click(tour.next_button)
    assert not tour.isVisible()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_shown_and_logged_and_the_work_survives(window):
    window.session.set_mu([1, 2, 3, 4])
    with report_errors(window.show_error):
        QTimer.singleShot(0, lambda: 1 / 0)
        user.until(window.stage.alarm.isVisible)
    assert "ZeroDivisionError" in window.stage.alarm.text.text()
    assert "Traceback" in folders.log_path().read_text(encoding="utf-8")
    assert window.documents.recovery.copy.exists()
    user.press(window, "Ctrl+Z")
    assert not window.session.modified


def test_the_plot_and_the_flat_map_can_each_take_the_middle_of_the_window(window):
    main, workspace = window.stage.view, window.workspace
    user.click(workspace.swaps["Parameters"])
    assert (main.view, workspace.parameters.current.view) == ("parameters", "simplex")
    assert main.current.isVisible() and not main.bars.isVisible()
    user.press(window, "Ctrl+4")
    assert main.view == "simplex"
    user.press(window, "Ctrl+8")
    assert main.view == "map" and main.current.isVisible() and not workspace.map.flat.isVisible()
    user.press(window, "Ctrl+1")
    assert (main.view, workspace.parameters.current.view) == ("simplex", "parameters")


def test_the_gallery_opens_at_the_present_example_though_its_title_is_cut_short(make_window):
    window = make_window("figure-exploded")
    window.workspace.show_gallery()
    gallery = window.workspace.sidebar.scene.gallery
    assert gallery.view().currentIndex().data() == window.session.scene.title
    gallery.hidePopup()


def test_changing_the_look_leaves_the_answer_its_height_and_no_stale_readout(window):
    answer, view = window.workspace.docks["Answer"], window.stage.view.simplex
    height = answer.height()
    view.show_readout(view.mu_pixel(), ["of the look before"])
    for _ in range(4):
        user.press(window, "Ctrl+4", "Ctrl+1")
    assert abs(answer.height() - height) <= 1 and not view.readout


def test_the_keys_stay_with_the_picture_when_it_turns_from_bars_to_a_simplex(make_window):
    window = make_window("independence-2x3")
    user.focus(window.stage.view)
    window.session.open(user.foresee(window.session, load_scene("hardy-weinberg")))
    assert window.stage.view.simplex.hasFocus()


def test_the_tour_goes_on_with_enter(window):
    user.foresee(window.session, STOPS[0].scene())
    user.press(window, "Ctrl+T", "Return")
    assert window.stage.tour.stop == 1
