import random

import pytest

from tests.support.spreadsheets import STATES, laid_out, saved
from wassvar.base.rationals import read_distribution
from wassvar.tables.importing import read_data


@pytest.mark.parametrize("states", STATES, ids=" ".join)
def test_any_layout_saved_in_any_way_gives_the_counts_that_went_in(states):
    rng = random.Random(0)
    for _ in range(200):
        counts = [rng.randrange(rng.choice([6, 30])) for _ in states]
        counts[rng.randrange(len(states))] += 3 * len(states)
        text = saved(laid_out(states, counts, rng), rng)
        assert read_distribution(read_data(text, states).counts) == read_distribution(counts), text
