"""Where the families' names and the key go on the virial plot."""

import numpy as np

from hsmix_core.checks import Array

from ...drawing.plot import MAIN_BOTTOM, Plot, Span

PLACES = np.arange(0.15, 0.9, 0.1)  # in α, midway between the points


def family_name(n1: int, n2: int) -> str:
    return f"<i>B</i>*<sub>{n1},{n2}</sub>"


def label_families(plot: Plot, alphas: Array, heights: Array, span: Span, named: list[int]) -> None:
    """Name each where it is clearest of the others: above its curve, else below the lowest, else on it."""
    scene, extent = plot.scene, span[1] - span[0]
    y = np.array([np.interp(PLACES, alphas, np.nan_to_num(row, neginf=-1e9)) - span[0] for row in heights]) / extent
    wide, tall = (0.18 if scene.narrow else 0.0085 * plot.size), 0.068  # a name's size, as shares of the plot
    placed: list[tuple[float, float]] = []
    for row, own in ((n1 - 1, y[n1 - 1]) for n1 in named):
        others = np.delete(y, row, axis=0) - own
        above = (own < 1 - tall) & ~((others > 0) & (others < 2 * tall)).any(axis=0)
        below = (own > 2.2 * tall) & (others > 0).all(axis=0) & (len(others) > 0)
        sides = np.where(below, -1, above)
        centres = np.clip(own + 0.85 * tall * sides, tall / 2, 1 - tall / 2)
        clearance = np.abs(others).min(axis=0, initial=tall) / tall
        merit = abs(sides) + below + clearance - PLACES - 5 * ((own < 0) | (own > 1))
        for other_x, other_y in placed:
            merit -= 3 * ((abs(PLACES - other_x) < wide) & (abs(centres - other_y) < tall))
        best = int(merit.argmax())
        placed.append((float(PLACES[best]), float(centres[best])))
        plot.label(
            family_name(row + 1, scene.n - row - 1),
            placed[-1][0],
            span[0] + extent * placed[-1][1],
            xshift=-0.8 * plot.size * int(sides[best]),  # away from a rising curve
            borderpad=0,
            bgcolor=plot.veil,
            font={"size": plot.size, "color": plot.ink, "weight": 700 if row + 1 == scene.n1 else 400},
        )


def place_key(plot: Plot, alphas: Array, heights: Array, span: Span) -> None:
    """Move the key to the points out of the top left corner, if curves are there and another is clearer."""
    y = (heights - span[0]) / (span[1] - span[0])

    def crowding(corner: tuple[bool, bool]) -> int:
        right, bottom = corner
        return int(((alphas > 0.55 if right else alphas < 0.45) & (y < 0.2 if bottom else y > 0.75)).sum())

    right, bottom = min([(False, False), (True, True), (True, False), (False, True)], key=crowding)
    if right:
        plot.layout["legend2"] |= {"x": 0.99, "xanchor": "right"}
    if bottom:
        plot.layout["legend2"] |= {"y": MAIN_BOTTOM + 0.01, "yanchor": "bottom"}
