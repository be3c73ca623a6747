from fractions import Fraction

import pytest

from tests.support import user
from tests.support.mouse import show
from wassvar import load_scene
from wassvar_gui.panels.common.wording import mass_texts
from wassvar_gui.panels.inputs.mu import MuPanel


@pytest.fixture
def panel(qtbot, session):
    return show(qtbot, MuPanel(session), (280, 200))


def texts(panel):
    return [field.text() for field in panel.fields if field.isVisible()]


def counts(session, total):
    return [mass * total for mass in session.solution.mu]


def test_counts_typed_field_by_field_are_divided_by_their_sum(panel, session):
    for field, count in zip(panel.fields, ("1", "18", "20", "34"), strict=True):
        user.type_into(field, count, "Tab")
    assert counts(session, 73) == [1, 18, 20, 34]
    assert texts(panel) == ["1", "18", "20", "34"] and "73" in panel.remark.text()


def test_a_typed_probability_is_kept_and_the_others_make_room(panel, session):
    user.type_into(panel.fields[0], "0.1 ", "Return")
    user.type_into(panel.fields[1], "1/2", "Return")
    assert counts(session, 50) == [5, 25, 16, 4]


def test_all_of_mu_can_be_typed_in_one_field(panel, session):
    user.type_into(panel.fields[2], "3, 1, 0, 4", "Return")
    assert counts(session, 8) == [3, 1, 0, 4]


@pytest.mark.parametrize(
    "text", ["1, 2, 7", "1,2,7", "1 2 7", "1;2;7", "10, 20, 70", "0,1; 0,2; 0,7", "(1, 2, 7)"]
)
def test_three_short_numbers_are_all_of_mu(qtbot, make_session, text):
    session = make_session("hardy-weinberg")
    user.type_into(show(qtbot, MuPanel(session)).fields[0], text, "Return")
    assert counts(session, 10) == [1, 2, 7]


@pytest.mark.parametrize("text", ["0,25", ",25", "25,0 %", "2,5e-1"])
def test_a_decimal_comma_is_read(panel, session, text):
    user.type_into(panel.fields[0], text, "Return")
    assert session.scene.mu[0] == Fraction(1, 4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,329", "1329 or 1.329"),
        ("-1", "negative"),
        ("nan", "nan"),
        ("1, 2, 3", "3"),
        ("0, 0, 0, 0", "zero"),
    ],
)
def test_bad_input_is_explained_under_its_field_and_changes_nothing(panel, session, text, cause):
    before, field = session.solution, panel.fields[1]
    user.type_into(field, text, "Return")
    assert session.solution is before
    assert panel.error.isVisible() and cause in panel.error.text().lower()
    assert field.y() < panel.error.y() < panel.fields[2].y()
    user.press(field, "Esc")
    assert not panel.error.isVisible() and field.text() == "2/5"


def test_a_slider_dragged_to_its_end_and_back_restores_the_proportions(panel, session):
    user.slide(panel.sliders[0], 0.1, 1)
    assert counts(session, 1) == [1, 0, 0, 0] and len(session.history.past) == 1
    user.focus(panel.sliders[0])
    user.press(panel, "PgDown")
    session.flush()
    assert counts(session, 90) == [81, 4, 4, 1]


@pytest.mark.parametrize("example", ["hardy-weinberg", "titanic"])
def test_the_rows_follow_the_states_and_no_name_lies_under_a_slider(panel, session, example):
    session.open(user.foresee(session, load_scene(example)))
    panel.resize(280, 400)
    user.pause(1)
    assert len(texts(panel)) == session.scene.size
    for name, slider in zip(panel.names[: session.scene.size], panel.sliders, strict=False):
        assert not name.cut and not name.geometry().intersects(slider.geometry())


def test_masses_are_shown_exactly_or_else_marked_as_rounded():
    def shown(*weights):
        return mass_texts(tuple(Fraction(weight, sum(weights)) for weight in weights))

    assert shown(1, 4, 5) == ["1/10", "2/5", "1/2"]
    assert shown(1, 0, 9999) == ["0.0001", "0", "0.9999"]
    assert shown(14, 6, 66) == ["7/43", "3/43", "33/43"]
    assert shown(14, 5, 67) == ["14/86", "5/86", "67/86"]
    assert shown(1, 100_000, 200_000) == ["3.3e-06…", "0.33333…", "0.66666…"]
