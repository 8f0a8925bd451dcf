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
from ...drawing.plot import X_OVERHANG, Figure, Plot, Span, errors_of, message_figure, packed, span_of
from ...drawing.sources import NO_MODELS, SOURCES, particles_in, thinning_note, virial_points, why_no_virials
from ...drawing.strip import Curves, Measured, draw_strip, passes_zero
from ...drawing.sweep import Steps
from ...scene import Scene
from ...teaching.paper import figure_on_show
from ..view import Drawing
from .labels import family_name, label_families, place_key

ALPHAS = np.union1d([0.001, 0.005, 0.01, 0.03, SMALLEST_ALPHA], np.arange(1, 51) / 50)
_GUIDE = MODELS["W"]  # it sets the range and places the labels, whichever models are shown
_MOST_IN_FRONT = 3  # with more families than this, all but the chosen one are faint
_MOST_NAMED = 4  # with more families than this, only the chosen one is labelled
_SHARED_OPACITY = 1.3  # is divided among the faint families
_LEAST_OPACITY = 0.16
_FEW_DECADES = 1.5  # a shorter log axis has ticks between its powers of ten
_HALF_DECADE = 0.5
_CURVE_HOVER = "<i>n</i><sub>1</sub> = %{customdata}, α = %{x:.3g}: %{y:.6g}"
_POINT_HOVER = "α = %{x:.4g}: %{y:.6g}"


def why_no_reference_virial(d: int, n: int) -> str:
    """The reason why some B* of this order lacks a reference, given that one does."""
    if (d, n) in sampled_orders():
        # The families that have no exact curve all start at the same α, and n1 = 2 is always one of them.
        lowest_alpha, _ = alpha_range(2, n - 2, d)
        return f"The reference starts at α = {lowest_alpha}."
    return f"The atlas has no points for n = {n} in d = {d}, so there is no reference."


def curves_at(scene: Scene, n1: int, alphas: Array) -> Curves:
    """One family's B* at these size ratios, by the reference and by each chosen model."""
    n2 = scene.n - n1
    models = {
        model.name: reduced_virial(n1, n2, alphas, scene.d, model.name, scene.table) for model in scene.virial_models
    }
    reference, error = virial_or_nan(n1, n2, alphas, scene.d)
    return Curves(alphas, reference, error, models)


def exact_curves(scene: Scene) -> Array:
    """The exact B* as [family, α], with NaN where no exact curve is known."""
    curves = np.full((scene.n - 1, len(ALPHAS)), np.nan)
    for n1 in range(1, scene.n):
        n2 = scene.n - n1
        if is_known(n1, n2, scene.d):
            curves[n1 - 1] = exact_or_nan(n1, n2, ALPHAS, scene.d)
    return curves


def _as_one_line(curves: Array) -> tuple[Array, Array]:
    """The x and y of one line through all these curves, given as [family, α], with a NaN to break it after each.

    Plotly redraws a few long traces far faster than many short ones.
    """
    breaks = np.full(len(curves), np.nan)
    alphas = np.tile(ALPHAS, (len(curves), 1))
    x = np.column_stack([alphas, breaks]).ravel()
    y = np.column_stack([curves, breaks]).ravel()
    return x, y


def _heights(values: Array, is_log: bool) -> Array:
    """Where values lie along the y axis. A log axis is measured in decades, with zero and below at −∞."""
    if not is_log:
        return values
    decades = np.full(values.shape, np.nan)
    is_positive = values > 0
    decades[is_positive] = np.log10(values[is_positive])
    decades[values <= 0] = -np.inf
    return decades


def _draw_families(
    plot: Plot, families: list[int], virials: dict[str, Array], points: list[VirialDatum], **faint_style: Any
) -> None:
    """Draw these points, and the models' curves for the families with these n1.

    `virials` has each model's B* as [family, α]. `faint_style` is given only for the families in the background.
    """
    rows = np.subtract(families, 1)
    suffix = ", other families" if faint_style else ""
    n1_of_each_point = packed(np.repeat(families, len(ALPHAS) + 1))  # the break after a curve is a point too
    for model in plot.scene.virial_models:
        name = model.label(plot.scene.d) + suffix
        x, y = _as_one_line(virials[model.name][rows])
        plot.curve(model, x, y, _CURVE_HOVER, customdata=n1_of_each_point, name=name, **faint_style)
    for source in SOURCES:
        if data := [datum for datum in points if datum.source == source]:
            name = SOURCES[source].label + suffix
            alphas = np.array([datum.alpha for datum in data])
            plot.points(source, alphas, values_of(data), errors_of(data), _POINT_HOVER, name=name, **faint_style)


