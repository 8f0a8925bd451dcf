"""The orders whose virial coefficients are shipped: at which α, and how precisely. Each has every mixed (n1, n2)."""

from typing import NamedTuple

_FROM_03 = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)  # every order has these
_FROM_02 = (0.2, *_FROM_03)
_FROM_01 = (0.1, *_FROM_02)
_ALL = (0.05, *_FROM_01, 1.0)
_BENDING = tuple(sorted((*_ALL, 0.07, 0.15)))  # where d + n ≥ 9, since depletion bends those curves at small α


class Order(NamedTuple):
    rel_error: float  # of |B*|, or of `floor` times |B*(1)| if that is larger
    alphas: tuple[float, ...]
    floor: float = 0.0
    least_samples: int = 1


# Beyond the paper's orders B* can pass through zero, so its error has a floor.
# The dearest leave out small α, where rare heavy samples spoil the error, and α = 1, which b_n gives better.
# They also have a least length, since a shorter run can look settled and be 4 errors off.
PLAN = {  # by (d, n)
    (2, 4): Order(3e-4, _ALL),
    (2, 5): Order(3e-4, _ALL),
    (2, 6): Order(5e-4, _ALL),
    (2, 7): Order(3e-3, _BENDING, floor=0.1, least_samples=10**8),
    (2, 8): Order(1e-3, _FROM_02, floor=1, least_samples=5 * 10**8),
    (3, 4): Order(3e-4, _ALL),
    (3, 5): Order(3e-4, _ALL),
    (3, 6): Order(3e-3, _BENDING, floor=0.1),
    (3, 7): Order(8e-3, _BENDING, floor=0.1, least_samples=10**8),
    (3, 8): Order(1e-2, _FROM_02, floor=1, least_samples=10**9),
    (4, 4): Order(5e-4, _ALL),
    (4, 5): Order(2e-3, _BENDING),
    (4, 6): Order(1e-2, _BENDING, floor=0.1),
    (4, 7): Order(2e-2, _FROM_02, floor=1, least_samples=5 * 10**8),
    (5, 4): Order(5e-4, _BENDING),
    (5, 5): Order(2e-3, _BENDING),
    (5, 6): Order(1e-2, _BENDING, floor=0.1),
    (5, 7): Order(3e-2, _FROM_02, floor=1, least_samples=5 * 10**8),
    (6, 4): Order(2e-3, _BENDING, floor=0.1),
    (6, 5): Order(5e-3, _BENDING, floor=0.1),
    (6, 6): Order(5e-3, _FROM_01, floor=1, least_samples=10**8),
    (6, 7): Order(3e-2, _FROM_03, floor=1, least_samples=5 * 10**8),
    (7, 4): Order(4e-3, _BENDING, floor=0.1),
    (7, 5): Order(8e-3, _BENDING, floor=0.1),
    (7, 6): Order(5e-3, _FROM_01, floor=1, least_samples=10**8),
    (7, 7): Order(3e-2, _FROM_03, floor=0.3, least_samples=5 * 10**8),
    (8, 4): Order(8e-3, _BENDING, floor=0.1),
    (8, 5): Order(1e-2, _BENDING, floor=0.1),
    (8, 6): Order(5e-3, _FROM_01, floor=1, least_samples=10**8),
    (8, 7): Order(3e-2, _FROM_03, floor=0.3, least_samples=5 * 10**8),
}
