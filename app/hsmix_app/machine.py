"""How much of the machine this process may use. In a container that is less than the machine has."""

import contextlib
import math
import os
from pathlib import Path

CGROUPS = Path("/sys/fs/cgroup")
MEGABYTE = 1 << 20


def _own_groups() -> list[Path]:
    """Its control group and those above, in any of which a limit may be set."""
    with contextlib.suppress(OSError, StopIteration):
        lines = Path("/proc/self/cgroup").read_text().splitlines()
        own = Path(next(line for line in lines if line.startswith("0::")).removeprefix("0::").lstrip("/"))
        return [CGROUPS / each for each in (own, *own.parents)]
    return [CGROUPS]


def _numbers(*paths: Path) -> list[float]:
    """What the files hold, or nothing if one is missing or sets no limit."""
    try:
        values = [float(word) for path in paths for word in path.read_text().split()]
    except (OSError, ValueError):
        return []
    return values if all(value > 0 for value in values) else []


def cores() -> int:
    quotas = [_numbers(group / "cpu.max") for group in _own_groups()]
    quotas.append(_numbers(CGROUPS / "cpu/cpu.cfs_quota_us", CGROUPS / "cpu/cpu.cfs_period_us"))
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([allowed, *(math.ceil(quota[0] / quota[1]) for quota in quotas if len(quota) == 2)])


def megabytes() -> float:
    paths = [*(group / "memory.max" for group in _own_groups()), CGROUPS / "memory/memory.limit_in_bytes"]
    return min((limit / MEGABYTE for path in paths for limit in _numbers(path)), default=math.inf)


def workers(shared: int, each: int, most: int) -> int:
    """One for each core, as far as the memory goes. `shared` and `each` are what they need, in megabytes."""
    return max(1, min(cores(), most, int(min(megabytes() - shared, most * each) // each)))
