"""From edges, cumulative amounts and densities to one size and one amount for each bin.

The edges of bins are an array of shape (2, bins): a row of lower edges, and a row of upper ones.
"""

from typing import NamedTuple

import numpy as np

from hsmix_core.checks import Array, InputError
from hsmix_core.sizes import in_measure

WHOLES = (1, 100)  # shares add up to 1, and per cents to 100
_ROUNDING = 5e-4  # by which cumulative amounts may fall short of their whole without a note
_MOST_MISSING = 0.5  # of a whole. Amounts that end further below it are in some other unit.


class Bins(NamedTuple):
    """One size and one amount for each bin."""

    middles: Array
    amounts: Array
    edges: Array | None  # if they are known
    notes: list[str]


def _unevenness(steps: Array) -> float:
    return float(steps.std() / steps.mean())


def _is_geometric(sizes: Array) -> bool:
    """Whether the sizes are more evenly spaced in their logarithm, as 1, 2, 4, 8 are, than in themselves."""
    sizes = np.unique(sizes[sizes > 0])
    if len(sizes) <= 2:
        return False
    return _unevenness(np.diff(np.log(sizes))) < _unevenness(np.diff(sizes))


def _middle(low: Array, high: Array, is_geometric: bool) -> Array:
    """Return the middles of bins. That of a bin which starts at 0 is always arithmetic."""
    geometric = np.sqrt(low * high)
    arithmetic = (low + high) / 2
    return np.where(is_geometric & (low > 0), geometric, arithmetic)


def _beyond(last: float, before: float, is_geometric: bool) -> float:
    """Return the size one step past the `last`, never below 0: after 2 and 4 comes 8 if geometric, or else 6."""
    if is_geometric and before:
        return last * last / before
    return max(2 * last - before, 0)


def _between(edges: Array) -> Array:
    """Return the lower and upper edges of the bins between rising sizes."""
    return np.array([edges[:-1], edges[1:]])


def edges_around(middles: Array) -> Array:
    """Return the lower and upper edges of bins that meet halfway between rising sizes."""
    is_geometric = _is_geometric(middles)
    first = _beyond(middles[0], middles[1], is_geometric)
    last = _beyond(middles[-1], middles[-2], is_geometric)
    padded = np.array([first, *middles, last])
    return _between(_middle(padded[:-1], padded[1:], is_geometric))


def _from_edges(edges: Array, amounts: Array, side: str, notes: list[str]) -> tuple[Array, Array]:
    """Return both edges and each bin's amount, from the "lower" or the "upper" edges alone.

    A row whose amount is NaN gives the one edge that is lacking. Without such a row, the bin at that end is as wide as
    its neighbour.
    """
    has_amount = ~np.isnan(amounts)
    if not has_amount.all():
        extreme, shown_side = ("largest", "lower") if has_amount[0] else ("smallest", "upper")
        if shown_side != side:
            notes.append(f"But the {extreme} size has no amount, so the others are read as {shown_side} edges.")
        return _between(edges), amounts[has_amount]
    is_geometric = _is_geometric(edges)
    if side == "upper":
        end = _beyond(edges[0], edges[1], is_geometric)
        if amounts[0]:
            notes.append(f"The first bin is taken to start at {end:.4g}.")
    else:
        end = _beyond(edges[-1], edges[-2], is_geometric)
        if amounts[-1]:
            notes.append(f"The last bin is taken to end at {end:.4g}.")
    return _between(np.sort([*edges, end])), amounts


def _differenced(amounts: Array, notes: list[str]) -> tuple[Array, bool]:
    """Return what each row adds to cumulative amounts, and whether they count what is below each size or above."""
    is_below = bool(amounts[-1] >= amounts[0])
    steps = np.diff(amounts, prepend=0) if is_below else -np.diff(amounts, append=0)
    if (steps < 0).any():
        raise InputError("the amounts are not cumulative, since they both rise and fall: choose the amounts per-bin")
    for whole in WHOLES:
        missing = 1 - amounts.max() / whole
        if _ROUNDING < missing < _MOST_MISSING:
            side = "beyond the last" if is_below else "below the first"
            notes.append(f"{missing:.1%} lies {side} size, and is left out.")
    return steps, is_below


