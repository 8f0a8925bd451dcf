"""What a host can set, through the environment."""

import os
import re
from dataclasses import dataclass

from hsmix_core import checks


@dataclass(frozen=True)
class Settings:
    live_runs: int = 1  # chunks of live work at once in each process; 0 turns live runs off
    frame_ancestors: str = ""  # who may embed the page; empty for anyone

    @classmethod
    def from_environment(cls) -> "Settings":
        runs = os.environ.get("HSMIX_LIVE_RUNS", "").strip() or str(cls.live_runs)
        ancestors = os.environ.get("HSMIX_FRAME_ANCESTORS", "").strip()
        if not re.fullmatch(r"[\w '*:/.\-]*", ancestors, re.ASCII):
            checks.refuse("HSMIX_FRAME_ANCESTORS", ancestors, "a list of origins, separated by spaces")
        return cls(checks.integer("HSMIX_LIVE_RUNS", int(runs) if runs.isdecimal() else runs, 0, 64), ancestors)
