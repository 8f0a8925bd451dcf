"""What the command prints: results on standard output, and notes on standard error."""

import codecs
import io
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from ..drawing.table import Column, Row, Table
from ..drawing.writers import as_csv, as_json, as_text

WRITERS = {"table": as_text, "csv": as_csv, "json": as_json}
_SIGNS = {"−": "-", "–": "-", "±": "+/-", "≤": "<=", "→": "->", "“": '"', "”": '"', "×": "x", "…": "..."}


def _spelled(character: str) -> str:
    name, bare = unicodedata.name(character, ""), unicodedata.normalize("NFKD", character)[0]
    if bare.isascii() or character in _SIGNS:
        return _SIGNS.get(character, bare)
    if name.startswith("GREEK") or name == "MICRO SIGN":
        return "u" if bare == "μ" else name.split()[-1].lower()
    return character.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def prepare_streams() -> None:
    """A Windows pipe has no η, so it gets “eta”."""
    codecs.register_error("spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell-out")


def _format_of(key: str, values: list[Any]) -> str:
    kind = next((type(value) for value in values if value is not None), float)
    return {str: "s", int: "d"}.get(kind, "#.2g" if key.endswith("error") else ".10g")


def show(records: Sequence[dict[str, Any]], format: str) -> None:
    """The columns stand in the order in which their names first appear."""
    keys = list(dict.fromkeys(key for record in records for key in record))
    columns = [Column(key, format=_format_of(key, [record.get(key) for record in records])) for key in keys]
    rows = [Row([record.get(key) for key in keys]) for record in records]
    sys.stdout.write(WRITERS[format](Table("", columns, rows)))


def tell(sentences: Iterable[str]) -> None:
    for sentence in dict.fromkeys(filter(None, sentences)):
        print(f"hsmix: {sentence}", file=sys.stderr)
