"""The making of the shipped data: its plan, a resumable way to compute it, and the reference's fit to it.

`select` chooses among the planned points, `compute_points` puts them into a `Checkpoint`, and `fitted_json` fits the
reference to the shipped ones.
"""

from .build import compute_points, open_executor
from .checkpoint import Checkpoint
from .fitting import fitted_json
from .points import KINDS, select

__all__ = ["KINDS", "Checkpoint", "compute_points", "fitted_json", "open_executor", "select"]
