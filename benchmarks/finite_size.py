"""Small boxes against large ones, before and after the finite-size correction. The last two are too narrow for it."""

import math
from concurrent.futures import ThreadPoolExecutor

import hsmix_core as hs

STATES = [  # (d, α, x1, η, particles)
    (2, 0.5, 0.25, 0.5, 96), (3, 1, 1, 0.15, 64), (3, 0.5, 0.25, 0.3, 128), (4, 0.5, 0.5, 0.12, 256),
    (5, 0.7, 0.5, 0.06, 512), (3, 1, 1, 0.42, 64), (4, 1, 1, 0.25, 128),
]  # fmt: skip


def compare(state):
    d, alpha, x1, eta, particles = state
    mix = hs.Mixture.binary(alpha, x1, d)
    small, large = (hs.simulate_pressure(mix, eta, count, seed=count, rel_error=2.5e-4) for count in (particles, 4096))
    raw, corrected = small.value / large.value - 1, small.bulk_value / large.bulk_value - 1
    error = math.hypot(small.error, large.error) / large.value
    warned = any("narrow" in warning for warning in small.warnings)
    return f"{state}: {raw:+.3%} as simulated, {corrected:+.3%} ± {error:.3%} corrected; warned: {warned}"


if __name__ == "__main__":
    with ThreadPoolExecutor(2) as executor:
        for line in executor.map(compare, STATES):
            print(line, flush=True)
