"""Each result of the algebra as a document, which the command line prints and the window typesets."""

from collections.abc import Iterator, Sequence

from wassvar.algebra.cases import CaseTable
from wassvar.algebra.dual.hypersurface import ModelAlgebra, phi_expression
from wassvar.algebra.exact import ExactSolution
from wassvar.algebra.formulas.formula import Formula
from wassvar.algebra.formulas.writing import ModelWriter
from wassvar.algebra.initial_ideal import (
    MetricAlgebra,
    binomial_expression,
    cone_inequality,
    prime_expression,
)
from wassvar.algebra.numbers import ExactNumber, digits, interval_text, polynomial, radicals
from wassvar.algebra.reports.document import Block, Document, FormulaRow, FormulaTable, Paragraph, Title
from wassvar.base.checks import counted
from wassvar.models.kinds import Model
from wassvar.polynomials.expression import Expression, Listing, Phrase, Relation, Symbol, indexed, linear_form

W = Symbol("W")


def aside(reason: object) -> Paragraph:
    """A reason or a note, as an explanatory paragraph with a capital and a full stop."""
    words = str(reason).removesuffix(".")
    return Paragraph(((words[0].upper() if words[0].isascii() else words[0]) + words[1:] + ".",), aside=True)


def _value_line(name: Expression, number: ExactNumber) -> Phrase:
    """The closed form, or else the polynomial and the interval that single the number out."""
    closed = radicals(number)
    if closed is not None:
        return (Relation(name, "=", closed),)
    return (name, f" ≈ {digits(number)}, the root in {interval_text(number)} of ", polynomial(number))


def _distance_lines(distance: ExactNumber) -> list[Paragraph]:
    """W, and under it its minimal polynomial."""
    closed = radicals(distance)
    head: Phrase = (W, f" is the root in {interval_text(distance)} of its minimal polynomial")
    minimal: Phrase = (f"Minimal polynomial, of degree {distance.degree}: ", polynomial(distance))
    return [Paragraph(head if closed is None else (Relation(W, "=", closed),)), Paragraph(minimal)]


def exact_report(exact: ExactSolution, model: Model) -> Document:
    """The distance and the minimizers."""
    blocks: list[Block] = [Title("Exact value"), *_distance_lines(exact.distance)]
    count, writer = counted(len(exact.minimizers), "minimizer"), ModelWriter(model)
    names = writer.unknowns
    blocks.append(Title("Some points of a continuum of minimizers" if exact.continuum else count))
    for place, minimizer in enumerate(exact.minimizers, 1):
        lines = list(_point(indexed("nu", model.size), minimizer.nu, Symbol("nu")))
        if minimizer.parameters is not None:
            lines += _point(names, minimizer.parameters, names[0] if len(names) == 1 else Listing(names))
        lines[0] = (f"{place}. ", *lines[0]) if len(exact.minimizers) > 1 else lines[0]
        blocks += map(Paragraph, lines)
    return (*blocks, *_renaming(writer.renaming))


def _point(names: Sequence[Symbol], numbers: Sequence[ExactNumber], whole: Expression) -> Iterator[Phrase]:
    closed = tuple(form for number in numbers if (form := radicals(number)) is not None)
    if len(closed) == len(numbers) > 1:
        yield (Relation(whole, "=", Listing(closed)),)
    else:
        yield from map(_value_line, names, numbers)


def formula_report(formulas: Sequence[Formula]) -> Document:
    """The formula in force, or the several that meet."""
    title = "Formula in force" if len(formulas) == 1 else f"{len(formulas)} formulas meet at this μ"
    return (Title(title), *(Paragraph((Relation(W, "=", f.expression), *f.line[1:])) for f in formulas))


