"""How the approximations fare.

`comparison` measures them against points and against the reference, and `consistency` against exact conditions.
"""

from .comparison import (
    PAPER_TABLES,
    Score,
    clearly_best,
    deviation_map,
    deviation_scale,
    paper_table,
    predicted_pressures,
    predicted_virials,
    pressure_score,
    pressures_or_nan,
    reference_pressures,
    reference_virials,
    rms,
    spread,
    values_of,
    virial_score,
)
from .consistency import CONDITIONS, conditions_met

__all__ = [
    "CONDITIONS",
    "PAPER_TABLES",
    "Score",
    "clearly_best",
    "conditions_met",
    "deviation_map",
    "deviation_scale",
    "paper_table",
    "predicted_pressures",
    "predicted_virials",
    "pressure_score",
    "pressures_or_nan",
    "reference_pressures",
    "reference_virials",
    "rms",
    "spread",
    "values_of",
    "virial_score",
]
