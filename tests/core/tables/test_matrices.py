from fractions import Fraction

import pytest

from wassvar import InputError
from wassvar.tables.matrices import read_matrix


@pytest.mark.parametrize(
    "text",
    [
        "0\t1.5\r\n1.5\t0\r\n",
        "0;1,5\n1,5;0",
        "0 3/2\n3/2 0",
        "[[0, 1.5], [1.5, 0]]",
        "\ta\tb\na\t0\t1,5\nb\t1,5\t0",
        ",1,2\n1,0,1.5\n2,1.5,0",
    ],
)
def test_a_pasted_block_is_read_without_its_labels(text):
    assert read_matrix(text) == [[0, Fraction(3, 2)], [Fraction(3, 2), 0]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "no numbers"), ("0\t1\n1\tx", "row 2, column 2"), ("0\t1\t2\n1\t0", "row 2 has 2 entries")],
)
def test_a_bad_block_is_refused_with_the_place(text, cause):
    with pytest.raises(InputError, match=cause):
        read_matrix(text)
