"""Tables whose bins run along the rows, with a row for each sample. Laser sizers write these."""

import itertools
import re
from collections.abc import Sequence

import numpy as np

from ...cells.numbers import is_quantity
from ...cells.ranges import CellRun
from ...cells.sheets import Row, Sheet
from .. import vocabulary
from ..labels import split_by_meaning
from ..tables import QUOTED_CHARACTERS, Sample, Samples, Series, Table
from ..vocabulary import words

_HEADER_ROWS = 500
_MOST_SAMPLES = 5000  # more rows are a list of particles
_LONG_RUN = 8  # numbers side by side, which are taken for the sizes if they come first
_FEWEST_IN_A_LINE = 3  # two may be a size and its amount, or one number with a decimal comma
_LONGEST_SYMBOL = 2  # characters. A sample that is called "R" has no radii for that.
_NUMBERED = re.compile(r"(\w+) ?\[\d+\](.*)")  # Sizes[12] (d.nm)
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![^(]{0,40}\))")  # not that of D(v,0.5)
_LABEL_WITH_DIGITS = re.compile(
    r"""[^\W\d]          # a letter, and then
        (?: \D           # anything but a digit, as in "Dx (10)",
          | \d0$ )       # or a final 10 to 90, as in "D50". So "x4" is no label, but a damaged number.""",
    re.VERBOSE,
)
_NAME_LABELS = (re.compile(r"sample ?name"), re.compile(r"\bname\b"))  # "Sample Name", or else such as "File name"
_HORIBA_SIZE = re.compile(r"diameter ?\(")  # Diameter(µm)
_HORIBA_AMOUNT = re.compile(r"q ?\(")  # q(%)
_HORIBA_SPARE_CELLS = 2  # a bin takes three cells, so a row with only these beyond its header has no second one
_NEAR_TITLES = 3  # lines over the sizes, in which a Mastersizer's labels are looked for


def _top(sheet: Sheet) -> list[Row]:
    return list(itertools.islice(sheet.filled_rows(), _HEADER_ROWS))


def _below(sheet: Sheet, head: Row) -> list[Row]:
    return list(itertools.islice(sheet.filled_rows(head.number + 1), _MOST_SAMPLES + 1))


def _along(sheet: Sheet, row: Row, label: str, columns: Sequence[int]) -> Series:
    return Series(label, CellRun(sheet, is_along_row=True, fixed_index=row.number, places=columns))


def _name_in(row: Row, heads: list[Row], before: int = 0) -> str:
    """Return a row's sample: its cell under a label for names, or else any cells before the column `before`."""
    for pattern in _NAME_LABELS:
        for head in heads:
            for column, cell in enumerate(head.cells):
                if column < len(row.cells) and pattern.search(words(cell)):
                    return row.cells[column]
    return " ".join(row.cells[:before]).strip()


def _numbered_columns(head: Row) -> dict[str, list[int]]:
    """Return the columns of each numbered label: "Sizes[1] (d.nm)" and "Sizes[2] (d.nm)" go under "Sizes (d.nm)"."""
    columns_by_label: dict[str, list[int]] = {}
    for column, cell in enumerate(head.cells):
        if match := _NUMBERED.fullmatch(cell):
            name, unit = match.groups()
            columns_by_label.setdefault(name + unit, []).append(column)
    return columns_by_label


def zetasizer(sheet: Sheet) -> Samples:
    """Return the samples of a Zetasizer's export, in which each row has its own sizes.

    Sample Name   Sizes[1] (d.nm)   Sizes[2] (d.nm)   …   Volumes[1] (Percent)   …
    latex 1       0.4               0.46              …   0                      …
    """
    for head in _top(sheet):
        numbered = _numbered_columns(head)
        size_labels = [label for label in numbered if label.lower().startswith("size")]
        if not size_labels:
            continue
        size_columns = numbered[size_labels[0]]
        one_for_each_size = {label: columns for label, columns in numbered.items() if len(columns) == len(size_columns)}
        samples = []
        for row in _below(sheet, head):
            if is_quantity(row.cell(size_columns[0])):
                series = [_along(sheet, row, label, columns) for label, columns in one_for_each_size.items()]
                name = _name_in(row, [head], before=size_columns[0])
                samples.append(Sample(name, Table(series)))
        return samples
    return []


def _horiba_labels(head: Row) -> list[str]:
    """Return a header's labels from "Diameter(µm), q(%)" on, or none if it does not have these."""
    for column, cell in enumerate(head.cells):
        if _HORIBA_SIZE.match(words(cell)):
            has_amounts = _HORIBA_AMOUNT.match(words(head.cell(column + 1)))
            return head.cells[column:] if has_amounts else []
    return []


