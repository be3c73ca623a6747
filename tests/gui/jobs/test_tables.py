import numpy as np
import pytest

from wassvar.tables.reading.sources import Pasted
from wassvar_gui.jobs.tables import read


@pytest.mark.parametrize(
    ("text", "suits"),
    [
        ("a,0,1\n0,12,20\n1,26,16", True),
        ("12 20\n26 16", True),
        ("dose,none,severe\nlow,12,20\nhigh,26,16", False),
    ],
)
def test_a_table_with_labels_of_its_own_is_not_taken_for_the_mu_of_the_scene(text, suits):
    reading = read(Pasted(text), None, ["00", "01", "10", "11"], 1 - np.eye(4))
    assert reading.data is not None and reading.suits_scene == suits
