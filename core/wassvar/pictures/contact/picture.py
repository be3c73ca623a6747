"""The figures of the Contact and Section looks, and the inset that magnifies a small ball."""

from dataclasses import replace

from wassvar.pictures.contact.close_up import close_up
from wassvar.pictures.contact.framing import Framing
from wassvar.pictures.contact.overview import overview
from wassvar.pictures.contact.section import section_of, section_parts
from wassvar.pictures.contact.site import LEAST_BALL, ball_size, site_of
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.placement import CAPTION_MARGIN
from wassvar.pictures.legend import with_legend
from wassvar.pictures.primitives.cutting import path
from wassvar.pictures.primitives.figure import Figure, Frame, Inset, Margins
from wassvar.pictures.primitives.parts import assemble
from wassvar.pictures.primitives.space import as_point, embed
from wassvar.pictures.primitives.text import number, plain
from wassvar.polynomials.expression import Symbol
from wassvar.polynomials.notation import text
from wassvar.scene import Scene
from wassvar.transport.faces import face_sentence
from wassvar.view import Appearance

SMALL_BALL = 0.1
"""The ordinary view magnifies a ball that reaches less far than this. An edge of the simplex is √2 long."""

_LONGEST_SENTENCE = 120


def is_section(scene: Scene) -> bool:
    """Whether the contact is shown in a plane section, as it always is past four states."""
    return scene.size > 4 or (scene.size == 4 and scene.appearance.look == "section")


def best_framing(inputs: FigureInput) -> Framing:
    """The framing that shows the contact best. During a drag the window glides towards it."""
    if is_section(inputs.scene):
        return section_of(inputs).framing
    return site_of(inputs).framing(inputs.solution.mu_array)


def contact_figure(inputs: FigureInput, framing: Framing | None = None) -> Figure:
    """The ball where it touches. A window passes a `framing` that is on its way to the best one."""
    framing, outline = framing or best_framing(inputs), None
    if is_section(inputs.scene):
        section = section_of(inputs)
        parts = section_parts(inputs, section, framing)
        outline = path(section.outline, closed=True)
    else:
        parts = close_up(inputs, site_of(inputs), framing)
    figure = replace(
        assemble(_frame(framing, (16.0, 12.0, 16.0, CAPTION_MARGIN)), inputs.theme, parts),
        caption=_caption(inputs) if inputs.strength("key") else "",
        inset=overview(inputs, outline) if inputs.scene.size <= 4 and inputs.strength("inset") else None,
        corners=framing.corners(inputs.solution.mu_array),
    )
    return with_legend(figure, inputs)


def magnifier(inputs: FigureInput) -> Inset | None:
    """A close-up for the ordinary view, if the ball is shown and is too small to be read there."""
    if not (inputs.strength("inset") and inputs.strength("ball")):
        return None
    if not LEAST_BALL < ball_size(inputs)[1] < SMALL_BALL:
        return None
    site = site_of(inputs, small=True)
    framing = site.framing(inputs.solution.mu_array)
    parts = close_up(inputs, site, framing, small=True)
    figure = assemble(_frame(framing, (3.0, 3.0, 3.0, 3.0)), inputs.theme, parts)
    title = plain("magnified" if framing.flat else "magnified, side-on")
    return Inset(
        figure, Appearance().contact_camera, title, source=as_point(embed(site.centre)), reach=site.radius
    )


def _frame(framing: Framing, margins: Margins) -> Frame:
    depth = 0.0 if framing.flat else 1.0
    return Frame((-1.0, -1.0, -depth), (1.0, 1.0, depth), flat=framing.flat, margins=margins)


def _caption(inputs: FigureInput) -> str:
    """A sentence that says which face of the ball touches the model, and how the mass moves."""
    solution, minimizer, radius = inputs.solution, inputs.minimizer, inputs.chosen_radius
    if radius is not None and radius != solution.distance:
        state = "does not yet reach" if radius < solution.distance else "reaches past"
        return f"At radius {number(radius)} the ball {state} the model. W = {number(solution.distance)}."
    if solution.continuum:  # its ends touch with less of the face than its middle does
        minimizer = max(solution.minimizers, key=lambda each: each.face_dimension or 0)
    scene = inputs.scene
    sentence = "" if minimizer is None else face_sentence(scene.metric, minimizer.plan, scene.state_names)
    if not sentence:
        return "μ lies on the model."
    if len(sentence) > _LONGEST_SENTENCE and ":" in sentence:
        sentence = sentence.partition(":")[0]
    several = len(solution.minimizers) > 1 and not solution.continuum
    index = min(inputs.highlight.minimizer, len(solution.minimizers) - 1)
    place = f"At {text(Symbol('nu', str(index + 1)))}* the" if several else "The"
    start = f"{place} ball" if solution.complete else "At the best point so far the ball"
    joint = ": " if sentence.startswith("mass") else " with "
    return f"{start} touches{joint}{sentence}. W = {number(solution.distance)}."
