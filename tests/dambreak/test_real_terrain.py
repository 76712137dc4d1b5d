"""The three reference valleys on SRTM."""

import numpy as np
import pytest
import rasterio
import shapely
from geopandas import GeoSeries
from pytest import approx

import jusante
from support import column, command, raster, raster_at, reference_data, summary
from support.sites import CASTILLON, LAJES, MALPASSET, malpasset_error, site
from support.valleys import crossings, layer


@pytest.fixture(scope="module")
def lajes(tmp_path_factory):
    return jusante.dambreak(**site(LAJES), method="simplified", out=tmp_path_factory.mktemp("lajes"))


def assert_sound(result):
    table = result.out / "sections.csv"
    assert crossings(result.out) == 0
    assert (np.diff(column(table, "bed_m")) < 0).all()
    assert (np.diff(column(table, "level_m")) <= 0).all()
    area, river = (layer(result.out, name).geometry[0] for name in ("inundation", "river"))
    assert area.is_valid
    assert river.intersection(area).length > 0.98 * river.length


def test_lajes_runs_from_the_raw_tile_to_the_sea(lajes):
    assert_sound(lajes)
    assert lajes.length_km > 50
    assert lajes.river_stop == "sea"
    assert column(lajes.out / "sections.csv", "bed_m")[0] == approx(300, abs=20)
    assert lajes.max_depth_m < 60
    assert any("Voids" in warning for warning in lajes.warnings)


def test_a_side_valley_rises_with_its_mouth_though_water_also_spills_into_it(tmp_path):
    depths = []
    for margin in (0, 0.5, 1, 1.5, 2):
        study = jusante.dambreak(**site(LAJES), length=14, level_margin=margin, method="simplified", out=tmp_path)
        depths += list(raster_at(study.out / "depth.tif", (618_500, 7_487_700)))
    assert np.diff(depths) == approx(0.5, abs=0.2)


def test_the_three_doors_give_the_same_study(lajes, qgis, tmp_path):
    dem = site(LAJES)["dem"]
    typed = ["--dem", dem, "--dam", "-43.8808,-22.7022", "--height", 60, "--volume", 467, "--method", "simplified"]
    assert command("dambreak", *typed, "--out", tmp_path / "command").returncode == 0
    done = qgis.run(
        "dambreak", dem=dem, dam="-43.8808,-22.7022", height=60, volume=467, method="simplified", out=tmp_path / "qgis"
    )
    assert done.returncode == 0, done.stderr
    for door in (tmp_path / "command", tmp_path / "qgis"):
        assert summary(door)["flooded_km2"] == lajes.flooded_km2
        for name in ("sections.csv", "depth.tif", "arrival.tif"):
            assert (door / name).read_bytes() == (lajes.out / name).read_bytes()


def test_the_steps_chain_to_the_whole_study(lajes, tmp_path):
    values, dam = site(LAJES), {"height": 60, "volume": 467}
    dem = jusante.terrain(dem=values["dem"], dam=values["dam"], out=tmp_path / "1").out / "terrain.tif"
    river = jusante.river(dem=dem, dam=values["dam"], **dam, out=tmp_path / "2").out / "study.gpkg"
    drawn = jusante.sections(dem=dem, river=river, **dam, method="simplified", out=tmp_path / "3").out / "study.gpkg"
    routed = jusante.route(dem=dem, river=river, sections=drawn, **dam, method="simplified", out=tmp_path / "4").out
    mapped = jusante.inundation(dem=dem, river=river, sections=routed / "study.gpkg", out=tmp_path / "5")
    assert column(routed / "sections.csv", "level_m") == approx(column(lajes.out / "sections.csv", "level_m"), abs=0.01)
    assert mapped.flooded_km2 == approx(lajes.flooded_km2, rel=1e-3)


@pytest.mark.parametrize("click", [(-43.8850, -22.7020), (-43.8812, -22.6995)], ids=["lake", "bank"])
def test_another_click_at_lajes_finds_the_same_valley(lajes, click, tmp_path):
    jusante.river(dem=site(LAJES)["dem"], dam=click, height=60, length=5, out=tmp_path)
    found, usual = (layer(out, "river").geometry[0] for out in (tmp_path, lajes.out))
    assert shapely.get_point(found, 0).distance(shapely.get_point(usual, 0)) < 250
    assert shapely.get_point(found, -1).distance(usual) < 50


def test_malpasset_levels_are_within_seven_metres(tmp_path):
    result = jusante.dambreak(**site(MALPASSET), method="simplified", out=tmp_path)
    assert_sound(result)
    assert malpasset_error(tmp_path) < 7
    assert any("fails almost at once" in text for text in summary(tmp_path)["assumptions"])


def test_castillon_stays_in_the_gorge_and_no_sill_becomes_a_lake(tmp_path):
    result = jusante.dambreak(**site(CASTILLON), length=50, method="simplified", out=tmp_path)
    assert_sound(result)
    assert result.sill_cut_m > 30
    # In the canyon, every point of the river has walls 100 m high within a kilometre, and is near the lowest ground.
    canyon = shapely.line_interpolate_point(
        layer(tmp_path, "river").geometry[0], np.linspace(0.5, 0.85, 40), normalized=True
    )
    with rasterio.open(reference_data("srtm_castillon/dem.tif")) as dem:
        ground = dem.read(1)
        for row, col in (dem.index(point.x, point.y) for point in GeoSeries(canyon, crs=32632).to_crs(4326)):
            around = ground[row - 6 : row + 7, col - 6 : col + 7]
            assert ground[row, col] < np.percentile(around, 20) < around.max() - 100
    distance, level = (column(tmp_path / "sections.csv", name) for name in ("distance_m", "level_m"))
    gorge = np.arange(15_000, 44_000, 500)
    assert (np.interp(gorge, distance, level) - np.interp(gorge + 2000, distance, level)).min() > 1
    assert np.nanmax(raster(tmp_path / "depth.tif")) < 95
