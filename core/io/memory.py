"""How large a grid this process can hold."""

from contextlib import suppress
from pathlib import Path

import psutil

from ..hydraulics.shallow.solver import BYTES_PER_CELL
from ..terrain.source import MAX_CELLS


def most_2d_cells() -> int:
    return max(min(_free_memory() // BYTES_PER_CELL, MAX_CELLS), 1)


def _free_memory() -> int:
    """Bytes left to this process: the machine's, or fewer under a limit of its own or of its container."""
    process = psutil.Process()
    free = [psutil.virtual_memory().available]
    if hasattr(psutil, "RLIMIT_AS") and (limit := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        free.append(limit - process.memory_info().vms)
    with suppress(OSError, ValueError):  # it holds "max" when there is no limit
        free.append(int(Path("/sys/fs/cgroup/memory.max").read_text()) - process.memory_info().rss)
    return int(min(free))
