from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support.user import foresee, prepared, until
from wassvar import InputError, load_scene
from wassvar.transport.metric import read_metric
from wassvar.view import Camera
from wassvar_gui.state.masses import slide, typed_weights


def fractions(*counts):
    return tuple(Fraction(count, sum(counts)) for count in counts)


def test_a_drag_solves_only_the_last_mu_of_a_frame_and_is_one_step(session):
    start, solved = session.scene.mu, []
    session.solution_changed.connect(lambda: solved.append(session.solution.mu))
    session.begin_drag()
    for frame in (1, 2):
        for count in range(1, 6):
            session.set_mu([count, frame, 1, 1])
        until(lambda frame=frame: len(solved) == frame)
    session.end_drag()
    assert solved == [fractions(5, 1, 1, 1), fractions(5, 2, 1, 1)]
    session.undo()
    assert session.solution.mu == start and not session.history.past and not session.modified
    session.redo()
    assert session.solution.mu == fractions(5, 2, 1, 1) and session.modified


@pytest.mark.parametrize("mu", [[1, 2, 3], [1, -1, 1, 1], [float("nan"), 1, 1, 1], [0, 0, 0, 0]])
def test_a_bad_mu_changes_nothing(session, mu):
    scene = session.scene
    with pytest.raises(InputError):
        session.set_mu(mu)
    assert session.scene is scene and not session.history.past


def test_the_camera_is_no_edit_and_undo_leaves_it_alone(session):
    session.set_camera(Camera(azimuth=50.0))
    assert not session.modified and not session.history.past
    session.set_appearance(truncated=True)
    session.set_camera(Camera(azimuth=70.0))
    session.undo()
    assert not session.scene.appearance.truncated and session.scene.camera.azimuth == 70


def test_undo_brings_back_the_file_that_opening_another_replaced(session):
    session.history.mark_saved(session.scene, Path("first.json"))
    session.set_mu([1, 2, 3, 4])
    session.open(foresee(session, load_scene("hardy-weinberg")))
    assert session.solution.distance == pytest.approx(2**0.5 - 8 / 7) and not session.modified
    session.undo()
    assert session.history.origin.path == Path("first.json") and session.modified
    assert session.solution.mu == fractions(1, 2, 3, 4)


def test_the_old_scene_stays_live_while_a_problem_is_prepared_refused_or_cancelled(make_session):
    session, refusals = make_session("hardy-weinberg"), []
    session.refused.connect(lambda source, message: refusals.append(source))
    line, old = read_metric("line", 3), session.scene.metric
    session.edit("Edit", metric=line)
    assert session.preparation.busy
    session.workers.cancel()
    assert not session.preparation.busy and session.scene.metric == old and not session.history.past

    session.edit("Edit", metric=line)
    session.set_mu([1, 0, 1])
    assert session.scene.metric == old and session.solution.mu == fractions(1, 0, 1)
    prepared(session)
    assert session.scene.metric == line
    assert session.solution.distance == pytest.approx(2**0.5 - 1)  # |p² − 1/2| + |q² − 1/2| at p² = 1/2

    outside = load_scene(
        {"wassvar": 1, "model": {"equations": ["x1^2 + x2^2 + 1"]}, "metric": "line", "mu": [1, 1, 1]}
    )
    scene = session.scene
    session.edit("Edit", "test", model=outside.model)
    prepared(session)
    assert refusals == ["test"] and session.scene is scene


def test_a_provisional_answer_is_closed_at_rest_and_only_for_the_last_mu(make_session):
    session = make_session("independence-2x3")
    assert not session.solution.complete
    until(lambda: session.refinement.busy)
    session.set_mu([5, 1, 1, 1, 1, 5])
    until(lambda: session.solution.complete)
    assert session.solution.mu == fractions(5, 1, 1, 1, 1, 5)
    assert 0 <= session.solution.distance - session.solution.lower_bound <= 1e-6 * session.scene.metric.scale


def test_a_new_problem_clears_the_selection_and_a_new_title_does_not(session):
    session.display.select_cell(20)
    session.open(replace(session.scene, title="Another name"))
    assert session.display.highlight.selected_cell == 20
    session.open(foresee(session, load_scene("hardy-weinberg")))
    assert session.display.highlight.selected_cell is None


def test_sliding_one_mass_keeps_the_proportions_of_the_others():
    assert tuple(slide(fractions(1, 4, 4, 1), 0, Fraction(1, 2))) == fractions(9, 4, 4, 1)
    assert tuple(slide(fractions(1, 0, 0), 0, Fraction(1, 2))) == fractions(2, 1, 1)
    untidy = slide(fractions(125, 18, 20, 34), 1, Fraction(37, 100))
    assert sum(untidy) == 1 and untidy[1] == Fraction(37, 100)
    assert all(1000 % mass.denominator == 0 for mass in untidy)


def test_typed_numbers_are_probabilities_up_to_one_and_counts_beyond():
    mu = fractions(1, 1, 2)
    assert tuple(typed_weights(mu, {0: Fraction(2, 5)})) == fractions(2, 1, 2)
    assert typed_weights(mu, {0: Fraction(7), 1: Fraction(2), 2: Fraction(5)}) == [7, 2, 5]


def test_a_drag_may_change_the_problem_at_every_step_and_is_one_step_of_undo(make_session):
    session, refusals = make_session("hardy-weinberg"), []
    session.refused.connect(lambda source, message: refusals.append(message))
    start = session.scene
    session.set_mu([1, 0, 1])
    session.begin_drag()
    for metric in ([[0, 2, 1], [2, 0, 1], [1, 1, 0]], [[0, -1, 1], [1, 0, 1], [1, 1, 0]], "line"):
        session.adjust("Move d", lambda scene, metric=metric: replace(scene, metric=read_metric(metric, 3)))
        session.flush()
    assert session.dragging and len(refusals) == 1
    session.end_drag()
    assert session.solution.distance == pytest.approx(2**0.5 - 1)
    session.undo()
    assert session.scene.metric == start.metric and session.scene.mu == fractions(1, 0, 1)


def test_an_example_loses_its_title_only_if_its_own_data_are_replaced(make_session):
    without_data, with_data = make_session("hardy-weinberg"), make_session("linkage")
    for count in (5, 6):
        without_data.set_counts([count, 3, 2])
    with_data.set_counts([5, 3, 2, 1])
    assert without_data.scene.title and without_data.scene.sample_size == 11
    assert not with_data.scene.title and not with_data.scene.source
