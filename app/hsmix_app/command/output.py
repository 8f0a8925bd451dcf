"""What the command prints: results on standard output, and notes on standard error."""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from hsmix_core import Mixture

from ..drawing.table import Column, Row, Table
from ..writing.plain import as_csv, as_json, as_text

Record = dict[str, Any]  # one row of results, by the names of its columns

WRITERS = {"table": as_text, "csv": as_csv, "json": as_json}
_SIGNS = {"−": "-", "–": "-", "±": "+/-", "≤": "<=", "→": "->", "“": '"', "”": '"', "×": "x", "…": "..."}


def _in_ascii(character: str) -> str:
    """A character's nearest spelling in ASCII: ≤ is <=, é is e, η is eta, and 中 is its escape code."""
    if character in _SIGNS:
        return _SIGNS[character]
    base_letter = unicodedata.normalize("NFKD", character)[0]  # without accents, and not raised or lowered
    if base_letter.isascii():
        return base_letter
    unicode_name = unicodedata.name(character, "")  # such as GREEK SMALL LETTER ETA
    if unicode_name.startswith("GREEK") or unicode_name == "MICRO SIGN":
        if base_letter == "μ":
            return "u"  # as in um
        return unicode_name.split()[-1].lower()
    return character.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """A handler for `codecs`: the text to write in place of what could not be encoded, and where to go on."""
    assert isinstance(error, UnicodeEncodeError)
    characters = error.object[error.start : error.end]
    return "".join(map(_in_ascii, characters)), error.end


def prepare_streams() -> None:
    """Make both streams spell out what they cannot encode. A Windows pipe has no η, so it gets “eta”."""
    if sys.stderr is None:  # it is closed, and `print` would then write the notes among the results
        sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    codecs.register_error("spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell-out")


def binary_columns(mix: Mixture, fractions: Sequence[float]) -> dict[str, float]:
    """The columns α and x1, or none for a mixture of more than two components."""
    if len(fractions) > 2:
        return {}
    return {"alpha": mix.diameters[-1] / mix.diameters[0], "x1": fractions[0]}


def length_unit_column(mix: Mixture) -> dict[str, float]:
    """The column σ1, unless that is 1. α and x1 leave the unit of length open, and B_n and βp depend on it."""
    if len(mix.diameters) > 2 or mix.diameters[0] == 1:
        return {}
    return {"sigma1": mix.diameters[0]}


def _column_format(name: str, records: Sequence[Record]) -> str:
    """The format that suits a column's first value. Errors get two digits, and other real numbers ten."""
    values = (record[name] for record in records if record.get(name) is not None)
    kind = type(next(values, None))
    if kind is str:
        return "s"
    if kind is int:
        return "d"
    return "#.2g" if name.endswith("error") else ".10g"


def show(records: Sequence[Record], format: str, last: Sequence[str] = ()) -> None:
    """Print the records as one table. The columns stand as their names first appear, and then come the `last`."""
    names = [*dict.fromkeys(name for record in records for name in record if name not in last), *last]
    columns = [Column(name, format=_column_format(name, records)) for name in names]
    rows = [Row([record.get(name) for name in names]) for record in records]
    sys.stdout.write(WRITERS[format](Table("", columns, rows)))


def tell(sentences: Iterable[str]) -> None:
    """Print notes on standard error, leaving out repeats and empty ones."""
    for sentence in dict.fromkeys(sentences):
        if sentence:
            print(f"hsmix: {sentence}", file=sys.stderr)
