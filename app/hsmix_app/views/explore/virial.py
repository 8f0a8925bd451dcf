"""B*_{n1,n2}(α) for every mixed family, over the points."""

from functools import lru_cache
from typing import Any

import numpy as np

from hsmix_core import reduced_virial
from hsmix_core.checks import Array
from hsmix_core.data import VirialDatum, sampled_orders
from hsmix_core.judging import values_of
from hsmix_core.known import is_known, small_alpha_limit_holds
from hsmix_core.models import MODELS
from hsmix_core.monte_carlo import MAX_SAMPLED_ORDER
from hsmix_core.properties import exact_or_nan, mixed_virials, virial_or_nan
from hsmix_core.reference import SMALLEST_ALPHA, alpha_range

from ...drawing.answers import OWN_FIT, answer_html, in_words, shown_value
from ...drawing.plot import Plot, Span, errors_of, message_figure, packed, span_of
from ...drawing.sources import NO_MODELS, SOURCES, particles_in, thinning_note, virial_points, why_no_virials
from ...drawing.strip import Curves, Measured, draw_strip, passes_zero
from ...drawing.sweep import Steps
from ...scene import Scene
from ...teaching.paper import figure_on_show
from ..view import Drawing
from .labels import family_name, label_families, place_key

ALPHAS = np.union1d([0.001, 0.005, 0.01, 0.03, SMALLEST_ALPHA], np.arange(1, 51) / 50)
_GUIDE = MODELS["W"]  # it sets the range and places the labels, whichever models are shown
_FEW_FAMILIES = 3  # with more, all but the chosen one recede
_CURVE_HOVER = "<i>n</i><sub>1</sub> = %{customdata}, α = %{x:.3g}: %{y:.6g}"


def why_no_reference_virial(d: int, n: int) -> str:
    if (d, n) in sampled_orders():
        return f"The reference starts at α = {alpha_range(2, n - 2, d)[0]}."
    return f"The atlas has no points for n = {n} in d = {d}, so there is no reference."


def curves_at(scene: Scene, n1: int, alphas: Array) -> Curves:
    family = n1, scene.n - n1
    models = {
        each.name: reduced_virial(*family, alphas, scene.d, each.name, scene.table) for each in scene.virial_models
    }
    return Curves(alphas, *virial_or_nan(*family, alphas, scene.d), models)


def exact_curves(scene: Scene) -> Array:
    """[family, α], with NaN where no exact curve is known."""
    families, unknown = [(n1, scene.n - n1) for n1 in range(1, scene.n)], np.full(len(ALPHAS), np.nan)
    return np.array(
        [exact_or_nan(*each, ALPHAS, scene.d) if is_known(*each, scene.d) else unknown for each in families]
    )


def _joined(rows: Array) -> tuple[Array, Array]:
    """Families as one line with breaks: Plotly redraws a few long traces far faster than many short."""
    x, y = (
        np.column_stack([each, np.full(len(rows), np.nan)]).ravel() for each in (np.tile(ALPHAS, (len(rows), 1)), rows)
    )
    return x, y


def _draw_families(
    plot: Plot, families: list[int], drawn: dict[str, Array], points: list[VirialDatum], **style: Any
) -> None:
    """`style` makes them recede."""
    rows, suffix = np.subtract(families, 1), ", other families" if style else ""
    numbers = packed(np.repeat(families, len(ALPHAS) + 1))
    for model in plot.scene.virial_models:
        name = model.label(plot.scene.d) + suffix
        plot.curve(model, *_joined(drawn[model.name][rows]), _CURVE_HOVER, customdata=numbers, name=name, **style)
    for source in SOURCES:
        if data := [datum for datum in points if datum.source == source]:
            alphas, name = np.array([datum.alpha for datum in data]), SOURCES[source].label + suffix
            plot.points(source, alphas, values_of(data), errors_of(data), "α = %{x:.4g}: %{y:.6g}", name=name, **style)


def _strip(plot: Plot, scene: Scene, points: list[VirialDatum]) -> tuple[Span, str]:
    """Its range and its title."""
    measured, n1, n2 = [], scene.n1, scene.n - scene.n1
    for source in SOURCES:
        if data := [datum for datum in points if (datum.n1, datum.source) == (n1, source)]:
            at = curves_at(scene, n1, np.array([datum.alpha for datum in data]))
            measured.append(Measured(source, values_of(data), errors_of(data), at))
    curves = curves_at(scene, n1, ALPHAS)
    if np.isnan(curves.reference).all():
        title = "deviation from your points" if measured else "spread of the models"
    else:
        title = f"off the {'exact curve' if is_known(n1, n2, scene.d) else 'reference (grey: its error)'}"
        if passes_zero(curves.reference):
            title = "off the reference, in % of its peak (grey: error)"
    return draw_strip(plot, scene.virial_models, curves, measured), f"{family_name(n1, n2)}: {title}"


