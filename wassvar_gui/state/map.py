"""The map and the Voronoi cell, found in a worker: coarsely while the plane moves, sharply at rest."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.maps.atlas import Atlas, VoronoiCell
from wassvar.maps.plane import Plane
from wassvar.maps.snapping import place_on_map
from wassvar.pictures.map.background import find_atlas, find_voronoi, minimizers_of
from wassvar.pictures.map.planes import is_mapped, plane_of
from wassvar_gui.state.session import Session


class MapState(QObject):
    """Keeps the map's slow parts, the drag plane and the snapping in step with the scene."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._worker = session, session.workers.named("map")
        self.plane: Plane | None = None  # None outside the Map look
        self.atlas: Atlas | None = None  # in a drag, perhaps of an earlier plane
        self.voronoi: VoronoiCell | None = None
        self.obstacle = ""  # why the work has stopped
        self._point: tuple[float, ...] | None = None  # whose cell is wanted
        self._job: tuple[object, ...] | None = None
        session.problem_changed.connect(self._start_afresh)
        for signal in (
            session.solution_changed,
            session.appearance_changed,
            session.display.highlight_changed,
        ):
            signal.connect(self._follow)
        self._follow()

    @property
    def activity(self) -> str:
        """What is being worked out, if anything."""
        if self._job is None:
            return ""
        if self._job[0] is find_voronoi:
            return "Finding the Voronoi cell…"
        atlas = self._current()
        return "Drawing the map…" if atlas is None else f"Sharpening the map, pass {atlas.stage + 2}…"

    def stop(self) -> None:
        """Stay with what is shown, until the plane or the chosen point changes."""
        self._worker.cancel()
        self._give_up("Stopped.")

    def resume(self) -> None:
        self.obstacle = ""
        self._advance()

    def _start_afresh(self) -> None:
        self._worker.drop()
        self.plane = self.atlas = self.voronoi = self._point = self._job = None
        self._follow()
        self._advance()

    def _follow(self) -> None:
        session = self._session
        plane = plane_of(session.scene) if is_mapped(session.scene) else None
        point = None if plane is None else session.display.highlight.selected_point
        moved, chosen = plane != self.plane, point != self._point
        if moved:
            self.plane, self.obstacle = plane, ""
            mapped = plane is not None and len(plane.corners) > 0
            session.display.drag_plane = (
                plane.corners if plane is not None and mapped and plane.size == 4 else None
            )
            session.display.snap = self._snap if mapped else None
            if not (mapped and session.dragging):
                self.atlas = None
        if chosen:
            self._point, self.voronoi, self.obstacle = point, None, ""
        if moved or chosen:
            self._advance()

    def _snap(self, mu: FloatArray, pixel: float, free: bool) -> Distribution | None:
        if self.plane is None or not self.plane.holds(mu):
            return None
        return place_on_map(self.plane, self._current(), mu, pixel, free=free)

    def _current(self) -> Atlas | None:
        return self.atlas if self.atlas is not None and self.atlas.plane == self.plane else None

    def _advance(self) -> None:
        """Start the job that is most needed, in place of any other."""
        session, plane, atlas = self._session, self.plane, self._current()
        if plane is None or self.obstacle:
            self._worker.drop()
            self._job = None
        elif atlas is None:
            # A first sketch is quick, and is let finish so that a moving plane always has one.
            sketching = self._job is not None and self._job[0] is find_atlas and self._job[-1] == 0
            if not (sketching and session.dragging):
                self._run(self._take_atlas, find_atlas, plane, 0)
        elif self._point is not None and self.voronoi is None:
            self._run(self._take_voronoi, find_voronoi, self._point, minimizers_of(session.figure_input()))
        elif not atlas.sharp:
            self._run(self._take_atlas, find_atlas, plane, atlas.stage + 1)
        else:
            self._worker.drop()
            self._job = None
        session.display.set_slow_parts(atlas=self.atlas, voronoi=self.voronoi)
        self.changed.emit()

    def _run(self, done: Callable[[Any], None], function: Callable[..., object], *arguments: object) -> None:
        job = (function, *arguments)
        if self._job is None or self._job[:2] != job[:2]:
            self._job = job
            self._worker.submit(function, self._session.problem, *arguments, done=done, failed=self._give_up)

    def _take_atlas(self, atlas: Atlas) -> None:
        self._job, self.atlas = None, atlas
        self._advance()

    def _take_voronoi(self, cell: VoronoiCell) -> None:
        self._job, self.voronoi = None, cell
        self._advance()

    def _give_up(self, reason: object) -> None:
        self.obstacle = str(reason)
        if self._current() is None:
            self.atlas = None
        self._advance()
