"""Tables whose bins run along the rows, with a row for each sample. Laser sizers write these."""

import itertools
import re
from collections.abc import Sequence

import numpy as np

from ...cells.numbers import is_quantity
from ...cells.ranges import Run
from ...cells.sheets import Row, Sheet
from .. import vocabulary
from ..tables import Samples, Series, Table
from ..vocabulary import words

_HEADER_ROWS = 500
_MOST_SAMPLES = 5000  # more rows are a list of particles
_LONG_RUN = 8  # numbers side by side, which are taken for the sizes if they come first
_NUMBERED = re.compile(r"(\w+) ?\[\d+\](.*)")  # Sizes[12] (d.nm)
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![^(]{0,40}\))")  # not that of D(v,0.5)
_LABEL_WITH_DIGITS = re.compile(r"[^\W\d](?:\D|\d0$)")  # "Dx (10)" and "D50", but not "x4", which is damage


def _top(sheet: Sheet) -> list[Row]:
    return list(itertools.islice(sheet.filled_rows(), _HEADER_ROWS))


def _below(sheet: Sheet, head: Row) -> list[Row]:
    return list(itertools.islice(sheet.filled_rows(head.number + 1), _MOST_SAMPLES + 1))


def _along(sheet: Sheet, row: Row, label: str, columns: Sequence[int]) -> Series:
    return Series(label, Run(sheet, True, row.number, columns))


def _name_in(row: Row, heads: list[Row], before: int) -> str:
    """The cell under "Sample name" or else under any "name". Without those, all that stand before the numbers."""
    for pattern in (r"sample ?name", r"\bname\b"):
        for head in heads:
            for column, cell in enumerate(head.cells):
                if column < len(row.cells) and re.search(pattern, words(cell)):
                    return row.cells[column]
    return " ".join(row.cells[:before]).strip()


def zetasizer(sheet: Sheet) -> Samples:
    """
    Sample Name   Sizes[1] (d.nm)   Sizes[2] (d.nm)   …   Volumes[1] (Percent)   …
    latex 1       0.4               0.46              …   0                      …
    """
    for head in _top(sheet):
        groups: dict[str, list[int]] = {}  # the columns of each label
        for column, cell in enumerate(head.cells):
            if match := _NUMBERED.fullmatch(cell):
                groups.setdefault(match[1] + match[2], []).append(column)
        sizes = next((columns for label, columns in groups.items() if label.lower().startswith("size")), None)
        if not sizes:
            continue
        samples = []
        for row in _below(sheet, head):
            if is_quantity(row.cell(sizes[0])):
                series = [_along(sheet, row, label, own) for label, own in groups.items() if len(own) == len(sizes)]
                samples.append((_name_in(row, [head], sizes[0]), Table(series)))
        return samples
    return []


def horiba(sheet: Sheet) -> Samples:
    """Each row repeats the header's last names for every bin.

    Sample Name, D(v,0.5), Diameter(µm), q(%), UnderSize(%)
    silt,        21.5,     2,            0,    0,           4, 2, 2, 8, 8, 10, …
    """
    for head in _top(sheet):
        if "diameter" not in head.text.casefold():
            continue
        if sheet.separator == ",":
            head = head._replace(cells=_COMMA_OUTSIDE_BRACKETS.split(head.text.rstrip(", ")))
        labels = list(itertools.dropwhile(lambda cell: not re.match(r"diameter ?\(", words(cell)), head.cells))
        if len(labels) < 2 or not re.match(r"q ?\(", words(labels[1])):
            continue
        start = len(head.cells) - len(labels)
        known = {"bins": "upper"} | ({"by": "volume"} if "D(v," in head.text else {})
        samples = []
        for row in _below(sheet, head):
            if len(row.cells) > len(head.cells) + 2:
                columns = range(start, len(row.cells))
                series = [_along(sheet, row, label, columns[k :: len(labels)]) for k, label in enumerate(labels)]
                samples.append((_name_in(row, [head], 0), Table(series, known=known)))
        return samples
    return []


