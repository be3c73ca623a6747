import json
import pickle
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
from PIL import Image, PngImagePlugin

from wassvar import InputError, load_scene, save_scene
from wassvar.files.scene_format import scene_to_json
from wassvar.files.scenes import scene_from_text, scene_to_text

FROZEN = Path(__file__).parent / "frozen"  # never edit these: a new format gets new files
MINIMAL = {"wassvar": 1, "model": {"points": [[1, 1, 1]]}, "metric": "line", "mu": [1, 2, 3]}


@pytest.fixture
def scene():
    return load_scene(FROZEN / "format-1.json")


def test_a_file_of_format_1_opens_with_every_key_understood(scene):
    written, read = json.loads((FROZEN / "format-1.json").read_text(encoding="utf-8")), scene_to_json(scene)
    for key in written.keys() - {"wassvar", "metric", "mu"}:
        assert read[key] == written[key], key
    assert scene.mu == (Fraction(1, 2), Fraction(1, 7), Fraction(5, 14))
    assert scene.metric.entries[0] == (0, Fraction(1, 10), Fraction(1, 7))
    assert scene.problem.solve(scene.mu).distance == pytest.approx((2**0.5 - 8 / 7) / 10, abs=1e-12)


@pytest.mark.parametrize("form", json.loads((FROZEN / "format-1-forms.json").read_text(encoding="utf-8")))
def test_every_form_of_model_and_metric_in_format_1_keeps_its_meaning(form):
    scene = load_scene(form)
    expected = 0.3 if scene.size == 3 else 0.12 / 0.7
    assert scene.problem.solve(scene.mu).distance == pytest.approx(expected, abs=1e-9)
    assert scene_from_text(scene_to_text(scene)) == scene


def test_a_saved_scene_reopens_the_same(scene, tmp_path):
    save_scene(scene, tmp_path / "ünï.json")
    assert load_scene(tmp_path / "ünï.json") == scene == pickle.loads(pickle.dumps(scene))


def test_counts_give_the_sample_size_and_a_save_keeps_it():
    scene = load_scene(MINIMAL | {"mu": [10, 20, 30]})
    assert scene.sample_size == 60 and scene_to_json(scene)["mu"] == [10, 20, 30]
    dragged = replace(scene, mu=(Fraction(1, 7), Fraction(2, 7), Fraction(4, 7)))
    assert dragged.counts is None and scene_from_text(scene_to_text(dragged)) == dragged
    assert scene.with_mu([3, 1, 4]).sample_size == 8
    for probabilities in ([0.2, 0.3, 0.5], [1, 0, 0]):
        assert scene_from_text(scene_to_text(scene.with_mu(probabilities))).sample_size is None


