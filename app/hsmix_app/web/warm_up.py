"""Doing slow things before anyone waits for them. As a script, it compiles every kernel into the cache on disk."""

import gc
import os
import subprocess
import sys
import threading

from hsmix_core import checks
from hsmix_core.data import sampled_orders
from hsmix_core.monte_carlo import start_compiler

from ..scene import Scene
from ..views.registry import RUNS
from . import memory
from .panels import changed_panels
from .settings import Settings

DIMENSIONS = (3, 2, *range(4, checks.MAX_DIMENSION + 1), 1)  # likeliest first


def _prepare_kernels(d: int) -> None:
    """Compile them for this d, or load them if that has been done, by a step of each kind of run."""
    from ..views.simulate.simulating import Simulating

    scene = Scene(d=d, alpha=0.7, eta=0.05)
    for run in (RUNS["sample"].load()(), Simulating(warm_strides=1000)):
        if not run.obstacle(scene):
            run.advance(scene, lambda: True)


def _prepare_data() -> None:
    for d, n in sampled_orders():
        changed_panels(Scene(d=d, n=n, eta=0.05), {})


def before_forking(settings: Settings) -> None:
    """Whatever is loaded now, gunicorn's workers share."""
    _prepare_data()
    if settings.live_runs:
        for run in RUNS.values():
            run.load()
        start_compiler()
    gc.collect()
    gc.freeze()  # or the collector would write to every shared page
    memory.give_back()


def child_python() -> list[str]:
    """The command that runs a module from where this process imports. `python -m` would look in the working folder."""
    code = f"import sys; sys.path[:] = {sys.path!r}; import runpy; runpy.run_module(sys.argv.pop(1), None, '__main__')"
    return [sys.executable, "-P", "-c", code]


def in_background(settings: Settings) -> None:
    """Another process compiles, since in this one that would hold up the page. This one then only loads."""

    def work() -> None:
        for d in DIMENSIONS if settings.live_runs else ():
            subprocess.run([*child_python(), __name__, str(d)], check=False, stderr=subprocess.DEVNULL)
            if d in DIMENSIONS[:2]:
                _prepare_kernels(d)

    threading.Thread(target=work, daemon=True).start()


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(5)
    for dimension in map(int, sys.argv[1:] or DIMENSIONS):
        _prepare_kernels(dimension)
