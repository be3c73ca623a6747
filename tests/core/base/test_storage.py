import os
import signal
import subprocess
import sys

import pytest

from wassvar import InputError
from wassvar.base.storage import write_atomically

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX limits, links and permissions")

# The system stops the write after 1,000 bytes: with an error, as on a full disk, or by killing the process.
CUT_SHORT = """
import resource, signal, sys
from wassvar.base.storage import write_atomically
signal.signal(signal.SIGXFSZ, getattr(signal, sys.argv[2]))
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
write_atomically(sys.argv[1], bytes(5000))
"""


@pytest.fixture
def old(tmp_path):
    (tmp_path / "scene.json").write_bytes(b"old")
    return tmp_path / "scene.json"


def write_cut_short(path, handler):
    return subprocess.run([sys.executable, "-c", CUT_SHORT, path, handler], capture_output=True, text=True)


def test_a_full_disk_leaves_the_old_file_and_nothing_else(old):
    assert "scene.json: cannot write it" in write_cut_short(old, "SIG_IGN").stderr
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


def test_a_kill_in_mid_write_leaves_the_old_file(old):
    assert write_cut_short(old, "SIG_DFL").returncode == -signal.SIGXFSZ
    assert old.read_bytes() == b"old"


def test_saving_keeps_links_and_permissions(old):
    old.chmod(0o640)
    link = old.with_name("link.json")
    link.symlink_to(old)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (old.read_bytes(), old.stat().st_mode & 0o777) == (b"new", 0o640)


def test_a_missing_folder_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot write it: no such file or directory"):
        write_atomically(tmp_path / "nowhere" / "scene.json", b"new")


def test_a_write_clears_the_drafts_that_a_kill_left_but_not_one_in_use(tmp_path):
    old, new = (tmp_path / f".wassvar-{digit * 12}.tmp" for digit in "01")
    old.touch()
    new.touch()
    os.utime(old, (0, 0))
    write_atomically(tmp_path / "scene.json", b"{}")
    assert sorted(tmp_path.iterdir()) == [new, tmp_path / "scene.json"]
