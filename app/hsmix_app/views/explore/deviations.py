"""Each model's deviation from simulations and the reference: for this mixture, or in the paper's tables."""

import numpy as np

from hsmix_core.data import OWN, PUBLISHED, PressureDatum
from hsmix_core.judging import PAPER_TABLES, paper_table, rms, spread, values_of
from hsmix_core.known import FREEZING
from hsmix_core.models import MODELS

from ...drawing.plot import errors_of
from ...drawing.point_rows import PRESSURE_COLUMNS, deviation_row, rms_row
from ...drawing.sources import NO_MODELS, SOURCES, fit_end_note, pressure_points, why_no_pressures, why_no_reference
from ...drawing.table import SPREAD, Column, Row, Table, cells_of
from ...scene import Scene
from ...state import ETA_ENDS
from .eos import curves_at

_MIXTURE = (Column("d", hidden=True), Column("alpha", hidden=True))
_STATE = (*_MIXTURE, Column("x1", hidden=True), Column("eta", "η"))
_SHORT_NAMES = {PUBLISHED: "Barošová", OWN: "hsmix"}
_PRINTED = 0.0005  # the rounding of the paper's tables


def _even_etas(d: int) -> set[float]:
    return {round(FREEZING.get(d, ETA_ENDS[d]) * k / 5, 3) for k in range(1, 6)}


def _model_values(scene: Scene, mixture: str) -> Table:
    """Where there is nothing to measure from."""
    curves = curves_at(scene, np.array(sorted({scene.eta, *_even_etas(scene.d)})))
    rows = [
        Row([scene.d, scene.alpha, scene.x1, *cells_of(cells)], style="current" if cells[0] == scene.eta else "")
        for cells in zip(curves.x, *curves.models.values(), spread(curves.models.values()), strict=True)
    ]
    columns = [*_STATE, *(Column.for_model(model, scene.d, ".4f") for model in scene.eos_models), SPREAD]
    note = f"{why_no_reference(scene.mixture, 0)} So these are the models' own values, and none is ranked."
    return Table(f"Z of each model for {mixture}", columns, rows, note)


def _mixture_note(scene: Scene, points: list[PressureDatum], has_values: bool) -> str:
    sources = {datum.source for datum in points}
    sentences = {
        "Each entry is the model's Z minus its row's. The nearest is marked if it leads by more than ±.": True,
        "The reference is this project's own fit.": scene.d > 1,
        "Rows from hsmix are its own simulations, corrected to an infinite box.": OWN in sources,
        "Rows from Barošová et al. (1996) are published, with no error to rank by.": PUBLISHED in sources,
        f"{why_no_reference(scene.mixture, scene.eta)} So the last row has the models' own Z, unranked.": has_values,
        fit_end_note(scene, scene.eta): True,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies and sentence)


def mixture_deviations(scene: Scene) -> Table:
    mixture = f"α = {scene.alpha:.10g}, x₁ = {scene.x1:.10g}, d = {scene.d}"
    title, points = f"Z deviations for {mixture}", pressure_points(scene)
    if reason := why_no_pressures(scene) or (not scene.eos_models and NO_MODELS):
        return Table(title, note=reason)
    if why_no_reference(scene.mixture, 0) and not points:
        return _model_values(scene, mixture)

    # Each row's point, or None for the reference. A mixture with few points gets rows across the range.
    wanted = {scene.eta} if len(points) > 2 else {scene.eta, *_even_etas(scene.d)}
    etas = [datum.eta for datum in points] + sorted(wanted)
    curves = curves_at(scene, np.array(etas))
    z = np.transpose([*curves.models.values()])
    rows, beyond = [], []
    for index in sorted(range(len(etas)), key=etas.__getitem__):
        state, style = [scene.d, scene.alpha, scene.x1, etas[index]], "current" if etas[index] == scene.eta else ""
        value, error = cells_of([curves.reference[index], curves.error[index]])
        source = "exact" if scene.d == 1 else "reference"
        if index < len(points):
            datum = points[index]
            source, value, error = _SHORT_NAMES.get(datum.source, SOURCES[datum.source].label), datum.value, datum.error
        if value is not None:
            rows.append(deviation_row([*state, source, value, error], z[index] - value, error, style))
        elif style:
            apart = SPREAD.text(float(spread(z[index]))) if not np.isnan(z[index]).all() else "unknown"
            beyond.append(Row([*state, f"spread {apart}", None, None, *cells_of(z[index])], style="values"))

    lead = [*_STATE, Column("source", "From", "s"), *PRESSURE_COLUMNS[-2:]]
    if len(points) > 1:
        errors = errors_of(points)
        rows.append(rms_row(lead, z[: len(points)].T - values_of(points), rms(errors) if errors.all() else None))
    columns = [*lead, *(Column.for_model(model, scene.d, "+.4f", follows_error=True) for model in scene.eos_models)]
    return Table(title, columns, rows + beyond, _mixture_note(scene, points, bool(beyond)))


def paper_deviations(number: str) -> Table:
    (data, deviations), pure = paper_table(number), PAPER_TABLES[number][0]
    lead = [*_MIXTURE, Column("x1", "x_{1}"), Column("eta", "η"), Column("Z", "Z_{sim}", ".3f")]
    rows = [
        deviation_row(
            [datum.d, datum.alpha, datum.x1, datum.eta, datum.value],
            own,
            _PRINTED,
            "first" if datum.x1 != data[index - 1].x1 else "",
        )
        for index, (datum, own) in enumerate(zip(data, np.transpose([*deviations.values()]), strict=True))
    ]
    title = f"Table {number} of the paper: {'Carnahan–Starling' if pure == 'CS' else '2001 Padé'} fluid"
    note = (
        "Model minus simulation (Barošová et al. 1996) for spheres with α = 0.3, computed here from the formulas. "
        "The paper quotes no errors, so a mark only says which is nearest, by more than the rounding."
    )
    if pure != "CS":
        note += " The paper does not print its Padé form: this one is our reconstruction."
    columns = [*lead, *(Column.for_model(MODELS[name], 3, "+.3f") for name in deviations)]
    return Table(
        title, columns, [*rows, rms_row(lead, deviations.values(), _PRINTED)], note, {"d": "3", "alpha": "0.3"}
    )
