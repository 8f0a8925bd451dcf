"""A lecture hall against the Procfile's server with two workers, on loopback only. It ends in five to ten minutes.

    python benchmarks/load.py [students]

Each student has a mixture of their own, so that the server's caches are of little use, and drags α, x1 or η for two
seconds in every ten. A drag sends the most that the page does with a steady hand: the slider's sweep, the first move,
which comes before the sweep has arrived, and the last one. Every choice is seeded, so each run sends the same requests.
"""

import asyncio
import resource
import statistics
import sys
import time

import psutil

from releases import serving
from tab import Tab, beside

RUNS = 3
STUDENTS = int(sys.argv[1]) if sys.argv[1:] else 1000
LIVE_RUNS = 10
DRAGGED = ("alpha", "x1", "eta")
DRAGS, DRAG_SECONDS, DRAG_EVERY = 3, 2, 10


async def timed(request):
    start = time.perf_counter()
    await request
    return time.perf_counter() - start


async def drag(tab, slider, seconds=DRAG_SECONDS):
    """How long each of its requests takes."""
    released = time.monotonic() + seconds
    times = [await timed(tab.sweep(slider))]
    tab.to_a_random_step(slider)
    times.append(await timed(tab.view()))
    await asyncio.sleep(released - time.monotonic())
    tab.to_a_random_step(slider)
    times.append(await timed(tab.view()))
    return times


async def seated(server, seed):
    tab = Tab(server, seed)
    for slider in DRAGGED:
        tab.to_a_random_step(slider)
    await tab.view()
    return tab


async def study(tab):
    times = []
    start = time.monotonic() + DRAG_EVERY * tab.rng.random()
    for count in range(DRAGS):
        await asyncio.sleep(start + count * DRAG_EVERY - time.monotonic())
        times += await drag(tab, tab.rng.choice(DRAGGED))
    return times


def report(who, times):
    """Print the times, and return their 95th percentile."""
    high = statistics.quantiles(times, n=20, method="inclusive")[-1]
    median = statistics.median(times)
    print(f"{who}: {len(times):,} requests, median {median * 1e3:.1f} ms, 95th percentile {high * 1e3:.1f} ms")
    return high


async def one_student(server):
    tab = await seated(server, seed="alone")
    times = []
    for slider in DRAGGED * 50:  # with short pauses, since long ones would only take longer
        times += await drag(tab, slider, seconds=0.05)
    return report("one student", times)


async def hall(server):
    students = [await seated(server, seed) for seed in range(STUDENTS)]
    runs = [Tab(server, seed).run_live(("sample", "simulate")[seed % 2]) for seed in range(LIVE_RUNS)]
    before = psutil.cpu_times()
    times = await beside(asyncio.gather(*map(study, students)), runs)
    stolen = getattr(psutil.cpu_times(), "steal", 0) - getattr(before, "steal", 0)
    connections = [len(worker.net_connections()) for worker in server.workers()]
    print(f"{server.megabytes():.0f} MB, connections by worker {connections}, {stolen:.1f} s taken by the host")
    return report(f"{STUDENTS:,} students and {LIVE_RUNS} live runs", [each for own in times for each in own])


if __name__ == "__main__":
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    ratios = []
    for _ in range(RUNS):
        with serving("now", WEB_CONCURRENCY="2") as running:
            alone = asyncio.run(one_student(running))
            ratios.append(asyncio.run(hall(running)) / alone)
            assert "Traceback" not in running.output()
    print(f"the hall's 95th percentile over one student's: {min(ratios):.1f} to {max(ratios):.1f}")
