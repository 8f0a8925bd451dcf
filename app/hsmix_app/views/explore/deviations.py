"""Each model's deviation from a set of points: this mixture's simulations, or the paper's."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.comparison import PAPER_TABLES, paper_table, rms, values_of
from hsmix_core.datasets import OWN, PUBLISHED, PressureDatum
from hsmix_core.models import MODELS
from hsmix_core.thermodynamics import compressibility_factors

from ...drawing.sources import SOURCES, pressure_points, pressure_stand_in, why_no_pressures
from ...drawing.table import Column, Row, Table, nearest_to_zero
from ...state import ETA_ENDS, Scene
from .cursors import NO_MODELS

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


def deviation_row(lead: Sequence[Any], deviations: Sequence[float | None], style: str = "", link: str = "") -> Row:
    """Cells that describe a point, then each model's deviation, with the smallest marked."""
    return Row([*lead, *deviations], [len(lead) + index for index in nearest_to_zero(deviations)], link, style)


def rms_row(lead: Sequence[Column], deviations: Iterable[Array]) -> Row:
    first_shown = next(column for column in lead if not column.hidden)
    cells = ["RMS" if column is first_shown else None for column in lead]
    return deviation_row(cells, [rms(values) if len(values) else None for values in deviations], "summary")


def _mixture_note(scene: Scene, points: list[PressureDatum], has_stand_in: bool) -> str:
    sources, note = {datum.source for datum in points}, "Each entry is the model's Z minus the Z in its row."
    if points:
        note += " The best of each simulated row is marked."
    if OWN in sources:
        note += " Rows from hsmix are this project's own simulations."
    if PUBLISHED in sources:
        note += " Rows from Barošová et al. (1996) are published."
    if has_stand_in and scene.d > 1:
        where = "at the cursor" if points else "for this mixture"
        note += f" No simulation exists {where}, so {pressure_stand_in(scene.d)} stands in."
    return note


def mixture_deviations(scene: Scene) -> Table:
    title = f"Z deviations for α = {scene.alpha:.10g}, x₁ = {scene.x1:.10g}, d = {scene.d}"
    if reason := why_no_pressures(scene) or (not scene.eos_models and NO_MODELS):
        return Table(title, note=reason)
    points, stand_in = pressure_points(scene), pressure_stand_in(scene.d)
    names, count = [model.name for model in scene.eos_models], len(points)
    wanted = {scene.eta} if points else {scene.eta, *(round(ETA_ENDS[scene.d] * k / 5.5, 3) for k in range(1, 6))}
    etas = [datum.eta for datum in points] + sorted(wanted - {datum.eta for datum in points})
    z = compressibility_factors(scene.mixture, np.array(etas), dict.fromkeys([*names, stand_in]), scene.pure)
    reference = np.append(values_of(points), z[stand_in][count:])
    deviations = np.array([z[name] for name in names]) - reference

    rows = []
    for index in sorted(range(len(etas)), key=etas.__getitem__):
        state, own = [scene.d, scene.alpha, scene.x1, etas[index]], deviations[:, index].tolist()
        style = "current" * (etas[index] == scene.eta)
        if index < count:
            datum = points[index]
            source = _SHORT_NAMES.get(datum.source, SOURCES[datum.source].label)
            rows.append(deviation_row([*state, source, datum.value, datum.error], own, style))
        else:
            source = "exact" if scene.d == 1 else stand_in
            rows.append(Row([*state, source, float(reference[index]), None, *own], style=style))
    lead = [*_MIXTURE, Column("x1", hidden=True), Column("eta", "η"), Column("source", "From", "s")]
    lead += [Column("Z", format=".4f"), Column("error", "±", ".4f", hidden=not points)]
    if points:
        rows.append(rms_row(lead, deviations[:, :count]))
    columns = [*lead, *(Column.for_model(model, scene.d, "+.4f") for model in scene.eos_models)]
    return Table(title, columns, rows, _mixture_note(scene, points, len(etas) > count))


def paper_deviations(number: str) -> Table:
    (data, deviations), pure = paper_table(number), PAPER_TABLES[number][0]
    lead = [*_MIXTURE, Column("x1", "x_{1}"), Column("eta", "η"), Column("Z", "Z_{sim}", ".3f")]
    rows = [
        deviation_row(datum[: len(lead)], own, "first" * (datum.x1 != data[index - 1].x1))
        for index, (datum, own) in enumerate(zip(data, np.transpose([*deviations.values()]).tolist(), strict=True))
    ]
    title = f"Table {number} of the paper: {'Carnahan–Starling' if pure == 'CS' else '2001 Padé'} fluid"
    note = "Model minus simulation (Barošová et al. 1996) for spheres with α = 0.3, computed here from the formulas."
    if pure != "CS":
        note += " The paper does not print its Padé form: this one is our reconstruction."
    columns = [*lead, *(Column.for_model(MODELS[name], 3, "+.3f") for name in deviations)]
    return Table(title, columns, [*rows, rms_row(lead, deviations.values())], note)
