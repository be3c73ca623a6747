"""Compute the slow parts of a figure now, since an export cannot show a placeholder."""

from dataclasses import replace

from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.map.background import with_overlays

BOUND_SECONDS = 60.0
"""How long a bound is worked on for one picture. If it stays open, the solution's notes say so."""


def finished(inputs: FigureInput, view: str = "") -> FigureInput:
    """The same input with its final answer, and all else that the picture called `view` needs."""
    solution = inputs.solution
    if not solution.complete:
        solution = inputs.problem.solve(solution.mu, time_limit=BOUND_SECONDS)
    if view == "degrees":
        from wassvar.algebra.degrees.faces import face_degrees

        inputs = replace(
            inputs, face_degrees=face_degrees(inputs.scene.model, inputs.scene.metric, solution.mu)
        )
    return with_overlays(replace(unpointed(inputs), solution=solution, draft=False))


def unpointed(inputs: FigureInput) -> FigureInput:
    """Without what the pointer happens to be on. What is selected stays."""
    highlight = replace(inputs.highlight, hovered_cell=None, hovered_point=None, hovered_parameters=None)
    return replace(inputs, highlight=highlight, standalone=True)
