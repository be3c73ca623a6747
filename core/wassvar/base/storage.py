"""Bytes to and from the disk, and text out of bytes."""

import codecs
import os
import secrets
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from wassvar.base.errors import InputError

PathLike = str | os.PathLike[str]
MEGABYTE = 1_000_000
_DRAFT_SECONDS = 3600

# UTF-32's little-endian mark starts with UTF-16's, so it goes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_file(path: PathLike, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes. Errors do not name the file: the caller does."""
    try:
        with open(path, "rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            content = b"" if too_large else file.read(limit + 1)  # a pipe has no size
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {_reason(error)}") from None
    if too_large or len(content) > limit:
        raise InputError(f"the file passes the limit of {limit // MEGABYTE} MB")
    return content


def decode_text(content: bytes) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or, failing these, Windows-1252. Line ends become newlines."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _utf16(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"the text is {encoding.upper()}, but is damaged at byte {error.start}"
            ) from None
        text = content.decode("cp1252", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("this is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def write_atomically(path: PathLike, content: bytes | Iterable[bytes]) -> None:
    """Replace a file whole or not at all, whatever happens in mid-write. The content may come in parts."""
    parts = [content] if isinstance(content, bytes) else content
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a terminal cannot be replaced
            with open(path, "wb") as file:
                file.writelines(parts)
        else:
            _replace(Path(os.path.realpath(path)), parts)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{os.fspath(path)}: cannot write it: {_reason(error)}") from None


def check_writable(path: PathLike) -> None:
    """Refuse, before long work, a file that `write_atomically` is sure to fail on."""
    name = os.fspath(path)
    folder = os.path.dirname(name) or os.curdir
    if os.path.isdir(name):
        raise InputError(f"{name}: this is a folder; name a file in it")
    if not os.path.isdir(folder):
        raise InputError(f"{name}: there is no folder {folder}")
    if not os.access(name if os.path.exists(name) else folder, os.W_OK):
        raise InputError(f"{name}: cannot write it: permission denied")


def _replace(target: Path, parts: Iterable[bytes]) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    _remove_old_drafts(target.parent)
    draft = target.with_name(f".wassvar-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # a new file, or a file system without permissions
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _remove_old_drafts(folder: Path) -> None:
    """Delete the drafts that killed processes left behind. One that is still being written is newer."""
    for draft in folder.glob(".wassvar-????????????.tmp"):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _DRAFT_SECONDS:
                draft.unlink()


def _utf16(content: bytes) -> str | None:
    """Detect UTF-16 without a byte-order mark, by the zero byte in each of its ASCII characters."""
    even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) * 4 <= len(content[:400]) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _reason(error: OSError | ValueError) -> str:
    reason = getattr(error, "strerror", None) or str(error)
    return reason[:1].lower() + reason[1:]
