import csv
from pathlib import Path

import numpy as np
import pytest

from wassvar import load_scene, save_scene


@pytest.fixture
def batch(wassvar):
    def run(text, scene="hardy-weinberg"):
        Path("in.csv").write_text(text, encoding="utf-8")
        result = wassvar(f"batch {scene} in.csv -o out.csv")
        if Path("out.csv").exists():
            with open("out.csv", encoding="utf-8-sig", newline="") as file:
                result.rows = list(csv.DictReader(file))
            result.distances = [float(row["distance"]) if row["distance"] else None for row in result.rows]
        return result

    return run


@pytest.mark.parametrize(
    "text",
    [
        "1,8,1\n7,2,5\n",
        "AA,Aa,aa\n1,8,1\n7,2,5\n",
        "aa,AA,Aa\n1,1,8\n5,7,2\n",
        "a,b,c\n1,8,1\n7,2,5\n",
        "id,a,b,c\n1,1,8,1\n2,7,2,5\n",
        "year,mu1,mu2,mu3\n1990,1,8,1\n1991,7,2,5\n",
        "year,a,b,c\n1990,1,8,1\n1997,7,2,5\n",
        "AA,Aa,aa\nLeeds,1,8,1\nYork,7,2,5\n",
        "genotype Aa,genotype aa,genotype AA\n8,1,1\n2,5,7\n",
        "0,1,2\n0.1,0.8,0.1\n0.7,0.2,0.5\n",
        "Leeds,1,8,1\nYork,7,2,5\n",
        '"","V1","V2","V3"\n"1",1,8,1\n"2",7,2,5\n',
        "site,a,b,c,Total\n#1,1,8,1,10\n#22,7,2,5,14\n",
        "Two samples\n\nAA;Aa;aa\n10%;80%;10%\n;;\n0,7;0,2;0,5\n\nSource: our own\n",
    ],
)
def test_each_row_gets_its_distance(batch, text):
    result = batch(text)
    assert result.status == 0
    assert result.distances == pytest.approx([0.3, 2**0.5 - 8 / 7])


@pytest.mark.parametrize(
    ("text", "scene", "rows"),
    [
        ("0,1,10,11\n1,4,4,1\n", "independence", 1),  # a spreadsheet drops the zeros of 00 and 01
        ("1,2,3\n0.1,0.8,0.1\n", "cusp", 1),
        ("1,2,3\n1,8,1\n", "cusp", 2),
    ],
)
def test_a_first_row_of_numbers_is_a_header_only_where_something_shows_it(batch, text, scene, rows):
    assert len(batch(text, scene).rows) == rows


def test_many_rows_agree_with_solve_and_keep_their_order(batch):
    counts = np.random.default_rng(0).integers(1, 50, (60, 4))
    result = batch("\n".join(",".join(map(str, row)) for row in counts), "independence")
    problem = load_scene("independence").problem
    assert result.distances == pytest.approx([problem.solve(row).distance for row in counts], abs=1e-10)


def test_other_columns_are_kept_and_stay_text(batch):
    (row,) = batch('code,AA,Aa,aa,note,sum\n007,1,8,1,"Zürich, ""old""",=1+1\n').rows
    assert (row["code"], row["note"], row["sum"]) == ("007", 'Zürich, "old"', "'=1+1")
    assert [float(row[f"nu_{state}"]) for state in ("AA", "Aa", "aa")] == pytest.approx([0.25, 0.5, 0.25])


def test_a_bad_row_is_reported_by_its_number_and_loses_nothing(batch):
    result = batch("AA,Aa,aa\n1,-8,1\n1,8,1\n\n0,0,0\n1,x,1\n1,8\n1,8,1,4\n1,8,1\n#DIV/0!,8,1\n")
    assert result.status == 2
    assert result.distances == pytest.approx([None, 0.3, None, None, None, None, 0.3, None])
    for part in [
        "row 2: column 'Aa': '-8' is negative",
        "row 5: ",
        "row 6: ",
        "row 7: ",
        "row 8: ",
        "row 10: ",
    ]:
        assert part in result.err
        assert any(part in row["error"] for row in result.rows)


@pytest.mark.parametrize("first", ["NA,NA,NA", "10%,80,10%"])
def test_a_bad_first_row_is_neither_a_header_nor_solved(batch, first):
    assert batch(f"{first}\n1,8,1\n").distances == pytest.approx([None, 0.3])


def test_a_states_name_over_another_states_column_is_refused(batch):
    assert "column 'aa' is named after a state" in batch("aa,mixed,AA\n1,8,1\n").err


def test_branch_and_bound_adds_its_lower_bound(batch):
    (row,) = batch("6,2,1,2,3,6\n", "independence-2x3").rows
    assert 0 <= float(row["distance"]) - float(row["lower_bound"]) <= 2e-6
    assert row["complete"] == "TRUE"


def test_columns_that_could_be_read_in_several_ways_are_refused(batch):
    result = batch("age,a,b,c\n30,1,8,1\n37,7,2,5\n")
    assert result.status == 2
    assert "found 4 columns of numbers, but there are 3 states" in result.err
    assert not Path("out.csv").exists()


def test_the_output_never_replaces_the_scene(wassvar):
    save_scene(load_scene("hardy-weinberg"), "scene.txt")
    Path("in.csv").write_text("1,8,1")
    assert "this is the input" in wassvar("batch scene.txt in.csv -o scene.txt").err
    assert load_scene("scene.txt").size == 3


@pytest.mark.parametrize(("output", "cause"), [("in.csv", "this is the input"), ("no/out.csv", "no folder")])
def test_a_bad_output_is_refused_and_the_input_stays(wassvar, output, cause):
    Path("in.csv").write_text("1,8,1")
    assert cause in wassvar(f"batch hardy-weinberg in.csv -o {output}").err
    assert Path("in.csv").read_text() == "1,8,1"
