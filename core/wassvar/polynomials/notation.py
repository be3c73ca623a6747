"""Write an expression out: as Unicode text, as LaTeX, or in the plain form that sympy reads."""

from collections.abc import Iterable

from flint import fmpz

from wassvar.polynomials.expression import (
    GREEK,
    Absolute,
    Expression,
    Initial,
    Listing,
    MatrixOf,
    Phrase,
    Power,
    Product,
    Quotient,
    Relation,
    Root,
    Sum,
    Symbol,
)

SUBSCRIPT_DIGITS = "₀₁₂₃₄₅₆₇₈₉"
SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
BARE_FACTORS = (int, Symbol, Product, Power, Root, Absolute)
"""What needs no brackets in a product."""

_LETTERS = GREEK | {"Phi": "Φ"}
_NAMES = {letter: name for name, letter in _LETTERS.items() if name != "omicron"}
_LOWERED = str.maketrans("0123456789", SUBSCRIPT_DIGITS)
_IN_WORDS = str.maketrans(
    {letter: rf"$\{name}$" for letter, name in _NAMES.items()}
    | {lowered: f"$_{digit}$" for digit, lowered in enumerate(SUBSCRIPT_DIGITS)}
    | {"−": "$-$", "×": r"$\times$", "≈": r"$\approx$", "…": r"\dots{}", "ö": r"\"o"}
)
_RAISED = str.maketrans("0123456789-", SUPERSCRIPT_DIGITS + "⁻")


def letter(symbol: Symbol) -> str:
    """The symbol's name as it is printed: μ for `mu`."""
    return _LETTERS.get(symbol.name, symbol.name)


def _is_word(symbol: Symbol) -> bool:
    return len(letter(symbol)) > 1 or any(map(str.isalpha, symbol.subscript))


def _ends_in_bare_root(expression: Expression) -> bool:
    if isinstance(expression, Product):
        return _ends_in_bare_root(expression.factors[-1])
    return isinstance(expression, Root) and isinstance(expression.radicand, int | Symbol)


class Notation:
    """Writes expressions as Unicode on one line. Subclasses override what differs in their notation."""

    minus, comma = "−", ", "
    barred = False  # whether the notation shows where a root ends

    def __init__(self, dotted: bool = False) -> None:
        self._dotted = dotted  # whether letters side by side could be taken for one name

    def write(self, expression: Expression) -> str:
        match expression:
            case int():
                return str(fmpz(expression))  # Python's own str refuses a long number
            case Symbol():
                return self.symbol(expression)
            case Sum(terms):
                first, *others = terms
                parts = [f" {'+' if sign > 0 else self.minus} {self.term(part)}" for sign, part in others]
                return "".join(["" if first[0] > 0 else self.minus, self.term(first[1]), *parts])
            case Product(factors):
                return self.product(factors)
            case Quotient(numerator, denominator):
                return self.quotient(numerator, denominator)
            case Power(base, exponent):
                return self.power(self.bracket_unless(base, Symbol, int), exponent)
            case Root(radicand, index):
                return self.root(radicand, index)
            case Absolute(inner):
                return self.enclose(self.write(inner), "||")
            case Initial(inner):
                return self.initial(self.write(inner))
            case Listing(entries, brackets):
                return self.enclose(self.comma.join(map(self.write, entries)), brackets)
            case MatrixOf(rows):
                return self.grid([[self.write(entry) for entry in row] for row in rows])
            case Relation(left, sign, right):
                return f"{self.write(left)} {self.sign(sign)} {self.write(right)}"

    def bracket_unless(self, expression: Expression, *kinds: type) -> str:
        written = self.write(expression)
        return written if isinstance(expression, kinds) else self.enclose(written, "()")

    def term(self, expression: Expression) -> str:
        written = self.write(expression)
        return self.enclose(written, "()") if isinstance(expression, Sum) else written

    def factor(self, expression: Expression, followed: bool = False) -> str:
        """Write a factor. A root without a bar gets brackets if it is `followed` by another factor."""
        if followed and not self.barred and _ends_in_bare_root(expression):
            return self.enclose(self.write(expression), "()")
        return self.bracket_unless(expression, *BARE_FACTORS)

    def enclose(self, written: str, brackets: str) -> str:
        return f"{brackets[0]}{written}{brackets[1]}"

    def symbol(self, symbol: Symbol) -> str:
        index = symbol.subscript
        return letter(symbol) + (index.translate(_LOWERED) if index.isdigit() or not index else f"_{index}")

    def product(self, factors: tuple[Expression, ...]) -> str:
        bases = [factor.base if isinstance(factor, Power) else factor for factor in factors]
        dotted = self._dotted or any(isinstance(base, Symbol) and _is_word(base) for base in bases)
        written = ""
        for place, factor in enumerate(factors, 1):
            shown = self.factor(factor, followed=place < len(factors))
            run_together = dotted and shown[0] != "(" and written[-1:] != ")" and not written.isdigit()
            written += self.sign("·") + shown if written and (shown[0].isdigit() or run_together) else shown
        return written

    def quotient(self, numerator: Expression, denominator: Expression) -> str:
        below = self.bracket_unless(denominator, int, Symbol, Power, Root)
        return f"{self.factor(numerator, followed=True)}/{below}"

    def power(self, base: str, exponent: int) -> str:
        return base + str(exponent).translate(_RAISED)

    def radical(self, index: int) -> str:
        return {2: "√", 3: "∛", 4: "∜"}.get(index, f"{index}√".translate(_RAISED))

    def root(self, radicand: Expression, index: int) -> str:
        return (" " if index > 4 else "") + self.radical(index) + self.bracket_unless(radicand, int, Symbol)

    def initial(self, written: str) -> str:
        return f"[{written}]"

    def grid(self, rows: list[list[str]]) -> str:
        return "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"

    def sign(self, sign: str) -> str:
        return sign


