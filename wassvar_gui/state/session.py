"""The state of the application. Every widget reads it, edits through it, and talks to nothing else."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, QTimer, Signal

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.base.errors import InputError
from wassvar.base.rationals import read_distribution
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.highlight import Highlight
from wassvar.pictures.primitives.theme import LIGHT, Theme
from wassvar.scene import Scene
from wassvar.solution import Solution
from wassvar.view import Appearance, Camera
from wassvar_gui.jobs import tasks
from wassvar_gui.jobs.workers import Worker
from wassvar_gui.state.history import History, Origin, Step
from wassvar_gui.state.preparation import Preparation

if TYPE_CHECKING:
    from wassvar.problem import Problem

REST_MS = 120
"""μ counts as at rest when it has been still this long, even with the mouse button down."""
BOUND_SECONDS = 120.0
"""How long a bound is worked on before the answer is left as an interval."""
IDLE_MS = 30_000

Point = Iterable[float]


def _floats(point: Point | None) -> tuple[float, ...] | None:
    return None if point is None else tuple(map(float, point))


def _seen_as(scene: Scene, other: Scene) -> Scene:
    """The scene through the other's cameras."""
    appearance = replace(scene.appearance, graph_camera=other.appearance.graph_camera)
    return replace(scene, camera=other.camera, appearance=appearance)


