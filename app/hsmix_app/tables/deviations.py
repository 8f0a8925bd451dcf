"""Each model's deviation from a set of points: this mixture's, the paper's, or those in a user's file."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.comparison import (
    PAPER_TABLES,
    paper_table,
    predicted_pressures,
    predicted_virials,
    rms,
    values_of,
)
from hsmix_core.datasets import OWN, PUBLISHED, PressureDatum, VirialDatum
from hsmix_core.models import MODELS, eos_models, virial_models
from hsmix_core.thermodynamics import compressibility_factors

from ..sources import SOURCES, pressure_points, pressure_stand_in, why_no_pressures, why_no_virials
from ..state import ETA_ENDS, Scene, State, as_query
from .cursors import NO_MODELS
from .table import Column, Row, Table, best_of

VIRIAL_COLUMNS = (
    Column("d", format="d"),
    Column("n1", "n_{1}", "d"),
    Column("n2", "n_{2}", "d"),
    Column("alpha", "α"),
    Column("B_star", "B*", "#.6g"),
    Column("error", "±", ".2g"),
)
PRESSURE_COLUMNS = (
    Column("d", format="d"),
    Column("alpha", "α"),
    Column("x1", "x_{1}"),
    Column("eta", "η"),
    Column("Z", format=".4f"),
    Column("error", "±", ".4f"),
)
_MIXTURE = (Column("d", hidden=True), Column("alpha", hidden=True))
_SHORT_NAMES = {PUBLISHED: "Barošová", OWN: "hsmix"}


def _rms_row(lead: int, label_at: int, deviations: Sequence[Array]) -> Row:
    cells: list[Any] = [None] * lead + [rms(values) if len(values) else None for values in deviations]
    cells[label_at] = "RMS"
    return Row(cells, best_of(cells, lead) if None not in cells[lead:] else (), style="summary")


def mixture_deviations(scene: Scene) -> Table:
    title = f"Z deviations for α = {scene.alpha:.10g}, x₁ = {scene.x1:.10g}, d = {scene.d}"
    if reason := why_no_pressures(scene) or (not scene.eos_models and NO_MODELS):
        return Table(title, note=reason)
    points, stand_in, names = (
        pressure_points(scene),
        pressure_stand_in(scene.d),
        [model.name for model in scene.eos_models],
    )
    wanted = {scene.eta} if points else {scene.eta, *(round(ETA_ENDS[scene.d] * k / 5.5, 3) for k in range(1, 6))}
    etas = [datum.eta for datum in points] + sorted(wanted - {datum.eta for datum in points})
    z = compressibility_factors(scene.mixture, np.array(etas), dict.fromkeys([*names, stand_in]), scene.pure)
    reference = np.append(values_of(points), z[stand_in][len(points) :])
    deviations = [z[name] - reference for name in names]

    rows = []
    for index, (eta, value, *own) in enumerate(np.transpose([etas, reference, *deviations]).tolist()):
        source, error = "exact" if scene.d == 1 else stand_in, None
        if simulated := index < len(points):
            source, error = (
                _SHORT_NAMES.get(points[index].source, SOURCES[points[index].source].label),
                points[index].error,
            )
        cells = [scene.d, scene.alpha, scene.x1, eta, source, value, error, *own]
        rows.append(Row(cells, best_of(cells, 7) if simulated else (), style="current" * (eta == scene.eta)))
    rows.sort(key=lambda row: row.cells[3])
    columns = [*_MIXTURE, Column("x1", hidden=True), PRESSURE_COLUMNS[3], Column("source", "From", "s")]
    columns += [PRESSURE_COLUMNS[4], Column("error", "±", ".4f", hidden=not points)]
    columns += [Column.for_model(model, scene.d, "+.4f") for model in scene.eos_models]

    note = "Each entry is the model's Z minus the Z in its row."
    if points:
        rows.append(_rms_row(7, 3, [values[: len(points)] for values in deviations]))
        note += " The best of each simulated row is marked. Rows from hsmix are this project's own simulations"
        note += (
            "; those from Barošová et al. (1996) are published."
            if any(datum.source == PUBLISHED for datum in points)
            else "."
        )
    if len(etas) > len(points) and scene.d > 1:
        note += f" No simulation exists {'at the cursor' if points else 'for this mixture'}, so {stand_in} stands in."
    return Table(title, columns, rows, note)


def paper_deviations(number: str) -> Table:
    (data, deviations), pure = paper_table(number), PAPER_TABLES[number][0]
    columns = [*_MIXTURE, *PRESSURE_COLUMNS[2:4], Column("Z", "Z_{sim}", ".3f")]
    columns += [Column.for_model(MODELS[name], 3, "+.3f") for name in deviations]
    rows = []
    for index, datum in enumerate(data):
        cells = [*datum[:5], *(float(values[index]) for values in deviations.values())]
        rows.append(Row(cells, best_of(cells, 5), style="first" * (datum.x1 != data[index - 1].x1)))
    fluid = "Carnahan–Starling" if pure == "CS" else "2001 Padé"
    note = "Model minus simulation (Barošová et al. 1996) for spheres with α = 0.3, computed here from the formulas."
    if pure != "CS":
        note += " The paper does not print its Padé form: this one is our reconstruction."
    return Table(
        f"Table {number} of the paper: {fluid} fluid",
        columns,
        [*rows, _rms_row(5, 2, list(deviations.values()))],
        note,
    )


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

    columns = [*(VIRIAL_COLUMNS if is_virial else PRESSURE_COLUMNS)]
    for model in offered.values():
        d = min((d for d, _ in reasons if d in model.dimensions), key=lambda d: d in model.published_dimensions)
        columns.append(Column.for_model(model, d, "+#.4g"))
    rows = []
    for datum, own in zip(data, np.transpose(deviations).tolist(), strict=True):
        cells = [*datum[:6], *(None if math.isnan(value) else value for value in own)]
        rows.append(Row(cells, best_of([np.inf if cell is None else cell for cell in cells], 6), _link(datum)))
    rows.append(_rms_row(6, 0, [values[~np.isnan(values)] for values in deviations]))
    setting = f"the {table} table" if is_virial else f"the {pure} pure fluid"
    note = f"Each entry is the model's value, with {setting}, minus the file's."
    return Table(name, columns, rows, " ".join([note, *[reason for reason in reasons.values() if reason][:1]]))
