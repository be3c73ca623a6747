import itertools
import random
from fractions import Fraction

import pytest

from wassvar import InputError, load_scene
from wassvar.base.rationals import read_distribution
from wassvar.tables.importing import load_data, read_data

ABO = ("A", "B", "AB", "O")
BITS = ("00", "01", "10", "11")
UNNAMED = ("1", "2", "3", "4")
BERKELEY = ("Admitted Male", "Admitted Female", "Rejected Male", "Rejected Female")
ABO_COUNTS = (186, 38, 13, 284)
BERKELEY_COUNTS = (1198, 557, 1493, 1278)


def counts(text, states):
    return read_data(text, states).counts


def observations(header, tallies):
    rows = [row for row, count in tallies.items() for _ in range(count)]
    random.Random(0).shuffle(rows)
    return "\n".join([header] * bool(header) + [row.format(k) for k, row in enumerate(rows, 1)])


@pytest.mark.parametrize("states", [ABO, BITS, UNNAMED, BERKELEY])
@pytest.mark.parametrize(
    "text",
    [
        "186,38,13,284",
        "186, 38, 13, 284,\n",
        "186 38  13 284",
        "186\t38\t13\t284",
        "186;38;13;284",
        "186\n38\n\n13\n284\n",
        "count\n186\n38\n13\n284",
        "My counts\n\nx\n186\n38\n13\n284\nSource: a book",
        "(186, 38, 13, 284)",
        "c(186, 38, 13, 284)",
        "[[186, 38],\n [13, 284]]",
        "186,38\n13,284",
        "186,38,224\n13,284,297\n199,322,521",
        "w,x,y,z\n186,38,13,284",
        "w,x,y,z,Total\n186,38,13,284,521",
        "w,186\nx,38\ny,13\nz,284\nTotal,521",
        "w,186\nx,38\ny,13\nz,284\nYhteensä,521",
        "kind,total\nw,186\nx,38\ny,13\nz,284",
        "1,186\n2,38\n3,13\n4,284",
        '"","x"\n"1",186\n"2",38\n"3",13\n"4",284',
        ",0\n0,186\n1,38\n2,13\n3,284",
        "1,2,3,4\n186,38,13,284",
        "counts,186,38,13,284",
        ",u,v\ns,186,38\nt,13,284",
        ",0,1\n0,186,38\n1,13,284",
        "x\\y,0,1\n0,186,38\n1,13,284",
        "x/y,1,2,Total\n1,186,38,224\n2,13,284,297\nTotal,199,322,521",
        ",y,n\ny,186,38\nn,13,284",
        "x,y,Freq\n0,0,186\n1,0,13\n0,1,38\n1,1,284",
        "x,y,z\n1,1,186\n1,2,38\n2,1,13\n2,2,284",
        "sep=|\n186|38|13|284",
    ],
)
def test_counts_without_the_states_names_are_taken_in_order(text, states):
    assert counts(text, states) == ABO_COUNTS


