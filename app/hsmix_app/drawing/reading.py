"""A user's sheet for the page to point at, and the menus that say how it is read."""

from collections.abc import Mapping, Sequence
from html import escape

from ..files.cells.ranges import column_letters
from ..files.cells.sheets import Sheet
from ..files.dialogue import Dialogue
from ..files.points.pointing import QUANTITIES
from ..files.sizes.options import NO_AMOUNTS

_MOST_OPTIONS = 2000
_MOST_COLUMNS = 40  # of a table of points, that get a menu
_SAMPLED_LINES = 60  # from which its width is taken
_CELL_CHARACTERS = 40
_OF_ANY_FILE = {"sheet": "Sheet", "separator": "Separator"}
_OF_SIZES = {
    "sample": "Sample",
    "size-column": "Sizes in",
    "amount-column": "Amounts in",
    "size": "Sizes are",
    "bins": "Sizes are bins'",
    "by": "Amounts by",
    "amounts": "Amounts are",
}
_IN_WORDS = {
    NO_AMOUNTS: "none: one particle a row",
    "lower": "lower edges",
    "upper": "upper edges",
    "per-bin": "in each bin",
}
_SYMBOLS = {"eta": "η", "alpha": "α", "x1": "x₁", "n1": "n₁", "n2": "n₂", "B_star": "B*", "rho": "ρ", "betaP": "βP"}


def sheet_key(sheet: Sheet) -> str:
    """What tells one file's sheets apart."""
    return f"{sheet.name} {ord(sheet.separator)}"


def sheet_cells(sheet: Sheet) -> list[str]:
    """One text for each row, with tabs between its cells."""
    rows = []
    for number, line in sheet.text:
        if number <= sheet.height:
            rows.append("\t".join(cell[:_CELL_CHARACTERS].replace("\t", " ") for cell in sheet.cells_in(line)))
    return rows


def _menu(label: str, name: str, options: Mapping[str, str], value: str) -> str:
    """`options` are the texts by their values. If the value is none of them, the menu is an open question."""
    is_open = value not in options
    items = ['<option value="" selected disabled>choose…</option>'] if is_open else []
    for option, text in options.items():
        items.append(
            f'<option value="{escape(option)}"{" selected" if option == value else ""}>{escape(text)}</option>'
        )
    css = ' class="open"' if is_open else ""
    return f'<label{css}>{escape(label)} <select name="{name}">{"".join(items)}</select></label>'


def _in_words(options: Sequence[str]) -> dict[str, str]:
    return {option: _IN_WORDS.get(option, option) for option in options[:_MOST_OPTIONS]}


def _menus(dialogue: Dialogue, labels: Mapping[str, str]) -> str:
    """One for each of these options that the reading has come to, unless there is nothing to choose."""
    answers = {name: dialogue.answers[name] for name in labels if name in dialogue.answers}
    return "".join(
        _menu(labels[name], name, _in_words(answer.options), answer.value)
        for name, answer in answers.items()
        if len(answer.options) > 1
    )


def size_menus(dialogue: Dialogue) -> str:
    return _menus(dialogue, _OF_ANY_FILE | _OF_SIZES)


def column_menus(dialogue: Dialogue) -> str:
    """For a table of points: the quantity in each of its columns."""
    menus = [_menus(dialogue, _OF_ANY_FILE)]
    if sheet := dialogue.sheet:
        taken = {answer.value: name for name, answer in dialogue.answers.items() if name in QUANTITIES}
        options = {"": "not used"} | {name: _SYMBOLS.get(name, name) for name in QUANTITIES}
        width = max((len(sheet.row(line.number).cells) for line in sheet.text.sample(_SAMPLED_LINES)), default=0)
        for column in range(min(width, _MOST_COLUMNS)):
            number = str(column + 1)
            menus.append(_menu(f"Column {column_letters(column)}", f"column-{number}", options, taken.get(number, "")))
    return "".join(menus)
