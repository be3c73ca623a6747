"""μ, the minimizers and their rivals, in the simplex and over the parameters alike."""

from collections.abc import Callable

import numpy as np

from wassvar.base.arrays import BoolArray, FloatArray
from wassvar.models.kinds import Finite
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.figure import Label, Lines, Markers, Point, Run, Text
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.space import CORNERS, as_point
from wassvar.pictures.primitives.text import MU, NU
from wassvar.pictures.primitives.theme import faded

Place = Callable[[FloatArray, FloatArray | None, float], FloatArray]
"""From a point's ν, its parameters and its W to the positions (p, 3) at which a picture shows it."""

_MOST_NAMED = 6
_MOST_RIVALS = 12
_MU_GAP = 13.0  # clear of the ring that a window draws round μ


def points(
    inputs: FigureInput,
    corners: FloatArray | None = None,
    shown: Callable[[FloatArray], BoolArray] | None = None,
) -> list[Part]:
    """μ and the marked points of the model. A close-up draws ν at `ν @ corners`, if it is `shown` at all."""
    strength, theme, solution = inputs.strength("points"), inputs.theme, inputs.solution
    matrix = CORNERS[inputs.scene.size] if corners is None else corners

    def place(nu: FloatArray, *_: object) -> FloatArray:
        return (nu @ matrix)[None][: int(shown is None or shown(nu))]

    mu, beside_model = solution.mu_array @ matrix, inputs.strength("model") > 0
    parts = model_points(inputs, place, as_point(mu)) if beside_model else []
    if not strength:
        return parts
    nearest = np.concatenate([np.empty((0, 3)), *[place(minimizer.nu) for minimizer in solution.minimizers]])
    if beside_model:
        if (continuum := minimizer_set(inputs)) is not None:
            held = continuum if shown is None else continuum[shown(continuum).all(axis=1)]
            parts += continuum_lines(inputs, held @ matrix)
        else:
            spokes = nearest[:_MOST_NAMED, None].repeat(2, axis=1)
            spokes[:, 0] = mu
            parts.append(Lines("spoke", spokes, faded(theme.ink, 0.7 * strength), 1.0, True, xray=0.5))
    colour, away = faded(theme.mu, strength), as_point(nearest.sum(axis=0) / max(len(nearest), 1))
    parts.append(Markers("mu", mu[None], colour, 13.0, outline=faded(theme.background, strength)))
    label = Label(
        "mu", MU, as_point(mu), colour, 17.0, halo=theme.background, away_from=away, gap=_MU_GAP, dodging=True
    )
    return [label, *parts]


def model_points(inputs: FigureInput, place: Place, away_from: Point | None = None) -> list[Part]:
    """Rivals, minimizers and the point under the mouse. The minimizers are named if `away_from` is given."""
    theme, solution, highlight = inputs.theme, inputs.solution, inputs.highlight
    parts: list[Part] = []
    if (strength := inputs.strength("rivals")) and (rivals := solution.details.rivals()[:_MOST_RIVALS]):
        positions = np.concatenate([place(rival.nu, rival.parameters, rival.value) for rival in rivals])
        colour = faded(theme.minimizer, strength)
        # Among separate points a ring goes round its point, and the rivals are simply the next nearest.
        size = 21.0 if isinstance(inputs.scene.model, Finite) else 10.0
        parts.append(
            Markers("rival", positions, colour, size, "ring", faded(theme.background, strength), 0.6)
        )
    if (strength := inputs.strength("points")) and solution.minimizers:
        places = [place(point.nu, point.parameters, solution.distance) for point in solution.minimizers]
        parts += minimizer_marks(inputs, places, away_from)
    if (strength := inputs.strength("likelihood")) and (comparison := inputs.likelihood) is not None:
        positions = place(comparison.estimate.nu, comparison.estimate.parameters, comparison.distance)
        strength *= 1.0 if comparison.mu == solution.mu else 0.5  # pale while it lags behind μ
        colour, ground = faded(theme.likelihood, strength), faded(theme.background, strength)
        parts.append(Markers("likelihood", positions, colour, 9.0, "square", ground))
    if highlight.hovered_point is not None:
        nu, parameters = np.array(highlight.hovered_point), highlight.hovered_parameters
        value = float(inputs.problem.transport.distance(solution.mu_array, nu))
        positions = place(nu, None if parameters is None else np.array(parameters), value)
        parts.append(Markers("pointer", positions, theme.accent, 8.0, outline=theme.background))
    return parts


def minimizer_marks(inputs: FigureInput, places: list[FloatArray], away_from: Point | None) -> list[Part]:
    """Diamonds at the positions of each minimizer; hollow until the answer is proved."""
    theme, solution, strength = inputs.theme, inputs.solution, inputs.strength("points")
    ink, ground = faded(theme.minimizer, strength), faded(theme.background, strength)
    fill, outline = (ink, ground) if solution.complete else (ground, ink)
    size = 9.0 if solution.continuum else 13.0
    parts: list[Part] = [Markers("minimizer", np.concatenate(places), fill, size, "diamond", outline)]
    if away_from is not None and len(places) <= _MOST_NAMED:
        named = [(k, at) for k, at in enumerate(places[: 1 if solution.continuum else None]) if len(at)]
        for k, at in named:
            name = minimizer_name(inputs, k)
            parts.append(
                Label(
                    "minimizer",
                    name,
                    as_point(at[0]),
                    ink,
                    16.0,
                    halo=ground,
                    away_from=away_from,
                    dodging=True,
                )
            )
    return parts


def minimizer_name(inputs: FigureInput, index: int) -> Text:
    """ν*, numbered if it is one of several, or ν? while it is only the best so far."""
    solution = inputs.solution
    several = len(solution.minimizers) > 1 and not solution.continuum
    number = (Run(str(index + 1), -1),) if several else ()
    return (*NU, *number, Run("*" if solution.complete else "?"))


def minimizer_set(inputs: FigureInput, *, parameters: bool = False) -> FloatArray | None:
    """The segments of a continuum of minimizers, if the solver traced one."""
    found = inputs.solution.details.minimizer_set() if inputs.solution.continuum else None
    return None if found is None else found.parameter_segments if parameters else found.segments


def continuum_lines(inputs: FigureInput, segments: FloatArray) -> list[Part]:
    """A continuum of minimizers, as a bold line."""
    colour = faded(inputs.theme.minimizer, inputs.strength("points"))
    return [Lines("minimizer set", segments, colour, 3.6, xray=0.6)]
