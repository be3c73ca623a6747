"""The degrees of a model and of the ball's faces, as a document."""

from collections.abc import Sequence
from dataclasses import dataclass

from wassvar.algebra.budget import OutOfReach, StepReport, quiet
from wassvar.algebra.degrees.faces import FaceDegrees, face_degrees
from wassvar.algebra.degrees.polar import PROBABLE, PolarDegrees, polar_degrees
from wassvar.algebra.reports.document import Document, FormulaRow, FormulaTable, Paragraph, Title
from wassvar.algebra.reports.report import aside
from wassvar.algebra.setting import Setting
from wassvar.base.arrays import Distribution, FloatArray
from wassvar.transport.faces import face_name


@dataclass(frozen=True)
class Degrees:
    """The polar degrees, and the degrees of the faces at one μ or the reason why there are none."""

    polar: PolarDegrees
    faces: FaceDegrees | str

    @classmethod
    def of(cls, problem: Setting, mu: Distribution, progress: StepReport = quiet) -> "Degrees":
        """Count both kinds of degree, each within its time limit."""
        progress("Counting the polar degrees", 0.0)
        polar = polar_degrees(problem.model)
        try:
            return cls(polar, face_degrees(problem.model, problem.metric, mu, progress))
        except OutOfReach as obstacle:
            return cls(polar, str(obstacle))

    def document(self, minimizers: Sequence[FloatArray] = ()) -> Document:
        """The degrees as a document, with a mark on the rows of the faces that hold these minimizers."""
        faces = (aside(self.faces),) if isinstance(self.faces, str) else _face_table(self.faces, minimizers)
        return (*_polar_report(self.polar), Title("Degrees of the ball's faces at this μ"), *faces)

    def to_json(self) -> dict[str, object]:
        """The keys that the degrees add to `wassvar algebra --json`."""
        tally = [] if isinstance(self.faces, str) else self.faces.tally()
        faces = [{"dimension": k, "degree": d, "faces": count} for k, d, count in tally] or None
        return {"polar_degrees": self.polar.listed and list(self.polar.listed), "face_degrees": faces}

    @property
    def notes(self) -> list[str]:
        """How far each part can be trusted, or why it is missing."""
        faces = self.faces if isinstance(self.faces, str) else f"The degrees of the faces are {PROBABLE}."
        return list(filter(None, [self.polar.note, faces]))


def _polar_report(polar: PolarDegrees) -> Document:
    if polar.listed is None:
        return Title("Polar degrees"), aside(polar.note)
    meaning = f"They run from the degree of the dual variety to the model's own degree. {polar.note}"
    return Title("Polar degrees"), Paragraph((", ".join(map(str, polar.listed)),)), aside(meaning.strip())


def _face_table(degrees: FaceDegrees, minimizers: Sequence[FloatArray]) -> Document:
    touching = {(face.dimension, face.degree) for face in map(degrees.face_towards, minimizers) if face}
    names = ["Face", "Degree", "How many", "Touches the model"][: 4 if touching else 3]
    rows = []
    for dimension, degree, count in degrees.tally():
        kind = face_name(dimension, degrees.metric.size).partition(" ")[2]
        mark = "◆" if (dimension, degree) in touching else " "
        entries = [kind, "∞" if degree is None else str(degree), str(count), mark][: len(names)]
        rows.append(FormulaRow(tuple(((entry,),) for entry in entries)))
    meaning = (
        "The degree of a face is the number of complex points at which the ball could touch the model with "
        f"that face. These are {PROBABLE}."
    )
    return FormulaTable(tuple((name,) for name in names), tuple(rows)), aside(meaning)
