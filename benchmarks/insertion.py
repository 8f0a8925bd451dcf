"""Widom's insertion of probes into boxes from the event chains, and the reference's βμ beside it.

A probe fits at a point if its radius is less than the gap from there to the nearest surface. βμ = −ln(share that fits).
The results are kept in tests/core/insertions.csv. A host that is not there yet takes a minute or two.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

import hsmix_core as hs
from hsmix_core.monte_carlo.event_chain.box import Box
from hsmix_core.monte_carlo.event_chain.cells import BOX
from hsmix_core.monte_carlo.event_chain.simulation import Simulation

RESULTS = Path(__file__).parents[1] / "tests/core/insertions.csv"
HOSTS = [  # d, η, diameters, counts. None of them had a part in choosing the reference's form or its errors.
    (5, 0.185, "1 0.2", "4000 4000"),
    (5, 0.185, "1 0.5", "1500 6000"),
    (2, 0.60, "1 0.05", "3000 3000"),
    (2, 0.66, "1 0.3", "1500 4500"),
    (2, 0.67, "1 0.5 0.25", "1000 2000 2000"),
    (2, 0.40, "1 0.1", "3000 3000"),
    (3, 0.45, "1 0.05", "3000 3000"),
    (3, 0.45, "1 0.3", "800 6000"),
    (3, 0.25, "1 0.15", "3000 3000"),
    (4, 0.29, "1 0.4", "1500 6000"),
    (4, 0.18, "1 0.15", "4000 2000"),
    (5, 0.10, "1 0.3", "4000 4000"),
    (5, 0.19, "1", "8000"),
]
PROBES = np.array([0.03, 0.12, 0.25, 0.45, 0.7, 1.1, 1.5])
HIGHEST_POTENTIAL = 7.5  # a larger probe fits too seldom
SEED = 1
WARM_UP_STRIDES = 800
BLOCKS = 20
SNAPSHOTS = 8  # in each block
STRIDES_APART = 5
POINTS = 20_000  # in each snapshot


def numbers(words):
    return [float(word) for word in words.split()]


def with_probes(d, diameters, counts, probes):
    return hs.Mixture.from_amounts([*numbers(diameters), *probes], [*numbers(counts), *np.zeros(len(probes))], d)


def gaps(run, points, largest_probe):
    """From each point to the nearest surface, as far as the largest probe's radius."""
    found = np.full(len(points), np.inf)
    for radius in np.unique(run.box.radii):
        centres = KDTree(run.x[run.box.radii == radius], boxsize=BOX)
        distances, _ = centres.query(points, distance_upper_bound=radius + largest_probe)
        found = np.minimum(found, distances - radius)
    return found


def inserted(d, eta, diameters, counts):
    """A row for each probe. A point's βμ is known, so only points outside the spheres are counted."""
    rough = hs.excess_chemical_potentials(with_probes(d, diameters, counts, PROBES), eta, "SP")[-len(PROBES) :]
    probes = PROBES[rough < HIGHEST_POTENTIAL]
    box = Box.checked(with_probes(d, diameters, counts, []), eta, int(sum(numbers(counts))))
    radii = probes * box.radii.max()
    run = Simulation.start(box, SEED)
    rng = np.random.default_rng(SEED)
    for _ in range(WARM_UP_STRIDES):
        run.stride(measure=False)

    shares = []
    for _ in range(BLOCKS):
        block = []
        for _ in range(SNAPSHOTS):
            for _ in range(STRIDES_APART):
                run.stride(measure=False)
            block.extend(gaps(run, BOX * rng.random((POINTS, d)), radii.max()))
        block = np.array(block)
        shares.append((1 - eta) * (block[block > 0, None] > radii).mean(axis=0))
    share = np.mean(shares, axis=0)
    error = np.std(shares, axis=0, ddof=1) / np.sqrt(BLOCKS) / share
    host = {"d": d, "eta": eta, "diameters": diameters, "counts": counts, "seed": SEED}
    return pd.DataFrame(host | {"size": probes, "mu": -np.log(share).round(6), "error": error.round(6)})


def all_insertions():
    """Those that are kept, and any that are missing."""
    table = pd.read_csv(RESULTS) if RESULTS.exists() else pd.DataFrame(columns=["d", "eta", "diameters", "counts"])
    for host in HOSTS:
        if host not in zip(table.d, table.eta, table.diameters, table.counts, strict=True):
            table = pd.concat([table, inserted(*host)])
            table.round(6).to_csv(RESULTS, index=False)
    return pd.read_csv(RESULTS)


def with_reference(row):
    found = hs.reference_chemical_potentials(with_probes(row.d, row.diameters, row.counts, [row["size"]]), row.eta)
    by_sp = hs.excess_chemical_potentials(with_probes(row.d, row.diameters, row.counts, [row["size"]]), row.eta, "SP")
    return pd.Series({"reference": found.value[-1], "reference_error": found.error[-1], "SP": by_sp[-1]})


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


if __name__ == "__main__":
    table = all_insertions()
    table = table.join(table.apply(with_reference, axis=1))
    table["over_error"] = (table.reference - table.mu) / np.hypot(table.error, table.reference_error)
    print(table.to_string())
    for d, rows in [*table.groupby("d"), ("all", table)]:
        print(
            f"d = {d}: {len(rows)} probes, RMS {rms(rows.reference / rows.mu - 1):.3%}, "
            f"noise {rms(rows.error / rows.mu):.3%}, deviation / error {rms(rows.over_error):.2f}, "
            f"SP's RMS {rms(rows.SP / rows.mu - 1):.3%}"
        )
