"""Where the application keeps what is its own: settings, recovery files and the log."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

RECENT_FILES = 10


def home() -> Path:
    """The folder, which may not exist yet. WASSVAR_HOME overrides the platform's choice."""
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("WASSVAR_HOME") or Path(data) / "wassvar")


def log_path() -> Path:
    return home() / "wassvar.log"


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def remembered_list(key: str) -> list[str]:
    """A list of strings from the settings, which store a list of one as a bare string."""
    value = settings().value(key)
    return [str(entry) for entry in value] if isinstance(value, list) else [str(value)] if value else []


def recent_files() -> list[Path]:
    return [Path(name) for name in remembered_list("recent")]


def set_recent_files(paths: list[Path]) -> None:
    names = dict.fromkeys(str(path.absolute()) for path in paths)
    settings().setValue("recent", list(names)[:RECENT_FILES])
