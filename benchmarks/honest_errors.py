"""Scatter over seeds against the stated error, for both samplers, and the limit that the paper misses."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

import hsmix_core as hs
from hsmix_core.known.geometry import sphere_volume

VIRIALS = [  # (d, n1, n2, α)
    (2, 2, 2, 0.5), (3, 3, 2, 0.5), (5, 2, 3, 0.1), (5, 3, 2, 0.1), (4, 2, 3, 0.05), (3, 3, 3, 0.1),
    (5, 3, 3, 0.01), (8, 2, 2, 0.01), (2, 4, 4, 0.5), (2, 2, 6, 0.2), (3, 4, 4, 0.5), (3, 6, 2, 0.3), (3, 3, 5, 0.2),
    (5, 4, 4, 0.8),
]  # fmt: skip
PRESSURES = [(1, 0.7), (2, 0.65), (3, 0.4), (4, 0.25), (5, 0.15)]  # (d, η), at α = x1 = 0.5


def report(name, run, seeds):
    with ThreadPoolExecutor(2) as executor:
        found = list(executor.map(run, range(1, seeds + 1)))
    values, errors = [each.value for each in found], [each.error for each in found]
    ratio, warned = np.std(values, ddof=1) / np.mean(errors), sum(bool(each.warnings) for each in found)
    print(f"{name}: mean {np.mean(values):.6g}, scatter/error {ratio:.2f}, {warned} of {seeds} warned", flush=True)


def main():
    for d, *family in VIRIALS:
        report(
            (d, *family), lambda seed, d=d, family=family: hs.sample_virial(*family, d, seed=seed, samples=2**26), 50
        )

    found = [
        hs.sample_virial(2, 3, alpha, 5, seed=seed, samples=2**30, workers=2)
        for seed, alpha in enumerate([0.01, 0.02, 0.04])
    ]
    weights = np.array([8 / 3, -2, 1 / 3]) / sphere_volume(5) ** 4  # the parabola through them, at α = 0
    limit, error = (weights @ [each.value for each in found], np.linalg.norm(weights * [each.error for each in found]))
    print(f"d = 5, B*_2,3/v⁴ at α → 0: {limit:.3f} ± {error:.3f} (derived 55.267; the paper 63.6)", flush=True)

    for d, eta in PRESSURES:
        mix = hs.Mixture.binary(0.5, 0.5, d)
        report(
            f"Z at d = {d}, η = {eta}",
            lambda seed, mix=mix, eta=eta: hs.simulate_pressure(mix, eta, seed=seed, events=1_200_000),
            30,
        )


if __name__ == "__main__":
    main()
