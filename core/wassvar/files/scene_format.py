"""The scene file's keys: a `Scene` to and from plain lists and dictionaries."""

from collections.abc import Mapping
from typing import Any

from wassvar.base.arrays import Edge
from wassvar.base.checks import place, quote, read_integer, read_list, read_mapping
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_SAMPLE_SIZE
from wassvar.base.rationals import number_to_json, read_distribution, read_weights
from wassvar.base.samples import sample_size_of
from wassvar.files.settings import settings_from_json, settings_to_json
from wassvar.files.table_keys import read_samples, read_states, read_text, read_variables, samples_to_json
from wassvar.models.constants import read_constants, read_with_constants
from wassvar.models.families import family_states
from wassvar.scene import Scene, Supports
from wassvar.view import Appearance, Camera

VERSION = 2
"""Format 2 only adds keys to format 1, so one reader serves both."""

MAX_TEXT_LENGTH = 10_000
_MAX_LABELS = 3432  # the cells on eight states

_REQUIRED = ("wassvar", "model", "metric", "mu")
_TEXTS = ("title", "description", "source")
_SINCE_FORMAT_2 = ("sample_size", "variables", "samples")
_OPTIONAL = (*_TEXTS, "states", "tie_break", "cell_labels", "camera", "appearance", *_SINCE_FORMAT_2)


def scene_to_json(scene: Scene) -> dict[str, Any]:
    """The scene as its file holds it: the four required keys, and the optional ones that are in use."""
    data: dict[str, Any] = {"wassvar": VERSION}
    data |= {key: getattr(scene, key) for key in _TEXTS if getattr(scene, key)}
    if scene.states:
        data["states"] = list(scene.states)
    if scene.variables:
        data["variables"] = [variable.to_json() for variable in scene.variables]
    data["model"] = scene.model.to_json()
    data["metric"] = scene.metric.to_json()
    data |= scene.constants.to_json()
    data["mu"] = [number_to_json(mass) for mass in scene.counts or scene.mu]
    if scene.sample_size is not None:
        data["sample_size"] = scene.sample_size
    if scene.tie_break:
        data["tie_break"] = [[number_to_json(weight) for weight in row] for row in scene.tie_break]
    if scene.cell_labels:
        data["cell_labels"] = [[[i + 1, j + 1] for i, j in support] for support in scene.cell_labels]
    if camera := settings_to_json(scene.camera, Camera()):
        data["camera"] = camera
    if appearance := settings_to_json(scene.appearance, Appearance()):
        data["appearance"] = appearance
    if scene.samples:
        data["samples"] = samples_to_json(scene.samples)
    return data


def scene_from_json(value: object) -> Scene:
    """The scene that a parsed file describes. An optional key may be null."""
    _check_version(value)
    given = read_mapping(value, _REQUIRED, (*_OPTIONAL, "constants"))
    data = {key: item for key, item in given.items() if item is not None or key in _REQUIRED}
    with place("mu"):
        masses = read_list(data["mu"], "numbers")
    declared, names = read_constants(data.get("constants", {})), data.get("states")
    model, metric, constants = read_with_constants(
        data["model"], data["metric"], len(masses), declared, names
    )
    n = metric.size
    readers: dict[str, Any] = {
        **dict.fromkeys(_TEXTS, lambda text: read_text(text, MAX_TEXT_LENGTH)),
        "states": lambda names: read_states(names, n),
        "tie_break": lambda weights: read_weights(weights, n),
        "cell_labels": lambda supports: _read_supports(supports, n),
        "camera": lambda settings: settings_from_json(settings, Camera()),
        "appearance": lambda settings: settings_from_json(settings, Appearance()),
        "sample_size": lambda size: read_integer(size, 1, MAX_SAMPLE_SIZE),
        "variables": lambda variables: read_variables(variables, n),
        "samples": lambda samples: read_samples(samples, n),
    }
    mu = read_distribution(masses, n, "mu")
    options: dict[str, Any] = {"sample_size": sample_size_of(masses)}
    if isinstance(data["model"], Mapping) and "family" in data["model"] and not data.get("variables"):
        options["states"] = family_states(data["model"])
    for key in _OPTIONAL:
        if key in data:
            with place(key):
                options[key] = readers[key](data[key])
    return Scene(model, metric, mu, constants=constants, **options)


def _check_version(value: object) -> None:
    """Refuse an unknown version. This comes first, since a newer file's keys are no misspellings."""
    if not isinstance(value, Mapping):
        raise InputError("this is not a scene, which is an object with the keys " + ", ".join(_REQUIRED))
    version = value.get("wassvar", VERSION)
    if type(version) is int and version > VERSION:
        raise InputError(
            f"this scene has format version {quote(version)}, from a newer wassvar; "
            f"this one reads up to version {VERSION}, so upgrade it"
        )
    if isinstance(version, bool) or version not in (1, 2, "1", "2"):
        raise InputError(f"wassvar: expected the format version 1 or {VERSION}, not {quote(version)}")


def _read_supports(value: object, n: int) -> Supports:
    """The value of `cell_labels`: the supports of the cells, in the order of their labels."""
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
