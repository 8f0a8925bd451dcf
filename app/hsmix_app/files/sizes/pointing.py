"""The cells that the user has pointed at. No recogniser runs, and only the label next to a range is looked at."""

from hsmix_core.checks import InputError

from ..cells.lines import uncommented
from ..cells.numbers import is_quantity
from ..cells.ranges import CellRun, run_named
from ..cells.sheets import Sheet
from ..dialogue import Dialogue
from .choosing import Chosen
from .options import AMONG_PROPOSALS, NO_AMOUNTS
from .tables import Series

_LABEL_ROWS = 3  # the most that a label takes, as "Volume" over "fraction" over "(%)" does


def _label_above(run: CellRun) -> str:
    """Return the words in the rows just over a column. A title, which is narrower than the table, is left out."""
    sheet = run.sheet
    first_row = run.places[0]
    width = len(sheet.row(first_row).cells)
    most_rows = _LABEL_ROWS if width > 1 else 1  # over a lone column, a title is no narrower than the table
    parts: list[str] = []
    for number in reversed(range(first_row - most_rows, first_row)):
        cells = sheet.cells_in(uncommented(sheet.row(number).text))
        # Between spaces, only a full row shows which word is over which column.
        is_aligned = len(cells) == width if sheet.separator == " " else len(cells) >= min(width, 2)
        if not is_aligned:
            break
        if run.fixed_index < len(cells):
            if is_quantity(cells[run.fixed_index]):
                break
            parts.insert(0, cells[run.fixed_index])
    return " ".join(parts).strip()


def _label_before(run: CellRun) -> str:
    """Return the words in the cell to the left of a run along a row, or ""."""
    cell = run.text_at(run.places[0] - 1) if run.places[0] else ""
    return "" if is_quantity(cell) else cell


def _series(option: str, sheet: Sheet, dialogue: Dialogue) -> Series:
    run = run_named(option, dialogue.chosen[option], sheet)
    return Series(_label_before(run) if run.is_along_row else _label_above(run), run)


def _warn_of_decimal_commas(sizes: Series, dialogue: Dialogue) -> None:
    """Warn if a list such as 1,5 and 2,25 may have been taken for two columns of whole numbers."""
    run = sizes.run
    if run.sheet.separator != "," or "separator" in dialogue.chosen:
        return
    first_row, _ = run.position(run.places[0])
    cells = run.sheet.row(first_row).cells
    if len(cells) == 2 and all(map(str.isdecimal, cells)):
        dialogue.warnings.append(f"If {','.join(cells)} is one number, choose the separator 'semicolon'.")


def pointed_at(sheet: Sheet, dialogue: Dialogue) -> Chosen:
    """Return the series in the ranges that the options `size-cells` and `amount-cells` name."""
    for name in AMONG_PROPOSALS:
        if name in dialogue.chosen:
            raise InputError(f"cells were pointed at, so there is no {name.replace('-', ' ')} to choose")
    if "size-cells" not in dialogue.chosen:
        raise InputError("the amounts' cells were given, but not the sizes'")
    sizes = _series("size-cells", sheet, dialogue)
    if dialogue.chosen.get("amount-cells", NO_AMOUNTS).lower() == NO_AMOUNTS:
        _warn_of_decimal_commas(sizes, dialogue)
        return Chosen(sizes, None, None)
    return Chosen(sizes, None, _series("amount-cells", sheet, dialogue))
