"""The two engines, and what stands around them.

`mayer` integrates virial coefficients, and `event_chain` simulates pressures. Importing either loads Numba, and
importing this package does not. Below them are the kernels' compiler and caches, and a run's `budget`. Above them are
the `finite_size` correction, and the public functions in `estimates`.
"""

from .budget import Enough, Progress
from .compiler import start_compiler
from .estimates import MAX_SAMPLED_ORDER, MAX_WORKERS, SAMPLED_ALPHAS
from .finite_size import box_shift, composition_warnings, held_mixture, with_bulk_value
from .table_cache import limit_table_cache

__all__ = [
    "MAX_SAMPLED_ORDER",
    "MAX_WORKERS",
    "SAMPLED_ALPHAS",
    "Enough",
    "Progress",
    "box_shift",
    "composition_warnings",
    "held_mixture",
    "limit_table_cache",
    "start_compiler",
    "with_bulk_value",
]
