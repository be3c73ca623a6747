"""The rows of the paper's two large tables, for two bits. A region lists forms that are ≥ 0."""

from collections import namedtuple

import sympy

Row = namedtuple("Row", "objective region solutions values")

ROWS = {
    1: Row("p-q-m2+m3", ["p*(1-q)+m3-1"], ["(sqrt(1-m3), 1-sqrt(1-m3))"], ["2*sqrt(1-m3)-m2+m3-1"]),
    2: Row("-p+q+m2-m3", ["(1-p)*q+m2-1"], ["(1-sqrt(1-m2), sqrt(1-m2))"], ["2*sqrt(1-m2)+m2-m3-1"]),
    3: Row(
        "-p-q+m1-m4+1",
        ["p*(1-q)-m2", "m1+m2-p", "m3-(1-p)*q"],
        ["(m1+m2, m1/(m1+m2))", "(m1+m2, m3/(m3+m4))"],
        ["-m1/(m1+m2)+m1+m3", "-m3/(m3+m4)+m1+m3"],
    ),
    4: Row(
        "-p-q+m1-m4+1",
        ["p*(1-q)-m2", "(1-p)*q-m3", "(1-p)*(1-q)-m4"],
        [
            "(gp, 1-m2/gp)",
            "(1-sqrt(m4), 1-sqrt(m4))",
            "(m2/(m2+m4), m1+m3)",
            "(m1+m2, m3/(m3+m4))",
        ],
        ["-gp+m2/gp+m1-m4", "2*sqrt(m4)+m1-m4-1", "-m2/(m2+m4)+m1+m2", "-m3/(m3+m4)+m1+m3"],
    ),
    5: Row(
        "-p-q+m1-m4+1",
        ["(1-p)*q-m3", "m1+m3-q", "m2-p*(1-q)"],
        ["(m1/(m1+m3), m1+m3)", "(m2/(m2+m4), m1+m3)"],
        ["-m1/(m1+m3)+m1+m2", "-m2/(m2+m4)+m1+m2"],
    ),
    6: Row(
        "p+q-m1+m4-1",
        ["m2-p*(1-q)", "p-m1-m2", "(1-p)*q-m3"],
        ["(m1+m2, m3/(m3+m4))", "(m1+m2, m1/(m1+m2))"],
        ["m3/(m3+m4)-m1-m3", "m1/(m1+m2)-m1-m3"],
    ),
    7: Row(
        "p+q-m1+m4-1",
        ["m2-p*(1-q)", "m3-(1-p)*q", "m4-(1-p)*(1-q)"],
        ["(gp, m3/(1-gp))", "(m2/(m2+m4), m1+m3)", "(m1+m2, m3/(m3+m4))"],
        ["gp+m3/(1-gp)-m1+m4-1", "m2/(m2+m4)-m1-m2", "m3/(m3+m4)-m1-m3"],
    ),
    8: Row(
        "p+q-m1+m4-1",
        ["m3-(1-p)*q", "q-m1-m3", "p*(1-q)-m2"],
        ["(m2/(m2+m4), m1+m3)", "(m1/(m1+m3), m1+m3)"],
        ["m2/(m2+m4)-m1-m2", "m1/(m1+m3)-m1-m2"],
    ),
    9: Row(
        "-p+q+m2-m3",
        ["m1+m3-(1-p)*q", "q-m1-m3", "(1-p)*q-m3", "(1-p)*(1-q)-m4"],
        ["(m2/(m2+m4), m1+m3)", "(1-sqrt(m3), sqrt(m3))", "(m1/(m1+m3), m1+m3)", "(m1+m2, m3/(m3+m4))"],
        ["-m2/(m2+m4)+m1+m2", "2*sqrt(m3)+m2-m3-1", "-m1/(m1+m3)+m1+m2", "m3/(m3+m4)-m1-m3"],
    ),
    10: Row(
        "2*p*q-p-q+m2+m3",
        ["q-m1-m3", "m3-(1-p)*q", "(1-p)*(1-q)-m4"],
        ["(m1/(m1+m3), m1+m3)", "(m2/(m2+m4), m1+m3)", "(m1+m2, m3/(m3+m4))", "(1-sqrt(m3), sqrt(m3))"],
        ["-m1/(m1+m3)+m1+m2", "m2/(m2+m4)-m1-m2", "m3/(m3+m4)-m1-m3", "2*sqrt(m3)*(1-sqrt(m3))-m1-m4"],
    ),
    11: Row(
        "p+q-m1+m4-1",
        ["p*q-m1", "p*(1-q)-m2", "(1-p)*q-m3"],
        [
            "(gm, m3/(1-gm))",
            "(sqrt(m1), sqrt(m1))",
            "(m1+m2, m1/(m1+m2))",
            "(m1/(m1+m3), m1+m3)",
        ],
        ["gm+m3/(1-gm)-m1+m4-1", "2*sqrt(m1)-m1+m4-1", "m1/(m1+m2)-m1-m3", "m1/(m1+m3)-m1-m2"],
    ),
    12: Row(
        "-2*p*q+p+q-m2-m3",
        ["m1-p*q", "p*(1-q)-m2", "q-m1-m3"],
        ["(m1+m2, m1/(m1+m2))", "(m1/(m1+m3), m1+m3)", "(m2/(m2+m4), m1+m3)", "(sqrt(m1), sqrt(m1))"],
        ["m1/(m1+m2)-m1-m3", "m1/(m1+m3)-m1-m2", "-m2/(m2+m4)+m1+m2", "2*sqrt(m1)*(1-sqrt(m1))-m2-m3"],
    ),
    13: Row(
        "-p+q+m2-m3",
        ["m2-p", "(1-p)*q-m1-m3", "1-m2-(1-p)*q"],
        ["(1-sqrt(m1+m3), sqrt(m1+m3))", "(m2, (m1+m3)/(m1+m3+m4))"],
        ["2*sqrt(m1+m3)+m2-m3-1", "(m1+m3)/(m1+m3+m4)-m3"],
    ),
    14: Row(
        "-p+q+m2-m3",
        ["p-m2", "m2-p*(1-q)", "m1+m2-p", "m4-(1-p)*(1-q)"],
        ["(m1+m2, m3/(m3+m4))", "(m1+m2, m1/(m1+m2))", "(m2/(m2+m4), m1+m3)"],
        ["m3/(m3+m4)-m1-m3", "m1/(m1+m2)-m1-m3", "-m2/(m2+m4)+m1+m2"],
    ),
    15: Row(
        "-2*p*q+p+q-m2-m3",
        ["m1+m3-q", "(1-p)*q-m3", "m4-(1-p)*(1-q)"],
        ["(1-sqrt(m4), 1-sqrt(m4))", "(m1/(m1+m3), m1+m3)", "(m1+m2, m3/(m3+m4))", "(m2/(m2+m4), m1+m3)"],
        ["2*sqrt(m4)*(1-sqrt(m4))-m2-m3", "m1/(m1+m3)-m1-m2", "-m3/(m3+m4)+m1+m3", "-m2/(m2+m4)+m1+m2"],
    ),
    16: Row(
        "p-q-m2+m3",
        ["q-m3", "m3-(1-p)*q", "m1+m3-q", "m4-(1-p)*(1-q)"],
        ["(m1+m2, m3/(m3+m4))", "(m1/(m1+m3), m1+m3)", "(m2/(m2+m4), m1+m3)"],
        ["-m3/(m3+m4)+m1+m3", "m1/(m1+m3)-m1-m2", "m2/(m2+m4)-m1-m2"],
    ),
    17: Row(
        "-p-q+m1-m4+1",
        ["m1-p*q", "m2-p*(1-q)", "m3-(1-p)*q"],
        ["(gm, m3/(1-gm))", "(m1/(m1+m3), m1+m3)", "(m1+m2, m1/(m1+m2))"],
        ["-gm-m3/(1-gm)+m1-m4+1", "-m1/(m1+m3)+m1+m2", "-m1/(m1+m2)+m1+m3"],
    ),
    18: Row(
        "2*p*q-p-q+m2+m3",
        ["p*q-m1", "m2-p*(1-q)", "m1+m3-q"],
        ["(m1+m2, m1/(m1+m2))", "(m2/(m2+m4), m1+m3)", "(m1/(m1+m3), m1+m3)", "(sqrt(m2), 1-sqrt(m2))"],
        ["-m1/(m1+m2)+m1+m3", "m2/(m2+m4)-m1-m2", "-m1/(m1+m3)+m1+m2", "2*sqrt(m2)*(1-sqrt(m2))-m1-m4"],
    ),
    19: Row(
        "p-q-m2+m3",
        ["p*(1-q)-m1-m2", "m3-q", "1-m3-p*(1-q)"],
        ["(sqrt(m1+m2), 1-sqrt(m1+m2))", "((m1+m2)/(m1+m2+m4), m3)"],
        ["2*sqrt(m1+m2)-m2+m3-1", "(m1+m2)/(m1+m2+m4)-m2"],
    ),
    20: Row(
        "p-q-m2+m3",
        ["m1+m2-p*(1-q)", "p*(1-q)-m2", "p-m1-m2", "(1-p)*(1-q)-m4"],
        ["(m1+m2, m3/(m3+m4))", "(sqrt(m2), 1-sqrt(m2))", "(m1+m2, m1/(m1+m2))", "(m2/(m2+m4), m1+m3)"],
        ["-m3/(m3+m4)+m1+m3", "2*sqrt(m2)-m2+m3-1", "-m1/(m1+m2)+m1+m3", "m2/(m2+m4)-m1-m2"],
    ),
}


_MIDDLE = "(1+m2-m3)/2"
_GAMMAS = {"gp": f"({_MIDDLE}+sqrt(({_MIDDLE})**2-m2))", "gm": f"({_MIDDLE}-sqrt(({_MIDDLE})**2-m2))"}


def spelt_out(formula):
    """With gp and gm, the paper's γ⁺ and γ⁻, written in μ."""
    return formula.replace("gp", _GAMMAS["gp"]).replace("gm", _GAMMAS["gm"])


def function(formula):
    """A formula of these tables, as a function of (p, q, m1, m2, m3, m4)."""
    return sympy.lambdify(sympy.symbols("p q m1:5"), spelt_out(formula), "numpy")