def _draw_background_and_front(
    plot: Plot, in_front: list[int], virials: dict[str, Array], points: list[VirialDatum]
) -> None:
    """Draw the other families faintly, and over them those whose n1 are `in_front`."""
    behind = [n1 for n1 in range(1, plot.scene.n) if n1 not in in_front]
    if behind:
        points_behind = [datum for datum in points if datum.n1 in behind]
        opacity = max(_LEAST_OPACITY, _SHARED_OPACITY / len(behind))
        _draw_families(plot, behind, virials, points_behind, opacity=opacity, showlegend=False)
    points_in_front = [datum for datum in points if datum.n1 not in behind]
    _draw_families(plot, in_front, virials, points_in_front)


def _strip_title(scene: Scene, reference: Array, has_points: bool) -> str:
    """What the strip shows of the chosen family."""
    if np.isnan(reference).all():
        return "deviation from your points" if has_points else "spread of the models"
    if passes_zero(reference):
        return "off the reference, in % of its peak"
    if is_known(scene.n1, scene.n - scene.n1, scene.d):
        return "off the exact curve"
    return "off the reference (grey: its error)"


def _draw_strip(plot: Plot, scene: Scene, points: list[VirialDatum]) -> tuple[Span, str]:
    """Draw the chosen family's deviations under the plot, and return the strip's range and its title."""
    n1, n2 = scene.n1, scene.n - scene.n1
    measured = []
    for source in SOURCES:
        if data := [datum for datum in points if datum.n1 == n1 and datum.source == source]:
            curves_at_points = curves_at(scene, n1, np.array([datum.alpha for datum in data]))
            measured.append(Measured(source, values_of(data), errors_of(data), curves_at_points))
    curves = curves_at(scene, n1, ALPHAS)
    span = draw_strip(plot, scene.virial_models, curves, measured)
    title = _strip_title(scene, curves.reference, has_points=bool(measured))
    return span, f"{family_name(n1, n2)}: {title}"


def _origin_note(scene: Scene) -> str:
    """A sentence on where the plot's points come from, or on why it has none."""
    if scene.d == 1:
        return "For rods every approximation is exact, so the curves coincide."
    if scene.n == 2:
        return "At n = 2 every approximation is exact, so the curves coincide."
    if scene.n == 3:
        return "The third coefficient is known exactly, so it needs no Monte Carlo points."
    if (scene.d, scene.n) in sampled_orders():
        return "The circles are our own samples, not the paper's."
    remedy = "can make one" if scene.n <= MAX_SAMPLED_ORDER else f"stops at n = {MAX_SAMPLED_ORDER}"
    return f"{why_no_reference_virial(scene.d, scene.n)} The sampler {remedy}."


def _y_span(scene: Scene, virials: dict[str, Array], exact: Array, measured: Array, is_log: bool) -> Span:
    """The range of the y axis. A model that is extended beyond the d for which it was published may leave it."""
    guide = virials[_GUIDE.name]
    published = [virials[model.name] for model in scene.virial_models if scene.d in model.published_dimensions]
    heights = [_heights(values, is_log) for values in (guide, exact, measured, *published)]
    if not is_log:
        return span_of(heights, pad=0.05, least=1e-9, include=0)
    bottom, top = span_of(heights, pad=0.05, least=1e-9)
    # A curve on its way through zero would stretch a log axis without end. So the axis stops half a decade under
    # the points and the curves' left ends.
    left_ends = np.abs(guide[:, 0])
    lowest, _ = span_of([_heights(left_ends, is_log), _heights(measured, is_log)], pad=0, least=0)
    return max(bottom, lowest - _HALF_DECADE), top


def _y_axis(plot: Plot, span: Span, is_log: bool) -> Figure:
    axis = plot.axis("<i>B</i>*<sub><i>n</i>₁,<i>n</i>₂</sub>", span, is_log)
    bottom, top = span
    if is_log and top - bottom < _FEW_DECADES:
        axis |= {"dtick": "D2", "minorloglabels": "complete"}  # "D2" puts ticks at 1, 2 and 5
    return axis


