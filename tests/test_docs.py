"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import wassvar

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name)


def run(arguments, folder):
    result = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        check=False,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout


@pages_with("python")
def test_python_examples_run(page, tmp_path):
    run(["-W", "error", "-c", "\n".join(blocks(page, "python"))], tmp_path)


@pages_with("console")
def test_commands_run_and_print_what_the_page_shows(page, tmp_path):
    """`$ cat FILE` supplies a file. Of the lines under a command, one with an ellipsis is not compared."""
    for entry in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, *shown = entry.splitlines()
        program, *arguments = shlex.split(command, comments=True)
        if program == "cat" and not (tmp_path / arguments[0]).exists():
            (tmp_path / arguments[0]).write_text("\n".join(shown) + "\n", "utf-8")
            continue
        assert program in ("cat", "wassvar")
        if program == "cat":
            printed = (tmp_path / arguments[0]).read_text("utf-8-sig")
        else:
            printed = run(["-m", "wassvar_gui", *arguments], tmp_path)
        for line in shown:
            assert "…" in line or line.strip() in printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


@pytest.mark.parametrize("name", wassvar.__all__)
def test_every_public_name_is_in_the_manual(name):
    assert getattr(wassvar, name).__doc__
    assert any(re.search(rf"`(wassvar\.)?{name}\b", page.read_text("utf-8")) for page in PAGES)
