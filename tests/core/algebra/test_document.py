import csv
import io
import shutil
import subprocess

import numpy as np
import pytest
import sympy

from wassvar import Problem, load_scene
from wassvar.algebra.pieces import formulas_in_force
from wassvar.algebra.reports.chapters import METRIC_REPORTS, chapter
from wassvar.algebra.reports.document import to_csv, to_latex, to_text
from wassvar.algebra.reports.report import exact_report, formula_report
from wassvar.polynomials.expression import (
    Absolute,
    Power,
    Product,
    Quotient,
    Root,
    Sum,
    Symbol,
    evaluate,
    negate,
)
from wassvar.polynomials.notation import latex, plain, text

X, MU = Symbol("x"), Symbol("mu", "2")


def random_expression(rng, depth):
    if depth == 0:
        return (X, MU, 2, 17)[rng.integers(4)]
    first, second = (random_expression(rng, rng.integers(depth)) for _ in range(2))
    return (
        Sum(((1, first), (-1, Product((3, second))))),
        negate(first),
        Product((first, second)),
        Quotient(first, Sum(((1, Absolute(second)), (1, 1)))),
        Quotient(first, Product((2, X))),
        Power(first, 3),
        Root(Absolute(first)),
        Root(first, 3),
    )[rng.integers(8)]


def test_sympy_reads_the_plain_form_as_the_same_function():
    rng = np.random.default_rng(0)
    for _ in range(80):
        expression = random_expression(rng, 4)
        read = sympy.sympify(plain(expression)).subs({"x": 0.7, "mu2": 0.2})
        assert float(read) == pytest.approx(evaluate(expression, {X: np.array(0.7), MU: np.array(0.2)}))


def test_one_formula_in_the_three_notations():
    formula = Quotient(Product((2, Root(MU))), Sum(((1, 1), (-1, Power(X, 2)))))
    assert text(formula) == "(2√μ₂)/(1 − x²)"
    assert plain(formula) == "2*sqrt(mu2)/(1 - x**2)"
    assert latex(formula) == r"\frac{2\sqrt{\mu_{2}}}{1 - x^{2}}"


def test_the_csv_has_a_line_for_each_candidate_and_nothing_that_a_spreadsheet_runs():
    scene = load_scene("hardy-weinberg")
    rows = list(csv.DictReader(io.StringIO(to_csv(chapter("cases", scene.problem, scene.mu)))))
    assert [row["Minimum"] for row in rows if row["Case"] == "5"].count("mu2 - 1/2") == 1
    assert len(rows) == 13
    for row in rows:
        assert not any(entry.startswith(("=", "+", "-", "@", "'")) for entry in row.values())
        assert sympy.Matrix(sympy.sympify(row["Plan"])).shape == (3, 3)
        assert sympy.sympify(row["Objective"]).has(sympy.Symbol("p"))


def test_the_text_marks_initial_terms():
    scene = load_scene("hardy-weinberg")
    assert "[y₁₂y₂₁] − y₁₁y₂₂" in to_text(chapter("basis", scene.problem, scene.mu))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_compiles_every_chapter(tmp_path):
    model = {"parameters": ["θ_max"], "coordinates": ["θ_max^3", "θ_max(1-θ_max)", "1/(2+θ_max)"]}
    problem = Problem(model, "discrete")
    solution = problem.solve([5, 1, 3])
    documents = [chapter(name, problem, solution.mu) for name in ("cases", "dual", *METRIC_REPORTS)]
    documents += [exact_report(solution.exact(), problem.model)]
    documents += [formula_report(formulas_in_force(problem, solution.mu))]
    body = "".join(map(to_latex, documents))
    assert body.isascii()
    source = rf"\documentclass{{article}}\usepackage{{longtable}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "algebra.tex").write_text(source)
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "algebra.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]
