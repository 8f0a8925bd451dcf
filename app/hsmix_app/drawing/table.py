"""A table as data. Cells keep their full precision; each column says how to round them for reading."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from hsmix_core.models import Model
from hsmix_core.results import decimals

_MOST_PLACES = 16


def places_for(error: float) -> int:
    return min(max(decimals(error), 0), _MOST_PLACES)


def _as_text(value: Any, spec: str, signed: bool) -> str:
    if not isinstance(value, float):
        return "" if value is None else ("yes" if value else "no") if isinstance(value, bool) else str(value)
    if spec.endswith("%"):  # two digits, however large or small
        sign = "+" if "+" in spec else ""
        text = format(100 * value, f"{sign}#.2g")
        text = (format(Decimal(text), f"{sign},f") if "e" in text else text.removesuffix(".")) + "%"
    elif "e" in (text := format(value, spec)) and 1e-7 <= abs(value) < 1e6:
        text = format(Decimal(text), "+f" if "+" in spec else "f")
    text = text.removesuffix(".")
    if not text.strip("+-0.%"):  # it rounds to zero
        return text.lstrip("+-")
    return text if signed else text.removeprefix("+")


@dataclass(frozen=True)
class Column:
    key: str  # its name in CSV and JSON
    label: str = ""  # its name for readers, in which `_{…}` is a subscript
    format: str = "g"  # "s" for text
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
        if not (column.follows_error and self.error):
            return column.format
        return f"{'+' if '+' in column.format else ''}.{places_for(self.error)}f"

    def text(self, index: int, column: Column) -> str:
        return self.texts.get(index) or _as_text(self.cells[index], self.format_of(column), signed=not self.is_aside)

    @property
    def is_aside(self) -> bool:
        """It does not hold what its columns say: it has no signs, and files keep it as a comment."""
        return self.style in ("summary", "values")


@dataclass
class Table:
    title: str
    columns: Sequence[Column] = ()
    rows: list[Row] = field(default_factory=list)
    note: str = ""
    fixed: Mapping[str, str] = field(default_factory=dict)  # settings of its own, which no control changes


def cells_of(values: Iterable[Any]) -> list[Any]:
    """Plain floats, and empty cells for NaN."""
    return [None if math.isnan(value) else float(value) for value in values]
