"""The cells that the user has pointed at.

Cells of a recognised table keep what that table says of them. Of others, only the label beside them counts.
"""

from collections.abc import Mapping
from dataclasses import replace

from hsmix_core.checks import InputError

from ..cells.lines import uncommented
from ..cells.numbers import is_quantity
from ..cells.ranges import CellRun, is_whole_line, run_named
from ..cells.sheets import Sheet
from ..dialogue import BY_THE_USER, Dialogue
from . import choosing, recognisers
from .choosing import Chosen
from .options import AMONG_PROPOSALS, NO_AMOUNTS, POINTING
from .tables import Series, Table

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


def _series(run: CellRun, table: Table | None) -> Series:
    """Return the cells under the label that their table gives them, or else under the words beside them."""
    whole = _holding(run, table) if table else None
    if whole and table and any(series.label for series in table.series):
        return Series(whole.label, run)
    return Series(_label_before(run) if run.is_along_row else _label_above(run), run)


def _holding(run: CellRun, table: Table) -> Series | None:
    return next((series for series in table.series if series.run.contains(run)), None)


def _table_of(sizes: CellRun, amounts: CellRun | None, tables: list[Table]) -> Table | None:
    """Return the table that holds the sizes. Samples in rows share theirs, so there it must hold the amounts too."""
    for table in tables:
        needs_amounts = amounts is not None and table.is_along_rows
        if _holding(sizes, table) and (not needs_amounts or (amounts and _holding(amounts, table))):
            return table
    return None


def _cut_to(sizes: Series, amounts: Series | None, table: Table, dialogue: Dialogue) -> tuple[Table, Chosen]:
    """Return the part of a table that lies beside some of its sizes, and the series to read in it."""
    whole_sizes = _holding(sizes.run, table)
    assert whole_sizes
    whole_amounts = _holding(amounts.run, table) if amounts else None
    upper_edges = choosing.with_upper_edges(table, whole_sizes, whole_amounts, dialogue).upper_edges
    start = whole_sizes.run.places.index(sizes.run.places[0])

    parts = {whole_sizes: sizes}
    for series in table.series:
        places = series.run.places[start : start + len(sizes.run)]
        if series is not whole_sizes and places:
            parts[series] = Series(series.label, replace(series.run, places=places))
    if amounts and whole_amounts:
        parts[whole_amounts] = amounts
    part = Table(list(parts.values()), table.titles, table.from_format)
    return part, Chosen(sizes, parts.get(upper_edges) if upper_edges else None, amounts)


def _doubt_decimal_commas(sizes: Series, dialogue: Dialogue) -> None:
    """Doubt a list such as 1,5 and 2,25, which may have been taken for two columns of whole numbers."""
    run = sizes.run
    if run.sheet.separator != ",":
        return
    first_row, _ = run.position(run.places[0])
    cells = run.sheet.row(first_row).cells
    if len(cells) == 2 and all(map(str.isdecimal, cells)):
        dialogue.doubt(f"{','.join(cells)} may be one number.", "separator", instead={"separator": "semicolon"})


def _beside(run: CellRun, other: CellRun) -> CellRun:
    """Return the cells of a run's line that lie beside another run, if the two are parallel."""
    is_parallel = run.is_along_row == other.is_along_row and run.fixed_index != other.fixed_index
    return replace(run, places=other.places) if is_parallel else run


def _runs(sheet: Sheet, chosen: Mapping[str, str]) -> tuple[CellRun, CellRun | None]:
    sizes = run_named("size-cells", chosen["size-cells"], sheet)
    name = chosen.get("amount-cells", NO_AMOUNTS)
    if name.lower() == NO_AMOUNTS:
        return sizes, None
    amounts = run_named("amount-cells", name, sheet)
    if is_whole_line(name):
        return sizes, _beside(amounts, sizes).trimmed()
    return _beside(sizes, amounts) if is_whole_line(chosen["size-cells"]) else sizes, amounts


def pointed_at(sheet: Sheet, dialogue: Dialogue) -> tuple[Table, Chosen]:
    """Return the series in the ranges that the options `size-cells` and `amount-cells` name, and their table."""
    for name in AMONG_PROPOSALS:
        if name in dialogue.chosen:
            raise InputError(f"cells were pointed at, so there is no {name.replace('-', ' ')} to choose")
    if "size-cells" not in dialogue.chosen:
        raise InputError("the amounts' cells were given, but not the sizes'")
    for name in ("size-column", "amount-column"):
        dialogue.record(name, (), "", BY_THE_USER)

    tables = [sample.table for sample in recognisers.samples_in(sheet)]
    if tables and "separator" not in dialogue.chosen:
        sheet = dialogue.sheet = tables[0].series[0].run.sheet  # a format may have its own separator
    tables = [table for table in tables if table.series[0].run.sheet.separator == sheet.separator]
    size_run, amount_run = _runs(sheet, dialogue.chosen)
    table = _table_of(size_run, amount_run, tables)
    sizes = _series(size_run, table)
    amounts = _series(amount_run, table) if amount_run else None
    if not amounts:
        _doubt_decimal_commas(sizes, dialogue)
    if table:
        return _cut_to(sizes, amounts, table, dialogue)
    return Table([sizes]), Chosen(sizes, None, amounts)


def with_other_range(marked: Mapping[str, str], proposal: Dialogue) -> dict[str, str]:
    """Return both ranges, where only one was marked. The other is the proposed one, cut to lie beside it."""
    (option,) = marked
    (other_option,) = set(POINTING) - {option}
    proposed = proposal.answers.get(other_option)
    is_stand_in = other_option == "amount-cells" and proposal.is_open("sample")
    if not proposed or not proposal.sheet or is_stand_in:
        return dict(marked)
    try:
        run = run_named(option, marked[option], proposal.sheet)
        other = run_named(other_option, proposed.value, proposal.sheet)
    except InputError:
        return {**marked, other_option: proposed.value}  # which the reading refuses, with the cause
    if run.shared_cell(other) or run.is_along_row != other.is_along_row:
        return dict(marked)
    return {**marked, other_option: _beside(other, run).name}
