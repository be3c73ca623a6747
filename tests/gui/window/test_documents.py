import json
import os
from fractions import Fraction

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox

from tests.support import user
from wassvar import load_scene
from wassvar.files.scenes import scene_to_text
from wassvar.view import Camera
from wassvar_gui.panels.inputs.assignment import AssignmentDialog
from wassvar_gui.state import folders
from wassvar_gui.state.recovery import find_orphan


def counts(window, total):
    return [mass * total for mass in window.session.solution.mu]


def test_a_saved_scene_comes_back_whole_by_a_drop_and_from_the_recent_files(window, tmp_path):
    session, path = window.session, tmp_path / "50% & up.json"
    session.set_mu([Fraction(1, 7), 2, 3, 4])
    session.set_camera(Camera(azimuth=33.0, zoom=1.5))
    user.press(window, "Ctrl+2", "Ctrl+S")
    assert window.isWindowModified()
    user.name_file(window, path.with_suffix(""))
    saved = session.scene
    assert load_scene(path) == saved and not window.isWindowModified()

    window.documents.open_example("independence")
    assert session.scene != saved
    user.drop(window, path)
    assert session.scene == saved and path.name in window.windowTitle()

    window.documents.open_example("independence")
    window.menus.menus["File"].aboutToShow.emit()
    window.menus.recent.actions()[0].trigger()
    assert session.scene == saved and folders.recent_files() == [path]


def test_a_bad_file_is_explained_and_the_scene_stays(window, tmp_path):
    scene, path = window.session.scene, tmp_path / "next.json"
    path.write_text('{"wassvar": 99}')
    user.drop(window, path)
    assert window.stage.alarm.isVisible() and "newer" in window.stage.alarm.text.text()
    assert window.session.scene is scene and folders.recent_files() == []


def test_closing_asks_first_and_a_failed_save_keeps_the_window_open(window, tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    window.session.history.mark_saved(window.session.scene, tmp_path / "work.json")
    window.session.set_mu([1, 2, 3, 4])
    window.close()
    user.answer(window, "Cancel")
    assert window.isVisible()

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        window.close()
        user.answer(window, "Save")
    assert window.isVisible() and window.stage.alarm.isVisible() and window.session.modified

    window.close()
    user.answer(window, "Save")
    assert not window.isVisible() and load_scene(tmp_path / "work.json").mu == window.session.scene.mu
    assert find_orphan() is None


def test_another_example_replaces_one_that_was_played_with_but_asks_about_an_edit(window):
    window.session.set_mu([1, 2, 3, 4])
    window.documents.open_example("independence")
    assert counts(window, 10) == [1, 4, 4, 1]
    window.session.edit("Edit", title="Mine")
    window.documents.open_example("independence")
    assert window.session.scene.title == "Mine" and user.shown(window, QMessageBox)


def test_unsaved_work_is_offered_back_only_once_its_window_is_gone(make_window):
    first = make_window()
    first.session.set_mu([1, 2, 3, 4])
    copy = first.documents.recovery.copy
    user.until(copy.exists)
    assert find_orphan() is None
    content = copy.read_bytes()
    first.close_unasked()
    assert not copy.exists()
    copy.write_bytes(content)  # as a crash leaves it

    second = make_window()
    assert "unsaved work" in second.stage.notice.text.text()
    user.click(second.stage.notice.buttons[0])
    assert counts(second, 10) == [1, 2, 3, 4] and second.session.modified
    assert not copy.exists() and second.documents.recovery.copy.exists()


def test_pasted_counts_are_matched_by_name_shown_and_open_to_correction(window):
    QGuiApplication.clipboard().setText("11\t4\n00\t1\n10\t3\n01\t2\n")
    user.press(window, "F6", "Ctrl+V")
    dialog = user.shown(window, AssignmentDialog)
    assert [amount.text() for amount, _ in dialog.amounts] == ["1", "2", "3", "4"]
    assert counts(window, 10) == [1, 4, 4, 1]
    user.choose(dialog.choices[0], "3")
    user.click(dialog.ok_button)
    assert counts(window, 10) == [4, 2, 3, 1]


def test_a_large_table_is_read_in_the_background_and_a_misfit_is_explained(window, tmp_path):
    path = tmp_path / "observations.csv"
    path.write_text("state\n" + "00\n01\n01\n10\n11\n" * 5000)
    user.press(window, "Ctrl+I")
    user.name_file(window, path)
    assert window.session.workers.activity
    user.click(user.until(lambda: user.shown(window, AssignmentDialog)).ok_button)
    assert counts(window, 5) == [1, 2, 1, 1]

    path.write_text("1,2,3\n")
    user.drop(window, path)
    assert "not imported" in window.stage.alarm.text.text() and counts(window, 5) == [1, 2, 1, 1]


def test_closing_asks_about_text_that_the_editor_has_not_applied(window):
    window.edit("model")
    formulas = window.editor.model_page.formulas
    user.type_into(formulas, "p^3")
    window.session.open(user.foresee(window.session, load_scene("hardy-weinberg")))
    window.close()
    user.answer(window, "Cancel")
    assert window.isVisible() and formulas.isVisible() and formulas.toPlainText() == "p^3"
    window.close()
    user.answer(window, "Discard")
    assert window.session.workers.closed


@pytest.mark.parametrize("lock", [b"", b"\0\0\0", b"garbage\n"])
def test_a_damaged_lock_hides_no_recovery_copy(qapp, home, lock):
    scene = load_scene("independence")
    copy = home / "recovery" / "0123.json"
    copy.parent.mkdir(parents=True)
    copy.write_text(json.dumps({"path": None, "scene": scene_to_text(scene)}))
    copy.with_suffix(".lock").write_bytes(lock)
    orphan = find_orphan()
    assert orphan.scene == scene
    orphan.discard()
