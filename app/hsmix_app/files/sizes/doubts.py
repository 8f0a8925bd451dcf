"""The reasons not to be sure of a reading: a label that is half understood, or other cells that fit as well.

`agreement` has the third kind. No doubt changes the reading. Each names the options that settle it.
"""

import numpy as np

from ..cells.blocks import blocks_outside
from ..cells.ranges import cell_name
from ..dialogue import Dialogue, listed
from . import labels, vocabulary
from .choosing import grows_with
from .meaning import integrates_to_a_whole, labelled_weightings, title_naming
from .options import MEANINGS, NO_AMOUNTS, POINTING
from .reading import Reading
from .tables import QUOTED_CHARACTERS, Samples, Series, Table, is_whole
from .vocabulary import Phrases

_FEWEST_RIVAL_ROWS = 3
_ROUGHLY = 0.02  # by which per cents may miss 100
_MOST_COMPARED = 20  # labels of other columns
_LAST_ROWS = 8  # of a list, among which its statistics would stand
_FEWEST_AVERAGED = 3  # rows
_SAME_NUMBER = 1e-4  # relative


def _others(table: Table, reading: Reading) -> list[Series]:
    """Return the table's series of numbers that the reading does not use."""
    return [
        series
        for series in table.series
        if series.is_numeric and not any(run.holds(*series.run.position(run.places[0])) for run in reading.runs)
    ]


def _unknown_words(series: Series, known: Phrases, others: list[Series], is_chosen: bool) -> list[str]:
    """Return the words of a label that are not understood.

    Where the user has chosen between "Latex volume %" and "Silica volume %", those words are only names.
    """
    understood, unknown = labels.split_by_meaning(series.label, known)
    if is_chosen and understood and unknown:
        for other in others[:_MOST_COMPARED]:
            its_understood, its_unknown = labels.split_by_meaning(other.label, known)
            if its_understood == understood and its_unknown and set(its_unknown).isdisjoint(unknown):
                return []
    return unknown


def _doubt_label(
    series: Series, known: Phrases, column: str, meanings: list[str], others: list[Series], dialogue: Dialogue
) -> None:
    """Doubt the `meanings` that a label bears on, and the choice of its `column`, if it has an unknown word."""
    meanings = [option for option in meanings if not dialogue.is_chosen(option)]
    unknown = _unknown_words(series, known, others, dialogue.is_chosen(column))
    if meanings and unknown:
        text = f"The label {series.quoted} is not fully understood: {listed(unknown)} may change what its numbers mean."
        dialogue.doubt(text, *([column] if others else []), *meanings)


def _are_middles_assumed(reading: Reading, dialogue: Dialogue) -> bool:
    return bool(reading.amounts) and not reading.has_both_edges and dialogue.answers["bins"].is_default


def _doubt_labels(table: Table, reading: Reading, others: list[Series], dialogue: Dialogue) -> None:
    if reading.sizes.label != table.from_format.get("size-column"):
        meanings = ["size"]
        if reading.amounts and not reading.has_both_edges and reading.amounts_are != "cumulative":
            meanings.append("bins")
        if reading.unit:
            meanings.append("unit")
        for sizes in filter(None, (reading.sizes, reading.upper_edges)):
            _doubt_label(sizes, labels.known_of_sizes(reading), "size-column", meanings, others, dialogue)
    if reading.sizes.says(vocabulary.BIN) and _are_middles_assumed(reading, dialogue):
        dialogue.doubt(f"The label {reading.sizes.quoted} does not say whether it holds middles or edges.", "bins")

    amounts = reading.amounts
    if amounts and amounts.label != table.from_format.get("amount-column"):
        meanings = ["by", "amounts"]
        if reading.amounts_are == "per-bin" and amounts.sums_to_a_whole:
            # The sum shows what they are. If a title says what they count, "Latex 1 (%)" only names a sample.
            meanings = ["by"] if labelled_weightings(amounts) else []
        if meanings and _are_middles_assumed(reading, dialogue):  # as "retained" would show edges
            meanings.append("bins")
        _doubt_label(amounts, labels.known_of_amounts(reading), "amount-column", meanings, others, dialogue)


