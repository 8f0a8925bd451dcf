"""`hsmix score`. The docstring of `score` is the command's help text."""

import math
from argparse import Namespace

import hsmix_core as hs
from hsmix_core import checks
from hsmix_core.known import FREEZING
from hsmix_core.models import eos_models

from .models import model_groups
from .output import Record, show, tell


def _rank_note(records: list[Record], name: str, d: int) -> str:
    """Where the user's equation stands among those that are shown, by the RMS of its Z."""
    rms_by_model = {record["model"]: record["rms"] for record in records if record["quantity"] == "Z"}
    own = rms_by_model[name]
    if own is None:
        return "Your Z has no value at some of the simulated states, and so no score."
    rank = 1 + sum(rms < own for rms in rms_by_model.values())
    return f"Your Z is off by {100 * own:.2g}% RMS in d = {d}, and ranks {rank} of {len(rms_by_model)}."


def score(options: Namespace) -> None:
    """Each equation's relative deviations from the simulations, and the paper's conditions that its B* fails."""
    d = checks.integer("d", options.d, min(FREEZING), max(FREEZING))
    models = [model for group in model_groups(options, eos_models(d)) for model in group]
    records = []
    for model in models:
        for row in hs.scores([model.argument], d, options.pure, options.table).itertuples():
            is_virial = row.quantity == "B_star"
            conditions = hs.conditions(model.argument, d, row.n, options.table) if is_virial else {}
            has_score = not math.isnan(row.rms)
            record = {
                "d": d,
                "model": model.label(d),
                "quantity": row.quantity,
                "n": int(row.n) if is_virial else None,
                "rms": row.rms if has_score else None,
                "worst": row.worst if has_score else None,
                "fails": " ".join(name for name, is_met in conditions.items() if not is_met),
            }
            records.append(record)
    show(records, options.format)
    if options.equation:
        tell([*options.equation.checks(d, options.pure), _rank_note(records, options.equation.name, d)])
