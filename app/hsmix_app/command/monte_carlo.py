"""`hsmix sample`, `simulate`, `atlas` and `refit`. The docstrings are their help texts."""

import itertools
import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from tqdm import tqdm

import hsmix_core as hs
from hsmix_core import checks
from hsmix_core.atlas import Checkpoint, compute_points, fitted_json, open_executor, select
from hsmix_core.checks import InputError
from hsmix_core.monte_carlo import MAX_WORKERS, Enough, Progress, composition_warnings
from hsmix_core.results import FEW_SPECIES, MAX_PARTICLES
from hsmix_core.sizes import as_particles, finely_divided, named_distribution

from .inputs import described, mixtures, way_given
from .output import show, tell

INTERRUPTED = 130


@contextmanager
def _progress(stopped: threading.Event) -> Iterator[Progress]:
    """A bar. Once the run has an estimate, a first Ctrl+C sets `stopped` and ends it with that."""
    has_estimate = threading.Event()

    def interrupt(*_: object) -> None:
        if stopped.is_set() or not has_estimate.is_set():
            raise KeyboardInterrupt
        stopped.set()

    def report(share: float) -> None:
        if share > 0:
            has_estimate.set()
        if stopped.is_set():
            raise Enough
        bar.update(max(0.0, min(share, 0.999) - bar.n))

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        with tqdm(total=1.0, bar_format="{l_bar}{bar}| {elapsed}", delay=1, miniters=0, leave=False) as bar:
            yield report
    except KeyboardInterrupt:
        tell(["Stopped before there was an estimate."])
        raise
    finally:
        signal.signal(signal.SIGINT, before)


def _finish(warnings: tuple[str, ...], stopped: threading.Event) -> None:
    tell(warnings)
    if stopped.is_set():
        tell(["Stopped early: this is the estimate so far."])
        raise KeyboardInterrupt


def sample(options: Namespace) -> None:
    """One B* by Monte Carlo integration. Ctrl+C prints the estimate so far."""
    state, stopped = {"d": options.d, "n1": options.n1, "n2": options.n2, "alpha": options.alpha}, threading.Event()
    with _progress(stopped) as progress:
        found = hs.sample_virial(
            **state, seconds=options.seconds, seed=options.seed, workers=options.workers,
            samples=options.samples, rel_error=options.rel_error, progress=progress,
        )  # fmt: skip
    result = {"B_star": found.value, "error": found.error, "seed": found.seed, "samples": found.samples}
    show([state | result | {"converged": found.converged}], options.format)
    _finish(found.warnings, stopped)


def simulate(options: Namespace) -> None:
    """One Z by event-chain Monte Carlo. Ctrl+C prints the estimate so far."""
    (asked,), way, stopped = mixtures(options), way_given(options), threading.Event()
    mix, particles = asked, checks.integer("particles", options.particles, 2, MAX_PARTICLES)
    if way == "distribution":
        sizes = finely_divided(named_distribution(options.distribution, options.width))
        mix = as_particles(*sizes, asked.d, particles)
    elif way == "sizes" and len(asked.diameters) > particles:  # more sizes than the box has particles
        mix = as_particles(np.array(asked.diameters), np.array(asked.fractions), asked.d, particles)
    with _progress(stopped) as progress:
        found = hs.simulate_pressure(
            mix, options.eta, particles, options.seconds, options.seed,
            events=options.events, rel_error=options.rel_error, progress=progress,
        )  # fmt: skip
    warnings, composition = found.warnings, described(mix, found.fractions)
    if mix is not asked:
        warnings += composition_warnings(asked, mix, options.eta)
    if way == "distribution":
        composition = {"distribution": options.distribution, "width": options.width}
    elif way == "diameters" or len(mix.diameters) <= FEW_SPECIES:
        composition = composition or {f"x{index}": share for index, share in enumerate(found.fractions, 1)}
    record = {"d": mix.d, **composition, "eta": options.eta, "Z": found.value, "error": found.error, "seed": found.seed}
    record |= {
        "events": found.events,
        "particles": found.particles,
        "warnings": " ".join(warnings),
        "Z_bulk": found.bulk_value,
    }
    if options.contacts:
        for i, j in itertools.combinations_with_replacement(range(len(found.contact_values)), 2):
            if found.fractions[i] and found.fractions[j]:
                name = f"g_{i + 1}_{j + 1}"
                record |= {name: found.contact_values[i][j], f"{name}_error": found.contact_errors[i][j]}
        if not found.contact_values:
            warnings += ("Contact values are not measured for so many sizes.",)
    show([record], options.format)
    _finish(warnings, stopped)


def atlas(options: Namespace) -> None:
    """Rebuild the shipped Monte Carlo data, or part of it. Run it again to resume."""
    workers = checks.integer("workers", options.workers, 1, MAX_WORKERS)
    rel_error = None if options.rel_error is None else checks.number("rel_error", options.rel_error, 1e-7, 1)
    points = select(
        options.kind, rel_error, d=options.d, n=options.n, alpha=options.alpha, x1=options.x1, eta=options.eta
    )
    if not points:
        raise InputError("the atlas has no point with those values; “hsmix sample” and “hsmix simulate” take any")
    checkpoint = Checkpoint(options.output)
    try:
        if missing := [point for point in points if not checkpoint.has(point)]:
            with open_executor(workers, options.scheduler) as (executor, capacity):
                finished = compute_points(missing, checkpoint, executor, capacity)
                for _ in tqdm(finished, total=len(points), initial=len(points) - len(missing), unit="point"):
                    pass
    except KeyboardInterrupt:
        tell([f"Stopped. The finished points are in {checkpoint.path}, and the same command resumes."])
        sys.stderr.flush()
        os._exit(INTERRUPTED)  # Python would wait for the points under way, and the checkpoint is safe against a kill
    print(*checkpoint.write_tables(), sep="\n")


def refit(options: Namespace) -> None:
    """Fit the reference to the shipped pressures again, and print its numbers."""
    sys.stdout.write(fitted_json())
