"""Which sample and which columns of a recognised table to read. Where several fit, the user is asked."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hsmix_core.checks import InputError

from ..dialogue import BY_THE_USER, Dialogue, index_of, listed
from . import vocabulary
from .labels import split_by_meaning
from .options import NO_AMOUNTS
from .tables import Sample, Samples, Series, Table, distinct, is_whole

_FEW_ROWS = 12  # up to this many sizes in no order may still have amounts beside them
_FEWEST_FOR_A_PATTERN = 4  # numbers. Fewer may follow one by chance.
_MOST_RIVALS_NAMED = 6  # columns, in a question
_MOST_COLUMNS_SUMMED = 12  # with no sign that they hold amounts

# Numbers in random order turn from rising to falling, or back, at two of every three. Amounts seldom turn.
_JAGGED_SHARE = 0.45  # of the inner numbers that are turns
_FEWEST_INNER_NUMBERS = 6

_POWERS = (1, 1.5, 2, 3)  # a perimeter, an area or a volume against a diameter, and 1.5 for a volume against an area
_POWER_TOLERANCE = 0.05  # in the logarithm


class Chosen(NamedTuple):
    """The series of a table that are to be read."""

    sizes: Series
    upper_edges: Series | None  # if the sizes are the lower ones, and these have a column too
    amounts: Series | None  # None if each row is one particle


def sample(samples: Samples, dialogue: Dialogue) -> Sample:
    """Return the sample that the user chose, under a name that no other has. Ask if there are several."""
    labels = [label for label, _ in samples]
    names = distinct(labels)
    wanted = dialogue.chosen.get("sample", "")
    if len(samples) == 1:
        if labels[0] and wanted:  # if the sample has no name, `--sample` means one of its columns
            index_of("sample", wanted, names)  # which refuses any other name
        return samples[0]

    # Where labels repeat, the names are "1: latex", "2: latex", …, and a bare "latex" means the first.
    is_bare_label = wanted in labels and wanted not in names and not wanted.isdecimal()
    if wanted and is_bare_label:
        name = dialogue.record("sample", names, names[labels.index(wanted)], BY_THE_USER)
        if labels.count(wanted) > 1:
            dialogue.doubt(f"{labels.count(wanted)} samples have that name: choose the others by number.")
    else:
        name = dialogue.chosen_by_user("sample", names)
    if not name:
        dialogue.ask("sample", names, f"the table has {len(names)} samples: {listed(names)}")
        name = names[0]
    return Sample(name, samples[names.index(name)].table)


def _is_jagged(series: Series) -> bool:
    """Whether a series goes up and down as the sizes in a list of particles do: 1.02, 0.95, 1.10, 0.98, …"""
    directions = np.sign(np.diff(series.first_numbers))
    is_turn = np.diff(directions) != 0
    return len(is_turn) >= _FEWEST_INNER_NUMBERS and bool(is_turn.mean() > _JAGGED_SHARE)


def _is_bare_pair(table: Table, numeric: list[Series]) -> bool:
    """Whether the table has just two columns, and its numeric ones have no label."""
    return len(table.series) == 2 and not any(series.label for series in numeric)


def _is_no_size(series: Series) -> bool:
    """Whether a label only mentions the size, as "Diameter error" and "% / nm of size" do, but not "Size / nm"."""
    if series.says(vocabulary.PER_LENGTH):
        known = vocabulary.OF_ANY_SIZES | vocabulary.OF_BINS | vocabulary.UNITS_OF["diameter"]
        _, unknown = split_by_meaning(series.label, known)
        return bool(unknown)
    return series.says(vocabulary.ERROR | vocabulary.PER_CENT)


def _labelled_sizes(numeric: list[Series]) -> list[Series]:
    """Return the columns with the best kind of label for sizes: "Bin centre" goes before "Size", and so on."""
    for phrases in vocabulary.SIZE_LABELS:
        labelled = [series for series in numeric if series.says(phrases) and not _is_no_size(series)]
        if labelled:
            return labelled
    return []


def _unlabelled_sizes(table: Table, numeric: list[Series], is_weighting_chosen: bool) -> list[Series]:
    """Return the columns that could be the sizes, where no label says so.

    Of two bare columns that is the first, with two exceptions:
    - 1, 2, 3, … beside 1.02, 0.95, 1.10, … only numbers the particles, so the sizes are the second.
    - If the first is long and in no order, either may list particles, and both are returned. That doubt is gone if the
      user has chosen a weighting, since the second then holds amounts.
    """
    if len(numeric) == 2 and _is_jagged(numeric[1]):
        numeric = [series for series in numeric if not series.counts_rows]
    if _is_bare_pair(table, numeric) and (is_weighting_chosen or not _is_long_and_unordered(numeric[0])):
        return numeric[:1]
    return numeric


def _is_long_and_unordered(sizes: Series) -> bool:
    return not sizes.is_ordered and len(sizes.first_cells) > _FEW_ROWS


def _starts_the_next_bin(series: Series, sizes: Series) -> bool:
    """Whether each number of a series is the size in the next row, as with 20, 30, 40, 50 beside 10, 20, 30, 40."""
    ends, starts = series.first_numbers, sizes.first_numbers
    if len(ends) != len(starts) or len(starts) < _FEWEST_FOR_A_PATTERN:
        return False
    is_shifted = bool((ends[:-1] == starts[1:]).all())
    return is_shifted and not series.counts_rows and not sizes.has_repeats


def _upper_edges(table: Table, sizes: Series) -> Series | None:
    """Return the column of upper edges, if `sizes` are the lower ones, as "Size to" is beside "Size from"."""
    if not sizes.is_ordered:
        return None
    for other in table.series:
        if other is sizes:
            continue
        is_labelled = (
            sizes.says(vocabulary.LOWER) and other.says(vocabulary.UPPER) and other.says(vocabulary.PLAIN_SIZE)
        )
        if is_labelled or _starts_the_next_bin(other, sizes):
            return other
    return None


def _take_as_sizes(table: Table, sizes: Series, dialogue: Dialogue) -> Series:
    dialogue.record("size-column", table.names, table.name_of(sizes))
    return sizes


def _sizes_by_label(table: Table, labelled: list[Series], dialogue: Dialogue) -> Series:
    """Return the one of the `labelled` columns that holds the sizes. If several may, ask, and return the first."""
    upper_edges = [_upper_edges(table, series) for series in labelled]
    candidates = [series for series in labelled if series not in upper_edges] or labelled
    if len(candidates) == 1:
        return _take_as_sizes(table, candidates[0], dialogue)
    rivals = [table.name_of(series) for series in candidates]
    shown = " and ".join(map(repr, rivals[:_MOST_RIVALS_NAMED]))
    count = "two" if len(rivals) == 2 else len(rivals)
    dialogue.ask("size-column", table.names, f"{count} columns stand for the size: {shown}", rivals)
    return candidates[0]


def _sizes_by_place(table: Table, numeric: list[Series], dialogue: Dialogue) -> Series:
    """Return the sizes of a table of one column, or of two bare ones. Of any other, ask, and return a stand-in."""
    candidates = _unlabelled_sizes(table, numeric, is_weighting_chosen="by" in dialogue.chosen)
    if len(table.series) == 1:
        return _take_as_sizes(table, candidates[0], dialogue)
    if len(candidates) == 1 and len(numeric) == 2 and _is_bare_pair(table, numeric):
        place = "first" if candidates[0] is numeric[0] else "second"
        sentence = f"The {place} column is taken as the size."
        if place == "first" and numeric[0].is_ordered == numeric[1].is_ordered:  # either could be
            dialogue.doubt(sentence, "size-column")
        else:
            table.notes = [*table.notes, sentence]
        return _take_as_sizes(table, candidates[0], dialogue)
    rivals = [table.name_of(series) for series in candidates]
    dialogue.ask("size-column", table.names, "no header names a column as the size, diameter or radius", rivals)
    return candidates[0]


def _size_column(table: Table, dialogue: Dialogue) -> Series:
    """Return the sizes, by the user's choice, the table's format, the labels or the columns' places, in that order."""
    if name := dialogue.chosen_by_user("size-column", table.names):
        return table.named(name)
    numeric = [series for series in table.series if series.is_numeric]
    if not numeric:
        raise InputError("the table has no numbers")
    if table.is_along_rows:
        return _take_as_sizes(table, numeric[0], dialogue)
    if name := table.from_format.get("size-column", ""):
        dialogue.record("size-column", table.names, name)
        return table.named(name)
    if labelled := _labelled_sizes(numeric):
        return _sizes_by_label(table, labelled, dialogue)
    return _sizes_by_place(table, numeric, dialogue)


