"""Damaged input gives a result or an InputError with a short message, and nothing else.

WASSVAR_FUZZ=50 makes a run 50 times as long.
"""

import io
import json
import os
import random
from pathlib import Path

import openpyxl

from tests.support.spreadsheets import STATES, laid_out, saved
from wassvar import InputError, from_table, load_scene
from wassvar.files.scenes import scene_from_bytes, scene_from_text, scene_to_text
from wassvar.models.reading import read_model
from wassvar.tables.batches import load_batch
from wassvar.tables.importing import load_data, read_data
from wassvar.tables.matrices import read_matrix

LENGTH = int(os.environ.get("WASSVAR_FUZZ", 1))
FROZEN = Path(__file__).parent / "frozen"
SCRAPS = [
    *"()[]{}^*/+-=.,;:|%_\\\"'\t\n\r \x00\x1b\u00a0\ufeff\ud800²⁻₁½①٣−√μθpqex019",
    *[
        "**",
        "^-",
        "^99",
        "1e400",
        "9" * 500,
        "NaN",
        "NA",
        "Total",
        "count",
        "sep=",
        "x1",
        "sin",
        "00",
        "\n\n",
    ],
]
ODD_VALUES = [
    *[None, True, 0, -1, 2, 0.5, 10**30, 1e308, float("nan"), "", "p", "1/0", "line", "\ud800", "9" * 500],
    *[[], [[]], [None], [1, 2], [[1, 2]], ["a", "a", "a"], {}, {"name": []}, {"graph": 1}, {"family": {}}],
]


def seeded(count):
    return map(random.Random, range(count * LENGTH))


def damaged(text, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randint(0, len(text))
        end = start + rng.choice([0, 0, 1, 1, 3, 20, len(text)])
        text = text[:start] + rng.choice(["", text[start:end] * 2, *rng.sample(SCRAPS, 4)]) + text[end:]
    return text


def with_odd_value(value, rng):
    if not isinstance(value, list | dict) or not value or rng.random() < 0.15:
        return rng.choice(ODD_VALUES)
    changed = value.copy()
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    changed[key] = with_odd_value(value[key], rng)
    return changed


def attempt(reader, *arguments):
    """The reader's result, or None if it refused."""
    try:
        return reader(*arguments)
    except InputError as error:
        assert 0 < len(str(error)) < 1500, arguments
        return None
    except Exception as error:
        error.add_note(f"on {arguments!r}")
        raise


def check_both_outcomes(results):
    assert 0 < results.count(None) < len(results)


def test_damaged_formulas():
    results = []
    for rng in seeded(700):
        text = damaged(rng.choice(["2p(1-p)^2 + q²/(1+pq)", "0.25*(p−q)**3", "((p+1)^2-q)^-2"]), rng)
        spec = {"parameters": ["p", "q"], "coordinates": [text, "1", "p"]}
        if rng.random() < 0.4:
            spec = {"equations": [text.replace("p", "x_1").replace("q", "x₂") + rng.choice(["", "=x3"])]}
        results.append(model := attempt(read_model, spec, 3))
        assert model is None or all(model.pretty)
    check_both_outcomes(results)


def test_damaged_scenes():
    texts = [path.read_text(encoding="utf-8") for path in sorted(FROZEN.glob("format-1*"))]
    forms, whole = map(json.loads, texts)
    forms += json.loads((FROZEN / "format-2.json").read_text(encoding="utf-8"))
    results = []
    for rng in seeded(700):
        content = rng.choice([whole, rng.choice(forms)])
        if rng.random() < 0.6:
            scene = attempt(scene_from_text, json.dumps(with_odd_value(content, rng)))
        else:
            text = damaged(json.dumps(content, ensure_ascii=False), rng)
            scene = attempt(scene_from_bytes, text.encode(rng.choice(["utf-8", "utf-16"]), "surrogatepass"))
        results.append(scene)
        assert scene is None or load_scene(json.loads(scene_to_text(scene).encode())) == scene
    check_both_outcomes(results)


def read_batch(path, states):
    batch = load_batch(path, states)
    return [(batch.cells(row), attempt(batch.counts, row)) for _, row in batch.rows()]


def test_damaged_tables(tmp_path):
    results = []
    for rng in seeded(700):
        states = rng.choice(STATES)
        text = damaged(saved(laid_out(states, [rng.randrange(1, 5) for _ in states], rng), rng), rng)
        results.append(data := attempt(read_data, text, states))
        assert data is None or (len(data.mu), sum(data.mu)) == (len(states), 1)
        attempt(read_matrix, text)
        (tmp_path / "data.csv").write_bytes(text.encode(errors="surrogatepass"))
        attempt(read_batch, tmp_path / "data.csv", states)
        attempt(from_table, tmp_path / "data.csv", rng.choice(["independence", "hardy-weinberg"]))
    check_both_outcomes(results)


def test_damaged_files_of_other_programs(tmp_path):
    files = sorted(
        path for path in (Path(__file__).parents[2] / "inputs").glob("g*") if path.suffix != ".xlsx"
    )
    results = []
    for rng in seeded(400):
        source = rng.choice(files)
        text = damaged(source.read_bytes().decode(errors="replace")[:3000], rng)
        (path := tmp_path / source.name).write_bytes(text.encode(errors="surrogatepass"))
        results.append(scene := attempt(from_table, path, rng.choice(["independence", "hardy-weinberg"])))
        assert scene is None or scene_from_text(scene_to_text(scene)) == scene
    check_both_outcomes(results)


def test_damaged_workbooks(tmp_path):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append([1, 2, 3, 4])
    book.save(stream)
    results = []
    for rng in seeded(200):
        content = bytearray(stream.getvalue())
        content[rng.randrange(len(content))] = rng.randrange(256)
        (tmp_path / "data.xlsx").write_bytes(content)
        results.append(data := attempt(load_data, tmp_path / "data.xlsx", STATES[0]))
        assert data is None or data.counts == (1, 2, 3, 4)
    check_both_outcomes(results)
