"""Recognisers find the tables in a sheet. They only propose: the user can point at other cells."""

import numpy as np

from ...cells.sheets import Sheet
from ..tables import Samples, Table
from . import columns, rows, snapshots

# Each of these knows its format by a mark that no other has.
_FORMATS = (snapshots.lammps_dump, snapshots.lammps_data, snapshots.extended_xyz, rows.zetasizer, rows.horiba)
# One sheet may pass for both of these, so the better fit counts. The first wins a tie.
_LAYOUTS = (columns.named, rows.sizes_over_amounts)
_FEWEST_IN_A_ROW = 5  # rising numbers, which a row of some other table would hardly have by chance


def _cells_explained(table: Table) -> int:
    """Return how many cells a table reads as sizes. A row counts only if it rises, and has its amounts under it."""
    sizes = table.series[0]
    if not table.is_along_rows:
        return len(sizes.run)
    is_rising = bool((np.diff(sizes.first_numbers) > 0).all())
    is_row_of_sizes = is_rising and len(sizes.first_numbers) >= _FEWEST_IN_A_ROW
    amounts = table.series[1]
    # There may be one edge more than there are bins.
    is_filled = len(amounts.first_numbers) >= len(sizes.first_numbers) - 1
    return len(sizes.run) if is_row_of_sizes and is_filled else 0


def _fit(samples: Samples) -> int:
    return sum(_cells_explained(sample.table) for sample in samples)


def labelled_samples(sheet: Sheet) -> Samples:
    """Return the samples of a table that shows by its format or by its labels that it holds sizes."""
    for recogniser in _FORMATS:
        if samples := recogniser(sheet):
            return samples
    proposals = [recogniser(sheet) for recogniser in _LAYOUTS]
    return max(filter(None, proposals), key=_fit, default=[])


def samples_in(sheet: Sheet) -> Samples:
    """Return the samples of a labelled table, or else of any rows of numbers."""
    return labelled_samples(sheet) or rows.one_line(sheet) or columns.unnamed(sheet)