def grows_with(series: Series, sizes: Series) -> bool:
    """Whether a series is each particle's own area, volume or mass, since it varies as a power of the size."""
    values, lengths = series.first_numbers, sizes.first_numbers
    if len(values) != len(lengths) or len(lengths) < _FEWEST_FOR_A_PATTERN:
        return False
    if (values == 0).any() or (lengths == 0).any():  # a zero has no logarithm
        return False
    log_values, log_lengths = np.log(values), np.log(lengths)
    varies = bool(np.std(log_values) > _POWER_TOLERANCE)
    return varies and any(np.std(log_values - power * log_lengths) < _POWER_TOLERANCE for power in _POWERS)


def _is_the_materials_density(series: Series, sizes: Series) -> bool:
    """Whether a series is the density of the material, as "Density (kg/m³)" is.

    A bare "Density" is that too if it never changes, or if the sizes cannot be those of bins.
    """
    if series.says(vocabulary.MATERIAL_DENSITY):
        return True
    if not series.says(vocabulary.BARE_DENSITY):
        return False
    is_list = sizes.has_repeats or _is_long_and_unordered(sizes)
    is_constant = len(set(series.numbers)) == 1
    return is_list or is_constant


def _may_number_the_rows(series: Series, sizes: Series) -> bool:
    """Whether a series is 1, 2, 3, … under a label such as "No." or none, or beside sizes in no order."""
    is_beside_a_list = not sizes.is_ordered and len(sizes.first_cells) >= _FEWEST_FOR_A_PATTERN
    return series.counts_rows and (series.says(vocabulary.ROW_NUMBER) or is_beside_a_list)


