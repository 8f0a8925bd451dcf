"""`hsmix sample`, `simulate`, `atlas` and `refit`. The docstrings of those four functions are their help texts."""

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
from hsmix_core.results import FEW_SPECIES, MAX_PARTICLES, PressureEstimate
from hsmix_core.sizes import as_particles, finely_divided, named_distribution

from .inputs import mixtures, way_given
from .output import Record, binary_columns, show, tell

INTERRUPTED = 130  # the exit code by which shells mean Ctrl+C: 128 + SIGINT
_FULLEST_BAR = 0.999  # a run that is still going never shows a full bar
_ATLAS_REL_ERROR_RANGE = (1e-7, 1)  # at the lower end a single point takes days


@contextmanager
def _progress(stopped: threading.Event) -> Iterator[Progress]:
    """Show a progress bar, and yield the function by which a run reports the share of its work that is done.

    Once the run has an estimate, a first Ctrl+C sets `stopped`, and the run ends with that estimate.
    """
    has_estimate = threading.Event()
    bar = tqdm(total=1.0, bar_format="{l_bar}{bar}| {elapsed}", delay=1, miniters=0, leave=False)

    def interrupt(*_: object) -> None:
        if stopped.is_set() or not has_estimate.is_set():
            raise KeyboardInterrupt
        stopped.set()

    def report(share: float) -> None:
        if share > 0:
            has_estimate.set()
        if stopped.is_set():
            raise Enough
        advance = min(share, _FULLEST_BAR) - bar.n
        bar.update(max(0.0, advance))

    previous_handler = signal.signal(signal.SIGINT, interrupt)
    try:
        with bar:
            yield report
    except KeyboardInterrupt:
        if has_estimate.is_set():
            tell(["Stopped at once by a second Ctrl+C, so the estimate so far is not printed."])
        else:
            tell(["Stopped before there was an estimate."])
        raise
    finally:
        signal.signal(signal.SIGINT, previous_handler)


def _finish(warnings: tuple[str, ...], stopped: threading.Event) -> None:
    """Print a run's warnings, and end the command as interrupted if the user stopped the run."""
    tell(warnings)
    if stopped.is_set():
        tell(["Stopped early: this is the estimate so far."])
        raise KeyboardInterrupt


def sample(options: Namespace) -> None:
    """One B* by Monte Carlo integration. Ctrl+C prints the estimate so far."""
    integral = {"d": options.d, "n1": options.n1, "n2": options.n2, "alpha": options.alpha}
    stopped = threading.Event()
    with _progress(stopped) as progress:
        estimate = hs.sample_virial(
            **integral,
            seconds=options.seconds,
            seed=options.seed,
            workers=options.workers,
            samples=options.samples,
            rel_error=options.rel_error,
            progress=progress,
        )
    record = {
        **integral,
        "B_star": estimate.value,
        "error": estimate.error,
        "seed": estimate.seed,
        "samples": estimate.samples,
        "converged": estimate.converged,
    }
    show([record], options.format)
    _finish(estimate.warnings, stopped)


def _mixture_in_box(options: Namespace, given_mix: hs.Mixture, particles: int) -> hs.Mixture:
    """The mixture to simulate. With a distribution, or more sizes than particles, each particle has its own size."""
    way = way_given(options)
    if way == "distribution":
        diameters, fractions = finely_divided(named_distribution(options.distribution, options.width))
        return as_particles(diameters, fractions, given_mix.d, particles)
    if way == "sizes" and len(given_mix.diameters) > particles:
        return as_particles(np.array(given_mix.diameters), np.array(given_mix.fractions), given_mix.d, particles)
    return given_mix


def _composition_columns(options: Namespace, mix: hs.Mixture, estimate: PressureEstimate) -> Record:
    """The columns that say what was simulated. The fractions are the box's own, in whole numbers of particles."""
    way = way_given(options)
    if way == "distribution":
        return {"distribution": options.distribution, "width": options.width}
    if columns := binary_columns(mix, estimate.fractions):
        return columns
    if way == "diameters" or len(mix.diameters) <= FEW_SPECIES:
        return {f"x{number}": fraction for number, fraction in enumerate(estimate.fractions, 1)}
    return {}


def _contact_columns(estimate: PressureEstimate) -> Record:
    """g_ij and its error, for each pair of species that both have particles in the box."""
    columns = {}
    for i, j in itertools.combinations_with_replacement(range(len(estimate.contact_values)), 2):
        if estimate.fractions[i] and estimate.fractions[j]:
            name = f"g_{i + 1}_{j + 1}"
            columns[name] = estimate.contact_values[i][j]
            columns[f"{name}_error"] = estimate.contact_errors[i][j]
    return columns


def simulate(options: Namespace) -> None:
    """One Z by event-chain Monte Carlo. Ctrl+C prints the estimate so far."""
    (given_mix,) = mixtures(options)
    particles = checks.integer("particles", options.particles, 2, MAX_PARTICLES)
    mix = _mixture_in_box(options, given_mix, particles)
    stopped = threading.Event()
    with _progress(stopped) as progress:
        estimate = hs.simulate_pressure(
            mix,
            options.eta,
            particles,
            options.seconds,
            options.seed,
            events=options.events,
            rel_error=options.rel_error,
            progress=progress,
        )
    warnings = estimate.warnings
    if mix is not given_mix:
        warnings += composition_warnings(given_mix, mix, options.eta)
    record = {
        "d": mix.d,
        **_composition_columns(options, mix, estimate),
        "eta": options.eta,
        "Z": estimate.value,
        "error": estimate.error,
        "seed": estimate.seed,
        "events": estimate.events,
        "particles": estimate.particles,
        "warnings": " ".join(warnings),
        "Z_bulk": estimate.bulk_value,
    }
    if options.contacts:
        record |= _contact_columns(estimate)
        if not estimate.contact_values:
            warnings += ("Contact values are not measured for so many sizes.",)
    show([record], options.format)
    _finish(warnings, stopped)


def atlas(options: Namespace) -> None:
    """Rebuild the shipped Monte Carlo data, or part of it. Run it again to resume."""
    workers = checks.integer("workers", options.workers, 1, MAX_WORKERS)
    rel_error = options.rel_error
    if rel_error is not None:
        rel_error = checks.number("rel_error", rel_error, *_ATLAS_REL_ERROR_RANGE)
    points = select(
        options.kind, rel_error, d=options.d, n=options.n, alpha=options.alpha, x1=options.x1, eta=options.eta
    )
    if not points:
        raise InputError("the atlas has no point with those values; “hsmix sample” and “hsmix simulate” take any")
    checkpoint = Checkpoint(options.output)
    try:
        if missing := [point for point in points if not checkpoint.has(point)]:
            checkpoint.check_writable()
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
