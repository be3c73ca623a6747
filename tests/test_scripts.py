"""The installing of system packages, against stand-ins for dpkg-query, apt-get and sudo."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the packages are Debian's")

SETUP = Path(__file__).parents[1] / "scripts" / "setup.sh"
STAND_INS = {
    "dpkg-query": "echo 'installed libgl1 \ninstalled glib64 glib (= 2), other \nconfig-files xvfb '",
    "apt-get": 'echo "apt-get $*" >&2; exit $APT_STATUS',
    "sudo": 'exec "$@"',
}


@pytest.fixture
def install(tmp_path):
    for name, body in STAND_INS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)

    def run(packages, apt_status=0):
        command = [
            "bash",
            "-euo",
            "pipefail",
            "-c",
            f'source "$0"; install_system_packages {packages}',
            SETUP,
        ]
        settings = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "APT_STATUS": str(apt_status)}
        return subprocess.run(command, env=settings, capture_output=True, text=True, timeout=120)

    return run


def test_only_missing_packages_are_installed_and_they_are_named_first(install):
    result = install("libgl1 glib xvfb libgl")
    first, *_, last = result.stderr.splitlines()
    assert (result.returncode, result.stdout) == (0, "")
    assert first == "wassvar: installing the missing system packages with apt-get: xvfb libgl"
    assert last.endswith("install -y --no-install-recommends xvfb libgl")


def test_nothing_is_run_when_nothing_is_missing(install):
    result = install("libgl1 glib")
    assert (result.returncode, result.stderr) == (0, "")


def test_a_failure_says_what_to_ask_for(install):
    result = install("xvfb", apt_status=100)
    assert result.returncode == 1
    assert result.stderr.endswith("ask an administrator to run: apt-get install xvfb\n")
