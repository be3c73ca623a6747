"""The built-in examples: scene files in `wassvar_resources`, listed by its index."""

import json
from dataclasses import dataclass
from functools import cache
from importlib import resources

DEFAULT_EXAMPLE = "independence"


@dataclass(frozen=True)
class Example:
    """What a menu shows of an example. `load_scene(name)` opens it."""

    name: str
    group: str
    title: str
    description: str


@cache
def example_groups() -> dict[str, str]:
    """The group of each example, by its name, in the order of the gallery."""
    index: dict[str, list[str]] = json.loads(example_text("index"))
    return {name: group for group, names in index.items() for name in names}


def list_examples() -> list[Example]:
    """The gallery, in order. No model is read or prepared."""
    scenes = {name: json.loads(example_text(name)) for name in example_groups()}
    return [
        Example(name, group, scenes[name]["title"], scenes[name]["description"])
        for name, group in example_groups().items()
    ]


def example_text(name: str) -> str:
    """The scene file of an example."""
    return (resources.files("wassvar_resources") / "examples" / f"{name}.json").read_text(encoding="utf-8")
