"""What the chosen cells mean. A label is evidence, which the user can overrule, and what it leaves open is asked."""

import re
from collections.abc import Sequence

import numpy as np

from hsmix_core.checks import InputError

from ...units import SYMBOLS, unit_named
from ..dialogue import BY_DEFAULT, BY_THE_TABLE, BY_THE_USER, Dialogue
from ..errors import Unconvertible
from . import bins, vocabulary
from .choosing import Chosen, is_cumulative
from .options import MEANINGS
from .reading import Reading, check_one_unit, is_single_number, unit_in
from .tables import Series, Table, is_whole

_NEAR_TITLES = 3  # those nearest the table, which may say that it is cumulative
_AROUND = "the text around the table"
_FEWEST_TO_INTEGRATE = 3  # sizes

# Amounts look cumulative if they end near a whole, and add up to clearly more. These are all in units of that whole.
_LOWEST_END, _HIGHEST_END = 0.998, 1.002  # which allows for rounding
_LOWEST_END_OF_SHARES = 0.8  # if they are labelled as shares, since a part may lie beyond the last size
_LEAST_SUM = 1.2 * _HIGHEST_END


def _named_in(title: str, options: Sequence[str]) -> list[str]:
    return [option for option in options if vocabulary.IN_TITLES[option].are_in(title.strip(",;\t "))]


def title_naming(table: Table, options: Sequence[str]) -> str:
    """Return the nearest title that names any of the options, such as "volume", or ""."""
    return next((title for title in reversed(table.titles) if _named_in(title, options)), "")


def _in_titles(table: Table, options: Sequence[str]) -> list[str]:
    return _named_in(title_naming(table, options), options)


def _settle(name: str, labelled: list[str], around: list[str], question: str, dialogue: Dialogue) -> str:
    """Settle an option by the values that the series' label names, or else by those named `around` the table.

    Either counts only if it names one value. "Number or volume %" is no evidence.
    """
    stated = labelled or around
    evidence = stated[0] if len(stated) == 1 else ""
    source = "the table" if labelled else _AROUND
    return dialogue.settle(name, MEANINGS[name], evidence, question, source)


def _kind_of_size(table: Table, sizes: Series, dialogue: Dialogue) -> str:
    """Return whether the sizes are diameters, radii, areas or volumes."""
    labelled = [kind for kind, phrases in vocabulary.SIZE_KINDS.items() if sizes.says(phrases)]
    if not labelled:
        labelled = [kind for kind in ("area", "volume") if sizes.says(vocabulary.UNITS_OF[kind])]
    if not labelled and sizes.says(vocabulary.VOLUME) and not sizes.says(vocabulary.LENGTH_UNIT | vocabulary.SHARE):
        labelled = ["volume"]
    known = "diameter" if sizes.says(vocabulary.SIEVE) else table.from_format.get("size")
    around = [known] if known else _in_titles(table, ("diameter", "radius"))
    question = "the table does not say whether its sizes are diameters, radii, areas or volumes"
    return _settle("size", labelled, around, question, dialogue)


def _unit(table: Table, chosen: Chosen, dialogue: Dialogue) -> str:
    """Return the sizes' unit of length, by the user, their labels and cells, or the table's format. Else return ""."""
    labels = [series.label for series in (chosen.sizes, chosen.upper_edges) if series]
    texts = map(vocabulary.words, {*labels, *map(unit_in, chosen.sizes.cells)})
    units = {unit_named(unit) for text in texts for unit in re.findall(vocabulary.LENGTH_UNIT.pattern, text)}
    check_one_unit(units)
    stated = units.pop() if units else table.from_format.get("unit", "")
    if not (unit := dialogue.chosen_by_user("unit", list(SYMBOLS))):
        return dialogue.record("unit", list(SYMBOLS), stated, BY_THE_TABLE if stated else BY_DEFAULT)
    if stated and stated != unit:
        dialogue.doubt(f"The unit {SYMBOLS[unit]} was chosen, though the table says {SYMBOLS[stated]}.")
    return unit


def labelled_weightings(amounts: Series) -> list[str]:
    """Return those of "number", "volume" and "surface" that the amounts' label names."""
    if amounts.says(vocabulary.SURFACE):  # "Surface area per volume" too
        return ["surface"]
    is_by_volume = amounts.says(vocabulary.BY_VOLUME)
    is_by_number = amounts.says(vocabulary.BY_NUMBER) or (amounts.says(vocabulary.PROBABILITY) and not is_by_volume)
    weightings = []
    if is_by_number and not amounts.says(vocabulary.TIMES_A_POWER):
        weightings.append("number")
    if is_by_volume:
        weightings.append("volume")
    return weightings


