"""The pilot run, which chooses the skeletons' shares of the draws to minimise variance × time."""

from typing import NamedTuple

import numpy as np

from ...checks import Array
from .cluster import Cluster
from .graphs import star_sums
from .skeletons import BRIDGE, GAP, Skeleton, count_of
from .survey import counted, drawn_graphs

DEFENSIVE_SHARE = 0.2  # spread over all skeletons, so that what the pilot missed is still reached
ROUNDS = 2
SEED = 2001  # fixed: the proposal depends on the integral alone, not on the user's seed
GAP_COST = 1.6  # the measured time of a skeleton with a gap or a bridge, over that of a tree
CHAIN, TREE, ONE_GAP, MORE_GAPS, GAP_AND_BRIDGE, ONLY_BRIDGES = range(6)


class _Plan(NamedTuple):
    blocks: int  # in each round
    steps: int  # towards the shares that would be best for the graphs that it saw
    damping: float  # the power of each step's factor: 1 is a whole step


# From this order a pilot sees only some of the graphs that matter. Tuning the shares fully to those overfits
# them, and raises the variance up to 70-fold. So it then takes a few short steps.
_SEES_LITTLE_FROM = 7
_THOROUGH = _Plan(blocks=4096, steps=19, damping=1.0)
_CAUTIOUS = _Plan(blocks=1024, steps=3, damping=0.5)


def _kind(skeleton: Skeleton) -> int:
    gaps = count_of(GAP, skeleton)
    if count_of(BRIDGE, skeleton):
        return GAP_AND_BRIDGE if gaps else ONLY_BRIDGES
    if gaps:
        return ONE_GAP if gaps == 1 else MORE_GAPS
    degrees = np.bincount([step.sphere for step in skeleton] + [step.parent for step in skeleton])
    return TREE if degrees.max() > 2 else CHAIN


def _spheres_between(skeleton: Skeleton) -> int:
    """How many small spheres lie in the skeleton's lenses and bridges."""
    return sum(step.spheres for step in skeleton if step.kind in (GAP, BRIDGE))


def _even_shares(cluster: Cluster, kinds: Array) -> Array:
    """Shares that are even over the kinds of skeleton, and even within each kind.

    Skeletons that hold all the small spheres between large ones can dominate at small α. Where the pilot may miss
    that, they form groups of their own.
    """
    groups = kinds
    if cluster.n >= _SEES_LITTLE_FROM:
        between = np.array([_spheres_between(skeleton) for skeleton in cluster.catalogue.skeletons])
        holds_most = between == between.max()
        groups = 2 * kinds + holds_most  # each kind splits in two
    group_sizes = np.bincount(groups)
    return 1 / (group_sizes[groups] * len(set(groups)))


def _improved(cluster: Cluster, graphs: Array, used: Array, kinds: Array, plan: _Plan) -> Array:
    """Better shares, from the graphs that were drawn with the shares `used`.

    The second moment of the weights is Σ_G S² volume(G)/density(G), which is convex in the shares. Each step
    multiplies a share by the gain from raising it, over its cost. At the optimum that ratio is the same for all.
    """
    graphs, hits = counted(cluster, graphs)
    stars = star_sums(graphs, cluster.n)
    if not stars.any():
        return used
    has_weight = stars != 0
    fits = cluster.catalogue.fits(graphs[has_weight])
    volumes = cluster.labelled_volumes

    def densities(shares: Array) -> Array:
        return np.einsum("gs,s->g", fits, shares / volumes)  # unlike `@`, it makes no copy of the fits in floats

    numerators = (hits * stars**2)[has_weight] / densities(used)  # S² volume(G), up to a factor
    is_tree = np.isin(kinds, (CHAIN, TREE))
    costs = np.where(is_tree, 1.0, GAP_COST)
    even = _even_shares(cluster, kinds)
    shares = tuned = even
    for _ in range(plan.steps):
        gains = np.einsum("g,gs->s", numerators / densities(shares) ** 2, fits) / volumes  # −∂(second moment)/∂share
        tuned = tuned * (gains / costs) ** plan.damping
        tuned /= tuned.sum()
        shares = (1 - DEFENSIVE_SHARE) * tuned + DEFENSIVE_SHARE * even
    return shares


def tuned_shares(cluster: Cluster) -> Array:
    """[skeleton] → its share of the draws. Each round learns from the graphs of all rounds so far."""
    plan = _CAUTIOUS if cluster.n >= _SEES_LITTLE_FROM else _THOROUGH
    kinds = np.array([_kind(skeleton) for skeleton in cluster.catalogue.skeletons])
    rng = np.random.default_rng(SEED)
    shares = _even_shares(cluster, kinds)
    drawn, used = [], []
    for _ in range(ROUNDS):
        drawn.append(drawn_graphs(cluster, shares, rng, plan.blocks))
        used.append(shares)
        shares = _improved(cluster, np.concatenate(drawn), np.mean(used, axis=0), kinds, plan)
    return shares
