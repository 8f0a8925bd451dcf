"""Doing slow things before anyone waits for them.

As a script, it fills the caches on disk: the kernels of the dimensions that it is given or, with none, every kernel and
the page's compressed files.
"""

import gc
import os
import subprocess
import sys
import threading

from dash import Dash

from hsmix_core import checks
from hsmix_core.data import sampled_orders
from hsmix_core.monte_carlo import start_compiler

from ..scene import Scene
from ..views.registry import RUNS
from . import memory
from .delivery import compress_files
from .host import Host
from .panels import changed_panels
from .server import create_app

_USUAL_DIMENSIONS = (3, 2)
DIMENSIONS = (*_USUAL_DIMENSIONS, *range(4, checks.MAX_DIMENSION + 1), 1)  # likeliest first
# An easy mixture: near in size, and dilute enough to be a fluid in every d.
_EASY_ALPHA = 0.7
_DILUTE_ETA = 0.05
# A simulation advances in strides. One that claims this many skips equilibration, and runs the measuring kernels too.
_EQUILIBRATED_STRIDES = 1000
_COMPILER_NICENESS = 5  # so that compiling gives way to the server


def _prepare_kernels(d: int) -> None:
    """Compile the Monte Carlo kernels for this d, or load them from the cache, by a short step of each kind of run."""
    from ..views.simulate.simulating import Simulating  # here, since it loads Numba

    scene = Scene(d=d, alpha=_EASY_ALPHA, eta=_DILUTE_ETA)
    sampling_class = RUNS["sample"].load()
    for run in (sampling_class(), Simulating(warm_strides=_EQUILIBRATED_STRIDES)):
        if not run.obstacle(scene):
            run.advance(scene, is_pressed=lambda: True)  # a run that is pressed for time keeps its chunk short


def _prepare_data() -> None:
    """Fill the caches of data, fits and panels, by building the opening view at each d and n that has been sampled."""
    for d, n in sampled_orders():
        changed_panels(Scene(d=d, n=n, eta=_DILUTE_ETA), have={})


def before_forking(app: Dash, host: Host) -> None:
    """Prepare the files, the data and the compiler in gunicorn's first process, whose workers then share them."""
    compress_files(app)
    _prepare_data()
    if host.live_runs:
        for run in RUNS.values():
            run.load()
        start_compiler()
    gc.collect()
    gc.freeze()  # or the collector would write to every shared page
    memory.give_back()


def child_python() -> list[str]:
    """The start of a command that runs a module as a script. The module's name and its arguments are to follow.

    The child imports from the same folders as this process, where `python -m` would look in the working folder first.
    """
    statements = [
        "import sys",
        f"sys.path[:] = {sys.path!r}",
        "import runpy",
        "module = sys.argv.pop(1)",
        "runpy.run_module(module, run_name='__main__')",
    ]
    return [sys.executable, "-P", "-c", "; ".join(statements)]  # -P keeps the working folder off the path


def _compile_in_children() -> None:
    """Run this module as a script for each d in turn, and load the kernels that it leaves for the usual ones."""
    for d in DIMENSIONS:
        subprocess.run([*child_python(), __name__, str(d)], check=False, stderr=subprocess.DEVNULL)
        if d in _USUAL_DIMENSIONS:
            _prepare_kernels(d)


def in_background(app: Dash, host: Host) -> None:
    """Start to prepare the files and the kernels. Other processes compile those, since this one must serve the page."""
    threading.Thread(target=compress_files, args=[app], daemon=True).start()
    if host.live_runs:
        threading.Thread(target=_compile_in_children, daemon=True).start()


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(_COMPILER_NICENESS)
    if not sys.argv[1:]:
        compress_files(create_app(Host()))
    for dimension in map(int, sys.argv[1:] or DIMENSIONS):
        _prepare_kernels(dimension)
