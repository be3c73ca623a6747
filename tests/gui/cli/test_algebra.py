import json
from pathlib import Path

import sympy


def test_the_json_holds_the_algebra_in_forms_that_sympy_reads(wassvar):
    algebra = json.loads(wassvar("algebra hardy-weinberg --json").out)
    assert (algebra["simplices"], algebra["coarse_cells"], algebra["ball_f_vector"]) == (6, 6, [6, 6])
    assert algebra["groebner_basis"][0] == "y12*y21 - y11*y22" and algebra["initial_terms"][0] == "y12*y21"
    assert algebra["primes"][0] == ["y12", "y13", "y21", "y23"]
    assert len(sympy.sympify(algebra["secondary_cone"])) == 9
    assert algebra["wasserstein_degree"] == sympy.total_degree(sympy.sympify(algebra["dual_polynomial"])) == 2
    assert {"solution": "1/2", "value": "mu2 - 1/2"} in algebra["cases"][4]["candidates"]


def test_the_text_has_every_chapter(wassvar):
    text = wassvar("algebra continuum").out
    for words in ("Gröbner basis", "Prime decomposition", "f-vector (6, 6)", "no hypersurface", "Case 6"):
        assert words in text


def test_past_eight_states_what_is_missing_is_null_with_a_reason(wassvar):
    algebra = json.loads(wassvar("algebra independence-3x3 --json").out)
    assert (algebra["simplices"], algebra["wasserstein_degree"]) == (12870, 3)
    assert algebra["primes"] is None and algebra["cases"] is None
    assert any("limited to 8 states" in note for note in algebra["notes"])


def test_parameters_that_sympy_would_take_for_constants_are_renamed(wassvar):
    model = {"parameters": ["E"], "coordinates": ["E^2", "2E(1-E)", "(1-E)^2"]}
    Path("s.json").write_text(json.dumps({"wassvar": 1, "model": model, "metric": "line", "mu": [1, 1, 1]}))
    algebra = json.loads(wassvar("algebra s.json --json").out)
    assert sympy.Symbol("theta1") in sympy.sympify(algebra["cases"][0]["objective"]).free_symbols
    assert "The model's parameters (E) are written (theta1)" in algebra["notes"]
