"""A problem as LaTeX, for a notebook. Only parsed formulas and numbers go into it, never raw text."""

from collections.abc import Iterable
from fractions import Fraction

from wassvar.base.arrays import Distribution
from wassvar.models.formulas.syntax import latex_formula
from wassvar.models.formulas.unknowns import standard_unknowns
from wassvar.models.kinds import Finite, Implicit, Model, Parametrised
from wassvar.polynomials.expression import term
from wassvar.polynomials.notation import latex
from wassvar.transport.metric import Metric


def problem_latex(model: Model, metric: Metric, mu: Distribution) -> str:
    """The model, d and μ, one below the other."""
    matrix = r" \\ ".join(" & ".join(map(_number, row)) for row in metric.entries)
    rows = [rf"\mathcal M &: {_model(model)}", rf"d &= \begin{{pmatrix}}{matrix}\end{{pmatrix}}"]
    rows.append(rf"\mu &= {_listed(map(_number, mu))}")
    return r"$\begin{aligned}" + r" \\ ".join(rows) + r"\end{aligned}$"


def _model(model: Model) -> str:
    if isinstance(model, Parametrised):
        return _listed(latex_formula(text, model.parameters) for text in model.coordinates)
    if isinstance(model, Implicit):
        names = standard_unknowns(model.size)
        return r",\quad ".join(latex_formula(text, names, equation=True) for text in model.equations)
    if isinstance(model, Finite):
        shown = ", ".join(_listed(map(_number, point)) for point in model.points[:4])
        return shown + r", \ldots" * (len(model.points) > 4)
    return rf"\text{{toric, of dimension {model.dimension}}}"


def _number(number: Fraction) -> str:
    return latex(term(number))


def _listed(parts: Iterable[str]) -> str:
    return r"\left(" + r",\ ".join(parts) + r"\right)"
