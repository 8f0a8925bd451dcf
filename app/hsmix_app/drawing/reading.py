"""A user's sheet for the page to point at, and the menus that say how it is read."""

import json
from collections.abc import Mapping, Sequence
from html import escape

from ..files.cells.ranges import column_letters
from ..files.cells.sheets import Sheet
from ..files.dialogue import Dialogue, Doubt
from ..files.points.pointing import QUANTITIES
from ..files.sizes.options import NO_AMOUNTS
from ..units import SYMBOLS

_MOST_OPTIONS = 2000  # in one menu
_MOST_COLUMNS = 40  # later columns of a table of points get no menu
_SAMPLED_LINES = 60  # a sheet's columns are counted in this many of its lines
_CELL_CHARACTERS = 40  # the page is sent no more of a cell than this
# The label of each option's menu, in the order of the menus.
_FILE_LABELS = {"sheet": "Sheet", "separator": "Separator"}
_SIZE_LABELS = {
    "sample": "Sample",
    "size-column": "Sizes in",
    "amount-column": "Amounts in",
    "size": "Sizes are",
    "bins": "Sizes are bins'",
    "by": "Amounts by",
    "amounts": "Amounts are",
}
# What a menu shows for the choices whose own names would not do.
_IN_WORDS = {
    NO_AMOUNTS: "none: one particle a row",
    "lower": "lower edges",
    "upper": "upper edges",
    "per-bin": "in each bin",
    "per-log": "density in the logarithm",
}
_SYMBOLS = {"eta": "η", "alpha": "α", "x1": "x₁", "n1": "n₁", "n2": "n₂", "B_star": "B*", "rho": "ρ", "betaP": "βP"}


def sheet_key(sheet: Sheet) -> str:
    """A text that tells a file's sheets apart, and also one sheet's readings with different separators."""
    return f"{sheet.name} {ord(sheet.separator)}"


def sheet_cells(sheet: Sheet) -> list[str]:
    """A sheet's cells for the page: one text for each row, with tabs between its cells."""
    rows = []
    for number, line in sheet.text:
        if number <= sheet.height:
            rows.append("\t".join(cell[:_CELL_CHARACTERS].replace("\t", " ") for cell in sheet.cells_in(line)))
    return rows


def _menu(label: str, name: str, options: Mapping[str, str], value: str) -> str:
    """A labelled menu. `options` holds the text for each value. If `value` is none of them, it asks for a choice."""
    is_unanswered = value not in options
    items = ['<option value="" selected disabled>choose…</option>'] if is_unanswered else []
    for option, text in options.items():
        selected = " selected" if option == value else ""
        items.append(f'<option value="{escape(option)}"{selected}>{escape(text)}</option>')
    css = ' class="open"' if is_unanswered else ""
    return f'<label{css}>{escape(label)} <select name="{name}">{"".join(items)}</select></label>'


def _in_words(options: Sequence[str]) -> dict[str, str]:
    return {option: _IN_WORDS.get(option, option) for option in options[:_MOST_OPTIONS]}


def _menus(dialogue: Dialogue, labels: Mapping[str, str]) -> str:
    """The menus of the options in `labels`. An option has none if the reading never met it, or found no choice."""
    menus = []
    for name, label in labels.items():
        answer = dialogue.answers.get(name)
        if answer is not None and len(answer.options) > 1:
            menus.append(_menu(label, name, _in_words(answer.options), answer.value))
    return "".join(menus)


def size_menus(dialogue: Dialogue) -> str:
    """The menus for a file of sizes."""
    menus = _menus(dialogue, _FILE_LABELS | _SIZE_LABELS)
    if unit := dialogue.answers.get("unit"):
        is_the_tables = bool(unit.value) and not dialogue.is_chosen("unit")
        menus += _menu("Unit", "unit", SYMBOLS if is_the_tables else {"": "not given"} | SYMBOLS, unit.value)
    return menus


def _answer_button(text: str, answers: Mapping[str, str]) -> str:
    return f'<button type="button" class="button" data-answers="{escape(json.dumps(answers))}">{escape(text)}</button>'


def _doubt(doubt: Doubt, dialogue: Dialogue) -> str:
    as_read = dialogue.as_read(doubt)
    labels = _FILE_LABELS | _SIZE_LABELS | {"size-cells": "Sizes in", "amount-cells": "Amounts in", "unit": "Unit"}
    buttons = [
        _answer_button(f"{labels[name]} {_IN_WORDS.get(value, value)}", {name: value})
        for name, value in doubt.instead.items()
    ]
    text = doubt.text
    if as_read:
        buttons.append(_answer_button("Keep this reading", as_read))
        if not doubt.instead:
            text += f" Check {', '.join(f'“{labels[name]}”' for name in as_read)}."
    toolbar = f'<div class="toolbar">{"".join(buttons)}</div>' if buttons else ""
    return f'<p class="doubt">{escape(text)}</p>{toolbar}'


def doubts_html(dialogue: Dialogue) -> str:
    """Each doubt about a reading, with the buttons that settle it."""
    return "".join(_doubt(doubt, dialogue) for doubt in dialogue.doubts)


def _column_count(sheet: Sheet) -> int:
    """The most cells in any row of a sample of the sheet."""
    rows = (sheet.row(line.number) for line in sheet.text.sample(_SAMPLED_LINES))
    return max((len(row.cells) for row in rows), default=0)


def column_menus(dialogue: Dialogue) -> str:
    """The menus for a file of points: its sheet and separator, and then the quantity in each of its columns."""
    menus = [_menus(dialogue, _FILE_LABELS)]
    if sheet := dialogue.sheet:
        # The answer for a quantity is the number of its column, counted from 1.
        quantity_in_column = {answer.value: name for name, answer in dialogue.answers.items() if name in QUANTITIES}
        options = {"": "not used"} | {name: _SYMBOLS.get(name, name) for name in QUANTITIES}
        for column in range(min(_column_count(sheet), _MOST_COLUMNS)):
            number = str(column + 1)
            quantity = quantity_in_column.get(number, "")
            menus.append(_menu(f"Column {column_letters(column)}", f"column-{number}", options, quantity))
    return "".join(menus)
