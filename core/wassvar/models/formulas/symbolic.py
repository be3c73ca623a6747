"""SymPy's symbols, expressions and equations as typed formulas, written out from their trees."""

import sys
from collections.abc import Mapping
from typing import Any

from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_NESTING
from wassvar.base.rationals import read_number
from wassvar.models.formulas.names import is_name


def without_sympy(spec: Any, depth: int = 0) -> Any:
    """A model's description, with text in place of every SymPy object in it.

    Such an object can exist only if SymPy is loaded, so it is never imported here.
    """
    sympy = sys.modules.get("sympy")
    if sympy is None or isinstance(spec, str) or depth > 3:
        return spec
    if isinstance(spec, Mapping):
        return {key: without_sympy(value, depth + 1) for key, value in spec.items()}
    if isinstance(spec, sympy.MatrixBase):
        spec = list(spec) if 1 in spec.shape else spec.tolist()
    elif isinstance(spec, sympy.NDimArray) or (getattr(spec, "dtype", None) == "O" and spec.ndim):
        spec = spec.tolist()
    if isinstance(spec, list | tuple | sympy.Tuple):
        items = [without_sympy(item, depth + 1) for item in spec]
        return spec if all(new is old for new, old in zip(items, spec, strict=True)) else items
    if isinstance(spec, sympy.Integer):
        return int(spec)
    return _written(spec, 0) if isinstance(spec, sympy.Basic) else spec


def _written(node: Any, depth: int) -> str:
    if depth > MAX_NESTING:
        raise InputError(f"a SymPy expression passes the limit of {MAX_NESTING} levels")

    def part(inner: Any) -> str:
        bare = inner.is_Symbol or inner.is_Pow or (inner.is_Integer and inner >= 0)
        return _written(inner, depth + 1) if bare else f"({_written(inner, depth + 1)})"

    if node.is_Poly:
        return _written(node.as_expr(), depth + 1)
    if getattr(node, "is_Indexed", False) or node.is_Symbol:
        indices = "".join(map(str, getattr(node, "indices", ())))
        name = f"{node.base.name}_{indices}" if indices else str(node.name)
        if not is_name(name):
            raise InputError(f"the symbol {quote(name)} needs a plainer name, such as p, a1 or theta")
        return name
    if node.is_Rational or node.is_Float:
        return str(read_number(float(node) if node.is_Float else node))
    if node.is_Add:
        return " + ".join(_written(term, depth + 1) for term in node.as_ordered_terms()).replace("+ -", "- ")
    if node.is_Mul:
        first, *others = node.args
        if first.is_Number and first < 0:
            return "-" + "*".join(map(part, others if first == -1 else [-first, *others]))
        return "*".join(map(part, node.args))
    if node.is_Pow:
        return f"({part(node.base)})^{part(node.exp)}" if node.base.is_Pow else "^".join(map(part, node.args))
    if node.is_Equality:
        return " = ".join(_written(side, depth + 1) for side in node.args)
    if node.is_Boolean and not node.args:
        raise InputError(f"SymPy has reduced an equation to {node}; leave it out, or give lhs - rhs")
    kind = quote(type(node).__name__)
    raise InputError(f"SymPy's {kind} cannot be read; a formula may use only +, −, ×, / and whole powers")
