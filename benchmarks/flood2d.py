"""The 2D model's speed, memory and accuracy: ``flood2d.py [ANUGA_PYTHON] [--seconds 4000]``.

With the path of a Python that has ANUGA, it runs beside it. Both have two threads.
"""

import argparse
import csv
import json
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

import numba
import numpy as np
from measure import DATA, measure_jusante

import jusante
from jusante.core.hydraulics.shallow import stepping
from jusante.core.hydraulics.shallow.solver import Domain, ShallowWater
from jusante.core.io.rasters import write_raster
from jusante.core.terrain.grid import Grid

MALPASSET = DATA / "malpasset"
WET_SECONDS = 60.0


def read(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


POINTS = [row for name in ("police_marks", "model_gauges", "transformers") for row in read(MALPASSET / f"{name}.csv")]


def accuracy(levels: list[float]) -> str:
    squares = (np.array(levels[:26]) - [float(point["max_level_m"]) for point in POINTS[:26]]) ** 2
    return f"RMSE {squares[:17].mean() ** 0.5:.2f} m at the marks, {squares[17:].mean() ** 0.5:.2f} m at the gauges"


def malpasset(folder: Path, seconds: float, threads: int, order: str = "second") -> float:
    numba.set_num_threads(threads)
    gauges = folder / "points.csv"
    gauges.write_text("id,x,y\n" + "".join(f"{point['id']},{point['x']},{point['y']}\n" for point in POINTS))
    files = {"dem": MALPASSET / "dem_15m.tif", "initial_depth": MALPASSET / "initial_depth_15m.tif", "gauges": gauges}
    start = time.perf_counter()
    result = jusante.flood2d(**files, manning=0.033, duration=seconds, order=order, out=folder / "out")
    whole, rows = time.perf_counter() - start, read(result.out / "gauges.csv")
    a, b, c = (float(row["arrival_s"] or "nan") for row in rows[26:])
    print(
        f"Malpasset, {order} order, {threads} thread(s): solver {result.solver_s:.2f} s, whole tool {whole:.2f} s, "
        f"{result.steps} steps; {accuracy([float(row['max_level_m']) for row in rows])}; A to B {b - a:.0f} s, "
        f"A to C {c - a:.0f} s; volume error {result.volume_error:.0e}"
    )
    return result.solver_s


def waves(side: int) -> tuple[Grid, np.ndarray]:
    """A square of 1 km with a wavy surface, so that every cell moves."""
    along = (np.arange(side) + 0.5) * 1000 / side
    return Grid(0.0, 0.0, 1000 / side, (side, side)), 5 + np.sin(along / 50) * np.cos(along[:, None] / 70)


def wet_rate(threads: int, seconds: float, side: int = 400) -> float:
    """Cell updates a second on a wet square."""
    numba.set_num_threads(threads)
    grid, depth = waves(side)
    water = ShallowWater(Domain(grid, 0 * depth, 0.03), depth)
    water.advance(0)
    start = time.perf_counter()
    water.advance(seconds)
    return water.steps * grid.size / (time.perf_counter() - start)


def bytes_per_cell(folder: Path) -> float:
    """How the whole tool's peak memory grows from 4 to 9 million wet cells."""
    peaks = []
    for side in (2000, 3000):
        grid, depth = waves(side)
        write_raster(folder / "dem.tif", grid, 0 * depth)
        write_raster(folder / "depth.tif", grid, depth)
        files = ("--dem", folder / "dem.tif", "--initial-depth", folder / "depth.tif", "--out", folder / "out")
        peaks.append(measure_jusante("flood2d", *files, "--manning", 0.03, "--duration", 0.05, repeats=1).megabytes)
    return (peaks[1] - peaks[0]) * 2**20 / 5e6


def machine_code() -> str:
    """Count the arithmetic in a fresh x86 compilation of the sweep."""
    fresh = numba.njit(error_model="numpy", _nrt=False)(stepping._sweep_share.py_func)
    water = ShallowWater(Domain(waves(4)[0], np.zeros((4, 4)), 0.03))
    step = stepping.Step(0.0, 0.0, False, False)
    fresh(water._fields, np.ones(2, np.int64), 0, water._settings, stepping.Sweep(0, False, step, step, 0.0), None)
    kinds = re.findall(r"\bv?(?:add|sub|mul|div|sqrt|min|max)([ps])s\s.*?%([xyz]mm)", *fresh.inspect_asm().values())
    return ", ".join(f"{kinds.count(kind)} {'packed' if kind[0] == 'p' else 'scalar'} {kind[1]}" for kind in set(kinds))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("anuga_python", nargs="?")
    parser.add_argument("--seconds", type=float, default=4000.0, help="of Malpasset's flood")
    options = parser.parse_args()
    wet_seconds = min(WET_SECONDS, options.seconds)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        wet_rate(2, 1)  # compiles
        one, two = (malpasset(folder, options.seconds, threads) for threads in (1, 2))
        malpasset(folder, options.seconds, 2, "first")
        rates = [wet_rate(threads, 10 * wet_seconds) for threads in (1, 2)]
        print(
            f"Fully wet: {rates[0] / 1e6:.0f} million cell updates a second on one thread, {rates[1] / 1e6:.0f} on two"
        )
        print(f"Speed-up on two threads: {one / two:.2f} on Malpasset, {rates[1] / rates[0]:.2f} fully wet")
        print(f"Ten times the cells: {10 * rates[1] / wet_rate(2, wet_seconds / 3, 1265):.1f} times as long a step")
        print(f"Memory: {bytes_per_cell(folder):.0f} bytes a cell")
        print(f"Arithmetic instructions in the sweep: {machine_code()}", flush=True)
        if options.anuga_python:
            script = Path(__file__).with_name("flood2d_anuga.py").resolve()
            words = [options.anuga_python, script, MALPASSET.resolve(), options.seconds, wet_seconds]
            environment = {**os.environ, "OMP_NUM_THREADS": "2"}
            output = subprocess.check_output(list(map(str, words)), cwd=folder, env=environment, text=True)
            peer = json.loads(output.splitlines()[-1])
            flood, wet = peer["malpasset"], peer["wet"]
            print(f"ANUGA {peer['version']}: {flood['seconds']:.1f} s; {accuracy(flood['levels'])}")
            print(f"ANUGA, fully wet: {wet['updates'] / wet['seconds'] / 1e6:.1f} million cell updates a second")
            print(f"Jusante is {flood['seconds'] / two:.0f} times faster on Malpasset")


if __name__ == "__main__":
    main()
