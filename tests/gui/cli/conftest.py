from types import SimpleNamespace

import pytest

from wassvar_gui.cli import main


@pytest.fixture
def wassvar(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder. The result has `status`, `out` and `err`."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = main(line.split())
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run
