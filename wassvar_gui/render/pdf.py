"""A drawing as a PDF of one page.

Qt writes the markers and the text, and embeds the fonts. It has no transparency groups, which shaded glass
needs, and it turns faint lines into outlines, so fills and lines are written here and put beneath its page.
"""

import io

from pypdf import PdfWriter
from pypdf.generic import (
    ArrayObject,
    BooleanObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    PdfObject,
    RectangleObject,
    StreamObject,
)
from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from wassvar.base.arrays import FloatArray
from wassvar.pictures.primitives.figure import Colour
from wassvar.pictures.writers.page import POINTS
from wassvar.pictures.writers.screen.marks import DASH, GAP, Dot, Stroke
from wassvar.pictures.writers.typography import printable
from wassvar.pictures.writers.vector.drawing import Drawing, Fill, number
from wassvar_gui.render.bitmap import start_qt
from wassvar_gui.render.qpainter.overlay import paint_placed
from wassvar_gui.render.qpainter.pens import paint_marks

MOST_POINTS = 160_000
"""The most corners that all fills together may have; about 1 MB once compressed."""


def pdf_bytes(drawing: Drawing, title: str) -> bytes:
    """The file. Its page is the picture, with no margin."""
    writer = PdfWriter(clone_from=io.BytesIO(_marks_and_text(drawing)))
    page, (width, height) = writer.pages[0], drawing.page.size
    top = float(page.mediabox.top)
    resources = page["/Resources"].get_object()
    assert isinstance(resources, DictionaryObject)
    forms = resources.setdefault(NameObject("/XObject"), DictionaryObject())
    forms[NameObject("/Geometry")] = _geometry(writer, drawing)
    above = page.get_contents()
    beneath = f"q {POINTS} 0 0 {-POINTS} 0 {top} cm /Geometry Do Q\n".encode()
    content = DecodedStreamObject()
    content.set_data(beneath + (b"" if above is None else above.get_data()))
    page[NameObject("/Contents")] = writer._add_object(content.flate_encode())
    page[NameObject("/Group")] = _dictionary(S=NameObject("/Transparency"), CS=NameObject("/DeviceRGB"))
    # Qt rounds the page to whole points.
    page.mediabox = RectangleObject((0, top - height * POINTS, width * POINTS, top))
    for box in ("/CropBox", "/TrimBox", "/BleedBox", "/ArtBox"):
        page.pop(box, None)
    if drawing.page.points != POINTS:
        page.scale_by(drawing.page.points / POINTS)
    writer.root_object.pop("/Metadata", None)  # Qt's copy, which has no title
    writer.add_metadata({"/Title": printable(title), "/Creator": "wassvar"})
    writer.pdf_header = "%PDF-1.4"
    writer.compress_identical_objects()
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def _marks_and_text(drawing: Drawing) -> bytes:
    start_qt()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    size = QSizeF(*drawing.page.size) * POINTS + QSizeF(1, 1)
    writer.setPageSize(QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(round(72 / POINTS))
    with QPainter(writer) as painter:
        paint_marks(painter, (mark for mark in drawing.marks if isinstance(mark, Dot)))
        paint_placed(painter, drawing.overlay, live=False)
    return bytes(buffer.data().data())


def _geometry(writer: PdfWriter, drawing: Drawing) -> PdfObject:
    """A form that paints the ground, the panes and the strokes, in logical pixels."""
    width, height = drawing.page.size
    opacities: dict[str, PdfObject] = {}
    groups: dict[str, PdfObject] = {}

    def faded(content: str, opacity: float) -> str:
        name = f"A{round(opacity * 1000)}"
        opacities[name] = _dictionary(ca=FloatObject(opacity), CA=FloatObject(opacity))
        return f"q /{name} gs {content} Q"

    lines = []
    if drawing.ground is not None:
        lines.append(f"{_colour(drawing.ground)} rg -1 -1 {number(width + 2)} {number(height + 2)} re f")
    for k, pane in enumerate(drawing.panes):
        content = "\n".join(
            _fill(fill) if fill.colour[3] >= 1 else faded(_fill(fill), fill.colour[3]) for fill in pane.fills
        )
        if pane.opacity < 1 and len(pane.fills) > 1:
            group = _dictionary(S=NameObject("/Transparency"), I=BooleanObject(True))
            resources = _dictionary(ExtGState=_dictionary(**opacities))
            groups[f"G{k}"] = _form(writer, drawing, content, Group=group, Resources=resources)
            content = f"/G{k} Do"
        lines.append(faded(content, pane.opacity))
    lines += [faded(_stroke(mark), mark.colour[3]) for mark in drawing.marks if isinstance(mark, Stroke)]
    resources = _dictionary(ExtGState=_dictionary(**opacities), XObject=_dictionary(**groups))
    return _form(writer, drawing, "\n".join(lines), Resources=resources)


def _form(writer: PdfWriter, drawing: Drawing, content: str, **entries: PdfObject) -> PdfObject:
    width, height = drawing.page.size
    box = ArrayObject(map(FloatObject, (-1, -1, width + 1, height + 1)))
    form: StreamObject = DecodedStreamObject()
    form.set_data(content.encode())
    form.update(_dictionary(Type=NameObject("/XObject"), Subtype=NameObject("/Form"), BBox=box, **entries))
    return writer._add_object(form.flate_encode())


def _dictionary(**entries: PdfObject) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def _colour(colour: Colour) -> str:
    return " ".join(number(channel, 3) for channel in colour[:3])


def _polyline(points: FloatArray) -> str:
    return " ".join(f"{x:.2f} {y:.2f} {'l' if k else 'm'}" for k, (x, y) in enumerate(points.tolist()))


def _fill(fill: Fill) -> str:
    return f"{_colour(fill.colour)} rg {' h '.join(map(_polyline, fill.polygons))} h f"


def _stroke(stroke: Stroke) -> str:
    dashes = f"{DASH:g} {GAP:g}" if stroke.dashed else ""
    pen = f"{_colour(stroke.colour)} RG {number(stroke.width)} w {stroke.round_ends:d} J 1 j [{dashes}] 0 d"
    return f"{pen} {' '.join(map(_polyline, stroke.polylines()))} S"
