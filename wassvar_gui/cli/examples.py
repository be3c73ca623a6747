"""`wassvar examples`: the gallery."""

import argparse

from wassvar.files.examples import list_examples


def run(arguments: argparse.Namespace) -> int:
    """One example a line, its name first, so that a script can read the list too."""
    examples = list_examples()
    width = max(len(example.name) for example in examples)
    for example in examples:
        print(f"{example.name:<{width}}  {example.title}. {example.description}")
    return 0