@pytest.mark.parametrize(
    "text",
    [
        "O,284\nA,186\nB,38\nAB,13",
        "group,count\nO,284\nA,186\nB,38\nAB,13",
        "group;Anzahl\no;284\na;186\nb;38\nab;13\nSumme;521",
        "Gruppe;Anzahl\n0;284\nA;186\nB;38\nAB;13",
        "count,group\n284,O\n186,A\n38,B\n13,AB",
        "group,count,percent\nO,284,54.5\nA,186,35.7\nB,38,7.3\nAB,13,2.5\nTotal,521,100",
        "group,count,comment\nO,284,most\nA,186,\nB,38,\nAB,13,few",
        "group,count\nO,200\nA,186\nB,38\nAB,13\nO,84",
        "O,A,B,AB\n284,186,38,13",
        "site,O,A,B,AB\nLondon,284,186,38,13",
        "group,count\nO,284\nA,186\nB,38\nAB,13\n,521",
        "O 284, A 186, B 38, AB 13",
        "O=284; A=186; B=38; AB=13",
        "c(O=284, A=186, B=38, AB=13)",
        '{"O": 284, "A": 186, "B": 38, "AB": 13}',
        "Type O,284\nType A,186\nType B,38\nType AB,13",
        "n_O,n_A,n_B,n_AB\n284,186,38,13",
        observations("group,diet", {"O,all": 284, "A,vegan": 186, "B,all": 38, "AB,fish": 13}),
        "Survey, 1959\nO,A,B,AB\n284,186,38,13",
        observations("number,group", {"{},O": 284, "{},A": 186, "{},B": 38, "{},AB": 13}),
        "O: 284\nA: 186\nB: 38\nAB: 13",
        "Blood groups, 1959\n\nO,284\nA,186\nB,38\nAB,13",
        "Blood groups, 1959\ngroup,count\nO,284\nA,186\nB,38\nAB,13",
        "Blood groups,,\n,,\n,group,count\n,O,284\n,A,186\n,,\n,B,38\n,AB,13\n,,\nSource: Clarke,,",
        "# made by hand, 2024\nO,284\nA,186\nB,38\nAB,13",
        observations("", dict(zip(ABO, ABO_COUNTS, strict=True))),
        observations("Blood group", dict(zip(ABO, ABO_COUNTS, strict=True))),
        observations(
            "id,group", {"{},O": 284, "{},A": 100, "{}, a": 86, "{},B": 38, "{},AB": 13, "{},NA": 5}
        ),
        observations("who,group,age", {"P{},O,31": 284, "P{},A,45": 186, "P{},B,2": 38, "P{},AB,70": 13}),
    ],
)
def test_labels_are_matched_to_the_states_names(text):
    assert counts(text, ABO) == ABO_COUNTS


@pytest.mark.parametrize(
    "text",
    [
        ",Male,Female\nAdmitted,1198,557\nRejected,1493,1278",
        ",Rejected,Admitted\nFemale,1278,557\nMale,1493,1198",
        "Admit,Gender,0\nAdmitted,Female,557\nAdmitted,Male,1198\nRejected,Female,1278\nRejected,Male,1493",
        ";Male;Female;Total\nAdmitted;1.198;557;1.755\nRejected;1.493;1.278;2.771",
        ",Women,Men\nAdmitted,557,1198\nRejected,1278,1493",
        "1973,,\n,Females,Males\nAdmitted,557,1198\nRejected,1278,1493",
        "sex,not admitted,n\nM,no,1198\nM,yes,1493\nF,no,557\nF,yes,1278",
        ",Accepted,Denied\nF,557,1278\nM,1198,1493",
        "Admit,Male,Female,Total\nAdmitted,1198,557,1755\nRejected,1493,1278,2771\nTotal,2691,1835,4526",
        "Admit,Total,Male,Female\nAll,4526,2691,1835\nAdmitted,1755,1198,557\nRejected,2771,1493,1278",
        "Berkeley, 1973\n\n,Gender,\nAdmit,Male,Female\nAdmitted,1198,557\nRejected,1493,1278",
        "Gender,Female,Male\nAdmit,,\nAdmitted,557,1198\nRejected,1278,1493",
        '"Male" "Female"\n"Admitted" 1198 557\n"Rejected" 1493 1278',
        "          Gender\nAdmit      Male Female\n  Admitted 1198    557\n  Rejected 1493   1278",
        ",,Male,Female\nAdmit,Admitted,1198,557\n,Rejected,1493,1278",
        ',Male,Female\nAdmitted,"1,198",557\nRejected,"1,493","1,278"',
        ";Male;Female\nAdmitted;1 198;557\nRejected;1\u202f493;1'278",
        ";Male;Female\nAdmitted;1.198,0;557,0\nRejected;1.493;1.278",
        "Female Rejected,1278\nMale Rejected,1493\nadmitted.female,557\nAdmitted_Male,1198",
        "Admitted Male 1198\nRejected Male 1493\nAdmitted Female 557\nRejected Female 1278",
        '"","Admit","Gender","Freq"\n"1","Admitted","Male",1198\n"2","Rejected","Male",1493\n'
        '"3","Admitted","Female",557\n"4","Rejected","Female",1278',
        '"Admit" "Gender" "Freq"\n"1" "Admitted" "Male" 1198\n"2" "Rejected" "Male" 1493\n'
        '"3" "Admitted" "Female" 557\n"4" "Rejected" "Female" 1278',
        "sex,admitted,n\nmale,TRUE,1198\nmale,FALSE,1493\nfemale,TRUE,557\nfemale,FALSE,1278",
        "sex,admit,people\nmale,1,1198\nmale,0,1493\nfemale,1,557\nfemale,0,1278",
        observations(
            "id,Gender,Admit",
            {"{},Male,Admitted": 1198, "{},Female,Admitted": 557, "{},Male,Rejected": 1493}
            | {"{},Female,Rejected": 1278},
        ),
    ],
)
def test_a_table_is_matched_by_its_levels_whichever_way_it_lies(text):
    assert counts(text, BERKELEY) == BERKELEY_COUNTS


