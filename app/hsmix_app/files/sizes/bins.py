"""From edges, cumulative amounts and densities to one size and one amount for each bin."""

import numpy as np

from hsmix_core.checks import Array, InputError

_ROUNDING = 5e-4  # by which cumulative amounts may fall short of their whole without a note


def _is_geometric(sizes: Array) -> bool:
    """Whether their ratios are more even than their differences."""
    sizes = np.unique(sizes[sizes > 0])
    steps, ratios = np.diff(sizes), np.diff(np.log(sizes))
    return len(sizes) > 2 and bool(ratios.std() / ratios.mean() < steps.std() / steps.mean())


def _middle(low: Array, high: Array, is_geometric: bool) -> Array:
    return np.where(is_geometric & (low > 0), np.sqrt(low * high), (low + high) / 2)


def _beyond(last: float, before: float, is_geometric: bool) -> float:
    """One more step past the last size, as large as that from the one before it."""
    return last * last / before if is_geometric and before else max(2 * last - before, 0)


def _between(edges: Array) -> Array:
    return np.array([edges[:-1], edges[1:]])


def edges_around(middles: Array) -> Array:
    """[lower or upper, bin] for sizes in rising order."""
    is_geometric = _is_geometric(middles)
    first = _beyond(middles[0], middles[1], is_geometric)
    last = _beyond(middles[-1], middles[-2], is_geometric)
    padded = np.array([first, *middles, last])
    return _between(_middle(padded[:-1], padded[1:], is_geometric))


def _from_edges(edges: Array, amounts: Array, side: str, notes: list[str]) -> tuple[Array, Array]:
    """A row with no amount closes the last bin. Without one, that bin is as wide as its neighbour."""
    if np.isnan(amounts).any():
        return _between(edges), amounts[~np.isnan(amounts)][: len(edges) - 1]
    is_geometric = _is_geometric(edges)
    if side == "upper":
        end = _beyond(edges[0], edges[1], is_geometric)
        notes += [f"The first bin is taken to start at {end:.4g}."] if amounts[0] else []
    else:
        end = _beyond(edges[-1], edges[-2], is_geometric)
        notes += [f"The last bin is taken to end at {end:.4g}."] if amounts[-1] else []
    return _between(np.sort([*edges, end])), amounts


def _differenced(amounts: Array, notes: list[str]) -> tuple[Array, bool]:
    """The amount that each row adds, and whether the rows count what is below their sizes."""
    is_below = bool(amounts[-1] >= amounts[0])
    steps = np.diff(amounts, prepend=0) if is_below else -np.diff(amounts, append=0)
    if (steps < 0).any():
        raise InputError("the amounts are not cumulative, since they both rise and fall: choose the amounts per-bin")
    for whole in (1, 100):  # shares, or per cents
        missing = 1 - amounts.max() / whole
        if _ROUNDING < missing < 0.5:
            side = "beyond the last" if is_below else "below the first"
            notes.append(f"{missing:.1%} lies {side} size, and is left out.")
    return steps, is_below


def _widths(edges: Array, per_logarithm: bool) -> Array:
    lower, upper = edges
    if not per_logarithm:
        return upper - lower
    return np.log(upper / np.where(lower > 0, lower, upper / 2))  # a bin from 0 counts as one octave


def converted(
    sizes: Array, amounts: Array, bins: str, amounts_are: str, per_logarithm: bool
) -> tuple[Array, Array, Array | None, list[str]]:
    """`sizes` is [row, one size or two edges]. Gives the middles, their amounts, the edges if known, and notes."""
    if sizes.shape[1] == 1 and (bins, amounts_are) == ("middles", "per-bin"):
        return sizes[:, 0], amounts, None, []
    notes: list[str] = []
    order = np.argsort(sizes[:, 0])
    sizes, amounts = np.sort(sizes[order], axis=1), amounts[order]
    if (np.diff(sizes[:, 0]) == 0).any() or sizes.size < 2:
        raise InputError("bins need two or more sizes, of which none is repeated: are several samples in one table?")

    if amounts_are == "cumulative":
        has_amount = ~np.isnan(amounts)
        sizes = sizes[has_amount]
        if sizes.size < 2:
            raise InputError("cumulative amounts need two or more sizes")
        amounts, is_below = _differenced(amounts[has_amount], notes)
        if bins != "middles":
            bins = "upper" if is_below else "lower"

    if sizes.shape[1] == 1 and bins == "middles":
        middles = sizes[:, 0]
        edges = edges_around(middles)
    else:
        if sizes.shape[1] == 2:
            edges = sizes.T
        else:
            edges, amounts = _from_edges(sizes[:, 0], amounts, bins, notes)
        if np.isnan(amounts).any() or len(amounts) != edges.shape[1]:
            raise InputError("a bin has no amount")
        is_geometric = _is_geometric(edges.ravel())
        middles = _middle(edges[0], edges[1], is_geometric)
        notes.append(f"Each bin counts at its {'geometric' if is_geometric else 'arithmetic'} middle.")

    if amounts_are == "density":
        amounts = amounts * _widths(edges, per_logarithm)
        notes.append(f"Each density is multiplied by its bin's width{' in the logarithm' if per_logarithm else ''}.")
    return middles, amounts, edges, notes
