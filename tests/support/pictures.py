"""Exported files turned back into pixels and text by programs that are not ours."""

import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from wassvar import load_scene
from wassvar_gui.render.export import still_files


def run(program, *arguments, folder):
    """The program's output. The test is skipped where the program is missing."""
    if shutil.which(program) is None:
        pytest.skip(f"{program} is not installed")
    done = subprocess.run(
        [program, *map(str, arguments)], cwd=folder, capture_output=True, timeout=120, check=False
    )
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")[-2000:]
    assert b"Syntax Error" not in done.stderr
    return done.stdout.decode(errors="replace")


def write_figure(path, figure, camera, page, scene=None):
    scene = scene or load_scene("hardy-weinberg")
    for target, content in still_files(path, figure, camera, page, scene).items():
        target.write_bytes(content)
    return path


def as_pdf(path):
    """A PDF as it is, or a LaTeX document compiled."""
    if path.suffix == ".tex":
        options = ("-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "-jobname=typeset")
        run("pdflatex", *options, path.name, folder=path.parent)
        return path.with_name("typeset.pdf")
    return path


def pixels_of(path, width=None, height=None):
    """(height, width, 4) from 0 to 255. A vector file needs the size."""
    drawn = path.with_name("drawn.png")
    if path.suffix == ".svg":
        run("rsvg-convert", "-w", width, "-h", height, "-o", drawn, path, folder=path.parent)
    elif path.suffix != ".png":
        size = ("-scale-to-x", width, "-scale-to-y", height)
        run("pdftocairo", "-png", "-transp", "-singlefile", *size, as_pdf(path), "drawn", folder=path.parent)
    with Image.open(path if path.suffix == ".png" else drawn) as image:
        return np.asarray(image.convert("RGBA")).astype(int)


def text_of(pdf):
    return run("pdftotext", "-raw", pdf, "-", folder=pdf.parent)


def smooth_parts(pixels, step=6):
    """(height, width): where a picture is two pixels or more from any edge."""
    from scipy.ndimage import maximum_filter, minimum_filter

    return (maximum_filter(pixels, (5, 5, 1)) - minimum_filter(pixels, (5, 5, 1))).max(axis=2) <= step


def mismatches(found, expected):
    """How many pixels differ in the midst of a smooth part, as a seam or a wrongly hidden part would."""
    smooth = smooth_parts(expected, 10) & (expected.min(axis=2) < 250)
    assert smooth.sum() > 5_000
    return (np.abs(found - expected).max(axis=2)[smooth] > 8).sum()
