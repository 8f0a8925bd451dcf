"""Each model's deviation from simulations and the reference: for this mixture, or in the paper's tables."""

from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.data import OWN, PUBLISHED, PressureDatum
from hsmix_core.judging import PAPER_TABLES, paper_table, rms, spread, values_of
from hsmix_core.known import FREEZING
from hsmix_core.models import MODELS

from ...drawing.plot import errors_of
from ...drawing.point_rows import Z_COLUMN, Z_ERROR_COLUMN, deviation_row, rms_row
from ...drawing.sources import (
    NO_MODELS,
    SOURCES,
    fit_end_note,
    pressure_points,
    why_no_pressures,
    why_no_reference,
    why_no_reference_in,
)
from ...drawing.strip import Curves
from ...drawing.table import SPREAD, Column, Row, Table, cells_of
from ...scene import Scene
from ...settings import ETA_ENDS
from .eos import curves_at

_MIXTURE = (Column("d", hidden=True), Column("alpha", hidden=True))
_STATE = (*_MIXTURE, Column("x1", hidden=True), Column("eta", "η"))
_SHORT_NAMES = {PUBLISHED: "Barošová", OWN: "hsmix"}
_PAPER_ROUNDING = 0.0005  # its tables have three decimals
_EVEN_ROWS = 5
_FEW_POINTS = 2  # a mixture with no more than these also gets rows across the range of η


class _Comparison(NamedTuple):
    """What one row compares: the Z of a simulation or of the reference, and each model's Z at the same η."""

    eta: float
    source: str
    z: float | None  # None where the reference has ended
    error: float | None
    of_models: Array


def _even_etas(d: int) -> set[float]:
    """Some evenly spaced η up to freezing, or up to the slider's end if no freezing point is known."""
    end = FREEZING.get(d, ETA_ENDS[d])
    return {round(end * step / _EVEN_ROWS, 3) for step in range(1, _EVEN_ROWS + 1)}


def _model_values(scene: Scene, mixture: str) -> Table:
    """The table of the models' own Z, for a mixture with neither a reference nor points to measure them from."""
    etas = np.array(sorted({scene.eta, *_even_etas(scene.d)}))
    pressures = curves_at(scene, etas).models.values()
    spreads = spread(pressures)
    rows = []
    for index, eta in enumerate(etas):
        of_models = [z[index] for z in pressures]
        cells = cells_of([eta, *of_models, spreads[index]])
        style = "current" if eta == scene.eta else ""
        rows.append(Row([scene.d, scene.alpha, scene.x1, *cells], style=style))
    model_columns = [Column.for_model(model, scene.d, ".4f") for model in scene.eos_models]
    note = f"{why_no_reference_in(scene.d)} So these are the models' own values, and none is ranked."
    return Table(f"Z of each model for {mixture}", [*_STATE, *model_columns, SPREAD], rows, note)


def _mixture_note(scene: Scene, points: list[PressureDatum], has_unranked_row: bool) -> str:
    sources = {datum.source for datum in points}
    sentences = ["Each entry is the model's Z minus its row's. The nearest is marked if it leads by more than ±."]
    if scene.d > 1:
        sentences.append("The reference is this project's own fit.")
    if OWN in sources:
        sentences.append("Rows from hsmix are its own simulations, corrected to an infinite box.")
    if PUBLISHED in sources:
        sentences.append("Rows from Barošová et al. (1996) are published, with no error to rank by.")
    if has_unranked_row:
        reason = why_no_reference(scene.mixture, scene.eta)
        sentences.append(f"{reason} So the last row has the models' own Z, unranked.")
    if why_models_end := fit_end_note(scene, scene.eta):
        sentences.append(why_models_end)
    return " ".join(sentences)


def _unranked_row(state: list[float], of_models: Array) -> Row:
    """The row of the models' own Z and their spread, at a state that the reference does not reach."""
    spread_text = "unknown" if np.isnan(of_models).all() else SPREAD.text(float(spread(of_models)))
    z, error = None, None
    return Row([*state, f"spread {spread_text}", z, error, *cells_of(of_models)], style="values")


def _by_row(curves: Curves) -> Array:
    """The models' Z as [η, model]."""
    return np.transpose(list(curves.models.values()))


