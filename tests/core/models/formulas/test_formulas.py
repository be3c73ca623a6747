import random
from fractions import Fraction

import pytest

from wassvar import InputError
from wassvar.models.formulas.expansion import Expander
from wassvar.models.formulas.symbolic import without_sympy
from wassvar.models.formulas.syntax import parse, pretty_formula
from wassvar.models.formulas.tokens import names_used
from wassvar.models.formulas.unknowns import standard_equations
from wassvar.polynomials.rings import Ratio, ring, to_fmpq, to_fraction

POINT = (Fraction(3, 7), Fraction(-5, 11))


def expand(text, names=("p", "q"), equation=False) -> Ratio:
    return Expander(ring("u", "v")).expand(parse(text, names, equation=equation))


def value(text, names=("p", "q"), equation=False):
    ratio, point = expand(text, names, equation), [to_fmpq(x) for x in POINT]
    return to_fraction(ratio.numerator(*point) / ratio.denominator(*point))


@pytest.mark.parametrize(
    ("spellings", "meaning"),
    [
        (
            ["2p(1-p)", "2*p*(1-p)", "2 p (1 − p)", "2·p×[1–p]", r"2\cdot p\left(1-p\right)"],
            lambda p, q: 2 * p * (1 - p),
        ),
        (["pq", "p q", "qp", "(p)(q)", "p\u00a0*\u200bq", "𝑝𝑞", "\tp*\nq "], lambda p, q: p * q),
        (["p^2", "p**2", "p²", "p^{2}", "p^(1+1)", "pp", "(-p)^2"], lambda p, q: p * p),
        (["0.25", ".25", "1/4", "¼", "2.5e-1", "2^-2", "2⁻²"], lambda p, q: Fraction(1, 4)),
        (["0.1p", "p/10"], lambda p, q: p / 10),
        (["-p^2", "−p²", "0-p^2", "p*-p"], lambda p, q: -(p**2)),
        (["pq^2", "pq²", "q²p", "q^2p"], lambda p, q: p * q**2),
        (["1/2p", "p/2", "½p"], lambda p, q: p / 2),
        (["1-p-q", "1-(p+q)", "1+-p--(-q)"], lambda p, q: 1 - p - q),
        (["p/q/2", "p/(2q)", "p÷2÷q"], lambda p, q: p / q / 2),
        (["p^2^3", "p^8"], lambda p, q: p**8),
        ([r"$\frac{p}{4}$", r"\frac{1}{4} \, p", r"\(\tfrac14 p\)", "p[1]/[4]"], lambda p, q: p / 4),
        ([r"2\frac{1 - p}{q^{2}}", r"2 \; {\bigl(1-p\bigr)} \div q^2"], lambda p, q: 2 * (1 - p) / q**2),
        (["p/2*q/3", "p/2q/3"], lambda p, q: p * q / 6),
        (["p^12", "p¹²"], lambda p, q: p**12),
        (["(1-p^2)/(1-p)", "p^0+p"], lambda p, q: 1 + p),
    ],
)
def test_formulas_are_read_as_people_type_them(spellings, meaning):
    assert {text: value(text) for text in spellings} == dict.fromkeys(spellings, meaning(*POINT))


@pytest.mark.parametrize(
    "text", ["x1*x2", "x1x2", "x_1 x_2", "x₁x₂", "x_{1}x_{2}", "x[1]x[2]", "x_(1) x^{1}_{2}"]
)
def test_an_index_may_be_written_in_any_way(text):
    assert value(text, ("x1", "x2")) == POINT[0] * POINT[1]


@pytest.mark.parametrize("text", ["theta lambda", "θλ", r"\theta\lambda"])
def test_greek_names_and_letters_are_one(text):
    assert value(text, ("theta", "λ")) == POINT[0] * POINT[1]


def test_a_parameter_called_e_is_no_exponent():
    assert value("2e-1", ("e", "f")) == 2 * POINT[0] - 1


@pytest.mark.parametrize("text", ["p^2 = 4q", "p^2 == 4q", "p^2 - 4q", "p² − 4q = 0"])
def test_an_equation_is_its_left_side_minus_its_right(text):
    assert value(text, equation=True) == POINT[0] ** 2 - 4 * POINT[1]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("2*p*(1-p)**2", "2p(1 − p)²"),
        ("1/2p", "(1/2)p"),
        ("0.25*q", "(1/4)q"),
        ("p*2", "p·2"),
        ("p^-1", "p⁻¹"),
    ],
)
def test_a_formula_is_shown_as_it_was_read(text, shown):
    assert pretty_formula(text, ("p", "q")) == shown


def random_formula(rng, depth):
    """Its text and its value at POINT, worked out together."""
    if depth == 0:
        return rng.choice([("p", POINT[0]), ("q", POINT[1]), ("3", Fraction(3)), ("0.2", Fraction(1, 5))])
    (left, a), (right, b) = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    choices = [
        (f"{left} + {right}", a + b),
        (f"{left} - ({right})", a - b),
        (f"({left})({right})", a * b),
        (f"-({left})^2", -(a**2)),
    ]
    return rng.choice(choices + ([(f"({left})/({right})", a / b)] if b else []))


def test_random_formulas_and_their_printed_forms_have_the_right_value():
    rng = random.Random(0)
    for _ in range(300):
        text, expected = random_formula(rng, 4)
        assert value(text) == value(pretty_formula(text, ("p", "q"))) == expected, text


