"""A workbook of either kind, whose sheets are read one by one, as their user sees them."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from hsmix_core.checks import InputError

from ..errors import Unreadable
from . import xls, xlsx
from .sheets import Sheet
from .spreadsheet import Contents
from .text import Text


def is_workbook(content: bytes) -> bool:
    return content.startswith((xlsx.MARK, xls.MARK))


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions
            yield
    except InputError:
        raise
    except Exception:  # a damaged archive can raise anything
        raise Unreadable(
            "this binary file is not a sound .xlsx or .xls workbook: save the table as CSV or .xlsx"
        ) from None


def _quoted(cell: str) -> str:
    """So that it stays one cell when its line is split again."""
    return '"' + cell.replace('"', '""') + '"' if '"' in cell else cell


def _visible_lines(contents: Contents, notes: list[str]) -> Iterator[str]:
    """With tabs between the cells. Hidden ones are empty, so that the others keep their names."""
    filled_rows, filled_columns = 0, set[int]()
    for number, cells in enumerate(contents.rows, 1):
        if number in contents.hidden_rows:
            filled_rows += any(cells)
            cells = []
        for column in contents.hidden_columns.intersection(range(len(cells))) if contents.hidden_columns else ():
            filled_columns |= {column} if cells[column] else set()
            cells[column] = ""
        yield "\t".join(map(_quoted, cells)).rstrip("\t")
    for what, count in (("rows", filled_rows), ("columns", len(filled_columns))):
        if count:
            notes.append(f"Hidden {what}, which were left out: {count:,}.")


class Workbook:
    def __init__(self, content: bytes, most_bytes: int) -> None:
        """`most_bytes` limits the text of each sheet."""
        self.most_bytes = most_bytes
        with _refusing_damage():
            self._book = (xlsx.Book if content.startswith(xlsx.MARK) else xls.Book)(content, most_bytes)
        self.names = self._book.names
        self.hidden = self._book.hidden

    def sheet(self, name: str) -> Sheet:
        """A formula counts as the value that was saved with it."""
        notes: list[str] = []
        with _refusing_damage():
            text = Text(_visible_lines(self._book.contents(name), notes))
        return Sheet(text, "\t", name, notes)