def _doubt_title(title: str, known: Phrases, option: str, dialogue: Dialogue) -> None:
    """Doubt an option that rests on a title which may be about something else, as "Solid volume fraction 0.3" is."""
    _, unknown = labels.split_by_meaning(title, known)
    if unknown and not vocabulary.ABOUT_THE_TABLE.are_in(title):
        text = f"Only {title[:QUOTED_CHARACTERS]!r} says {dialogue.answers[option].value}, and may not mean the table."
        dialogue.doubt(text, option)


def _doubt_titles(table: Table, reading: Reading, dialogue: Dialogue) -> None:
    is_size_stated = "size" in table.from_format or reading.sizes.says(vocabulary.DIAMETER | vocabulary.RADIUS)
    if reading.size in ("diameter", "radius") and not is_size_stated:
        _doubt_title(title_naming(table, [reading.size]), labels.known_of_sizes(reading), "size", dialogue)
    if reading.amounts and "by" not in table.from_format and not labelled_weightings(reading.amounts):
        _doubt_title(title_naming(table, MEANINGS["by"]), labels.known_of_amounts(reading), "by", dialogue)


def _doubt_sum(table: Table, reading: Reading, amounts: Series, dialogue: Dialogue) -> None:
    """Doubt amounts that do not add up as they should."""
    total = amounts.numbers.sum()
    is_bare_density = reading.amounts_are == "density" and not amounts.says(vocabulary.PER_LENGTH)
    if is_bare_density and not integrates_to_a_whole(reading.sizes, amounts):
        dialogue.doubt(f"The label {amounts.quoted} does not say what its density is per.", "amounts")
    if reading.amounts_are != "per-bin" or is_whole(total, _ROUGHLY):
        return
    # Instruments write rows of per cents, so any other sum suggests that the recogniser took too few cells.
    is_instruments_row = table.is_along_rows and not dialogue.is_chosen("amount-column")
    if amounts.says(vocabulary.SHARE) or (is_instruments_row and not amounts.says(vocabulary.COUNT)):
        text = f"The shares add up to {total:.4g}, and not to 1 or 100: they may be a density, or bins may be missing."
        dialogue.doubt(text, "amounts")
    elif amounts.says(vocabulary.DENSITY) or any(map(vocabulary.PER_LOGARITHM.are_in, table.titles)):
        dialogue.doubt("The amounts are taken as those of each bin, but may be a density in the size.", "amounts")


def _doubt_bins(sizes: Series, amounts: Series, dialogue: Dialogue) -> None:
    """Doubt amounts beside sizes in no order, or that number the rows, or that are each particle's own volume."""
    if amounts.sums_to_a_whole:
        return
    numbers_the_rows = amounts.counts_rows or (sizes.counts_rows and not sizes.label)
    if not sizes.is_ordered or numbers_the_rows or grows_with(amounts, sizes):
        text = "This could also be a list of particles."
        dialogue.doubt(text, "amount-column", instead={"amount-column": NO_AMOUNTS})


def _strangers(others: list[Series]) -> list[Series]:
    """Return the series that are not known to be something else than the sizes or their amounts."""
    return [series for series in others if not series.says(vocabulary.BESIDE_A_LIST) and not series.counts_rows]


def _doubt_areas(table: Table, others: list[Series], dialogue: Dialogue) -> None:
    """Doubt a column of areas, which is taken only for want of a diameter, if another may hold lengths."""
    lengths = [series for series in others if series.says(vocabulary.LENGTH | vocabulary.PLAIN_SIZE)]
    if rivals := lengths or _strangers(others):
        name = table.name_of(rivals[0])
        text = f"The sizes are taken from the areas, but the column {name!r} may hold them."
        dialogue.doubt(text, "size-column", instead={"size-column": name})


