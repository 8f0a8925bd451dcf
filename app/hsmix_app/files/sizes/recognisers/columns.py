"""Tables of plain columns, under a header that names a size or under none."""

import itertools
import statistics
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...cells.lines import uncommented
from ...cells.numbers import is_quantity
from ...cells.ranges import CellRun
from ...cells.sheets import Row, Sheet
from .. import vocabulary
from ..tables import Sample, Samples, Series, Table
from .extent import Extent, extent_of
from .headers import Header, header_over, is_split_wrongly, possible_cells

_MOST_TITLES = 2000  # rows before a table
_MOST_BLOCKS = 200  # tables in one sheet
_MOST_SAMPLES = 5000  # stacked in one table
# At least this many rows that are wider than usual, as "1 2 3", "4 5 6" and "7 8 9" are over many like "1 2", start
# lists of unequal length. Fewer are taken for titles.
_FEWEST_WIDE_ROWS = 3
_NARROW = 2  # columns. In so narrow a table, a damaged row such as "1x,5" looks much like a title.


class _Block(NamedTuple):
    """A header, and the rows under it."""

    header: Header
    extent: Extent

    @property
    def rows(self) -> range:
        return range(self.header.first_row, self.extent.last_row + 1)


def _block(sheet: Sheet, header: Header, sound: Row) -> _Block:
    """Return the block under a header. `sound` is its first undamaged row, which shows where the sizes are."""
    numeric = [column for column, cell in enumerate(sound.cells) if is_quantity(cell)]
    labelled = [column for column, label in enumerate(header.labels) if vocabulary.ANY_SIZE.are_in(label)]
    size_column = next((column for column in labelled if column in numeric), numeric[0])
    extent = extent_of(sheet, header.first_row, sound.number, size_column, len(header.labels))
    return _Block(header, extent)


def _next_named_block(sheet: Sheet, start: int) -> _Block | None:
    """Return the first block, from row `start` on, whose header names a size."""
    above: list[Row] = []
    not_blank = sheet.written_rows(start)
    for row in itertools.islice(not_blank, _MOST_TITLES):
        if row.has_numbers and (header := header_over(sheet, above, row)):
            return _block(sheet, header, row)
        above.append(row)
    return None


def _named_blocks(sheet: Sheet) -> Iterator[_Block]:
    start = 1
    while block := _next_named_block(sheet, start):
        yield block
        start = block.extent.last_row + 1


def _known_from_program(header: Header) -> dict[str, str]:
    """Return the options that follow from a header which only one program writes."""
    if header.labels[:3] == ["xMean", "xWidth", "yMean"]:  # McSAS
        return {"size-column": "xMean", "amount-column": "yMean", "size": "radius", "by": "volume", "bins": "middles"}
    if vocabulary.HORIBA.are_in(" ".join(header.labels)):  # "Diameter(µm), q(%), UnderSize(%)"
        return {"bins": "upper"}
    if any("[size data]" in row.text.lower() for row in header.above):  # NanoSight
        return {"size": "diameter", "by": "number"}
    return {}


def _table(sheet: Sheet, block: _Block, from_format: dict[str, str]) -> Table:
    series = [
        Series(label, CellRun(sheet, is_along_row=False, fixed_index=column, places=block.rows))
        for column, label in enumerate(block.header.labels)
    ]
    titles = [" ".join(row.cells) or uncommented(row.text) for row in block.header.above]
    return Table(series, titles, from_format, fault=block.extent.fault)


def _rows_by_sample(column: Series) -> dict[str, Sequence[int]]:
    """Return the rows of each sample, if this column names samples. An empty cell repeats the name above it.

    Under a label such as "Sample" the names may be mixed: A, B, A, B. Otherwise they must be words, in blocks: A, A, B.
    """
    is_labelled = column.says(vocabulary.SAMPLE_NAME)
    if not is_labelled and (column.is_numeric or not column.first_cells or column.says(vocabulary.PARTICLES_OWN)):
        return {}
    run = column.run
    groups: dict[str, array[int]] = {}
    current_name = ""
    for row in itertools.islice(run.sheet.rows(run.places[0]), len(run)):
        if not row.cells:
            continue
        cell = row.cell(run.fixed_index)
        keeps_blocks = bool(cell) and (cell == current_name or cell not in groups)
        if not (is_labelled or keeps_blocks) or len(groups) > _MOST_SAMPLES:
            return {}
        current_name = cell or current_name
        groups.setdefault(current_name, array("l")).append(row.number)
    rows = sum(map(len, groups.values()))
    has_mostly_single_rows = len(groups) > rows / 2  # as "small, medium, large" name the species of one mixture
    if len(groups) < 2 or has_mostly_single_rows:
        return {}
    return dict(groups)


def _in_rows(series: Series, rows: Sequence[int]) -> Series:
    return Series(series.label, replace(series.run, places=rows))


def _stacked(table: Table) -> Samples:
    """Return the table parted by the first column that names each row's sample, or else whole."""
    for names in table.series:
        samples = []
        for name, rows in _rows_by_sample(names).items():
            others = [_in_rows(series, rows) for series in table.series if series is not names]
            samples.append(Sample(name, replace(table, series=others)))
        if samples:
            return samples
    return [Sample("", table)]


