"""A formula as it was read, in mathematical notation. The text reads back as the same formula."""

from collections.abc import Sequence

from wassvar.models.formulas.names import SUPERSCRIPT_DIGITS, pretty_name
from wassvar.models.formulas.syntax import Node, Number, Power, Product, Sum, Unknown, parse

_TO_SUPERSCRIPT = str.maketrans("0123456789−", SUPERSCRIPT_DIGITS + "⁻")


def pretty_formula(text: str, names: Sequence[str], *, equation: bool = False) -> str:
    """Show how `text` is read. An equation with one side gets "= 0".

    >>> pretty_formula("2*p*(1-p)^2 + 0.25 theta_1", ["p", "theta1"])
    '2p(1 − p)² + (1/4)θ₁'
    """
    formula = parse(text, names, equation=equation)
    # Names of several letters could run together into another name, so they keep their dots.
    printer = _Printer(dotted=any(sum(map(str.isalpha, pretty_name(name))) > 1 for name in names))
    left = printer.show(formula.left)
    if not equation:
        return left
    return f"{left} = {'0' if formula.right is None else printer.show(formula.right)}"


class _Printer:
    def __init__(self, dotted: bool) -> None:
        self._dotted = dotted

    def show(self, node: Node) -> str:
        match node:
            case Number():
                return str(node.value).replace("-", "−")
            case Unknown():
                return node.name
            case Sum():
                return self._sum(node)
            case Product():
                return self._product(node)
            case Power():
                return self._power(node)

    def _sum(self, node: Sum) -> str:
        text = ""
        for sign, term in node.terms:
            if text:
                text += " + " if sign == "+" else " − "
            elif sign == "-":
                text = "−"
            text += f"({self.show(term)})" if isinstance(term, Sum) else self.show(term)
        return text

    def _product(self, node: Product) -> str:
        text, divided = "", False
        for sign, factor in node.factors:
            shown = self.show(factor) if isinstance(factor, Power) else self._enclosed(factor)
            if sign == "/":
                text += f"/{shown}"
            elif divided:  # 1/2p is read as (1/2)p, and the brackets say so
                text = f"({text})" + self._joined(")", shown)
            else:
                text += self._joined(text, shown)
            divided = sign == "/"
        return text

    def _joined(self, before: str, factor: str) -> str:
        run_together = self._dotted and factor[0].isalpha() and before[-1:] != ")" and not before.isdigit()
        return f"·{factor}" if before and (factor[0].isdigit() or run_together) else factor

    def _power(self, node: Power) -> str:
        base, exponent = self._enclosed(node.base), self.show(node.exponent)
        digits = exponent.removeprefix("−")
        if digits.isascii() and digits.isdigit():
            return base + exponent.translate(_TO_SUPERSCRIPT)
        return f"{base}^({exponent})"

    def _enclosed(self, node: Node) -> str:
        bare = isinstance(node, Unknown) or (isinstance(node, Number) and node.value.denominator == 1)
        return self.show(node) if bare else f"({self.show(node)})"
