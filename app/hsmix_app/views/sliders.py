"""The sliders' marks, which show where data exists, and the sketch of the mixture beneath them."""

from typing import Any

from hsmix_core.datasets import grid_data, nearest_mixture, sampled_orders

from ..drawing.markup import link_button
from ..state import Scene, State, as_query


def _marks(plain: list[float], with_data: set[float], spacing: float) -> dict[str, Any]:
    """A mark shows its value where there is room. One with data is always drawn, and found by its --data."""
    marks: dict[float, Any] = {}
    labelled: list[float] = []
    for value in sorted({*plain, *with_data}, key=lambda value: (value not in with_data, len(f"{value:g}"), value)):
        has_room = all(abs(value - other) >= spacing for other in labelled)
        labelled += [value] * has_room
        if has_room or value in with_data:
            marks[value] = {
                "label": f"{value:g}" if has_room else " ",
                "style": {"--data": f"{value:g}"} if value in with_data else {},
            }
    return {f"{value:g}": mark for value, mark in sorted(marks.items())}


def slider_props(state: State, name: str) -> dict[str, Any]:
    limits, data = state.ranges[name], grid_data(state.d)
    with_data: set[float] = {
        "d": set(),
        "n": {float(n) for d, n in sampled_orders() if d == state.d},
        "alpha": {datum.alpha for datum in data},
        "x1": {datum.x1 for datum in data},
        "eta": {datum.eta for datum in data if datum.is_of(state.alpha, state.x1)},
    }[name]
    if limits.step == 1:
        marks = _marks(list(range(int(limits.min), int(limits.max) + 1)), with_data, 1)
    else:
        marks = _marks([limits.min, limits.max], with_data, 0.15 * limits.max)
    return {**limits._asdict(), "marks": marks}


def nearest_html(scene: Scene) -> str:
    datum = nearest_mixture(scene.d, scene.alpha, scene.x1)
    if datum is None or datum.is_of(scene.alpha, scene.x1):
        return ""
    return link_button(as_query(alpha=datum.alpha, x1=datum.x1), "Nearest simulated mixture", "button")


def sketch_html(scene: Scene) -> str:
    large = 100 * scene.mixture.volume_shares[0]
    return (
        '<svg viewBox="0 0 104 52" role="img" aria-label="The two species, to scale">'
        '<circle class="large" cx="26" cy="26" r="25"/>'
        f'<circle class="small" cx="{53 + 25 * scene.alpha:.2f}" cy="26" r="{25 * scene.alpha:.2f}"/></svg>'
        f'<div><span>Share of the filled volume</span><div class="shares"><i style="width:{large:.2f}%"></i></div>'
        f'<span class="ends"><span>large {large:.1f}%</span><span>small {100 - large:.1f}%</span></span></div>'
    )