def _merit(block: _Block) -> tuple[bool, int]:
    """Rank a block by its length, but put a summary such as "Percentile, Size" below any other."""
    is_summary = vocabulary.PERCENTILES.are_in(" ".join(block.header.labels))
    return not is_summary, len(block.rows)


def named(sheet: Sheet) -> Samples:
    """Return the longest table whose header names a size. Any others under the same header are further samples."""
    blocks = list(itertools.islice(_named_blocks(sheet), _MOST_BLOCKS))
    if not blocks:
        return []
    main = max(blocks, key=_merit)
    if len(main.header.labels) == 1 and sheet.separator == ",":
        # Under one name, the comma of 1,5 is decimal. Read again with a separator that leaves such lines whole.
        return named(sheet.separated_by(";"))
    from_format = _known_from_program(main.header)
    tables = [_table(sheet, block, from_format) for block in blocks if block.header.labels == main.header.labels]
    if len(tables) == 1:
        return _stacked(tables[0])
    return [Sample(table.titles[-1] if table.titles else "", table) for table in tables]


def _is_all_numbers(row: Row) -> bool:
    return all(is_quantity(cell) for cell in row.cells if cell)


def _first_sound_row(sheet: Sheet, numeric: list[Row]) -> Row:
    """Return the first row of the usual width, or a wider one above it at which lists of unequal length start."""
    usual_width = statistics.mode(len(row.cells) for row in numeric)
    index = next(index for index, row in enumerate(numeric) if len(row.cells) == usual_width)
    first_usual = numeric[index]
    wider = []  # the rows just above it, upwards
    for row in reversed(numeric[:index]):
        if len(row.cells) <= usual_width or not _is_all_numbers(row):
            break
        wider.append(row)
    separator_counts = {row.text.count(sheet.separator) for row in (*wider, first_usual)}
    is_one_grid = len(separator_counts) == 1  # as "1,2,3" and "4,5," are
    if wider and (is_one_grid or len(wider) >= _FEWEST_WIDE_ROWS):
        return wider[-1]
    return first_usual


def _numbers_its_columns(sheet: Sheet, row: Row) -> bool:
    """Whether a row is a header such as "0,1,2" or "1,2,3", over a row that is not all whole numbers."""
    width = len(row.cells)
    from_zero = [str(column) for column in range(width)]
    from_one = [str(column + 1) for column in range(width)]
    if width <= _NARROW or row.cells not in (from_zero, from_one):
        return False
    following = next(sheet.filled_rows(row.number + 1), row)
    return not all(map(str.isdecimal, following.cells))


def _first_damaged_row(above: list[Row]) -> int | None:
    """Return the index of the first row that has numbers and starts with no letter, as "10,5,3" over "20,7" does."""
    for index, row in enumerate(above):
        if row.has_numbers and not row.cells[0][:1].isalpha():
            return index
    return None


def _header_in_last_row(sheet: Sheet, above: list[Row], sound: Row) -> Header:
    """Return the last of the rows `above` as the header, with empty labels if it does not fit over the `sound` row."""
    width = len(sound.cells)
    no_labels = [""] * width
    if not above or not above[-1].cells:  # nothing, or a comment
        return Header(no_labels, above, sound.number)
    last = above[-1]
    if last.has_numbers and width <= _NARROW:  # "x10,5,3" over "20,7" is a damaged row, and the table starts with it
        return Header(no_labels, above, last.number)
    fitting = (cells for cells in possible_cells(sheet, last) if not is_split_wrongly(sheet, cells, last))
    labels = next((cells for cells in fitting if len(cells) == width), no_labels)
    return Header(labels, above, sound.number)


def _header_of_unnamed(sheet: Sheet, top: list[Row], sound: Row) -> Header:
    """Return the header over the first `sound` row, with empty labels if there is none.

    A damaged row above that one must not pass for a title. It goes into the table, and is refused when it is read.
    """
    width = len(sound.cells)
    above = [row for row in top if row.number < sound.number]
    if _numbers_its_columns(sheet, sound):
        return Header([""] * width, above, sound.number + 1)
    damaged = _first_damaged_row(above) if width <= _NARROW else None
    if damaged is None:
        return _header_in_last_row(sheet, above, sound)
    header = _header_in_last_row(sheet, above[:damaged], sound)
    return header._replace(first_row=above[damaged].number)


def _may_be_header(sheet: Sheet, row: Row, width: int) -> bool:
    """Whether a row over a table has several cells, or is a comment with one for each column."""
    return len(row.cells) > 1 or (not row.cells and len(sheet.cells_in(uncommented(row.text))) == width > 1)


def unnamed(sheet: Sheet) -> Samples:
    """Return the rows of numbers of a sheet in which no header names a size."""
    not_blank = sheet.written_rows()
    top = list(itertools.islice(not_blank, 2 * _MOST_TITLES))  # so that rows can outnumber the titles
    numeric = [row for row in top if row.has_numbers]
    if not numeric:
        return []
    sound = _first_sound_row(sheet, numeric)
    header = _header_of_unnamed(sheet, top, sound)
    block = _block(sheet, header, sound)
    table = _table(sheet, block, from_format={})
    if header.above and not any(header.labels) and _may_be_header(sheet, header.above[-1], len(header.labels)):
        table.doubt = f"Row {header.above[-1].number} may be a header, but could not be matched to the columns."
    return [Sample("", table)]
