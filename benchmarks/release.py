"""Speed beside release 0.1.0, on AVX2, for the same length and cell: ``release.py [--repeats N] [CASE ...]``.

It needs the git history. Each case runs in turn in both versions, and the best run of each counts.
"""

import argparse
import json
import os
import platform
import re
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from dambreak import LAJES, SIMPLIFIED
from made_up_dams import TILE, write_dams
from measure import DATA, Cost, measure

RELEASE = "011760d"
AVX2 = {
    "NUMBA_CPU_NAME": "znver3",
    "NUMBA_CPU_FEATURES": "+64bit,+sse,+sse2,+sse3,+ssse3,+sse4.1,+sse4.2,+avx,+avx2,+fma,+f16c,+bmi,+bmi2,+lzcnt,"
    "+popcnt,+cmov,+cx16,+movbe",
}
MALPASSET = (
    *("flood2d", "--dem", DATA / "malpasset/dem_15m.tif", "--manning", 0.033),
    *("--initial-depth", DATA / "malpasset/initial_depth_15m.tif"),
)
DAMS = 200
# --cell-size sets only the finest cells, and Lajes's last stretch takes larger ones. This holds them all to 75 m.
ONE_CELL = (
    "from jusante.core.study.grid_size import Planner; Planner.cell = lambda *_: 75.0; "
    "from jusante.core.cli import main; raise SystemExit(main())"
)
COMMAND = ("-m", "jusante")


def cases(folder: Path) -> dict[str, tuple[tuple[object, ...], tuple[object, ...]]]:
    """The arguments for the release, and for this version. The release chose 75 m cells for Lajes."""
    write_dams(folder / "dams.csv", DAMS)
    lajes = ("dambreak", *LAJES)
    alike = {
        "malpasset": (*MALPASSET, "--duration", 4000),
        "2d": (*lajes, "--method", "2d", "--cell-size", 75),
        "1d": (*lajes, "--method", "1d"),
        "simplified": (*lajes, *SIMPLIFIED),
        "batch": (
            "batch",
            "--dams",
            folder / "dams.csv",
            "--dem",
            TILE,
            *SIMPLIFIED,
            "--light",
            "--length",
            10,
            "--workers",
            1,
        ),
        "peak": ("peak", "--height", 60, "--volume", 467),
    }
    plane = (*COMMAND, *alike["2d"])
    return {name: ((*COMMAND, *words),) * 2 for name, words in alike.items()} | {
        "2d-one-cell": (plane, ("-c", ONE_CELL, *alike["2d"])),
        "batch": ((*COMMAND, *alike["batch"]), (*COMMAND, *alike["batch"], "--no-cascade")),  # 0.1.0 has no cascades
        "auto": (plane, (*COMMAND, *lajes, "--method", "auto")),
    }


def run(home: Path | None, words: tuple[object, ...]) -> Cost:
    """The whole process; for the 2D tool, its solver."""
    with tempfile.TemporaryDirectory() as out:
        path = ("env", f"PYTHONPATH={home}") if home else ()
        cost = measure(*path, sys.executable, *words, "--out", out, statuses=(0, 1))
        summary = json.loads(Path(out, "summary.json").read_text(encoding="utf-8"))
    return Cost(summary.get("solver_s", cost.seconds), cost.megabytes, cost.together)


def best_in_turn(runs: list[Callable[[], Cost]], repeats: int) -> list[Cost]:
    rounds = [[each() for each in runs] for _ in range(repeats)]
    return [min(costs, key=lambda cost: cost.seconds) for costs in zip(*rounds)]


def processor() -> str:
    facts = dict(re.findall(r"^(.+?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    return f"{facts.get('model name')}, family {facts.get('cpu family')}, model {facts.get('model')}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="CASE")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if platform.machine() == "x86_64":
        os.environ.update(AVX2)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # users' Python keeps its bytecode
    print(f"{processor()}, {os.cpu_count()} cores", flush=True)
    with tempfile.TemporaryDirectory() as name:
        folder, root = Path(name), Path(__file__).resolve().parents[1]
        archive = ["git", "archive", "--prefix=jusante/", "-o", str(folder / "release.tar"), RELEASE]
        subprocess.run(archive, cwd=root, check=True)
        with tarfile.open(folder / "release.tar") as packed:
            packed.extractall(folder, filter="data")
        for home in (folder, None):  # to compile
            run(home, (*COMMAND, *MALPASSET, "--duration", 1))
            run(home, (*COMMAND, "dambreak", *LAJES, "--method", "1d", "--length", 5))
        for case, (before, now) in cases(folder).items():
            if case in options.names or not options.names:
                old, new = best_in_turn([partial(run, folder, before), partial(run, None, now)], options.repeats)
                print(f"{case}: {old} then, {new} now, {old.seconds / new.seconds:.2f} times as fast", flush=True)


if __name__ == "__main__":
    main()
