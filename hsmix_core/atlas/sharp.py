"""A dozen ordinary states, simulated so precisely that they can tell whether the reference's error is honest.

No fit sees them.
"""

from .many_sizes import ManySizesState, named

REL_ERROR = 7e-5  # about the reference's own error at these states, or less
_PARTICLES = 4000


def _listed(d: int, eta: float, diameters: str, counts: str, width: float) -> ManySizesState:
    return ManySizesState(d, "", width, eta, diameters, counts, _PARTICLES)


def _named(d: int, eta: float, distribution: str, width: float) -> ManySizesState:
    return named(d, eta, distribution, width, _PARTICLES)


STATES = (
    _listed(2, 0.60, "1 0.714", "2000 2000", 0.167),
    _listed(2, 0.56, "1 0.4", "1200 2800", 0.474),
    _listed(2, 0.64, "1 0.6", "1600 2400", 0.258),
    _named(2, 0.62, "lognormal", 0.2),
    _named(2, 0.57, "uniform", 0.35),
    _listed(2, 0.60, "1 0.7 0.4", "1000 1400 1600", 0.363),
    _listed(3, 0.44, "1 0.6", "1400 2600", 0.258),
    _listed(3, 0.42, "1 0.8", "2000 2000", 0.111),
    _listed(3, 0.38, "1 0.4", "800 3200", 0.462),
    _named(3, 0.44, "lognormal", 0.15),
    _named(3, 0.40, "schulz", 0.3),
    _listed(3, 0.43, "1 0.75 0.5", "800 1400 1800", 0.279),
)
