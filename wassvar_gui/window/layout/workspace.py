"""The docks around the picture: where they are at first, and where the user left them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QByteArray, QCoreApplication, QEvent, QObject, QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QDialog, QMainWindow, QStyle, QWidget

from wassvar.pictures.build import main_picture
from wassvar.pictures.looks import is_visible
from wassvar.pictures.map.planes import is_mapped
from wassvar_gui.panels.common.controls import tool_button
from wassvar_gui.panels.common.section import Section
from wassvar_gui.panels.inputs.sidebar import Sidebar
from wassvar_gui.panels.map.panel import MapPanel
from wassvar_gui.panels.results.answer import AnswerPanel
from wassvar_gui.panels.results.cells.table import CellTable
from wassvar_gui.panels.results.parameters import ParametersPanel
from wassvar_gui.panels.results.plan import PlanPanel
from wassvar_gui.state import folders
from wassvar_gui.state.session import Session
from wassvar_gui.state.slow_parts import SlowPartJob
from wassvar_gui.window.layout.docks import DialogDock, Dock, Proportions, TabbedDock

PANELS = ("Scene", "Answer", "Parameters", "Plan", "Map", "Tables")
FIRST_SIZE = QSize(1400, 900)
TITLE_BAR = QSize(0, 28)
NARROW = 920
"""In a narrower window, the panels start as tabs of one column."""
TALL = 840
"""In a window of this height, there is room to unfold both small pictures."""
LAYOUT_VERSION = 2

Area = Qt.DockWidgetArea


def _algebra_page(workspace: "Workspace") -> QWidget:
    from wassvar_gui.panels.algebra.panel import AlgebraPanel

    return AlgebraPanel(workspace.session, workspace.answer.exact)


def _samples_page(workspace: "Workspace") -> QWidget:
    from wassvar_gui.panels.results.samples import SamplesPage

    return SamplesPage(workspace.session, workspace.jobs["sample_answers"])


PAGES: dict[str, tuple[str, Callable[["Workspace"], QWidget]]] = {
    "Cells": ("The minimum on each cell, for this μ", lambda workspace: workspace.cells),
    "Algebra": ("Exact formulas for each cell, the metric and the model", _algebra_page),
    "Samples": ("The distance and the p-value of each sample", _samples_page),
}
"""The pages of the dock under the picture: a tip, and what makes the page when it is first shown."""


class Workspace(QObject):
    """Makes the panels and their docks, and shows those that suit the scene."""

    dialog_closed = Signal()

    def __init__(self, window: QMainWindow, session: Session, sidebar: Sidebar) -> None:
        super().__init__(window)
        self._window, self.session = window, session
        self.sidebar, self.answer = sidebar, AnswerPanel(session)
        self.cells: CellTable = CellTable(session)
        self.parameters, self.plan, self.map = ParametersPanel(session), PlanPanel(session), MapPanel(session)
        self.jobs = {name: SlowPartJob(session, name) for name in ("sweep", "metric_map", "sample_answers")}
        self._had_samples: bool | None = None
        self.tables = TabbedDock({name: (tip, partial(make, self)) for name, (tip, make) in PAGES.items()})
        tip = "Show this picture in the middle of the window, or put it back"
        self.swaps = {name: tool_button("Enlarge", tip, self.swap_pictures) for name in ("Parameters", "Map")}
        docks = (
            Dock("Scene", sidebar),
            Dock("Answer", self.answer),
            Dock("W over the model", self.parameters, None, self.swaps["Parameters"], foldable=True),
            Dock("Transport plan", self.plan, foldable=True),
            Dock("Map of all μ", self.map, None, self.swaps["Map"]),
            self.tables,
        )
        self.docks = dict(zip(PANELS, docks, strict=True))
        self.dialogs: dict[QDialog, DialogDock] = {}
        for name, dock in self.docks.items():
            dock.setObjectName(name)
            dock.setWindowTitle(name)  # a tab has room only for the short name
        window.setDockOptions(
            QMainWindow.DockOption.AllowNestedDocks | QMainWindow.DockOption.AllowTabbedDocks
        )
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.proportions = Proportions(window, list(docks[1:]))
        self._scene_width = 0  # before a dialog took its place
        self._restore()
        self.answer.readout.algebra_wanted.connect(self._show_exact_answer)
        self.tables.page_shown.connect(self._fit_tables)
        for signal in (session.appearance_changed, session.problem_changed):
            signal.connect(self._follow_scene)
        session.scene_changed.connect(self._follow_samples)
        QTimer.singleShot(0, self, self._follow_samples)
        for dock in docks:
            dock.folding_changed.connect(self._share_column)

    def reset(self) -> None:
        """Restore the first layout, which gives the picture over half of a window of 1280×720 or more."""
        window, docks = self._window, self.docks
        self.tables.tabs.setCurrentIndex(0)
        areas = {"Scene": Area.LeftDockWidgetArea, "Tables": Area.BottomDockWidgetArea}
        for name, dock in docks.items():
            window.addDockWidget(areas.get(name, Area.RightDockWidgetArea), dock)
            dock.setFloating(False)
            dock.want(dock is not self.tables)
            dock.fold(name == "Parameters" and window.height() < TALL)
        for section in self.sidebar.sections:
            section.fold(section.folded_at_first)
        self._follow_scene()
        if window.width() < NARROW:
            for name in ("Scene", "Parameters", "Plan", "Map"):
                docks[name].fold(False)
                window.tabifyDockWidget(docks["Answer"], docks[name])
            docks["Answer"].raise_()
        self.fit_columns()
        self._fit_tables("Cells")
        self._share_column()

    def fit_columns(self) -> None:
        """Give the two columns the widths that suit the window and the size of the text."""
        window = self._window
        digit, width = window.fontMetrics().horizontalAdvance("0"), window.width()
        left = min(max(30 * digit, width * 19 // 100), 38 * digit)
        right = min(max(37 * digit, width * 23 // 100), 48 * digit)
        columns = [self.docks["Scene"], self.docks["Answer"]]
        window.resizeDocks([*columns], [left, right], Qt.Orientation.Horizontal)

    def remember(self) -> None:
        settings = folders.settings()
        self.tables.tabs.setCurrentIndex(0)  # the next window opens at that page, and at its height
        for dialog in self.dialogs:
            dialog.hide()
        QCoreApplication.sendPostedEvents(self._window, QEvent.Type.LayoutRequest)
        settings.setValue("geometry", self._window.saveGeometry())
        settings.setValue("layout", self._window.saveState(LAYOUT_VERSION))
        settings.setValue("hidden", [name for name, dock in self.docks.items() if not dock.wanted])
        settings.setValue("folded", [part.objectName() for part in self._foldable() if part.folded])

    def host(self, dialog: QDialog) -> None:
        """Give a dialog a dock. While it is shown it takes the Scene panel's place, and covers no picture."""
        dock = self.dialogs[dialog] = DialogDock(dialog)
        self._window.addDockWidget(Area.LeftDockWidgetArea, dock)
        dock.hide()
        dock.opened.connect(partial(self._open_dialog, dock))
        dock.closed.connect(self._close_dialog)

    @property
    def can_swap(self) -> bool:
        """Whether there is a picture to change places with the simplex."""
        scene = self.session.scene
        return scene.size == 4 or (scene.size == 3 and not is_mapped(scene))

    def swap_pictures(self) -> None:
        """Give the middle of the window to the picture beside the simplex, or back to the simplex."""
        scene = self.session.scene
        other = "map" if is_mapped(scene) else "parameters"
        self.session.set_appearance(main_view=other if main_picture(scene) == "simplex" else "simplex")

    def focus_mu(self) -> None:
        self._show_sidebar()
        self.sidebar.mu_section.fold(False)
        self.sidebar.mu.fields[0].setFocus(Qt.FocusReason.ShortcutFocusReason)

    def show_gallery(self) -> None:
        self._show_sidebar()
        self.sidebar.ensureVisible(0, 0)
        self.sidebar.scene.gallery.showPopup()

    def _show_sidebar(self) -> None:
        self.docks["Scene"].set_relevant(True)
        self.docks["Scene"].bring_forward()

    def _open_dialog(self, dock: DialogDock) -> None:
        scene = self.docks["Scene"]
        if scene.relevant:
            self._scene_width = scene.width()
        scene.set_relevant(False)
        dock.show()
        dock.setFocus()
        width = 50 * self._window.fontMetrics().horizontalAdvance("0")
        self._window.resizeDocks([dock], [width], Qt.Orientation.Horizontal)

    def _close_dialog(self) -> None:
        if all(dialog.isHidden() for dialog in self.dialogs):
            self.docks["Scene"].set_relevant(True)
            self._window.resizeDocks([self.docks["Scene"]], [self._scene_width], Qt.Orientation.Horizontal)
            self.dialog_closed.emit()

    def _show_exact_answer(self) -> None:
        from wassvar_gui.panels.algebra.panel import AlgebraPanel
        from wassvar_gui.state.algebra import AT_MU

        self.tables.show_page("Algebra")
        page = self.tables.pages["Algebra"]
        assert isinstance(page, AlgebraPanel)
        page.algebra.turn_to(AT_MU)

    def _fit_tables(self, page: str) -> None:
        """Set the height of the bottom dock: low for the table of cells, and higher for the other pages."""
        height = self._window.height() * (25 if page == "Cells" else 42) // 100
        self._window.resizeDocks([self.tables], [height], Qt.Orientation.Vertical)

    def _foldable(self) -> list[Section | Dock]:
        return [*self.sidebar.sections, *self.docks.values()]

    def _restore(self) -> None:
        window, settings = self._window, folders.settings()
        geometry, layout = settings.value("geometry"), settings.value("layout")
        first_size = FIRST_SIZE.boundedTo(window.screen().availableSize() - TITLE_BAR)
        window.resize(first_size)
        # Qt can say that it has restored a geometry that was cut short, so the result is checked too.
        restored = isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)
        too_small = window.width() < first_size.width() // 3 or window.height() < first_size.height() // 3
        if restored and too_small:
            window.resize(first_size)
        self.reset()
        complete = all(map(settings.contains, ("hidden", "folded")))
        if complete and isinstance(layout, QByteArray) and window.restoreState(layout, LAYOUT_VERSION):
            hidden, folded = folders.remembered_list("hidden"), folders.remembered_list("folded")
            for name, dock in self.docks.items():
                dock.want(name not in hidden)
            for part in self._foldable():
                part.fold(part.objectName() in folded)

    def _follow_scene(self) -> None:
        """Show the panels that have something to show. The map takes the place of the two plots."""
        scene, plot = self.session.scene, self.docks["Parameters"]
        mapped = is_mapped(scene)
        main = main_picture(scene)
        plotted = scene.size in (3, 4) and (main == "parameters" or not mapped)
        tested = is_visible(scene.appearance, "test") and main == "simplex"  # which needs the room
        relevant = {
            "Parameters": plotted and not tested,
            "Plan": not (mapped or tested) and scene.size <= 9,
            "Map": mapped,
        }
        title = "Simplex" if main not in ("simplex", "map") else "W over the model"
        if plotted and title == "Simplex" and plot.title.text() != title:
            plot.fold(False)  # the simplex has just moved here, and μ is dragged in it
        plot.title.setText(title)
        self.swaps["Map"].setVisible(scene.size == 4)
        self.swaps["Map"].setText("Put back" if main == "map" else "Enlarge")
        if any(self.docks[name].relevant != relevant[name] for name in relevant):
            for name in sorted(relevant, key=relevant.__getitem__):  # hide first, or the window may grow
                self.docks[name].set_relevant(relevant[name])
            self._share_column()

    def _follow_samples(self) -> None:
        """Open the Samples page when the scene gains samples, and remove it when they go."""
        there = self.session.scene.samples is not None
        if there != self._had_samples:
            self._had_samples = there
            self.tables.offer_page("Samples", there)

    def _share_column(self) -> None:
        """Divide the height of the right column among the answer and the unfolded pictures."""
        window, weights = self._window, {"Answer": 17, "Parameters": 10, "Plan": 8, "Map": 26}
        shown = {self.docks[name]: weight for name, weight in weights.items() if self.docks[name].in_column}
        heights = {dock: dock.titleBarWidget().sizeHint().height() for dock in shown if dock.folded}
        gap = window.style().pixelMetric(QStyle.PixelMetric.PM_DockWidgetSeparatorExtent, None, window)
        bars = window.menuBar().sizeHint().height() + window.statusBar().height()
        room = max(window.height() - bars - gap * (len(shown) - 1) - sum(heights.values()), 9)
        unfolded = {dock: weight for dock, weight in shown.items() if not dock.folded}
        heights |= {dock: room * weight // sum(unfolded.values()) for dock, weight in unfolded.items()}
        window.resizeDocks([*heights], [*heights.values()], Qt.Orientation.Vertical)
