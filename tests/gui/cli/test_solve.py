import json
from pathlib import Path

import numpy as np
import pytest
import sympy

from wassvar import load_scene


def solved(wassvar, arguments):
    result = wassvar(f"solve {arguments} --json")
    assert (result.status, result.err) == (0, "")
    return json.loads(result.out)


def test_the_text_gives_the_distance_the_minimizers_and_the_likelihood_estimate(wassvar):
    text = wassvar("solve hardy-weinberg --exact").out
    for part in ["W(μ, model) = 0.271356419516", "p = 0.7071068", "aa  → Aa", "√2 − 8/7", "p = 0.5714286"]:
        assert part in text


def test_the_json_has_every_minimizer_with_a_plan_that_costs_the_distance(wassvar):
    answer = solved(wassvar, "independence")
    assert answer["distance"] == pytest.approx(2 * 10**0.5 / 5 - 1, abs=1e-12)
    assert (len(answer["minimizers"]), answer["continuum"], answer["complete"]) == (2, False, True)
    for minimizer in answer["minimizers"]:
        plan, (p, q) = np.array(minimizer["plan"]), minimizer["parameters"]
        assert minimizer["nu"] == pytest.approx(np.kron([p, 1 - p], [q, 1 - q]))
        assert plan.sum(axis=1) == pytest.approx(minimizer["nu"])
        assert plan.sum(axis=0) == pytest.approx([0.1, 0.4, 0.4, 0.1])
        assert (plan * load_scene("independence").metric.array).sum() == pytest.approx(answer["distance"])


def test_the_json_has_the_table_of_cells_with_null_where_infeasible(wassvar):
    answer = solved(wassvar, "independence")
    assert [cell["label"] for cell in answer["cells"]] == list(range(1, 21))
    supports = [tuple((i - 1, j - 1) for i, j in cell["support"]) for cell in answer["cells"]]
    assert tuple(supports) == load_scene("independence").cell_labels
    minima = [cell["minimum"] for cell in answer["cells"]]
    assert None in minima
    assert min(filter(None, minima)) == pytest.approx(answer["distance"])


def test_the_exact_answer_is_one_that_sympy_reads(wassvar):
    exact = solved(wassvar, "hardy-weinberg --exact")["exact"]
    assert sympy.sympify(exact["expression"]).equals(sympy.sqrt(2) - sympy.Rational(8, 7))
    assert exact["minimal_polynomial"] == [49, 112, -34]


def test_a_model_by_equations_has_no_parameters(wassvar):
    answer = solved(wassvar, "continuum")
    assert answer["continuum"]
    assert "parameters" not in answer["minimizers"][0]
    assert "form a continuum" in wassvar("solve continuum").out


def test_the_likelihood_estimate_for_linkage_is_raos(wassvar):
    assert solved(wassvar, "linkage")["likelihood"]["parameters"] == pytest.approx([0.6268215], abs=1e-7)


@pytest.mark.parametrize(
    "mu", ["1,8,1", "0.1,0.8,0.1", "1/10,4/5,1/10", "[1,8,1]", "0,1;0,8;0,1", "10%,80%,10%"]
)
def test_mu_may_be_counts_decimals_or_fractions(wassvar, mu):
    assert solved(wassvar, f"hardy-weinberg --mu {mu}")["distance"] == pytest.approx(0.3)


def test_data_are_shown_beside_the_states_that_they_went_to(wassvar):
    Path("data.csv").write_text("genotype;n\naa;5\nAA;7\nAa;2\n", encoding="utf-16")
    lines = [line.split() for line in wassvar("solve hardy-weinberg --data data.csv").out.splitlines()]
    assert ["AA", "7", "AA"] in lines
    answer = solved(wassvar, "hardy-weinberg --data data.csv")
    assert answer["data"]["counts"] == [7, 2, 5]
    assert answer["distance"] == pytest.approx(2**0.5 - 8 / 7)


def test_a_time_limit_gives_an_interval_that_is_marked_and_holds_the_answer(wassvar):
    full, early = solved(wassvar, "titanic"), solved(wassvar, "titanic --time-limit 0")
    assert (full["complete"], early["complete"]) == (True, False)
    assert full["distance"] - full["lower_bound"] <= 3e-6
    assert early["lower_bound"] <= full["distance"]
    assert full["lower_bound"] <= early["distance"]
    assert "W(μ, model) ≤" in wassvar("solve titanic --time-limit 0").out


def test_the_json_says_where_a_list_of_cells_is_cut(wassvar):
    answer = solved(wassvar, f"four-bits --mu {','.join('1' * 16)}")  # ν = μ lies in millions of cells
    assert len(answer["minimizers"][0]["cells"]) == 256
    assert "cells is cut at 256" in answer["notes"][-1]
    assert solved(wassvar, "independence")["notes"] == []


def test_the_json_has_the_notes_of_the_test(wassvar):
    notes = solved(wassvar, "titanic --test --time-limit 0")["notes"]
    assert any("p may be too large" in note for note in notes)


def test_a_broken_triangle_inequality_is_noted(wassvar):
    assert "Note: d breaks the triangle inequality" in wassvar("solve squared-distance").out
