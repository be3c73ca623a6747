"""What the window works out in the background, an export waits for."""

from dataclasses import replace

from wassvar_gui.figure.map.background import with_overlays
from wassvar_gui.figure.subject import Subject

BOUND_SECONDS = 60.0
"""How long a bound is worked on for one picture. If it stays open, the solution's notes say so."""


def finished(subject: Subject) -> Subject:
    """The subject with its final answer."""
    solution = subject.solution
    if not solution.complete:
        solution = subject.problem.solve(solution.mu, time_limit=BOUND_SECONDS)
    return with_overlays(replace(unpointed(subject), solution=solution, draft=False))


def unpointed(subject: Subject) -> Subject:
    """Without what the pointer happens to be on. What is selected stays."""
    highlight = replace(subject.highlight, hovered_cell=None, hovered_point=None, hovered_parameters=None)
    return replace(subject, highlight=highlight, standalone=True)
