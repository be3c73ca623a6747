from fractions import Fraction

import numpy as np
import pytest

from tests.support.maps import area_of, atlas_of, distances_to, points_of, problem_of
from wassvar import Problem
from wassvar.algebra.pieces import identify
from wassvar.maps.atlas import TouchingFace
from wassvar.maps.charting import chart, resolutions
from wassvar.maps.plane import Plane

TRIANGLE = Plane((0, 0, 0), Fraction(0))
HARDY_WEINBERG = {"parameters": ["p"], "coordinates": ["p^2", "2p(1-p)", "(1-p)^2"]}
OPPOSITE = (Fraction(2, 5), Fraction(1, 10), Fraction(1, 10), Fraction(2, 5))


def test_hardy_weinberg_has_a_linear_piece_exactly_where_both_homozygotes_are_rare():
    atlas = atlas_of("hardy-weinberg")
    (index,) = [k for k, region in enumerate(atlas.regions) if region.formula == "μ₂ − 1/2"]
    mus = points_of(atlas.plane, 1500)
    excess = mus[:, [0, 2]].max(axis=1) - 1 / 4
    for mu, beyond in zip(mus, excess, strict=True):
        assert (atlas.region_at(mu) == index) == (beyond < 0) or abs(beyond) < 2e-4
    assert area_of(atlas.regions[index].triangles) == pytest.approx(area_of(np.eye(3)[None]) / 8, rel=2e-3)
    assert atlas.regions[index].faces == (TouchingFace(1, ((0, 1), (2, 1))),)


def test_hardy_weinberg_has_one_tie_line_where_the_homozygotes_are_equal_and_common():
    tie_lines = atlas_of("hardy-weinberg").tie_lines
    assert np.abs(tie_lines[..., 0] - tie_lines[..., 2]).max() < 1e-4
    assert tie_lines[..., 0].min() > 1 / 4 - 1e-4
    on_tie_line = np.array([(t, 1 - 2 * t, t) for t in np.linspace(0.256, 0.5, 40)])
    assert distances_to(tie_lines, on_tie_line).max() < 1e-4


def test_the_border_at_which_only_the_formula_changes_is_no_tie_line():
    atlas, on_border = atlas_of("hardy-weinberg"), np.array([0.25, 0.65, 0.1])
    assert distances_to(atlas.borders, on_border) < 1e-4
    assert distances_to(atlas.tie_lines, on_border) > 0.1


def test_two_planes_show_all_eight_formulas_of_two_bits():
    atlases = atlas_of("independence"), atlas_of("independence", (1, 0, 0, 0))
    assert {region.formula for atlas in atlases for region in atlas.regions} == {
        "2(√μ₁)(1 − √μ₁) − μ₂ − μ₃",
        "2(√μ₂)(1 − √μ₂) − μ₁ − μ₄",
        "2(√μ₃)(1 − √μ₃) − μ₁ − μ₄",
        "2(√μ₄)(1 − √μ₄) − μ₂ − μ₃",
        "|μ₁μ₄ − μ₂μ₃|/(μ₁ + μ₂)",
        "|μ₁μ₄ − μ₂μ₃|/(μ₁ + μ₃)",
        "|μ₁μ₄ − μ₂μ₃|/(μ₂ + μ₄)",
        "|μ₁μ₄ − μ₂μ₃|/(μ₃ + μ₄)",
    }


def test_the_papers_distribution_lies_on_a_tie_line():
    assert distances_to(atlas_of("independence").tie_lines, np.array([0.1, 0.4, 0.4, 0.1])) < 1e-4


@pytest.mark.parametrize("name", ["independence", "cusp", "finite-set", "region", "twisted-cubic"])
def test_the_regions_tile_the_plane_and_each_has_the_formula_that_holds_in_it(name):
    atlas = atlas_of(name)
    corners = atlas.plane.corners
    whole = area_of(corners[[(0, k, k + 1) for k in range(1, len(corners) - 1)]])
    assert sum(area_of(region.triangles) for region in atlas.regions) == pytest.approx(whole, rel=1e-3)
    mus = points_of(atlas.plane, 300)
    mus = mus[distances_to(atlas.borders, mus) > 2e-3]
    pieces = identify(problem_of(name), mus)
    held = [repr(pieces.formulas[index].absolute.key) for index in pieces.indices]
    assert [atlas.regions[atlas.region_at(mu)].identity for mu in mus] == held


