"""What the host of a server can set, through the environment."""

import os
import re
from dataclasses import dataclass, field
from typing import Any

from hsmix_core import checks
from hsmix_core.checks import InputError

_PREFIX_NAMES = ("url_base_pathname", "requests_pathname_prefix", "routes_pathname_prefix")  # Dash's own
_PATH = re.compile(r"[\w/.~%@+-]*", re.ASCII)  # such as /user/ada@example.org/proxy/8050/
_ORIGINS = re.compile(r"[\w '*:/.\-]*", re.ASCII)  # such as 'self' https://*.example.org, with no ; to end the policy
_MAX_LIVE_RUNS = 64


def _variable(name: str) -> str:
    """An environment variable without the spaces around it. It is empty if it is not set."""
    return os.environ.get(name, "").strip()


def _with_end_slashes(path: str) -> str:
    """A path with one slash at each end: "hs" gives "/hs/", and "/" stays "/"."""
    enclosed = f"/{path.strip('/')}/"
    return enclosed.replace("//", "/")


def _prefixes() -> dict[str, str]:
    """The prefixes of the app's addresses that the environment sets, by the names of Dash's arguments."""
    prefixes = {}
    for name in _PREFIX_NAMES:
        variable = f"DASH_{name.upper()}"
        path = _variable(variable)
        if not path:
            continue
        if not _PATH.fullmatch(path):
            checks.refuse(variable, path, "a path, such as /hs/")
        prefixes[name] = _with_end_slashes(path)
    if "url_base_pathname" in prefixes and len(prefixes) > 1:
        raise InputError("DASH_URL_BASE_PATHNAME sets both of Dash's other prefixes: use it alone, or them without it")
    return prefixes


def _frame_ancestors() -> str:
    origins = _variable("HSMIX_FRAME_ANCESTORS")
    if not _ORIGINS.fullmatch(origins):
        checks.refuse("HSMIX_FRAME_ANCESTORS", origins, "a list of origins, separated by spaces")
    return origins


def _live_runs(default: int) -> int:
    text = _variable("HSMIX_LIVE_RUNS") or str(default)
    value = int(text) if text.isdecimal() else text  # any other text is refused, in a message that quotes it
    return checks.integer("HSMIX_LIVE_RUNS", value, 0, _MAX_LIVE_RUNS)


@dataclass(frozen=True)
class Host:
    live_runs: int = 1  # chunks of live work at once in each process; 0 turns live runs off
    frame_ancestors: str = ""  # who may embed the page; empty for anyone
    prefixes: dict[str, Any] = field(default_factory=dict)  # Dash's own settings, with the slashes that it insists on

    @classmethod
    def from_environment(cls) -> "Host":
        """What the environment variables say. A bad value raises an InputError."""
        return cls(frame_ancestors=_frame_ancestors(), live_runs=_live_runs(cls.live_runs), prefixes=_prefixes())
