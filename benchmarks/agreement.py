"""How far 1D and 2D agree below made-up dams, 8 to 60 m high, on the Lajes tile.

python benchmarks/agreement.py DIR [COUNT]          1d against 2d with default settings; maps of the worst go to DIR
python benchmarks/agreement.py DIR COUNT --halve    2d against itself on half its cells, over the first 10 km

Studies already in DIR are reused.
"""

import logging
import sys
from pathlib import Path
from typing import Any

import numpy as np
from made_up_dams import TILE, made_up_dams
from matplotlib.figure import Figure

import jusante

PLACE = 0.9  # of the length, where flows and times are compared; the outlet disturbs the last sections


def study(out: Path, dam: dict[str, Any], **values: Any) -> jusante.StudyFolder:
    if not (out / "summary.json").exists():
        place = dam["lon"], dam["lat"]
        jusante.dambreak(
            dem=TILE, dam=place, height=dam["height_m"], volume=dam["volume_hm3"], light=True, out=out, **values
        )
    return jusante.open_study(out)


def compare(first: jusante.StudyFolder, second: jusante.StudyFolder) -> tuple[float, float, float]:
    """Overlap over union, the second's arrival over the first's, and the first's peak over the second's."""
    one, other = first.inundation.geometry[0], second.inundation.geometry[0]
    shared, distance = one.intersection(other).area, PLACE * first.sections["distance_m"].max()
    (early, late), (high, low) = (
        [np.interp(distance, each.sections["distance_m"], each.sections[name]) for each in (first, second)]
        for name in ("arrival_s", "peak_m3s")
    )
    return shared / (one.area + other.area - shared), late / early, high / low


def draw_worst(pairs: list[tuple[float, str, jusante.StudyFolder, jusante.StudyFolder]], path: Path) -> None:
    figure = Figure((25, 11), layout="constrained")
    for axes, (overlap, name, *both) in zip(figure.subplots(2, 5).flat, sorted(pairs, key=lambda pair: pair[0])):
        for each, colour in zip(both, ("red", "blue")):
            each.inundation.plot(ax=axes, color=colour, alpha=0.5)
        axes.set(title=f"dam {name}: {overlap:.2f} (1d red, 2d blue)", xticks=[], yticks=[])
    figure.savefig(path, dpi=80)


def main(folder: Path, count: int, halve: bool) -> None:
    columns = made_up_dams()
    dams = [dam for row in zip(*columns.values()) if (dam := dict(zip(columns, row)))["height_m"] >= 8][:count]
    results, pairs = [], []
    print("dam, km, overlap over union, arrival ratio, peak ratio")
    for dam in dams:
        home = folder / str(dam["id"])
        if halve:
            first = study(home / "short", dam, method="2d", length=10)
            second = study(
                home / "halved", dam, method="2d", length=10, cell_size=first.summary["inputs"]["cell_size"] / 2
            )
        else:
            first, second = (study(home / method, dam, method=method) for method in ("1d", "2d"))
        leaves = any(notice.code == "spills_over_divide" for notice in first.notices)
        results.append((*compare(first, second), leaves))
        pairs.append((results[-1][0], str(dam["id"]), first, second))
        figures = ", ".join(f"{value:.2f}" for value in results[-1][:3])
        print(f"{dam['id']}, {first.summary['length_km']:.0f}, {figures}{', leaves the valley' * leaves}", flush=True)
    overlap, arrival, peak, leaves = np.array(results).T
    print(f"Medians: overlap {np.median(overlap):.2f}, arrival {np.nanmedian(arrival):.3f}, peak {np.median(peak):.2f}")
    print(f"Least overlap: {overlap[leaves == 0].min():.2f} of the {(leaves == 0).sum()} that keep to their valley")
    if not halve:
        draw_worst(pairs, folder / "worst.png")


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    words = [word for word in sys.argv[1:] if word != "--halve"]
    main(Path(words[0]), int(words[1]) if words[1:] else 40, "--halve" in sys.argv)