def _origin_note(scene: Scene) -> str:
    if scene.d == 1 or scene.n == 2:
        return f"{'For rods' if scene.d == 1 else 'At n = 2'} every approximation is exact, so the curves coincide."
    if scene.n == 3:
        return "The third coefficient is known exactly, so it needs no Monte Carlo points."
    if (scene.d, scene.n) in sampled_orders():
        return "The circles are our own samples, not the paper's."
    remedy = "can make one" if scene.n <= MAX_SAMPLED_ORDER else f"stops at n = {MAX_SAMPLED_ORDER}"
    return f"{why_no_reference_virial(scene.d, scene.n)} The sampler {remedy}."


def virial_figure(scene: Scene) -> Drawing:
    if reason := why_no_virials(scene):
        return Drawing(message_figure(scene, reason))
    plot, points, exact, models = Plot(scene), virial_points(scene), exact_curves(scene), scene.virial_models
    drawn = {model.name: mixed_virials(scene.n, ALPHAS, scene.d, model, scene.table) for model in {*models, _GUIDE}}
    guide, families = drawn[_GUIDE.name], list(range(1, scene.n))
    log = scene.scale == "log" and (guide > 0).mean() > 0.5

    def height(values: Array) -> Array:
        return np.log10(values, out=np.where(values <= 0, -np.inf, np.nan), where=values > 0) if log else values

    setters = [drawn[model.name] for model in models if scene.d in model.published_dimensions]
    span = span_of(map(height, [guide, exact, values_of(points), *setters]), 0.05, 1e-9, None if log else 0)
    if log:  # a curve on its way through zero would stretch the axis without end
        floor = span_of([height(np.abs(guide[:, 0])), height(values_of(points))], 0, 0.5)[0]
        span = max(span[0], floor), span[1]

    plot.layout["uirevision"] = f"{scene.d} {scene.n} {log}"
    plot.follow("alpha")
    if (is_exact := ~np.isnan(exact[:, 0])).any():
        plot.line("Exact", *_joined(exact[is_exact]), plot.soft, 4.5, opacity=0.25)
    forward = families if len(families) <= _FEW_FAMILIES else [scene.n1]
    receding = [datum for datum in points if datum.n1 not in forward and datum.n1 in families]
    if others := [n1 for n1 in families if n1 not in forward]:
        _draw_families(plot, others, drawn, receding, opacity=max(0.16, 1.3 / len(others)), showlegend=False)
    _draw_families(plot, forward, drawn, [datum for datum in points if datum.n1 not in others])
    for model in models:
        plot.mark_exits(model, ALPHAS, height(drawn[model.name][np.subtract(forward, 1)]), span, "y")
    label_families(plot, ALPHAS, height(guide), span, families if len(families) <= _FEW_FAMILIES + 1 else forward)
    place_key(plot, ALPHAS, height(guide), span)

    y_axis = plot.axis("<i>B</i>*<sub><i>n</i>₁,<i>n</i>₂</sub>", span, log)
    if log and span[1] - span[0] < 1.5:
        y_axis |= {"dtick": "D2", "minorloglabels": "complete"}
    plot.main_and_strip(plot.axis("size ratio <i>α</i>", (0, 1.015)), y_axis, *_strip(plot, scene, points))
    if number := figure_on_show(scene):
        plot.layout["legend2"]["title"] = {
            "text": f"<b>Figure {number} of the paper</b>",
            "font": {"size": plot.size - 1},
        }
    notes = [_origin_note(scene) if models else NO_MODELS, thinning_note(scene.virial_file), *plot.notes()]
    if log and any((values <= 0).any() for values in [*drawn.values(), values_of(points)]):
        notes.append("Negative values do not show on a log scale.")
    if scene.scale == "log" and not log:
        notes.append("These coefficients are mostly negative, so the scale stays linear.")
    if not small_alpha_limit_holds(scene.n1, scene.n - scene.n1, scene.d):
        notes.append("For this family the paper's small-α limit fails: see Theory.")
    return Drawing(plot.figure(), " ".join(filter(None, notes)))


def answers(steps: Steps) -> list[str]:
    return _answers(steps.scene.d, steps.scene.n1, steps.scene.n - steps.scene.n1, tuple(steps.alpha.ravel().tolist()))


@lru_cache(maxsize=128)
def _answers(d: int, n1: int, n2: int, places: tuple[float, ...]) -> list[str]:
    alphas = np.array(places)
    name, (values, errors) = family_name(n1, n2), virial_or_nan(n1, n2, alphas, d)
    guesses = reduced_virial(n1, n2, alphas, d, _GUIDE.name) if np.isnan(values).any() else values
    return [
        answer_html(name, f"≈ {guess:.2g}".replace("-", "−"), f"{_GUIDE.name}'s estimate: there is no reference here")
        if np.isnan(value)
        else answer_html(name, f"= {shown_value(value, error)}", OWN_FIT if error else "exact")
        for value, error, guess in zip(values.tolist(), errors.tolist(), guesses.tolist(), strict=True)
    ]


def cited(scene: Scene) -> str:
    (answer,) = answers(Steps(scene))
    return in_words(answer, f"{particles_in(scene.d)} with size ratio α = {scene.alpha:.10g}")


def about(scene: Scene) -> str:
    return f"Plot of the virial coefficients of order {scene.n} against the size ratio. At α = {scene.alpha:g},"
