"""B*_{n1,n2}(α) for every mixed family, over the points."""

import numpy as np

from hsmix_core import reduced_virial
from hsmix_core.checks import Array
from hsmix_core.comparison import values_of
from hsmix_core.datasets import OWN, VirialDatum
from hsmix_core.exact import BLAAK_LIMIT, small_alpha_limit_holds
from hsmix_core.models import MODELS
from hsmix_core.sampling import MAX_SAMPLED_ORDER
from hsmix_core.virials import exact_or_nan, mixed_virials

from ..sources import SOURCES, virial_points, why_no_virials
from ..state import Scene
from .plot import MAIN_BOTTOM, Figure, Plot, Span, message_figure, packed, span_of
from .strip import Reference, draw_strip

ALPHAS = np.unique(np.concatenate([[0.001, 0.005, 0.01, 0.03, BLAAK_LIMIT], np.arange(1, 51) / 50]))
STAND_IN = "W"


def family_name(n1: int, n2: int) -> str:
    return f"<i>B</i>*<sub>{n1},{n2}</sub>"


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


def _label_families(plot: Plot, heights: Array, span: Span) -> None:
    """Name each family where it is clearest of the others: above its curve if there is room, else on it."""
    scene, x = plot.scene, np.arange(0.15, 0.9, 0.1)  # midway between the points
    y = np.array([np.interp(x, ALPHAS, np.nan_to_num(row, neginf=-1e9)) for row in heights])
    y = (y - span[0]) / (span[1] - span[0])
    wide, tall = plot.size * (0.016 if scene.narrow else 0.0085), plot.size * 0.0058
    placed: list[tuple[float, float]] = []
    for row, own in enumerate(y):
        others = np.delete(y, row, axis=0) - own
        has_room = (own < 1 - tall) & ~((others > 0) & (others < 2 * tall)).any(axis=0)
        centres = np.clip(own + has_room * 0.85 * tall, tall / 2, 1 - tall / 2)
        merit = has_room + np.abs(others).min(axis=0, initial=tall) / tall - x - 4 * ((own < 0) | (own > 1))
        for other_x, other_y in placed:
            merit -= 3 * ((abs(x - other_x) < wide) & (abs(centres - other_y) < tall))
        best = int(merit.argmax())
        placed.append((float(x[best]), float(centres[best])))
        name = family_name(row + 1, scene.n - row - 1)
        font = {"size": plot.size, "color": plot.ink, "weight": 700 if row + 1 == scene.n1 else 400}
        plot.label(
            name,
            *placed[-1],
            yref="y domain",
            xanchor="center",
            xshift=-9 * int(has_room[best]),
            yanchor="middle",
            borderpad=0,
            bgcolor=plot.veil,
            font=font,
        )


def _place_key(plot: Plot, heights: Array, span: Span) -> None:
    """Move the key to the points out of the top left corner, if curves are there and another is clearer."""
    y = (heights - span[0]) / (span[1] - span[0])

    def crowding(corner: tuple[bool, bool]) -> int:
        right, bottom = corner
        return int(((ALPHAS > 0.55 if right else ALPHAS < 0.45) & (y < 0.2 if bottom else y > 0.75)).sum())

    right, bottom = min([(False, False), (True, True), (True, False), (False, True)], key=crowding)
    if right:
        plot.layout["legend2"] |= {"x": 0.99, "xanchor": "right"}
    if bottom:
        plot.layout["legend2"] |= {"y": MAIN_BOTTOM + 0.01, "yanchor": "bottom"}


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
            (datum for datum in points if (datum.n1, datum.source) == (n1, source)),
            key=lambda datum: datum.alpha,
        ):
            alphas = np.array([datum.alpha for datum in data])
            found.append(Reference(alphas, values_of(data), predicted(alphas), source, [datum.error for datum in data]))
            names.append("the points")
    if not found:
        found.append(
            Reference(ALPHAS, reduced_virial(n1, n2, ALPHAS, scene.d, STAND_IN, scene.table), predicted(ALPHAS))
        )
        names.append(f"{STAND_IN}, for want of points")
    return found, " and ".join(dict.fromkeys(names))


def _origin_note(scene: Scene, has_points: bool) -> str:
    if scene.d == 1 or scene.n == 2:
        return f"{'For rods' if scene.d == 1 else 'At n = 2'} every approximation is exact, so the curves coincide."
    if scene.n == 3:
        return "The third coefficient is known exactly, so it needs no Monte Carlo points."
    if has_points:
        return "The circles are this project's own samples, not the published ones."
    remedy = (
        "“Sample here” makes one" if scene.n <= MAX_SAMPLED_ORDER else f"the sampler stops at n = {MAX_SAMPLED_ORDER}"
    )
    return f"The atlas has no points for n = {scene.n} in d = {scene.d}; {remedy}."


def virial_figure(scene: Scene) -> tuple[Figure, str]:
    """The figure, and the note that goes under it."""
    if reason := why_no_virials(scene):
        return message_figure(scene, reason), ""
    plot, points, exact, log = Plot(scene), virial_points(scene), exact_curves(scene), scene.scale == "log"
    drawn = {model.name: curves(scene, model.name) for model in scene.virial_models}
    guide = drawn[STAND_IN] if STAND_IN in drawn else curves(scene, STAND_IN)

    def height(values: Array) -> Array:
        return np.log10(values, out=np.where(values <= 0, -np.inf, np.nan), where=values > 0) if log else values

    setters = [drawn[model.name] for model in scene.virial_models if scene.d in model.published_dimensions]
    span = span_of(map(height, [guide, exact, values_of(points), *setters]), 0.05, 1e-9, None if log else 0)
    if log:  # a curve on its way through zero would stretch the axis without end
        span = (
            max(span[0], span_of([height(np.abs(guide[:, 0])), height(values_of(points))], 0, 0.5)[0]),
            span[1],
        )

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
    _label_families(plot, height(guide), span)
    _place_key(plot, height(guide), span)

    references, measured_from = _references(scene, points, exact[scene.n1 - 1])
    plot.main_and_strip(
        plot.axis("size ratio <i>α</i>", (0, 1.015), dtick=0.2),
        plot.axis(
            "<i>B</i>*<sub><i>n</i>₁,<i>n</i>₂</sub>",
            span,
            **(
                {"type": "log", "dtick": 1 if span[1] - span[0] > 1.5 else "D2", "minorloglabels": "complete"}
                if log
                else {}
            ),
        ),
        draw_strip(plot, scene.virial_models, references),
        f"{family_name(scene.n1, scene.n - scene.n1)}: deviation from {measured_from}",
    )
    notes = [_origin_note(scene, any(datum.source == OWN for datum in points)), plot.exit_note()]
    if log and any((values <= 0).any() for values in [*drawn.values(), values_of(points)]):
        notes.append("Negative values do not show on a log scale.")
    if not small_alpha_limit_holds(scene.n1, scene.n - scene.n1, scene.d):
        notes.append("For this family the paper's small-α limit fails: see Theory.")
    return plot.figure(), " ".join(filter(None, notes))
