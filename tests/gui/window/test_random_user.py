"""A seeded user who does anything in any order. WASSVAR_RANDOM_STEPS and WASSVAR_RANDOM_SEED set the walk."""

import logging
import os
import random
from functools import partial

import numpy as np
import pytest
from PySide6.QtCore import QProcess, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QCheckBox, QDialog, QMessageBox

from tests.support import user
from tests.support.mouse import CONTROL, LEFT, PLAIN, RIGHT, SHIFT, Mouse
from wassvar.files.examples import example_groups
from wassvar.files.scenes import load_scene, save_scene
from wassvar_gui.jobs.workers import Worker
from wassvar_gui.panels.common.controls import Slider
from wassvar_gui.panels.common.player import PlayButton
from wassvar_gui.panels.inputs.assignment import AssignmentDialog
from wassvar_gui.panels.inputs.table_dialog import TableDialog

STEPS = int(os.environ.get("WASSVAR_RANDOM_STEPS", "100"))
SEED = int(os.environ.get("WASSVAR_RANDOM_SEED", "1"))

MASSES = [
    "1/3",
    "0.25",
    "0",
    "1",
    "125",
    "1e-30",
    "12%",
    "1, 4, 4, 1",
    "3 2 1",
    "-1",
    "nan",
    "1/0",
    "",
    "<b>",
]
MODELS = [
    ("coordinates", "p", "p^2\n2p(1-p)\n(1-p)^2"),
    ("coordinates", "t", "1\nt\nt²\nt^3"),
    ("coordinates", "p, q", "p\nq\n1-pq\n1/2"),
    ("coordinates", "t", "1\nt\nt^2\n1-t\n2"),
    ("coordinates", "p", "p\n1-p"),
    ("coordinates", "p", "sin(p)\n1\n1"),
    ("coordinates", "(p", "(p\n9^9^9\nz"),
    ("equations", "", "x1 x2 = x3^2"),
    ("equations", "", "x1 + x2 + x3 = 7"),
    ("equations", "", "x1 = x2\nx2 = x3"),
    ("points", "", "1 1 2\n1/2 1/2 0"),
    ("points", "", "1 2 3 4\n4 3 2 1\n1 0 0 0"),
    ("points", "", "1 -2\nx"),
]
TABLES = [
    "1\t4\n4\t1",
    "5, 3, 2",
    "a;b;c\n1,5;2;3",
    "0\t1\t4\n1\t0\t1\n4\t1\t0",
    "0\t1\n2\t0",
    "",
    "=1+1",
    "7\n" * 8,
    "Smoker,yes,no,maybe\nlow,3,4,1\nhigh,5,1,0",
    "a,b,c,n\nx,u,p,3\ny,u,q,4\nx,v,q,2\ny,v,p,9",
    "locus,AA,AB,BB\n" + "".join(f"L{k},{k},{20 - k},5\n" for k in range(12)),
]
KEYS = [
    *("Left", "Right", "Up", "Down", "Shift+Up", "PgUp", "PgDown", "Ctrl+Left", "Home", "Esc", "Tab"),
    *("Ctrl+1", "Ctrl+2", "Ctrl+3", "Ctrl+4", "Ctrl+5", "Ctrl+6", "Ctrl+7", "Ctrl+8", "Ctrl+B", "Ctrl+R"),
    *("Ctrl+0", "Ctrl+=", "Ctrl+-"),
    *("Ctrl+.", "Ctrl+L", "F6", "Ctrl+Shift+A"),
]


