"""The tables of what Explore's plots draw, in double precision."""

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.known import fraction_at_share

from ...drawing.point_rows import PRESSURE_COLUMNS, VIRIAL_COLUMNS, point_cells
from ...drawing.sources import SOURCES, virial_points, why_no_pressures, why_no_virials
from ...drawing.table import Column, Row, Table, cells_of
from ...scene import Scene
from ...settings import ETA_ENDS
from . import eos, virial

_SOURCE = Column("source", format="s")
_REFERENCE = (Column("reference"), Column("reference_error"))
_FAMILY_AND_ALPHA = VIRIAL_COLUMNS[:4]  # d, n1, n2 and α
_STATE = PRESSURE_COLUMNS[:4]  # d, α, x1 and η


def _rows(settings: list[float], columns: list[Array]) -> list[Row]:
    """The rows of these columns of numbers, each of which begins with the same settings."""
    return [Row([*settings, *cells_of(values)]) for values in zip(*columns, strict=True)]


def virial_curves(scene: Scene) -> Table:
    title = "B* of each approximation"
    if reason := why_no_virials(scene):
        return Table(title, note=reason)
    rows = []
    for n1, exact in enumerate(virial.exact_curves(scene), 1):
        curves = virial.curves_at(scene, n1, virial.ALPHAS)
        numbers = [curves.x, *curves.models.values(), exact, curves.reference, curves.error]
        rows += _rows([scene.d, n1, scene.n - n1], numbers)
    models = [Column(model.label(scene.d)) for model in scene.virial_models]
    return Table(title, [*_FAMILY_AND_ALPHA, *models, Column("exact"), *_REFERENCE], rows)


def _rows_against_share(scene: Scene) -> list[Row]:
    curves = eos.share_curves(scene, np.asarray(scene.alpha), np.asarray(scene.eta), eos.SHARES)
    x1s = fraction_at_share(scene.d, scene.alpha, eos.SHARES)
    etas = np.full(len(x1s), scene.eta)
    numbers = [x1s, etas, *curves.models.values(), curves.reference, curves.error, eos.SHARES]
    return _rows([scene.d, scene.alpha], numbers)


def _rows_against_eta(scene: Scene) -> list[Row]:
    etas = eos.etas(scene.d, ETA_ENDS[scene.d])
    curves = eos.curves_at(scene, etas)
    numbers = [etas, *curves.models.values(), curves.reference, curves.error]
    return _rows([scene.d, scene.alpha, scene.x1], numbers)


def eos_curves(scene: Scene) -> Table:
    title = "Z of each approximation"
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    models = [Column(model.label(scene.d)) for model in scene.eos_models]
    columns = [*_STATE, *models, *_REFERENCE]
    if scene.against == "share":
        return Table(title, [*columns, Column("volume_share")], _rows_against_share(scene))
    return Table(title, columns, _rows_against_eta(scene))


def virial_markers(scene: Scene) -> Table:
    rows = [Row([*point_cells(datum), SOURCES[datum.source].label]) for datum in virial_points(scene)]
    return Table("Points of B*", [*VIRIAL_COLUMNS, _SOURCE], rows, "" if rows else "This plot has no points.")


def eos_markers(scene: Scene) -> Table:
    rows = [Row([*point_cells(datum), SOURCES[datum.source].label]) for datum in eos.points_of(scene)]
    note = "Values from hsmix are corrected to an infinite box." if rows else "This plot has no points."
    return Table("Points of Z", [*PRESSURE_COLUMNS, _SOURCE], rows, note)
