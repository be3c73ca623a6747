"""The docks around the picture: where they are at first, and where the user left them."""

from PySide6.QtCore import QByteArray, QCoreApplication, QEvent, QObject, QSize, Qt
from PySide6.QtWidgets import QMainWindow, QStyle, QWidget

from wassvar.pictures.build import main_picture
from wassvar.pictures.map.planes import is_mapped
from wassvar_gui.panels.common.controls import tool_button
from wassvar_gui.panels.inputs.sidebar import Sidebar
from wassvar_gui.panels.map.panel import MapPanel
from wassvar_gui.panels.results.answer import AnswerPanel
from wassvar_gui.panels.results.cells.table import CellTable
from wassvar_gui.panels.results.parameters import ParametersPanel
from wassvar_gui.panels.results.plan import PlanPanel
from wassvar_gui.state import folders
from wassvar_gui.state.session import Session
from wassvar_gui.views.simplex import has_simplex
from wassvar_gui.window.docks import Dock, Proportions, TabbedDock

PANELS = ("Scene", "Answer", "Parameters", "Plan", "Map", "Tables")
FIRST_SIZE = QSize(1400, 900)
TITLE_BAR = QSize(0, 28)
ROOMY = QSize(920, 590)
LAYOUT_VERSION = 1

Area = Qt.DockWidgetArea