@pytest.mark.parametrize(
    "text",
    [
        "11,4\n00,1\n10,3\n01,2",
        "11,4\n0,1\n10,3\n1,2",
        "11,10,01,00\n4,3,2,1",
        ",1,0\n1,4,3\n0,2,1",
        observations("x,y", {"0,0": 1, "0,1": 2, "1,0": 3, "1,1": 4}),
        observations("", {"0,0": 1, "0,1": 2, "1,0": 3, "1,1": 4}),
        observations("x y", {"1 1": 1, "1 2": 2, "2 1": 3, "2 2": 4}),
        observations("id,x,y", {"{},no,no": 1, "{},no,yes": 2, "{},yes,no": 3, "{},yes,yes": 4}),
        "0,1,10,11\n1,2,3,4",
        "p11,p10,p01,p00\n4,3,2,1",
        observations("x,y", {"0.0,0.0": 1, "0.0,1.0": 2, "1.0,0.0": 3, "1.0,1.0": 4, ",1.0": 1}),
        observations("p,q", {"0,0": 1, "0,1": 2, "1,0": 3, "1,1": 4}),
        observations("m,n", {"0,0": 1, "0,1": 2, "1,0": 3, "1,1": 4}),
        observations("", {"00": 1, "01": 2, "10": 3, "11": 4}),
    ],
)
def test_bits_are_matched_as_codes_or_as_two_variables(text):
    assert counts(text, BITS) == (1, 2, 3, 4)


@pytest.mark.parametrize(
    "text",
    [
        "0.125,0.375,0.25,0.25",
        "0,125;0,375;0,25;0,25",
        "0,125\n0,375\n0,25\n0,25",
        "0,125 0,375 0,25 0,25",
        "12,5\n37,5\n25\n25",
        "12.5%,37.5%,25%,25%",
        "12,5 %;37,5 %\n25 %;25 %",
        "１２５,３７５,２５０,２５０",
        "1/8,3/8,1/4,¼",
        "1.25E-01\t3,75E-01\t0.25\t0.25",
        "1,000\n3,000\n2,000\n2,000",
        "1.000;3.000;2.000;2.000",
    ],
)
def test_numbers_are_read_exactly_in_any_notation(text):
    assert read_distribution(counts(text, UNNAMED)) == tuple(Fraction(k, 8) for k in (1, 3, 2, 2))


def test_rs_titanic_is_summed_over_class_and_its_yes_means_survived():
    scene = load_scene("titanic")
    died = {"Child": {"Male": 35, "Female": 17}, "Adult": {"Male": 1329, "Female": 109}}
    lived = {"Child": {"Male": 29, "Female": 28}, "Adult": {"Male": 338, "Female": 316}}
    lines = ['"","Class","Sex","Age","Survived","Freq"']
    for answer, table in (("No", died), ("Yes", lived)):
        for age, sex, group in itertools.product(died, died["Child"], ("1st", "2nd", "3rd", "Crew")):
            count = table[age][sex] - 3 if group == "3rd" else 1
            lines.append(f'"{len(lines)}","{group}","{sex}","{age}","{answer}",{count}')
    data = read_data("\n".join(lines), scene.state_names)
    assert read_distribution(data.counts) == scene.mu
    assert data.labels[0] == "No Child Male"
    assert "Summed over 'Class'." in data.notes