class Session(QObject):
    """The scene with its problem and solution. Whenever a signal is sent, the three belong together."""

    problem_changed = Signal()  # a new model or metric; scene_changed and solution_changed follow
    scene_changed = Signal()  # an edit to anything but μ, the camera and the appearance
    solution_changed = Signal()  # the drag path: keep what it triggers cheap
    rested = Signal()  # μ has stopped moving, and its solution will not be improved
    camera_changed = Signal()
    appearance_changed = Signal()
    highlight_changed = Signal()
    theme_changed = Signal()
    overlays_changed = Signal()  # the map has sharpened, or the likelihood estimate has arrived
    dragging_changed = Signal()
    history_changed = Signal()  # what can be undone, the file's name, or whether the scene is saved
    busy_changed = Signal()  # `preparing` or `refining`
    refused = Signal(str, str)  # the source named in `edit` or `open`, and why the last good scene stays
    message = Signal(str)  # plain text for the status bar

    def __init__(self, scene: Scene, path: Path | None = None, problem: "Problem | None" = None) -> None:
        super().__init__()
        self.scene = scene
        self.problem: Problem = problem or scene.problem
        self.solution: Solution = tasks.first_answer(self.problem, scene.mu)
        self.highlight = Highlight()
        self.theme: Theme = LIGHT
        self.dragging = False
        self.origin = Origin(path, scene)
        self.history = History()
        self.closed = False
        self.drag_plane: FloatArray | None = None  # (corners, n): the polygon that μ is dragged on
        # On a map: where μ goes, given the length of a pixel and whether it is free of the walls.
        self.snap: Callable[[FloatArray, float, bool], Distribution | None] | None = None
        self._overlays: dict[str, Any] = {}
        self._inputs: FigureInput | None = None
        self._next_mu: Distribution | None = None
        self._next_run: object = None
        self._pending_changes: dict[str, Any] = {}
        self.preparation = Preparation(self)
        self.preparation.keep(scene, self.problem)
        self.preparation.worker.busy_changed.connect(self.busy_changed)
        self._workers: dict[str, Worker] = {}
        self._bounds = self.worker("bounds", resident=True)
        self._bounds.busy_changed.connect(self.busy_changed)
        self._frame = QTimer(self, singleShot=True, interval=0)
        self._frame.timeout.connect(self.flush)
        self._rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._rest.timeout.connect(self._come_to_rest)
        QTimer.singleShot(0, self, self._begin)

    # μ

    def set_mu(self, values: Iterable[Any], run: str | None = None) -> None:
        """Move μ; bad values raise InputError and change nothing.

        In a drag, or in a named `run` such as a held key, only the last μ of a turn of the event loop is
        solved, and the whole is one step of undo. Otherwise μ is solved before this returns.
        """
        self._next_mu = read_distribution(values, len(self.scene.mu))
        self._next_run = "drag" if self.dragging else run
        if self._next_run is None:
            self.flush()
        elif not self._frame.isActive():
            self._frame.start()

    def flush(self) -> None:
        """Solve now for the μ that is waiting, if one is."""
        mu, self._next_mu = self._next_mu, None
        if mu is None or mu == self.scene.mu:
            return
        solution = tasks.first_answer(self.problem, mu, self.solution)
        began = self.history.record(Step(self.scene, self.origin, "Move μ"), self._next_run)
        self.scene = replace(self.scene, mu=mu)
        self._show_solution(solution)
        if began:
            self.history_changed.emit()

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
            if self._rest.isActive():
                self._rest.start(0)
            self.dragging_changed.emit()
            self.history_changed.emit()

    # The picture

    def figure_input(self, draft: bool = False) -> FigureInput:
        """What the pictures are made from: one object while nothing changes, so that they share its work."""
        parts = {"scene": self.scene, "solution": self.solution, "theme": self.theme, "draft": draft}
        parts |= {"highlight": self.highlight, **self._overlays}
        if self._inputs is None or any(getattr(self._inputs, name) is not parts[name] for name in parts):
            self._inputs = FigureInput(**parts)  # type: ignore[arg-type]
        return self._inputs

    def set_overlays(self, **fields: Any) -> None:
        """Set the fields of the FigureInput that are worked out in the background."""
        if any(self._overlays.get(name) is not value for name, value in fields.items()):
            self._overlays |= fields
            self.overlays_changed.emit()

    def set_camera(self, camera: Camera) -> None:
        """Look from elsewhere. This is saved with the scene, but is no edit to undo."""
        if camera != self.scene.camera:
            self.scene = replace(self.scene, camera=camera)
            self.camera_changed.emit()

    def set_appearance(self, run: str | None = None, **changes: Any) -> None:
        """Change fields of the scene's Appearance."""
        self.show_appearance(replace(self.scene.appearance, **changes), run)

    def show_appearance(self, appearance: Appearance, run: str | None = None) -> None:
        if appearance.graph_camera != self.scene.appearance.graph_camera:
            # Turning the graph is looking, like turning the simplex, and no step to undo.
            turned = replace(self.scene.appearance, graph_camera=appearance.graph_camera)
            self.scene = replace(self.scene, appearance=turned)
            self.appearance_changed.emit()
        if appearance == self.scene.appearance:
            return
        step = Step(self.scene, self.origin, "Change Appearance")
        began = self.history.record(step, "drag" if self.dragging else run)
        self.scene = replace(self.scene, appearance=appearance)
        self.appearance_changed.emit()
        if began:
            self.history_changed.emit()

    def set_theme(self, theme: Theme) -> None:
        if theme is not self.theme:
            self.theme = theme
            self.theme_changed.emit()

    def hover_cell(self, label: int | None) -> None:
        self.set_highlight(replace(self.highlight, hovered_cell=label))

    def select_cell(self, label: int | None) -> None:
        self.set_highlight(replace(self.highlight, selected_cell=label))

    def hover_point(self, nu: Point | None, parameters: Point | None = None) -> None:
        """Point at a ν of the model, or at none."""
        changed = replace(self.highlight, hovered_point=_floats(nu), hovered_parameters=_floats(parameters))
        self.set_highlight(changed)

    def select_point(self, nu: Point | None) -> None:
        self.set_highlight(replace(self.highlight, selected_point=_floats(nu)))

    def select_minimizer(self, index: int) -> None:
        """Choose the minimizer whose plan is shown."""
        self.set_highlight(replace(self.highlight, minimizer=index))

    def set_highlight(self, highlight: Highlight) -> None:
        if highlight != self.highlight:
            self.highlight = highlight
            self.highlight_changed.emit()

    # Edits that may need a new problem

    @property
    def preparing(self) -> bool:
        """Whether a new model or metric is on its way. Meanwhile the old scene stays live."""
        return self.preparation.worker.busy

    @property
    def refining(self) -> bool:
        """Whether the bound of a provisional solution is being closed."""
        return self._bounds.busy

    def edit(self, label: str, source: str = "", /, **changes: Any) -> None:
        """Change fields of the scene as one step called `label`. A failure is sent as `refused`."""
        self.flush()
        changes = self._pending_changes | changes if self.preparing else changes
        self._request(lambda: replace(self.scene, **changes), None, partial(self._record, label), source)
        self._pending_changes = changes

    def open(self, scene: Scene, path: Path | None = None, *, saved: bool = True) -> None:
        """Replace the whole scene, as a step that can be undone."""
        origin = Origin(path, scene if saved else None)
        self._request(lambda: scene, origin, partial(self._record, "Open"), "open")

    def undo(self) -> None:
        self.end_drag()
        self.flush()
        if self.history.past:
            self._travel(self.history.past[-1], self.history.step_back)

    def redo(self) -> None:
        self.end_drag()
        self.flush()
        if self.history.future:
            self._travel(self.history.future[-1], self.history.step_forward)

    def cancel(self) -> None:
        """Stop preparing and refining, and stay with what is shown."""
        self.preparation.worker.cancel()
        self._bounds.cancel()

    # Files and processes

    @property
    def modified(self) -> bool:
        """Whether the scene differs from its file or example by more than the camera."""
        saved = self.origin.saved
        return saved is None or _seen_as(saved, self.scene) != self.scene

    def mark_saved(self, path: Path) -> None:
        self.origin.path, self.origin.saved = path, self.scene
        self.history.end_run()
        self.history_changed.emit()

    def worker(self, name: str, *, resident: bool = False) -> Worker:
        """The worker process of this name. Jobs may take the problem at no cost, and closing ends it.

        It also ends when it has long been idle, unless it is `resident` because drags wait for its results.
        """
        if name not in self._workers:
            self._workers[name] = Worker(self, None if resident else IDLE_MS)
            self._workers[name].shared = self.problem
            if self.closed:
                self._workers[name].close()
        return self._workers[name]

    def warm_up(self) -> None:
        """Start the process that prepares problems, so that the first edit does not wait for it."""
        self.preparation.worker.warm(tasks.load_solvers)

    def close(self) -> None:
        self.closed = True
        self._frame.stop()
        self._rest.stop()
        for worker in (self.preparation.worker, *self._workers.values()):
            worker.close()

    def _begin(self) -> None:
        """The first rest is timed from the start of the event loop, so that no worker slows the launch."""
        if not (self.closed or self._rest.isActive()):
            self._rest.start(REST_MS)

    def _record(self, label: str, scene: Scene, origin: Origin) -> None:
        self.history.record(Step(scene, origin, label))

    def _travel(self, step: Step, move: Callable[[Scene, Origin], None]) -> None:
        def target() -> Scene:
            same_file = step.origin is self.origin and len(step.scene.mu) == len(self.scene.mu)
            return _seen_as(step.scene, self.scene) if same_file else step.scene

        def note(scene: Scene, origin: Origin) -> None:
            # An edit made while the step's problem was being prepared has put the step out of reach.
            ends = [steps[-1] for steps in (self.history.past, self.history.future) if steps]
            (move if step in ends else partial(self._record, step.label))(scene, origin)

        self._request(target, step.origin, note, "history")

    def _request(
        self,
        target: Callable[[], Scene],
        origin: Origin | None,
        note: Callable[[Scene, Origin], None],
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
                note(self.scene, self.origin)
                self.origin = origin or self.origin
                self._show_scene(scene, problem, solution)

        self._pending_changes = {}
        try:
            self.preparation.request(target(), arrive, refuse)
        except InputError as error:
            refuse(error)

    def _show_scene(self, scene: Scene, problem: "Problem", solution: Solution) -> None:
        before, new_problem, new_solution = (
            self.scene,
            problem is not self.problem,
            solution is not self.solution,
        )
        self.scene, self.problem = scene, problem
        self._adopt(solution)
        if new_problem:
            self.highlight, self._overlays = Highlight(), {}
            self.drag_plane = self.snap = None
            for worker in self._workers.values():
                worker.shared = problem
            self.problem_changed.emit()
            self.highlight_changed.emit()
        if replace(before, mu=scene.mu, camera=scene.camera, appearance=scene.appearance) != scene:
            self.scene_changed.emit()
        if scene.appearance != before.appearance:
            self.appearance_changed.emit()
        if scene.camera != before.camera:
            self.camera_changed.emit()
        if new_solution:
            self._show_solution(solution)
        self.history_changed.emit()

    def _show_solution(self, solution: Solution) -> None:
        self._adopt(solution)
        self._bounds.drop()
        self._rest.start(REST_MS if self.dragging or self._next_run else 0)
        self._next_run = None
        self.solution_changed.emit()

    def _adopt(self, solution: Solution) -> None:
        self.solution = solution
        if self.highlight.minimizer >= len(solution.minimizers):
            self.highlight = replace(self.highlight, minimizer=0)

    def _come_to_rest(self) -> None:
        if self.solution.complete:
            self.rested.emit()
        else:
            arguments = (self.problem, self.scene.mu, BOUND_SECONDS)
            self._bounds.submit(tasks.final_answer, *arguments, done=self._refine, failed=self._give_up)

    def _refine(self, solution: Solution) -> None:
        self._adopt(solution)
        self.solution_changed.emit()
        self.rested.emit()

    def _give_up(self, error: Exception) -> None:
        self.message.emit(f"The answer stays provisional. {error}")
