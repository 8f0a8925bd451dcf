"""The virial sampler against its plain version and the last release, two workers against one, and memory."""

import resource
import statistics
import time
from unittest import mock

import hsmix_core as hs
from hsmix_core.monte_carlo import table_cache
from hsmix_core.monte_carlo.mayer import plain, proposal, survey
from releases import LAST, python_of

CASES = [(2, 3, 3), (3, 2, 2), (3, 3, 2), (3, 3, 3), (4, 3, 2), (5, 3, 2)]  # (d, n1, n2), at α = 0.5
EIGHTH_ORDER = [(2, 4, 4, 0.5), (3, 4, 4, 0.5), (3, 6, 2, 0.3), (5, 4, 4, 0.8)]  # (d, n1, n2, α)


def timed(case, samples, workers=1):
    """The result, CPU seconds and wall seconds, with the pilot run but without compiling."""
    d, n1, n2 = case
    hs.sample_virial(n1, n2, 0.4, d, samples=1)
    table_cache.limit_table_cache(256)
    proposal._known_shares.clear()
    cpu, wall = time.process_time(), time.perf_counter()
    found = hs.sample_virial(n1, n2, 0.5, d, samples=samples, workers=workers)
    return found, time.process_time() - cpu, time.perf_counter() - wall


# Each prints the CPU seconds, the samples and the error of one run. The kernels are compiled beforehand.
_RUN = """
import time, hsmix_core as hs
hs.sample_virial(2, 2, 0.5, {d}, samples=1)
hs.sample_virial(3, 4, 0.4, {d}, samples=1)
if {warm}:
    hs.sample_virial({n1}, {n2}, {alpha}, {d}, seconds={warm}, seed=2)
start = time.process_time()
found = hs.sample_virial({n1}, {n2}, {alpha}, {d}, seconds={seconds})
print(time.process_time() - start, found.samples, found.error)
"""


def run_in(release, d, n1, n2, alpha, seconds, warm=0):
    code = _RUN.format(d=d, n1=n1, n2=n2, alpha=alpha, seconds=seconds, warm=warm)
    return tuple(map(float, python_of(release, code).split()))


def against_the_last_release():
    for n in range(4, 9):
        runs = [run_in(release, 3, n // 2, n - n // 2, 0.5, 4, warm=20 if n == 8 else 1) for release in (LAST, "now")]
        before, now = (seconds / samples * 1e9 for seconds, samples, _ in runs)
        print(f"n = {n}, once warm: {now:.1f} ns a sample, and {before:.1f} in {LAST}", flush=True)
    for case in EIGHTH_ORDER:
        runs = [run_in(release, *case, seconds=60) for release in (LAST, "now")]
        before, now = (1 / (error**2 * seconds) for seconds, _, error in runs)
        print(f"{case}, 60 s from cold: {now / before:.0f} times the efficiency of {LAST}, and", end=" ")
        print(f"{runs[1][1] / runs[0][1]:.0f} times the samples", flush=True)


def eighth_order_over_seventh():
    """Short runs of the two take turns, so that a change in the machine's speed affects both alike."""

    def seconds(n1, seed):
        start = time.process_time()
        hs.sample_virial(n1, 4, 0.5, seed=seed, samples=2**25)
        return time.process_time() - start

    for n1 in (3, 4):
        hs.sample_virial(n1, 4, 0.5, seconds=20)
    low, middle, high = statistics.quantiles(seconds(4, seed) / seconds(3, seed) for seed in range(2, 13))
    print(f"a sample at n = 8 over one at n = 7, once warm: {middle:.2f}, with the quartiles {low:.2f} and {high:.2f}")


def main():
    ratios = []
    print("d, n1, n2   ns a sample: kernel, plain   efficiency: 1/(relative error² × s), over plain")
    for case in CASES:
        found, fast, _ = timed(case, 2**26)
        with mock.patch.object(survey, "overlap_graphs", plain.overlap_graphs):
            reference, slow, _ = timed(case, 2**26)
        ratios.append(reference.error**2 * slow / (found.error**2 * fast))
        efficiency = (found.value / found.error) ** 2 / fast
        print(f"{case}  {fast / 2**26 * 1e9:5.1f} {slow / 2**26 * 1e9:6.1f}   {efficiency:9.3g} {ratios[-1]:5.1f}")
    print(f"geometric mean over plain: {statistics.geometric_mean(ratios):.1f}")

    gains = [timed((3, 3, 2), 2**30)[2] / timed((3, 3, 2), 2**30, workers=2)[2] for _ in range(5)]
    print(f"two workers over one: median {statistics.median(gains):.2f} of", [round(gain, 2) for gain in gains])

    for case, samples in [((3, 3, 2), 2**25), ((3, 3, 2), 2**31), ((3, 4, 4), 2**25), ((3, 4, 4), 2**31)]:
        timed(case, samples, workers=2)
        print(
            f"peak memory after {samples:.0e} samples of {case}: "
            f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"
        )


if __name__ == "__main__":
    main()
    eighth_order_over_seventh()
    against_the_last_release()