def _weighting(table: Table, amounts: Series, dialogue: Dialogue) -> str:
    """Return whether the amounts are by number, by volume or by surface."""
    labelled = labelled_weightings(amounts)
    in_titles = [] if labelled else _in_titles(table, (*MEANINGS["by"], "intensity"))
    if amounts.says(vocabulary.INTENSITY) or in_titles == ["intensity"]:
        labelled = ["intensity"]  # which is no option, and serves only to word the doubt if the user overrules it
        if "by" not in dialogue.chosen:
            dialogue.offer("by", MEANINGS["by"])
            raise Unconvertible(
                "the amounts are by intensity, which depends on how each size scatters: "
                "export them by volume or by number"
            )

    around = [table.from_format["by"]] if "by" in table.from_format else _in_titles(table, MEANINGS["by"])
    question = "the table does not say whether its amounts are by number or by volume, or by surface"
    return _settle("by", labelled, around, question, dialogue)


def integrates_to_a_whole(sizes: Series, amounts: Series) -> bool:
    """Whether the amounts, times the widths of their bins, add up to 1 or to 100."""
    if len(sizes.numbers) != len(amounts.numbers) or len(sizes.numbers) < _FEWEST_TO_INTEGRATE or sizes.has_repeats:
        return False
    order = np.argsort(sizes.numbers)
    lower, upper = bins.edges_around(sizes.numbers[order])
    return is_whole(np.dot(amounts.numbers[order], upper - lower))


def _labelled_amounts_are(table: Table, sizes: Series, amounts: Series) -> str:
    """Return "cumulative", "density" or "per-log" if the amounts' label or a title says so, and otherwise ""."""
    only_rises_or_falls = amounts.is_ordered and len(set(amounts.numbers)) > 1
    is_in_title = any(map(vocabulary.CUMULATIVE_TITLE.are_in, table.titles[-_NEAR_TITLES:]))
    if is_cumulative(amounts) or (only_rises_or_falls and is_in_title):
        return "cumulative"
    if amounts.says(vocabulary.PER_LOGARITHM):
        return "per-log"
    if amounts.says(vocabulary.PER_LENGTH):
        return "density"
    if amounts.sums_to_a_whole:  # laser sizers call plain per cents a density too
        return ""
    if amounts.says(vocabulary.ISO_DENSITY) and integrates_to_a_whole(sizes, amounts):
        return "density"
    # As "Volume Density (%)" and "Number density" are.
    is_per_bin = amounts.says(vocabulary.PER_CENT | vocabulary.SPECIES_DENSITY)
    if is_per_bin:
        return ""
    return "density" if amounts.says(vocabulary.DENSITY) else ""


def looks_cumulative(amounts: Series) -> bool:
    """Whether the amounts only rise or fall, up to about a whole, and add up to clearly more: 10, 45, 90, 100."""
    values = amounts.numbers
    if not amounts.is_ordered or len(set(values)) <= 2:
        return False
    lowest_end = _LOWEST_END_OF_SHARES if amounts.says(vocabulary.SHARE) else _LOWEST_END
    for whole in bins.WHOLES:
        ends_near_it = lowest_end * whole <= values.max() <= _HIGHEST_END * whole
        adds_up_to_more = values.sum() > _LEAST_SUM * whole
        if ends_near_it and adds_up_to_more:
            return True
    return False


def _question_of_amounts(amounts: Series) -> str:
    """Return a reason to ask whether the amounts are those of each bin, or ""."""
    if amounts.says(vocabulary.COUNT) or amounts.sums_to_a_whole:
        return ""
    if looks_cumulative(amounts):
        return "the amounts look cumulative, and the table does not say so"
    if amounts.says(vocabulary.ISO_DENSITY):
        return f"{amounts.quoted} may be a density or the amount in each bin, and its sum does not tell"
    return ""


def _amounts_are(table: Table, sizes: Series, amounts: Series, dialogue: Dialogue) -> str:
    """Return whether the amounts are those of each bin, cumulative, or a density."""
    options = MEANINGS["amounts"]
    labelled = _labelled_amounts_are(table, sizes, amounts)
    question = _question_of_amounts(amounts)
    if labelled == "per-log" and dialogue.chosen.get("amounts") == "density":  # the label says what it is per
        return dialogue.record("amounts", options, labelled, BY_THE_USER)
    if labelled or question or "amounts" in dialogue.chosen:
        return dialogue.settle("amounts", options, labelled, question)
    return dialogue.record("amounts", options, "per-bin", BY_DEFAULT)


