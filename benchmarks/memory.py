"""The most memory that the Procfile's processes hold together, under the heaviest things that the page can ask for.

Loopback only, and about two minutes. Set WEB_CONCURRENCY, or NUMBA_CPU_NAME=generic to start with nothing compiled.
"""

import asyncio
import itertools
import time

from releases import serving
from tab import Tab, beside

SECONDS = 35  # for each load
LARGE_FILE = "d,alpha,x1,eta,Z\n" + "".join(f"3,{0.1 + row * 1e-5},0.5,0.4,6.0(1)\n" for row in range(10_000))


async def move_sliders(tab):
    while True:
        tab.to_a_random_step(tab.rng.choice(["d", "n", "alpha", "x1", "eta"]))
        await tab.view()
        await asyncio.sleep(2 * tab.rng.random())


async def open_other_views(tab):
    while True:
        tab.query = {
            "view": tab.rng.choice(["sizes", "scoreboard"]),
            "d": str(tab.rng.randint(2, 5)),
            "eta": "0.15",
            "width": f"{tab.rng.uniform(0.01, 0.55):.3f}",
        }
        await tab.view()
        await asyncio.sleep(0.3)


async def compare_a_large_file(tab):
    while True:
        await tab.in_turn(f"compare?format=table&pure={tab.rng.choice(['CS', 'pade'])}", LARGE_FILE.encode())


async def peak_megabytes(server):
    end, peak = time.monotonic() + SECONDS, 0
    while time.monotonic() < end:
        peak = max(peak, server.megabytes())
        await asyncio.sleep(0.1)
    return peak


async def main(server):
    tabs = (Tab(server, seed) for seed in itertools.count())

    def run(kind, **settings):
        tab = next(tabs)
        tab.query = {"eta": "0.15"} | {name: str(value) for name, value in settings.items()}
        return tab.run_live(kind)

    print(f"{len(server.workers())} workers at rest: {server.megabytes():.0f} MB")
    loads = {
        "runs in every d": lambda: [run(kind, d=d) for d in range(1, 9) for kind in ("sample", "simulate")],
        "a dozen runs at n = 7": lambda: [run("sample", n=7, n1=1 + k % 6, alpha=0.1 + k / 20) for k in range(12)],
        "runs at n = 8, large files and every view": lambda: [
            *(run("sample", n=8, n1=1 + k, d=2 + k % 4, alpha=0.1 + k / 20) for k in range(7)),
            *(compare_a_large_file(next(tabs)) for _ in range(3)),
            *(move_sliders(next(tabs)) for _ in range(20)),
            open_other_views(next(tabs)),
        ],
    }
    for name, start_load in loads.items():
        print(f"{name}: at most {await beside(peak_megabytes(server), start_load()):.0f} MB", flush=True)


if __name__ == "__main__":
    with serving("now") as running:
        time.sleep(1)  # until every worker has started
        asyncio.run(main(running))
