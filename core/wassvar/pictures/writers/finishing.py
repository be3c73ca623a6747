"""Compute the slow parts of a figure now, since an export cannot show a placeholder."""

from dataclasses import replace
from typing import Any

from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.map.background import with_overlays
from wassvar.pictures.overlays import OVERLAYS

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
    for name, overlay in OVERLAYS.items():
        if view and overlay.wanted(inputs.scene, view):
            found: dict[str, Any] = {name: _computed(name, inputs, view)}
            inputs = replace(inputs, **found)
    return with_overlays(replace(unpointed(inputs), solution=solution, draft=False))


def _computed(name: str, inputs: FigureInput, view: str) -> object:
    """What the window has may be partial or out of date, except for samples that are finished."""
    if name == "sample_answers":
        from wassvar.statistics.samples import answer_samples

        assert inputs.scene.samples is not None
        if inputs.sample_answers and inputs.sample_answers.finished:
            return inputs.sample_answers
        if inputs.scene.appearance.sample_colouring == "distance" and view != "samples":
            return answer_samples(inputs.problem, inputs.scene.samples, lambda _: None, tested=False)
    return OVERLAYS[name].compute(inputs.problem, inputs.scene, lambda _: None)


def unpointed(inputs: FigureInput) -> FigureInput:
    """Without what the pointer happens to be on. What is selected stays."""
    highlight = replace(inputs.highlight, hovered_cell=None, hovered_point=None, hovered_parameters=None)
    return replace(inputs, highlight=highlight, standalone=True)
