"""What the algebra needs to know of a problem."""

from typing import Protocol

from wassvar.models.kinds import Model
from wassvar.solvers.cells.prepared import Prepared
from wassvar.solvers.result import Results
from wassvar.transport.distance import Transport
from wassvar.transport.metric import Metric
from wassvar.transport.triangulation import Triangulation


class Setting(Protocol):
    """A model and a metric, prepared for solving. `Problem` is one, and documents each member."""

    model: Model
    metric: Metric
    size: int
    transport: Transport

    @property
    def triangulation(self) -> Triangulation: ...

    def elimination(self, most_states: int = ...) -> Prepared | None: ...

    def solve_many(self, mus: object) -> Results: ...

    def __hash__(self) -> int: ...
