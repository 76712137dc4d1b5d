"""A made-up model's rasters: water 6.1 m deep in the V valley for 3 km, whose front runs at 1.25 m/s."""

import numpy as np
import pytest
import rasterio
import shapely
from pyproj import Transformer
from rasterio.transform import from_origin

import jusante
from support import raster_at
from support.studies import codes
from support.valleys import BANK, CRS, degrees, utm, v_valley, write_dem, write_raster, write_shapes

BOUNDS, FOOT = (-400, -400, 3600, 400), 0.3048
WET_KM2 = 3020 * 140 / 1e6  # on cells of 20 m
RULE = {"zas_distance": 1, "zas_minutes": 30}  # the wave's 2.25 km are the greater


def depth(x, y):
    return np.where((x > -10) & (x < 3010) & (np.abs(y) < 70), np.maximum(6.1 - np.abs(y) / BANK, 0.1), np.nan)


def velocity(x, y):
    return depth(x, y) / 2


def arrival(x, y):
    return 0 * depth(x, y) + np.maximum(x, 0) / 1.25


def saved(path, values, *, times=1.0, dry=np.nan, cell=20.0, **profile):
    return write_dem(path, lambda x, y: np.nan_to_num(values(x, y) * times, nan=dry), BOUNDS, cell, **profile)


def in_degrees(path, values, times):
    (west, north), step = degrees(-400, 400), 1e-4
    longitude, latitude = np.meshgrid(west + step * (np.arange(400) + 0.5), north - step * (np.arange(80) + 0.5))
    x, y = np.array(Transformer.from_crs(4326, CRS, always_xy=True).transform(longitude, latitude)) - np.reshape(
        utm(0, 0), (2, 1, 1)
    )
    return write_raster(
        path, np.nan_to_num(values(x, y) * times), transform=from_origin(west, north, step, step), crs=4326
    )


