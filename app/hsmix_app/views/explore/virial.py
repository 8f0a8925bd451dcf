"""B*_{n1,n2}(α) for every mixed family, over the points."""

import numpy as np

from hsmix_core import reduced_virial
from hsmix_core.checks import Array
from hsmix_core.comparison import values_of
from hsmix_core.datasets import OWN, VirialDatum
from hsmix_core.exact import small_alpha_limit_holds
from hsmix_core.models import MODELS
from hsmix_core.sampling import MAX_SAMPLED_ORDER
from hsmix_core.virials import exact_or_nan, mixed_virials

from ...drawing.plot import Plot, message_figure, packed, span_of
from ...drawing.sources import SOURCES, virial_points, why_no_virials
from ...drawing.strip import Reference, draw_strip
from ...state import Scene
from ..view import Drawing
from .labels import family_name, label_families, place_key

ALPHAS = np.unique(
    np.concatenate(
        [
            [
                0.001,
                0.005,
                0.01,
                0.03,
            ],
            np.arange(1, 51) / 50,
        ]
    )
)
STAND_IN = "W"


def curves(scene: Scene, model: str) -> Array:
    """[family, α]."""
    return mixed_virials(scene.n, ALPHAS, scene.d, MODELS[model], scene.table)


def exact_curves(scene: Scene) -> Array:
    """[family, α], with NaN where no exact curve is known."""
    values = np.array([exact_or_nan(n1, scene.n - n1, ALPHAS, scene.d) for n1 in range(1, scene.n)])
    values[np.isnan(values[:, -2]), -1] = np.nan  # a lone point at α = 1 is not a curve
    return values


def _joined(rows: Array) -> Array:
    """All families as one line with breaks: Plotly redraws a few long traces far faster than many short."""
    return np.column_stack([rows, np.full(len(rows), np.nan)]).ravel()


def _references(scene: Scene, points: list[VirialDatum], exact: Array) -> tuple[list[Reference], str]:
    n1, n2 = scene.n1, scene.n - scene.n1

    def predicted(alphas: Array) -> dict[str, Array]:
        return {
            model.name: reduced_virial(n1, n2, alphas, scene.d, model.name, scene.table)
            for model in scene.virial_models
        }

    found, names = [], []
    if not np.isnan(exact).any():
        found.append(Reference(ALPHAS, exact, predicted(ALPHAS)))
        names.append("the exact curve")
    for source in SOURCES:
        if data := sorted(
            (datum for datum in points if (datum.n1, datum.source) == (n1, source)), key=lambda datum: datum.alpha
        ):
            alphas = np.array([datum.alpha for datum in data])
            found.append(Reference(alphas, values_of(data), predicted(alphas), source, [datum.error for datum in data]))
            names.append("the points")
    if not found:
        found.append(
            Reference(ALPHAS, reduced_virial(n1, n2, ALPHAS, scene.d, STAND_IN, scene.table), predicted(ALPHAS))
        )
        names.append(f"{STAND_IN} (no points here)")
    return found, " and ".join(dict.fromkeys(names))


def _origin_note(scene: Scene, has_points: bool) -> str:
    if scene.d == 1 or scene.n == 2:
        return f"{'For rods' if scene.d == 1 else 'At n = 2'} every approximation is exact, so the curves coincide."
    if scene.n == 3:
        return "The third coefficient is known exactly, so it needs no Monte Carlo points."
    if has_points:
        return "The circles are our own samples, not the paper's."
    remedy = (
        "“Sample here” makes one" if scene.n <= MAX_SAMPLED_ORDER else f"the sampler stops at n = {MAX_SAMPLED_ORDER}"
    )
    return f"The atlas has no points for n = {scene.n} in d = {scene.d}; {remedy}."


def virial_figure(scene: Scene) -> Drawing:
    if reason := why_no_virials(scene):
        return Drawing(message_figure(scene, reason))
    plot, points, exact = Plot(scene), virial_points(scene), exact_curves(scene)
    drawn = {model.name: curves(scene, model.name) for model in scene.virial_models}
    guide = drawn[STAND_IN] if STAND_IN in drawn else curves(scene, STAND_IN)
    log = scene.scale == "log" and (guide > 0).mean() > 0.5

    def height(values: Array) -> Array:
        return np.log10(values, out=np.where(values <= 0, -np.inf, np.nan), where=values > 0) if log else values

    setters = [drawn[model.name] for model in scene.virial_models if scene.d in model.published_dimensions]
    span = span_of(map(height, [guide, exact, values_of(points), *setters]), 0.05, 1e-9, None if log else 0)
    if log:  # a curve on its way through zero would stretch the axis without end
        floor = span_of([height(np.abs(guide[:, 0])), height(values_of(points))], 0, 0.5)[0]
        span = max(span[0], floor), span[1]

    plot.layout["uirevision"] = f"{scene.d} {scene.n} {log}"
    x = _joined(np.tile(ALPHAS, (scene.n - 1, 1)))
    if not np.isnan(exact).all():
        plot.exact_curve(x, _joined(exact))
    families = packed(np.repeat(np.arange(1, scene.n), len(ALPHAS) + 1))
    for model in scene.virial_models:
        hover = "<i>n</i><sub>1</sub> = %{customdata}, α = %{x:.3g}: %{y:.6g}"
        plot.curve(model, x, _joined(drawn[model.name]), hover, customdata=families)
        plot.mark_exits(model, ALPHAS, height(drawn[model.name]), span, "y")
    for source in SOURCES:
        if data := [datum for datum in points if datum.source == source]:
            alphas, errors = np.array([datum.alpha for datum in data]), [datum.error for datum in data]
            plot.points(source, alphas, values_of(data), errors, "α = %{x:.4g}: %{y:.6g}")
    label_families(plot, ALPHAS, height(guide), span)
    place_key(plot, ALPHAS, height(guide), span)

    references, measured_from = _references(scene, points, exact[scene.n1 - 1])
    y_axis = plot.axis("<i>B</i>*<sub><i>n</i>₁,<i>n</i>₂</sub>", span, log)
    if log and span[1] - span[0] < 1.5:
        y_axis |= {"dtick": "D2", "minorloglabels": "complete"}
    plot.main_and_strip(
        plot.axis("size ratio <i>α</i>", (0, 1.015)),
        y_axis,
        draw_strip(plot, scene.virial_models, references),
        f"{family_name(scene.n1, scene.n - scene.n1)}: deviation from {measured_from}",
    )
    notes = [_origin_note(scene, any(datum.source == OWN for datum in points)), *plot.notes()]
    if log and any((values <= 0).any() for values in [*drawn.values(), values_of(points)]):
        notes.append("Negative values do not show on a log scale.")
    if scene.scale == "log" and not log:
        notes.append("These coefficients are mostly negative, so the scale stays linear.")
    if not small_alpha_limit_holds(scene.n1, scene.n - scene.n1, scene.d):
        notes.append("For this family the paper's small-α limit fails: see Theory.")
    return Drawing(plot.figure(), " ".join(filter(None, notes)))
