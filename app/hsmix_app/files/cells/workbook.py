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
    """Return a cell quoted as in CSV, if it needs that to survive splitting: 5" sieve gives "5"" sieve"."""
    if '"' not in cell:
        return cell
    return '"' + cell.replace('"', '""') + '"'


def _visible_lines(contents: Contents) -> Iterator[str]:
    """Yield each row with tabs between its cells. Hidden cells are left empty, so that the others keep their names."""
    for number, cells in enumerate(contents.rows, 1):
        if number in contents.hidden_rows:
            cells = []
        if contents.hidden_columns:
            cells = ["" if column in contents.hidden_columns else cell for column, cell in enumerate(cells)]
        yield "\t".join(map(_quoted, cells)).rstrip("\t")


def _notes_on_hidden(contents: Contents) -> list[str]:
    """Return sentences on how many hidden rows and columns hold anything."""
    lost_rows = 0
    lost_columns: set[int] = set()
    for number, cells in enumerate(contents.rows, 1):
        if number in contents.hidden_rows:
            if any(cells):
                lost_rows += 1
        elif contents.hidden_columns:
            filled_columns = (column for column, cell in enumerate(cells) if cell)
            lost_columns |= contents.hidden_columns.intersection(filled_columns)
    counts = {"rows": lost_rows, "columns": len(lost_columns)}
    return [f"Hidden {what}, which were left out: {count:,}." for what, count in counts.items() if count]


class Workbook:
    def __init__(self, content: bytes, most_bytes: int) -> None:
        """`most_bytes` limits the text of each sheet."""
        self.most_bytes = most_bytes
        book_class = xlsx.Book if content.startswith(xlsx.MARK) else xls.Book
        with _refusing_damage():
            self._book = book_class(content, most_bytes)
        self.names = self._book.names
        self.hidden = self._book.hidden

    def sheet(self, name: str) -> Sheet:
        """Return the visible cells of a sheet. A formula counts as the value that was saved with it."""
        with _refusing_damage():
            contents = self._book.contents(name)
            text = Text(_visible_lines(contents))
        return Sheet(text, "\t", name, _notes_on_hidden(contents))
