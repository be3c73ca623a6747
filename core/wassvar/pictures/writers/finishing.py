"""Compute the slow parts of a figure now, since an export cannot show a placeholder."""

from dataclasses import replace
from typing import Any

from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.map.background import find_atlas, find_voronoi, minimizers_of
from wassvar.pictures.map.planes import is_mapped, plane_of
from wassvar.pictures.slow_parts import SLOW_PARTS
from wassvar.statistics.likelihood.estimate import compare_estimates

BOUND_SECONDS = 60.0
"""How long a bound is worked on for one picture. If it stays open, the solution's notes say so."""


def finished(inputs: FigureInput, view: str = "") -> FigureInput:
    """The input with its final answer, and with all that the picture called `view` shows."""
    answers = inputs.sample_answers
    doubtful: dict[str, Any] = dict.fromkeys(SLOW_PARTS)  # what the window has may be partial or out of date
    doubtful["sample_answers"] = answers if answers and answers.finished else None
    return completed(replace(inputs, **doubtful), view)


def completed(inputs: FigureInput, view: str) -> FigureInput:
    """As `finished`, but any of `SLOW_PARTS` that the input holds is taken to be right."""
    scene, solution = inputs.scene, inputs.solution
    if view == "map" and scene.size == 3:
        view = "simplex"  # the triangle is its own flat map, with all its layers
    if not solution.complete:
        solution = inputs.problem.solve(solution.mu, time_limit=BOUND_SECONDS)
    found: dict[str, Any] = {
        name: _slow_part(name, inputs, view)
        for name, recipe in SLOW_PARTS.items()
        if getattr(inputs, name) is None and recipe.wanted(scene, view)
    }
    if view == "degrees":
        from wassvar.algebra.degrees.faces import face_degrees

        found["face_degrees"] = face_degrees(scene.model, scene.metric, solution.mu)
    if inputs.strength("likelihood") and (inputs.likelihood is None or inputs.likelihood.mu != solution.mu):
        found["likelihood"] = compare_estimates(solution)
    inputs = replace(for_export(inputs), solution=solution, draft=False, **found)
    return _with_map(inputs) if is_mapped(scene) else inputs


def _slow_part(name: str, inputs: FigureInput, view: str) -> object:
    """Compute one of `SLOW_PARTS`. Samples are tested only if the picture shows their p-values."""
    scene = inputs.scene
    if name == "sample_answers" and scene.appearance.sample_colouring == "distance" and view != "samples":
        from wassvar.statistics.samples import answer_samples

        assert scene.samples is not None
        return answer_samples(inputs.problem, scene.samples, lambda _: None, tested=False)
    return SLOW_PARTS[name].compute(inputs.problem, scene, lambda _: None)


def _with_map(inputs: FigureInput) -> FigureInput:
    """Add the map at its finest, and the Voronoi cell of a selected point."""
    plane, atlas, near = plane_of(inputs.scene), inputs.atlas, inputs.highlight.selected_point
    if atlas is None or not atlas.sharp or atlas.plane != plane:
        inputs = replace(inputs, atlas=find_atlas(inputs.problem, plane, -1))
    if near is not None and inputs.voronoi is None:
        inputs = replace(inputs, voronoi=find_voronoi(inputs.problem, near, minimizers_of(inputs)))
    return inputs


def for_export(inputs: FigureInput) -> FigureInput:
    """The input without the marks that follow the mouse, and with a legend. What is selected stays."""
    highlight = replace(inputs.highlight, hovered_cell=None, hovered_point=None, hovered_parameters=None)
    return replace(inputs, highlight=highlight, standalone=True)
