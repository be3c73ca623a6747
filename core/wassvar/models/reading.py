"""A model from its description in a scene file or in Python."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from wassvar.base import limits
from wassvar.base.checks import counted, place, quote, read_list, read_mapping
from wassvar.base.errors import InputError
from wassvar.base.rationals import read_distribution, read_number
from wassvar.models.families import expand_family, independence
from wassvar.models.formulas.expansion import Expander
from wassvar.models.formulas.names import check_names
from wassvar.models.formulas.symbolic import without_sympy
from wassvar.models.formulas.syntax import parse
from wassvar.models.formulas.unknowns import standard_equations, standard_unknowns
from wassvar.models.kinds import Finite, Implicit, Model, Parametrised, Toric
from wassvar.polynomials.rings import Polynomial, Ratio, on_simplex, ring
from wassvar.transport.metric import Metric, read_metric
from wassvar.transport.metric_names import read_shape

_FORMS = ("parameters", "coordinates", "equations", "points", "family")


def read_model(spec: object, n: int | None = None) -> Model:
    """A model from one of the forms that a scene file allows.

    `n` is the number of states, where something else has fixed it. Equations need it.

    >>> read_model({"parameters": ["p"], "coordinates": ["p²", "2p(1-p)", "(1-p)^2"]}).size
    3
    """
    with place("model"):
        model = spec if isinstance(spec, Model) else _read_form(without_sympy(spec), n)
        if n is not None and model.size != n:
            noun = "coordinate" if isinstance(model, Parametrised) else "state"
            raise InputError(f"it has {counted(model.size, noun)}, but there are {n} states")
    return model


def read_model_and_metric(model: object, metric: object, n: int | None = None) -> tuple[Model, Metric]:
    """Read a model and a metric together, since either may fix the number of states.

    `n` counts only if neither does, as with equations and a metric by name.
    """
    form = model if isinstance(model, Mapping) else {}
    unsized = isinstance(metric, str) or (isinstance(metric, Mapping) and "shape" not in metric)
    if "equations" in form or not unsized:
        distances = read_metric(metric, n if unsized else None)
        return read_model(model, distances.size), distances
    sized = read_model(model)
    if shape := _table_shape(form, sized):
        if isinstance(metric, str):
            metric = {"name": metric, "shape": shape}
        elif isinstance(metric, Mapping) and "name" in metric:
            metric = {**metric, "shape": shape}
    return sized, read_metric(metric, sized.size)


def _table_shape(form: Mapping[str, object], model: Model) -> tuple[int, ...]:
    """The shape of a family of tables, given by name or as `independence` writes it out; else empty."""
    if "shape" in form:
        return read_shape(form["shape"])
    if isinstance(model, Parametrised):
        shape = tuple(len(group) + 1 for group in model.groups)
        return shape if math.prod(shape) == model.size and form == independence(*shape) else ()
    return model.shape if isinstance(model, Toric) else ()


def _read_form(spec: object, n: int | None) -> Model:
    if isinstance(spec, Mapping) and "family" in spec:
        spec = expand_family(spec)
    if isinstance(spec, Toric):
        return _simplest_form(spec)
    form = read_mapping(spec, optional=_FORMS)
    if form.keys() == {"equations"}:
        return _read_implicit(form["equations"], n)
    if form.keys() == {"points"}:
        return _read_finite(form["points"], n)
    if not form or "equations" in form or "points" in form:
        raise InputError("give one of: 'parameters' with 'coordinates', 'equations', 'points' or 'family'")
    return _read_parametrised(read_mapping(form, ["parameters", "coordinates"]))


def _read_parametrised(form: Mapping[str, Any]) -> Parametrised:
    groups = _read_groups(form["parameters"])
    names = [name for group in groups for name in group]
    texts = read_list(form["coordinates"], "coordinates")
    limits.check_states(len(texts), "coordinates")
    expander = Expander(ring(*(f"u{i}" for i in range(len(names)))))
    coordinates, ratios = _expand_all(texts, names, expander, equation=False)
    with place("over a common denominator"):
        numerators = expander.clear_denominators(ratios)
    total = sum(numerators[1:], numerators[0])
    if total.is_zero():
        raise InputError("the coordinates are divided by their sum, which is zero on the whole domain")
    _check_degree(numerators)
    # Scaled so that the denominator is 1 where it can be, and else mostly positive near the origin.
    scale = max(map(abs, total.coeffs())) * (1 if total.coeffs()[-1] > 0 else -1)
    return Parametrised(groups, coordinates, tuple(numerator / scale for numerator in numerators))


def _read_groups(value: object) -> tuple[tuple[str, ...], ...]:
    with place("parameters"):
        items = read_list(value, "names")
        groups = tuple(tuple(item) if isinstance(item, list | tuple) else (item,) for item in items)
        names = [name for group in groups for name in group]
        if not groups or not all(groups):
            raise InputError("name at least one, and at least one in each group")
        if len(names) > limits.MAX_PARAMETERS:
            raise InputError(f"the limit is {limits.MAX_PARAMETERS} parameters, and there are {len(names)}")
        check_names(names)
    return groups


def _expand_all(
    values: Sequence[object], names: Sequence[str], expander: Expander, *, equation: bool
) -> tuple[tuple[str, ...], list[Ratio]]:
    """The text of each formula, and its value."""
    texts, ratios = [], []
    for number, value in enumerate(values, 1):
        with place(f"{'equation' if equation else 'coordinate'} {number}"):
            text = str(value if isinstance(value, str) else _read_constant(value))
            ratios.append(expander.expand(parse(text, names, equation=equation)))
            texts.append(text)
    return tuple(texts), ratios


def _read_constant(value: object) -> Fraction:
    try:
        return read_number(value)
    except InputError:
        raise InputError(f"expected a formula as text, not {quote(value)}") from None


def _check_degree(numerators: Sequence[Polynomial]) -> None:
    degree, n = max(numerator.total_degree() for numerator in numerators), len(numerators)
    limit = limits.MAX_DEGREE if n <= limits.MAX_TABULATED_STATES else limits.MAX_LARGE_DEGREE
    if degree > limit:
        raise InputError(
            f"its degree is {degree}, with denominators cleared; the limit on {n} states is {limit}"
        )


def _simplest_form(model: Toric) -> Model:
    """Rewrite a toric model as a point, a curve, a simplex or a surface, which have exact values."""
    n = model.size
    with suppress(InputError):  # its degree is past the limit for that kind
        if model.dimension == 0:
            return _read_finite([model.weights], n)
        if model.dimension == 1:
            return _read_parametrised(model.as_curve())
        if model.dimension == n - 1:
            return _read_parametrised(independence(n))
        if n <= limits.MAX_EQUATION_STATES:
            # The zeros in the simplex of a single binomial are the model with its boundary.
            return _read_implicit([str(binomial) for binomial in model.binomials], n)
    return model


def _read_implicit(value: object, n: int | None) -> Implicit:
    if n is None:
        raise InputError("equations do not say how many states there are; give that number too")
    if not 3 <= n <= limits.MAX_IMPLICIT_STATES:
        raise InputError(
            f"the limit for equations is 3 to {limits.MAX_IMPLICIT_STATES} states, and there are {n}; "
            "give the model by parameters"
        )
    texts = read_list([value] if isinstance(value, str) else value, "equations")
    most = limits.MAX_EQUATIONS if n <= limits.MAX_EQUATION_STATES else limits.MAX_LARGE_EQUATIONS
    if not 1 <= len(texts) <= most:
        raise InputError(f"the limit is 1 to {most} equations on {n} states, and there are {len(texts)}")
    texts = standard_equations(texts, n)
    equations, ratios = _expand_all(
        texts, standard_unknowns(n), Expander(ring(*standard_unknowns(n))), equation=True
    )
    for number, ratio in enumerate(ratios, 1):
        with place(f"equation {number}"):
            _check_equation(ratio, n)
    return Implicit(n, equations, tuple(ratio.numerator for ratio in ratios))


def _check_equation(ratio: Ratio, n: int) -> None:
    degree = max(ratio.numerator.total_degree(), ratio.denominator.total_degree())
    limit = limits.MAX_FACTOR_DEGREE.get(n)
    if degree > limits.MAX_EQUATION_DEGREE:
        most = limits.MAX_EQUATION_DEGREE
        allowed = f"{limit}, or {most} for a product of such factors" if limit else most
        raise InputError(f"its degree is {degree}; the limit on {n} states is {allowed}")
    if on_simplex(ratio.denominator).is_zero():
        raise InputError("its denominator is zero on the whole simplex")
    if limit is None:
        return
    restricted = on_simplex(ratio.numerator)
    if restricted.total_degree() > limit:
        degree = max(factor.total_degree() for factor, _ in restricted.factor()[1])
        if degree > limit:
            raise InputError(
                f"it has an irreducible factor of degree {degree}; the limit on {n} states is {limit}"
            )


def _read_finite(value: object, n: int | None) -> Finite:
    rows = read_list(value, "points")
    if not 1 <= len(rows) <= limits.MAX_POINTS:
        raise InputError(f"the limit is 1 to {limits.MAX_POINTS:,} points, and there are {len(rows):,}")
    with place("point 1"):
        size = n or len(read_list(rows[0], "numbers"))
    limits.check_states(size, "points")
    points = (read_distribution(row, size, f"point {number}") for number, row in enumerate(rows, 1))
    return Finite(tuple(dict.fromkeys(points)))