def test_a_header_of_two_rows_gives_two_variables():
    scene = load_scene("titanic")
    text = ",Male,,Female,\n,Child,Adult,Child,Adult\nDied,35,1329,17,109\nSurvived,29,338,28,316"
    assert read_distribution(counts(text, scene.state_names)) == scene.mu


def test_a_table_is_turned_to_fit_the_shape_of_the_states():
    states = ("00", "01", "02", "10", "11", "12")
    assert counts(",u,v\na,1,4\nb,2,5\nc,3,6", states) == (1, 2, 3, 4, 5, 6)


def test_case_tells_states_apart_where_it_must():
    assert counts("ab,34\naB,20\nAb,18\nAB,125", ("AB", "Ab", "aB", "ab")) == (125, 18, 20, 34)
    assert counts("N,M,MN\n3,1,2", ("M", "MN", "N")) == (1, 2, 3)


def test_a_first_label_that_differs_from_another_by_case_alone_is_no_header():
    assert counts("Ab,18\nAB,125\nab,34\naB,20", ("AB", "Ab", "aB", "ab")) == (125, 18, 20, 34)
    assert counts("AA\nAa\naa", ("AA", "Aa", "aa")) == (1, 1, 1)


@pytest.mark.parametrize(
    "text",
    [
        "a,g,n\nAdmited,Male,1\nRejected,Male,2\nAdmitted,Female,3\nRejected,Female,4",
        ",Male,Female,Total\nAdmitted,1*,2,3\nRejected,3*,4,7",
        observations("sex,outcome", {"M,yes": 4, "F,yes": 3, "M,no": 2, "F,no": 1}),
    ],
)
def test_a_slip_in_a_table_is_refused_and_not_read_in_another_way(text):
    with pytest.raises(InputError):
        read_data(text, BERKELEY)


def test_a_variable_that_never_varies_keeps_its_place():
    assert counts(observations("x,y", {"0,0": 5, "0,1": 6}), BITS) == (5, 6, 0, 0)


def test_the_numbers_of_the_rows_are_never_taken_for_counts():
    assert counts("id,group\n1,AB\n2,A\n3,B\n4,O", ABO) == (1, 1, 1, 1)


def test_numbered_states_are_matched_by_name_not_by_order():
    assert counts("k,n\n0,5\n1,6\n2,7", ("2", "1", "0")) == (7, 6, 5)
    assert counts(observations("k", {"0": 5, "1": 6, "2": 7}), ("2", "1", "0")) == (7, 6, 5)


@pytest.mark.parametrize(
    "text",
    [
        "k,n\n2,9\n0,5\n1,7",
        "x3,x1,x2\n9,5,7",
        observations("k", {"-2": 5, "-1": 7, "0": 9}),
        observations("dose", {"5.0": 5, "10.0": 7, "12.5": 9}),
    ],
)
def test_numbered_labels_that_are_no_names_go_by_their_size(text):
    assert counts(text, ("1", "2", "3")) == (5, 7, 9)


def test_a_few_pairs_of_bits_are_no_decimals():
    assert counts("0,0\n0,1\n1,1\n1,1", BITS) == (1, 1, 0, 2)