def _with_points(points: list[PressureDatum], curves: Curves) -> list[_Comparison]:
    """A comparison with each point. `curves` are at the points' η."""
    comparisons = []
    for datum, of_models in zip(points, _by_row(curves), strict=True):
        source = _SHORT_NAMES.get(datum.source, SOURCES[datum.source].label)
        comparisons.append(_Comparison(datum.eta, source, datum.value, datum.error, of_models))
    return comparisons


def _with_reference(d: int, etas: list[float], curves: Curves) -> list[_Comparison]:
    """A comparison with the reference at each η. `curves` are at those η."""
    source = "exact" if d == 1 else "reference"
    comparisons = []
    for eta, reference, reference_error, of_models in zip(
        etas, curves.reference, curves.error, _by_row(curves), strict=True
    ):
        z, error = cells_of([reference, reference_error])
        comparisons.append(_Comparison(eta, source, z, error, of_models))
    return comparisons


def mixture_deviations(scene: Scene) -> Table:
    """The table of each model's Z minus that of a simulation or of the reference, in rows of rising η."""
    mixture = f"α = {scene.alpha:.10g}, x₁ = {scene.x1:.10g}, d = {scene.d}"
    title = f"Z deviations for {mixture}"
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    if not scene.eos_models:
        return Table(title, note=NO_MODELS)
    points = pressure_points(scene)
    if why_no_reference_in(scene.d) and not points:
        return _model_values(scene, mixture)

    even_etas = _even_etas(scene.d) if len(points) <= _FEW_POINTS else set()
    reference_etas = sorted({scene.eta, *even_etas})
    etas_of_points = [datum.eta for datum in points]
    curves = curves_at(scene, np.array(etas_of_points + reference_etas))  # one call is quicker than two
    at_points = curves.part(slice(0, len(points)))
    at_reference_etas = curves.part(slice(len(points), None))
    comparisons = _with_points(points, at_points) + _with_reference(scene.d, reference_etas, at_reference_etas)
    comparisons.sort(key=lambda comparison: comparison.eta)

    rows, unranked_rows = [], []
    for eta, source, z, error, of_models in comparisons:
        state = [scene.d, scene.alpha, scene.x1, eta]
        is_current = eta == scene.eta
        if z is not None:
            style = "current" if is_current else ""
            rows.append(deviation_row([*state, source, z, error], of_models - z, error, style))
        elif is_current:
            unranked_rows.append(_unranked_row(state, of_models))

    first_columns = [*_STATE, Column("source", "From", "s"), Z_COLUMN, Z_ERROR_COLUMN]
    if len(points) > 1:
        deviations_at_points = _by_row(at_points).T - values_of(points)  # [model, point]
        errors = errors_of(points)
        typical_error = rms(errors) if errors.all() else None
        rows.append(rms_row(first_columns, deviations_at_points, typical_error))
    model_columns = [Column.for_model(model, scene.d, "+.4f", follows_error=True) for model in scene.eos_models]
    note = _mixture_note(scene, points, has_unranked_row=bool(unranked_rows))
    return Table(title, first_columns + model_columns, rows + unranked_rows, note)


def paper_deviations(number: str) -> Table:
    """The paper's Table "III" or "IV", computed from the formulas."""
    data, deviations = paper_table(number)
    pure, _ = PAPER_TABLES[number]
    first_columns = [*_MIXTURE, Column("x1", "x_{1}"), Column("eta", "η"), Column("Z", "Z_{sim}", ".3f")]
    model_columns = [Column.for_model(MODELS[name], 3, "+.3f") for name in deviations]

    rows = []
    previous_x1 = None
    for index, datum in enumerate(data):
        cells = [datum.d, datum.alpha, datum.x1, datum.eta, datum.value]
        of_models = [of_model[index] for of_model in deviations.values()]
        style = "first" if datum.x1 != previous_x1 else ""
        rows.append(deviation_row(cells, of_models, _PAPER_ROUNDING, style))
        previous_x1 = datum.x1
    rows.append(rms_row(first_columns, deviations.values(), _PAPER_ROUNDING))

    fluid = "Carnahan–Starling" if pure == "CS" else "2001 Padé"
    title = f"Table {number} of the paper: {fluid} fluid"
    note = (
        "Model minus simulation (Barošová et al. 1996) for spheres with α = 0.3, computed here from the formulas. "
        "The paper quotes no errors, so a mark only says which is nearest, by more than the rounding."
    )
    if pure != "CS":
        note += " The paper does not print its Padé form: this one is our reconstruction."
    return Table(title, first_columns + model_columns, rows, note, fixed={"d": "3", "alpha": "0.3"})
