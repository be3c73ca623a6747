"""A drawing as a LaTeX document with one TikZ picture, whose styles and colours are named at its top."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count, groupby

from wassvar.base.arrays import FloatArray
from wassvar.base.errors import InputError
from wassvar.pictures.layout.labels import Box, PlacedText
from wassvar.pictures.primitives.figure import Colour
from wassvar.pictures.primitives.text import plain
from wassvar.pictures.primitives.theme import hex_code
from wassvar.pictures.writers.screen.marks import DASH, GAP, Dot, Mark, Stroke, swatch_mark
from wassvar.pictures.writers.typography import HALO_WIDTH, baseline_anchor
from wassvar.pictures.writers.vector.drawing import Drawing, Fill, Pane, gradient_strips, number
from wassvar.pictures.writers.vector.latex import latex

MOST_POINTS = 30_000
"""The most corners of all fills. TeX keeps the page in its memory, at 40 of 5,000,000 words for each."""

UNIT = 0.54
"""TeX points in a logical pixel: the default picture is then as wide as an article's text."""

_TEX_POINTS = 72.27 / 72

TYPE_SIZE = 1.05
"""TeX's fonts look smaller than the screen's of the same size. Any larger, and text outgrows its room."""

PREAMBLE = r"""% Drawn by wassvar. Compile it with pdflatex, or copy the tikzpicture into a paper.
\RequirePackage{fix-cm}
\documentclass{article}
\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\usepackage{tikz}
\usepackage[papersize={WIDTHpt,HEIGHTpt},margin=0pt]{geometry}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\setlength{\topskip}{0pt}
\begin{document}
\begin{tikzpicture}"""

HALO = rf"""% \wvhalo outlines a label's letters, by PDF operators. For dvips, define it to do nothing.
\def\wvpdf{{\csname pgfsys@invoke\endcsname}}
\def\wvhalo#1{{\wvpdf{{1 j {HALO_WIDTH * UNIT:.2f} w 1 Tr}}#1\wvpdf{{0 Tr}}}}"""

CROWD, CROWD_SHADES = 600, 51
"""So many dots of one role are a crowd, whose colours have so many steps in each channel."""

LARGEST_PAGE = 14_000
"""In points. TeX's lengths end at 16,383."""

LONGEST = 200
"""The most points in a polyline, and polylines in a path: TikZ's time grows with the square of a path."""


@dataclass
class Styles:
    """The named colours and styles of a picture. Parts of one role that are drawn alike share a style."""

    colours: dict[str, str] = field(default_factory=dict)  # by hex code
    styles: dict[tuple[str, str], str] = field(default_factory=dict)  # by role and options

    def colour(self, role: str, colour: Colour) -> str:
        """The name of a colour, after the role that first used it."""
        code = hex_code(colour)[1:].upper()
        if code not in self.colours:
            name = "wv" + _words(role).title().replace(" ", "")
            self.colours[code] = _unused_name(name, "-", self.colours.values())
        return self.colours[code]

    def style(self, role: str, options: str) -> str:
        """The name of a style. The prefix keeps it apart from TikZ's own keys."""
        if (role, options) not in self.styles:
            self.styles[role, options] = _unused_name(f"wv {_words(role)}", " variant ", self.styles.values())
        return self.styles[role, options]

    def definitions(self) -> list[str]:
        """The lines that define them all."""
        return [
            *(f"\\definecolor{{{name}}}{{HTML}}{{{code}}}" for code, name in self.colours.items()),
            "\\tikzset{",
            f"  x={UNIT}pt, y=-{UNIT}pt, line join=round,",
            *(f"  {name}/.style={{{options}}}," for (_, options), name in self.styles.items()),
            "}",
            HALO,
        ]


def tikz_bytes(drawing: Drawing, title: str) -> bytes:
    """The document, in ASCII."""
    styles, (width, height), overlay = Styles(), drawing.page.size, drawing.overlay
    if max(width, height) * UNIT > LARGEST_PAGE:
        raise InputError("this page is too long and narrow for TeX; make its sides more alike")
    body = [f"\\clip {_rectangle((0, 0, width, height))};"]
    if drawing.ground is not None:
        body.append(_box(styles, "ground", (-1, -1, width + 2, height + 2), drawing.ground))
    body += [line for pane in drawing.panes for line in _pane(styles, pane)]
    for _, group in groupby(drawing.marks, key=lambda mark: mark.style.removesuffix(" outline")):
        body += _marks(styles, list(group))
    body += [_box(styles, "key mark", box, colour) for box, colour in overlay.boxes]
    body += [f"{_own_fill(colour)} {_rectangle(box)};" for box, colour in gradient_strips(overlay)]
    body += [line for swatch in overlay.swatches for line in _mark(styles, swatch_mark(swatch))]
    body += [line for text in overlay.texts for line in _text(styles, text)]
    page = drawing.page
    unit = page.points * _TEX_POINTS if page.width_cm or page.type_pt else UNIT
    wide, high = (number(side * unit + 0.02) for side in page.size)
    preamble = PREAMBLE.replace("WIDTH", wide).replace("HEIGHT", high)
    ending = ["\\end{tikzpicture}", "\\end{document}", ""]
    if unit != UNIT:
        opening = "\\begin{tikzpicture}"
        preamble = preamble.replace(opening, f"\\scalebox{{{unit / UNIT:.5f}}}{{{opening}")
        ending[0] += "}"
    heading = [f"% {latex(plain(title[:200]))}"] if title else []
    return "\n".join([*heading, preamble, *styles.definitions(), *body, *ending]).encode("ascii")


def _words(role: str) -> str:
    return " ".join(re.findall("[a-z0-9]+", role.lower()))


