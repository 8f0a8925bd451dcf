"""A table as data. Cells keep their full precision; each column says how to round them for reading."""

from collections.abc import Sequence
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
        text = format(value, self.format)
        if "e-0" in text and abs(value) >= 1e-7:
            text = format(Decimal(text), "f")
        return text if signed and text.strip("+-0.%") else text.lstrip("+-")


@dataclass
class Row:
    cells: Sequence[Any]
    best: Sequence[int] = ()  # the cells to mark
    link: str = ""  # the URL parameters that a click sets
    style: str = ""  # "current", "first" of a group, or "summary"


@dataclass
class Table:
    title: str
    columns: Sequence[Column] = ()
    rows: list[Row] = field(default_factory=list)
    note: str = ""


def nearest_to_zero(values: Sequence[float | None]) -> list[int]:
    """Their indices, or none if all are equally near."""
    sizes = {index: abs(value) for index, value in enumerate(values) if value is not None}
    least = min(sizes.values(), default=0)
    best = [index for index, size in sizes.items() if size <= least + 1e-10]
    return best if len(best) < len(sizes) else []