def test_the_tie_break_does_not_change_the_map():
    weights = [[0, 3, 1], [2, 0, 5], [4, 1, 0]]
    other = chart(Problem(HARDY_WEINBERG, "discrete", weights), TRIANGLE, 1)
    own = atlas_of("hardy-weinberg")
    assert [(r.formula, r.faces) for r in other.regions] == [(r.formula, r.faces) for r in own.regions]
    assert len(own.regions) == 3


def test_only_a_region_with_a_continuum_is_hatched():
    assert not atlas_of("hardy-weinberg").hatching
    # The minimizers on this segment form a continuum unless the ball meets it at one of its ends.
    problem = Problem({"parameters": ["t"], "coordinates": ["1 + t", "2 - t", "3"]}, "discrete")
    strokes = chart(problem, TRIANGLE, 1).hatching["continuum"]
    assert distances_to(strokes, np.array([0.4, 0.4, 0.2])) < 0.02
    assert problem.solve([4, 4, 2]).continuum
    assert distances_to(strokes, np.array([0.55, 0.02, 0.43])) > 0.1
    assert not problem.solve([55, 2, 43]).continuum


def test_a_plane_that_lies_in_a_tie_line_is_hatched_there():
    atlas = atlas_of("independence", (1, 0, 0, -1), stage=0)
    assert distances_to(atlas.hatching["several"], np.array(OPPOSITE, dtype=float)) < 0.02


def test_contour_lines_lie_at_their_levels_and_bands_between_them():
    relief, problem = atlas_of("hardy-weinberg").relief, problem_of("hardy-weinberg")
    levels = problem.solve_many(np.abs(relief.contours[:, 0])).distances / relief.step
    assert np.abs(levels - levels.round()).max() < 0.1
    for k, band in enumerate(relief.bands):
        inside = problem.solve_many(band.mean(axis=1)).distances / relief.step
        assert k - 0.1 < inside.min() and inside.max() < k + 1.1


def test_a_map_sharpens_in_stages():
    stages = [
        atlas_of("hardy-weinberg", stage=k) for k in range(len(resolutions(problem_of("hardy-weinberg"))))
    ]
    assert [(atlas.stage, atlas.sharp) for atlas in stages] == [(0, False), (1, False), (2, True)]


def test_a_plane_that_only_touches_the_simplex_has_an_empty_map():
    atlas = atlas_of("independence", mu=tuple(map(Fraction, (0, 0, 0, 1))))
    assert atlas.sharp and not atlas.regions
    assert atlas.region_at(np.eye(4)[3]) is None


def test_a_face_of_the_tetrahedron_can_be_mapped():
    atlas = atlas_of("independence", mu=tuple(map(Fraction, (1, 0, 0, 0))), stage=0)
    assert sum(area_of(r.triangles) for r in atlas.regions) == pytest.approx(
        area_of(np.eye(3)[None]), rel=1e-3
    )


def test_a_model_for_branch_and_bound_gets_a_rough_map_that_says_so():
    coordinates = ["(a + b)q", "(a + b)(1 - q)", "(2 - a - b)q", "(2 - a - b)(1 - q)"]
    problem = Problem({"parameters": ["a", "b", "q"], "coordinates": coordinates}, "hamming")
    atlas = chart(problem, atlas_of("independence").plane, 0)
    assert "rough" in atlas.note and not atlas.sharp
    region = atlas.regions[atlas.region_at(np.array([0.05, 0.58, 0.27, 0.1]))]
    assert region.formula == "2(√μ₂)(1 − √μ₂) − μ₁ − μ₄"
    assert distances_to(atlas.tie_lines, np.array([0.1, 0.4, 0.4, 0.1])) < 0.02
