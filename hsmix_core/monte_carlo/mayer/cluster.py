"""The geometry of one integral: contact distances, the gap's distribution, each skeleton's volume."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...checks import Array
from .skeletons import BOND, BRIDGE, GAP, Catalogue, Skeleton, catalogue

GAP_TABLE = 4096  # intervals in a table of a gap's distances
_SLICES = 16 * GAP_TABLE  # of the midpoint rule that integrates over that distance


@dataclass(frozen=True, eq=False)
class Cluster:
    """n1 ≥ 1 spheres of diameter 1 and n2 of diameter α ≤ 1."""

    d: int
    n1: int
    n: int
    catalogue: Catalogue
    contact: Array  # [i, j]
    gap_distances: Array  # [lens spheres, GAP_TABLE × length of a ball vector] → centre distance
    volumes: Array  # [skeleton] → the volume of all its arrangements, over v_d^(n−1)

    @property
    def labelled_volumes(self) -> Array:
        """[skeleton] → the volume of all its labellings.

        The density with which a skeleton draws a graph is the number of labellings that the graph fits, over this.
        """
        return np.diff(self.catalogue.starts) * self.volumes


def _ellipsoid(d: int, diameter: float, distance: Any) -> Any:
    """The volume, over v_d, of the ellipsoid that encloses the lens shared by two equal balls."""
    return (diameter - distance) * (diameter**2 - distance**2) ** ((d - 1) / 2)


def _gap(d: int, alpha: float, lens_spheres: int) -> tuple[float, Array]:
    """A gap with its lens spheres: the volume over v_d^(1 + lens_spheres), and the table of distances.

    A lens sphere is drawn in the ellipsoid that encloses the lens, and lost if it misses the lens.
    Drawing the distance r in proportion to r^(d−1) × (ellipsoid's volume)^lens_spheres makes the
    whole group uniform, so its density depends on the overlap graph alone.

    Entry k of the table is the distance for a ball vector of length k/GAP_TABLE. It runs from 1 + α down to 1, so
    that the closest quantiles lie where the lens vanishes and the distance changes fastest. The kernel interpolates
    towards the next entry, so a length of 1 needs a spare one at the end.
    """
    edges = np.linspace(1 + alpha, 1, _SLICES + 1)
    r = (edges[1:] + edges[:-1]) / 2
    sphere_area = d * 2**d * r ** (d - 1)  # at radius r, over v_d
    ellipsoid = _ellipsoid(d, 1 + alpha, r)
    slice_volumes = sphere_area * ellipsoid**lens_spheres * alpha / _SLICES
    cumulative = np.append(0, np.cumsum(slice_volumes))
    quantiles = (np.arange(GAP_TABLE + 2) / GAP_TABLE) ** d  # |u|^d is uniform for u in the unit ball
    return cumulative[-1], np.interp(quantiles, cumulative / cumulative[-1], edges)


def build_cluster(d: int, n1: int, n2: int, alpha: float) -> Cluster:
    diameters = np.array([1.0] * n1 + [alpha] * n2)
    contact = (diameters[:, None] + diameters) / 2
    gap_volumes = np.zeros(n2 + 1)
    gap_distances = np.ones((n2 + 1, GAP_TABLE + 2), np.float32)
    if n1 > 1:  # a gap lies between two large spheres
        for lens_spheres in range(1, n2 + 1):
            gap_volumes[lens_spheres], gap_distances[lens_spheres] = _gap(d, alpha, lens_spheres)

    def volume(skeleton: Skeleton) -> float:
        bonds = [(2 * contact[step.sphere, step.parent]) ** d for step in skeleton if step.kind == BOND]
        gaps = [gap_volumes[step.spheres] for step in skeleton if step.kind == GAP]
        # A bridge's first sphere is drawn in the ellipsoid around the lens of two balls whose centres are 1 apart.
        # Their radius is the farthest that the chain can reach from a large sphere's centre.
        ball_diameters = [1 + (2 * step.spheres - 1) * alpha for step in skeleton if step.kind == BRIDGE]
        bridges = [_ellipsoid(d, diameter, 1) for diameter in ball_diameters]
        return float(np.prod(bonds + gaps + bridges))

    skeletons = catalogue(n1, n2)
    volumes = np.array([volume(skeleton) for skeleton in skeletons.skeletons])
    return Cluster(d, n1, n1 + n2, skeletons, contact.astype(np.float32), gap_distances, volumes)
