import numpy as np
import pandas as pd
import pytest

from wassvar import InputError, from_table, load_scene, save_scene
from wassvar.table_scenes import table_models
from wassvar.tables.margins import read_margins
from wassvar.tables.reading.sources import Pasted

COUNTS = (45, 18, 27, 60)
LEVELS = [("Admitted", "Rejected"), ("Male", "Female")]
LONG = pd.DataFrame(
    {"Admit": ["Admitted"] * 2 + ["Rejected"] * 2, "Gender": ["Male", "Female"] * 2, "Freq": COUNTS}
)
RAW = LONG.loc[LONG.index.repeat(COUNTS), ["Admit", "Gender"]]
THREE_WAY = """\
, , Dept = A

          Gender
Admit      Male Female
  Admitted  512     89
  Rejected  313     19

, , Dept = B

          Gender
Admit      Male Female
  Admitted  353     17
  Rejected  207      8
"""


def cells(scene):
    names = [variable.name for variable in scene.variables]
    return names, dict(zip(scene.state_names, scene.counts, strict=True))


@pytest.mark.parametrize(
    "source",
    [
        LONG,
        RAW,
        RAW.value_counts(),
        pd.crosstab(RAW.Admit.array, RAW.Gender.array, rownames=["Admit"], colnames=["Gender"], margins=True),
        LONG.to_dict("list"),
        Pasted(LONG.to_csv()),
        Pasted(str(LONG)),
        Pasted(str(RAW.value_counts().sort_index())),
        Pasted(str(LONG.pivot(index="Admit", columns="Gender", values="Freq"))),
        Pasted("Admit\\Gender,Male,Female\nAdmitted,45,18\nRejected,27,60"),
        Pasted("          Gender\nAdmit      Male Female\n  Admitted   45     18\n  Rejected   27     60"),
        Pasted(
            "# A tibble: 4 × 3\n  Admit    Gender     n\n  <chr>    <chr>  <int>\n1 Admitted Male      45\n"
            "2 Admitted Female    18\n3 Rejected Male      27\n4 Rejected Female    60"
        ),
        Pasted(
            'x <- matrix(c(45, 27, 18, 60), nrow = 2, dimnames = list(Admit = c("Admitted", "Rejected"),\n'
            '  Gender = c("Male", "Female")))'
        ),
        Pasted(
            "| Admit | Gender | n |\n|---|---|--:|\n|Admitted|Male|45|\n|Admitted|Female|18|\n"
            "|Rejected|Male|27|\n|Rejected|Female|60|"
        ),
    ],
)
def test_every_form_of_a_table_gives_its_own_variables_and_counts(source):
    scene = from_table(source)
    expected = {"Admitted Male": 45, "Admitted Female": 18, "Rejected Male": 27, "Rejected Female": 60}
    assert cells(scene) == (["Admit", "Gender"], expected)
    assert scene.sample_size == 150


@pytest.mark.parametrize(
    "text",
    [
        "matrix(c(1,4,2,5,3,6), 2)",
        "matrix(c(1,2,3,4,5,6), ncol=3, byrow=TRUE)",
        "rbind(c(1,2,3), c(4,5,6))",
        "cbind(c(1,4), c(2,5), c(3,6))",
        "t = np.array([[1, 2, 3],\n [4, 5, 6]])",
    ],
)
def test_code_for_a_matrix_is_read_in_its_languages_order(text):
    assert from_table(Pasted(text)).counts == (1, 2, 3, 4, 5, 6)


def test_an_array_keeps_its_shape():
    scene = from_table(np.arange(1, 17).reshape(4, 4))
    assert [len(variable.levels) for variable in scene.variables] == [4, 4]
    assert scene.metric.scale == 2


def test_margins_choose_the_model_and_the_variables():
    scene = from_table(Pasted(THREE_WAY), "Admit*Dept + Gender*Dept")
    assert cells(scene)[1]["B Rejected Male"] == 207
    assert len(scene.model.parameters) == 5
    assert from_table(Pasted(THREE_WAY), "Admit + Gender").counts == (865, 106, 520, 27)
    assert table_models(scene.variables)["Independent given Dept"] == scene.model


@pytest.mark.parametrize("formula", ["A*B + A*C + B*C", "(A + B + C)^2", "n ~ .^2", "a:b + (A + B)*`C`"])
def test_formulas_are_read_as_r_reads_them(formula):
    assert read_margins(formula, "ABC") == [("A", "B"), ("A", "C"), ("B", "C")]


def test_an_order_makes_a_variable_ordered_and_the_metric_counts_its_steps():
    text = Pasted("g,pain\n" + "a,ouch\nb,fine\na,dull\nb,dull\n" * 3)
    scene = from_table(text, order={"pain": ["fine", "dull", "ouch"]})
    assert scene.counts == (0, 3, 3, 3, 3, 0)
    assert (scene.metric.scale, from_table(text).metric.scale) == (3, 2)
    with pytest.raises(InputError, match="--order pain="):
        from_table(text, ordered=["pain"])


def test_ordered_categories_of_a_data_frame_are_kept():
    size = pd.Categorical(list("zyxzyz"), categories=list("zyxw"), ordered=True)
    scene = from_table(pd.DataFrame({"size": size, "side": list("llrrlr")}))
    assert (scene.variables[0].levels, scene.variables[0].ordered) == (tuple("zyxw"), True)