def _columns_of_sizes(sheet: Sheet, row: Row) -> range:
    """Its first long run of numbers, or else its longest. A long one ends where a second set of sizes begins."""
    by_kind = itertools.groupby(range(len(row.cells)), lambda column: is_quantity(row.cells[column]))
    runs = [list(columns) for is_number, columns in by_kind if is_number]
    if not runs:
        return range(0)
    run = max(runs, key=lambda run: min(len(run), _LONG_RUN))
    falls_after = 1 + np.flatnonzero(np.diff(_along(sheet, row, "", run).glance) < 0)
    length = int(falls_after[0]) if len(falls_after) and falls_after[0] >= _LONG_RUN else len(run)
    return range(run[0], run[0] + length)


def _damaged_size(head: Row, columns: range) -> str:
    """A damaged size must not pass for the label before the sizes, or for a column after them."""
    before, after = head.cells[: columns.start], head.cell(columns.stop)
    if any(map(is_quantity, before)):
        return before[-1]
    if re.search(r"\d", after) and not is_quantity(after) and not _LABEL_WITH_DIGITS.match(after):
        return after
    return ""


def _fault(head: Row, columns: range, row: Row, widest: int) -> str:
    if damaged := _damaged_size(head, columns):
        return f"line {head.number}: the size {damaged[:40]!r} is not a number"
    if any(map(is_quantity, row.cells[widest : widest + 1])):
        return f"line {row.number}: it has more amounts than line {head.number} has sizes"
    return ""


def sizes_over_amounts(sheet: Sheet) -> Samples:
    """A row of sizes, or of the bins' edges as a Mastersizer writes them, over a row of amounts for each sample.

    Diameter (nm), 10, 20, 40
    Latex,          6, 70, 24
    """
    top = _top(sheet)
    index = next((index for index, row in enumerate(top) if len(_columns_of_sizes(sheet, row)) > 1), None)
    if index is None:
        return []
    head, heads = top[index], top[max(0, index - 1) : index + 1]  # the other columns' names may be a row higher
    columns = _columns_of_sizes(sheet, head)
    following = _below(sheet, head)
    below = [row for row in following if any(map(is_quantity, row.cells[columns.start : columns.stop]))]
    if not below or len(following) > _MOST_SAMPLES:
        return []

    label = " ".join(head.cells[: columns.start]).strip()
    titles = [line.text for line in itertools.takewhile(lambda line: line.number < head.number, sheet.lines())]
    names = [cell for title in titles[-3:] for cell in sheet.cells_in(title)]
    is_mastersizer = any(map(vocabulary.MASTERSIZER.are_in, [*names, *head.cells[: columns.start]]))
    sizes = _along(sheet, head, "Size" if is_mastersizer else label, columns)

    has_row_labels = columns.start > 0 and (is_mastersizer or not is_quantity(following[0].cells[0]))
    is_under_a_header = index > 0 and len(heads[0].cells) >= len(head.cells)
    is_lone_pair = len(below) == 1 and not is_under_a_header
    is_plain_by_label = has_row_labels and (is_lone_pair or vocabulary.ROW_OF_SIZES.are_in(label))
    has_shares = is_mastersizer or _along(sheet, below[0], "", columns).sums_to_a_whole
    is_plain_by_numbers = len(columns) > 2 and sizes.is_ordered and has_shares
    if not (is_plain_by_label or is_plain_by_numbers):
        return []

    known = {"size": "diameter", "bins": "lower", "unit": "μm"} if is_mastersizer else {}
    samples = []
    for row in below:
        widest = len(row.cells) if is_mastersizer else max(len(each.cells) for each in heads)
        name = _name_in(row, heads, columns.start)
        amounts = _along(sheet, row, "count" if vocabulary.COUNT.are_in(name) else "", columns)
        texts = [*titles, label, name, *row.cells[: columns.start]]
        samples.append((name, Table([sizes, amounts], texts, known, fault=_fault(head, columns, row, widest))))
    return samples