def _has_one_size_more(sizes: Series, amounts: Series) -> bool:
    """Whether there is one size more than amounts, as with the edges 10, 20, 30 beside 40, 60 and an empty cell."""
    if len(sizes.run) == len(amounts.run) + 1:
        return True
    if len(sizes.run) != len(amounts.run) or len(amounts.run) <= 2:
        return False
    first = amounts.run.text_at(amounts.run.places[0])
    last = amounts.run.text_at(amounts.run.places[-1])
    return [first, last].count("") == 1


def _side_with_amounts(sizes: Series, amounts: Series) -> str:
    """Return "upper" if the one edge that has no amount is the smallest, and "lower" if it is the largest."""
    first_has_no_amount = not amounts.run.text_at(amounts.run.places[0])
    is_falling = len(sizes.numbers) > 1 and sizes.numbers[0] > sizes.numbers[-1]
    if is_falling:
        return "lower" if first_has_no_amount else "upper"
    return "upper" if first_has_no_amount else "lower"


def _stated_sizes_are(table: Table, chosen: Chosen, amounts: Series) -> str:
    """Return "middles", "lower" or "upper" if the table shows which the sizes are, and otherwise ""."""
    sizes = chosen.sizes
    if chosen.upper_edges:
        return "lower"
    for side, phrases in (("middles", vocabulary.MIDDLE), ("lower", vocabulary.LOWER), ("upper", vocabulary.UPPER)):
        if sizes.says(phrases):
            return side
    by_format = table.from_format.get("bins", "")
    is_row_of_all_edges = sizes.run.is_along_row and _has_one_size_more(sizes, amounts)
    if by_format == "lower" and is_row_of_all_edges:  # a Mastersizer leaves the amount at either end blank
        return _side_with_amounts(sizes, amounts)
    if by_format:
        return by_format
    if amounts.says(vocabulary.RETAINED) or sizes.says(vocabulary.SIEVE):  # a sieve holds what is larger than its holes
        return "lower"
    if is_row_of_all_edges:
        return _side_with_amounts(sizes, amounts)
    return ""


def _question_of_sizes(sizes: Series, amounts: Series) -> str:
    """Return a reason to ask whether the sizes are the bins' middles, or ""."""
    if not all(map(is_single_number, sizes.cells)) or not sizes.is_ordered:
        return ""
    if _has_one_size_more(sizes, amounts):
        return "there is one size more than there are amounts, as if the sizes were the bins' edges"
    if sizes.says(vocabulary.SOME_EDGE):
        return f"the table does not say whether {sizes.quoted} holds the bins' middles or edges"
    return ""


def _sizes_are(table: Table, chosen: Chosen, amounts: Series, amounts_are: str, dialogue: Dialogue) -> str:
    """Return whether the sizes are the bins' middles, or their lower or upper edges."""
    options = MEANINGS["bins"]
    stated = _stated_sizes_are(table, chosen, amounts)
    question = _question_of_sizes(chosen.sizes, amounts)
    if amounts_are == "cumulative" and not stated and "bins" not in dialogue.chosen:
        # `bins.converted` makes them the lower ones if the amounts fall.
        return dialogue.record("bins", options, "upper")
    if stated or question or "bins" in dialogue.chosen:
        return dialogue.settle("bins", options, stated, question)
    return dialogue.record("bins", options, "middles", BY_DEFAULT)


def reading_of(table: Table, chosen: Chosen, dialogue: Dialogue) -> Reading:
    """Return the chosen series with their meanings. One that is in question has a stand-in."""
    sizes, upper_edges, amounts = chosen
    if amounts is None:
        if (by := dialogue.chosen.get("by", "number")) != "number":
            dialogue.offer("by", MEANINGS["by"])
            raise InputError(f"{by} was chosen, but each row is read as one particle: choose the column of amounts")
        size = _kind_of_size(table, sizes, dialogue)
        return Reading(Series(sizes.label, sizes.run.trimmed()), None, size, _unit(table, chosen, dialogue))

    if shared := sizes.run.shared_cell(amounts.run):
        raise InputError(f"the same cells cannot be both sizes and amounts, as {shared} would be")
    if len(sizes.run) - len(amounts.run) not in (0, 1):
        raise InputError(
            f"{sizes.run.name} has {len(sizes.run):,} sizes, but {amounts.run.name} has {len(amounts.run):,} amounts"
        )
    size = _kind_of_size(table, sizes, dialogue)
    by = _weighting(table, amounts, dialogue)
    amounts_are = _amounts_are(table, sizes, amounts, dialogue)
    sizes_are = _sizes_are(table, chosen, amounts, amounts_are, dialogue)
    return Reading(sizes, amounts, size, _unit(table, chosen, dialogue), by, sizes_are, amounts_are, upper_edges)
