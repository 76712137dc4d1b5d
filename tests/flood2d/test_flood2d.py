"""The flood2d tool."""

import re
from types import SimpleNamespace

import geopandas
import numpy as np
import pytest
import rasterio
import shapely
from pyproj import CRS

import jusante
from jusante.core.catalog import DEMOS, TOOLS, sample_paths
from jusante.core.io.rasters import write_raster
from jusante.core.terrain.grid import Grid
from support import column, raster, reference_data, rows, summary, valleys

GRID = Grid(1003.0, 2007.0, 10.0, (12, 100))
X = np.tile(np.arange(100) * 10.0 + 5, (12, 1))


@pytest.fixture
def flume(tmp_path, monkeypatch):
    """A flat, dry flume of 1 km in local metres, with 4 m of water in its first 400 m."""
    monkeypatch.chdir(tmp_path)
    write_raster(tmp_path / "dem.tif", GRID, 0 * X)
    write_raster(tmp_path / "depth.tif", GRID, np.where(X < 400, 4.0, np.nan))
    (tmp_path / "gauges.csv").write_text("id,x,y\nnear,1508,1950\nfar,1998,1950\noff,0,0\n")
    return {"dem": "dem.tif", "initial_depth": "depth.tif", "manning": 0, "duration": 30, "out": tmp_path / "out"}


@pytest.fixture
def channel(flume, tmp_path):
    """The flume at a slope of 1 %, fed with 2 m²/s."""
    write_raster(tmp_path / "dem.tif", GRID, 20 - 0.01 * X)
    (tmp_path / "inflow.csv").write_text("tempo_min;vazão\n0;240,0\n60;240,0\n", encoding="utf-8")
    (tmp_path / "inlet.csv").write_text("x,y\n" + "".join(f"1008,{2002 - 10 * row}\n" for row in range(12)))
    fed = {"inflow": "inflow.csv", "inlet": "inlet.csv", "edges": "east", "duration": 1500}
    return {**flume, **fed, "initial_depth": None}


def test_ritters_wave_from_files_in_local_metres(flume):
    result = jusante.flood2d(**flume, gauges="gauges.csv", frame_interval=10)
    celerity = (9.80665 * 4) ** 0.5
    near, far, off = rows(result.out / "gauges.csv")
    assert float(near["max_depth_m"]) == pytest.approx((2 * celerity - 105 / 30) ** 2 / (9 * 9.80665), rel=0.03)
    assert float(near["arrival_s"]) == pytest.approx(105 / (2 * celerity - 3 * 0.098**0.5), abs=3)  # 1 cm deep
    assert (far["max_depth_m"], far["arrival_s"], off["max_level_m"]) == ("0.0", "", "")
    assert raster(result.out / "depth_velocity.tif")[5, 40] == pytest.approx(8 / 27 * 4 * celerity, rel=0.08)
    series = [row for row in rows(result.out / "gauge_series.csv") if row["id"] == "near"]
    assert [float(series[-1][key]) for key in ("time_s", "depth_m")] == pytest.approx(
        [30, float(near["max_depth_m"])], abs=1e-3
    )
    with rasterio.open(result.out / "depth.tif") as dataset:
        assert (tuple(dataset.bounds), dataset.shape, dataset.crs) == (GRID.bounds, GRID.shape, None)
    areas = geopandas.read_file(result.out / "frames.gpkg", layer="frames").dissolve("time_s").area
    assert areas.index.tolist() == [0, 10, 20, 30]
    assert areas[0] == 400 * 120
    assert areas[30] == pytest.approx(1e6 * result.flooded_km2)
    assert summary(result.out)["volume_error"] < 1e-6
    assert any("still spreading" in warning for warning in result.warnings)

    plain = jusante.flood2d(**{**flume, "out": "plain"})
    assert np.array_equal(raster(plain.out / "depth.tif"), raster(result.out / "depth.tif"), equal_nan=True)


def test_a_flume_one_cell_wide(flume, tmp_path):
    write_raster(tmp_path / "dem.tif", Grid(GRID.west, GRID.north, GRID.cell, (1, 100)), 0 * X[:1])
    result = jusante.flood2d(**flume)
    assert result.max_depth_m == 4
    assert any("goes on beyond the DEM" in warning for warning in result.warnings)


def test_rows_that_run_north_are_refused(flume, tmp_path):
    valleys.write_raster(tmp_path / "dem.tif", 0 * X, transform=rasterio.Affine(10, 0, 0, 0, 10, 0))
    with pytest.raises(jusante.InputError, match="north up"):
        jusante.flood2d(**flume)


def test_nodata_is_a_wall_even_as_a_thin_line(flume, tmp_path):
    write_raster(tmp_path / "dem.tif", GRID, np.where(X == 505, np.nan, 0))
    result = jusante.flood2d(**flume)
    assert np.isnan(raster(result.out / "depth.tif")[:, 50:]).all()
    assert np.nansum(raster(result.out / "final_depth.tif")) == pytest.approx(4 * 40 * 12, rel=1e-6)


@pytest.mark.parametrize("form", ["number", "raster", "classes", "polygons"])
def test_an_inflow_reaches_normal_depth_with_each_form_of_roughness(form, channel, tmp_path):
    write_raster(tmp_path / "n.tif", GRID, np.where(X < 200, 0.02, 0.05))
    write_raster(tmp_path / "cover.tif", GRID, np.where(X < 200, 24, 3).astype(np.uint8))
    (tmp_path / "classes.csv").write_text("classe;rugosidade\n3;0,05\n24;0,02\n99;0,1\n")
    if form == "polygons":
        boxes = [shapely.box(1203, 0, 3000, 3000), shapely.box(0, 0, 3000, 3000)]
        with pytest.warns(UserWarning, match="crs"):
            geopandas.GeoDataFrame({"n": [0.05, 0.02]}, geometry=boxes).to_file("n.gpkg")
    manning = {"number": 0.05, "raster": "n.tif", "classes": "cover.tif", "polygons": "n.gpkg"}[form]
    table = "classes.csv" if form == "classes" else None
    result = jusante.flood2d(**{**channel, "manning": manning}, manning_table=table)
    assert raster(result.out / "final_depth.tif")[:, 60] == pytest.approx((2 * 0.05 / 0.1) ** 0.6, rel=0.01)
    assert result.volume_error < 1e-5
    assert result.outflow_hm3 > 0.2
    assert any("open edge" in warning for warning in result.warnings)


