import numpy as np
import pytest
import sympy

from tests.support.reference import cases
from wassvar import InputError, binomial, independence, model_algebra

C = c0, c1, c2, c3 = sympy.symbols("c0:4")
ELLIPTIC = {"equations": ["x1^3 + x2^3 + x3^3 = 4 x1 x2 x3"]}

PRINTED_SEXTIC = """
c0**6 + (2*c1+2*c2+2*c3)*c0**5 - (65*c1**2-70*c1*c2-70*c1*c3+65*c2**2-70*c2*c3+65*c3**2)*c0**4
+ (208*c1**3-442*c1**2*c2-442*c1**2*c3-442*c1*c2**2+2048*c1*c2*c3-442*c1*c3**2+208*c2**3-442*c2**2*c3
   -442*c2*c3**2+208*c3**3)*c0**3
- (117*c1**4-546*c1**3*c2-546*c1**3*c3+1994*c1**2*c2**2-1024*c1**2*c2*c3+1994*c1**2*c3**2-546*c1*c2**3
   -1024*c1*c2**2*c3-1024*c1*c2*c3**2-546*c1*c3**3+117*c2**4-546*c2**3*c3+1994*c2**2*c3**2-546*c2*c3**3
   +117*c3**4)*c0**2
- (162*c1**5-288*c1**4*c2-288*c1**4*c3+606*c1**3*c2**2-1152*c1**3*c2*c3+606*c1**3*c3**2+606*c1**2*c2**3
   +352*c1**2*c2**2*c3+352*c1**2*c2*c3**2+606*c1**2*c3**3-288*c1*c2**4-1152*c1*c2**3*c3+352*c1*c2**2*c3**2
   -1152*c1*c2*c3**3-288*c1*c3**4+162*c2**5-288*c2**4*c3+606*c2**3*c3**2+606*c2**2*c3**3-288*c2*c3**4
   +162*c3**5)*c0
- 27*c1**6+288*c1**4*c2*c3-202*c1**3*c2**3-202*c1**3*c3**3-176*c1**2*c2**2*c3**2+288*c1*c2**4*c3
+ 288*c1*c2*c3**4-27*c2**6-202*c2**3*c3**3-27*c3**6
"""

DEGREES = {
    "hardy-weinberg": 2,
    "elliptic-cubic": 6,
    "cusp": 3,
    "isolated-point": 4,
    "independence": 2,
    "binomial-3": 4,
    "sphere": 2,
    "abo": 3,
    "cubic-surface": 12,
}
"""By Macaulay2, and for the smooth cubic surface by the paper's m(m − 1)ⁿ⁻²."""


def reference(name):
    scene = next(case["scene"] for case in cases("distances") if case["name"] == name)
    return model_algebra(scene["model"], len(scene["mu"]))


def phi(algebra):
    return sympy.sympify(algebra.dual_polynomial)


def test_the_papers_sextic_comes_out_with_the_sign_of_c0_turned():
    printed = sympy.sympify(" ".join(PRINTED_SEXTIC.split()))
    assert sympy.expand(printed.xreplace({c0: -c0})) == phi(model_algebra(ELLIPTIC, 3))


@pytest.mark.parametrize(("name", "degree"), DEGREES.items())
def test_the_known_degrees_come_out_each_with_its_polynomial(name, degree):
    algebra = reference(name)
    assert algebra.wasserstein_degree == degree
    assert algebra.dual_polynomial and algebra.reason is None


@pytest.mark.parametrize(
    "names", [("independence", "independence-implicit"), ("binomial-3", "binomial-3-three-equations")]
)
def test_parameters_and_equations_give_one_polynomial(names):
    assert reference(names[0]).dual_polynomial == reference(names[1]).dual_polynomial


def test_the_dual_of_the_twisted_cubic_is_the_discriminant():
    t, *c = sympy.symbols("t c0:5")
    discriminant = sympy.discriminant(
        sum(sympy.binomial(3, k) * (c[k + 1] - c[0]) * t**k for k in range(4)), t
    )
    assert sympy.cancel(phi(model_algebra(binomial(3))) / discriminant).is_number


def test_the_dual_of_independence_is_the_determinant():
    level, *costs = sympy.symbols("c0:10")
    determinant = sympy.Matrix(3, 3, [cost - level for cost in costs]).det()
    assert sympy.expand(determinant**2 - phi(model_algebra(independence(3, 3))) ** 2) == 0


def test_phi_vanishes_at_the_critical_values_on_a_rational_curve():
    t = sympy.Symbol("t")
    coordinates, costs = [t / (1 + t**2), 1 / (2 + t), t**2], [3, -1, 4]
    algebra = model_algebra({"parameters": ["t"], "coordinates": list(map(str, coordinates))})
    objective = sympy.cancel(np.dot(costs, coordinates) / sum(coordinates))
    critical = sympy.Poly(sympy.numer(sympy.cancel(objective.diff(t))), t).nroots()
    roots = sympy.Poly(phi(algebra).xreplace(dict(zip(C[1:], costs, strict=True))), c0).nroots()
    assert len(roots) == algebra.wasserstein_degree == len(critical)
    for point in critical:
        assert min(abs(complex(objective.subs(t, point)) - complex(root)) for root in roots) < 1e-8


def test_a_curve_covered_twice_has_the_dual_of_its_image():
    twice = {"parameters": ["s"], "coordinates": ["s^4", "2s^2(1-s^2)", "(1-s^2)^2"]}
    assert model_algebra(twice).dual_polynomial == reference("hardy-weinberg").dual_polynomial


def test_a_finite_set_has_a_linear_factor_for_each_point():
    algebra = model_algebra({"points": [[1, 0, 0], [1, 1, 2]]})
    assert algebra.wasserstein_degree == 2
    assert phi(algebra) == sympy.expand((c0 - c1) * (4 * c0 - c1 - c2 - 2 * c3))


@pytest.mark.parametrize("name", ["cone", "linkage", "line-parallel-to-a-side"])
def test_a_dual_that_is_no_hypersurface_is_said_to_be_none(name):
    algebra = reference(name)
    assert algebra.wasserstein_degree is None and algebra.dual_polynomial is None
    assert "no hypersurface" in algebra.reason


def test_a_line_among_the_components_is_pointed_out():
    algebra = model_algebra({"equations": ["(x1 - x2)(x2^2 - 4 x1 x3)^2"]}, 3)
    assert algebra.dual_polynomial == reference("hardy-weinberg").dual_polynomial
    assert "some component" in algebra.notes[0]


@pytest.mark.parametrize(
    ("model", "states", "degree"),
    [({"equations": ["x1^4 + 2x2^4 + x3^4 = 3x4^4"]}, 4, 4 * 3**2), (independence(2, 2, 2, 2), None, 24)],
)
def test_where_phi_is_too_large_the_degree_is_counted(model, states, degree):
    """A smooth quartic surface, and the 2×2×2×2 hyperdeterminant."""
    algebra = model_algebra(model, states)
    assert (algebra.wasserstein_degree, algebra.dual_polynomial) == (degree, None)
    assert "too large" in algebra.reason and "counting" in algebra.reason


@pytest.mark.parametrize("states", [None, "3", 2, 40])
def test_equations_need_a_number_of_states_that_suits_them(states):
    with pytest.raises(InputError):
        model_algebra(ELLIPTIC, states)