def test_a_decimal_is_read_to_its_last_digit():
    text = json.dumps(MINIMAL).replace("[1, 2, 3]", "[0.10000000000000000001, 0.89999999999999999999, 0]")
    assert scene_from_text(text).mu[0] == Fraction(1, 10) + Fraction(1, 10**20)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_every_encoding_gives_the_same_scene(tmp_path, encoding):
    content = MINIMAL | {"title": "Hardy–Weinberg à 5 €"}
    text = json.dumps(content, ensure_ascii=False, indent=1).replace("\n", "\r\n")
    (tmp_path / "scene.json").write_bytes(text.encode(encoding))
    assert load_scene(tmp_path / "scene.json") == load_scene(content)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"wassvar": 3, "novelty": 1}, "format version 3, from a newer wassvar"),
        ({"wassvar": True}, "expected the format version 1"),
        ({"titel": "x"}, "unknown key 'titel'; did you mean 'title'?"),
        ({"camera": {"zom": 2}}, "camera: unknown key 'zom'; did you mean 'zoom'?"),
        ({"camera": {"zoom": 0}}, "camera: zoom: expected a number from"),
        ({"appearance": {"look": "cell"}}, "appearance: look: unknown choice 'cell'; did you mean 'cells'?"),
        ({"appearance": {"ball": {"visible": 1}}}, "ball: visible: expected true or false"),
        ({"mu": [1, 2]}, "mu: expected 3 numbers"),
        ({"mu": [1, float("nan"), 2]}, "mu, entry 2: NaN"),
        ({"states": ["a", "b", "a"]}, "'a' is already the name of state 1"),
        ({"sample_size": 0}, "sample_size: expected a whole number from 1"),
        ({"variables": [{"name": "a", "levels": ["x", "y"]}]}, "make a 2 table, but there are 3 states"),
        ({"variables": [{"name": "a", "levels": ["x", "y", "x"]}]}, "'x' is already the name of level 1"),
        (
            {"samples": {"a": [1, 2, 3], "b": [1, -2, 3]}},
            "samples: sample 2: counts, entry 2: -2 is negative",
        ),
        ({"title": 5}, "title: expected text"),
        ({"tie_break": [[0, 1], [1, 0]]}, "tie_break: it is 2×2, but there are 3 states"),
        ({"cell_labels": [[[1, 1]]]}, "cell 1: a support has 5 distinct entries"),
    ],
)
def test_a_bad_key_is_pointed_out_with_the_files_name(tmp_path, change, cause):
    (tmp_path / "bad.json").write_text(json.dumps(MINIMAL | change))
    with pytest.raises(InputError, match=r"bad\.json: ") as caught:
        load_scene(tmp_path / "bad.json")
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "the file is empty"),
        ('{"wassvar": 1,\n "mu": [1', "line 2, column 10: the file ends too soon"),
        ('{"mu": [1/7]}', "write a fraction in quotes"),
        ('{"mu": [1,]}', "no comma before"),
        ("{“mu”: 1}", "straight double quotes"),
        ('{"mu": 1, "mu": 2}', "'mu' is given twice"),
        ('{"wassvar": 1}', "the key 'model' is missing"),
        ("[1, 2]", "this is not a scene"),
        pytest.param("[" * 1_000_000, "nested too deeply", id="brackets"),
    ],
)
def test_bad_json_is_explained(text, cause):
    with pytest.raises(InputError, match=cause):
        scene_from_text(text)


def test_a_file_comes_before_an_example_of_its_name(scene, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert load_scene("abo") != scene
    save_scene(scene, "abo")
    assert load_scene("abo") == scene


@pytest.mark.parametrize(
    ("source", "cause"),
    [("hardy-weinburg", "did you mean 'hardy-weinberg'"), (".", "cannot read"), (5, "path")],
)
def test_what_is_no_scene_file_is_refused(source, cause):
    with pytest.raises(InputError, match=cause):
        load_scene(source)


@pytest.mark.parametrize("compressed", [False, True])
def test_a_png_gives_back_its_scene(scene, tmp_path, compressed):
    info = PngImagePlugin.PngInfo()
    info.add_itxt("wassvar", scene_to_text(scene), zip=compressed)
    Image.new("RGB", (2, 2)).save(tmp_path / "picture.png", pnginfo=info)
    assert load_scene(tmp_path / "picture.png") == scene


def test_an_svg_gives_back_its_scene(scene, tmp_path):
    svg = f'<?xml version="1.0"?><svg><metadata id="wassvar">{escape(scene_to_text(scene))}</metadata></svg>'
    (tmp_path / "picture.svg").write_text(svg, encoding="utf-8")
    assert load_scene(tmp_path / "picture.svg") == scene


def test_a_picture_from_elsewhere_is_said_to_carry_no_scene(tmp_path):
    Image.new("RGB", (2, 2)).save(tmp_path / "picture.png")
    (tmp_path / "picture.svg").write_text("<svg/>")
    for path in tmp_path.iterdir():
        with pytest.raises(InputError, match="carries no scene"):
            load_scene(path)


def test_saving_anything_but_a_scene_to_a_path_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match="expected a scene"):
        save_scene({"wassvar": 1}, tmp_path / "scene.json")
    with pytest.raises(InputError, match="path of a file"):
        save_scene(load_scene("independence"), None)


@pytest.mark.parametrize("written", json.loads((FROZEN / "format-2.json").read_text(encoding="utf-8")))
def test_a_file_of_format_2_opens_with_every_key_understood(written):
    scene = load_scene(written)
    read = scene_to_json(scene)
    for key in written.keys() & {"constants", "samples", "variables", "sample_size", "camera", "appearance"}:
        assert read[key] == written[key], key
    assert scene_from_text(scene_to_text(scene)) == scene
    assert scene.problem.solve(scene.mu).complete
