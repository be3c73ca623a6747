import numpy as np
import pytest

from wassvar import load_scene
from wassvar.maps.sweep import sweep


def events(result):
    return [(event.kind, pytest.approx(float(event.value), abs=1e-4)) for event in result.events]


def points(rows, metric="discrete", low=0, high=1):
    constants = {"t": {"value": high, "range": [low, high]}}
    scene = {"model": {"points": rows}, "metric": metric, "mu": [1, 1, 1], "constants": constants}
    return load_scene({"wassvar": 2, **scene})


def test_w_has_a_kink_where_the_curve_passes_through_mu():
    result = sweep(load_scene("inbreeding"), "F", 21)
    assert ("kink", 17 / 24) in events(result)  # 1 − (1/7) / (2 · 4/7 · 3/7)
    assert result.samples[0].distance == pytest.approx(2**0.5 - 8 / 7)


def test_w_is_concave_in_a_weight_and_the_minimizer_jumps_at_its_kink():
    result = sweep(load_scene("weighted-bits"), "w", 7)
    assert np.diff([sample.distance for sample in result.samples], 2).max() < 1e-12
    (jump,) = [event for event in result.events if event.kind == "jump"]
    assert np.abs(jump.before.nus - jump.after.nus).max() > 0.05
    assert jump.before.distance == pytest.approx(jump.after.distance, abs=1e-4)
    assert len(result.runs()) == 2


@pytest.mark.parametrize("steps", [8, 11])
def test_a_kink_of_the_metric_alone_is_found(steps):
    scene = points([[2, 1, 0]], {"graph": [[1, 2, "1/4"], [2, 3, "1/4"], [1, 3, "t"]]}, "1/10", "11/10")
    assert events(sweep(scene, "t", steps)) == [("kink", 0.5)]


def test_a_smooth_sweep_has_no_special_value():
    assert not sweep(points([["1 + t^2", "1/2", 1]], low="3/4"), "t", 21).events


def test_values_with_no_answer_keep_their_cause():
    result = sweep(points([[2, 1, 0]], [[0, 1, "t"], [1, 0, 1], ["t", 1, 0]], -1, 2), "t", 8)
    assert "is negative" in result.samples[0].cause
    assert events(result) == [("end", 0)]
