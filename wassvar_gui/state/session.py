"""The scene on show and the ways to change it. Widgets talk to this, and never to each other."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, QTimer, Signal

from wassvar.base.errors import InputError
from wassvar.base.rationals import read_distribution
from wassvar.pictures.figure_input import FigureInput
from wassvar.scene import Scene
from wassvar.solution import Solution
from wassvar.view import Appearance, Camera
from wassvar_gui.jobs import tasks
from wassvar_gui.jobs.pool import WorkerPool
from wassvar_gui.state.display import Display
from wassvar_gui.state.history import History, Origin, Step, with_cameras_of
from wassvar_gui.state.preparation import Preparation
from wassvar_gui.state.refinement import REST_MS, Refinement

if TYPE_CHECKING:
    from wassvar.problem import Problem

ADJUSTMENT = "adjustment"
"""The source that `refused` names when a step of `adjust` fails."""

_edited_fields = attrgetter(
    *[each.name for each in fields(Scene) if each.name not in ("mu", "camera", "appearance")]
)


@dataclass(frozen=True)
class _Adjustment:
    label: str
    change: Callable[[Scene], Scene]
    run: str | None


class Session(QObject):
    """The scene with its problem and solution. Whenever a signal is sent, the three belong together."""

    problem_changed = Signal()  # a new model or metric; while `dragging`, it may come with every frame
    scene_changed = Signal()  # an edit to anything but μ, the camera and the appearance
    solution_changed = Signal()  # the drag path: keep what it triggers cheap
    camera_changed = Signal()
    appearance_changed = Signal()
    dragging_changed = Signal()
    refused = Signal(str, str)  # the source of an edit, and why the last good scene stays
    message = Signal(str)  # plain text for the status bar

    def __init__(self, scene: Scene, path: Path | None = None, problem: "Problem | None" = None) -> None:
        super().__init__()
        self.scene = scene
        self.problem: Problem = problem or scene.problem
        self.solution: Solution = tasks.first_answer(self.problem, scene.mu)
        self.dragging = False
        self.display = Display(self)
        self.history = History(Origin(path, scene), self)
        self.workers = WorkerPool(self)
        self.preparation = Preparation(self.workers)
        self.refinement = Refinement(self.workers, self)
        self._waiting: _Adjustment | None = None
        self._pending_changes: dict[str, Any] = {}
        self._frame = QTimer(self, singleShot=True, interval=0)
        self._frame.timeout.connect(self.flush)
        self._sketch_rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._sketch_rest.timeout.connect(self._replace_sketch)
        self.workers.share(self.problem)
        self.preparation.keep(scene, self.problem)
        self.refinement.improved.connect(self._improve)
        # The first rest is timed from the start of the event loop, so that no worker slows the launch.
        QTimer.singleShot(0, self, lambda: self.refinement.follow(self.solution, moving=True))

    @property
    def modified(self) -> bool:
        """Whether the scene differs from its file or example by more than the camera."""
        return not self.history.is_saved(self.scene)

    def figure_input(self, draft: bool = False) -> FigureInput:
        return self.display.figure_input(self.scene, self.solution, draft)

    def close(self) -> None:
        self._frame.stop()
        self.workers.close()

    # Gestures

    def begin_drag(self) -> None:
        """Start a gesture on μ or on a slider: views may draw coarsely, and its edits are one step."""
        if not self.dragging:
            self.flush()
            self.history.end_run()
            self.dragging = True
            self.dragging_changed.emit()

    def end_drag(self) -> None:
        if self.dragging:
            self.flush()
            self.history.end_run()
            self.dragging = False
            self.preparation.keep(self.scene, self.problem)
            self.refinement.hurry()
            self.dragging_changed.emit()
            self.history.changed.emit()

    def set_mu(self, values: Iterable[Any], run: str | None = None) -> None:
        """Move μ, as `adjust` does. Bad values raise InputError and change nothing."""
        mu = read_distribution(values, self.scene.size)
        self.adjust("Move μ", lambda scene: replace(scene, mu=mu), run)

    def set_counts(self, counts: Sequence[Any], *, own: bool = False) -> None:
        """Set μ and the sample size. The user's `own` data drop an example's title and credit."""
        self.scene.with_mu(counts)  # for its refusals
        example = self.history.origin.saved if self.history.origin.path is None else None
        own = example is not None and (own or bool(example.source and example.sample_size))
        self.adjust("Set the Counts", lambda scene: scene.with_data(counts) if own else scene.with_mu(counts))

    def choose_sample(self, sample: int) -> None:
        """Make one of the scene's samples μ."""
        if samples := self.scene.samples:
            self.adjust("Choose a Sample", lambda scene: scene.with_mu(samples.counts[sample]))
            self.message.emit(f"μ is the sample {samples.names[sample]}.")

    def adjust(self, label: str, change: Callable[[Scene], Scene], run: str | None = None) -> None:
        """Apply one step of a gesture. It may change the model or the metric, and the drag goes on.

        In a drag, or in a named `run` such as a held key, only the last change of a turn of the event loop is
        solved, and the whole is one step of undo. Otherwise it is solved before this returns. Its problem
        is then prepared in this thread, so a slow one belongs in `edit`. A failure is sent as `refused`.
        """
        if self._waiting is not None and self._waiting.label != label:
            self.flush()
        self._waiting = _Adjustment(label, change, "drag" if self.dragging else run)
        if self._waiting.run is None:
            self.flush()
        elif not self._frame.isActive():
            self._frame.start()

    def flush(self) -> None:
        """Apply now the change that is waiting, if one is."""
        step, self._waiting = self._waiting, None
        if step is None:
            return
        try:
            scene = step.change(self.scene)
            if scene == self.scene:
                return
            solution = self._answer_for(scene, moving=step.run is not None)
        except InputError as error:
            self.refused.emit(ADJUSTMENT, str(error))
            return
        began = self.history.record(self.scene, step.label, step.run)
        self._show(scene, solution.problem, solution, moving=step.run is not None)
        if began:
            self.history.changed.emit()

    def _answer_for(self, scene: Scene, *, moving: bool) -> Solution:
        """While the model or the metric moves, a sketch stands in for the problem."""
        if scene.solver_key == self.scene.solver_key:
            return tasks.first_answer(self.problem, scene.mu, self.solution)
        if moving:
            from wassvar.sketch import Sketch

            with suppress(InputError):  # the problem itself says whether there is an answer
                return tasks.first_answer(Sketch(self.problem, *scene.problem_key), scene.mu, self.solution)
        return tasks.first_answer(scene.problem, scene.mu)

    def _replace_sketch(self) -> None:
        """At rest the problem is prepared in full."""
        sketch = self.problem

        def arrive(problem: "Problem") -> None:
            if self.problem is sketch:
                self._show(
                    self.scene, problem, tasks.first_answer(problem, self.scene.mu), moving=self.dragging
                )

        if self.preparation.busy:
            self._sketch_rest.start()
        elif sketch.is_sketch and not self.workers.closed:
            self.preparation.request(
                self.scene, arrive, lambda error: self.refused.emit(ADJUSTMENT, str(error))
            )

    # The way the scene is shown

    def set_camera(self, camera: Camera) -> None:
        """Look from elsewhere. This is saved with the scene, but is no edit to undo."""
        if camera != self.scene.camera:
            self.scene = replace(self.scene, camera=camera)
            self.camera_changed.emit()

    def set_appearance(self, run: str | None = None, **changes: Any) -> None:
        """Change fields of the scene's Appearance."""
        self.show_appearance(replace(self.scene.appearance, **changes), run)

    def show_appearance(self, appearance: Appearance, run: str | None = None) -> None:
        before = self.scene
        if appearance == before.appearance:
            return
        self.scene = replace(before, appearance=appearance)
        # Turning the graph is looking, like turning the simplex, and no step to undo.
        is_edit = with_cameras_of(before, self.scene).appearance != appearance
        began = is_edit and self.history.record(before, "Change Appearance", "drag" if self.dragging else run)
        self.appearance_changed.emit()
        if began:
            self.history.changed.emit()

    # Edits whose problem is prepared in a worker

    def edit(self, label: str, source: str = "", /, **changes: Any) -> None:
        """Change fields of the scene as one step called `label`. A failure is sent as `refused`."""
        self.flush()
        changes = self._pending_changes | changes if self.preparation.busy else changes
        record = partial(self.history.record, label=label)
        self._request(lambda: replace(self.scene, **changes), None, record, source)
        self._pending_changes = changes

    def open(self, scene: Scene, path: Path | None = None, *, saved: bool = True) -> None:
        """Replace the whole scene, as a step that can be undone."""
        origin = Origin(path, scene if saved else None)
        self._request(lambda: scene, origin, partial(self.history.record, label="Open"), "open")

    def undo(self) -> None:
        self._travel(self.history.past)

    def redo(self) -> None:
        self._travel(self.history.future)

    def _travel(self, steps: Sequence[Step]) -> None:
        def target() -> Scene:
            same_file = step.origin is self.history.origin and step.scene.size == self.scene.size
            return with_cameras_of(step.scene, self.scene) if same_file else step.scene

        self.end_drag()
        self.flush()
        if steps:
            step = steps[-1]
            self._request(target, step.origin, partial(self.history.travel, step), "history")

    def _request(
        self,
        target: Callable[[], Scene],
        origin: Origin | None,
        record: Callable[[Scene], object],
        source: str,
    ) -> None:
        """Move to `target()` once its problem is ready; it is called again then, as μ may have moved."""

        def refuse(error: Exception) -> None:
            self.refused.emit(source, str(error))

        def arrive(problem: "Problem") -> None:
            self.end_drag()
            self.flush()
            scene = target()
            unmoved = problem is self.problem and scene.mu == self.scene.mu
            try:
                solution = self.solution if unmoved else tasks.first_answer(problem, scene.mu)
            except InputError as error:
                refuse(error)
                return
            if origin is not None or scene != self.scene:
                record(self.scene)
                self.history.origin = origin or self.history.origin
                self._show(scene, problem, solution, moving=False)
                self.history.changed.emit()

        self._pending_changes = {}
        try:
            self.preparation.request(target(), arrive, refuse)
        except InputError as error:
            refuse(error)

    def _show(self, scene: Scene, problem: "Problem", solution: Solution, *, moving: bool) -> None:
        before, new_problem = self.scene, problem is not self.problem
        new_solution = solution is not self.solution
        self.scene, self.problem, self.solution = scene, problem, solution
        self.display.follow(solution, new_problem=new_problem)
        if new_solution:
            self.refinement.follow(solution, moving=moving)
        if problem.is_sketch:
            self._sketch_rest.start()
        if new_problem:
            self.workers.share(problem)
            self.problem_changed.emit()
            self.display.highlight_changed.emit()
        if _edited_fields(before) != _edited_fields(scene):
            self.scene_changed.emit()
        if scene.appearance is not before.appearance and scene.appearance != before.appearance:
            self.appearance_changed.emit()
        if scene.camera is not before.camera and scene.camera != before.camera:
            self.camera_changed.emit()
        if new_solution:
            self.solution_changed.emit()

    def _improve(self, solution: Solution) -> None:
        self.solution = solution
        self.display.follow(solution, new_problem=False)
        self.solution_changed.emit()
