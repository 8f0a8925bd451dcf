"""A table as CSV or JSON, or as text for a terminal."""

import csv
import io
import json
import re
from typing import Any

from ..drawing.table import Table

# Where a spreadsheet would start a new cell, and take it for a formula: `,=1+1` or `; "@SUM(A1)`.
_FORMULA = re.compile(
    r"""
    ( [,;] )             # the end of a cell
    ( [\s"]* [=+\-@] )   # the sign that starts a formula, after any spaces or quotes
    """,
    re.VERBOSE,
)


def _plain(value: Any) -> Any:
    """A cell with NumPy's float64, which is a kind of float with a `repr` of its own, turned into Python's."""
    return float(value) if isinstance(value, float) else value


def _comment(text: str) -> str:
    """A text as one line of comment, with an apostrophe before anything that a spreadsheet would run as a formula.

    Only comments need this, since nothing else in a CSV file holds users' text.
    """
    one_line = " ".join(text.split())
    harmless = _FORMULA.sub(r"\1'\2", one_line)
    return f"# {harmless}\n"


def as_csv(table: Table, comments: tuple[str, ...] = ()) -> str:
    """A table as CSV with every digit. Summary rows become comments, so that a table of points reads back as points."""
    out = io.StringIO()
    out.writelines(_comment(comment) for comment in comments if comment)
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(column.key for column in table.columns)
    for row in table.rows:
        if row.is_aside:
            out.write("# ")
        writer.writerow(map(_plain, row.cells))
    return out.getvalue()


def as_json(table: Table) -> str:
    """A table as a JSON list with an object for each row, other than its summary rows."""
    keys = [column.key for column in table.columns]
    rows = [dict(zip(keys, map(_plain, row.cells), strict=True)) for row in table.rows if not row.is_aside]
    return json.dumps(rows, indent=1) + "\n"


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))


def as_text(table: Table) -> str:
    """A table in aligned columns for a terminal, with text to the left and numbers to the right."""
    grid = [[_printable(column.key) for column in table.columns]]
    for row in table.rows:
        grid.append([_printable(row.text(index, column)) for index, column in enumerate(table.columns)])
    widths = [max(map(len, column_texts)) for column_texts in zip(*grid, strict=True)]

    lines = []
    for texts in grid:
        cells = [
            text.ljust(width) if column.format == "s" else text.rjust(width)
            for column, text, width in zip(table.columns, texts, widths, strict=True)
        ]
        lines.append("  ".join(cells).rstrip() + "\n")
    return "".join(lines)