def _is_labelled_as_something_else(series: Series, sizes: Series) -> bool:
    """Whether a series is another size, an error, a particle's number or the material's density."""
    is_share = series.says(vocabulary.PER_CENT | vocabulary.PER_LENGTH)
    if series.says(vocabulary.PLAIN_SIZE) and not is_share:  # "Radius" beside "Diameter", but not "% in size class"
        return True
    return series.says(vocabulary.ERROR | vocabulary.PARTICLE_NUMBER) or _is_the_materials_density(series, sizes)


def _has_shares_of_unordered_sizes(series: Series, table: Table) -> bool:
    """Whether a column beside sizes in no order adds up to a whole.

    Each column that is summed in full costs a pass over the table. So in a wide one, which is likely to be a list of
    particles, only those are summed whose labels suggest amounts or whose first cells make a whole already.
    """
    is_narrow = len(table.series) <= _MOST_COLUMNS_SUMMED
    is_worth_summing = is_narrow or series.says(vocabulary.AMOUNT) or is_whole(series.first_numbers.sum())
    return is_worth_summing and series.sums_to_a_whole


def _could_be_amounts(series: Series, sizes: Series, table: Table, dialogue: Dialogue) -> bool:
    """Whether a column of numbers beside the sizes may hold their amounts. The first rule that applies decides."""
    is_alone = sum(column.is_numeric for column in table.series) == 2
    if is_alone and series.says(vocabulary.LONE_X):  # "sigma, x"
        return True
    if _may_number_the_rows(series, sizes):
        # A bare "10,1 / 20,2 / 30,3" may be amounts by chance. Numbers from 0 are taken for an index, as pandas writes.
        is_unlabelled = not series.label and not sizes.label
        starts_at_one = series.first_numbers[0] == 1
        return is_unlabelled and sizes.is_ordered and starts_at_one
    if _is_labelled_as_something_else(series, sizes):
        return False
    if series.says(vocabulary.PARTICLES_OWN):  # "Mean" is a particle's grey level, or the mean of several runs' shares
        return sizes.is_ordered and series.sums_to_a_whole
    if sizes.is_ordered or _has_shares_of_unordered_sizes(series, table):
        return True
    if series.says(vocabulary.AMOUNT):  # "Volume" may be each particle's own
        return not grows_with(series, sizes)
    # Nothing in the table suggests amounts. If the user has said what they count, this column may be meant, unless it
    # is one of several beside a long list in no order: those describe particles.
    is_one_of_several_in_a_list = not is_alone and len(sizes.first_cells) > _FEW_ROWS
    return "by" in dialogue.chosen and not is_one_of_several_in_a_list


def is_cumulative(series: Series) -> bool:
    """Whether a series is labelled as cumulative: in words, or as Q0 or Q3, which ISO 9276 tells from q0 and q3."""
    if series.says(vocabulary.CUMULATIVE):
        return True
    return series.says(vocabulary.ISO_DENSITY) and series.label[0] == "Q" and series.is_ordered


def _narrowed(candidates: list[Series], is_better: Callable[[Series], bool]) -> list[Series]:
    """Return the better candidates, or all of them if none is better."""
    return [series for series in candidates if is_better(series)] or candidates


def _preferred(candidates: list[Series], by: str) -> list[Series]:
    """Return the best among several columns of amounts. `by` is the weighting that the user chose, if any."""
    if by != "surface":
        candidates = _narrowed(candidates, lambda series: not series.says(vocabulary.INTENSITY | vocabulary.SURFACE))
    candidates = _narrowed(candidates, lambda series: not is_cumulative(series))
    if by in vocabulary.WEIGHTINGS:
        candidates = _narrowed(candidates, lambda series: series.says(vocabulary.WEIGHTINGS[by]))
    return _narrowed(candidates, lambda series: series.says(vocabulary.AVERAGE))