def horiba(sheet: Sheet) -> Samples:
    """Return the samples of a Horiba's export, in which each row repeats the header's last names for every bin.

    Sample Name, D(v,0.5), Diameter(µm), q(%), UnderSize(%)
    silt,        21.5,     2,            0,    0,           4, 2, 2, 8, 8, 10, …
    """
    for head in _top(sheet):
        if "diameter" not in head.text.casefold():
            continue
        if sheet.separator == ",":
            head = head._replace(cells=_COMMA_OUTSIDE_BRACKETS.split(head.text.rstrip(", ")))
        labels = _horiba_labels(head)
        if not labels:
            continue
        start = len(head.cells) - len(labels)
        from_format = {"bins": "upper"}
        if "D(v," in head.text:  # the quantiles are by volume, and so the amounts are too
            from_format["by"] = "volume"
        samples = []
        for row in _below(sheet, head):
            if len(row.cells) <= len(head.cells) + _HORIBA_SPARE_CELLS:
                continue
            series = []
            for first_column, label in enumerate(labels, start):
                columns = range(first_column, len(row.cells), len(labels))
                series.append(_along(sheet, row, label, columns))
            name = _name_in(row, [head])
            samples.append(Sample(name, Table(series, from_format=from_format)))
        return samples
    return []


def _stretches_of_numbers(row: Row) -> list[list[int]]:
    """Return the columns of each stretch of numbers side by side: "a, 1, 2, b, 3" gives [1, 2] and [4]."""
    by_kind = itertools.groupby(range(len(row.cells)), key=lambda column: is_quantity(row.cells[column]))
    return [list(columns) for are_numbers, columns in by_kind if are_numbers]


def _columns_of_sizes(sheet: Sheet, row: Row) -> range:
    """Return the columns of a row's first long stretch of numbers, or else of its longest.

    A long one ends where it falls, since a second set of sizes begins there: 1, 2, …, 500, 1, 2, …
    """
    stretches = _stretches_of_numbers(row)
    if not stretches:
        return range(0)
    long_stretches = [stretch for stretch in stretches if len(stretch) >= _LONG_RUN]
    columns = long_stretches[0] if long_stretches else max(stretches, key=len)
    numbers = _along(sheet, row, "", columns).numbers
    falls = np.flatnonzero(np.diff(numbers) < 0)
    length = len(columns)
    if len(falls):
        count_before_fall = int(falls[0]) + 1
        if count_before_fall >= _LONG_RUN:
            length = count_before_fall
    return range(columns[0], columns[0] + length)


def _damaged_size(head: Row, columns: range) -> str:
    """Return the cell next to the sizes if it is a damaged size and no label, as "2o" in "10, 2o, 30, 40", or ""."""
    before = head.cells[: columns.start]
    if any(map(is_quantity, before)):  # the sizes start earlier, and this cell broke their stretch
        return before[-1]
    after = head.cell(columns.stop)
    has_a_digit = re.search(r"\d", after)
    if has_a_digit and not is_quantity(after) and not _LABEL_WITH_DIGITS.match(after):
        return after
    return ""


def _fault(head: Row, columns: range, row: Row, width: int) -> str:
    """Return a message on what is wrong with a sample's row, which should end after `width` cells, or ""."""
    if damaged := _damaged_size(head, columns):
        return f"line {head.number}: the size {damaged[:QUOTED_CHARACTERS]!r} is not a number"
    if is_quantity(row.cell(width)):
        return f"line {row.number}: it has more amounts than line {head.number} has sizes"
    return ""


def _down_to_the_sizes(sheet: Sheet) -> list[Row]:
    """Return the first row with several numbers side by side, after the row over it, which may name other columns."""
    previous: list[Row] = []
    for row in _top(sheet):
        if len(_columns_of_sizes(sheet, row)) > 1:
            return [*previous, row]
        previous = [row]
    return []


def _is_mastersizer(sheet: Sheet, titles: list[str], cells_before_sizes: list[str]) -> bool:
    """Whether a label such as "Obscuration" or "Dx (50)" stands before the sizes, or just over them."""
    cells_over_sizes = [cell for title in titles[-_NEAR_TITLES:] for cell in sheet.cells_in(title)]
    return any(map(vocabulary.MASTERSIZER.are_in, [*cells_over_sizes, *cells_before_sizes]))


