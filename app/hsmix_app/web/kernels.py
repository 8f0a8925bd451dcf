"""Compiling the live runs' kernels before anyone waits for them. As a script, it fills the cache on disk."""

import os
import subprocess
import sys
import threading

from hsmix_core import checks

DIMENSIONS = (3, 2, *range(4, checks.MAX_DIMENSION + 1), 1)  # likeliest first


def prepare(d: int) -> None:
    """Compile them for this d, or load them if that has been done."""
    from hsmix_core.event_chain.box import DENSEST

    from ..scene import Scene
    from ..views.registry import RUNS

    scene = Scene(d=d, alpha=0.7, eta=0.05)
    if d in DENSEST:
        run = RUNS["simulate"].load()()
        run.warm_strides = 1000  # type: ignore[attr-defined]
        run.advance(scene, lambda: True)
    RUNS["sample"].load()().advance(scene, lambda: True)


def prepare_in_background() -> None:
    """Another process compiles, since in this one that would hold up the page. This one then only loads."""

    def work() -> None:
        for d in DIMENSIONS:
            subprocess.run([sys.executable, "-m", __name__, str(d)], check=False, stderr=subprocess.DEVNULL)
            if d in DIMENSIONS[:2]:
                prepare(d)

    threading.Thread(target=work, daemon=True).start()


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(5)
    for dimension in map(int, sys.argv[1:] or DIMENSIONS):
        prepare(dimension)
