"""Which sample and which columns of a recognised table to read. What is in doubt is asked."""

from typing import NamedTuple

import numpy as np

from hsmix_core.checks import InputError

from ..dialogue import BY_THE_USER, Dialogue, index_of, listed
from . import vocabulary as said
from .options import NO_AMOUNTS
from .tables import Samples, Series, Table, distinct

_FEW_ROWS = 12  # so few sizes in no order may still be a table of amounts
_CHOOSE_NONE = f"choose the amount column {NO_AMOUNTS!r}"
_NO_SIZE = said.ERROR | said.PER_CENT | said.PER_LENGTH  # "Diameter error" and "% of size" are no sizes


class Chosen(NamedTuple):
    sizes: Series
    upper_edges: Series | None  # if the sizes are the lower ones, and these have a column too
    amounts: Series | None  # None if each row is one particle


def sample(samples: Samples, dialogue: Dialogue) -> tuple[str, Table]:
    """With its name. A lone sample that has no name leaves `--sample` to count its columns."""
    labels = [label for label, _ in samples]
    names = distinct(labels)
    wanted = dialogue.chosen.get("sample", "")
    if len(samples) == 1:
        if labels[0] and wanted:
            index_of("sample", wanted, names)
        return samples[0]
    if wanted and wanted in labels and wanted not in names and not wanted.isdecimal():  # some samples share a name
        name = dialogue.note("sample", names, names[labels.index(wanted)], BY_THE_USER)
        if labels.count(wanted) > 1:
            dialogue.warnings.append(f"{labels.count(wanted)} samples have that name: choose the others by number.")
    elif not (name := dialogue.users("sample", names)):
        dialogue.ask("sample", names, f"the table has {len(names)} samples: {listed(names)}")
        name = names[0]
    return name, samples[names.index(name)][1]


def _is_jagged(series: Series) -> bool:
    """Amounts rise and fall a few times. A list of particles turns at two of every three."""
    turns = np.diff(np.sign(np.diff(series.glance))) != 0
    return len(turns) >= 6 and bool(turns.mean() > 0.45)


def _labelled_sizes(numeric: list[Series]) -> list[Series]:
    for phrases in said.SIZE_LABELS:
        if found := [each for each in numeric if each.says(phrases) and not each.says(_NO_SIZE)]:
            return found
    return []


def _unlabelled_sizes(table: Table, numeric: list[Series], has_amounts: bool) -> list[Series]:
    """Of two bare columns the first is the size, unless it only numbers the particles, or both look like lists."""
    if len(numeric) == 2 and _is_jagged(numeric[1]):
        numeric = [each for each in numeric if not each.counts_rows]
    is_bare_pair = len(table.series) == 2 and not any(each.label for each in numeric)
    if is_bare_pair and (has_amounts or numeric[0].is_ordered or len(numeric[0].head) <= _FEW_ROWS):
        return numeric[:1]
    return numeric


def _upper_edges(table: Table, sizes: Series) -> Series | None:
    """The column that is labelled so, or one in which each number starts the next bin."""
    if not sizes.is_ordered:
        return None
    for other in table.series:
        if other is sizes:
            continue
        is_labelled = sizes.says(said.LOWER) and other.says(said.UPPER) and other.says(said.PLAIN_SIZE)
        has_same_length = len(other.glance) == len(sizes.glance) > 3
        is_shifted = has_same_length and (other.glance[:-1] == sizes.glance[1:]).all() and not other.counts_rows
        if is_labelled or (is_shifted and not sizes.has_repeats):
            return other
    return None


