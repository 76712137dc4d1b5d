"""Lajes by the methods that route a hydrograph. With ``accuracy``, the figures of docs/validation.md instead."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from dambreak import LAJES
from measure import measure_jusante


def accuracy(out: Path) -> None:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
    import jusante
    from jusante.core.breach.size import FORMULAS
    from support import column, failures, flumes, sites

    for method in [*FORMULAS, "erosion"]:
        cells = [
            f"{np.median(shares):.2f} | {failures.within_two(shares):.0%} of {shares.size}"
            for shares in failures.ratios(method)
        ]
        print(f"| {method} | {' | '.join(cells)} |")
    for cells in (100, 400, 1600):
        errors = flumes.dam_break_error(2, cells), flumes.dam_break_error(1, cells), flumes.bump_error(cells)
        print("{} cells: Ritter {:.2%}, Stoker {:.2%}, bump {:.2%}".format(cells, *errors))
    print("Hump:", ", ".join(f"G{gauge} {error:.3f} m" for gauge, error in flumes.hump_errors().items()))
    for options in ({}, {"fast_flow": "computed"}, {"manning": 0.03}, {"manning": 0.05}, {"manning": 0.067}):
        study = jusante.dambreak(**sites.site(sites.MALPASSET), method="1d", light=True, out=out, **options)
        print(
            f"Malpasset {options}: RMSE {sites.malpasset_error(out):.2f} m, volume error {study.volume_error:.0e}, "
            f"transformers reached at {column(out / 'gauges.csv', 'arrival_s')[-3:]} s"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        if sys.argv[1:] == ["accuracy"]:
            accuracy(Path(folder))
        else:
            for name in ("1d", "muskingum", "2d", "auto"):
                cost = measure_jusante("dambreak", *LAJES, "--method", name, "--out", folder, repeats=1)
                print(f"Lajes, {name}: {cost}")
