"""The option `--set NAME=VALUE`."""

from collections.abc import Sequence

from wassvar.base.checks import place, quote
from wassvar.base.errors import InputError
from wassvar.scene import Scene


def with_settings(scene: Scene, settings: Sequence[str]) -> Scene:
    """The scene with its constants set. All are set together, and of two for one name the last counts."""
    values = {}
    with place("--set"):
        for setting in settings:
            name, equals, value = setting.partition("=")
            if not equals:
                raise InputError(f"expected NAME=VALUE, such as F=1/5, not {quote(setting)}")
            values[scene.constants[name.strip()].name] = value
        return scene.with_constants(**values) if values else scene
