from math import sqrt

import numpy as np
import pytest

from wassvar.base.rationals import read_distribution
from wassvar.models.reading import read_model_and_metric
from wassvar.solvers.minimizers.polish import Patch
from wassvar.solvers.minimizers.symmetries import symmetries
from wassvar.solvers.minimizers.ties import Candidate, decide
from wassvar.transport.distance import Transport


def independence(*shape):
    return {"family": "independence", "shape": list(shape)}


def verdict(spec, metric, counts, *starts):
    model, metric = read_model_and_metric(spec, metric)
    transport, mu = Transport(metric), read_distribution(counts)
    patch, candidates = Patch(model.numerators, model.inequalities), []
    for start in np.array(starts, dtype=float):
        nu = model.evaluate(start)
        value = float(transport.distance(np.array(mu, dtype=float), nu)) / metric.scale
        candidates.append(Candidate(patch, start, nu, value))
    found = decide(model, transport, mu, candidates)
    for each in found.minimizers:
        assert model.evaluate(each.parameters) == pytest.approx(each.nu, abs=1e-12)
    return found


@pytest.mark.parametrize(
    ("spec", "metric", "counts", "order"),
    [
        (independence(2, 2, 2), "hamming", [1] * 8, 48),
        (independence(2, 2, 2), "hamming", [3, 3, 4, 3, 4, 3, 4, 4], 6),
        (independence(2, 2, 2), "line", [1] * 8, 2),
        (independence(3, 3), "hamming", [2, 1, 1, 1, 2, 1, 1, 1, 2], 12),
        (independence(3, 3), "hamming", [3, 1, 4, 1, 5, 9, 2, 6, 5], 1),
        ({"family": "multinomial", "trials": 2, "outcomes": 3}, "discrete", [2, 3, 3, 2, 3, 2], 6),
    ],
)
def test_the_symmetries_generate_the_whole_group(spec, metric, counts, order):
    model, metric = read_model_and_metric(spec, metric)
    generators = symmetries(model, metric, read_distribution(counts))
    group = [tuple(range(len(counts)))]
    for element in group:
        group += {tuple(np.array(element)[each.states]) for each in generators} - set(group)
    assert len(group) == order


def test_one_start_gives_both_of_the_papers_minimizers():
    found = verdict(independence(2, 2), "hamming", [1, 4, 4, 1], [0.3, 0.31])
    assert found.value == pytest.approx((2 * sqrt(10) / 5 - 1) / 2, abs=1e-16)
    assert (len(found.minimizers), found.continuum, found.certain) == (2, False, False)


def test_two_minimizers_that_floats_cannot_separate_are_no_continuum():
    found = verdict(independence(2, 2), "hamming", [1000, 1001, 1001, 1002], [2001 / 4004] * 2)
    assert (len(found.minimizers), found.continuum) == (2, False)


@pytest.mark.parametrize("p", ["p", "(p^2)", "((p+q^2)/2)"])
def test_a_flat_minimum_is_one_point(p):
    coordinates = [f"{c}*{p}^{i}*(1-{p})^{6 - i}" for i, c in enumerate([1, 6, 15, 20, 15, 6, 1])]
    spec = {"parameters": ["p", "q"], "coordinates": coordinates}
    start = [0.709, 0.5] if p == "(p^2)" else [0.502, 0.707]
    found = verdict(spec, "discrete", [0, 1, 0, 1, 0, 1, 0], start)
    assert (found.value, len(found.minimizers), found.continuum) == (0.5, 1, False)
    assert found.minimizers[0].nu[0] == pytest.approx(1 / 64, abs=1e-7)


@pytest.mark.parametrize("start", [[0.3, 0.5], [0.5, 0.3]])
def test_a_curve_of_minimizers_is_a_continuum(start):
    assert verdict(independence(2, 2), "line", [1, 4, 4, 1], start).continuum
