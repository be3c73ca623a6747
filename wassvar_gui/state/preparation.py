"""Getting the Problem of a scene without making the window wait."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING

from wassvar.scene import Scene
from wassvar_gui.jobs import tasks
from wassvar_gui.jobs.memory import trim_heap
from wassvar_gui.jobs.pool import WorkerPool

if TYPE_CHECKING:
    from wassvar.problem import Problem

PROBLEMS_KEPT = 6


class Preparation:
    """Prepares one problem at a time in a worker, and keeps the last few."""

    def __init__(self, workers: WorkerPool) -> None:
        self.worker = workers.named("prepare", "Preparing the model and the metric…", resident=True)
        self._problems: OrderedDict[Hashable, Problem] = OrderedDict()

    @property
    def busy(self) -> bool:
        """Whether a new model or metric is on its way. Meanwhile the old scene stays live."""
        return self.worker.busy

    def warm_up(self) -> None:
        """Start the process now, so that the first edit does not wait for it."""
        self.worker.warm(tasks.load_solvers)

    def keep(self, scene: Scene, problem: "Problem") -> None:
        if problem.is_sketch:
            return
        self._problems[scene.solver_key] = problem
        self._problems.move_to_end(scene.solver_key)
        while len(self._problems) > PROBLEMS_KEPT:
            self._problems.popitem(last=False)
            trim_heap()

    def request(
        self, scene: Scene, done: Callable[["Problem"], object], failed: Callable[[Exception], object]
    ) -> None:
        """Call `done` with the problem, at once if it is kept. An earlier request is forgotten."""

        def receive(problem: "Problem") -> None:
            self.keep(scene, problem)
            done(problem)

        problem = self._problems.get(scene.solver_key)
        if problem is None:
            self.worker.submit(tasks.prepare, scene, done=receive, failed=failed)
        else:
            self.worker.drop()
            receive(problem)
