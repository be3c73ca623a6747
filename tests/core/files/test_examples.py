from importlib import resources

import numpy as np
import pytest

from tests.support.transport import emd
from wassvar import load_scene
from wassvar.base.rationals import read_distribution
from wassvar.files.examples import example_groups, list_examples
from wassvar.files.scenes import scene_from_text, scene_to_text


def test_the_gallery_lists_every_example_with_a_line_on_what_to_try():
    files = {path.name for path in (resources.files("wassvar_resources") / "examples").iterdir()}
    assert files == {f"{name}.json" for name in [*example_groups(), "index"]}
    assert all(example.title and example.description for example in list_examples())


@pytest.mark.parametrize("name", example_groups())
def test_every_example_is_solved_and_survives_saving(name):
    scene = load_scene(name)
    solution = scene.problem.solve(scene.mu)
    assert solution.complete
    assert solution.distance > 0
    for minimizer in solution.minimizers:
        assert emd(scene.metric.array, solution.mu_array, minimizer.nu) == pytest.approx(
            solution.distance, abs=1e-6
        )
    assert scene_from_text(scene_to_text(scene)) == scene


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("linkage", {"AB": 125, "Ab": 18, "aB": 20, "ab": 34}),
        ("abo", {"A": 186, "B": 38, "AB": 13, "O": 284}),
        (
            "berkeley",
            {"Admitted Male": 1198, "Admitted Female": 557, "Rejected Male": 1493, "Rejected Female": 1278},
        ),
        (
            "titanic",
            {
                "Died Child Male": 35,
                "Died Child Female": 17,
                "Died Adult Male": 1329,
                "Died Adult Female": 109,
            }
            | {"Survived Child Male": 29, "Survived Child Female": 28}
            | {"Survived Adult Male": 338, "Survived Adult Female": 316},
        ),
    ],
)
def test_real_data_are_the_published_counts_and_are_credited(name, counts):
    scene = load_scene(name)
    assert scene.mu == read_distribution([counts[state] for state in scene.state_names])
    assert scene.source


def test_the_blood_groups_follow_from_the_alleles():
    a, b, o = 0.2, 0.1, 0.7
    expected = [a * a + 2 * a * o, b * b + 2 * b * o, 2 * a * b, o * o]
    assert load_scene("abo").model.evaluate([a, b]) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["cusp", "isolated-point"])
def test_the_singular_examples_open_with_the_minimizer_at_the_singular_point(name):
    scene = load_scene(name)
    (minimizer,) = scene.problem.solve(scene.mu).minimizers
    assert minimizer.nu == pytest.approx(np.full(3, 1 / 3))


def test_the_example_of_a_continuum_opens_on_one():
    scene = load_scene("continuum")
    assert scene.problem.solve(scene.mu).continuum
