"""Z_m(η) for one mixture, over the simulations."""

import numpy as np

from hsmix_core.checks import Array
from hsmix_core.comparison import values_of
from hsmix_core.pure import FREEZING
from hsmix_core.thermodynamics import compressibility_factors

from ...drawing.plot import Plot, message_figure, span_of
from ...drawing.sources import SOURCES, pressure_points, pressure_stand_in, why_no_pressures
from ...drawing.strip import Reference, draw_strip
from ...state import ETA_ENDS, Scene
from ..view import Drawing


def etas(end: float) -> Array:
    return (np.arange(56) * (end / 55)).round(10)


def _mark_freezing(plot: Plot, eta: float) -> None:
    plot.layout["shapes"].append({
        "type": "rect", "x0": eta, "x1": 1, "y0": 0, "y1": 1, "yref": "y domain", "layer": "below",
        "fillcolor": "rgba(128,140,160,0.14)", "line": {"width": 0},
    })  # fmt: skip
    plot.label("pure fluid freezes", eta, 0.02, yref="y domain", xanchor="left", yanchor="bottom", textangle=-90)


def eos_figure(scene: Scene) -> Drawing:
    if reason := why_no_pressures(scene):
        return Drawing(message_figure(scene, reason))
    plot, points = Plot(scene), pressure_points(scene)
    grid = etas(max([ETA_ENDS[scene.d], *(datum.eta for datum in points)]))
    models, stand_in = scene.eos_models, pressure_stand_in(scene.d)
    simulated_etas = np.array([datum.eta for datum in points])
    names = dict.fromkeys([*(model.name for model in models), stand_in])
    z = compressibility_factors(scene.mixture, np.concatenate([grid, simulated_etas]), names, scene.pure)
    curves = {name: values[: len(grid)] for name, values in z.items()}

    setters = [curves[model.name] for model in models if scene.d in model.published_dimensions]
    span = span_of([curves[stand_in], values_of(points), *setters], 0.04, 0.01)
    for model in models:
        plot.curve(model, grid, curves[model.name], "η = %{x:.4g}: %{y:.6g}")
        plot.mark_exits(model, grid, curves[model.name], span, "y")
    references = []
    for source in SOURCES:
        if chosen := [index for index, datum in enumerate(points) if datum.source == source]:
            x, values = simulated_etas[chosen], values_of(points)[chosen]
            errors = [points[index].error for index in chosen]
            plot.points(source, x, values, errors, "η = %{x:.4g}: %{y:.6g}")
            predictions = {model.name: z[model.name][len(grid) :][chosen] for model in models}
            references.append(Reference(x, values, predictions, source, errors))
    if scene.d in FREEZING:
        _mark_freezing(plot, FREEZING[scene.d])

    if points:
        measured_from, origin = "the simulations", ""
    else:
        references = [Reference(grid, curves[stand_in], {model.name: curves[model.name] for model in models})]
        measured_from, origin = f"{stand_in} (no points here)", "This mixture has not been simulated."
        if scene.d == 1:
            measured_from, origin = ("the exact result", "For rods every approximation is exact: Z = 1/(1 − η).")
    plot.main_and_strip(
        plot.axis("packing fraction <i>η</i>", (0, grid[-1] * 1.015)),
        plot.axis("<i>Z</i><sub>m</sub> = <i>p</i> / <i>ρkT</i>", span),
        draw_strip(plot, models, references),
        f"<i>Z</i><sub>m</sub>: deviation from {measured_from}",
    )
    unknown = "No freezing point is on record for this d." if scene.d > max(FREEZING) else ""
    return Drawing(plot.figure(), " ".join(filter(None, [origin, unknown, *plot.notes()])))
