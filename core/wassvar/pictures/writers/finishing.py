"""What the window works out in the background, an export waits for."""

from dataclasses import replace

from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.map.background import with_overlays

BOUND_SECONDS = 60.0
"""How long a bound is worked on for one picture. If it stays open, the solution's notes say so."""


def finished(inputs: FigureInput) -> FigureInput:
    """The same input with its final answer."""
    solution = inputs.solution
    if not solution.complete:
        solution = inputs.problem.solve(solution.mu, time_limit=BOUND_SECONDS)
    return with_overlays(replace(unpointed(inputs), solution=solution, draft=False))


def unpointed(inputs: FigureInput) -> FigureInput:
    """Without what the pointer happens to be on. What is selected stays."""
    highlight = replace(inputs.highlight, hovered_cell=None, hovered_point=None, hovered_parameters=None)
    return replace(inputs, highlight=highlight, standalone=True)
