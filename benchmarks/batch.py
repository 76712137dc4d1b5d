"""A thousand made-up dams in light mode, the gain from a second worker, and ensembles."""

import json
import sys
import tempfile
from pathlib import Path

from dambreak import LAJES, SIMPLIFIED
from made_up_dams import TILE, write_dams
from measure import Cost, measure

SCREENING = (*SIMPLIFIED, "--no-cascade")


def run_batch(folder: Path, count: int, workers: int, options: tuple[str, ...] = SCREENING) -> Cost:
    dams, out = folder / f"{count}.csv", folder / f"{count}-{workers}"
    write_dams(dams, count)
    words = ("batch", "--dams", dams, "--dem", TILE, *options, "--light", "--workers", workers, "--out", out)
    cost = measure(sys.executable, "-m", "jusante", *words, statuses=(0, 1))
    failed = json.loads((out / "summary.json").read_text(encoding="utf-8"))["failed"]
    print(f"{count} dams, {workers} workers: {cost}, {failed} failed", flush=True)
    return cost


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[1] if sys.argv[1:] else scratch)  # name a new folder to keep the studies
        folder.mkdir(exist_ok=True)
        run_batch(folder, 2, 1)  # it compiles
        run_batch(folder, 100, 2)
        one, two = run_batch(folder, 200, 1), run_batch(folder, 200, 2)
        print(f"two workers are {one.seconds / two.seconds:.2f} times as fast as one")
        run_batch(folder, 1000, 2)
        print("With the default method and cascades:")
        run_batch(folder, 20, 2, ())
        ensemble = ("dambreak", *LAJES, *SIMPLIFIED, "--members", 200, "--out", folder / "ensemble")
        print(f"Lajes, 200 members: {measure(sys.executable, '-m', 'jusante', *ensemble)}")
        sample = Path(__file__).resolve().parents[1] / "sample_data/dambreak/dem.tif"
        demo = ("--dem", sample, "--dam", "-84.2571,36.6296", "--height", 40, "--volume", 25, "--length", 12)
        demo += ("--cell-size", 40, "--members", 100)
        for method in ("auto", "2d"):
            words = ("dambreak", *demo, "--method", method, "--out", folder / method)
            print(f"The demo by {method}, 100 members: {measure(sys.executable, '-m', 'jusante', *words)}")