@pytest.mark.parametrize(
    "text",
    [
        "genotype,n\nBC,5\nAA,1\nAB,2\nAC,3\nBB,4\nCC,6",
        "1/1,1/2,2/2,1/3,2/3,3/3\n1,2,4,3,5,6",
        ",A,B,C\nA,1,,\nB,2,4,\nC,3,5,6",
        "a1,a2\n" + "A,A\n" + "A,B\nB,A\n" + "C,A\n" * 3 + "B,B\n" * 4 + "B,C\n" * 5 + "C,C\n" * 6,
        "1,2,3,4,5,6",
    ],
)
def test_genotypes_of_any_number_of_alleles_take_the_models_order(text):
    assert from_table(Pasted(text), "hardy-weinberg").counts == (1, 2, 3, 4, 5, 6)


def test_a_row_for_each_locus_gives_samples_that_are_saved(tmp_path):
    scene = from_table(Pasted("snp,pos,AA,AB,BB\nq1,1044,54,31,22\nq2,2210,12,73,6"), "hardy-weinberg")
    save_scene(scene, tmp_path / "loci.json")
    assert load_scene(tmp_path / "loci.json").samples.counts == ((54, 31, 22), (12, 73, 6))


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("g,dose,n\na,10,40\nb,20,50", {}, "--counts"),
        (THREE_WAY, {"variables": ["Admit", "Sex"]}, "no variable 'Sex'"),
        (THREE_WAY, {"model": "Admit*Gender*Dept"}, "saturated"),
        (THREE_WAY, {"order": {"Dept": ["A"]}}, "lacks the level 'B'"),
        ("AA,AB,BB\n1,2,3", {}, "hardy-weinberg"),
        ("\n".join([",".join("1234567893"[k:] + "3" * k) for k in range(2, 10)]), {}, "limit is 64 cells"),
    ],
)
def test_what_the_file_leaves_open_is_refused_with_the_cause(text, options, cause):
    with pytest.raises(InputError, match=cause):
        from_table(Pasted(text), **options)


STATA_WITH_SHARES = """\
           |        foreign
     rep78 |  Domestic    Foreign |     Total
-----------+----------------------+----------
         1 |         2          0 |         2
           |    100.00       0.00 |    100.00
-----------+----------------------+----------
         3 |        27          3 |        30
           |     90.00      10.00 |    100.00
-----------+----------------------+----------
     Total |        29          3 |        32
           |     90.62       9.38 |    100.00

          Pearson chi2(1) =   0.2207   Pr = 0.639
"""


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        (STATA_WITH_SHARES, (2, 0, 27, 3)),
        (
            "a,b,Frequency,RowPercent,Dev,Missing\nF,no,3,60,1,.\nF,yes,2,40,2,.\nM,no,1,20,3,.\nM,yes,4,80,4,.",
            (3, 2, 1, 4),
        ),
        ("sex,no,yes\nF,60% (30),40% (20)\nM,20% (10),80% (40)", (30, 20, 10, 40)),
        ("sex,no,yes,OR\nF,30,20,1.00\nM,10,40,6.00", (30, 20, 10, 40)),
        ("sex,no,yes,Mean\nF,30,20,25\nM,10,40,25", (30, 20, 10, 40)),
        ("sex,no,yes\nF,30,20\nM,10,40\nBoth,40,60", (30, 20, 10, 40)),
        ("sex,no,yes\nF,30,20\n%,60,40\nM,10,40\n%,20,80", (30, 20, 10, 40)),
        ("dose,no,yes\n5%,30,20\n10%,10,40", (30, 20, 10, 40)),
        (
            "k,u,,v,,All\nh,x,y,x,y,\ng,,,,,\na,2,1,4,2,9\nb,2,2,4,4,12\nAll,4,3,8,6,21",
            (2, 1, 4, 2, 2, 2, 4, 4),
        ),
        (
            "Row Labels,no,yes,(blank),Grand Total\nF,30,20,1,51\nM,10,,2,12\nGrand Total,40,20,3,63",
            (30, 20, 10, 0),
        ),
        ("sex,region,n\nF,Nord,12\nF,Süd,20\nM,NORD,26\nM,Ｓüd.,16", (12, 20, 26, 16)),
    ],
)
def test_shares_margins_and_spellings_add_no_cells(text, counts):
    assert from_table(Pasted(text)).counts == counts


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        (
            "CHR SNP TEST GENO P\n1 rs1 ALL 5/11/20 0.1\n1 rs1 AFF 2/6/10 0.1\n1 rs1 UNAFF 3/5/10 0.1",
            (5, 11, 20),
        ),
        (
            "#CHROM\tID\tA1\tAX\tHOM_A1_CT\tHET_A1_CT\tTWO_AX_CT\tO(HET_A1)\tP\n1\trs1\tA\tG\t5\t11\t20\t0.3\t0.1",
            (5, 11, 20),
        ),
        ("SNP,C(HOM A1),C(HET),C(HOM A2),C(HAP A1),C(MISSING)\nrs1,5,11,20,0,3", (5, 11, 20)),
        ("id,a1,a2\n1,A,G\n2,G,A\n3,A,A\n4,G,G\n5,0,0\n6,G,G", (1, 2, 2)),
        ("id,snp\n1,0\n2,1\n3,2\n4,1\n5,NA\n6,0\n7,0", (3, 2, 1)),
        ("gt\n0/0\n0/1\n1|0\n1/1\n./.\n0/0", (2, 2, 1)),
    ],
)
def test_genotypes_are_found_among_plinks_other_columns_and_missing_calls(text, counts):
    assert from_table(Pasted(text), "hardy-weinberg").counts == counts


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A\n,x,y\na,1,2\nb,3,4\n\nB\n,x,y\na,5,6\nb,7,8", "row 7 starts a second table"),
        ("sex,smoke,age\nF,no,61\nF,yes,72\nM,no,80\nM,yes,91", "'age' looks like a measurement.*--counts"),
    ],
)
def test_a_second_table_and_a_measurement_are_not_taken_for_counts(text, cause):
    with pytest.raises(InputError, match=cause):
        from_table(Pasted(text))
