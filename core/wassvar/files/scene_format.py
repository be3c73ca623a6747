"""The scene file's keys: a `Scene` to and from plain lists and dictionaries."""

import unicodedata
from collections.abc import Mapping
from typing import Any

from wassvar.base.arrays import Edge
from wassvar.base.checks import counted, place, quote, read_integer, read_list, read_mapping
from wassvar.base.errors import InputError
from wassvar.base.rationals import number_to_json, read_distribution, read_weights
from wassvar.files.settings import settings_from_json, settings_to_json
from wassvar.models.families import family_states
from wassvar.models.reading import read_model_and_metric
from wassvar.scene import Scene, Supports
from wassvar.view import Appearance, Camera

VERSION = 1
MAX_NAME_LENGTH = 200
MAX_TEXT_LENGTH = 10_000
_MAX_LABELS = 3432  # the cells on eight states

_REQUIRED = ("wassvar", "model", "metric", "mu")
_TEXTS = ("title", "description", "source")
_OPTIONAL = (*_TEXTS, "states", "tie_break", "cell_labels", "camera", "appearance")


def scene_to_json(scene: Scene) -> dict[str, Any]:
    """The four required keys, and those optional ones that say something."""
    data: dict[str, Any] = {"wassvar": VERSION}
    data |= {key: getattr(scene, key) for key in _TEXTS if getattr(scene, key)}
    if scene.states:
        data["states"] = list(scene.states)
    data["model"] = scene.model.to_json()
    data["metric"] = scene.metric.to_json()
    data["mu"] = [number_to_json(mass) for mass in scene.mu]
    if scene.tie_break:
        data["tie_break"] = [[number_to_json(weight) for weight in row] for row in scene.tie_break]
    if scene.cell_labels:
        data["cell_labels"] = [[[i + 1, j + 1] for i, j in support] for support in scene.cell_labels]
    if camera := settings_to_json(scene.camera, Camera()):
        data["camera"] = camera
    if appearance := settings_to_json(scene.appearance, Appearance()):
        data["appearance"] = appearance
    return data


def scene_from_json(value: object) -> Scene:
    """The scene that a parsed file describes. An optional key may be null."""
    _check_version(value)
    given = read_mapping(value, _REQUIRED, _OPTIONAL)
    data = {key: item for key, item in given.items() if item is not None or key in _REQUIRED}
    with place("mu"):
        masses = read_list(data["mu"], "numbers")
    model, metric = read_model_and_metric(data["model"], data["metric"], len(masses))
    n = metric.size
    readers: dict[str, Any] = {
        **dict.fromkeys(_TEXTS, lambda text: _read_text(text, MAX_TEXT_LENGTH)),
        "states": lambda names: read_states(names, n),
        "tie_break": lambda weights: read_weights(weights, n),
        "cell_labels": lambda supports: _read_supports(supports, n),
        "camera": lambda settings: settings_from_json(settings, Camera()),
        "appearance": lambda settings: settings_from_json(settings, Appearance()),
    }
    options: dict[str, Any] = {"states": family_states(data["model"])} if _is_family(data["model"]) else {}
    for key in _OPTIONAL:
        if key in data:
            with place(key):
                options[key] = readers[key](data[key])
    return Scene(model, metric, read_distribution(masses, n, "mu"), **options)


def read_states(value: object, n: int) -> tuple[str, ...]:
    """n distinct names. A whole number may stand for its digits."""
    items = read_list(value, "names")
    if len(items) != n:
        raise InputError(f"expected {counted(n, 'name')}, one for each state, but got {len(items)}")
    names: list[str] = []
    for number, item in enumerate(items, 1):
        with place(f"name {number}"):
            name = _read_text(str(item) if type(item) is int and abs(item) < 10**9 else item, MAX_NAME_LENGTH)
            if not name.strip():
                raise InputError("it is empty")
            if name in names:
                raise InputError(f"{quote(name)} is already the name of state {names.index(name) + 1}")
        names.append(name)
    return tuple(names)


def _is_family(model: object) -> bool:
    return isinstance(model, Mapping) and "family" in model


def _check_version(value: object) -> None:
    """This comes first, since a newer file's unknown keys are no misspellings."""
    if not isinstance(value, Mapping):
        raise InputError("this is not a scene, which is an object with the keys " + ", ".join(_REQUIRED))
    version = value.get("wassvar", VERSION)
    if type(version) is int and version > VERSION:
        raise InputError(
            f"this scene has format version {quote(version)}, from a newer wassvar; "
            f"this one reads version {VERSION}, so upgrade it"
        )
    if isinstance(version, bool) or version not in (VERSION, str(VERSION)):
        raise InputError(f"wassvar: expected the format version {VERSION}, not {quote(version)}")


def _read_text(value: object, limit: int) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text in quotes, not {quote(value)}")
    if len(value) > limit:
        raise InputError(f"the text passes the limit of {limit:,} characters")
    # Control characters would be commands to a terminal, and XML has no place for them.
    return "".join(
        "\ufffd" if unicodedata.category(c) in ("Cc", "Cs") and c not in "\n\t" else c for c in value
    )


def _read_supports(value: object, n: int) -> Supports:
    items = read_list(value, "supports")
    if len(items) > _MAX_LABELS:
        raise InputError(f"the limit is {_MAX_LABELS:,} labels")
    labels: dict[tuple[Edge, ...], int] = {}
    for label, item in enumerate(items, 1):
        with place(f"cell {label}"):
            support = tuple(sorted({_read_edge(edge, n) for edge in read_list(item, "[row, column] pairs")}))
            if len(support) != 2 * n - 1:
                raise InputError(f"a support has {2 * n - 1} distinct entries, not {len(support)}")
            if labels.setdefault(support, label) != label:
                raise InputError(f"this is the support of cell {labels[support]} again")
    return tuple(labels)


def _read_edge(value: object, n: int) -> Edge:
    pair = read_list(value, "a row and a column")
    if len(pair) != 2:
        raise InputError(f"expected [row, column], not {quote(value)}")
    return read_integer(pair[0], 1, n) - 1, read_integer(pair[1], 1, n) - 1