def _widths(edges: Array, density_per: str) -> Array:
    """Return each bin's width in the "logarithm" of its size, or in a measure of that, such as "area"."""
    lower, upper = edges
    if density_per == "logarithm":
        return np.log(upper / np.where(lower > 0, lower, upper / 2))  # a bin from 0 counts as one octave
    return in_measure(upper, density_per) - in_measure(lower, density_per)


def _sorted(sizes: Array, amounts: Array) -> tuple[Array, Array]:
    """Return the sizes and the amounts in order of rising size."""
    order = np.argsort(sizes[:, 0])
    rising = np.sort(sizes[order], axis=1)  # a range may be written 20-10
    if (np.diff(rising[:, 0]) == 0).any() or rising.size < 2:
        raise InputError("bins need two or more sizes, of which none is repeated: are several samples in one table?")
    return rising, amounts[order]


def _binned(sizes: Array, amounts: Array, sizes_are: str, notes: list[str]) -> Bins:
    """Return the bins of rising sizes, given an amount for each bin."""
    has_both_edges = sizes.shape[1] == 2
    if has_both_edges:
        edges = sizes.T
    elif sizes_are == "middles":
        middles = sizes[:, 0]
        return Bins(middles, amounts, edges_around(middles), notes)
    else:
        edges, amounts = _from_edges(sizes[:, 0], amounts, sizes_are, notes)
    if np.isnan(amounts).any() or len(amounts) != edges.shape[1]:
        raise InputError("a bin has no amount")
    is_geometric = _is_geometric(edges.ravel())
    notes.append(f"Each bin counts at its {'geometric' if is_geometric else 'arithmetic'} middle.")
    return Bins(_middle(edges[0], edges[1], is_geometric), amounts, edges, notes)


def _from_cumulative(sizes: Array, cumulative: Array, sizes_are: str) -> Bins:
    """Return the bins of cumulative amounts. Whether they rise or fall shows which edges the sizes are."""
    has_amount = ~np.isnan(cumulative)
    if sizes[has_amount].size < 2:
        raise InputError("cumulative amounts need two or more sizes")
    notes: list[str] = []
    amounts, is_below = _differenced(cumulative[has_amount], notes)
    if sizes_are != "middles":
        sizes_are = "upper" if is_below else "lower"
    return _binned(sizes[has_amount], amounts, sizes_are, notes)


def _from_densities(sizes: Array, densities: Array, sizes_are: str, density_per: str) -> Bins:
    bins = _binned(sizes, densities, sizes_are, notes=[])
    assert bins.edges is not None
    amounts = bins.amounts * _widths(bins.edges, density_per)
    measure = "" if density_per == "diameter" else f" in the {density_per}"
    note = f"Each density is multiplied by its bin's width{measure}."
    return Bins(bins.middles, amounts, bins.edges, [*bins.notes, note])


def converted(sizes: Array, amounts: Array, sizes_are: str, amounts_are: str, measure: str) -> Bins:
    """Return the bins of a table. Each row of `sizes` has one diameter or two edges. The rest is a `Reading`'s."""
    has_both_edges = sizes.shape[1] == 2
    if not has_both_edges and sizes_are == "middles" and amounts_are == "per-bin":
        return Bins(sizes[:, 0], amounts, None, [])
    sizes, amounts = _sorted(sizes, amounts)
    if amounts_are == "cumulative":
        return _from_cumulative(sizes, amounts, sizes_are)
    if amounts_are == "density":
        return _from_densities(sizes, amounts, sizes_are, measure)
    if amounts_are == "per-log":
        return _from_densities(sizes, amounts, sizes_are, "logarithm")
    return _binned(sizes, amounts, sizes_are, notes=[])
