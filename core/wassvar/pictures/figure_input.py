"""Everything that a picture is made from."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from wassvar.pictures import looks
from wassvar.pictures.highlight import Highlight
from wassvar.pictures.primitives.theme import LIGHT, Theme
from wassvar.scene import Scene
from wassvar.solution import Minimizer, Solution

if TYPE_CHECKING:
    from wassvar.algebra.degrees.faces import FaceDegrees
    from wassvar.maps.atlas import Atlas, VoronoiCell
    from wassvar.maps.metrics.charting import MetricMap
    from wassvar.maps.sweep import Sweep
    from wassvar.problem import Problem
    from wassvar.statistics.chance import Chance
    from wassvar.statistics.likelihood.estimate import EstimateComparison
    from wassvar.statistics.samples import SampleAnswers


@dataclass(frozen=True, eq=False)
class FigureInput:
    """A scene with its answer. μ is the solution's."""

    scene: Scene
    solution: Solution
    theme: Theme = LIGHT
    highlight: Highlight = Highlight()  # noqa: RUF009
    draft: bool = False  # whether to draw coarsely, as in a drag
    bar_top: float | None = None  # the top of the bars' scale, held still while one of them is dragged
    standalone: bool = False  # whether it leaves the window, and must carry the legend that a panel shows
    # Worked out in the background, so each may be missing or belong to an earlier μ.
    atlas: "Atlas | None" = None
    voronoi: "VoronoiCell | None" = None
    likelihood: "EstimateComparison | None" = None
    face_degrees: "FaceDegrees | None" = None
    sweep: "Sweep | None" = None
    metric_map: "MetricMap | None" = None
    chance: "Chance | None" = None
    sample_answers: "SampleAnswers | None" = None

    @classmethod
    def of(cls, scene: Scene, theme: Theme = LIGHT) -> "FigureInput":
        """Solve the scene, for a picture at rest."""
        return cls(scene, scene.problem.solve(scene.mu), theme)

    @property
    def problem(self) -> "Problem":
        """The prepared model and metric."""
        return self.solution.problem

    @property
    def minimizer(self) -> Minimizer | None:
        """The minimizer that the plan, the bars and the slice show."""
        minimizers = self.solution.minimizers
        return minimizers[min(self.highlight.minimizer, len(minimizers) - 1)] if minimizers else None

    @property
    def winning_cells(self) -> tuple[int, ...]:
        """The labels of the cells that hold a minimizer."""
        return tuple(sorted({label for minimizer in self.solution.minimizers for label in minimizer.cells}))

    @property
    def chosen_radius(self) -> float | None:
        """The ball's radius, if the ball is shown and the user has set one."""
        return self.scene.appearance.ball_radius if self.strength("ball") else None

    @property
    def radius(self) -> float:
        """The ball's radius."""
        chosen = self.scene.appearance.ball_radius
        return self.solution.distance if chosen is None else chosen

    def strength(self, layer: str) -> float:
        """A layer's opacity, or 0 if it is switched off."""
        return looks.strength(self.scene.appearance, layer)
