"""How much of the machine this process may use. In a container that is less than the machine has."""

import contextlib
import math
import os
from pathlib import Path

CGROUPS = Path("/sys/fs/cgroup")
MEMBERSHIP = Path("/proc/self/cgroup")
MEGABYTE = 1 << 20


def _own_groups(controller: str = "") -> list[Path]:
    """The folders of this process's control group and of the groups above it, in any of which a limit may be set.

    Version 1 of cgroups has a tree for each controller, such as "cpu". Version 2 has one tree, with an empty name.
    """
    own = Path()
    with contextlib.suppress(OSError, ValueError):
        for line in MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)  # as in "3:cpu,cpuacct:/job", or "0::/pod/app"
            if controller in controllers.split(","):
                own = Path(path.lstrip("/"))
    return [CGROUPS / controller / group for group in (own, *own.parents)]


def _numbers(*paths: Path) -> list[float]:
    """The numbers in these files, or none if a file is missing or sets no limit, which it writes as max or -1."""
    try:
        values = [float(word) for path in paths for word in path.read_text().split()]
    except (OSError, ValueError):
        return []
    return values if all(value > 0 for value in values) else []


def _visible_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def cores() -> int:
    """The number of cores that this process may keep busy."""
    limits = [_visible_cores()]
    quota_files = [[group / "cpu.max"] for group in _own_groups()]
    quota_files += [[group / "cpu.cfs_quota_us", group / "cpu.cfs_period_us"] for group in _own_groups("cpu")]
    for files in quota_files:
        match _numbers(*files):
            case [quota, period]:  # the processor time that is allowed in each period
                limits.append(math.ceil(quota / period))
    return min(limits)


def megabytes() -> float:
    """The memory that this process may use, which is infinite if no limit is set."""
    paths = []
    for group in _own_groups():
        paths += [group / "memory.max", group / "memory.high"]  # beyond the second, a process is throttled
    paths += [group / "memory.limit_in_bytes" for group in _own_groups("memory")]
    limits = [limit / MEGABYTE for path in paths for limit in _numbers(path)]
    heroku_limit = os.environ.get("DYNO_RAM", "")  # Heroku states its limit in the environment alone
    if heroku_limit.isdecimal():
        limits.append(int(heroku_limit))
    return min(limits, default=math.inf)


def workers(shared: int, each: int, most: int) -> int:
    """The number of workers to start: one for each core as far as the memory goes, from 1 up to `most`.

    `shared` is the memory that they need in common, and `each` is what each one adds, in megabytes.
    """
    usable_megabytes = min(megabytes() - shared, most * each)  # finite, even with no limit
    fitting_in_memory = int(usable_megabytes // each)
    return max(1, min(cores(), fitting_in_memory))
