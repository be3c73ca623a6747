"""Finding the text of the scene file that an exported PNG or SVG carries."""

import html
import re
import struct
import zlib

from wassvar.base.errors import InputError
from wassvar.base.storage import decode_text

PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
KEY = "wassvar"
"""The keyword of a PNG's text chunk, and the id of an SVG's metadata element."""

_METADATA = re.compile(rf"<(?:svg:)?metadata\b[^<>]*\bid\s*=\s*[\"']{KEY}[\"'][^<>]*>(<!\[CDATA\[)?")
_NO_SCENE = "this picture carries no scene; only a PNG or SVG as wassvar exported it does"


def scene_text_in_png(content: bytes, limit: int) -> str:
    """The text of the chunk with our keyword. The pixels are never decoded."""
    keyword = KEY.encode() + b"\0"
    at = len(PNG_SIGNATURE)
    while at + 12 <= len(content):
        length, kind = struct.unpack_from(">I4s", content, at)
        start, at = at + 8, at + 12 + length
        if kind in (b"tEXt", b"zTXt", b"iTXt") and content.startswith(keyword, start):
            if content[at - 4 : at] != struct.pack(">I", zlib.crc32(content[start - 4 : at - 4])):
                raise InputError("the scene in this picture is damaged")
            return _chunk_text(kind, content[start + len(keyword) : at - 4], limit)
    raise InputError(_NO_SCENE)


def scene_text_in_svg(text: str) -> str:
    """The content of the metadata element with our id."""
    match = _METADATA.search(text)
    if match is None:
        raise InputError(_NO_SCENE)
    rest = text[match.end() :]
    return rest.partition("]]>")[0] if match[1] else html.unescape(rest.partition("<")[0])


def _chunk_text(kind: bytes, body: bytes, limit: int) -> str:
    compressed = kind == b"zTXt" or (kind == b"iTXt" and body.startswith(b"\1"))
    if kind == b"zTXt":
        body = body[1:]  # the method of compression
    elif kind == b"iTXt":
        body = body[2:].split(b"\0", 2)[-1]  # two flags, the language and the translated keyword
    try:
        return decode_text(zlib.decompressobj().decompress(body, limit + 1) if compressed else body)
    except zlib.error:
        raise InputError("the scene in this picture is damaged") from None