@pytest.fixture(scope="module")
def given(tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    rasters = {
        each.__name__: saved(folder / f"{each.__name__}.tif", each, dry=-9999, nodata=-9999)
        for each in (depth, velocity, arrival)
    }
    dem = write_dem(folder / "dem.tif", bounds=(-600, -600, 4000, 600))
    return {**rasters, "arrival_unit": "s", "dem": dem, "dam": degrees(0, 0), "height": 15, **RULE}


@pytest.fixture(scope="module")
def study(given, tmp_path_factory):
    return jusante.importflood(**given, name="Made up", out=tmp_path_factory.mktemp("imported"))


@pytest.fixture(autouse=True)
def no_pictures(monkeypatch):
    """They take most of a run's time, and ``study`` draws them."""
    monkeypatch.setattr("jusante.core.workflows.dambreak.importflood._report", lambda *_: None)


def at(result, name, x=1500, y=20):
    return raster_at(result.out / f"{name}.tif", utm(x, y))[0]


def test_the_models_values_are_kept_cell_for_cell(study):
    assert [at(study, name) for name in ("depth", "velocity", "arrival", "distance", "water_level")] == pytest.approx(
        [4.1, 2.05, 1200, 1500, v_valley(1500, 0) + 6.1], rel=0.005
    )
    assert (study.flooded_km2, study.length_km) == pytest.approx((WET_KM2, 3), rel=0.005)
    assert study.zas_km == pytest.approx(2.25, abs=0.02)
    assert study.sections.depth_m.to_numpy() == pytest.approx(6.1)
    assert study.sections.arrival_s.to_numpy() == pytest.approx(study.sections.distance_m / 1.25, abs=10)
    assert {notice.code for notice in study.notices if notice.level != "note"} == {"map_ends_in_flood"}


def test_the_plans_tools_take_it(study, tmp_path):
    homes = write_shapes(
        tmp_path / "homes.gpkg", shapely.points([(1000, 40), (2600, -40), (1000, 300)]), people=[3, 5, 7]
    )
    assert np.nanmax(jusante.open_study(study.out).depth) == pytest.approx(6.1)
    zones = jusante.zones(study=study.out, zas_distance=0.5, zas_minutes=20, out=tmp_path / "zones")
    assert zones.zas_km == pytest.approx(1.5, abs=0.02)
    exposure = jusante.exposure(study=study.out, population=homes, out=tmp_path / "exposure")
    assert (exposure.population_at_risk, exposure.population_zas) == (8, 3)
    routes = jusante.evacuation(study=study.out, population=homes, warning_time=0, out=tmp_path / "routes")
    assert "routes" in routes.layers


def test_other_grids_systems_units_and_marks_for_dry_give_the_same_study(given, study, tmp_path):
    others = {
        "depth": saved(tmp_path / "d.asc", depth, times=1 / FOOT, dry=0, driver="AAIGrid", crs=None),
        "velocity": in_degrees(tmp_path / "v.tif", velocity, 1 / FOOT),
        "arrival": saved(tmp_path / "t.tif", lambda x, y: arrival(x, y).clip(1) + 7200, times=1 / 3600, dry=0, cell=50),
    }
    values = {**given, **others, "length_unit": "foot", "arrival_unit": "h", "failure_time": 120}
    other = jusante.importflood(**values, out=tmp_path / "out")
    assert other.depth == pytest.approx(study.depth, rel=1e-4, nan_ok=True)
    assert other.velocity == pytest.approx(study.velocity, abs=0.8, nan_ok=True)
    assert other.arrival == pytest.approx(study.arrival, abs=21, nan_ok=True)
    assert codes(other) - codes(study) == {"raster_crs_assumed"}


def test_larger_cells_take_the_worst_value_and_no_dry_zero(given, tmp_path):
    fine = {
        each.__name__: saved(tmp_path / f"{each.__name__}.tif", each, dry=0, cell=5)
        for each in (depth, velocity, arrival)
    }
    with rasterio.open(fine["arrival"], "r+") as dataset:
        dataset.units = ("seconds",)
    result = jusante.importflood(**{**given, **fine, "arrival_unit": None}, cell_size=40, out=tmp_path / "out")
    assert result.max_depth_m == 6.1
    assert 1500 / 1.25 - 32 <= at(result, "arrival", y=60) <= 1500 / 1.25
    assert result.zas_km == pytest.approx(2.25, abs=0.05)
    assert "rasters_coarsened" in codes(result)


def test_a_river_that_is_wet_from_the_start_does_not_stretch_the_zas(given, tmp_path):
    times = saved(tmp_path / "t.tif", lambda x, y: arrival(x, y) * (y != 0), dry=3.4e38)
    result = jusante.importflood(**{**given, "arrival": times}, out=tmp_path / "out")
    assert result.zas_km == pytest.approx(2.25, abs=0.02)
    assert "flood_untimed" in codes(result)


@pytest.mark.parametrize(("unit", "code"), [("h", "arrival_implausible"), (None, "zas_by_distance_alone")])
def test_doubtful_or_missing_times_are_told_of(given, tmp_path, unit, code):
    values = {**given, "arrival_unit": unit, "arrival": unit and given["arrival"]}
    assert code in codes(jusante.importflood(**values, out=tmp_path))


MISTAKES = {
    "unit of time": (lambda _: {"arrival_unit": None}, "Give their unit"),
    "no dam": (lambda _: {"dam": None}, "the dam's place"),
    "dam below the flood": (lambda _: {"dam": degrees(3400, 0)}, "does not run through the flood"),
    "levels": (lambda file: {"depth": saved(file, lambda x, y: depth(x, y) + v_valley(x, y))}, "like water levels"),
    "dry": (lambda file: {"depth": saved(file, depth, times=0)}, "has no water"),
    "cm/s": (lambda file: {"velocity": saved(file, velocity, times=100)}, "has velocities of"),
    "elsewhere": (lambda file: {"velocity": saved(file, velocity, crs="EPSG:32724")}, "no values on most"),
    "small DEM": (lambda file: {"dem": write_dem(file, bounds=(-600, -600, 2000, 600))}, "beyond the DEM"),
    "frames": (lambda file: {"depth": saved(file, depth, count=2)}, "2 bands"),
}


@pytest.mark.parametrize(("change", "message"), MISTAKES.values(), ids=MISTAKES)
def test_a_mistake_is_named(given, tmp_path, change, message):
    with pytest.raises(jusante.InputError, match=message):
        jusante.importflood(**{**given, **change(tmp_path / "other.tif")}, out=tmp_path / "out")


def test_a_side_valley_takes_the_distance_of_its_mouth(given, tmp_path):
    def with_arm(x, y):
        """It leaves the river at 600 m, and runs on beside it behind a ridge."""
        arm = ((np.abs(x - 600) < 30) & (y > 0) & (y < 300)) | ((np.abs(y - 280) < 30) & (x > 600) & (x < 2800))
        return np.fmax(depth(x, y), np.where(arm, 1.0, np.nan))

    result = jusante.importflood(**{**given, "depth": saved(tmp_path / "d.tif", with_arm)}, out=tmp_path / "out")
    assert at(result, "distance", 2700, 280) == pytest.approx(600, abs=80)
    assert at(result, "hazard", 2700, 280) == 6
    assert "flood_without_velocity" in codes(result)


def test_a_flood_that_touches_the_rasters_side_is_told_of(given, tmp_path):
    strip = write_dem(tmp_path / "d.tif", depth, (-400, -40, 3600, 400))
    assert "flood_at_edge" in codes(jusante.importflood(**{**given, "depth": strip}, out=tmp_path / "out"))
