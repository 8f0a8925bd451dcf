"""The reference's βμ of probes, beside Widom's insertion into boxes from the event chains. About five minutes.

A probe fits at a point if its radius is less than the gap from there to the nearest surface. βμ = −ln(share that fits).
"""

import numpy as np
from scipy.spatial import KDTree

import hsmix_core as hs
from hsmix_core.monte_carlo.event_chain.box import Box
from hsmix_core.monte_carlo.event_chain.cells import BOX
from hsmix_core.monte_carlo.event_chain.simulation import Simulation

HOSTS = [  # d, η, diameters, counts
    (2, 0.60, [1], [4000]),
    (2, 0.65, [1, 0.95], [2000, 2000]),
    (2, 0.68, [1, 0.7], [2000, 2000]),
    (2, 0.66, [1, 0.8, 0.6], [1200, 1400, 1400]),
    (3, 0.45, [1, 0.5], [1000, 3000]),
    (3, 0.45, [1, 0.8, 0.6], [1200, 1400, 1400]),
    (4, 0.30, [1], [6000]),
    (4, 0.28, [1, 0.6], [2000, 4000]),
    (5, 0.17, [1, 0.95], [4000, 4000]),
]
PROBES = np.array([0.05, 0.1, 0.2, 0.3, 0.5])
WARM_UP_STRIDES, BLOCKS, SNAPSHOTS, POINTS = 1500, 20, 15, 20_000
STRIDES_APART = 5


def gaps(run, points):
    """From each point to the nearest surface."""
    found = np.full(len(points), np.inf)
    for radius in np.unique(run.box.radii):
        centres = KDTree(run.x[run.box.radii == radius], boxsize=BOX)
        reach = radius + PROBES.max() * run.box.radii.max()
        found = np.minimum(found, centres.query(points, distance_upper_bound=reach)[0] - radius)
    return found


def inserted(d, eta, diameters, counts):
    """βμ of each probe, and its error. A point's is known, so only points outside the spheres are counted."""
    run = Simulation.start(Box.checked(hs.Mixture.from_amounts(diameters, counts, d), eta, sum(counts)), seed=1)
    rng, radii = np.random.default_rng(1), PROBES * run.box.radii.max()
    for _ in range(WARM_UP_STRIDES):
        run.stride(measure=False)
    blocks = []
    for _ in range(BLOCKS):
        block = []
        for _ in range(SNAPSHOTS):
            for _ in range(STRIDES_APART):
                run.stride(measure=False)
            block.append(gaps(run, BOX * rng.random((POINTS, d))))
        block = np.concatenate(block)
        blocks.append((1 - eta) * (block[block > 0, None] > radii).mean(axis=0))
    share = np.mean(blocks, axis=0)
    return -np.log(share), np.std(blocks, axis=0, ddof=1) / np.sqrt(BLOCKS) / share


if __name__ == "__main__":
    print("d,diameters,counts,eta,size,mu,error,reference,reference_error")
    for d, eta, diameters, counts in HOSTS:
        probed = hs.Mixture.from_amounts([*diameters, *PROBES], [*counts, *0 * PROBES], d)
        reference = hs.reference_chemical_potentials(probed, eta)
        host = f"{d},{' '.join(map(str, diameters))},{' '.join(map(str, counts))},{eta}"
        columns = *inserted(d, eta, diameters, counts), reference.value[len(counts) :], reference.error[len(counts) :]
        for size, *values in zip(PROBES, *columns, strict=True):
            print(host, size, *(f"{value:.5f}" for value in values), sep=",", flush=True)
