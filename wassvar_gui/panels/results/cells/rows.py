"""The rows of the table of cells, in order and in words."""

import math
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from wassvar.base.arrays import Edge
from wassvar.solution import CellMinimum
from wassvar_gui.jobs import tasks
from wassvar_gui.panels.common.controls import plain_tip
from wassvar_gui.panels.common.wording import point_text, significant
from wassvar_gui.panels.results.reporting import objective_text, parameter_names
from wassvar_gui.state.session import Session

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

COLUMNS = {
    "Cell": "The cell's label and colour, the same in every picture. Click to sort by label",
    "Minimum": "The least W on the part of the model in the cell. Click to put the lowest first",
    "Objective": "W on the cell: a linear form in ν and μ",
    "Solution ν": "Where in the cell the minimum is attained",
    "Parameters": "The parameters of that point",
    "Support": "The entries of the plan that may carry mass. Rows sum to ν, and columns to μ",
}
CELL, MINIMUM, OBJECTIVE, SOLUTION, PARAMETERS, SUPPORT = range(len(COLUMNS))
ROOT = QModelIndex()


class CellRows(QAbstractTableModel):
    """Follows the session while it is `active`. Cells that are slow to solve are solved at rest."""

    changed = Signal()  # in place of dataChanged, which has the view ask after every entry

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.cells: list[CellMinimum] = []
        self.winners: set[int] = set()
        self.by_minimum = True
        self.active = False
        self._failure = ""
        self._objectives: dict[tuple[Edge, ...], str] = {}
        self._worker = session.workers.named("cells")
        self._worker.busy_changed.connect(self.changed)
        self._problem = session.problem  # that of `cells`, which for a moment is not the session's
        session.solution_changed.connect(self._follow_solution)
        session.refinement.rested.connect(self._solve_cells)

    def set_active(self, active: bool) -> None:
        self.active = active
        self._follow_solution()
        if not self._session.dragging:
            self._solve_cells()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.by_minimum = column != CELL
        self._show(tuple(self.cells))

    def row_of(self, label: int | None) -> int | None:
        return next((row for row, cell in enumerate(self.cells) if cell.label == label), None)

    def text(self, cell: CellMinimum, column: int, decimals: int = 3) -> str:
        if column == CELL:
            return str(cell.label)
        if column == MINIMUM:
            return "infeasible" if cell.minimum is None else significant(cell.minimum, decimals + 3)
        if column == OBJECTIVE:
            if cell.support not in self._objectives:
                objective = self._problem.transport.objective(cell.support)
                self._objectives[cell.support] = objective_text(objective)
            return self._objectives[cell.support]
        if column == SUPPORT:
            return " ".join(f"({i + 1}, {j + 1})" for i, j in cell.support)
        point = cell.nu if column == SOLUTION else cell.parameters
        written = "" if point is None else point_text(point.tolist(), decimals)
        return written if "," in written else written[1:-1]

    def excuse(self) -> str:
        """Why there are no rows."""
        if self._worker.busy:
            return "Solving the cells…"
        return self._failure or "The cells follow once μ is at rest and the bound has closed."

    def as_text(self) -> str:
        """The table with tabs between its columns, for a spreadsheet."""
        rows = [[self.text(cell, column, 12) for column in range(len(COLUMNS))] for cell in self.cells]
        return "".join("\t".join(row) + "\n" for row in [list(COLUMNS), *rows])

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.cells)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.text(self.cells[index.row()], index.column())
        if role == Role.ToolTipRole:
            return plain_tip(self.text(self.cells[index.row()], index.column(), 7))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        title, tip = list(COLUMNS.items())[section]
        if role == Role.ToolTipRole:
            return plain_tip(tip)
        names = parameter_names(self._session.scene.model)
        return ", ".join(names) if section == PARAMETERS else title

    def _follow_solution(self) -> None:
        self._worker.drop()
        self._failure = ""
        session = self._session
        self._show(session.solution.cells if self.active and session.problem.live else ())

    def _solve_cells(self) -> None:
        session = self._session
        if self.active and not (session.problem.live or self.cells) and session.solution.complete:
            self._worker.submit(tasks.cells, session.solution, done=self._show, failed=self._give_up)

    def _give_up(self, error: Exception) -> None:
        self._failure = str(error)
        self.changed.emit()

    def _show(self, cells: tuple[CellMinimum, ...]) -> None:
        winners = {label for minimizer in self._session.solution.minimizers for label in minimizer.cells}
        scale = self._session.scene.metric.scale

        def rank(cell: CellMinimum) -> tuple[bool, float, int]:
            # Rounded, so that cells with one minimum keep their order instead of flickering.
            minimum = math.inf if cell.minimum is None else round(cell.minimum / scale, 10)
            return cell.label not in winners, minimum, cell.label

        ordered = sorted(cells, key=rank if self.by_minimum else lambda cell: cell.label)
        if len(ordered) != len(self.cells) or self._problem is not self._session.problem:
            self.beginResetModel()
            self.cells, self.winners = ordered, winners
            self._problem, self._objectives = self._session.problem, {}
            self.endResetModel()
        else:
            self.cells, self.winners = ordered, winners
        self.changed.emit()
