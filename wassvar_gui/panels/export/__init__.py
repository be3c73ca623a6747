"""Pictures out of the window: to a file through a dialog, or to the clipboard."""

from wassvar_gui.panels.export.clipboard import copy_picture
from wassvar_gui.panels.export.dialog import ExportDialog

__all__ = ["ExportDialog", "copy_picture"]