def _doubt_list(table: Table, reading: Reading, others: list[Series], dialogue: Dialogue) -> None:
    """Doubt a list of particles if the table may have amounts after all."""
    strangers = _strangers(others)
    empty = [series for series in table.series if series.says(vocabulary.AMOUNT) and not series.is_numeric]
    if "amount-column" in table.from_format:
        return
    if len(strangers) == 1:
        name = table.name_of(strangers[0])
        text = f"Each row is taken as one particle, but the column {name!r} may hold amounts."
        dialogue.doubt(text, "amount-column", instead={"amount-column": name})
    elif empty:
        dialogue.doubt(f"Each row is taken as one particle, since {empty[0].quoted} has no numbers.", "amount-column")
    elif reading.sizes.is_evenly_spaced and not table.is_along_rows:
        text = "The sizes are evenly spaced, as those of bins are: is a column of amounts missing?"
        dialogue.doubt(text, "amount-column")


def _doubt_last_rows(sizes: Series, dialogue: Dialogue) -> None:
    """Doubt a list that ends in its own statistics: a row is named so, or holds the sum or the mean of those above."""
    run = sizes.run
    values = sizes.values if sizes.is_short else np.array([])
    for index in range(max(len(run) - _LAST_ROWS, _FEWEST_AVERAGED), len(run)):
        row, column = run.position(run.places[index])
        is_named = not run.is_along_row and any(map(vocabulary.STATISTIC.are_in, run.sheet.row(row).cells))
        above = values[:index][~np.isnan(values[:index])]
        is_computed = len(set(above)) > 1 and any(
            np.isclose(values[index], [above.mean(), above.sum()], rtol=_SAME_NUMBER, atol=0)
        )
        if is_named or (is_computed and not sizes.is_evenly_spaced):
            rows_above = f"{cell_name(*run.position(run.places[0]))}:{cell_name(*run.position(run.places[index - 1]))}"
            text = f"{cell_name(row, column)} is taken as a particle, but seems to be a statistic of those before it."
            settled_by = [] if is_named else ["size-cells"]  # a whole column may have been pointed at, unseen
            dialogue.doubt(text, *settled_by, instead={"size-cells": rows_above})
            return


def doubt_reading(table: Table, reading: Reading, dialogue: Dialogue) -> None:
    others = _others(table, reading)
    _doubt_labels(table, reading, others, dialogue)
    _doubt_titles(table, reading, dialogue)
    if reading.size == "area":
        _doubt_areas(table, others, dialogue)
    if reading.amounts:
        _doubt_sum(table, reading, reading.amounts, dialogue)
        _doubt_bins(reading.sizes, reading.amounts, dialogue)
    else:
        _doubt_list(table, reading, others, dialogue)
        _doubt_last_rows(reading.sizes, dialogue)


def doubt_table(table: Table, samples: Samples, dialogue: Dialogue) -> None:
    """Doubt a proposed table if its recogniser does, or if the sheet has other numbers that are half as many."""
    if table.doubt:
        dialogue.doubt(table.doubt, "size-column")
    if table.from_format.get("amount-column") == NO_AMOUNTS:
        return  # a snapshot's other sections are known
    runs = [series.run for sample in samples for series in (sample.table.series[0], sample.table.series[-1])]
    rows = [run.position(place)[0] for run in runs for place in (run.places[0], run.places[-1])]
    sizes = table.series[0].run
    for block in blocks_outside(sizes.sheet, min(rows), max(rows)):
        is_summary = vocabulary.PERCENTILES.are_in(sizes.sheet.row(block.start - 1).text)
        if len(block) >= max(_FEWEST_RIVAL_ROWS, len(sizes) / 2) and not is_summary:
            text = f"Rows {block.start} to {block[-1]} hold other numbers, which may be the table or a part of it."
            dialogue.doubt(text, *POINTING)
            return