class RandomUser:
    """Each method in HABITS is a step. None waits for the work that it starts."""

    def __init__(self, window, folder):
        self.window, self.session, self.folder = window, window.session, folder
        self.random = random.Random(SEED)
        self.pick = self.random.choice

    def step(self, habit=None):
        habit = habit or self.random.choices(list(HABITS), HABITS.values())[0]
        habit(self)
        if user.shown(self.window, QMessageBox):
            user.answer(self.window, self.pick(["Discard", "Discard", "Cancel"]))
        if dialog := user.shown(self.window, AssignmentDialog) or user.shown(self.window, TableDialog):
            self.pick([dialog.ok_button.click, dialog.reject])()
            dialog.reject()
        if user.shown(self.window, QMessageBox):
            user.answer(self.window, "Discard")
        user.activate(self.window)

    def anywhere(self, widget):
        return np.array([self.random.uniform(1, side - 1) for side in (widget.width(), widget.height())])

    def drag_mu(self):
        main = self.window.stage.view
        view = main.bars if main.bars.isVisible() else main.current
        mouse, modifiers = Mouse(view), self.pick([PLAIN, PLAIN, SHIFT, CONTROL])
        start = view.mu_pixel() if view is main.simplex else self.anywhere(view)
        mouse.press(np.clip(start, 1, (view.width() - 2, view.height() - 2)))
        for _ in range(3):
            mouse.move(self.anywhere(view), modifiers)
            if self.random.random() < 0.1:
                self.pick([self.undo, self.press_key, self.wait, lambda: mouse.wheel(1)])()
        mouse.release()

    def point(self):
        space = self.window.workspace
        panels = (space.cells.viewport(), space.plan, space.parameters, space.map, space.answer.minimizers)
        panels += (space.sidebar.constants.plot, space.sidebar.distances.graph)
        widget = self.pick([self.window.stage.view, *(panel for panel in panels if panel.isVisible())])
        mouse, here, there = Mouse(widget), self.anywhere(widget), self.anywhere(widget)
        mouse.move(here)
        self.pick(
            [
                lambda: mouse.click(here),
                lambda: mouse.double_click(here),
                lambda: mouse.wheel(self.pick([-2, 1])),
                lambda: mouse.drag(here, there, self.pick([LEFT, RIGHT]), steps=1),
            ]
        )()

    def use_control(self):
        sidebar = self.window.workspace.sidebar
        controls = [
            *sidebar.findChildren(Slider),
            *sidebar.findChildren(QCheckBox),
            *sidebar.findChildren(PlayButton),
        ]
        if usable := [control for control in controls if control.isVisible() and control.isEnabled()]:
            control = self.pick(usable)
            sidebar.ensureWidgetVisible(control)
            if isinstance(control, Slider):
                user.slide(control, self.random.random(), self.pick([0, 1, self.random.random()]))
            else:
                user.click(control)

    def slide_mass(self):
        slider = self.pick(self.window.workspace.sidebar.mu.sliders[: self.session.scene.size])
        user.slide(slider, self.random.random(), self.random.random())

    def move_constant(self):
        if rows := [row for row in self.window.workspace.sidebar.constants.rows if row.isVisible()]:
            user.slide(self.pick(rows).slider, self.random.random(), self.random.random())

    def choose_sample(self):
        page = self.window.workspace.tables.pages.get("Samples")
        if page is not None and page.isVisible() and page.rows.samples is not None:
            page.list.sortByColumn(self.random.randrange(5), self.pick(list(Qt.SortOrder)))
            page.list.selectRow(self.random.randrange(page.rows.rowCount()))

    def type_mass(self):
        user.press(self.window, "Ctrl+L")
        field = self.pick(self.window.workspace.sidebar.mu.fields[: self.session.scene.size])
        user.type_into(field, self.pick(MASSES), self.pick(["Return", "Tab", "Esc"]))

    def choose_picture(self):
        user.press(self.window, "F6")
        if shown := [button for button in self.window.stage.looks.buttons.values() if button.isVisible()]:
            user.click(self.pick(shown))

    def press_key(self):
        user.press(self.window, self.pick(KEYS))

    def undo(self):
        user.press(self.window, *[self.pick(["Ctrl+Z", "Ctrl+Z", "Ctrl+Y"])] * self.pick([1, 1, 3]))

    def open_example(self):
        self.window.documents.open_example(self.pick(list(example_groups())))

    def edit(self):
        user.press(self.window, "Ctrl+M")
        editor = self.window.editor
        if self.random.random() < 0.6:
            form, parameters, formulas = self.pick(MODELS)
            user.choose(editor.model_page.form, form)
            editor.model_page.parameters.setText(parameters)
            user.type_into(editor.model_page.formulas, formulas)
        else:
            editor.open_page("metric")
            user.choose(editor.metric_page.form, self.pick(["line", "cycle", "discrete", "graph", "grid"]))
            if self.random.random() < 0.5:
                editor.metric_page.paste(self.pick(TABLES))
        user.click(self.pick([editor.ok_button, editor.apply_button]))
        if editor.isVisible() and self.random.random() < 0.3:
            user.click(editor.cancel_button)

    def paste(self):
        QGuiApplication.clipboard().setText(self.pick(TABLES))
        user.press(self.window, "F6", "Ctrl+V")

    def save_or_drop(self):
        path = self.folder / f"scene-{self.random.randrange(3)}.json"
        if self.random.random() < 0.5:
            save_scene(self.session.scene, path)
            assert load_scene(path) == self.session.scene
        user.drop(self.window, path)

    def export(self):
        user.press(self.window, "Ctrl+E")
        dialog = self.window.pictures.dialog
        dialog.save(self.folder / f"picture.{self.pick(['png', 'svg', 'pdf', 'tex', 'glb', 'txt'])}")
        if self.random.random() < 0.5:
            dialog.reject()

    def move_dock(self):
        dock = self.pick(list(self.window.workspace.docks.values()))
        float_or_dock = partial(dock.setFloating, not dock.isFloating())
        self.pick([float_or_dock, float_or_dock, dock.toggle, self.window.workspace.reset])()

    def change_theme(self):
        self.window.choose_theme(self.pick(["light", "dark"]))

    def take_tour(self):
        tour = self.window.stage.tour
        user.click(tour.next_button) if tour.isVisible() else user.press(self.window, "Ctrl+T")

    def wait(self):
        user.pause(self.pick([5, 50, 300]))

    def await_problem(self):
        user.prepared(self.session)


