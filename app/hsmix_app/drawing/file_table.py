"""Each model's deviation from the points in a user's file."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hsmix_core.comparison import predicted_pressures, predicted_virials, values_of
from hsmix_core.datasets import PressureDatum, VirialDatum
from hsmix_core.models import eos_models, virial_models

from ...drawing.sources import FLUIDS, why_no_pressures, why_no_virials
from ...drawing.table import Column, Table
from ...state import ETA_ENDS, State, as_query
from .deviations import PRESSURE_COLUMNS, VIRIAL_COLUMNS, deviation_row, rms_row


def _link(datum: VirialDatum | PressureDatum) -> str:
    """The view that shows this point, as far as the sliders reach."""
    alpha = max(datum.alpha, State().ranges["alpha"].min)
    if isinstance(datum, PressureDatum):
        return as_query(d=datum.d, alpha=alpha, x1=datum.x1, eta=min(datum.eta, ETA_ENDS[datum.d]))
    return as_query(d=datum.d, n=datum.n1 + datum.n2, n1=max(datum.n1, 1), alpha=alpha)


def file_deviations(name: str, data: Sequence[Any], pure: str, table: str) -> Table:
    """`data` is all VirialDatum or all PressureDatum. A model that cannot treat a row leaves its cell empty."""
    is_virial = isinstance(data[0], VirialDatum)
    orders = [(datum.d, datum.n1 + datum.n2 if is_virial else 2) for datum in data]
    why_not = why_no_virials if is_virial else why_no_pressures
    reasons = {(d, n): why_not(State(d=d, n=n, pure=pure, table=table)) for d, n in sorted(set(orders))}
    offered = {model.name: model for d, _ in reasons for model in (virial_models if is_virial else eos_models)(d)}

    treated = [index for index, order in enumerate(orders) if not reasons[order]]
    part, names = [data[index] for index in treated], list(offered)
    predicted = predicted_virials(part, names, table) if is_virial else predicted_pressures(part, names, pure)
    deviations = np.full((len(names), len(data)), np.nan)
    deviations[:, treated] = np.array(list(predicted.values())) - values_of(part)

    lead = VIRIAL_COLUMNS if is_virial else PRESSURE_COLUMNS
    columns = list(lead)
    for model in offered.values():  # "extended" if it is for any row
        d = min((d for d, _ in reasons if d in model.dimensions), key=lambda d: d in model.published_dimensions)
        columns.append(Column.for_model(model, d, "+#.4g"))
    rows = [
        deviation_row(datum[: len(lead)], [None if math.isnan(value) else value for value in own], link=_link(datum))
        for datum, own in zip(data, deviations.T.tolist(), strict=True)
    ]
    rows.append(rms_row(lead, [values[~np.isnan(values)] for values in deviations]))
    setting = f"the {table} table" if is_virial else f"the {FLUIDS[pure]} pure fluid"
    note = f"Each entry is the model's value, with {setting}, minus the file's."
    if len(treated) < len(data):
        lacking = "The 2001 table has no coefficient" if is_virial else "The 2001 Padé form does not exist"
        note += f" {lacking} for the {len(data) - len(treated):,} rows that are left empty."
    return Table(name, columns, rows, note)
