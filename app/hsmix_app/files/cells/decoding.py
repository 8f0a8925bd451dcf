"""From bytes to lines of text."""

import codecs
import contextlib
import io
from collections.abc import Iterator

from ..errors import Unreadable
from .dialects import plain_lines
from .text import Text

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Greek, Japanese, simplified Chinese, Korean and traditional Chinese. Digits are the same in all of these code pages.
# A wrong guess garbles α, η or ±, which is then refused, not misread.
_CODE_PAGES = ("cp1253", "cp932", "gbk", "cp949", "cp950")
_BINARY_STARTS = (b"%PDF", b"\x1f\x8b", b"\x89PNG")  # PDF, gzip, PNG
_CONTROL_BYTES = frozenset(range(32)) - frozenset(b"\t\n\v\f\r\x1a\x1b")
_LOOKED_AT = 4096  # bytes, to tell what kind of file it is
_MOST_STRAY_CONTROLS = 3  # control bytes that even the shortest text may have
_BYTES_PER_STRAY_CONTROL = 50  # a longer text may have one control byte in this many
# A byte order mark, as stands between joined files, and a zero-width space.
_DROP_INVISIBLE = str.maketrans("", "", "\ufeff\u200b")
_END_MARKS = "\n\x1a\0"  # with DOS's end of file, and padding
_MAX_BYTES_FOR_MARKUP = 4 * 1024 * 1024  # a larger file is taken as it is, and not as LaTeX or Markdown.


def _unicode_encoding(content: bytes) -> str:
    """Return the encoding that the byte order mark names, or else UTF-16 or UTF-8 by the look of the bytes.

    Without a mark, UTF-16 shows by the zero in every other byte: "1,2" is 31 00 2C 00 32 00.
    """
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:_LOOKED_AT:2], content[1:_LOOKED_AT:2]
    for encoding, high_bytes, low_bytes in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        most_high_are_zero = high_bytes.count(0) > len(high_bytes) / 2
        few_low_are_zero = low_bytes.count(0) < len(low_bytes) / 10
        if most_high_are_zero and few_low_are_zero:
            return encoding
    return "utf-8"


def _is_binary(content: bytes) -> bool:
    """Whether a file starts as a binary format does, or has more control bytes than damage to a text explains."""
    start = content[:_LOOKED_AT]
    if any(start):  # zeros after a text are padding, but a file of nothing else is binary
        start = start.rstrip(b"\0")
    controls = sum(byte in _CONTROL_BYTES for byte in start)
    most_controls = max(_MOST_STRAY_CONTROLS, len(start) / _BYTES_PER_STRAY_CONTROL)
    return content.startswith(_BINARY_STARTS) or controls > most_controls


def _lines(content: bytes, encoding: str, errors: str) -> Iterator[str]:
    for line in io.TextIOWrapper(io.BytesIO(content), encoding, errors):
        visible = line if line.isascii() else line.translate(_DROP_INVISIBLE)
        yield visible.rstrip(_END_MARKS)


def _text(content: bytes, encoding: str, errors: str = "strict") -> Text:
    lines = _lines(content, encoding, errors)
    return Text(plain_lines(lines) if len(content) <= _MAX_BYTES_FOR_MARKUP else lines)


def decodings(content: bytes) -> Iterator[Text]:
    """The text under each encoding that is worth trying, likeliest first."""
    encoding = _unicode_encoding(content)
    if encoding == "utf-8" and _is_binary(content):
        raise Unreadable("this is a binary file, and no table: save the numbers as CSV or .xlsx")
    try:
        yield _text(content, encoding)
        return
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise Unreadable(f"the file is not valid {encoding.upper()}: it may have been cut short") from None
    yield _text(content, "cp1252", errors="replace")
    for code_page in _CODE_PAGES:
        with contextlib.suppress(UnicodeDecodeError):
            yield _text(content, code_page)
