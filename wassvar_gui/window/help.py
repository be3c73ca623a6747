"""The two pages of Help. They hold no text from the user, and so can be HTML."""

from collections.abc import Iterable
from html import escape
from importlib.metadata import version

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from wassvar_gui.panels.common.controls import button, column, describe, icon, row
from wassvar_gui.state import folders
from wassvar_gui.views.gestures.descriptions import GESTURES

PANEL_KEYS = (
    ("Tab, Shift+Tab", "Go to the next or the last control"),
    ("↑ ↓ in a list", "Select a cell in the table, or a minimizer in the answer"),
    ("Space in the table", "Sort by label, or by minimum"),
    ("Ctrl+C in the table", "Copy it, for a spreadsheet"),
    ("Esc in a field of μ", "Drop what was typed"),
    ("Ctrl+Enter in the editor", "Apply the changes, and close it"),
)

ABOUT = """
<table cellspacing=10><tr><td><img src="icon" width=72 height=72></td>
<td valign=middle><h2>wassvar {version}</h2>
The Wasserstein distance from a distribution to a statistical model.</td></tr></table>
<p>The problem, the algorithm by cells and the first examples come from:</p>
<p style="margin-left: 16px">Türkü Özlüm Çelik, Asgar Jamneshan, Guido Montúfar, Bernd Sturmfels and Lorenzo
Venturello, <i>Optimal Transport to a Variety</i>,
<a href="https://arxiv.org/abs/1909.11716">arXiv:1909.11716</a>.</p>
<p>Please cite that paper if you use this program in your work.
Each example with real data names its source.</p>
<p>Built with Qt for Python, pyqtgraph, NumPy, SciPy, SymPy and FLINT.</p>
<p>The settings and the log are in {home}</p>
"""


def _table(title: str, rows: Iterable[tuple[str, str]]) -> str:
    cells = "".join(
        f"<tr><td width=215><b>{escape(keys)}</b></td><td>{escape(what)}</td></tr>" for keys, what in rows
    )
    return f"<h3>{title}</h3><table cellpadding=3>{cells}</table>"


def _native(sequences: Iterable[QKeySequence]) -> str:
    return " or ".join(sequence.toString(QKeySequence.SequenceFormat.NativeText) for sequence in sequences)


class HelpDialog(QDialog):
    """One page of Help: "keys" or "about"."""

    def __init__(self, page: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.browser = QTextBrowser(openExternalLinks=True)
        self.browser.document().setDocumentMargin(14)
        self.browser.setFrameShape(QTextBrowser.Shape.NoFrame)
        describe(self.browser, "The arrow keys scroll, and Esc closes")
        if page == "keys":
            self._show_keys(parent)
        else:
            self._show_about()
        close = button("Close", "Close this page", self.accept)
        self.setLayout(column(self.browser, row(None, close, margins=(12, 3, 12, 10))))

    def _show_keys(self, window: QWidget) -> None:
        self.setWindowTitle("Keys and Mouse")
        shortcuts = [
            (_native(action.shortcuts()), f"{action.objectName()}: {action.statusTip()}")
            for action in window.findChildren(QAction)
            if action.parent() is window and action.shortcuts()
        ]
        parts = {"In a picture": GESTURES, "In the panels": PANEL_KEYS, "Commands": shortcuts}
        self.browser.setHtml("".join(_table(title, rows) for title, rows in parts.items()))
        self.resize(760, min(720, self.screen().availableSize().height() - 80))

    def _show_about(self) -> None:
        self.setWindowTitle("About wassvar")
        document = self.browser.document()
        document.addResource(document.ResourceType.ImageResource, "icon", icon("wassvar").pixmap(144, 144))
        self.browser.setHtml(ABOUT.format(version=version("wassvar"), home=escape(str(folders.home()))))
        self.resize(560, 400)
