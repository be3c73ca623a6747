import pytest

from tests.support import user
from tests.support.mouse import show
from wassvar.pictures import looks
from wassvar_gui.panels.inputs.layers import LayersPanel, ShapePanel


def test_each_layer_has_a_switch_and_an_opacity_that_undo_restores(qtbot, session):
    panel, start = show(qtbot, LayersPanel(session), (300, 340)), session.scene.appearance
    for layer in (layer for layer, switch in panel.switches.items() if switch.isVisible()):
        if not panel.switches[layer].isChecked():
            user.click(panel.switches[layer])
        user.slide(panel.opacities[layer], 0.9, 0.5)
        assert looks.strength(session.scene.appearance, layer) == pytest.approx(0.5, abs=0.02)
        user.click(panel.switches[layer])
        assert looks.strength(session.scene.appearance, layer) == 0
    while session.history.past:
        session.undo()
    assert session.scene.appearance == start and panel.switches["model"].isChecked()


def test_the_radius_follows_the_distance_until_the_user_sets_it(qtbot, session):
    panel = show(qtbot, ShapePanel(session), (300, 130))
    assert panel.radius_value.text() == "0.265"
    user.slide(panel.radius, 0.2, 1)
    session.set_mu([1, 0, 0, 0])
    assert session.scene.appearance.ball_radius == 2 and not panel.touching.isChecked()
    user.click(panel.touching)
    assert session.scene.appearance.ball_radius is None and panel.radius_value.text() == "0.000"
