"""JSON text with exact numbers, clear errors, and a layout fit for editing by hand."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation

from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_NUMBER_DIGITS

_LINE_WIDTH = 100
_SURROGATE = re.compile("[\ud800-\udfff]")


def parse_json(text: str) -> object:
    """The value of a JSON text. Numbers with a point or an exponent are Decimals, and so stay exact."""
    try:
        return json.loads(
            text, parse_float=_decimal, parse_int=_integer, object_pairs_hook=_object, strict=False
        )
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {_explain(error)}") from None
    except RecursionError:
        raise InputError("its brackets are nested too deeply") from None


def format_json(value: object, indent: int = 0) -> str:
    """JSON in which a list of numbers, or anything short, stays on one line."""
    line = _SURROGATE.sub("\ufffd", json.dumps(value, ensure_ascii=False, allow_nan=False))
    if not isinstance(value, Mapping | list | tuple) or not value:
        return line
    if indent and indent + len(line) <= _LINE_WIDTH:
        return line
    if isinstance(value, Mapping):
        items = [f"{json.dumps(key)}: {format_json(item, indent + 2)}" for key, item in value.items()]
    elif any(isinstance(item, Mapping | list | tuple | str) for item in value):
        items = [format_json(item, indent + 2) for item in value]
    else:
        return line
    margin = "\n" + " " * indent
    return f"{line[0]}{margin}  {f',{margin}  '.join(items)}{margin}{line[-1]}"


def _decimal(text: str) -> Decimal | str:
    try:
        return Decimal(text)
    except InvalidOperation:  # left as text, to be refused where its place is known
        return text


def _integer(text: str) -> int | str:
    return int(text) if len(text) <= MAX_NUMBER_DIGITS else text


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    mapping: dict[str, object] = {}
    for key, value in pairs:
        if key in mapping:
            raise InputError(f"the key {quote(key)} is given twice")
        mapping[key] = value
    return mapping


def _explain(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not rest:
        return "the file ends too soon" if before else "the file is empty"
    if rest[0] in "“”‘’'":
        return 'JSON needs straight double quotes (")'
    if rest[0] in "]}" and before.endswith(","):
        return f"JSON allows no comma before {quote(rest[0])}"
    if rest[0] == "/" and before[-1:].isdigit():
        return 'write a fraction in quotes, as in "1/7"'
    if rest.startswith(("//", "/*", "#")):
        return "JSON allows no comments; use the key 'description'"
    return f"not valid JSON at {quote(rest)}: {error.msg[0].lower()}{error.msg[1:]}"
