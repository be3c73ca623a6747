import json
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import sympy
from matplotlib.figure import Figure
from PIL import Image
from pypdf import PdfReader

import wassvar
from wassvar import InputError, Problem, load_scene

NOTEBOOKS = sorted((Path(__file__).parents[2] / "docs" / "notebooks").glob("*.ipynb"))
GENOTYPES, BITS = load_scene("hardy-weinberg"), load_scene("independence")


def run(code, folder):
    hidden = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=folder,
        env=hidden | {"MPLBACKEND": "agg"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_a_notebook_runs_from_top_to_bottom(path, tmp_path):
    cells = json.loads(path.read_text("utf-8"))["cells"]
    run("\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"), tmp_path)


def test_an_svg_needs_no_qt_and_importing_needs_neither_pandas_nor_matplotlib(tmp_path):
    heavy = "{'PySide6', 'OpenGL', 'pandas', 'matplotlib'}"
    run(
        f"import sys, wassvar; wassvar.draw('berkeley').save('a.svg'); assert not {heavy} & set(sys.modules)",
        tmp_path,
    )
    assert load_scene(tmp_path / "a.svg").mu == load_scene("berkeley").mu


def test_a_figure_has_its_width_and_its_type_size_on_paper(tmp_path):
    picture = wassvar.draw(GENOTYPES)
    for ending in ("svg", "pdf", "png"):
        picture.save(tmp_path / f"a.{ending}", width_cm=8.5, type_pt=9, crop=True)
    root, points = ElementTree.parse(tmp_path / "a.svg").getroot(), 8.5 / 2.54 * 72
    assert float(root.get("width").removesuffix("pt")) == pytest.approx(points, abs=0.1)
    assert 13 * points / float(root.get("viewBox").split()[2]) == pytest.approx(9, rel=0.02)
    assert float(PdfReader(tmp_path / "a.pdf").pages[0].mediabox.width) == pytest.approx(points, abs=0.1)
    with Image.open(tmp_path / "a.png") as image:
        assert image.width / image.info["dpi"][0] == pytest.approx(8.5 / 2.54, rel=0.01)
        inked = np.argwhere(np.asarray(image.convert("L")) < 200)
        assert (np.ptp(inked, axis=0) > 0.93 * np.array([image.height, image.width])).all()


def test_matplotlib_gets_vector_artists_and_names_stay_text():
    scene = load_scene(
        {
            "wassvar": 2,
            "model": wassvar.binomial(2),
            "metric": "line",
            "mu": [1, 8, 1],
            "states": [r"$\bad$", "b", "c"],
        }
    )
    figure = Figure(figsize=(8, 3))
    ax = figure.subplots(1, 2)[1]
    wassvar.draw(scene, ax=ax)
    figure.draw_without_rendering()
    assert not ax.images and ax.patches and r"$\bad$" in [text.get_text() for text in ax.texts]


def test_a_picture_that_a_scene_lacks_is_refused():
    with pytest.raises(InputError, match="no picture 'sweep'"):
        wassvar.draw(BITS, picture="sweep")


@pytest.mark.parametrize(
    "options", [{"size": 800}, {"size": "800x600"}, {"size": (800,)}, {"width_cm": "8"}, {"path": 5}]
)
def test_a_bad_argument_of_save_is_refused_by_its_name(options, tmp_path):
    with pytest.raises(InputError, match=next(iter(options))):
        wassvar.draw(GENOTYPES).save(**{"path": tmp_path / "a.svg"} | options)


def test_labels_decide_the_order():
    counts = pd.Series(["AA"] * 3 + ["Aa"] * 6 + ["aa"]).value_counts()
    assert GENOTYPES.problem.solve(counts).distance == pytest.approx(0.1045549, abs=1e-7)
    assert GENOTYPES.problem.solve_many(counts.to_frame().T).distances == pytest.approx([0.1045549], abs=1e-7)
    assert GENOTYPES.with_mu(counts).counts == (3, 6, 1)


def test_a_table_is_solved_if_its_shape_fits():
    frame = pd.DataFrame([[4, 1], [1, 4]], index=[1, 0], columns=[0, 1]).rename_axis(index="a", columns="b")
    assert BITS.problem.solve(frame).mu == BITS.problem.solve(np.array([[1, 4], [4, 1]])).mu == BITS.mu
    with pytest.raises(InputError, match="2×3 table, but got a 3×2"):
        load_scene("independence-2x3").problem.solve(np.ones((3, 2)))


def test_a_masked_entry_is_named():
    with pytest.raises(InputError, match=r"entry 2.*masked"):
        GENOTYPES.problem.solve(np.ma.array([1, 2, 3], mask=[0, 1, 0]))
    with pytest.raises(InputError, match="masked"):
        GENOTYPES.problem.solve_many(np.ma.array([[1, 2, 3]], mask=[[0, 1, 0]]))


def test_rounding_is_forgiven():
    problem = Problem(wassvar.binomial(2), [[0, 0.1 + 0.2, 1], [0.3, 0, 1], [1, 1, 0]])
    assert problem.solve([0.9, 0.1, 1 - 0.9 - 0.1]).mu[2] == 0


x1, x2, x3, p = sympy.symbols("x1 x2 x3 p")


@pytest.mark.parametrize(
    "model",
    [
        {"parameters": [p], "coordinates": [p**2, 2 * p * (1 - p), (1 - p) ** 2]},
        {"equations": [sympy.Eq(x2**2, 4 * x1 * x3)]},
        {"equations": [r"x_{2}^{2} - 4 \, x_{1} x_{3}"]},
        {"equations": [r"$\frac{1}{4} x_2^2 = x_1 x_3$"]},
        {"equations": ["x[2]^2 = 4 x[1] x[3]"]},
        {"equations": ["x_1^2 = 4 x_0 x_2"]},
    ],
)
def test_formulas_are_read_as_other_programs_write_them(model):
    assert Problem(model, GENOTYPES.metric).solve(GENOTYPES.mu).distance == pytest.approx(2**0.5 - 8 / 7)


def test_unknowns_may_be_named_as_the_states_are():
    scene = {
        "wassvar": 2,
        "model": {"equations": ["p_{00} p_{11} = p_{01} p_{10}"]},
        "metric": "hamming",
        "mu": [1, 4, 4, 1],
    }
    for keys in (scene, scene | {"states": ["00", "01", "10", "11"]}):
        assert load_scene(keys).problem.solve(BITS.mu).distance == pytest.approx(0.4 * 10**0.5 - 1)


def test_exact_numbers_and_phi_go_back_to_sympy():
    exact = GENOTYPES.problem.solve(GENOTYPES.mu).exact()
    assert sympy.S(exact.distance) == sympy.sqrt(2) - sympy.Rational(8, 7)
    assert exact.distance._repr_latex_() == r"$\sqrt{2} - \frac{8}{7}$"
    assert sympy.total_degree(sympy.S(wassvar.model_algebra(wassvar.binomial(2)))) == 2


def test_scenes_and_solutions_print_readably():
    solution = BITS.problem.solve(BITS.mu)
    assert "W = 0.264911064067, 2 minimizers" in repr(solution) and r"\nu^*" in solution._repr_latex_()
    assert "pq, p(1 − q)" in repr(BITS) and "pmatrix" in BITS._repr_latex_()
