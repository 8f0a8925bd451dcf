"""The cells that the user has pointed at. No recogniser runs, and only the label next to a range is looked at."""

from hsmix_core.checks import InputError

from ..cells.lines import uncommented
from ..cells.numbers import is_quantity
from ..cells.ranges import Run, run_named
from ..cells.sheets import Sheet
from ..dialogue import Dialogue
from .choosing import Chosen
from .options import AMONG_PROPOSALS, NO_AMOUNTS
from .tables import Series

_LABEL_ROWS = 3


def _label_above(run: Run) -> str:
    """The words in the rows just over a column. A title, which is narrower than the table, is none of them."""
    sheet, first = run.sheet, run.places[0]
    width = len(sheet.row(first).cells)
    parts: list[str] = []
    for number in range(first - 1, first - 1 - (_LABEL_ROWS if width > 1 else 1), -1):
        cells = sheet.cells_in(uncommented(sheet.row(number).text))
        is_aligned = len(cells) == width if sheet.separator == " " else len(cells) >= min(width, 2)
        if not is_aligned or any(map(is_quantity, cells[run.line : run.line + 1])):
            break
        parts = cells[run.line : run.line + 1] + parts
    return " ".join(parts).strip()


def _label_before(run: Run) -> str:
    cell = run.text_at(run.places[0] - 1) if run.places[0] else ""
    return "" if is_quantity(cell) else cell


def _series(option: str, sheet: Sheet, dialogue: Dialogue) -> Series:
    run = run_named(option, dialogue.chosen[option], sheet)
    return Series(_label_before(run) if run.is_along_row else _label_above(run), run)


def _warn_of_decimal_commas(sizes: Series, dialogue: Dialogue) -> None:
    """A list of 1,5 and 2,25 looks like two columns of whole numbers."""
    sheet = sizes.run.sheet
    cells = sheet.row(sizes.run.position(sizes.run.places[0])[0]).cells
    if (
        sheet.separator == ","
        and "separator" not in dialogue.chosen
        and len(cells) == 2
        and all(map(str.isdecimal, cells))
    ):
        dialogue.warnings.append(f"If {','.join(cells)} is one number, choose the separator 'semicolon'.")


def pointed_at(sheet: Sheet, dialogue: Dialogue) -> Chosen:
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
