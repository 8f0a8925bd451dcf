"""What a host can set, through the environment."""

import os
import re
from dataclasses import dataclass, field
from typing import Any

from hsmix_core import checks
from hsmix_core.checks import InputError

_PREFIXES = ("url_base_pathname", "requests_pathname_prefix", "routes_pathname_prefix")


def _prefixes() -> dict[str, str]:
    found = {}
    for name in _PREFIXES:
        if (path := os.environ.get(f"DASH_{name.upper()}", "").strip()) == "":
            continue
        if not re.fullmatch(r"[\w/.~%@+-]*", path, re.ASCII):
            checks.refuse(f"DASH_{name.upper()}", path, "a path, such as /hs/")
        found[name] = f"/{path.strip('/')}/".replace("//", "/")
    if _PREFIXES[0] in found and len(found) > 1:
        raise InputError("DASH_URL_BASE_PATHNAME sets both of Dash's other prefixes: use it alone, or them without it")
    return found


@dataclass(frozen=True)
class Settings:
    live_runs: int = 1  # chunks of live work at once in each process; 0 turns live runs off
    frame_ancestors: str = ""  # who may embed the page; empty for anyone
    prefixes: dict[str, Any] = field(default_factory=dict)  # Dash's own settings, with the slashes that it insists on

    @classmethod
    def from_environment(cls) -> "Settings":
        runs = os.environ.get("HSMIX_LIVE_RUNS", "").strip() or str(cls.live_runs)
        ancestors = os.environ.get("HSMIX_FRAME_ANCESTORS", "").strip()
        if not re.fullmatch(r"[\w '*:/.\-]*", ancestors, re.ASCII):
            checks.refuse("HSMIX_FRAME_ANCESTORS", ancestors, "a list of origins, separated by spaces")
        return cls(
            checks.integer("HSMIX_LIVE_RUNS", int(runs) if runs.isdecimal() else runs, 0, 64), ancestors, _prefixes()
        )
