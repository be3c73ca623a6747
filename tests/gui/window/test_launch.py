from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton

from wassvar import InputError, load_scene
from wassvar.models.reading import read_model
from wassvar_gui.window.launch import is_quick, prepare_patiently


def test_a_slow_first_scene_is_prepared_in_a_worker(qapp):
    scene = load_scene("cusp")
    assert not is_quick(scene.model) and is_quick(load_scene("independence").model)
    assert prepare_patiently(scene, "cusp.json").solve(scene.mu).distance == pytest.approx(11 / 60)


def test_a_first_scene_that_cannot_be_prepared_is_refused(qapp):
    scene = replace(load_scene("cusp"), model=read_model({"equations": ["x1 = 2"]}, 3))
    with pytest.raises(InputError, match="simplex"):
        prepare_patiently(scene, "far.json")


def test_the_wait_for_the_first_scene_can_be_cancelled(qapp):
    def cancel():
        (box,) = (widget for widget in QApplication.topLevelWidgets() if isinstance(widget, QProgressDialog))
        box.findChild(QPushButton).click()

    QTimer.singleShot(0, cancel)
    assert prepare_patiently(load_scene("twisted-cubic"), "slow.json") is None