def test_what_was_left_out_or_not_found_is_said():
    data = read_data("group\nA\nO\nNA\nA\nB\nO", ABO)
    assert data.counts == (2, 1, 0, 2)
    assert data.notes[1:] == ("Left out 1 row with a missing value.", "Nothing was found for 'AB'.")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no data"),
        (" \n,,\n", "no data"),
        ("1,2,3", "found 3 numbers, but there are 4 states"),
        ("1\n4\n4\n1\n3", "found 5 numbers, but there are 4 states"),
        ("1,4,4,1,10", "found 5 numbers"),
        ("1,2,3\n4,5,6", "2×3 table"),
        ("A,B,AB,O", "found"),
        ("w\nx\ny\nz", "found"),
        (",A,B\nx,1,2\ny,3,4", "none is for 'AB'"),
        ("A,186,35.7\nB,38,7.3\nAB,13,2.5\nO,284,54.5", "several numbers for a state"),
        ("0,0,0,0", "all entries are zero"),
        ("1,-2,3,4", "row 1: '-2' is negative"),
        ("1,NaN,3,4", "row 1: 'NaN' is not a number"),
        ("1,two,3,4", "row 1: 'two' is not a number"),
        ("1\ntwo\n3\n4", "row 2: 'two' is not a number"),
        ("A,1\nB,oops\nAB,3\nO,4", "row 2: 'oops' is not a number"),
        ("A,oops\nB,2\nAB,3\nO,4", "no count for 'A'"),
        ("g,n\nA,1\nB,2\nAB,3\nO,", "row 5: a number is missing"),
        ("A,B,AB,O\n1,,3,4", "row 2: a number is missing"),
        ("A,B,AB,O\n1,2,3,x", "row 2: 'x' is not a number"),
        ("A,B,AB,O\n1,2,3", "row 2: a number is missing"),
        ("A,1\nB,2\nAB,3\nO,4\nC,5", "row 5: 'C' is not one of"),
        ("A,1\nB,2\nA,3\nO,4", "row 3 repeats the label 'A'"),
        ("g\nA\nB\nO\nAB\nA\nZ\nO", "row 7: 'Z' is not one of"),
        ("A,1\nB,2\nAB,3\nO,4\nTotal,11", "row 5: the total 11 is not the sum"),
        (",u,v,Total\ns,1,2,3\nt,3,4,8", "row 3: the total 8 is not the sum"),
        ("1.198;557;1.493;1.278", "'1.198' could be 1198 or a decimal"),
        ("1,198\n557\n1,493\n1,278", "'1,198' could be 1198 or a decimal"),
        (observations("group,weight", {"A,70": 5, "B,81": 6, "O,64": 7}), "a measurement or a count"),
        ("10%,40,40,10", "some numbers are percentages"),
        (",u,v\ns,30%,70%\nt,45%,55%", "200%"),
        ("g,n\nA,1,198\nB,557\nAB,3\nO,4", "row 2 has 3 cells, but the header has 2"),
        ('A,1\n"B,2\nAB,3\nO,4', "row 2: a quotation mark is never closed"),
        (
            observations("mother,child", {"A,B": 9, "B,O": 9, "O,AB": 9, "AB,A": 9}),
            "'mother', 'child' all fit",
        ),
        (observations("x,y,z", {"0,0,1": 9, "0,1,0": 9, "1,0,0": 9, "1,1,1": 9}), "'z' has 2 values"),
    ],
)
def test_bad_or_ambiguous_data_are_refused_with_the_cause(text, cause):
    with pytest.raises(InputError) as caught:
        read_data(text, ABO)
    assert cause in str(caught.value)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_gives_the_same_counts(tmp_path, encoding, newline):
    path = tmp_path / "data.csv"
    path.write_bytes("été;0,5\nhiver;1,5\nMärz – €;2\n".replace("\n", newline).encode(encoding))
    assert load_data(path, ("März – €", "été", "hiver")).counts == (2, Fraction(1, 2), Fraction(3, 2))


def test_many_observations_are_counted_to_the_last(tmp_path):
    path = tmp_path / "data.csv"
    path.write_text("id,group\n" + "".join(f"{k},{'AO'[k % 2]}\n" for k in range(20_000)) + "20000,AB\n")
    assert load_data(path, ABO).counts == (10_000, 0, 1, 10_000)


def test_a_file_past_the_limit_is_refused_without_being_read(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(InputError, match=r"huge\.csv: the file passes the limit of 100 MB"):
        load_data(path, ABO)


@pytest.mark.parametrize(("unit", "times", "limit"), [("A\n", 3_000_001, "rows"), ("1,", 5000, "columns")])
def test_a_table_past_the_limits_is_refused(unit, times, limit):
    with pytest.raises(InputError, match=f"passes the limit of .* {limit}"):
        read_data(unit * times, ABO)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"), (b"\xd0\xcf\x11\xe0", r"save it as \.xlsx")],
)
def test_other_kinds_of_file_are_named(tmp_path, content, cause):
    (tmp_path / "data").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        load_data(tmp_path / "data", ABO)