def _names_no_weighting(series: Series) -> bool:
    return not any(series.says(phrases) for phrases in vocabulary.WEIGHTINGS.values())


def _column_of_sample(table: Table, others: list[Series], sizes: Series, dialogue: Dialogue) -> str:
    """Return the name of the column that `--sample` means: in "Size, Latex, Silica", sample 2 is "Silica"."""
    candidates = [series for series in others if series.label] or others
    if len(candidates) == 1 and not _could_be_amounts(candidates[0], sizes, table, dialogue):
        return ""
    names = distinct([series.label for series in candidates])
    index = index_of("sample", dialogue.chosen["sample"], names)
    return table.name_of(candidates[index])


def _take_as_particles(table: Table, sizes: Series, has_edges: bool, dialogue: Dialogue) -> None:
    """Note that each row is one particle, but ask if the table seems to have amounts after all."""
    names = [*table.names, NO_AMOUNTS]
    others = [series for series in table.series if series is not sizes]
    has_shares = sizes.is_ordered and any(
        series.sums_to_a_whole or series.says(vocabulary.PER_CENT) for series in others
    )
    is_label_of_both = sizes.says(vocabulary.PER_CENT)  # "Size Volume %" in one cell
    if has_shares or has_edges or is_label_of_both:
        dialogue.ask("amount-column", names, "no column is clearly the amounts, and the rows may not be particles")
        return
    dialogue.record("amount-column", names, NO_AMOUNTS, "as each row looks like one particle")


def _amount_column(
    table: Table, sizes: Series, upper_edges: Series | None, dialogue: Dialogue, sample_means_column: bool
) -> Series | None:
    """Return the amounts, or None if each row is one particle. If several columns may be, ask."""
    names = [*table.names, NO_AMOUNTS]
    others = [series for series in table.series if series not in (sizes, upper_edges) and series.is_numeric]
    name = dialogue.chosen_by_user("amount-column", names)
    if not name and "amount-column" in table.from_format:
        name = dialogue.record("amount-column", names, table.from_format["amount-column"])
    if not name and sample_means_column and others and "sample" in dialogue.chosen:
        name = _column_of_sample(table, others, sizes, dialogue)
        if name:
            dialogue.record("amount-column", names, name, BY_THE_USER)
    if name:
        return None if name == NO_AMOUNTS else table.named(name)

    if dialogue.is_open("size-column") and not sizes.is_ordered:
        return None  # so far it looks like a list of particles, whichever column is chosen

    candidates = others
    if not table.is_along_rows:
        candidates = [series for series in others if _could_be_amounts(series, sizes, table, dialogue)]
    candidates = _preferred(candidates, dialogue.chosen.get("by", ""))
    if not candidates:
        _take_as_particles(table, sizes, upper_edges is not None, dialogue)
        return None
    if len(candidates) > 1:
        rivals = [table.name_of(series) for series in candidates]
        numbers = ", ".join(str(table.series.index(series) + 1) for series in candidates[:_MOST_RIVALS_NAMED])
        more = ", …" if len(rivals) > _MOST_RIVALS_NAMED else ""
        question = f"the table has {len(rivals)} sets of amounts: {listed(rivals)}, in its columns {numbers}{more}"
        dialogue.ask("amount-column", names, question, rivals)
        # Go on with a column that names no weighting, so that "number or volume" is asked in the same round.
        return _narrowed(candidates, _names_no_weighting)[0]

    dialogue.record("amount-column", names, table.name_of(candidates[0]))
    return candidates[0]


def with_upper_edges(table: Table, sizes: Series, amounts: Series | None, dialogue: Dialogue) -> Chosen:
    """Return the series to read, with any upper edges beside the sizes, unless the user has ruled those out."""
    upper_edges = _upper_edges(table, sizes)
    is_ruled_out = dialogue.chosen.get("bins", "lower") != "lower" or amounts is upper_edges
    return Chosen(sizes, None if is_ruled_out else upper_edges, amounts)


def columns(table: Table, dialogue: Dialogue, sample_means_column: bool) -> Chosen:
    """Return the series to read. `--sample` means a column where it has not been used to choose among tables."""
    sizes = _size_column(table, dialogue)
    amounts = _amount_column(table, sizes, _upper_edges(table, sizes), dialogue, sample_means_column)
    return with_upper_edges(table, sizes, amounts, dialogue)
