"""The cores and the memory that this process may really use.

Slurm, systemd and Docker set their limits in *cgroups*: nested folders of Linux, each of which can
limit the processes in it and below it. Version 1 has a tree for each resource, and version 2 one.
"""

import os
import re
import resource
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

PROCESS = Path("/proc/self")
ULIMITS = {resource.RLIMIT_AS: 0, resource.RLIMIT_DATA: 5}  # each with its column in `statm`
UNLIMITED = 2**63


def allowed_cores() -> set[int]:
    """The numbers of the cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return os.sched_getaffinity(0)
    return set(range(os.cpu_count() or 1))


def usable_cores() -> int:
    """How many processes can compute at full speed at once. Part of a core does not count."""
    caps = [len(allowed_cores()), *_numbers(os.environ.get("SLURM_CPUS_ON_NODE", ""))]
    for folder in _cgroups(PROCESS, "cpu"):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            if len(numbers := [n for name in names for n in _numbers_in(folder / name)]) == 2:
                caps.append(numbers[0] // numbers[1])  # a quota of time in each period
    return max(min(caps), 1)


def usable_memory() -> int:
    """The bytes that this process may use: the machine's, or fewer under a limit."""
    caps = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for folder in _cgroups(PROCESS, "memory"):
        caps += _numbers_in(folder / "memory.max") + _numbers_in(folder / "memory.limit_in_bytes")
    ulimits = (resource.getrlimit(kind)[0] for kind in ULIMITS)
    caps += [each for each in ulimits if each != resource.RLIM_INFINITY]
    # Slurm may also enforce a job's megabytes without a cgroup.
    caps += [each * 2**20 for each in _numbers(os.environ.get("SLURM_MEM_PER_NODE", ""))]
    for per_core in _numbers(os.environ.get("SLURM_MEM_PER_CPU", "")):
        caps += [per_core * n * 2**20 for n in _numbers(os.environ.get("SLURM_CPUS_ON_NODE", ""))]
    return min(caps)


def spare_address_space() -> int:
    """The bytes that this process can still allocate under `ulimit -v` and `-d`, or UNLIMITED.

    Unlike a cgroup, these limits hold for each process alone, and count pages that are never used.
    """
    spare = UNLIMITED
    for kind, column in ULIMITS.items():
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            with suppress(OSError):  # only Linux has the file
                pages = int((PROCESS / "statm").read_bytes().split()[column])
                spare = min(spare, max(limit - pages * resource.getpagesize(), 0))
    return spare


@cache
def _cgroups(process: Path, controller: str) -> list[Path]:
    """The folders of a process's cgroup for one resource, and of all above it that it can see."""
    folders = []
    with suppress(OSError, ValueError):
        for line in (process / "cgroup").read_text(errors="surrogateescape").splitlines():
            _, controllers, group = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                for root, mount in _mounts(process, controller if controllers else None):
                    inside = Path(group).is_relative_to(root) and ".." not in Path(group).parts
                    own = Path(group).relative_to(root) if inside else Path()
                    folders += [mount / each for each in (own, *own.parents)]
    return folders


def _mounts(process: Path, controller: str | None) -> Iterator[tuple[Path, Path]]:
    """Each mount of version 2, or of a controller of version 1: the cgroup it shows, and where."""
    for line in (process / "mountinfo").read_text(errors="surrogateescape").splitlines():
        mount, _, file_system = line.partition(" - ")
        kind, *_, options = file_system.split()
        version_1 = kind == "cgroup" and controller in options.split(",")
        if version_1 or (kind == "cgroup2" and controller is None):
            root, place = map(_unescaped, mount.split()[3:5])
            yield root, place


def _unescaped(field: str) -> Path:
    return Path(re.sub(r"\\([0-7]{3})", lambda found: chr(int(found[1], 8)), field))


def _numbers_in(file: Path) -> list[int]:
    with suppress(OSError):
        return _numbers(file.read_text())
    return []


def _numbers(text: str) -> list[int]:
    """The positive numbers in a text. "max", -1 and 0 all stand for no limit."""
    return [int(word) for word in text.split() if word.isdecimal() and int(word) > 0]
