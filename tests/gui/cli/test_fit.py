import json
from pathlib import Path

import pytest
from scipy.stats import fisher_exact

from wassvar import load_scene

TABLE = "Smoker\\Cough,yes,no\nyes,12,5\nno,4,11\n"


@pytest.fixture(autouse=True)
def table(wassvar):
    Path("survey.csv").write_text(TABLE)


def test_a_table_is_printed_in_its_shape_and_saved_as_a_scene(wassvar):
    result = wassvar("fit survey.csv -o survey.json")
    assert ["yes", "12", "5"] in [line.split() for line in result.out.splitlines()]
    assert load_scene("survey.json").counts == (12, 5, 4, 11)


def test_the_test_of_a_two_by_two_table_is_close_to_fishers(wassvar):
    answer = json.loads(wassvar("fit survey.csv --test --interval --seed 3 --json").out)
    assert answer["test"]["pvalue"] == pytest.approx(fisher_exact([[12, 5], [4, 11]]).pvalue, abs=0.02)
    assert answer["interval"]["low"] < answer["distance"] < answer["interval"]["high"]
    assert (answer["sample_size"], answer["variables"][1]["name"]) == (32, "Cough")
    assert answer == json.loads(wassvar("fit survey.csv --test --interval --seed 3 --json").out)


def test_a_test_without_a_sample_size_asks_for_one(wassvar):
    result = wassvar("solve independence --mu 0.1,0.4,0.4,0.1 --test")
    assert (result.status, "sample size" in result.err) == (2, True)


def test_data_put_into_an_example_drop_its_title(wassvar):
    Path("counts.csv").write_text("1,2,3,4,5,6,7,8")
    assert "Titanic" not in wassvar("solve titanic --data counts.csv").out


def test_a_table_of_another_shape_gets_a_warning(wassvar):
    Path("square.csv").write_text("5,3,2,9\n7,6,2,1\n8,8,3,2\n9,2,5,4")
    assert "wassvar fit" in wassvar("solve four-bits --data square.csv --time-limit 0").err


def test_batch_streams_a_large_file_and_adds_parameters_and_pvalues(wassvar):
    Path("loci.csv").write_text(
        "Loci\n\nlocus,AA,Aa,aa\n" + f"{'é' * 300},10,80,10\n" * 2000 + "z,25,50,25\n"
    )
    assert wassvar("batch hardy-weinberg loci.csv -o out.csv --test").status == 0
    header, *rows = (line.split(",") for line in Path("out.csv").read_text().splitlines())
    assert (header[0], header[-3:], len(rows)) == ("\ufefflocus", ["error", "p", "pvalue"], 2001)
    assert [float(x) for x in rows[0][-2:] + rows[-1][-2:]] == pytest.approx([0.5, 0.001, 0.5, 1])