class _Plain(Notation):
    minus, barred = "-", True

    def enclose(self, written: str, brackets: str) -> str:
        return f"Abs({written})" if brackets == "||" else f"({written})"

    def symbol(self, symbol: Symbol) -> str:
        return symbol.name + symbol.subscript

    def product(self, factors: tuple[Expression, ...]) -> str:
        return "*".join(map(self.factor, factors))

    def power(self, base: str, exponent: int) -> str:
        return f"{base}**{exponent}"

    def root(self, radicand: Expression, index: int) -> str:
        written = self.write(radicand)
        return f"sqrt({written})" if index == 2 else f"real_root({written}, {index})"

    def initial(self, written: str) -> str:
        return written

    def sign(self, sign: str) -> str:
        return sign.replace("≥", ">=").replace("≤", "<=")


class _Latex(Notation):
    minus, comma, barred = "-", r",\allowbreak ", True

    def enclose(self, written: str, brackets: str) -> str:
        left, right = (r"\langle ", r"\rangle") if brackets == "⟨⟩" else (brackets[0], brackets[1])
        # Unlike \left and \right, these let a line break between them.
        return rf"\Bigl{left}{written}\Bigr{right}" if r"\frac" in written else f"{left}{written}{right}"

    def symbol(self, symbol: Symbol) -> str:
        name = letter(symbol)
        written = _latex_letters(name) if len(name) == 1 else rf"\mathit{{{_latex_letters(name)}}}"
        return f"{written.strip()}_{{{_latex_letters(symbol.subscript)}}}" if symbol.subscript else written

    def quotient(self, numerator: Expression, denominator: Expression) -> str:
        return rf"\frac{{{self.write(numerator)}}}{{{self.write(denominator)}}}"

    def power(self, base: str, exponent: int) -> str:
        return f"{base}^{{{exponent}}}"

    def root(self, radicand: Expression, index: int) -> str:
        return rf"\sqrt{'' if index == 2 else f'[{index}]'}{{{self.write(radicand)}}}"

    def initial(self, written: str) -> str:
        return rf"\underline{{{written}}}"

    def grid(self, rows: list[list[str]]) -> str:
        body = r" \\ ".join(" & ".join(row) for row in rows)
        return rf"\left[\begin{{array}}{{{'c' * len(rows[0])}}} {body} \end{{array}}\right]"

    def sign(self, sign: str) -> str:
        return {"≥": r"\geq", "≤": r"\leq", "·": r"\,"}.get(sign, sign)


def _latex_letters(word: str) -> str:
    """Letters for a LaTeX formula. pdflatex takes only Latin and Greek, so any other goes by its code."""
    known = {c: rf"\{name} " for c, name in _NAMES.items()} | {"_": r"\_"}
    return "".join(known.get(c, c if c.isascii() else f"u{ord(c):x}") for c in word)


def text(expression: Expression, among: Iterable[Symbol] = ()) -> str:
    """Unicode on one line, such as 2√μ₂ − 1 or (2√10)/5. An initial term is in square brackets.

    `among` holds the other symbols in use. If one is a word, products keep their dots.
    """
    return Notation(dotted=any(map(_is_word, among))).write(expression).strip()


def plain(expression: Expression) -> str:
    """ASCII that sympy reads, such as 2*sqrt(mu2) - 1."""
    return _Plain().write(expression)


def latex(expression: Expression) -> str:
    """LaTeX for math mode. It needs no package."""
    return _Latex().write(expression)


def text_line(line: Phrase) -> str:
    """Words and formulas as Unicode."""
    return "".join(part if isinstance(part, str) else text(part) for part in line)


def plain_line(line: Phrase) -> str:
    """Words, and formulas as sympy reads them."""
    return "".join(part if isinstance(part, str) else plain(part) for part in line)


def latex_line(line: Phrase) -> str:
    """Words and formulas for LaTeX's text mode. The words are the program's own, never the user's."""
    return "".join(
        part.translate(_IN_WORDS) if isinstance(part, str) else f"${latex(part)}$" for part in line
    )