def case_report(table: CaseTable) -> Document:
    """The case table."""
    unknowns = table.unknowns[0] if len(table.unknowns) == 1 else Listing(table.unknowns)
    columns: tuple[Phrase, ...] = (("Case",), ("Objective",), ("Feasible region",), ("Plan",))
    if any(case.candidates for case in table.cases):
        columns += (("Solution ", unknowns), ("Minimum",))
    rows = (
        FormulaRow(
            (((case.objective,),), tuple((inequality,) for inequality in case.region), ((case.plan,),)),
            tuple((candidate.solution, candidate.value.line) for candidate in case.candidates),
            (case.label,),
        )
        for case in table.cases
    )
    margins = "The rows of a plan sum to ν and its columns to μ."
    return (
        Title("Cases"),
        *_renaming(table.renaming),
        FormulaTable(columns, tuple(rows)),
        aside(f"{margins} {table.note}"),
    )


def _renaming(line: Phrase) -> list[Paragraph]:
    return [Paragraph((*line, "."), aside=True)] if line else []


def basis_report(algebra: MetricAlgebra) -> Document:
    """The Gröbner basis, with the inequality that each binomial gives the secondary cone."""
    basis = algebra.groebner_basis
    ties, count = sum(binomial.margin == 0 for binomial in basis), counted(len(basis), "binomial")
    ideal = (
        f"The initial ideal is monomial: d chooses the initial term in each of {count}."
        if algebra.is_monomial
        else f"The initial ideal is not monomial: d ties the terms in {ties:,} of {count}, "
        "and there the tie-break chooses."
    )
    rows = (
        FormulaRow(
            (((binomial_expression(b),),), ((cone_inequality(b),),), (("strict" if b.margin else "tied",),))
        )
        for b in basis
    )
    return (
        Title("Reduced Gröbner basis of the 2×2 minors"),
        Paragraph((ideal,)),
        FormulaTable((("Binomial, initial term marked",), ("Secondary cone",), ("For this d",)), tuple(rows)),
    )


def primes_report(algebra: MetricAlgebra) -> Document:
    """The prime decomposition."""
    ideal = "The initial ideal" if algebra.is_monomial else "With ties broken, the initial ideal"
    rows = (FormulaRow((((prime_expression(prime),),),), cells=(prime.label,)) for prime in algebra.primes)
    return (
        Title("Prime decomposition"),
        Paragraph((f"{ideal} is the intersection of {len(algebra.primes):,} primes, one for each cell.",)),
        FormulaTable((("Cell",), ("Prime",)), tuple(rows)),
    )


def coarse_report(algebra: MetricAlgebra) -> Document:
    """The coarse cells, each with its linear formula for W, and the ball."""
    ball = (
        "d is no metric, so the ball changes its shape with its radius and has no one f-vector."
        if algebra.ball_f_vector is None
        else f"The ball has the f-vector ({', '.join(map(str, algebra.ball_f_vector))})."
    )
    sizes = f"The {len(algebra.primes):,} cells form {counted(len(algebra.coarse_cells), 'coarse cell')}."
    n = len(algebra.objectives[0]) // 2
    masses = (*indexed("nu", n), *indexed("mu", n))
    rows = (
        FormulaRow((((linear_form(objective, masses),),),), cells=labels)
        for labels, objective in zip(algebra.coarse_cells, algebra.objectives, strict=True)
    )
    table = FormulaTable((("Cells",), ("W(μ, ν) on them",)), tuple(rows))
    return Title("Coarse cells"), Paragraph((f"{sizes} {ball}",)), table


def model_report(algebra: ModelAlgebra) -> Document:
    """The Wasserstein degree and Φ."""
    blocks: list[Block] = [Title("Dual variety of the model")]
    if algebra.wasserstein_degree is not None:
        blocks.append(Paragraph((f"The Wasserstein degree is {algebra.wasserstein_degree}.",)))
    if (phi := phi_expression(algebra)) is not None:
        blocks.append(Paragraph((Relation(Symbol("Phi"), "=", phi),)))
        blocks.append(
            aside("Φ vanishes where c₀ is a critical value of c₁ν₁ + c₂ν₂ + … on the model's variety")
        )
    if algebra.reason is not None:
        blocks.append(Paragraph(aside(algebra.reason).line))
    return (*blocks, *map(aside, algebra.notes))
