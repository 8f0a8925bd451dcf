"""Each model's deviation from the points in a user's file."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from hsmix_core.checks import Array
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

from ..settings import ETA_ENDS, FLUIDS, Settings, as_query
from .markup import MAX_ROWS
from .plot import errors_of
from .point_rows import PRESSURE_COLUMNS, VIRIAL_COLUMNS, deviation_row, point_cells, rms_of_known, rms_row
from .sources import why_no_pressures, why_no_virials
from .table import Column, Table, cells_of

_REFERENCE_COLUMNS = (
    Column("REF", "Reference", "+#.4g", follows_error=True),
    Column("REF_uncertainty", "±", "#.2g"),
)


def _plot_of(datum: VirialDatum | PressureDatum) -> dict[str, float]:
    """The settings at which a plot shows this point."""
    if isinstance(datum, PressureDatum):
        return {"d": datum.d, "alpha": datum.alpha, "x1": datum.x1}
    return {"d": datum.d, "n": datum.n1 + datum.n2}


def _link(datum: VirialDatum | PressureDatum) -> str:
    """The query that moves the sliders to this point, or as near to it as their ranges allow."""
    if isinstance(datum, PressureDatum):
        return as_query(**_plot_of(datum), eta=min(datum.eta, ETA_ENDS[datum.d]))
    return as_query(**_plot_of(datum), n1=max(datum.n1, 1), alpha=datum.alpha)


def by_plot(data: Sequence[Any]) -> list[dict[str, Any]]:
    """The points in groups, one for each plot: its settings under "where", and its points under "points".

    The browser keeps them all, and sends a group back when the sliders stand at its settings.
    """
    groups = defaultdict(list)
    for datum in data:
        settings = tuple(_plot_of(datum).items())
        groups[settings].append(datum._asdict())
    return [{"where": dict(settings), "points": points} for settings, points in groups.items()]


def _model_column(model: Model, dimensions: set[int]) -> Column:
    """A model's column. Its heading says "extended" if any row is in a d beyond the model's source."""
    treated = dimensions & set(model.dimensions)
    extended = treated - set(model.published_dimensions)
    heading_dimension = min(extended or treated)  # `Model.label` says "extended" for any d of the first set
    return Column.for_model(model, heading_dimension, "+#.4g", follows_error=True)


def _models_for(settings: Settings, dimensions: set[int], is_virial: bool) -> list[Model]:
    """The chosen models that predict the file's quantity in at least one of its dimensions."""
    chosen = [MODELS[name] for name in settings.models]
    models = [model for model in chosen if dimensions & set(model.dimensions)]
    if is_virial:
        return [model for model in models if model.reduced_virial]
    return models


def _treatable_rows(data: Sequence[Any], settings: Settings, is_virial: bool) -> list[int]:
    """The indices of the points for which the models have their input: the pure fluid's coefficient, or its Z."""
    if is_virial:
        cases = [(datum.d, datum.n1 + datum.n2) for datum in data]
        lacking = {(d, n) for d, n in set(cases) if why_no_virials(Settings(d=d, n=n, table=settings.table))}
        return [index for index, case in enumerate(cases) if case not in lacking]
    dimensions = {datum.d for datum in data}
    lacking_dimensions = {d for d in dimensions if why_no_pressures(Settings(d=d, pure=settings.pure))}
    return [index for index, datum in enumerate(data) if datum.d not in lacking_dimensions]


def _model_deviations(
    data: Sequence[Any], treatable: list[int], models: list[Model], settings: Settings, is_virial: bool
) -> Array:
    """Each model's value minus the file's, as [model, point]. It is NaN where a model cannot treat a point."""
    points = [data[index] for index in treatable]
    if is_virial:
        by_model = predicted_virials(points, models, settings.table)
    else:
        by_model = predicted_pressures(points, models, settings.pure)
    predicted = np.reshape(list(by_model.values()), (len(models), len(points)))  # 2-D even with no model
    deviations = np.full((len(models), len(data)), np.nan)
    deviations[:, treatable] = predicted - values_of(points)
    return deviations


def _note(settings: Settings, is_virial: bool, empty_rows: int, rows_beyond_reference: int) -> str:
    setting = f"the {settings.table} table" if is_virial else f"the {FLUIDS[settings.pure]} pure fluid"
    sentences = [
        f"Each entry is the model's value, with {setting}, minus the file's.",
        "The reference is this project's own fit.",
    ]
    if empty_rows:
        lacking = "The 2001 table has no coefficient" if is_virial else "That pure fluid does not exist"
        sentences.append(f"{lacking} for the {empty_rows:,} rows that are left empty.")
    if rows_beyond_reference:
        sentences.append(f"Rows beyond the reference's range: {rows_beyond_reference:,}.")
    return " ".join(sentences)


def file_deviations(
    name: str, data: Sequence[Any], settings: Settings, most_rows: int | None = None, own_models: Sequence[Model] = ()
) -> Table:
    """The table of the models' and the reference's deviations from a file's points, which are all B* or all Z.

    A model that cannot treat a point leaves its cell empty. The last row is the RMS over all the points, including
    those that `most_rows` leaves out. The columns of `own_models` come last, so that the others keep their places.
    """
    is_virial = isinstance(data[0], VirialDatum)
    dimensions = {datum.d for datum in data}
    models = _models_for(settings, dimensions, is_virial)
    treatable = _treatable_rows(data, settings, is_virial)
    deviations = _model_deviations(data, treatable, models, settings, is_virial)
    references, uncertainties = reference_virials(data) if is_virial else reference_pressures(data)
    reference_deviations = references - values_of(data)
    own_deviations = _model_deviations(data, treatable, list(own_models), settings, is_virial)

    # The reference's cells are added after each row is made, so that it never competes for the mark of the best.
    rows = []
    for index, datum in enumerate(data[:most_rows]):
        link = _link(datum) if index < MAX_ROWS else ""  # the page shows no later row
        row = deviation_row(point_cells(datum), deviations[:, index], datum.error or 0, link=link)
        reference_cells = cells_of([reference_deviations[index], uncertainties[index]])
        row.cells = [*row.cells, *reference_cells, *cells_of(own_deviations[:, index])]
        rows.append(row)

    point_columns = VIRIAL_COLUMNS if is_virial else PRESSURE_COLUMNS
    summary = rms_row(point_columns, deviations, rms(errors_of(data)))
    reference_cells = cells_of([rms_of_known(reference_deviations), np.nan])
    summary.cells = [*summary.cells, *reference_cells, *cells_of([rms_of_known(own) for own in own_deviations])]
    rows.append(summary)

    model_columns = [_model_column(model, dimensions) for model in models]
    own_columns = [_model_column(model, dimensions) for model in own_models]
    empty_rows = len(data) - len(treatable)
    rows_beyond_reference = int(np.isnan(reference_deviations).sum())
    note = _note(settings, is_virial, empty_rows, rows_beyond_reference)
    return Table(name, [*point_columns, *model_columns, *_REFERENCE_COLUMNS, *own_columns], rows, note)
