"""A table as data. Cells keep their full precision; each column says how to round them for reading."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import Any

from hsmix_core.models import Model
from hsmix_core.results import decimals

_MOST_PLACES = 16  # a float has no more digits
# A number whose magnitude lies between these is written out in full, even where its format would give an exponent.
_LEAST_IN_FULL = 1e-7
_LIMIT_IN_FULL = 1e6


@lru_cache(maxsize=16)  # each cell of a row asks
def places_for(error: float) -> int:
    """The number of decimal places to show of a value that has this error."""
    return min(max(decimals(error), 0), _MOST_PLACES)


def _percent_text(fraction: float, spec: str) -> str:
    """A fraction in per cent, to two digits and with no exponent, however large or small: 0.034%, or 25,000%."""
    sign = "+" if "+" in spec else ""
    text = format(100 * fraction, f"{sign}#.2g")
    if "e" in text:
        text = format(Decimal(text), f"{sign},f")  # a Decimal keeps just the digits that the rounding left
    return text.removesuffix(".") + "%"


def _as_text(value: Any, spec: str, signed: bool) -> str:
    """A cell as readers see it. A float follows the format `spec`, but keeps a plus sign only if it is `signed`."""
    if not isinstance(value, float):
        if isinstance(value, bool):
            return "yes" if value else "no"
        return "" if value is None else str(value)

    if spec.endswith("%"):
        text = _percent_text(value, spec)
    else:
        text = format(value, spec)
        if "e" in text and _LEAST_IN_FULL <= abs(value) < _LIMIT_IN_FULL:
            text = format(Decimal(text), "+f" if "+" in spec else "f")  # 3.200e-06 becomes 0.000003200
        text = text.removesuffix(".")
    rounds_to_zero = not text.strip("+-0.%")  # it has no digit but 0: "-0.000" is to become "0.000"
    if rounds_to_zero:
        return text.lstrip("+-")
    return text if signed else text.removeprefix("+")


@dataclass(frozen=True)
class Column:
    key: str  # its name in CSV and JSON
    label: str = ""  # its name for readers, in which `_{…}` is a subscript
    # Python's format, or "s" for text. One that ends in "%" always gives two significant digits, as in 0.034%.
    format: str = "g"
    model: str = ""  # the approximation whose line is drawn beside the label
    hidden: bool = False  # a setting that only files need to repeat on every row
    follows_error: bool = False  # it has the digits that its row's error supports, if the row has one

    @classmethod
    def for_model(cls, model: Model, d: int, format: str, follows_error: bool = False) -> "Column":
        return cls(model.label(d), format=format, model=model.name, follows_error=follows_error)

    @property
    def heading(self) -> str:
        return self.label or self.key

    def text(self, value: Any) -> str:
        return _as_text(value, self.format, signed=True)


SPREAD = Column("spread", "Spread", ".2%")


@dataclass
class Row:
    cells: Sequence[Any]
    best: Sequence[int] = ()  # the cells to mark
    link: str = ""  # the URL parameters that a click sets
    style: str = ""  # "current", "first" of a group, "summary", or "values" among deviations
    error: float | None = None
    texts: Mapping[int, str] = field(default_factory=dict)  # what readers see in place of some cells

    def format_of(self, column: Column) -> str:
        """The format of this row's cell in a column: the column's own, or the places that the error supports."""
        if not (column.follows_error and self.error):
            return column.format
        sign = "+" if "+" in column.format else ""
        return f"{sign}.{places_for(self.error)}f"

    def text(self, index: int, column: Column) -> str:
        return self.texts.get(index) or _as_text(self.cells[index], self.format_of(column), signed=not self.is_aside)

    @property
    def is_aside(self) -> bool:
        """Whether the row holds something other than what its columns name, such as their RMS.

        Such a row shows no plus signs, and a CSV file keeps it as a comment.
        """
        return self.style in ("summary", "values")


@dataclass
class Table:
    title: str
    columns: Sequence[Column] = ()
    rows: list[Row] = field(default_factory=list)
    note: str = ""
    fixed: Mapping[str, str] = field(default_factory=dict)  # settings of its own, which no control changes


def cells_of(values: Iterable[Any]) -> list[Any]:
    """Numbers as cells: plain floats, with None (an empty cell) for NaN."""
    return [None if math.isnan(value) else float(value) for value in values]
