"""A user's table of sizes.

1. The cells are found: by `pointing`, or else by the `recognisers`, with `choosing` among what they propose.
2. Their `meaning` is settled from their labels and the user's answers. That makes a `reading`.
3. The reading is applied, with `bins`, which asks nothing and notes what it assumes.
4. A `statement` says what was done.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hsmix_core import Mixture
from hsmix_core.checks import Array, InputError
from hsmix_core.sizes import mean_and_width, volume_quantiles

from .. import opening
from ..cells.sheets import Sheet
from ..dialogue import Dialogue
from ..errors import NoTable
from . import bins, choosing, recognisers, statement, vocabulary
from .meaning import reading_of
from .options import POINTING
from .pointing import pointed_at
from .reading import Distribution, Reading, applied
from .tables import Table


class Sizes(NamedTuple):
    """The sizes that were read from a file, without those that have no amount."""

    diameters: list[float]
    amounts: list[float]
    by: str  # what the amounts count: "number" or "volume"
    notes: list[str]  # how the table was read
    unit: str = ""
    edges: Array | None = None  # if the sizes stand for bins: a row of lower edges, and a row of upper ones

    @property
    def metres(self) -> float:
        """The length of the unit in metres, or 0 if the unit is not known."""
        return vocabulary.METRES.get(self.unit, 0.0)

    def summary(self, d: int) -> str:
        """Return a sentence with the mean, the width and the quantiles, to compare with the instrument's report."""
        mix = Mixture.from_amounts(self.diameters, self.amounts, d, self.by)
        mean, width = mean_and_width(mix)
        d10_d50_d90 = volume_quantiles(mix, (0.1, 0.5, 0.9), self.edges)
        quantiles = ", ".join(f"{diameter:.4g}" for diameter in d10_d50_d90)
        unit = f" {self.unit}".rstrip()
        return (
            f"{len(self.diameters):,} sizes, with a mean diameter of {mean:.4g}{unit} "
            f"and a width of {width:.3g}, by number. D10, D50 and D90 by volume: {quantiles}{unit}."
        )


def _proposed(sheet: Sheet, dialogue: Dialogue) -> tuple[Table, choosing.Chosen]:
    """Return the table that the recognisers find, and the series in it that are to be read."""
    samples = recognisers.samples_in(sheet)
    if not samples:
        raise NoTable("no table of sizes was found: give a column of diameters, or two such as 'diameter, volume %'")
    name, table = choosing.sample(samples, dialogue)
    dialogue.sheet = table.series[0].run.sheet  # a format may have its own separator
    if table.fault:
        raise InputError(table.fault)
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
        chosen = pointed_at(sheet, dialogue)
        table = Table([chosen.sizes])
    else:
        table, chosen = _proposed(sheet, dialogue)
    _note_ranges(chosen, dialogue)

    reading = reading_of(table, chosen, dialogue)
    dialogue.stop_for_questions()
    distribution = applied(reading)

    is_filled = distribution.amounts > 0
    if not is_filled.any():
        raise InputError("every amount is zero")
    diameters = distribution.diameters[is_filled].tolist()
    amounts = distribution.amounts[is_filled].tolist()
    Mixture.from_amounts(diameters, amounts)  # which refuses sizes that no mixture can have
    edges = _edges(distribution, reading)
    if edges is not None:
        edges = edges[:, is_filled]
    unit = statement.unit_of(reading, table, distribution)
    notes = [*table.notes, *statement.sentences(reading, dialogue, unit), *distribution.notes]
    notes += [*sheet.notes, *dialogue.warnings]
    return Sizes(diameters, amounts, reading.by, notes, unit, edges)


def _holds_table(sheet: Sheet) -> bool:
    return bool(recognisers.labelled_samples(sheet))


_KIND = opening.Kind(_holds_table, _parse, needs_labels=False)


def attempt_sizes(
    content: bytes, chosen: Mapping[str, str], most_bytes: int = opening.PAGE_BYTES
) -> opening.Outcome[Sizes]:
    """Read a file's sizes. A refusal is returned in the outcome, and not raised.

    `chosen` holds the user's answers for any of `options.OPTIONS`.
    """
    return opening.attempt(content, chosen, _KIND, most_bytes)


def read_sizes(content: bytes, chosen: Mapping[str, str], most_bytes: int = opening.PAGE_BYTES) -> Sizes:
    return attempt_sizes(content, chosen, most_bytes).or_raise()