def _note(plot: Plot, all_values: list[Array], is_log: bool) -> str:
    scene = plot.scene
    notes = [
        _origin_note(scene) if scene.virial_models else NO_MODELS,
        thinning_note(scene.virial_file),
        *plot.notes(),
    ]
    if is_log and any((values <= 0).any() for values in all_values):
        notes.append("Negative values do not show on a log scale.")
    if scene.scale == "log" and not is_log:
        notes.append("These coefficients are mostly negative, so the scale stays linear.")
    if not small_alpha_limit_holds(scene.n1, scene.n - scene.n1, scene.d):
        notes.append("For this family the paper's small-α limit fails: see Theory.")
    return " ".join(filter(None, notes))


def virial_figure(scene: Scene) -> Drawing:
    if reason := why_no_virials(scene):
        return Drawing(message_figure(scene, reason))
    models = scene.virial_models
    points = virial_points(scene)
    measured = values_of(points)
    exact = exact_curves(scene)
    virials = {model.name: mixed_virials(scene.n, ALPHAS, scene.d, model, scene.table) for model in {*models, _GUIDE}}
    guide = virials[_GUIDE.name]
    is_log = scene.scale == "log" and (guide > 0).mean() > 0.5  # only if the curves are mostly positive
    span = _y_span(scene, virials, exact, measured, is_log)

    plot = Plot(scene)
    plot.layout["uirevision"] = f"{scene.d} {scene.n} {is_log}"
    plot.follow("alpha")
    has_exact_curve = ~np.isnan(exact[:, 0])  # for each family
    if has_exact_curve.any():
        x, y = _as_one_line(exact[has_exact_curve])
        plot.line("Exact", x, y, plot.soft, width=4.5, opacity=0.25)

    families = list(range(1, scene.n))
    in_front = families if len(families) <= _MOST_IN_FRONT else [scene.n1]
    _draw_background_and_front(plot, in_front, virials, points)
    rows_in_front = np.subtract(in_front, 1)
    for model in models:
        heights = _heights(virials[model.name][rows_in_front], is_log)
        plot.mark_exits(model, ALPHAS, heights, span, "y")

    named = families if len(families) <= _MOST_NAMED else [scene.n1]
    guide_heights = _heights(guide, is_log)
    label_families(plot, ALPHAS, guide_heights, span, named)
    place_key(plot, ALPHAS, guide_heights, span)

    strip_span, strip_title = _draw_strip(plot, scene, points)
    x_axis = plot.axis("size ratio <i>α</i>", (0, X_OVERHANG))
    plot.main_and_strip(x_axis, _y_axis(plot, span, is_log), strip_span, strip_title)
    if number := figure_on_show(scene):
        plot.layout["legend2"]["title"] = {
            "text": f"<b>Figure {number} of the paper</b>",
            "font": {"size": plot.size - 1},
        }
    return Drawing(plot.figure(), _note(plot, [*virials.values(), measured], is_log))


def answers(steps: Steps) -> list[str]:
    """The HTML of the chosen family's B*, at each step."""
    scene = steps.scene
    size_ratios = tuple(steps.alpha.ravel().tolist())  # a tuple, to be a key of the cache
    return _answers(scene.d, scene.n1, scene.n - scene.n1, size_ratios)


@lru_cache(maxsize=128)
def _answers(d: int, n1: int, n2: int, size_ratios: tuple[float, ...]) -> list[str]:
    name = family_name(n1, n2)
    alphas = np.array(size_ratios)
    references, errors = virial_or_nan(n1, n2, alphas, d)
    estimates = references
    if np.isnan(references).any():
        estimates = reduced_virial(n1, n2, alphas, d, _GUIDE.name)
    texts = []
    for reference, error, estimate in zip(references.tolist(), errors.tolist(), estimates.tolist(), strict=True):
        if np.isnan(reference):
            value = f"≈ {estimate:.2g}".replace("-", "−")
            source = f"{_GUIDE.name}'s estimate: there is no reference here"
        else:
            value = f"= {shown_value(reference, error)}"
            source = OWN_FIT if error else "exact"
        texts.append(answer_html(name, value, source))
    return texts


def cited(scene: Scene) -> str:
    """The answer as a sentence to quote in a paper."""
    (answer,) = answers(Steps(scene))
    return in_words(answer, f"{particles_in(scene.d)} with size ratio α = {scene.alpha:.10g}")


def about(scene: Scene) -> str:
    """The start of the plot's name for a screen reader, which the answer completes."""
    return f"Plot of the virial coefficients of order {scene.n} against the size ratio. At α = {scene.alpha:g},"
