"""The Lajes study, and its cost with ten times the cells."""

import tempfile

from measure import DATA, measure_jusante

LAJES = ("--dem", DATA / "srtm_lajes/S23W044.hgt.zip", "--dam", "-43.8808,-22.7022", "--height", 60, "--volume", 467)
SIMPLIFIED = ("--method", "simplified")

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as out:
        usual = measure_jusante("dambreak", *LAJES, *SIMPLIFIED, "--out", out)
        print(f"Lajes, simplified, 45 m cells: {usual}")
        coarse = measure_jusante("dambreak", *LAJES, *SIMPLIFIED, "--cell-size", 60, "--out", out, repeats=1)
        fine = measure_jusante("dambreak", *LAJES, *SIMPLIFIED, "--cell-size", 60 / 10**0.5, "--out", out, repeats=1)
        print(f"60 m cells: {coarse}; ten times the cells: {fine}; ratio {fine.seconds / coarse.seconds:.1f}")
