"""What the plots draw, in double precision."""

import numpy as np

from hsmix_core.known import fraction_at_share

from ...drawing.point_rows import PRESSURE_COLUMNS, VIRIAL_COLUMNS, point_cells
from ...drawing.sources import SOURCES, virial_points, why_no_pressures, why_no_virials
from ...drawing.table import Column, Row, Table, cells_of
from ...scene import Scene
from ...state import ETA_ENDS
from . import eos, virial

_SOURCE = Column("source", format="s")
_REFERENCE = (Column("reference"), Column("reference_error"))


def virial_curves(scene: Scene) -> Table:
    title = "B* of each approximation"
    if reason := why_no_virials(scene):
        return Table(title, note=reason)
    rows = []
    for n1, exact in enumerate(virial.exact_curves(scene), 1):
        curves = virial.curves_at(scene, n1, virial.ALPHAS)
        values = zip(curves.x, *curves.models.values(), exact, curves.reference, curves.error, strict=True)
        rows += [Row([scene.d, n1, scene.n - n1, *cells_of(cells)]) for cells in values]
    models = [Column(model.label(scene.d)) for model in scene.virial_models]
    return Table(title, [*VIRIAL_COLUMNS[:4], *models, Column("exact"), *_REFERENCE], rows)


def eos_curves(scene: Scene) -> Table:
    title = "Z of each approximation"
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    models = [Column(model.label(scene.d)) for model in scene.eos_models]
    if scene.against == "share":
        curves = eos.share_curves(scene, np.asarray(scene.alpha), np.asarray(scene.eta), eos.SHARES)
        x1s = fraction_at_share(scene.d, scene.alpha, curves.x)
        values = zip(
            x1s,
            np.full(len(x1s), scene.eta),
            *curves.models.values(),
            curves.reference,
            curves.error,
            curves.x,
            strict=True,
        )
        rows = [Row([scene.d, scene.alpha, *cells_of(cells)]) for cells in values]
        return Table(title, [*PRESSURE_COLUMNS[:4], *models, *_REFERENCE, Column("volume_share")], rows)
    curves = eos.curves_at(scene, eos.etas(scene.d, ETA_ENDS[scene.d]))
    values = zip(curves.x, *curves.models.values(), curves.reference, curves.error, strict=True)
    rows = [Row([scene.d, scene.alpha, scene.x1, *cells_of(cells)]) for cells in values]
    return Table(title, [*PRESSURE_COLUMNS[:4], *models, *_REFERENCE], rows)


def virial_markers(scene: Scene) -> Table:
    rows = [Row([*point_cells(datum), SOURCES[datum.source].label]) for datum in virial_points(scene)]
    return Table("Points of B*", [*VIRIAL_COLUMNS, _SOURCE], rows, "" if rows else "This plot has no points.")


def eos_markers(scene: Scene) -> Table:
    rows = [Row([*point_cells(datum), SOURCES[datum.source].label]) for datum in eos.points_of(scene)]
    note = "Values from hsmix are corrected to an infinite box." if rows else "This plot has no points."
    return Table("Points of Z", [*PRESSURE_COLUMNS, _SOURCE], rows, note)
