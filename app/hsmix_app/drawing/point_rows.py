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
PRESSURE_COLUMNS = (
    Column("d", format="d"),
    Column("alpha", "α"),
    Column("x1", "x_{1}"),
    Column("eta", "η"),
    Column("Z", format=".4f", follows_error=True),
    Column("error", "±", ".4f", follows_error=True),
)
REFERENCE_COLUMNS = (
    Column("reference", "Reference", "#.6g", follows_error=True),
    Column("reference_error", "±", ".1g", follows_error=True),
)


def point_cells(datum: Any) -> list[Any]:
    """A point of either kind under VIRIAL_COLUMNS or PRESSURE_COLUMNS."""
    return [value for name, value in datum._asdict().items() if name != "source"]


def deviation_row(
    lead: Sequence[Any], deviations: Iterable[float], error: float | None, style: str = "", link: str = ""
) -> Row:
    """Cells that describe a point, then each model's deviation. With no error to judge by, none is marked.

    The error sets the digits, and a lead that they would not show is no lead.
    """
    cells = cells_of(deviations)
    best = [] if error is None else clearly_best(cells, max(error, 10.0 ** -places_for(error)) if error else 0)
    return Row([*lead, *cells], [len(lead) + index for index in best], link, style, error)


def rms_row(lead: Sequence[Column], deviations: Iterable[Array], error: float | None) -> Row:
    first_shown = next(column for column in lead if not column.hidden)
    cells = ["RMS" if column is first_shown else None for column in lead]
    known = (values[~np.isnan(values)] for values in deviations)
    return deviation_row(cells, [rms(values) if len(values) else np.nan for values in known], error, "summary")
