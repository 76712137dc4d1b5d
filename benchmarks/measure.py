"""Time whole processes, for the benchmarks beside this file."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

DATA = Path(os.environ.get("JUSANTE_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float  # the peak of the largest process
    together: float = 0.0  # MB of all its processes, sampled; what they share is counted in each

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB ({self.together:.0f} in all)"


def measure(*words: object, statuses: tuple[int, ...] = (0,)) -> Cost:
    """Run a program once. Linux only."""
    start = time.perf_counter()
    child = subprocess.Popen(list(map(str, words)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    ended, sums = threading.Event(), [0.0]

    def watch() -> None:
        while not ended.wait(0.1):
            with suppress(OSError):
                sums.append(_resident(child.pid))

    threading.Thread(target=watch, daemon=True).start()
    _, status, usage = os.wait4(child.pid, 0)
    ended.set()
    if os.waitstatus_to_exitcode(status) not in statuses:
        raise RuntimeError(f"failed: {' '.join(map(str, words))}")
    largest = usage.ru_maxrss / 1024
    return Cost(time.perf_counter() - start, largest, max(largest, *sums))


def _resident(process: int) -> float:
    """MB of a process and all under it."""
    pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
    children = [
        int(word) for file in Path(f"/proc/{process}/task").glob("*/children") for word in file.read_text().split()
    ]
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20 + sum(map(_resident, children))


def measure_jusante(*arguments: object, repeats: int = 3) -> Cost:
    """The median run of the command, after one that compiles."""
    costs = [measure(sys.executable, "-m", "jusante", *arguments) for _ in range(repeats + 1)][1:]
    return sorted(costs, key=lambda cost: cost.seconds)[repeats // 2]
