"""A user's table of sizes.

1. The cells are found: by `pointing`, or else by the `recognisers`, with `choosing` among what they propose.
2. Their `meaning` is settled from their labels and the user's answers. That makes a `reading`.
3. The reading is applied, with `bins`, which guesses nothing, and its `statement` says what was done.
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
    diameters: list[float]
    amounts: list[float]
    by: str
    notes: list[str]  # how the table was read
    unit: str = ""
    edges: Array | None = None

    @property
    def metres(self) -> float:
        return vocabulary.METRES.get(self.unit, 0.0)

    def summary(self, d: int) -> str:
        """To hold against the instrument's own."""
        mix = Mixture.from_amounts(self.diameters, self.amounts, d, self.by)
        mean, width = mean_and_width(mix)
        quantiles = ", ".join(f"{each:.4g}" for each in volume_quantiles(mix, (0.1, 0.5, 0.9), self.edges))
        unit = f" {self.unit}".rstrip()
        return (
            f"{len(self.diameters):,} sizes, with a mean diameter of {mean:.4g}{unit} "
            f"and a width of {width:.3g}, by number. D10, D50 and D90 by volume: {quantiles}{unit}."
        )


def _proposed(sheet: Sheet, dialogue: Dialogue) -> tuple[Table, choosing.Chosen]:
    if not (samples := recognisers.samples_in(sheet)):
        raise NoTable("no table of sizes was found: give a column of diameters, or two such as 'diameter, volume %'")
    name, table = choosing.sample(samples, dialogue)
    dialogue.sheet = table.series[0].run.sheet  # a format may have its own separator
    if table.fault:
        raise InputError(table.fault)
    if name:
        table.notes = [f"Sample {name!r}.", *table.notes]
    return table, choosing.columns(table, dialogue, counts_samples=len(samples) == 1 and not name)


def _edges(distribution: Distribution, reading: Reading) -> Array | None:
    """For D10, D50 and D90. Middles get edges halfway between them, if they are enough to be bins."""
    middles = distribution.diameters
    are_bins = reading.amounts and len(set(middles)) == len(middles) >= statement.FEWEST_BINS
    if distribution.edges is not None or not are_bins:
        return distribution.edges
    ranks = np.argsort(np.argsort(middles))
    return bins.edges_around(np.sort(middles))[:, ranks]


def _parse(sheet: Sheet, dialogue: Dialogue) -> Sizes:
    if any(name in dialogue.chosen for name in POINTING):
        chosen = pointed_at(sheet, dialogue)
        table = Table([chosen.sizes])
    else:
        table, chosen = _proposed(sheet, dialogue)
    for option, series, column in zip(POINTING, (chosen.sizes, chosen.amounts), ("size", "amount"), strict=True):
        if series and not dialogue.is_open(f"{column}-column"):
            dialogue.note(option, (), (series.run if chosen.amounts else series.run.trimmed()).name)

    reading = reading_of(table, chosen, dialogue)
    dialogue.stop_for_questions()
    distribution = applied(reading)

    is_filled = distribution.amounts > 0
    if not is_filled.any():
        raise InputError("every amount is zero")
    diameters, amounts = distribution.diameters[is_filled].tolist(), distribution.amounts[is_filled].tolist()
    Mixture.from_amounts(diameters, amounts)  # which refuses sizes that no mixture can have
    edges = _edges(distribution, reading)
    unit = statement.unit_of(reading, table, distribution)
    notes = [*table.notes, *statement.sentences(reading, dialogue, unit), *distribution.notes]
    notes += [*sheet.notes, *dialogue.warnings]
    return Sizes(diameters, amounts, reading.by, notes, unit, None if edges is None else edges[:, is_filled])


_KIND = opening.Kind(lambda sheet: bool(recognisers.labelled_samples(sheet)), _parse)


def attempt_sizes(
    content: bytes, chosen: Mapping[str, str], most_bytes: int = opening.PAGE_BYTES
) -> opening.Outcome[Sizes]:
    """`chosen` holds the user's answers for any of `options.OPTIONS`."""
    return opening.attempt(content, chosen, _KIND, most_bytes)


def read_sizes(content: bytes, chosen: Mapping[str, str], most_bytes: int = opening.PAGE_BYTES) -> Sizes:
    return attempt_sizes(content, chosen, most_bytes).or_raise()
