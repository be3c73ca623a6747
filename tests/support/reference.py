"""The reference cases: answers from global solvers and from exact arithmetic outside this project."""

import json
from functools import cache
from pathlib import Path

from wassvar import Problem


def cases(name):
    return json.loads((Path(__file__).parents[1] / "reference" / f"{name}.json").read_text())


def problem_of(case):
    return _prepared(json.dumps([case["scene"]["model"], case["scene"]["metric"]]))


@cache
def _prepared(text):
    return Problem(*json.loads(text))