HABITS = {
    RandomUser.drag_mu: 12,
    RandomUser.point: 10,
    RandomUser.choose_picture: 5,
    RandomUser.use_control: 8,
    RandomUser.move_constant: 3,
    RandomUser.choose_sample: 3,
    RandomUser.type_mass: 8,
    RandomUser.press_key: 16,
    RandomUser.undo: 8,
    RandomUser.open_example: 4,
    RandomUser.edit: 4,
    RandomUser.paste: 2,
    RandomUser.save_or_drop: 2,
    RandomUser.export: 1,
    RandomUser.move_dock: 3,
    RandomUser.change_theme: 1,
    RandomUser.take_tour: 1,
    RandomUser.wait: 5,
    RandomUser.await_problem: 4,
}


def check_nothing_is_stale(window):
    session, space = window.session, window.workspace
    session.flush()
    scene, solution, problem = session.scene, session.solution, session.problem
    assert not session.dragging or any(button.playing for button in window.findChildren(PlayButton))
    assert solution.mu == scene.mu
    assert (problem.model, problem.metric) == (scene.model, scene.metric)
    near = pytest.approx(solution.distance, abs=1e-7 * scene.metric.scale)
    for minimizer in solution.minimizers[:2]:
        assert problem.transport.distance(solution.mu_array, minimizer.nu) == near
    if minima := [cell.minimum for cell in space.cells.rows.cells if cell.minimum is not None]:
        assert min(minima) == pytest.approx(solution.distance, abs=2e-6 * scene.metric.scale)
    if (exact := space.answer.exact.exact) is not None:
        assert float(exact.distance) == pytest.approx(solution.distance, abs=2e-6 * scene.metric.scale)
    if space.sidebar.mu.isVisible():
        shares = [slider.value() / slider.maximum() for slider in space.sidebar.mu.sliders[: scene.size]]
        assert shares == pytest.approx(solution.mu_array, abs=0.0051)


def errors(caplog):
    return [record.getMessage() for record in caplog.records if record.levelno >= logging.ERROR]


@pytest.mark.parametrize(
    ("example", "button", "gesture"),
    [
        ("independence-2x3", "table", RandomUser.drag_mu),
        ("independence-2x3", "section", RandomUser.slide_mass),
        ("independence", "section", RandomUser.drag_mu),
        ("odds-ratio", "contact", RandomUser.move_constant),
        ("inbreeding", "sweep", RandomUser.drag_mu),
        ("loci", "distance", RandomUser.choose_sample),
    ],
)
def test_a_short_walk_from_each_kind_of_scene(make_window, tmp_path, caplog, example, button, gesture):
    """One long walk meets few of these. Here every other step is the gesture that the scene is made for."""
    window = make_window(example, size=(1100, 600))
    visitor, session, changes = RandomUser(window, tmp_path), window.session, 0
    others = [RandomUser.point, RandomUser.use_control, RandomUser.type_mass, RandomUser.undo]
    for _ in range(max(STEPS // 25, 4)):
        user.click(window.stage.looks.buttons[button])
        before = session.scene
        visitor.step(gesture)
        check_nothing_is_stale(window)
        changes += (session.scene.mu, session.scene.constants) != (before.mu, before.constants)
        visitor.step(visitor.pick(others))
        check_nothing_is_stale(window)
    assert changes > 0
    assert errors(caplog) == []


def test_a_random_user_meets_no_error_and_no_stale_answer(make_window, tmp_path, caplog):
    window = make_window(size=(1100, 600))
    visitor = RandomUser(window, tmp_path)
    for _ in range(STEPS):
        visitor.step()
        check_nothing_is_stale(window)
    assert errors(caplog) == []

    window.session.open(load_scene("four-bits"))
    window.close_unasked()
    assert not any(dialog.isVisible() for dialog in window.findChildren(QDialog))
    assert not any(worker.busy for worker in window.session.findChildren(Worker))
    assert {process.state() for process in window.session.findChildren(QProcess)} <= {QProcess.NotRunning}