def _size_column(table: Table, dialogue: Dialogue) -> Series:
    if name := dialogue.users("size-column", table.names):
        return table.named(name)
    numeric = [each for each in table.series if each.is_numeric]
    if not numeric:
        raise InputError("the table has no numbers")
    if name := table.name_of(numeric[0]) if table.is_along_rows else table.known.get("size-column", ""):
        return table.named(dialogue.note("size-column", table.names, name))

    if found := _labelled_sizes(numeric):
        uppers = [_upper_edges(table, each) for each in found]
        found = [each for each in found if each not in uppers]
        is_plain = len(found) == 1
        question = f"two columns stand for the size: {' and '.join(repr(table.name_of(each)) for each in found[:6])}"
    else:
        for each in table.series:
            if each.says(said.PLAIN_SIZE):
                raise InputError(f"the column {table.name_of(each)!r} has no numbers")
        found = _unlabelled_sizes(table, numeric, has_amounts="by" in dialogue.chosen)
        is_bare_pair = len(numeric) == len(table.series) == 2 and not any(each.label for each in numeric)
        is_plain = len(found) == 1 and (len(table.series) == 1 or is_bare_pair)
        question = "no header names a column as the size, diameter or radius"
        if is_plain and is_bare_pair:
            dialogue.warnings.append(
                f"The {'first' if found[0] is numeric[0] else 'second'} column is taken as the size."
            )

    if is_plain:
        dialogue.note("size-column", table.names, table.name_of(found[0]))
    else:
        dialogue.ask("size-column", table.names, question, [table.name_of(each) for each in found])
    return found[0]


def _grows_with(series: Series, sizes: Series) -> bool:
    """Whether it is each particle's own area, volume or mass: a power of its size, to 5%."""
    if len(series.glance) != len(sizes.glance) or len(sizes.glance) < 4 or not (series.glance * sizes.glance).all():
        return False
    logs, size_logs = np.log(series.glance), np.log(sizes.glance)
    return any(np.std(logs - power * size_logs) < 0.05 < np.std(logs) for power in (1, 1.5, 2, 3))


def _is_the_materials_density(series: Series, sizes: Series) -> bool:
    """A bare "Density" is that if it never changes, or if the sizes cannot be those of bins."""
    is_list = sizes.has_repeats or (not sizes.is_ordered and len(sizes.head) > _FEW_ROWS)
    is_constant = len(set(series.glance)) == 1
    return series.says(said.MATERIAL_DENSITY) or (series.says(said.BARE_DENSITY) and (is_list or is_constant))


def _could_be_amounts(series: Series, sizes: Series, table: Table, dialogue: Dialogue) -> bool:
    is_alone = sum(each.is_numeric for each in table.series) == 2
    if is_alone and series.says(said.LONE_X):
        return True
    if series.counts_rows and (series.says(said.ROW_NUMBER) or (not sizes.is_ordered and len(sizes.head) > 3)):
        # 1, 2, 3, … numbers the rows, unless nothing is labelled and the sizes are in order.
        return not series.label and not sizes.label and sizes.is_ordered and series.glance[0] == 1

    is_another_size = series.says(said.PLAIN_SIZE) and not series.says(said.PER_CENT | said.PER_LENGTH)
    if is_another_size or series.says(said.ERROR | said.PARTICLE_NUMBER) or _is_the_materials_density(series, sizes):
        return False
    if series.says(said.PARTICLES_OWN):
        return sizes.is_ordered and series.sums_to_a_whole
    if sizes.is_ordered or series.sums_to_a_whole:
        return True
    if series.says(said.AMOUNT):
        return not _grows_with(series, sizes)
    return "by" in dialogue.chosen and (is_alone or len(sizes.head) <= _FEW_ROWS)


def is_cumulative(series: Series) -> bool:
    """In ISO 9276 a capital Q is."""
    return series.says(said.CUMULATIVE) or (
        series.says(said.ISO_DENSITY) and series.label[0] == "Q" and series.is_ordered
    )


def _preferred(found: list[Series], by: str) -> list[Series]:
    """Each preference in turn narrows the choice, unless none is left by it."""
    for is_better in (
        lambda each: not each.says(said.INTENSITY | said.SURFACE),
        lambda each: not is_cumulative(each),
        lambda each: by in said.WEIGHTINGS and each.says(said.WEIGHTINGS[by]),
        lambda each: each.says(said.AVERAGE),
    ):
        found = list(filter(is_better, found)) or found
    return found