def _unused_name(name: str, joint: str, taken: Iterable[str]) -> str:
    used = set(taken)
    return next(new for k in count(1) if (new := name if k == 1 else f"{name}{joint}{k}") not in used)


def _point(x: float, y: float) -> str:
    return f"({number(x)},{number(y)})"


def _rectangle(box: Box) -> str:
    return f"{_point(box[0], box[1])} rectangle {_point(box[0] + box[2], box[1] + box[3])}"


def _polyline(points: FloatArray) -> str:
    """Points joined by `--`, in short lines, since TeX reads a line into a buffer of fixed size."""
    names = [_point(x, y) for x, y in points.tolist()]
    return "\n  --".join("--".join(names[k : k + 7]) for k in range(0, len(names), 7))


def _opacity(alpha: float) -> str:
    return f", opacity={number(alpha, 3)}" if alpha < 1 else ""


def _own_fill(colour: Colour) -> str:
    """The start of a `fill` command in a colour that is used once, and so gets no name."""
    channels = ",".join(number(channel, 3) for channel in colour[:3])
    return f"\\definecolor{{wv}}{{rgb}}{{{channels}}}\\fill[fill=wv{_opacity(colour[3])}]"


def _box(styles: Styles, role: str, box: Box, colour: Colour) -> str:
    style = styles.style(role, f"fill={styles.colour(role, colour)}{_opacity(colour[3])}")
    return f"\\path[{style}] {_rectangle(box)};"


def _outline(fill: Fill) -> str:
    return "\n  ".join(f"{_polyline(polygon)}--cycle" for polygon in fill.polygons)


def _pane(styles: Styles, pane: Pane) -> Iterator[str]:
    if len(pane.fills) == 1 and pane.fills[0].colour[3] >= 1:
        colour = styles.colour(pane.style, pane.fills[0].colour)
        style = styles.style(pane.style, f"opacity={number(pane.opacity, 3)}")
        yield f"\\fill[{style}, fill={colour}] {_outline(pane.fills[0])};"
        return
    options = f"opacity={number(pane.opacity, 3)}" + (", transparency group" if pane.opacity < 1 else "")
    yield f"\\begin{{scope}}[{styles.style(pane.style, options)}]"
    yield from (f"{_own_fill(fill.colour)} {_outline(fill)};" for fill in pane.fills)
    yield "\\end{scope}"


def _marks(styles: Styles, marks: list[Mark]) -> Iterator[str]:
    """Draw the marks. Many dots become strokes of no length, since their arcs would fill TeX's memory."""
    dots = [mark for mark in marks if isinstance(mark, Dot) and mark.shape == "disc"]
    if len(dots) < max(len(marks), CROWD):
        yield from (line for mark in marks for line in _mark(styles, mark))
        return
    kinds: dict[tuple[float, str, Colour], list[str]] = defaultdict(list)
    for dot in dots:
        red, green, blue, alpha = (round(channel * CROWD_SHADES) / CROWD_SHADES for channel in dot.colour)
        point = _point(dot.x, dot.y)
        kinds[2 * dot.radius + dot.width, dot.style, (red, green, blue, alpha)].append(f"{point}--{point}")
    for (width, role, colour), strokes in sorted(kinds.items(), reverse=True):
        pen = f"draw={styles.colour(role, colour)}, line width={number(width * UNIT)}pt, line cap=round"
        for k in range(0, len(strokes), LONGEST):
            path = "\n  ".join(strokes[k : k + LONGEST])
            yield f"\\path[{styles.style(role, pen)}{_opacity(colour[3])}] {path};"


def _mark(styles: Styles, mark: Mark) -> Iterator[str]:
    colour = styles.colour(mark.style, mark.colour)
    options = f"draw={colour}, line width={number(mark.width * UNIT)}pt" if mark.width else f"fill={colour}"
    if isinstance(mark, Stroke):
        options += ", line cap=round" if mark.round_ends else ""
        if mark.dashed:
            options += f", dash pattern=on {number(DASH * UNIT)}pt off {number(GAP * UNIT)}pt"
        pieces = [
            line[k : k + LONGEST + 1] for line in mark.polylines() for k in range(0, len(line) - 1, LONGEST)
        ]
        paths = ["\n  ".join(map(_polyline, pieces[k : k + LONGEST])) for k in range(0, len(pieces), LONGEST)]
    elif corners := mark.corners():
        paths = ["--".join([*(_point(x, y) for x, y in corners), "cycle"])]
    else:
        paths = [f"{_point(mark.x, mark.y)} circle[radius={number(mark.radius)}]"]
    style = styles.style(mark.style, options)
    for path in paths:
        yield f"\\path[{style}{_opacity(mark.colour[3])}] {path};"


def _text(styles: Styles, text: PlacedText) -> Iterator[str]:
    side, right, down = baseline_anchor(text)
    cos, sin = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
    point = _point(text.x + right * cos + down * sin, text.y + down * cos - right * sin)
    size = number(text.size * UNIT * TYPE_SIZE, 1)
    font = f"\\fontsize{{{size}}}{{{size}}}\\selectfont" + ("\\bfseries\\boldmath" if text.bold else "")
    colour = styles.colour(f"{text.style} text", text.colour)
    style = styles.style(f"{text.style} text", f"text={colour}, font={font}, inner sep=0pt")
    options = f"{style}, anchor={('base west', 'base', 'base east')[side]}{_opacity(text.colour[3])}"
    options += f", rotate={number(text.angle)}" if text.angle else ""
    words = latex(text.text)
    if text.halo is not None:
        halo = f"text={styles.colour('halo', text.halo)}{_opacity(text.halo[3])}"
        yield f"\\node[{options}, {styles.style('halo', halo)}] at {point} {{\\wvhalo{{{words}}}}};"
    yield f"\\node[{options}] at {point} {{{words}}};"
