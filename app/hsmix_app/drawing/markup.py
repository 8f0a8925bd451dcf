"""A table as HTML. Every text is escaped here, so none of it can become markup."""

import re
from functools import lru_cache
from html import escape
from typing import NamedTuple

from hsmix_core.models import MODELS

from .table import Column, Row, Table

MAX_ROWS = 200
_SUBSCRIPT = re.compile(r"_\{([^}]*)\}")  # the 1 in x_{1}


class _ShownColumn(NamedTuple):
    position: int  # among all the table's columns, hidden ones included
    column: Column
    attributes: str  # of each of its cells


def swatch(model: str) -> str:
    """A short sample of a model's line, as SVG."""
    pen = MODELS[model].pen
    dashes = " ".join(str(2 * length) for length in pen.dash) or "none"
    return (
        f'<svg class="swatch" viewBox="0 0 28 4" aria-hidden="true" style="--light:{pen.light};--dark:{pen.dark}">'
        f'<path d="M0 2H28" stroke-dasharray="{dashes}"/></svg>'
    )


def link_button(query: str, text: str, css: str = "link", more: str = "") -> str:
    """A button that sets the parameters in `query`. `more` holds any further attributes, as HTML."""
    return f'<button type="button" class="{css}" data-set="{escape(query)}" {more}>{escape(text)}</button>'


@lru_cache(maxsize=256)
def _attributes(column: Column) -> str:
    """The attributes of a column's cells, by which the style sheet lays out a row on a phone.

    There the models' cells get a line of their own, and each number above them carries its label.
    """
    if column.model:
        return ' class="model"'
    if column.format == "s":
        return ' class="text"'
    # An attribute holds no markup, so the subscripts 1 and 2 become characters, and any other is dropped.
    with_digits = column.heading.replace("_{1}", "₁").replace("_{2}", "₂")
    label, _, _ = with_digits.partition("_")
    return f' data-label="{escape(label)}"'


@lru_cache(maxsize=256)
def _heading(column: Column) -> str:
    label = _SUBSCRIPT.sub(r"<sub>\1</sub>", escape(column.heading))
    label = label.replace(" (extended)", "<small> (extended)</small>")
    sample = swatch(column.model) if column.model else ""
    return f'<th scope="col"{_attributes(column)}>{sample}{label}</th>'


def _row(row: Row, shown: list[_ShownColumn]) -> str:
    """One row as HTML. If it has a link, its first cell is the button."""
    cells: list[str] = []
    for position, column, attributes in shown:
        value = row.cells[position]
        text = row.text(position, column)
        is_first = not cells
        if row.link and is_first:
            text = link_button(row.link, text)
        elif isinstance(value, float):
            text = escape(text.replace("-", "−"))
        elif isinstance(value, bool):  # its text is "yes" or "no"
            sign = "✓" if value else "✗"
            text = f'<span class="{text}" role="img" aria-label="{text}">{sign}</span>'
        else:
            text = escape(text)
        if position in row.best:
            text = f"<mark>{text}</mark>"
        if value == "exact":  # the word stands in place of an error, and needs no "±" as its label
            attributes = ""
        cells.append(f"<td{attributes}>{text}</td>")
    return f'<tr class="{row.style}">{"".join(cells)}</tr>'


def heading_html(title: str, export: str) -> str:
    """A card's title with its download buttons, which ask the server for the export named `export`."""
    downloads = "".join(
        f'<button type="button" data-export="{export}" data-format="{kind}" '
        f'aria-label="Download {escape(title)} as {name}">{name}</button>'
        for kind, name in (("csv", "CSV"), ("tex", "LaTeX"))
    )
    return f'<div class="card-head"><h2>{escape(title)}</h2><div class="downloads">{downloads}</div></div>'


def table_html(table: Table, export: str) -> str:
    """A table with its title and its note. Past MAX_ROWS, only such rows as the summary are shown."""
    title, note = escape(table.title), escape(table.note)
    if not table.rows:
        return f'<div class="card-head"><h2>{title}</h2></div><p class="note">{note}</p>'
    rows = table.rows[:MAX_ROWS] + [row for row in table.rows[MAX_ROWS:] if row.is_aside]
    if len(rows) < len(table.rows):
        note += f" The first {MAX_ROWS} rows are shown; the downloads have all of them."
    shown = [
        _ShownColumn(position, column, _attributes(column))
        for position, column in enumerate(table.columns)
        if not column.hidden
    ]
    headings = "".join(_heading(shown_column.column) for shown_column in shown)
    body = "".join(_row(row, shown) for row in rows)
    return (
        f"{heading_html(table.title, export)}"
        f'<div class="scroller" tabindex="0" role="group" aria-label="{title}"><table>'
        f"<thead><tr>{headings}</tr></thead>"
        f"<tbody>{body}</tbody></table></div>"
        f'<p class="note">{note}</p>'
    )
