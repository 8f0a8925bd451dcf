"""The public entry to the two Monte Carlo engines. They are imported on use, since they load Numba."""

from __future__ import annotations  # or help() spells out each type alias

from concurrent.futures import ThreadPoolExecutor

from .. import checks
from ..mixture import Mixture
from ..results import PressureEstimate, VirialEstimate
from .budget import Budget, Progress
from .finite_size import with_bulk_value

MAX_SAMPLED_ORDER = 8
SAMPLED_ALPHAS = (0.01, 100.0)
MAX_WORKERS = 256


def sample_virial(
    n1: int,
    n2: int,
    alpha: float,
    d: int = 3,
    seconds: float | None = None,
    seed: int = 1,
    workers: int = 1,
    *,
    samples: int | None = None,
    rel_error: float | None = None,
    progress: Progress | None = None,
) -> VirialEstimate:
    """The reduced virial coefficient B*_{n1,n2}(α), by Monte Carlo integration.

    `reduced_virial` defines B*. The run ends at the first of `seconds`, `samples` and `rel_error` that
    is met, or after 5 s if none is given. The first call in each dimension compiles for some seconds
    more.

    Parameters
    ----------
    n1, n2 : int
        How many spheres of species 1 and of species 2 the cluster has. Their sum n is from 2 to 8.
    alpha : float
        The size ratio α = σ2/σ1, from 0.01 to 100.
    d : int, default 3
        The dimension, from 1 to 8: rods, discs, spheres, then hyperspheres.
    seconds : float, optional
        The longest time to run, from 0.001 to 1e7.
    seed : int, default 1
        From 0 to 2**63 − 1.
    workers : int, default 1
        Threads, up to 256. Unless `seconds` ends the run, the result does not depend on their number.
    samples : int, optional
        The number of clusters to draw, up to 1e15. It is rounded up to whole batches.
    rel_error : float, optional
        The relative error to reach, from 1e-7 to 1.
    progress : callable, optional
        It is called now and then with the share of the work that is done, from 0 to 1.

    Returns
    -------
    VirialEstimate
        B* and its standard error, pure numbers. Quote them only if it has `converged`.

    Raises
    ------
    InputError
        If an argument is out of range.

    See Also
    --------
    reference_virial : The best B* at once, for the orders that hsmix has sampled.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> estimate = hs.sample_virial(2, 2, 0.5, d=3, rel_error=1e-3)
    >>> round(estimate.value, 2), estimate.converged
    (1.1, True)
    """
    arguments = (
        checks.dimension(d),
        *checks.family(n1, n2, MAX_SAMPLED_ORDER),
        checks.number("alpha", alpha, *SAMPLED_ALPHAS),
        checks.seed(seed),
    )
    workers = checks.integer("workers", workers, 1, MAX_WORKERS)
    budget = Budget.checked(seconds, "samples", samples, rel_error)
    from .mayer import sampler

    integral = sampler.Integral(*arguments)
    integral.prepare()
    budget.restart_clock()
    with ThreadPoolExecutor(workers) as executor:
        return sampler.run(integral, budget, executor, 2 * workers, progress)


def simulate_pressure(
    mix: Mixture,
    eta: float,
    particles: int = 1024,
    seconds: float | None = None,
    seed: int = 1,
    *,
    events: int | None = None,
    rel_error: float | None = None,
    progress: Progress | None = None,
) -> PressureEstimate:
    """Z = p / (ρkT) of a mixture, by event-chain Monte Carlo in a periodic box.

    The run ends at the first of `seconds`, `events` and `rel_error` that is met, or after 5 s if none
    is given. The first call in each dimension compiles for some seconds more.

    Parameters
    ----------
    mix : Mixture
        Any sizes, in d = 1 to 5.
    eta : float
        The packing fraction η, from 0 to 0.99, 0.78, 0.58, 0.37 and 0.23 for d = 1 to 5.
    particles : int, default 1024
        From 2 to 100,000, and enough to make the box two large diameters wide.
    seconds : float, optional
        The longest time to equilibrate and measure, from 0.001 to 1e7. Filling the box comes first, and
        may itself take that long and 20 s more.
    seed : int, default 1
        From 0 to 2**63 − 1.
    events : int, optional
        The number of moves to measure over, after equilibration, up to 1e15.
    rel_error : float, optional
        The relative error to reach, from 1e-7 to 1.
    progress : callable, optional
        It is called now and then with the share of the work that is done, from 0 to 1.

    Returns
    -------
    PressureEstimate
        Quote its `bulk_value` with its `error`, and read its `warnings` first.

    Raises
    ------
    InputError
        If an argument is out of range, if the particles jam before the box is filled, or if filling it
        takes over 20 s more than `seconds`.

    See Also
    --------
    reference_pressure : The best Z at once, where the reference holds.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> estimate = hs.simulate_pressure(hs.Mixture.binary(0.3, 0.75), eta=0.4, events=2_000_000)
    >>> round(estimate.bulk_value, 1), estimate.fractions, estimate.warnings
    (6.0, (0.75, 0.25), ())
    """
    budget = Budget.checked(seconds, "events", events, rel_error)
    from .event_chain import box, simulation

    filled = box.Box.checked(mix, eta, particles)
    return with_bulk_value(simulation.run(filled, checks.seed(seed), budget, progress), mix, filled.eta)
