"""The two pinned sets of packages that the set-up installs, in ``plugin/locks``. Both commands ask the package index.

python .ci/locks.py write    resolve requirements.txt anew, then check
python .ci/locks.py check    each set is whole, and has a wheel of everything, on every system and Python that it serves
"""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

from jusante.plugin.packages import CURRENT, OLDEST, REQUIREMENTS, Lock

WINDOWS, LINUX = "x86_64-pc-windows-msvc", "x86_64-manylinux_2_28"
APPLE, INTEL = "aarch64-apple-darwin", "x86_64-apple-darwin"
# Each set's resolution, its systems, and its oldest macOS.
SERVED = {
    CURRENT: ("highest", (WINDOWS, LINUX, APPLE), "14.0"),
    OLDEST: ("lowest-direct", (WINDOWS, LINUX, APPLE, INTEL), "12.0"),
}
# numba needs Microsoft's C++ runtime, which neither Windows nor Python always brings.
RUNTIME = "msvc-runtime>=14.42.34433; sys_platform == 'win32'"


def resolve(lock: Lock, wanted: str, system: str, minor: int) -> set[str]:
    resolution, _, macos = SERVED[lock]
    command = [Path(sys.executable).with_name("uv"), "pip", "compile", "-", "--quiet", "--only-binary", ":all:"]
    command += ["--no-header", "--no-annotate", "--resolution", resolution]
    command += ["--python-platform", system, "--python-version", f"3.{minor}", "--python", sys.executable]
    variables = {**os.environ, "MACOSX_DEPLOYMENT_TARGET": macos}
    done = subprocess.run(command, input=wanted, env=variables, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{lock.file.name} on {system} with Python 3.{minor}:\n{done.stderr}")
    return set(done.stdout.split())


def write(lock: Lock) -> None:
    """Resolve for its first Python, whose versions the later ones can install too."""
    wanted = f"{REQUIREMENTS.read_text(encoding='utf-8')}\n{RUNTIME}"
    common, windows = (resolve(lock, wanted, system, lock.minors[0]) for system in (LINUX, WINDOWS))
    lines = sorted([*common, *(f"{pin}; sys_platform == 'win32'" for pin in windows - common)])
    lock.file.write_text("\n".join(["# Written by .ci/locks.py.", *lines, ""]), encoding="utf-8")


def check(lock: Lock) -> None:
    pinned = lock.file.read_text(encoding="utf-8")
    wanted, pins = f"{REQUIREMENTS.read_text(encoding='utf-8')}\n{pinned}", set(pinned.replace(";", " ").split())
    places = list(product(SERVED[lock][1], lock.minors))
    with ThreadPoolExecutor(4) as pool:
        for (system, minor), needed in zip(places, pool.map(lambda place: resolve(lock, wanted, *place), places)):
            if lacking := needed - pins:
                sys.exit(f"{lock.file.name} lacks {', '.join(sorted(lacking))} on {system} with Python 3.{minor}")
    print(f"{lock.file.name} has all its wheels on {', '.join(SERVED[lock][1])}")


if __name__ == "__main__":
    if sys.argv[1:] not in (["write"], ["check"]):
        sys.exit(__doc__)
    for each in SERVED:
        if sys.argv[1] == "write":
            write(each)
        check(each)