class Workspace(QObject):
    def __init__(self, window: QMainWindow, session: Session, sidebar: Sidebar) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.sidebar, self.answer, self.cells = sidebar, AnswerPanel(session), CellTable(session)
        self.parameters, self.plan, self.map = ParametersPanel(session), PlanPanel(session), MapPanel(session)
        self.tables = TabbedDock(
            {
                "Cells": ("The minimum on each cell, for this μ", lambda: self.cells),
                "Algebra": ("Exact formulas for each cell, the metric and the model", self._make_algebra),
            }
        )
        tip = "Show this picture in the middle of the window, or put it back"
        self.swaps = {name: tool_button("Enlarge", tip, self.swap_pictures) for name in ("Parameters", "Map")}
        docks = (
            Dock("Scene", sidebar),
            Dock("Answer", self.answer),
            Dock("W over the model", self.parameters, None, self.swaps["Parameters"]),
            Dock("Transport plan", self.plan),
            Dock("Map of all μ", self.map, None, self.swaps["Map"]),
            self.tables,
        )
        self.docks = dict(zip(PANELS, docks, strict=True))
        for name, dock in self.docks.items():
            dock.setObjectName(name)
            dock.setWindowTitle(name)  # a tab has room only for the short name
        window.setDockOptions(
            QMainWindow.DockOption.AllowNestedDocks | QMainWindow.DockOption.AllowTabbedDocks
        )
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.proportions = Proportions(window, list(docks[1:]))
        self._restore()
        self._other_height = window.height() * 42 // 100  # of the tables, at the page that is not on show
        self.answer.readout.algebra_wanted.connect(self._show_exact_answer)
        self.tables.tabs.currentChanged.connect(self._swap_heights)
        for signal in (session.appearance_changed, session.problem_changed):
            signal.connect(self._follow_scene)

    def reset(self) -> None:
        window, docks = self._window, self.docks
        self.tables.tabs.setCurrentIndex(0)
        areas = {"Scene": Area.LeftDockWidgetArea, "Tables": Area.BottomDockWidgetArea}
        for name, dock in docks.items():
            window.addDockWidget(areas.get(name, Area.RightDockWidgetArea), dock)
            dock.setFloating(False)
            dock.want(True)
        self._follow_scene()
        self._stack_if_cramped()
        digit, height = window.fontMetrics().horizontalAdvance("0"), window.height()
        left, right = 37 * digit, min(46 * digit, max(41 * digit, window.width() * 26 // 100))
        window.resizeDocks([docks["Scene"], docks["Answer"]], [left, right], Qt.Orientation.Horizontal)
        window.resizeDocks([docks["Tables"]], [height * 22 // 100], Qt.Orientation.Vertical)
        self._share_column()

    def remember(self) -> None:
        settings = folders.settings()
        self.tables.tabs.setCurrentIndex(0)  # the next window opens at that page, and at its height
        QCoreApplication.sendPostedEvents(self._window, QEvent.Type.LayoutRequest)
        settings.setValue("geometry", self._window.saveGeometry())
        settings.setValue("layout", self._window.saveState(LAYOUT_VERSION))
        settings.setValue("hidden", [name for name, dock in self.docks.items() if not dock.wanted])
        settings.setValue("folded", [part.objectName() for part in self.sidebar.sections if part.folded])

    @property
    def can_swap(self) -> bool:
        """Whether there is a picture to change places with the simplex."""
        scene = self._session.scene
        return scene.size == 4 or (scene.size == 3 and not is_mapped(scene))

    def swap_pictures(self) -> None:
        """Give the middle of the window to the picture beside the simplex, or back to the simplex."""
        scene = self._session.scene
        other = "map" if is_mapped(scene) else "parameters"
        self._session.set_appearance(main_view=other if main_picture(scene) == "simplex" else "simplex")

    def focus_mu(self) -> None:
        self.docks["Scene"].bring_forward()
        self.sidebar.sections[0].fold(False)
        self.sidebar.mu.fields[0].setFocus(Qt.FocusReason.ShortcutFocusReason)

    def show_gallery(self) -> None:
        self.docks["Scene"].bring_forward()
        self.sidebar.ensureVisible(0, 0)
        self.sidebar.scene.gallery.showPopup()

    def _make_algebra(self) -> QWidget:
        from wassvar_gui.panels.algebra.panel import AlgebraPanel

        return AlgebraPanel(self._session, self.answer.exact)

    def _show_exact_answer(self) -> None:
        from wassvar_gui.panels.algebra.panel import AlgebraPanel
        from wassvar_gui.state.algebra import AT_MU

        self.tables.show_page("Algebra")
        page = self.tables.pages["Algebra"]
        assert isinstance(page, AlgebraPanel)
        page.algebra.turn_to(AT_MU)

    def _stack_if_cramped(self) -> None:
        """On a very small screen, panels share their place as tabs."""
        window, names = self._window, ["Parameters", "Plan"]
        if window.width() < ROOMY.width():
            names = ["Answer", "Scene", "Parameters", "Plan", "Map"]
            self.tables.want(False)
        elif window.height() >= ROOMY.height():
            return
        for name in names[1:]:
            window.tabifyDockWidget(self.docks[names[0]], self.docks[name])
        self.docks[names[0]].raise_()

    def _swap_heights(self) -> None:
        """The algebra is for reading and the table for a glance, so each keeps a height of its own."""
        height, self._other_height = self._other_height, self.tables.height()
        self._window.resizeDocks([self.tables], [height], Qt.Orientation.Vertical)

    def _restore(self) -> None:
        window, settings = self._window, folders.settings()
        geometry, layout = settings.value("geometry"), settings.value("layout")
        if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
            window.resize(FIRST_SIZE.boundedTo(window.screen().availableSize() - TITLE_BAR))
        self.reset()
        if isinstance(layout, QByteArray) and window.restoreState(layout, LAYOUT_VERSION):
            hidden, folded = folders.remembered_list("hidden"), folders.remembered_list("folded")
            for name, dock in self.docks.items():
                dock.want(name not in hidden)
            for section in self.sidebar.sections:
                section.fold(section.objectName() in folded)

    def _follow_scene(self) -> None:
        """The map takes the place of the two plots, and a panel with nothing to show steps aside."""
        scene = self._session.scene
        mapped = is_mapped(scene)
        main = main_picture(scene)
        plotted = has_simplex(scene) and (main == "parameters" or not mapped)
        relevant = {"Parameters": plotted, "Plan": not mapped, "Map": mapped}
        self.docks["Parameters"].title.setText("Simplex" if main == "parameters" else "W over the model")
        self.swaps["Map"].setVisible(scene.size == 4)
        self.swaps["Map"].setText("Put back" if main == "map" else "Enlarge")
        if any(self.docks[name].relevant != relevant[name] for name in relevant):
            answer_height = self.docks["Answer"].height()
            for name in sorted(relevant, key=relevant.__getitem__):  # hide first, or the window may grow
                self.docks[name].set_relevant(relevant[name])
            self._share_column(answer_height)

    def _share_column(self, answer_height: int | None = None) -> None:
        window, weights = self._window, {"Parameters": 5, "Plan": 4, "Map": 9}
        shown = {self.docks[name]: weight for name, weight in weights.items() if self.docks[name].relevant}
        # Qt spreads any error in the sum over all docks, so the answer would creep with each change of look.
        gap = window.style().pixelMetric(QStyle.PixelMetric.PM_DockWidgetSeparatorExtent, None, window)
        bars = window.menuBar().sizeHint().height() + window.statusBar().height()
        room = window.height() - bars - gap * len(shown)
        first = answer_height or min(22 * window.fontMetrics().height(), room * 41 // 100)
        heights = [max(room - first, 9) * weight // sum(shown.values()) for weight in shown.values()]
        self._window.resizeDocks([self.docks["Answer"], *shown], [first, *heights], Qt.Orientation.Vertical)
