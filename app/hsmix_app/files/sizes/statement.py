"""A reading in words: its cells, what they mean, and the numbers beside them that were left out."""

import re
from collections.abc import Iterator

from hsmix_core.checks import InputError

from ..cells import separators
from ..cells.ranges import CellRun, cell_name, column_letters
from ..dialogue import Dialogue
from . import vocabulary
from .reading import Distribution, Reading, is_single_number
from .tables import Table

FEWEST_BINS = 5  # fewer sizes are species of their own
_QUOTED_CHARACTERS = 60  # of a label
_SIZES_ARE = {
    "diameter": "diameters{}",
    "radius": "radii{}, which are doubled",
    "area": "areas{}, taken as those of circles",
}
_AMOUNTS_ARE = {"per-bin": "", "cumulative": "cumulative, ", "density": "a density, "}
_MICROMETRES = ("um", "micron", "microns")


def unit_of(reading: Reading, table: Table, distribution: Distribution) -> str:
    """Return the sizes' unit, from their labels and cells or else from the table's format. Return "" if none says."""
    labels = [series.label for series in (reading.sizes, reading.upper_edges) if series]
    texts = map(vocabulary.words, [*labels, *distribution.units])
    written = {unit for text in texts for unit in re.findall(vocabulary.LENGTH_UNIT.pattern, text)}
    units = {"μm" if unit in _MICROMETRES else unit for unit in written}
    if len(units) > 1:
        raise InputError(f"the sizes are in several units: {' and '.join(sorted(units))}")
    return units.pop() if units else table.from_format.get("unit", "")


def _cells(run: CellRun) -> str:
    return f"{len(run):,} of the cells {run.name}" if run.has_gaps else run.name


def _where(reading: Reading) -> str:
    sheet = reading.sizes.run.sheet
    parts = [f"The sizes are in {_cells(reading.sizes.run)}"]
    if reading.upper_edges:
        parts.append(f"their upper edges in {_cells(reading.upper_edges.run)}")
    if reading.amounts:
        parts.append(f"the amounts in {_cells(reading.amounts.run)}")
    if sheet.is_from_workbook:
        parts.append(f"on the sheet {sheet.name!r}")
    else:
        parts.append(f"with the separator {separators.NAMES[sheet.separator]}")
    return ", ".join(parts) + "."


def _left_out(reading: Reading) -> Iterator[str]:
    """A sentence for each row or column that is read only in part."""
    seen = set()
    for run in reading.runs:
        if (run.is_along_row, run.fixed_index) in seen:
            continue
        seen.add((run.is_along_row, run.fixed_index))
        others = [other for other in reading.runs if other is not run]
        unread = (cell for cell in run.other_numbers() if not any(other.holds(*cell) for other in others))
        first = next(unread, None)
        if first:
            count = 1 + sum(1 for _ in unread)  # there may be too many to keep in a list
            line = f"row {run.fixed_index}" if run.is_along_row else f"column {column_letters(run.fixed_index)}"
            yield f"Other numbers in {line}, which were left out: {count:,}, from {cell_name(*first)}."


def _edges(reading: Reading, dialogue: Dialogue) -> str:
    """Return a sentence on whether the sizes are middles or edges, after a space, or "" where that is plain."""
    sizes = reading.sizes
    if reading.upper_edges or reading.amounts_are == "cumulative" or not all(map(is_single_number, sizes.cells)):
        return ""
    if reading.sizes_are != "middles":
        return f" They are the bins' {reading.sizes_are} edges."
    is_assumed = dialogue.answers["bins"].is_default
    if is_assumed and len(sizes.cells) >= FEWEST_BINS and sizes.is_ordered:
        return " They are taken as the bins' middles: if they are edges, say which."
    return ""


def _labelled(what: str, label: str) -> str:
    return f"{what} ({label[:_QUOTED_CHARACTERS]!r})" if label else what


def _meaning(reading: Reading, dialogue: Dialogue, unit: str) -> Iterator[str]:
    """Yield sentences such as: Sizes ('R') are radii in nm, which are doubled, as the table says."""
    power = "²" if reading.size == "area" else ""
    in_unit = f" in {unit}{power}" if unit else ""
    kind = _SIZES_ARE[reading.size].format(in_unit)
    sizes = f"{_labelled('Sizes', reading.sizes.label)} are {kind}, {dialogue.answers['size'].origin}."
    if reading.amounts is None:
        yield sizes
        return
    yield sizes + _edges(reading, dialogue)
    form = _AMOUNTS_ARE[reading.amounts_are]
    yield f"{_labelled('Amounts', reading.amounts.label)} are {form}by {reading.by}, {dialogue.answers['by'].origin}."
    if reading.by == "volume" and reading.amounts.says(vocabulary.MASS):
        yield "Mass counts as volume, as it does if all have one density."


def sentences(reading: Reading, dialogue: Dialogue, unit: str) -> list[str]:
    return [_where(reading), *_left_out(reading), *_meaning(reading, dialogue, unit)]
