"""`wassvar algebra`: the metric's algebra, the model's, and the case table."""

import argparse
import json

from wassvar.algebra.reports.document import to_text
from wassvar.algebra.reports.summary import summarize
from wassvar.files.scenes import load_scene


def run(arguments: argparse.Namespace) -> int:
    scene = load_scene(arguments.scene)
    summary = summarize(scene.problem, scene.mu)
    print(json.dumps(summary.to_json(), indent=2) if arguments.json else to_text(summary.document))
    return 0
