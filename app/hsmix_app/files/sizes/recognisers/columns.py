"""Tables of plain columns, under a header that names a size or under none."""

import itertools
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...cells.lines import uncommented
from ...cells.numbers import is_quantity
from ...cells.ranges import Run
from ...cells.sheets import Row, Sheet
from .. import vocabulary
from ..tables import Samples, Series, Table
from .extent import Extent, extent_of
from .headers import Header, header_over, possible_cells

_MOST_TITLES = 2000  # rows before a table
_MOST_BLOCKS = 200  # tables in one sheet
_MOST_SAMPLES = 5000  # stacked in one table
_FEWEST_WIDE_ROWS = 3  # at the top, from which they are lists of unequal length and no titles


class _Block(NamedTuple):
    header: Header
    extent: Extent

    @property
    def rows(self) -> range:
        return range(self.header.first_row, self.extent.last_row + 1)


def _block(sheet: Sheet, header: Header, sound: Row) -> _Block:
    """Its rows go on for as long as they have sizes."""
    numeric = [column for column, cell in enumerate(sound.cells) if is_quantity(cell)]
    labelled = [column for column, label in enumerate(header.labels) if vocabulary.ANY_SIZE.are_in(label)]
    size_column = next((column for column in labelled if column in numeric), numeric[0])
    return _Block(header, extent_of(sheet, header.first_row, sound.number, size_column, len(header.labels)))


def _next_named_block(sheet: Sheet, start: int) -> _Block | None:
    above: list[Row] = []
    for row in itertools.islice((row for row in sheet.rows(start) if row.text), _MOST_TITLES):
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
    """What a header that one program writes says of its columns."""
    if header.labels[:3] == ["xMean", "xWidth", "yMean"]:  # McSAS
        return {"size-column": "xMean", "amount-column": "yMean", "size": "radius", "by": "volume"}
    if vocabulary.HORIBA.are_in(" ".join(header.labels)):
        return {"bins": "upper"}
    if any("[size data]" in row.text.lower() for row in header.above):  # NanoSight
        return {"size": "diameter", "by": "number"}
    return {}


def _table(sheet: Sheet, block: _Block, known: dict[str, str]) -> Table:
    series = [Series(label, Run(sheet, False, column, block.rows)) for column, label in enumerate(block.header.labels)]
    titles = [" ".join(row.cells) or uncommented(row.text) for row in block.header.above]
    return Table(series, titles, known, fault=block.extent.fault)


def _rows_by_sample(names: Series) -> dict[str, Sequence[int]]:
    """The rows of each sample, if this column names them. An empty cell repeats the name above it."""
    is_labelled = names.says(vocabulary.SAMPLE_NAME)
    if not is_labelled and (names.is_numeric or not names.head or names.says(vocabulary.PARTICLES_OWN)):
        return {}
    groups: dict[str, array[int]] = {}
    name = ""
    for row in itertools.islice(names.run.sheet.rows(names.run.places[0]), len(names.run)):
        if not row.cells:
            continue
        cell = row.cell(names.run.line)
        is_in_one_block = cell and (cell == name or cell not in groups)
        if not (is_labelled or is_in_one_block) or len(groups) > _MOST_SAMPLES:
            return {}
        name = cell or name
        groups.setdefault(name, array("l")).append(row.number)
    rows = sum(map(len, groups.values()))
    return dict(groups) if 1 < len(groups) <= rows / 2 else {}


def _stacked(table: Table) -> Samples:
    """A column that names each row's sample parts the table."""
    for names in table.series:
        samples = []
        for name, rows in _rows_by_sample(names).items():
            others = [Series(each.label, replace(each.run, places=rows)) for each in table.series if each is not names]
            samples.append((name, replace(table, series=others)))
        if samples:
            return samples
    return [("", table)]


def _merit(block: _Block) -> tuple[bool, int]:
    return not vocabulary.PERCENTILES.are_in(" ".join(block.header.labels)), len(block.rows)


def named(sheet: Sheet) -> Samples:
    """The longest table whose header names a size. Any others under the same header are further samples."""
    blocks = list(itertools.islice(_named_blocks(sheet), _MOST_BLOCKS))
    if not blocks:
        return []
    main = max(blocks, key=_merit)
    if len(main.header.labels) == 1 and sheet.separator == ",":  # under one name, the comma of 1,5 is decimal
        return named(sheet.separated_by(";"))
    known = _known_from_program(main.header)
    tables = [_table(sheet, block, known) for block in blocks if block.header.labels == main.header.labels]
    if len(tables) == 1:
        return _stacked(tables[0])
    return [(table.titles[-1] if table.titles else "", table) for table in tables]


def _is_all_numbers(row: Row) -> bool:
    return all(is_quantity(cell) for cell in row.cells if cell)


def _first_sound_row(sheet: Sheet, numeric: list[Row]) -> Row:
    """The first of the usual width. Lists of unequal length start above it, where all of them are still there."""
    ((usual, _),) = Counter(len(row.cells) for row in numeric).most_common(1)
    index = next(index for index, row in enumerate(numeric) if len(row.cells) == usual)
    upwards = reversed(numeric[:index])
    wider = list(itertools.takewhile(lambda row: len(row.cells) > usual and _is_all_numbers(row), upwards))
    separators = {row.text.count(sheet.separator) for row in (*wider, numeric[index])}
    is_one_grid = len(separators) == 1  # as "1,2,3" and "4,5," are
    return wider[-1] if wider and (is_one_grid or len(wider) >= _FEWEST_WIDE_ROWS) else numeric[index]


def _numbers_its_columns(sheet: Sheet, row: Row) -> bool:
    """As "1,2,3" does, over numbers with decimals."""
    counted = [[str(start + column) for column in range(len(row.cells))] for start in (0, 1)]
    following = next(sheet.filled_rows(row.number + 1), row)
    return len(row.cells) > 2 and row.cells in counted and not all(map(str.isdecimal, following.cells))


def _header_of_unnamed(sheet: Sheet, top: list[Row], sound: Row) -> Header:
    width = len(sound.cells)
    above = [row for row in top if row.number < sound.number]
    if _numbers_its_columns(sheet, sound):
        return Header([""] * width, above, sound.number + 1)
    if width < 3:  # a damaged first row must not pass for a title
        for index, row in enumerate(above):
            if row.has_numbers and not row.cells[0][:1].isalpha():
                return _header_of_unnamed(sheet, above[:index], sound)._replace(first_row=row.number)
    if not above or not (last := above[-1]).cells:
        return Header([""] * width, above, sound.number)
    if last.has_numbers and width < 3:
        is_damaged_row = len(last.cells) >= width - 1
        return Header([""] * width, above, last.number if is_damaged_row else sound.number)
    if sheet.separator != " " and len(last.cells) > width and vocabulary.ANY_SIZE.are_in(last.text):
        return Header(last.cells, above, sound.number)  # the column of sizes is empty, which is then said
    labels = next((cells for cells in possible_cells(sheet, last) if len(cells) == width), [""] * width)
    return Header(labels, above, sound.number)


def unnamed(sheet: Sheet) -> Samples:
    """Rows of numbers with no header that names a size."""
    top = list(itertools.islice((row for row in sheet.rows() if row.text), 2 * _MOST_TITLES))
    numeric = [row for row in top if row.has_numbers]
    if not numeric:
        return []
    sound = _first_sound_row(sheet, numeric)
    block = _block(sheet, _header_of_unnamed(sheet, top, sound), sound)
    return [("", _table(sheet, block, {}))]
