"""Pictures out of the window: to a file through a dialog, or to the clipboard."""
