"""What the plots draw, in double precision."""

import numpy as np

from hsmix_core.thermodynamics import compressibility_factors

from ...drawing.sources import SOURCES, pressure_points, virial_points, why_no_pressures, why_no_virials
from ...drawing.table import Column, Row, Table
from ...state import ETA_ENDS, Scene
from . import eos, virial
from .deviations import PRESSURE_COLUMNS, VIRIAL_COLUMNS

_SOURCE = Column("source", format="s")


def virial_curves(scene: Scene) -> Table:
    title = "B* of each approximation"
    if reason := why_no_virials(scene):
        return Table(title, note=reason)
    curves = [virial.curves(scene, model.name) for model in scene.virial_models] + [virial.exact_curves(scene)]
    rows = [
        Row(
            [
                scene.d,
                n1,
                scene.n - n1,
                alpha,
                *(None if np.isnan(curve[n1 - 1, k]) else curve[n1 - 1, k] for curve in curves),
            ]
        )
        for n1 in range(1, scene.n)
        for k, alpha in enumerate(virial.ALPHAS)
    ]
    columns = [*VIRIAL_COLUMNS[:4], *(Column(model.label(scene.d)) for model in scene.virial_models), Column("exact")]
    return Table(title, columns, rows)


def eos_curves(scene: Scene) -> Table:
    title = "Z of each approximation"
    if reason := why_no_pressures(scene):
        return Table(title, note=reason)
    etas = eos.etas(ETA_ENDS[scene.d])
    z = compressibility_factors(scene.mixture, etas, [model.name for model in scene.eos_models], scene.pure)
    rows = [Row([scene.d, scene.alpha, scene.x1, *cells]) for cells in zip(etas, *z.values(), strict=True)]
    return Table(title, [*PRESSURE_COLUMNS[:4], *(Column(model.label(scene.d)) for model in scene.eos_models)], rows)


def virial_markers(scene: Scene) -> Table:
    rows = [Row([*datum[:6], SOURCES[datum.source].label]) for datum in virial_points(scene)]
    return Table("Points of B*", [*VIRIAL_COLUMNS, _SOURCE], rows, "" if rows else "This plot has no points.")


def eos_markers(scene: Scene) -> Table:
    rows = [Row([*datum[:6], SOURCES[datum.source].label]) for datum in pressure_points(scene)]
    return Table("Points of Z", [*PRESSURE_COLUMNS, _SOURCE], rows, "" if rows else "This plot has no points.")
