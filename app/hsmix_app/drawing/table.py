"""A table as data. Cells keep their full precision; each column says how to round them for reading."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from hsmix_core.models import Model


@dataclass(frozen=True)
class Column:
    key: str  # its name in CSV and JSON
    label: str = ""  # its name for readers, in which `_{…}` is a subscript
    format: str = "g"  # "s" for text
    model: str = ""  # the approximation whose line is drawn beside the label
    hidden: bool = False  # a setting that only files need to repeat on every row

    @classmethod
    def for_model(cls, model: Model, d: int, format: str) -> "Column":
        return cls(model.label(d), format=format, model=model.name)

    @property
    def heading(self) -> str:
        return self.label or self.key

    def text(self, value: Any, signed: bool = True) -> str:
        if not isinstance(value, float):
            return "" if value is None else ("yes" if value else "no") if isinstance(value, bool) else str(value)
        if self.format.endswith("%"):  # two digits, however large or small
            sign = "+" if "+" in self.format else ""
            text = format(100 * value, f"{sign}#.2g")
            text = (format(Decimal(text), f"{sign},f") if "e" in text else text.removesuffix(".")) + "%"
        elif "e" in (text := format(value, self.format)) and 1e-7 <= abs(value) < 1e6:
            text = format(Decimal(text), "+f" if "+" in self.format else "f")
        text = text.removesuffix(".")
        if not text.strip("+-0.%"):  # it rounds to zero
            return text.lstrip("+-")
        return text if signed else text.removeprefix("+")


SPREAD = Column("spread", "Spread", ".2%")


@dataclass
class Row:
    cells: Sequence[Any]
    best: Sequence[int] = ()  # the cells to mark
    link: str = ""  # the URL parameters that a click sets
    style: str = ""  # "current", "first" of a group, "summary", or "values" among deviations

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


def cells_of(values: Iterable[Any]) -> list[Any]:
    """Plain floats, and empty cells for NaN."""
    return [None if math.isnan(value) else float(value) for value in values]