def _labels_show_rows(label: str, heads: list[Row], sample_rows: list[Row]) -> bool:
    """Whether labelled rows are sizes and amounts: the first one's `label` names a size, or they are a lone pair."""
    is_under_a_header = len(heads) > 1 and len(heads[0].cells) >= len(heads[-1].cells)
    is_lone_pair = len(sample_rows) == 1 and not is_under_a_header
    return is_lone_pair or vocabulary.ROW_OF_SIZES.are_in(label)


def _numbers_show_rows(sizes: Series, first_amounts: Series, is_mastersizer: bool) -> bool:
    """Whether two rows are sizes and amounts by their numbers: 10, 20, 40 are in order, and 6, 70, 24 make a whole."""
    return len(sizes.run) > 2 and sizes.is_ordered and (is_mastersizer or first_amounts.sums_to_a_whole)


def _label_in_name(name: str, is_alone: bool) -> str:
    """Return a row's name if it says what the amounts are, as "Volume %" does. "Silica 5 wt%" may be a sample's."""
    if not (vocabulary.AMOUNT | vocabulary.SURFACE | vocabulary.CUMULATIVE | vocabulary.PER_LENGTH).are_in(name):
        return ""
    understood, unknown = split_by_meaning(name, vocabulary.OF_ANY_AMOUNTS | vocabulary.OF_CUMULATIVE)
    if understood and (not unknown or (is_alone and len(unknown) <= len(understood))):
        return name
    return "count" if vocabulary.COUNT.are_in(name) else ""  # which are by number, and need not make a whole


def one_line(sheet: Sheet) -> Samples:
    """Return the particles of a sheet that is a single line, as "Diameters (nm), 95, 110, 102" is."""
    rows = list(itertools.islice(sheet.filled_rows(), 2))
    stretches = _stretches_of_numbers(rows[0]) if len(rows) == 1 else []
    if len(stretches) != 1 or len(stretches[0]) < _FEWEST_IN_A_LINE or stretches[0][-1] + 1 < len(rows[0].cells):
        return []
    (row,), (columns,) = rows, stretches
    sizes = _along(sheet, row, " ".join(row.cells[: columns[0]]), range(columns[0], len(row.cells)))
    return [Sample("", Table([sizes]))]


def sizes_over_amounts(sheet: Sheet) -> Samples:
    """Return the samples under a row of sizes, or of the bins' edges as a Mastersizer writes them.

    Diameter (nm), 10, 20, 40
    Latex,          6, 70, 24
    """
    heads = _down_to_the_sizes(sheet)
    if not heads:
        return []
    head = heads[-1]  # the row of sizes, which may have a row of labels over it
    columns = _columns_of_sizes(sheet, head)
    following = _below(sheet, head)
    sample_rows = [row for row in following if any(map(is_quantity, row.cells[columns.start : columns.stop]))]
    if not sample_rows or len(following) > _MOST_SAMPLES:
        return []

    cells_before_sizes = head.cells[: columns.start]
    label = " ".join(cells_before_sizes).strip()
    lines_above = itertools.takewhile(lambda line: line.number < head.number, sheet.lines())
    titles = [line.text for line in lines_above]
    is_mastersizer = _is_mastersizer(sheet, titles, cells_before_sizes)
    # The cells before a Mastersizer's sizes label other columns, so its sizes get a label of their own.
    sizes = _along(sheet, head, "Size" if is_mastersizer else label, columns)

    # A table of columns has rows of numbers too, so either the labels or the numbers must show this layout.
    has_row_labels = columns.start > 0 and (is_mastersizer or not is_quantity(following[0].cells[0]))
    is_shown_by_labels = has_row_labels and _labels_show_rows(label, heads, sample_rows)
    first_amounts = _along(sheet, sample_rows[0], "", columns)
    if not is_shown_by_labels and not _numbers_show_rows(sizes, first_amounts, is_mastersizer):
        return []

    from_format = {"size": "diameter", "bins": "lower", "unit": "um"} if is_mastersizer else {}
    header_width = max(len(row.cells) for row in heads)
    samples = []
    for row in sample_rows:
        name = _name_in(row, heads, before=columns.start)
        amounts = _along(
            sheet, row, _label_in_name(name, is_alone=len(sample_rows) == 1 and not is_mastersizer), columns
        )
        own_texts = [text for text in (name, *row.cells[: columns.start]) if len(text) > _LONGEST_SYMBOL]
        texts_around = [*titles, label, *own_texts]
        width = len(row.cells) if is_mastersizer else header_width  # a Mastersizer's rows may go on past the sizes
        fault = _fault(head, columns, row, width)
        samples.append(Sample(name, Table([sizes, amounts], texts_around, from_format, fault=fault)))
    return samples
