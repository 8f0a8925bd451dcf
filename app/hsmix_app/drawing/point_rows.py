"""Table rows that describe a point, and the models' deviations from it."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.judging import clearly_best, rms

from .table import Column, Row, cells_of, places_for

VIRIAL_COLUMNS = (
    Column("d", format="d"),
    Column("n1", "n_{1}", "d"),
    Column("n2", "n_{2}", "d"),
    Column("alpha", "α"),
    Column("B_star", "B*", "#.6g", follows_error=True),
    Column("error", "±", "#.2g", follows_error=True),
)
Z_COLUMN = Column("Z", format=".4f", follows_error=True)
Z_ERROR_COLUMN = Column("error", "±", ".4f", follows_error=True)
PRESSURE_COLUMNS = (
    Column("d", format="d"),
    Column("alpha", "α"),
    Column("x1", "x_{1}"),
    Column("eta", "η"),
    Z_COLUMN,
    Z_ERROR_COLUMN,
)
REFERENCE_COLUMNS = (
    Column("reference", "Reference", "#.6g", follows_error=True),
    Column("reference_error", "±", ".1g", follows_error=True),
)


def point_cells(datum: Any) -> list[Any]:
    """The cells that describe a point, in the order of VIRIAL_COLUMNS or of PRESSURE_COLUMNS."""
    return [value for name, value in datum._asdict().items() if name != "source"]


def add_reference(rows: Sequence[Row], references: Iterable[float], errors: Iterable[float]) -> None:
    """Give each row its cells under REFERENCE_COLUMNS, and the error that sets its digits."""
    for row, reference, error in zip(rows, references, errors, strict=True):
        row.cells = [*row.cells, reference, error or "exact"]
        row.error = error


def least_margin(error: float) -> float:
    """How far the best model must beat the next to be marked: by the error, and by a unit in the last digit shown."""
    if not error:
        return 0
    last_digit = 10.0 ** -places_for(error)
    return max(error, last_digit)


def deviation_row(
    point_cells: Sequence[Any], deviations: Iterable[float], error: float | None, style: str = "", link: str = ""
) -> Row:
    """A row of the cells that describe a point, and then of each model's deviation from that point.

    A model that is clearly the closest is marked, unless the error to judge by is None.
    """
    cells = cells_of(deviations)
    best_models = [] if error is None else clearly_best(cells, least_margin(error))
    best_cells = [len(point_cells) + index for index in best_models]
    return Row([*point_cells, *cells], best_cells, link, style, error)


def rms_of_known(values: Array) -> float:
    """The root mean square of the values that are not NaN. It is NaN if they all are."""
    known = values[~np.isnan(values)]
    return rms(known) if len(known) else np.nan


def rms_row(point_columns: Sequence[Column], deviations: Iterable[Array], error: float | None) -> Row:
    """The summary row: "RMS" under the columns that describe a point, and then each model's RMS deviation."""
    first_shown = next(column for column in point_columns if not column.hidden)
    label_cells = ["RMS" if column is first_shown else None for column in point_columns]
    return deviation_row(label_cells, map(rms_of_known, deviations), error, style="summary")
