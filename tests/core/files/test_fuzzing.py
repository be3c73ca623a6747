"""Damaged input gives a result or an InputError with a short message, and nothing else.

WASSVAR_FUZZ=50 makes a run 50 times as long.
"""

import datetime
import io
import json
import os
import random
from pathlib import Path

import openpyxl
import pytest

from tests.support.spreadsheets import STATES, laid_out, saved
from wassvar import InputError, from_table, load_scene
from wassvar.base.rationals import read_distribution
from wassvar.files.scenes import scene_from_bytes, scene_from_text, scene_to_text
from wassvar.models.reading import read_model
from wassvar.tables import batches
from wassvar.tables.batches import load_batch
from wassvar.tables.importing import load_data, read_data
from wassvar.tables.matrices import read_matrix

LENGTH = int(os.environ.get("WASSVAR_FUZZ", 1))
FROZEN = Path(__file__).parent / "frozen"
INPUTS = Path(__file__).parents[2] / "inputs"
MODELS = ["independence", "hardy-weinberg"]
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

pytestmark = pytest.mark.filterwarnings("ignore:.* was read as :UserWarning")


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
        assert data is None or sum(read_distribution(data.counts, len(states))) == 1
        attempt(read_matrix, text)
        (tmp_path / "data.csv").write_bytes(text.encode(errors="surrogatepass"))
        attempt(read_batch, tmp_path / "data.csv", states)
        attempt(from_table, tmp_path / "data.csv", rng.choice(MODELS))
    check_both_outcomes(results)


def test_damaged_files_of_other_programs(tmp_path):
    files = sorted(path for path in INPUTS.glob("g*") if path.suffix != ".xlsx")
    results = []
    for rng in seeded(400):
        source = rng.choice(files)
        text = damaged(source.read_bytes().decode(errors="replace")[:3000], rng)
        (path := tmp_path / source.name).write_bytes(text.encode(errors="surrogatepass"))
        results.append(scene := attempt(from_table, path, rng.choice(MODELS)))
        assert scene is None or scene_from_text(scene_to_text(scene)) == scene
    check_both_outcomes(results)


@pytest.mark.parametrize("streamed", [False, True])
def test_damaged_batches(tmp_path, monkeypatch, streamed):
    if streamed:
        monkeypatch.setattr(batches, "_HEAD", 200)
    names = ("g02.csv", "g10.hwe", "g15.csv", "g24.hwe", "g25.csv")
    results = []
    for rng in seeded(200):
        header, _, rows = (INPUTS / rng.choice(names)).read_text().partition("\n")
        text = damaged(f"{header}\n{rows * (20 if streamed else 1)}", rng)
        (tmp_path / "rows.txt").write_bytes(text.encode(errors="surrogatepass"))
        results.append(read := attempt(read_batch, tmp_path / "rows.txt", STATES[1]))
        for _, counts in read or ():
            assert counts is None or sum(read_distribution(counts, 3)) == 1
    check_both_outcomes(results)


def test_damaged_matrices():
    texts = ["\ta\tb\na\t0\t1,5\nb\t1,5\t0", "[[0, 1], [1, 0]]", "matrix(c(0, 1, 1, 0), 2)", "0  3/2\n3/2  0"]
    results = []
    for rng in seeded(400):
        results.append(matrix := attempt(read_matrix, damaged(rng.choice(texts), rng)))
        assert matrix is None or len({*map(len, matrix)}) == 1
    check_both_outcomes(results)


def test_odd_objects_and_options():
    columns = {"A": list("xxyy"), "B": list("uvuv"), "C": [1, 2, 2, 1], "n": [3, 1, 4, 1]}
    sources = [columns, [[3, 1], [4, 1]], {"AA": 3, "Aa": 1, "aa": 4}]
    options = {"order": {"A": ["y", "x"]}, "variables": ["A", "B"], "counts": "n", "ordered": ["B"]}
    results = []
    for rng in seeded(400):
        source, model, chosen = rng.choice(sources), rng.choice(MODELS), {}
        if rng.random() < 0.5:
            source = with_odd_value(source, rng)
        elif rng.random() < 0.5:
            source, chosen = (
                columns,
                {key: with_odd_value(options[key], rng) for key in rng.sample([*options], 1)},
            )
        else:
            source, model = columns, damaged("(A + B)^2 + `B`:C", rng)
        results.append(attempt(lambda *given: from_table(*given[:2], **given[2]), source, model, chosen))
    check_both_outcomes(results)


def test_workbooks_with_odd_cells(tmp_path):
    odd = [None, True, -1, 0.5, 1e300, "#DIV/0!", "=1+1", " ", "Total", datetime.date(2024, 3, 1)]
    results = []
    for rng in seeded(40):
        states, book = rng.choice(STATES), openpyxl.Workbook()
        for row in laid_out(states, [rng.randrange(1, 5) for _ in states], rng):
            book.active.append([rng.choice(odd) if rng.random() < 0.1 else cell for cell in row])
        book.save(path := tmp_path / "data.xlsx")
        results.append(attempt(load_data, path, states))
        attempt(read_batch, path, states)
        attempt(from_table, path, rng.choice(MODELS))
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
