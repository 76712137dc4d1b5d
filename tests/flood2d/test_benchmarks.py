"""The 2D model against the UK Environment Agency's tests 4 and 6B, and a surveyed street flood."""

import numpy as np
import pandas

import jusante
from support import reference_data


def outside_the_spread(name, out, **values):
    """The published measures that the run misses by more than their reading tolerance."""
    data = reference_data(name)
    files = {key: data / value if isinstance(value, str) else value for key, value in values.items()}
    run = jusante.flood2d(dem=data / "dem.tif", manning=0.05, gauges=data / "gauges.csv", **files, out=out)
    series, maxima, missed = run.table("gauge_series"), run.gauges.set_index("id"), []
    spread = pandas.read_csv(data / "published_spread.csv", dtype={"point": str})
    assert len(spread) >= 12
    for point, measure, low, high, tolerance in spread.itertuples(index=False):
        own = series[series["id"] == point]
        if measure.startswith("level_at_"):
            value = np.interp(float(measure.removeprefix("level_at_")), own["time_s"], own["level_m"])
        else:
            arrival, level = maxima.loc[point, ["arrival_s", "max_level_m"]]
            value = {"arrival_min": arrival / 60, "peak_level": level, "peak_speed": own["velocity_ms"].max()}[measure]
        if not low - tolerance <= value <= high + tolerance:
            missed.append((point, measure, value))
    return missed


def test_a_flood_over_a_plain_lies_within_the_published_models(tmp_path):
    assert outside_the_spread("ea_test4", tmp_path, inflow="inflow.csv", inlet="inlet.csv", duration=18_000) == []


def test_a_dam_break_against_a_building_lies_within_the_published_models(tmp_path):
    assert outside_the_spread("ea_test6b", tmp_path, initial_depth="depth.tif", duration=600) == []


def test_merewethers_levels_are_as_close_as_the_published_model(tmp_path):
    data = reference_data("merewether")
    names = {
        "dem": "dem_with_houses.tif",
        "manning": "manning.tif",
        "inflow": "inflow.csv",
        "inlet": "inlet.gpkg",
        "gauges": "marks.csv",
    }
    run = jusante.flood2d(
        **{key: data / name for key, name in names.items()}, edges="north,east", duration=900, out=tmp_path
    )
    errors = run.gauges["max_level_m"] - pandas.read_csv(data / "marks.csv")["Observed"]
    print(f"RMSE {np.sqrt(np.mean(errors**2)):.2f} m")
    assert np.sqrt(np.mean(errors**2)) < 0.22
    assert run.outflow_hm3 > 0.5 * 19.7 * 900 / 1e6
