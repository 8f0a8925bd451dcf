"""A reading in words: its cells, what they mean, and the numbers beside them that were left out."""

from collections.abc import Iterator

from ...units import SYMBOLS
from ..cells import separators
from ..cells.ranges import CellRun, cell_name, column_letters
from ..dialogue import BY_THE_TABLE, Dialogue
from . import vocabulary
from .reading import Reading
from .tables import Series

FEWEST_BINS = 5  # fewer sizes are species of their own
_SIZES_ARE = {
    "diameter": "diameters{}",
    "radius": "radii{}, which are doubled",
    "area": "areas{}, taken as those of circles",
    "volume": "volumes{}, taken as those of spheres",
}
_AMOUNTS_ARE = {"per-bin": "", "cumulative": "cumulative, ", "density": "a density, ", "per-log": "a density, "}
_POWERS = {"area": "²", "volume": "³"}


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
    if reading.has_both_edges or reading.amounts_are == "cumulative":
        return ""
    if reading.sizes_are != "middles":
        return f" They are the bins' {reading.sizes_are} edges."
    is_assumed = dialogue.answers["bins"].is_default
    if is_assumed and len(sizes.cells) >= FEWEST_BINS and sizes.is_ordered:
        return " They are taken as the bins' middles: if they are edges, say which."
    return ""


def _labelled(what: str, series: Series) -> str:
    return f"{what} ({series.quoted})" if series.label else what


def _origin(option: str, dialogue: Dialogue) -> str:
    """Return who settled an option. Only a reading that is sure is what the table says."""
    origin = dialogue.answers[option].origin
    return "it seems" if origin == BY_THE_TABLE and dialogue.doubts else origin


def _meaning(reading: Reading, dialogue: Dialogue) -> Iterator[str]:
    """Yield sentences such as: Sizes ('R') are radii in nm, which are doubled, as the table says."""
    in_unit = f" in {SYMBOLS[reading.unit]}{_POWERS.get(reading.size, '')}" if reading.unit else ""
    kind = _SIZES_ARE[reading.size].format(in_unit)
    sizes = f"{_labelled('Sizes', reading.sizes)} are {kind}, {_origin('size', dialogue)}."
    if dialogue.is_chosen("unit"):
        sizes += " The unit was chosen."
    if reading.amounts is None:
        yield sizes
        return
    yield sizes + _edges(reading, dialogue)
    form = _AMOUNTS_ARE[reading.amounts_are]
    yield f"{_labelled('Amounts', reading.amounts)} are {form}by {reading.by}, {_origin('by', dialogue)}."
    if reading.by == "volume" and reading.amounts.says(vocabulary.MASS):
        yield "Mass counts as volume, as it does if all have one density."


def sentences(reading: Reading, dialogue: Dialogue) -> list[str]:
    return [_where(reading), *_left_out(reading), *_meaning(reading, dialogue)]
