"""Opening users' files: one place for size limits and text encodings."""

import codecs
import stat
from pathlib import Path

from springlab.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, what: str, max_megabytes: int) -> bytes:
    """The file's content. `what` names it in a refusal."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{what} '{path}' is not a file. Give the path of one.")
        if status.st_size > max_megabytes * 1e6:
            raise InputError(f"{what} '{path}' is {status.st_size:,} bytes; the limit is {max_megabytes} MB.")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{what} '{path}' cannot be read: {error.strerror}. Check the path.") from None
    if not content.strip():
        raise InputError(f"{what} '{path}' is empty.")
    return content


def marked_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zeros of UTF-16, give away."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:8]
    if len(head) == 8 and not any(head[1::2]) and all(head[::2]):
        return "utf-16-le"
    if len(head) == 8 and not any(head[::2]) and all(head[1::2]):
        return "utf-16-be"
    return None


def decode(content: bytes) -> str:
    """Text with plain newlines. What is neither marked nor UTF-8 is read as Windows-1252."""
    try:
        text = content.decode(marked_encoding(content) or "utf-8")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
