"""Each model's deviation from the points in a user's file."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from hsmix_core.data import PressureDatum, VirialDatum
from hsmix_core.judging import (
    predicted_pressures,
    predicted_virials,
    reference_pressures,
    reference_virials,
    rms,
    values_of,
)
from hsmix_core.models import MODELS, Model

from ..state import ETA_ENDS, State, as_query
from .markup import MAX_ROWS
from .plot import errors_of
from .point_rows import PRESSURE_COLUMNS, VIRIAL_COLUMNS, deviation_row, point_cells, rms_row
from .sources import FLUIDS, why_no_pressures, why_no_virials
from .table import Column, Table, cells_of

_REFERENCE = (Column("REF", "Reference", "+#.4g", follows_error=True), Column("REF_uncertainty", "±", "#.2g"))


def _plot_of(datum: VirialDatum | PressureDatum) -> dict[str, float]:
    """The settings at which a plot shows this point."""
    if isinstance(datum, PressureDatum):
        return {"d": datum.d, "alpha": datum.alpha, "x1": datum.x1}
    return {"d": datum.d, "n": datum.n1 + datum.n2}


def _link(datum: VirialDatum | PressureDatum) -> str:
    if isinstance(datum, PressureDatum):
        return as_query(**_plot_of(datum), eta=min(datum.eta, ETA_ENDS[datum.d]))
    return as_query(**_plot_of(datum), n1=max(datum.n1, 1), alpha=datum.alpha)


def by_plot(data: Sequence[Any]) -> list[dict[str, Any]]:
    """For the browser, which sends a group back when the sliders stand `where` it belongs."""
    groups = defaultdict(list)
    for datum in data:
        groups[tuple(_plot_of(datum).items())].append(datum._asdict())
    return [{"where": dict(where), "points": points} for where, points in groups.items()]


def _column(model: Model, dimensions: set[int]) -> Column:
    """It is "extended" if it is for any row."""
    d = min(dimensions & set(model.dimensions), key=lambda d: d in model.published_dimensions)
    return Column.for_model(model, d, "+#.4g", follows_error=True)


def file_deviations(name: str, data: Sequence[Any], state: State, most_rows: int | None = None) -> Table:
    """`data` is all VirialDatum or all PressureDatum. A model that cannot treat a row leaves its cell empty."""
    is_virial = isinstance(data[0], VirialDatum)
    orders = [(datum.d, datum.n1 + datum.n2 if is_virial else 2) for datum in data]
    why_not = why_no_virials if is_virial else why_no_pressures
    reasons = {(d, n): why_not(State(d=d, n=n, pure=state.pure, table=state.table)) for d, n in set(orders)}
    dimensions = {d for d, _ in reasons}
    models = [
        model
        for model in map(MODELS.__getitem__, state.models)
        if dimensions & set(model.dimensions) and (model.reduced_virial or not is_virial)
    ]

    treated = [index for index, order in enumerate(orders) if not reasons[order]]
    part, names = [data[index] for index in treated], [model.name for model in models]
    predicted = (
        predicted_virials(part, names, state.table) if is_virial else predicted_pressures(part, names, state.pure)
    )
    deviations = np.full((len(names), len(data)), np.nan)
    deviations[:, treated] = np.reshape([*predicted.values()], (len(names), len(part))) - values_of(part)
    references, uncertainties = reference_virials(data) if is_virial else reference_pressures(data)
    references -= values_of(data)

    lead, rows = VIRIAL_COLUMNS if is_virial else PRESSURE_COLUMNS, []
    for index, datum in enumerate(data[:most_rows]):
        row = deviation_row(
            point_cells(datum), deviations[:, index], datum.error or 0, link=_link(datum) if index < MAX_ROWS else ""
        )
        row.cells = [*row.cells, *cells_of([references[index], uncertainties[index]])]
        rows.append(row)
    rows.append(rms_row(lead, deviations, rms(errors_of(data))))
    rows[-1].cells = [*rows[-1].cells, rms_row(lead, [references], None).cells[-1], None]

    setting = f"the {state.table} table" if is_virial else f"the {FLUIDS[state.pure]} pure fluid"
    note = (
        f"Each entry is the model's value, with {setting}, minus the file's. The reference is this project's own fit."
    )
    if len(treated) < len(data):
        lacking = "The 2001 table has no coefficient" if is_virial else "That pure fluid does not exist"
        note += f" {lacking} for the {len(data) - len(treated):,} rows that are left empty."
    if np.isnan(references).any():
        note += f" Rows beyond the reference's range: {np.isnan(references).sum():,}."
    return Table(name, [*lead, *(_column(model, dimensions) for model in models), *_REFERENCE], rows, note)
