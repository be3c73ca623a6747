"""Tables in the layouts of R, pandas, SPSS, SAS, Stata, Excel and PLINK. All are made up."""

import json
from pathlib import Path

import pytest

from wassvar import InputError, load_scene
from wassvar.tables.batches import load_batch
from wassvar.tables.importing import load_data

INPUTS = Path(__file__).parents[2] / "inputs"


def read(case):
    scene, path = load_scene(case["scene"]), INPUTS / case["file"]
    if case["command"] == "solve":
        return list(load_data(path, scene.state_names, costs=scene.metric.array).counts)
    batch = load_batch(path, scene.state_names)
    return [batch.counts(row) for _, row in batch.rows()]


@pytest.mark.parametrize(
    "case", json.loads((INPUTS / "cases.json").read_text()), ids=lambda case: case["file"]
)
def test_a_file_is_read_rightly_or_refused_if_it_has_two_meanings(case):
    if case["expect"] == "refusal":
        with pytest.raises(InputError):
            read(case)
    else:
        assert read(case) == case["expect"]
