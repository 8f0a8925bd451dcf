"""What the chosen cells mean. A label is evidence, which the user can overrule, and what it leaves open is asked."""

from collections.abc import Sequence

import numpy as np

from hsmix_core.checks import InputError

from ..dialogue import Dialogue
from . import bins
from . import vocabulary as said
from .choosing import Chosen, is_cumulative
from .options import MEANINGS
from .reading import Reading, is_single_number
from .tables import Series, Table, is_whole

_NEAR_TITLES = 3  # those nearest the table, which may say that it is cumulative
_AROUND = "the text around the table"


def _in_titles(table: Table, options: Sequence[str]) -> list[str]:
    """What the nearest title that says any of them says."""
    for title in reversed(table.titles):
        if found := [each for each in options if said.IN_TITLES[each].are_in(title.strip(",;\t "))]:
            return found
    return []


def _settle(name: str, labelled: list[str], around: list[str], question: str, dialogue: Dialogue) -> str:
    """A series' own label goes before what stands around the table. Either counts only if it says one thing."""
    stated = labelled or around
    evidence = stated[0] if len(stated) == 1 else ""
    return dialogue.settle(name, MEANINGS[name], evidence, question, "the table" if labelled else _AROUND)


def _size(table: Table, sizes: Series, dialogue: Dialogue) -> str:
    labelled = [kind for kind, phrases in said.SIZE_KINDS.items() if sizes.says(phrases)]
    known = "diameter" if sizes.says(said.SIEVE) else table.known.get("size")
    around = [known] if known else _in_titles(table, ("diameter", "radius"))
    question = "the table does not say whether its sizes are diameters, radii or areas"
    return _settle("size", labelled, around, question, dialogue)


def _labelled_weightings(amounts: Series) -> list[str]:
    is_by_volume = amounts.says(said.BY_VOLUME)
    is_by_number = amounts.says(said.BY_NUMBER) or (amounts.says(said.PROBABILITY) and not is_by_volume)
    if amounts.says(said.TIMES_A_POWER):
        is_by_number = False
    return ["number"] * is_by_number + ["volume"] * is_by_volume


def _by(table: Table, amounts: Series, dialogue: Dialogue) -> str:
    labelled = _labelled_weightings(amounts)
    in_titles = [] if labelled else _in_titles(table, ("number", "volume", "intensity"))
    if amounts.says(said.INTENSITY) or in_titles == ["intensity"]:
        labelled = ["intensity"]
        refusal = "by intensity, which depends on how each size scatters: export them by volume or by number"
    elif amounts.says(said.SURFACE):
        labelled = ["area"]
        refusal = "by area or surface: give them by volume or by number"
    else:
        refusal = ""
    if refusal and "by" not in dialogue.chosen:
        dialogue.note("by", MEANINGS["by"], "")
        raise InputError(f"the amounts are {refusal}")

    around = [table.known["by"]] if "by" in table.known else _in_titles(table, MEANINGS["by"])
    question = "the table does not say whether its amounts are by number or by volume"
    return _settle("by", labelled, around, question, dialogue)


def _integrates_to_a_whole(sizes: Series, amounts: Series) -> bool:
    if len(sizes.glance) != len(amounts.glance) or len(sizes.glance) < 3 or sizes.has_repeats:
        return False
    order = np.argsort(sizes.glance)
    lower, upper = bins.edges_around(sizes.glance[order])
    return is_whole(np.dot(amounts.glance[order], upper - lower))


def _labelled_form(table: Table, sizes: Series, amounts: Series) -> str:
    """Cumulative or a density, where the words say so."""
    only_rises = amounts.is_ordered and len(set(amounts.glance)) > 1
    is_in_title = any(map(said.CUMULATIVE_TITLE.are_in, table.titles[-_NEAR_TITLES:]))
    if is_cumulative(amounts) or (only_rises and is_in_title):
        return "cumulative"
    if amounts.says(said.PER_LENGTH):
        return "density"
    if amounts.sums_to_a_whole:  # laser sizers call plain per cents a density too
        return ""
    if amounts.says(said.ISO_DENSITY) and _integrates_to_a_whole(sizes, amounts):
        return "density"
    return "density" if amounts.says(said.DENSITY) and not amounts.says(said.PER_CENT | said.SPECIES_DENSITY) else ""


def _looks_cumulative(amounts: Series) -> bool:
    """They only rise or fall, up to about a whole, and add up to clearly more."""
    values = amounts.glance
    if not amounts.is_ordered or len(set(values)) <= 2:
        return False
    lowest_end = 0.8 if amounts.says(said.SHARE) else 0.998  # of the whole: a part may lie beyond the last size
    return any(lowest_end * whole <= values.max() <= 1.002 * whole < values.sum() / 1.2 for whole in (1, 100))


