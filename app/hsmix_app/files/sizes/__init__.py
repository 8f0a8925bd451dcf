"""A user's table of sizes.

1. The cells are found: by `pointing`, or else by the `recognisers`, with `choosing` among what they propose.
2. Their `meaning` is settled from their labels and the user's answers. That makes a `reading`.
3. The reading is applied, with `bins`, which asks nothing and notes what it assumes.
4. It is sure unless `doubts` or `agreement` finds a reason not to be.
5. A `statement` says what was done.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hsmix_core import Mixture
from hsmix_core.checks import Array, InputError
from hsmix_core.sizes import METRES, counts_from_surfaces, mean_and_width, volume_quantiles

from ...units import SYMBOLS, unit_named
from .. import opening
from ..cells.sheets import Sheet
from ..dialogue import Dialogue, Doubt
from ..errors import NoTable
from . import agreement, bins, choosing, doubts, recognisers, statement
from .meaning import reading_of
from .options import AMONG_PROPOSALS, NO_AMOUNTS, POINTING
from .pointing import pointed_at, with_other_range
from .reading import Distribution, Reading, applied
from .tables import NO_TABLE, Table


class Sizes(NamedTuple):
    """The sizes that were read from a file, without those that have no amount."""

    diameters: list[float]
    amounts: list[float]
    by: str  # what the amounts count: "number" or "volume"
    notes: list[str]  # how the table was read
    unit: str = ""  # a key of METRES, if it is known
    edges: Array | None = None  # if the sizes stand for bins: a row of lower edges, and a row of upper ones
    doubts: Sequence[Doubt] = ()  # none if the reading is sure

    @property
    def metres(self) -> float:
        """The length of the unit in metres, or 0 if the unit is not known."""
        return METRES.get(self.unit, 0.0)

    def summary(self, d: int) -> str:
        """Return a sentence with the mean, the width and the quantiles, to compare with the instrument's report."""
        mix = Mixture.from_amounts(self.diameters, self.amounts, d, self.by)
        mean, width = mean_and_width(mix)
        d10_d50_d90 = volume_quantiles(mix, (0.1, 0.5, 0.9), self.edges)
        quantiles = ", ".join(f"{diameter:.4g}" for diameter in d10_d50_d90)
        unit = f" {SYMBOLS[self.unit]}" if self.unit else ""
        return (
            f"{len(self.diameters):,} sizes, with a mean diameter of {mean:.4g}{unit} "
            f"and a width of {width:.3g}, by number. D10, D50 and D90 by volume: {quantiles}{unit}."
        )


def _proposed(sheet: Sheet, dialogue: Dialogue) -> tuple[Table, choosing.Chosen]:
    """Return the table that the recognisers find, and the series in it that are to be read."""
    samples = recognisers.samples_in(sheet)
    if not samples:
        raise NoTable(NO_TABLE)
    name, table = choosing.sample(samples, dialogue)
    dialogue.sheet = table.series[0].run.sheet  # a format may have its own separator
    if table.fault:
        raise InputError(table.fault)
    doubts.doubt_table(table, samples, dialogue)
    if name:
        table.notes = [f"Sample {name!r}.", *table.notes]
    is_lone_unnamed_table = len(samples) == 1 and not name
    return table, choosing.columns(table, dialogue, sample_means_column=is_lone_unnamed_table)


def _edges(distribution: Distribution, reading: Reading) -> Array | None:
    """Return the bins' edges, which the quantiles need. Enough distinct sizes get edges halfway between them."""
    if distribution.edges is not None or reading.amounts is None:
        return distribution.edges
    middles = distribution.diameters
    has_repeats = len(set(middles)) < len(middles)
    if has_repeats or len(middles) < statement.FEWEST_BINS:
        return None
    order = np.argsort(middles)
    edges = np.empty((2, len(middles)))
    edges[:, order] = bins.edges_around(middles[order])  # back in the file's order
    return edges


def _note_ranges(chosen: choosing.Chosen, dialogue: Dialogue) -> None:
    """Record the cells that are read, for the page to show, unless their column is still in question."""
    if not dialogue.is_open("size-column"):
        run = chosen.sizes.run if chosen.amounts else chosen.sizes.run.trimmed()
        dialogue.record("size-cells", (), run.name)
    if chosen.amounts and not dialogue.is_open("amount-column"):
        dialogue.record("amount-cells", (), chosen.amounts.run.name)


def _parse(sheet: Sheet, dialogue: Dialogue) -> Sizes:
    if any(name in dialogue.chosen for name in POINTING):
        table, chosen = pointed_at(sheet, dialogue)
    else:
        table, chosen = _proposed(sheet, dialogue)
    _note_ranges(chosen, dialogue)

    reading = reading_of(table, chosen, dialogue)
    dialogue.stop_for_questions()
    distribution = applied(reading)

    is_filled = distribution.amounts > 0
    if not is_filled.any():
        raise InputError("every amount is zero")
    diameters, amounts = distribution.diameters[is_filled], distribution.amounts[is_filled]
    Mixture.from_amounts(diameters, amounts)  # which refuses sizes that no mixture can have
    by = reading.by
    if by == "surface":
        amounts, by = counts_from_surfaces(diameters, amounts), "number"
    edges = _edges(distribution, reading)
    if edges is not None:
        edges = edges[:, is_filled]

    agreement.doubt_disagreement(table, reading, dialogue)
    doubts.doubt_reading(table, reading, dialogue)
    notes = [*table.notes, *statement.sentences(reading, dialogue), *distribution.notes, *sheet.notes]
    return Sizes(diameters.tolist(), amounts.tolist(), by, notes, reading.unit, edges, dialogue.doubts)


def _holds_table(sheet: Sheet) -> bool:
    return bool(recognisers.labelled_samples(sheet))


_KIND = opening.Kind(_holds_table, _parse, needs_labels=False)


def attempt_sizes(
    content: bytes, chosen: Mapping[str, str], most_bytes: int = opening.PAGE_BYTES
) -> opening.Outcome[Sizes]:
    """Read a file's sizes. A refusal is returned in the outcome, and not raised.

    `chosen` holds the user's answers for any of `options.OPTIONS`.
    """
    unit = unit_named(chosen.get("unit", ""))
    return opening.attempt(content, {**chosen, "unit": unit}, _KIND, most_bytes)


def attempt_marked(content: bytes, chosen: Mapping[str, str]) -> opening.Outcome[Sizes]:
    """Read a file as the page shows it: a range that the user has not marked is the one that is proposed.

    The outcome depends on what was chosen alone, and so not on the order of choosing.
    """
    marked = {name: chosen[name] for name in POINTING if chosen.get(name)}
    if not marked:
        return attempt_sizes(content, chosen)
    others = {name: value for name, value in chosen.items() if name not in POINTING}
    if len(marked) == 1:
        marked = with_other_range(marked, attempt_sizes(content, others).dialogue)
    meanings = {name: value for name, value in others.items() if name not in AMONG_PROPOSALS}
    if marked.get("amount-cells", NO_AMOUNTS).lower() == NO_AMOUNTS:
        meanings.pop("by", None)  # it has nothing to apply to
    return attempt_sizes(content, meanings | marked)


def read_sizes(content: bytes, chosen: Mapping[str, str], most_bytes: int = opening.PAGE_BYTES) -> Sizes:
    return attempt_sizes(content, chosen, most_bytes).or_raise()
