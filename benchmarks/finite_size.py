"""The shipped pressures' particle number against four times as many, at the densest state of each d."""

import math
from concurrent.futures import ThreadPoolExecutor

import hsmix_core as hs
from hsmix_core.atlas.points import ETAS, PARTICLES

STATES = [(d, 0.5, 0.5, etas[-1]) for d, etas in ETAS.items()] + [(5, 0.3, 0.25, 0.14)]  # and the narrowest box


def compare(state):
    d, alpha, x1, eta = state
    mix = hs.Mixture.binary(alpha, x1, d)
    small, large = (
        hs.simulate_pressure(mix, eta, count, seed=count, rel_error=3e-4) for count in (PARTICLES, 4 * PARTICLES)
    )
    # A shift of order 1/N is 4/3 of the difference between N and 4N.
    scale = 4 / 3 / large.value
    shift, error = scale * (small.value - large.value), scale * math.hypot(small.error, large.error)
    return f"{state}: {small.value:.4f}, {large.value:.4f}; shift {shift:+.3%} ± {error:.3%}"


if __name__ == "__main__":
    with ThreadPoolExecutor(2) as executor:
        for line in executor.map(compare, STATES[::-1]):
            print(line, flush=True)