def _doubt_of_form(amounts: Series, is_proposed: bool) -> str:
    """Why the amounts may not be those of each bin, if they may not."""
    if amounts.says(said.COUNT) or amounts.sums_to_a_whole:
        return ""
    if _looks_cumulative(amounts):
        return "the amounts look cumulative, and the table does not say so"
    if amounts.says(said.ISO_DENSITY):
        return f"{amounts.label[:40]!r} may be a density or the amount in each bin, and its sum does not tell"
    if is_proposed and amounts.run.is_along_row and len(amounts.glance) == len(amounts.head):
        return f"the per cents in the row sum to {amounts.glance.sum():.4g}, so some bins may be missing"
    return ""


def _form(table: Table, sizes: Series, amounts: Series, dialogue: Dialogue) -> str:
    """Whether the amounts are those of each bin, cumulative, or a density."""
    options = MEANINGS["amounts"]
    labelled = _labelled_form(table, sizes, amounts)
    doubt = _doubt_of_form(amounts, is_proposed="size-cells" not in dialogue.chosen)
    if labelled or doubt or "amounts" in dialogue.chosen:
        return dialogue.settle("amounts", options, labelled, doubt)
    if amounts.says(said.SPECIES_DENSITY) and not amounts.says(said.PER_CENT) and not amounts.sums_to_a_whole:
        dialogue.warnings.append("If these densities are per unit of size too, choose the amounts 'density'.")
    return dialogue.note("amounts", options, "per-bin", "")


def _has_one_size_more(sizes: Series, amounts: Series) -> bool:
    """As the edges of bins have."""
    if len(sizes.run) == len(amounts.run) + 1:
        return True
    ends = [amounts.run.text_at(amounts.run.places[end]) for end in (0, -1)]
    return len(sizes.run) == len(amounts.run) > 2 and ends.count("") == 1


def _stated_edges(table: Table, chosen: Chosen, amounts: Series) -> str:
    sizes = chosen.sizes
    if chosen.upper_edges:
        return "lower"
    for side, phrases in (("middles", said.MIDDLE), ("lower", said.LOWER), ("upper", said.UPPER)):
        if sizes.says(phrases):
            return side
    if "bins" in table.known:
        return table.known["bins"]
    if amounts.says(said.RETAINED) or sizes.says(said.SIEVE):  # a sieve holds what is larger than its holes
        return "lower"
    return "lower" if sizes.run.is_along_row and _has_one_size_more(sizes, amounts) else ""


def _doubt_of_middles(sizes: Series, amounts: Series) -> str:
    """Why the sizes may be edges, if they may."""
    if not all(map(is_single_number, sizes.head)) or not sizes.is_ordered:
        return ""
    if _has_one_size_more(sizes, amounts):
        return "there is one size more than there are amounts, as if the sizes were the bins' edges"
    if sizes.says(said.SOME_EDGE):
        return f"the table does not say whether {sizes.label[:40]!r} holds the bins' middles or edges"
    return ""


def _edges(table: Table, chosen: Chosen, amounts: Series, form: str, dialogue: Dialogue) -> str:
    """Whether the sizes are the bins' middles, or their lower or upper edges."""
    options = MEANINGS["bins"]
    stated = _stated_edges(table, chosen, amounts)
    doubt = _doubt_of_middles(chosen.sizes, amounts)
    if form == "cumulative" and not stated and "bins" not in dialogue.chosen:
        return dialogue.note("bins", options, "upper")  # or the lower ones, as the numbers will show
    if stated or doubt or "bins" in dialogue.chosen:
        return dialogue.settle("bins", options, stated, doubt)
    return dialogue.note("bins", options, "middles", "")


def reading_of(table: Table, chosen: Chosen, dialogue: Dialogue) -> Reading:
    sizes, upper_edges, amounts = chosen
    if amounts is None:
        if dialogue.chosen.get("by") == "volume":
            raise InputError("volume was chosen, but each row is read as one particle: choose the column of amounts")
        if sizes.is_evenly_spaced:
            dialogue.warnings.append(
                "The sizes are evenly spaced, as those of bins are: is a column of amounts missing?"
            )
        return Reading(Series(sizes.label, sizes.run.trimmed()), None, _size(table, sizes, dialogue))

    if shared := sizes.run.shared_cell(amounts.run):
        raise InputError(f"the same cells cannot be both sizes and amounts, as {shared} would be")
    if len(sizes.run) - len(amounts.run) not in (0, 1):
        raise InputError(
            f"{sizes.run.name} has {len(sizes.run):,} sizes, but {amounts.run.name} has {len(amounts.run):,} amounts"
        )
    size = _size(table, sizes, dialogue)
    by = _by(table, amounts, dialogue)
    form = _form(table, sizes, amounts, dialogue)
    return Reading(sizes, amounts, size, by, _edges(table, chosen, amounts, form, dialogue), form, upper_edges)