@pytest.mark.parametrize(
    ("text", "character", "cause"),
    [
        ("p + z", 5, "unknown symbol 'z'; this formula may use p, q"),
        ("2*(1-p", 3, "the bracket '(' is never closed"),
        ("(1-p]", 1, "never closed"),
        ("1-p)", 4, "the bracket ')' closes nothing"),
        ("1 + sin(p)", 5, "'sin' is a function"),
        ("√p", 1, "whole powers"),
        ("p^0.5", 2, "an exponent must be a whole number"),
        ("2^p", 2, "an exponent must be a whole number"),
        ("p/(q-q)", 4, "zero on the whole domain"),
        ("0^-1", 2, "zero on the whole domain"),
        ("(1-p)2", 6, "is missing before '2'"),
        ("0,5p", 2, "write decimals with a point"),
        ("p +", 4, "the formula ends"),
        ("p = q", 3, "only an equation"),
        ("p < q", 3, "not inequalities"),
        (" ", 1, "empty"),
    ],
)
def test_a_fault_is_named_with_its_place(text, character, cause):
    with pytest.raises(InputError) as caught:
        expand(text)
    assert str(caught.value).startswith(f"at character {character}, ")
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("9^9^9", "100 digits"),
        ("9^9^9^9^9", "100 digits"),
        ("1e999999999", "400 digits"),
        ("(p+q)^5000", "degree passes the limit of"),
        ("((p+q)^30)^30", "degree passes the limit of"),
        ("(" * 10_000 + "p" + ")" * 10_000, "5,000 characters"),
        ("(" * 2000 + "p" + ")" * 2000, "40 levels"),
        ("p" + "^1" * 2000, "40 levels"),
        ("+".join(["(1+p+q)^32"] * 400), "limit on work"),
    ],
    ids=lambda text: text[:20],
)
def test_a_formula_past_a_limit_is_refused_before_it_is_multiplied_out(text, limit):
    with pytest.raises(InputError, match=limit):
        expand(text)


@pytest.mark.parametrize(
    "form", ["open({!r}, 'w')", "__import__('pathlib').Path({!r}).touch()", "p.__class__"]
)
def test_a_formula_runs_no_code(tmp_path, form):
    with pytest.raises(InputError):
        expand(form.format(str(tmp_path / "trace")))
    assert not list(tmp_path.iterdir())


def test_a_product_of_letters_is_not_shown_as_another_name():
    assert pretty_formula("a b + ab", ("a", "b", "ab")) == "a·b + ab"


@pytest.mark.parametrize(
    ("texts", "known", "names"),
    [
        (["pq", "p(1-q)", r"\frac{1}{2}\theta_{1}", "1e-3 θ₁"], [], ["p", "q", "theta_1"]),
        (["Fpq + rate", "sin(", "p ?"], ["p", "q"], ["F", "p", "q", "rate"]),
        (["p_Ap_B + x[2]"], [], ["p_A", "p_B", "x2"]),
        (["ab + θ"], ["ab", "theta", "idle"], ["ab", "theta"]),
    ],
)
def test_the_names_in_formulas_are_listed_in_order(texts, known, names):
    assert names_used(texts, known) == names


@pytest.mark.parametrize(
    ("text", "states", "standard"),
    [
        (r"x_{2}^{2} - 4 \, x_{1} x_{3}", "210", r"x_{2}^{2} - 4 \, x_{1} x_{3}"),
        ("x_1^2 = 4 x_0 x_2", "abc", "x2**2 = 4*x1*x3"),
        ("p_2^2 = 4 p_1 p_3", "abc", "x2**2 = 4*x1*x3"),
        ("p_{Aa}^2 = 4 p_{AA} p_{aa}", ["AA", "Aa", "aa"], "x2**2 = 4*x1*x3"),
        ("Aa^2 = 4 AA aa", ["AA", "Aa", "aa"], "x2**2 = 4*x1*x3"),
        ("p_{00} p_{11} = 2 p_{0,1}", "abcd", "x1*x4 = 2*x2"),
        ("p11 p22 = 2 p12", "abcd", "x1*x4 = 2*x2"),
        ("p00 = p01", ["11", "10", "01", "00"], "x4 = x3"),
    ],
)
def test_unknowns_may_be_named_in_any_way_that_has_one_meaning(text, states, standard):
    assert standard_equations([text], len(states), list(states)) == [standard]


@pytest.mark.parametrize(
    ("text", "states"), [("p1 = 2 p2", "abc"), ("x0 = 2 x1", "210"), ("2 p11 = 1", "abcd")]
)
def test_unknowns_with_two_meanings_are_refused(text, states):
    with pytest.raises(InputError, match="the unknowns could be"):
        standard_equations([text], len(states), list(states))


def test_sympy_expressions_keep_their_value():
    import sympy

    p, q = sympy.symbols("p q")
    for expression in [-((1 - p) ** 2) / q, sympy.Rational(-2, 3) * p * (q - 2) ** -2 - 1, sympy.Poly(p - q)]:
        (text,) = without_sympy({"coordinates": sympy.Matrix([expression.as_expr()])})["coordinates"]
        expected = expression.as_expr().subs(dict(zip((p, q), POINT, strict=True)))
        assert value(text) == value(without_sympy(expression)) == expected
    assert value(without_sympy(sympy.Eq(0.1 * p, q)), equation=True) == POINT[0] / 10 - POINT[1]
    assert without_sympy([(p, sympy.IndexedBase("x")[2])]) == [["p", "x_2"]]
    for refused, cause in [(sympy.sin(p), "sin"), (sympy.pi * p, "Pi"), (sympy.Eq(p, p), "reduced")]:
        with pytest.raises(InputError, match=cause):
            without_sympy(refused)


def test_only_a_name_that_is_the_letter_e_takes_the_exponent_from_a_number():
    assert pretty_formula("2e-1 eta", ["eta"]) == "(1/5)η"
    assert pretty_formula("2e-1", ["e"]) == "2e − 1"
    assert pretty_formula("2e1", ["e_1"]) == "2e₁"
