import pytest

from wassvar import InputError
from wassvar.tables.importing import read_data

ABO = ("A", "B", "AB", "O")


@pytest.mark.parametrize("states", [ABO, ("1", "2", "3", "4")])
@pytest.mark.parametrize(
    "text",
    [
        "Group,A,B,AB,O\nCount,186,38,13,284\nPercent,35.7,7.3,2.5,54.5",
        "A,B,AB,O\n186,38,13,284\n35.7%,7.3%,2.5%,54.5%",
        "Group,A,B,AB,O\nObserved,186,38,13,284\nExpected,185.2,38.1,13.3,284.4",
        "Group,Obs,Exp\nA,186,180\nB,38,40\nAB,13,15\nO,284,286",
        "Group,Patients,Percent\nA,186,35.7\nB,38,7.3\nAB,13,2.5\nO,284,54.5",
        "Group,Frequency,Relative frequency\nA,186,.357\nB,38,.073\nAB,13,.025\nO,284,.545",
        "Group,Frequency,Percent,Cumulative Frequency,Cumulative Percent\n"
        "A,186,35.7,186,35.7\nB,38,7.3,224,43\nAB,13,2.5,237,45.5\nO,284,54.5,521,100",
        "Number,Group,Patients\n1,A,186\n2,B,38\n3,AB,13\n4,O,284",
        "Code,Group,Patients\n1,A,186\n2,B,38\n3,AB,13\n4,O,284",
        "1,A,186\n2,B,38\n3,AB,13\n4,O,284",
        "Group,Patients,Year\nA,186,1959\nB,38,1959\nAB,13,1959\nO,284,1959",
        "year,A,B,AB,O\n1959,186,38,13,284",
        '"","A","B","AB","O"\n"1",186,38,13,284',
    ],
)
def test_numbers_that_are_no_counts_are_not_added_to_them(text, states):
    assert read_data(text, states).counts == (186, 38, 13, 284)


def test_the_levels_of_another_variable_are_added_up_but_rows_without_labels_are_not():
    assert read_data("Sex,A,B,AB,O\nm,1,2,3,4\nf,10,20,30,40", ABO).counts == (11, 22, 33, 44)
    with pytest.raises(InputError, match="several numbers for a state"):
        read_data("A,B,AB,O\n1,2,3,5\n10,20,30,40", ABO)