def _counted_by_sample(table: Table, others: list[Series], sizes: Series, dialogue: Dialogue) -> str:
    """The name of the column that `--sample` means, among the columns of numbers beside the sizes."""
    counted = [each for each in others if each.label] or others
    if len(counted) == 1 and not _could_be_amounts(counted[0], sizes, table, dialogue):
        return ""
    index = index_of("sample", dialogue.chosen["sample"], distinct([each.label for each in counted]))
    return table.name_of(counted[index])


def _take_as_particles(table: Table, sizes: Series, has_edges: bool, dialogue: Dialogue) -> None:
    """Unless amounts would be lost by that."""
    names = [*table.names, NO_AMOUNTS]
    others = [each for each in table.series if each is not sizes]
    for each in others:
        if each.says(said.AMOUNT) and not each.is_numeric:
            raise InputError(
                f"the column {table.name_of(each)!r} has no numbers: if each row is one particle, {_CHOOSE_NONE}"
            )
    has_shares = sizes.is_ordered and any(each.sums_to_a_whole or each.says(said.PER_CENT) for each in others)
    if has_shares or has_edges or sizes.says(said.PER_CENT | said.BY_VOLUME):
        dialogue.ask("amount-column", names, "no column is clearly the amounts, and the rows may not be particles")
        return
    dialogue.note("amount-column", names, NO_AMOUNTS, "as each row looks like one particle")


def _amount_column(
    table: Table, sizes: Series, uppers: Series | None, dialogue: Dialogue, counts_samples: bool
) -> Series | None:
    names = [*table.names, NO_AMOUNTS]
    others = [each for each in table.series if each not in (sizes, uppers) and each.is_numeric]
    name = dialogue.users("amount-column", names) or table.known.get("amount-column")
    if not name and counts_samples and others and "sample" in dialogue.chosen:
        name = _counted_by_sample(table, others, sizes, dialogue)
    if name:
        dialogue.note("amount-column", names, name, BY_THE_USER)
        return None if name == NO_AMOUNTS else table.named(name)

    if dialogue.is_open("size-column") and not sizes.is_ordered:
        return None  # so far it looks like a list of particles, whichever column is chosen

    found = [each for each in others if table.is_along_rows or _could_be_amounts(each, sizes, table, dialogue)]
    found = _preferred(found, dialogue.chosen.get("by", ""))
    if not found:
        _take_as_particles(table, sizes, uppers is not None, dialogue)
        return None
    if len(found) > 1:
        rivals = [table.name_of(each) for each in found]
        dialogue.ask("amount-column", names, f"the table has {len(found)} sets of amounts: {listed(rivals)}", rivals)
        # The stand-in is the one that leaves most open, so that any choice among them settles the reading.
        return min(found, key=lambda each: any(map(each.says, said.WEIGHTINGS.values())))

    (amounts,) = found
    is_like_a_list = not sizes.is_ordered or amounts.counts_rows or (sizes.counts_rows and not sizes.label)
    if is_like_a_list and not amounts.sums_to_a_whole:
        dialogue.warnings.append(f"This could also be a list of particles: if so, {_CHOOSE_NONE}.")
    dialogue.note("amount-column", names, table.name_of(amounts))
    return amounts


def columns(table: Table, dialogue: Dialogue, counts_samples: bool) -> Chosen:
    """`counts_samples` says that `--sample` has not chosen among tables, and so is free to count columns."""
    sizes = _size_column(table, dialogue)
    uppers = _upper_edges(table, sizes)
    amounts = _amount_column(table, sizes, uppers, dialogue, counts_samples)
    is_overruled = dialogue.chosen.get("bins", "lower") != "lower" or amounts is uppers
    return Chosen(sizes, None if is_overruled else uppers, amounts)
