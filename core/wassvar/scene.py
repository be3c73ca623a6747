"""A scene: everything that a file holds and that undo restores."""

import textwrap
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from wassvar.base.arrays import Distribution, Edge
from wassvar.base.caches import cached
from wassvar.base.checks import place
from wassvar.base.labelled import StateLabels, state_labels
from wassvar.base.rationals import Matrix, read_distribution
from wassvar.base.samples import Samples, sample_size_of
from wassvar.base.variables import Variable, cell_names
from wassvar.models.constants import Constants
from wassvar.models.kinds import Model
from wassvar.models.shapes import shape_of
from wassvar.transport.metric import Metric
from wassvar.view import Appearance, Camera

if TYPE_CHECKING:
    from wassvar.problem import Problem

Supports = tuple[tuple[Edge, ...], ...]
ProblemKey = tuple[Model, Metric, Matrix | None, Supports | None, StateLabels]


@dataclass(frozen=True, repr=False)
class Scene:
    """A model, a metric and a distribution μ, with their names and the way they are shown.

    The fields are taken as they are. `load_scene` is the way in for input that needs checking.
    """

    model: Model
    metric: Metric
    mu: Distribution
    title: str = ""
    description: str = ""  # what to try
    source: str = ""  # whom to credit for the data or the model
    states: tuple[str, ...] | None = None
    tie_break: Matrix | None = None  # weights that refine the subdivision where the metric leaves ties
    cell_labels: Supports | None = None  # the cell with the k-th support has the label k + 1
    camera: Camera = Camera()  # noqa: RUF009
    appearance: Appearance = Appearance()  # noqa: RUF009
    sample_size: int | None = None  # N, where μ is a sample's frequencies
    variables: tuple[Variable, ...] = ()  # where the states are the cells of a table
    samples: Samples | None = None
    constants: Constants = Constants()  # `model` and `metric` hold their values written out  # noqa: RUF009

    def __post_init__(self) -> None:
        object.__setattr__(self, "constants", self.constants.describing(self.model, self.metric))

    def with_constants(self, /, **values: object) -> "Scene":
        """The scene at other values of its constants, as in `scene.with_constants(F=0.3)`."""
        return replace(self, **self.constants.with_values(values).applied(self.model, self.metric))

    def with_mu(self, mu: object) -> "Scene":
        """The scene at another μ. Counts give the sample size; with probabilities it is unknown."""
        with place("μ"):
            mu = self.state_labels.in_order(mu, self.size)
        return replace(self, mu=read_distribution(mu, self.size), sample_size=sample_size_of(mu))

    def with_data(self, counts: object) -> "Scene":
        """`with_mu` for the user's own counts, to which the scene's title and credit do not apply."""
        return replace(self.with_mu(counts), title="", description="", source="", samples=None)

    @property
    def counts(self) -> tuple[int, ...] | None:
        """N times μ, if the sample size N is known and these are whole numbers."""
        if self.sample_size is None or any(self.sample_size % mass.denominator for mass in self.mu):
            return None
        return tuple(mass.numerator * (self.sample_size // mass.denominator) for mass in self.mu)

    @property
    def size(self) -> int:
        """The number of states."""
        return self.metric.size

    @property
    def state_names(self) -> tuple[str, ...]:
        """The names of the states, or else their levels in the table, or else their numbers from 1."""
        if self.variables and not self.states:
            return cell_names(self.variables)
        return self.states or tuple(str(i + 1) for i in range(self.size))

    @cached_property
    def state_labels(self) -> StateLabels:
        """What labelled counts are matched against."""
        labels = state_labels(self.state_names, self.variables)
        return labels if labels.shape else replace(labels, shape=shape_of(self.model))

    @property
    def problem_key(self) -> ProblemKey:
        """The arguments of `Problem`. Scenes with equal keys share one."""
        return self.model, self.metric, self.tie_break, self.cell_labels, self.state_labels

    @property
    def solver_key(self) -> Hashable:
        """`problem_key` without the names of the states, which change no answer."""
        return self.model, self.metric, self.tie_break, self.cell_labels

    @cached_property
    def problem(self) -> "Problem":
        """The model and the metric, prepared for solving. The first use may take a few seconds."""
        return _prepare(self.problem_key)

    def __repr__(self) -> str:
        rows = [
            f"Scene {self.title!r} on {self.size} states" if self.title else f"Scene on {self.size} states"
        ]
        rows.append(
            "variables: " + " × ".join(f"{each.name} ({len(each.levels)})" for each in self.variables)
        )
        rows.append("model: " + textwrap.shorten(", ".join(self.model.pretty), 100, placeholder=" …"))
        rows.append("constants: " + ", ".join(map(str, self.constants)))
        rows.append(f"counts: {self.counts}" if self.counts else f"μ: ({', '.join(map(str, self.mu))})")
        return "<" + "\n  ".join(row for row in rows if not row.endswith(": ")) + ">"

    def _repr_latex_(self) -> str | None:
        from wassvar.models.typesetting import problem_latex

        return problem_latex(self.model, self.metric, self.mu) if self.size <= 9 else None

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "problem"}


@cached(4)
def _prepare(key: ProblemKey) -> "Problem":
    from wassvar.problem import Problem

    return Problem(*key)