def test_the_sea_keeps_its_level_and_is_not_mapped(tmp_path):
    grid = Grid(500_000.0, 7_500_000.0, 50.0, (20, 60), CRS.from_epsg(32723).to_wkt())
    ground = np.tile(np.linspace(10, -10, 60), (20, 1))
    write_raster(tmp_path / "dem.tif", grid, ground)
    write_raster(tmp_path / "depth.tif", grid, 3.0 * (ground > 7))
    files = {"dem": tmp_path / "dem.tif", "initial_depth": tmp_path / "depth.tif", "out": tmp_path / "out"}
    result = jusante.flood2d(**files, manning=0.02, duration=20_000, sea_level=1)
    assert (raster(result.out / "final_depth.tif") + ground)[ground < 1] == pytest.approx(1, abs=1e-5)
    assert np.isnan(raster(result.out / "depth.tif")[ground < 1]).all()
    assert result.outflow_hm3 == pytest.approx(3 * (ground > 7).sum() * 2500 / 1e6, rel=0.01)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"initial_depth": None}, "There is no water"),
        ({"inflow": "gauges.csv"}, "together"),
        ({"initial_depth": "negative.tif"}, "negative.tif holds -2, which is no depth"),
        ({"initial_depth": "dem.tif"}, "dem.tif has no water"),
        ({"manning": 30}, "Strickler"),
        ({"manning": "depth.tif"}, "depth.tif holds 4, but Manning's n"),
        ({"manning": "gaps.tif"}, "no roughness for 720 cells"),
        ({"manning": "gauges.csv"}, "neither a raster nor"),
        ({"manning": "depth.tif", "manning_table": "classes.csv"}, "lacks these classes"),
        ({"manning_table": "classes.csv"}, "needs a raster of classes"),
        ({"frame_interval": 0.01}, "at least 0.03 s"),
        ({"cell_size": 0.1}, "Use a cell size"),
    ],
)
def test_each_mistake_has_its_message(change, message, flume, tmp_path, monkeypatch):
    monkeypatch.setattr("psutil.virtual_memory", lambda: SimpleNamespace(available=10**9))
    write_raster(tmp_path / "negative.tif", GRID, 0 * X - 2)
    write_raster(tmp_path / "gaps.tif", GRID, np.where(X < 400, 0.03, np.nan))
    (tmp_path / "classes.csv").write_text("class,manning\n1,0.03\n")
    with pytest.raises(jusante.InputError, match=message):
        jusante.flood2d(**{**flume, **change})
    assert not flume["out"].exists()


def test_the_cell_size_that_a_refusal_offers_fits(flume, monkeypatch):
    monkeypatch.setattr("psutil.virtual_memory", lambda: SimpleNamespace(available=60_000))
    with pytest.raises(jusante.InputError) as refusal:
        jusante.flood2d(**flume)
    assert jusante.flood2d(**flume, cell_size=re.search(r"\] of (\d+) m", str(refusal.value))[1]).steps


def test_progress_tells_the_time_left_and_can_cancel(flume, monkeypatch):
    monkeypatch.setattr("jusante.core.study.recorder._NEWS_EVERY", 0)

    def cancel(event):
        if event.text.endswith(" s left"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        jusante.flood2d(**flume, feedback=cancel)
    assert not flume["out"].exists()


def test_qgis_runs_it_and_its_temporal_controller_plays_the_frames(qgis, tmp_path):
    values = sample_paths(TOOLS["flood2d"], {**DEMOS["flood2d"].values, "duration": 120})
    done = qgis.run("flood2d", **values, out=tmp_path)
    assert done.returncode == 0, done.stderr
    shown = qgis.script("frames.py", tmp_path / "frames.gpkg", 0, 50, 60, 120, 180)
    assert "starts 00:00:00" in shown.stdout, shown.stderr
    first, same, second, third, after = map(int, re.findall(r"painted (\d+)", shown.stdout))
    assert after == 0 < first == same < second < third


def test_malpasset_is_as_close_as_the_published_models(tmp_path):
    data = reference_data("malpasset")
    points = [row for name in ("police_marks", "model_gauges", "transformers") for row in rows(data / f"{name}.csv")]
    (tmp_path / "points.csv").write_text("id,x,y\n" + "".join(f"{p['id']},{p['x']},{p['y']}\n" for p in points))
    result = jusante.flood2d(
        dem=data / "dem_15m.tif",
        initial_depth=data / "initial_depth_15m.tif",
        manning=0.033,
        duration=4000,
        gauges=tmp_path / "points.csv",
        out=tmp_path / "out",
    )
    errors = column(result.out / "gauges.csv", "max_level_m")[:26] - [float(p["max_level_m"]) for p in points[:26]]
    a, b, c = column(result.out / "gauges.csv", "arrival_s")[26:]
    assert np.sqrt(np.mean(errors[:17] ** 2)) < 3.25
    assert np.sqrt(np.mean(errors[17:] ** 2)) < 3.8
    assert [b - a, c - a] == pytest.approx([1140, 1320], rel=0.1)
    assert result.volume_error < 1e-5
