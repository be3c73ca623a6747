"""Files that may mean something else than they seem to: the user is told, or they are refused."""

import unicodedata

import numpy as np
import openpyxl
import pandas as pd
import pytest

from wassvar import InputError, from_table
from wassvar.table_scenes import fit_table, plain_scene
from wassvar.tables.batches import load_batch
from wassvar.tables.importing import read_data
from wassvar.tables.reading.sources import Pasted
from wassvar.tables.table import ReadOptions


def fitted(text, model="independence"):
    return fit_table(Pasted(text), model, ReadOptions())


@pytest.mark.parametrize(
    ("text", "counts", "doubt"),
    [
        ("0,1,2\n31,8,5\n7,20,9", (0, 1, 2, 31, 8, 5, 7, 20, 9), "Row 1 ('0', '1', '2') was read as data"),
        ("smoker,1,2\nyes,12,5\nno,4,11", (1, 2, 12, 5, 4, 11), "may be a header"),
        ("1,12,5\n2,4,11\n3,9,9", (12, 5, 4, 11, 9, 9), "The first column ('1', '2', '3') was read as"),
        ("a,b,c\n4,12,5\n5,4,11", (12, 5, 4, 11), "was read as the labels of the rows"),
        ("41,17\n23,66\n64,83", (41, 17, 23, 66, 64, 83), "The last row was read as counts"),
        (",u,v,Yhteensä\ns,41,17,58\nt,23,66,89", (41, 17, 58, 23, 66, 89), "The last column was read as"),
    ],
)
def test_a_guess_that_decides_the_counts_is_told(text, counts, doubt):
    assert fitted(text).scene.counts == counts
    (caution,) = fitted(text).cautions
    assert doubt in caution
    assert plain_scene(Pasted(text)) is None
    with pytest.warns(UserWarning, match="If it"):
        from_table(Pasted(text))


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("x0,x1,x2\n31,8,5\n7,20,9", (31, 8, 5, 7, 20, 9)),
        ("1,2\n3,4", (1, 2, 3, 4)),
        ("5,10,3\n6,8,7\n4,2,9", (5, 10, 3, 6, 8, 7, 4, 2, 9)),
        ("smoker,no,yes\n0,12,5\n1,4,11", (12, 5, 4, 11)),
    ],
)
def test_a_plain_table_raises_no_doubt(text, counts):
    assert from_table(Pasted(text)).counts == counts


def test_data_and_batches_tell_of_a_first_row_that_may_be_a_header(tmp_path):
    (path := tmp_path / "rows.csv").write_text("0,1,2\n31,8,5\n7,20,9")
    assert "may be a header" in load_batch(path, ("AA", "Aa", "aa")).notes[-1]
    assert "may be a header" in read_data(path.read_text(), list("abcdefghi")).notes[-1]
    assert read_data(path.read_text(), list("abcdef")).counts == (31, 8, 5, 7, 20, 9)


@pytest.mark.parametrize("count", ["#DIV/0!", "inf", "about 58"])
def test_a_first_row_with_a_bad_count_is_not_taken_for_the_header(count):
    with pytest.raises(InputError, match=f"row 2: '{count}' is not a number"):
        fitted(f"genotype,count\nCT,{count}\nCC,34\nTT,19", "hardy-weinberg")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (np.array(3), "not an array of shape"),
        (np.ones((1,) * 27), "not an array of shape"),
        ({("a",): 1, ("b", "c"): 2}, "the keys differ in length"),
        (pd.DataFrame({"a": [None, None], "b": [None, None]}), "found no genotypes"),
    ],
)
def test_an_object_that_is_no_table_is_refused(source, cause):
    with pytest.raises(InputError, match=cause):
        from_table(source, "hardy-weinberg")


def test_a_row_of_units_is_not_taken_for_the_header():
    scene = fitted(
        "Admit,Sex,Freq,Percent\n,,(n),%\na,f,16,10\na,m,44,27.5\nr,f,74,46.25\nr,m,26,16.25"
    ).scene
    assert ([each.name for each in scene.variables], scene.counts) == (["Admit", "Sex"], (16, 44, 74, 26))


def test_the_type_column_of_sas_is_no_variable_under_any_heading():
    rows = [
        "a,f,11,16",
        "a,m,11,44",
        "a,,10,60",
        "r,f,11,74",
        "r,m,11,26",
        "r,,10,100",
        ",f,01,90",
        ",m,01,70",
        ",,00,160",
    ]
    assert fitted("\n".join(["A,B,Type of Observation,Frequency", *rows])).scene.counts == (16, 44, 74, 26)


def test_a_label_in_a_workbook_is_one_level_however_its_accents_are_encoded(tmp_path):
    book, decomposed = openpyxl.Workbook(), unicodedata.normalize("NFD", "été")
    for row in [("season", "kind"), *zip(["été", decomposed, "hiver"] * 2, "aabbab", strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "data.xlsx")
    assert from_table(tmp_path / "data.xlsx").variables[0].levels == ("hiver", "été")
