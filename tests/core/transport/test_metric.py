import math

import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path

from wassvar import InputError
from wassvar.transport.metric import read_metric


@pytest.mark.parametrize(
    ("spec", "n", "first_row"),
    [
        ("discrete", 4, [0, 1, 1, 1]),
        ("line", 4, [0, 1, 2, 3]),
        ("cycle", 5, [0, 1, 2, 2, 1]),
        ("Hamming", 4, [0, 1, 1, 2]),
        ("hamming", 8, [0, 1, 1, 2, 1, 2, 2, 3]),
        ("hamming", 9, [0, 1, 1, 1, 2, 2, 1, 2, 2]),
        ("grid", 9, [0, 1, 2, 1, 2, 3, 2, 3, 4]),
        ({"name": "hamming", "shape": [2, 3]}, None, [0, 1, 1, 1, 2, 2]),
        ({"name": "grid", "shape": [2, 3]}, 6, [0, 1, 2, 1, 2, 3]),
    ],
)
def test_named_metrics_are_the_usual_ones(spec, n, first_row):
    metric = read_metric(spec, n)
    assert metric.to_json()[0] == first_row
    assert metric.notes == ()


@pytest.mark.parametrize("seed", range(5))
def test_a_graph_gives_the_lengths_of_shortest_paths(seed):
    rng = np.random.default_rng(seed)
    lengths = np.triu(rng.integers(1, 20, (7, 7)) * (np.eye(7, k=1) + rng.random((7, 7)) > 0.6), 1)
    edges = [[i + 1, j + 1, lengths[i, j]] for i, j in np.argwhere(lengths)]
    assert (read_metric({"graph": edges}).array == shortest_path(lengths, directed=False)).all()


def test_a_matrix_that_is_symmetric_up_to_rounding_takes_the_simpler_entry():
    assert read_metric([[0, 0.1 + 0.2], [0.3, 0]]).to_json() == [[0, "3/10"], ["3/10", 0]]
    single = np.array([[0, 0.3], [np.nextafter(np.float32(0.3), 1), 0]], dtype=np.float32)
    assert read_metric(single).to_json() == [[0, "3/10"], ["3/10", 0]]
    with pytest.raises(InputError, match=r"not symmetric: d\(2, 3\)"):
        read_metric([[0, 1e16, 1e16], [1e16, 0, 1.0], [1e16, 1.001, 0]])


def test_entries_are_kept_exact():
    assert read_metric([[0, 0.1], ["1/10", 0]]).to_json() == [[0, "1/10"], ["1/10", 0]]


@pytest.mark.parametrize(
    ("matrix", "note"),
    [
        ([[0, 1, 4], [1, 0, 1], [4, 1, 0]], "states 1, 2, 3: d(1, 3) = 4 > d(1, 2) + d(2, 3) = 2"),
        ([[1, 1], [1, 0]], "nonzero diagonal"),
        ([[0, 0], [0, 0]], "mass moves freely between the states 1 and 2"),
    ],
)
def test_a_cost_that_is_no_metric_is_accepted_with_a_note(matrix, note):
    assert note in " ".join(read_metric(matrix).notes)


@pytest.mark.parametrize(
    ("spec", "n", "cause"),
    [
        ([[0, 1], [2, 0]], 2, "metric: it is not symmetric: d(1, 2) = 1 but d(2, 1) = 2"),
        ([[0, -1], [-1, 0]], 2, "d(1, 2) = -1 is negative"),
        ([[0, math.nan], [1, 0]], 2, "row 1, column 2: NaN is not a finite number"),
        (np.array([[0, 1], [math.inf, 0]]), 2, "row 2, column 1: infinity"),
        ([[0, 1e200], [1e200, 0]], 2, "outside the limits"),
        ([[0, 1], [1]], 2, "row 2: a square matrix"),
        ([[0, 1], [1, 0]], 3, "it is 2×2, but there are 3 states"),
        (np.ones((65, 65)), None, "the limit is 64 states"),
        ("haming", 4, "did you mean 'hamming'?"),
        ("grid", 6, "needs a shape"),
        ({"graph": [[1, 2], [3, 4]]}, 4, "no path joins the states 1 and 3"),
        ({"graph": [[1, 2, -1]]}, 2, "edge 1: the length -1 is negative"),
        ({"graph": [[0, 1]]}, 2, "edge 1: expected a whole number from 1 to 2"),
    ],
)
def test_a_bad_metric_is_refused_with_the_place_and_the_cause(spec, n, cause):
    with pytest.raises(InputError) as caught:
        read_metric(spec, n)
    assert cause in str(caught.value)
