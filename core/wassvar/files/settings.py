"""A scene's camera and appearance to and from JSON, guided by the fields of their dataclasses."""

import math
import types
import typing
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeVar

from wassvar.base.checks import place, quote, read_integer, read_list, read_mapping, suggestion
from wassvar.base.errors import InputError
from wassvar.base.rationals import read_number

Settings = TypeVar("Settings")

_LARGEST = 1e150  # its square is still a float


def settings_to_json(settings: Any, default: Any) -> dict[str, object]:
    """The fields that differ from the default's."""
    return {
        field.name: _to_json(value, getattr(default, field.name))
        for field in fields(settings)
        if (value := getattr(settings, field.name)) != getattr(default, field.name)
    }


def settings_from_json(data: object, default: Settings) -> Settings:
    """The default, with the fields that `data` gives. A field's metadata may hold a range or choices."""
    base: Any = default
    known = {field.name: field for field in fields(base)}
    kind: type = type(base)
    changes = {}
    for name, value in read_mapping(data, optional=known).items():
        with place(name):
            if is_dataclass(getattr(base, name)):
                changes[name] = settings_from_json(value, getattr(base, name))
            else:
                changes[name] = _read_value(value, _hints(kind)[name], known[name].metadata)
    return typing.cast(Settings, replace(base, **changes))


def _to_json(value: object, default: object) -> object:
    if is_dataclass(value):
        return settings_to_json(value, default)
    if isinstance(value, tuple):
        return [_to_json(item, None) for item in value]
    return value if value is None or isinstance(value, bool | int | str) else float(typing.cast(float, value))


@cache
def _hints(kind: type) -> dict[str, Any]:
    return typing.get_type_hints(kind)


def _read_value(value: object, kind: Any, rules: Mapping[str, Any]) -> object:
    arguments = typing.get_args(kind)
    if isinstance(kind, types.UnionType):  # always "something | None"
        return None if value is None else _read_value(value, arguments[0], rules)
    if typing.get_origin(kind) is tuple:
        items = read_list(value, "numbers")
        if arguments[-1] is not Ellipsis and len(items) != len(arguments):
            raise InputError(f"expected {len(arguments)} numbers, not {len(items)}")
        return tuple(_read_value(item, arguments[0], rules) for item in items)
    low, high = rules.get("range", (-math.inf, math.inf))
    low, high = max(low, -_LARGEST), min(high, _LARGEST)
    if kind is int:
        return read_integer(value, int(low), int(high))
    if kind is float:
        number = read_number(value)
        if abs(number) > _LARGEST or not low <= float(number) <= high:
            raise InputError(f"expected a number from {low:g} to {high:g}, not {quote(str(value))}")
        return float(number)
    if not isinstance(value, kind):
        raise InputError(f"expected {'true or false' if kind is bool else 'text'}, not {quote(value)}")
    if "choices" in rules and value not in rules["choices"]:
        raise InputError(f"unknown choice {quote(value)}; {suggestion(value, rules['choices'])}")
    return value
