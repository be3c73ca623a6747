"""Run every benchmark, or those named, and print Markdown tables: `python -m benchmarks [PART ...]`."""

import argparse
import os
from importlib import import_module

PARTS = {
    "cells": "The cell solver",
    "bounds": "Branch and bound",
    "large": "Large models",
    "inference": "The test and the interval",
    "window": "The window",
}


def main() -> None:
    """One part after another, since they would disturb each other."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # SCIP has one thread too
    os.environ["WASSVAR_COMPILE"] = "always"
    for part in parts:
        print(f"## {PARTS[part]}\n", flush=True)
        import_module(f"benchmarks.{part}").main()
        print(flush=True)


if __name__ == "__main__":
    main()
