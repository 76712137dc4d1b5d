"""Made-up DEMs with margins, seams, masks and seas, and contour lines in place of one."""

import gzip
import re

import geopandas
import numpy as np
import pytest
import rasterio
import shapely
from pytest import approx
from rasterio.enums import ColorInterp

import jusante
from jusante import InputError
from jusante.core.io import dem as dem_module
from jusante.core.io.dem import Dem
from jusante.core.io.rasters import read_onto
from jusante.core.terrain import source
from support.published import codes, heard
from support.valleys import DAM, degrees, utm, v_valley, write_dem, write_shapes


def river(dem, folder, **options):
    dam = {name: value for name, value in DAM.items() if name != "method"}
    return jusante.river(dem=dem, **{**dam, **options}, out=folder / "o")


def height(terrain, x, y):
    return float(terrain.ground(*(np.array([value]) for value in utm(x, y)))[0])


def test_a_clips_zeros_are_the_dems_edge_and_no_cliff(tmp_path):
    dem = write_dem(tmp_path / "d.tif", lambda x, y: np.where((x <= 3000) & (abs(y) < 700), v_valley(x, y), 0))
    result = river(dem, tmp_path)
    assert (result.river_stop, result.length_km) == ("edge", approx(3, abs=0.1))
    assert {"dem_zeros_as_nodata", "river_at_edge"} <= codes(result)
    assert jusante.rockfall(dem=dem, out=tmp_path / "r").source_km2 == 0
    assert river(dem, tmp_path, sea_level=0).river_stop == "sea"


def test_a_seam_of_zeros_is_filled_and_a_tiles_collar_gives_way(tmp_path):
    seam = write_dem(tmp_path / "s.tif", lambda x, y: np.where(x == 2000, 0, v_valley(x, y)))
    west = write_dem(tmp_path / "w.tif", lambda x, y: np.where(x > 1500, 0, v_valley(x, y)), (-1000, -1000, 4000, 1000))
    east = write_dem(tmp_path / "e.tif", bounds=(1000, -1000, 9000, 1000))
    for tiles in ([seam], [west, east]):
        assert height(Dem(tiles, DAM["dam"]).read(), 2000, 400) == approx(230, abs=1)


def test_a_real_coast_stays_the_sea_also_beside_a_clip(tmp_path):
    def coast(x, y):
        return np.maximum(100 - x / 50 + abs(y) / 10, 0) * (x < 5000)

    terrain, notices = heard(Dem([write_dem(tmp_path / "c.tif", coast)], DAM["dam"]).read)
    assert (terrain.sea[:, -100:].all(), notices) == (True, {})
    clipped = write_dem(tmp_path / "k.tif", lambda x, y: coast(x, y) * (abs(y) < 500))
    terrain = Dem([clipped], DAM["dam"]).read()
    assert (np.isnan(height(terrain, 1000, 800)), terrain.sea[50, -1]) == (True, True)


def test_a_basins_floor_at_zero_is_ground(tmp_path):
    basin = write_dem(tmp_path / "b.tif", lambda x, y: np.where(abs(y) > 500, 10, 0))
    assert not np.isnan(Dem([basin], allow_local=True).read().elevation).any()


def test_an_alpha_band_masks_heights_of_any_type(tmp_path):
    dem = write_dem(tmp_path / "a.tif", lambda x, y: np.where(x > 3000, 1, v_valley(x, y)), count=2)
    with rasterio.open(dem, "r+") as dataset:
        dataset.write(np.float32(255) * (dataset.read(1) > 1), 2)
        dataset.colorinterp = [ColorInterp.gray, ColorInterp.alpha]
    result = river(dem, tmp_path)
    assert (result.river_stop, result.length_km) == ("edge", approx(3, abs=0.1))


@pytest.mark.parametrize("level", [54, -12.34])
def test_a_sea_that_is_not_at_zero_is_named_and_the_advice_works(level, tmp_path):
    dem = write_dem(tmp_path / "e.tif", lambda x, y: level + np.maximum(60 - x / 50 + abs(y) / 10, 0) * (x < 3000))
    (warning,) = (text for text in river(dem, tmp_path).warnings if "wide flat" in text)
    advised = float(re.search(r"--sea-level (\S+)\.$", warning)[1])
    result = river(dem, tmp_path, sea_level=advised)
    assert (advised, result.river_stop, result.length_km) == (approx(level, abs=0.1), "sea", approx(3, abs=0.1))


def test_a_gzipped_hgt_tile_in_a_folder(tmp_path):
    (tmp_path / "S23W045.hgt.gz").write_bytes(gzip.compress(np.full((1201, 1201), 321, ">i2").tobytes()))
    dem = Dem([tmp_path], DAM["dam"])
    assert height(dem.read((*utm(-500, -500), *utm(500, 500))), 0, 0) == 321


@pytest.mark.parametrize("in_z", [False, True])
def test_contours_give_back_the_valley_and_its_falling_floor(in_z, tmp_path):
    levels = np.arange(150, 255, 5.0)
    tips = (200 - levels) / 0.005  # each contour is a V whose tip lies on the axis
    vees = [shapely.LineString([(9000, (tip - 9000) / 20), (tip, 0), (9000, (9000 - tip) / 20)]) for tip in tips]
    lines = shapely.intersection(vees, shapely.box(-1000, -400, 8000, 400))
    kept = shapely.length(lines) > 0
    file = write_shapes(tmp_path / "c.gpkg", lines[kept], COTA=levels[kept])
    if in_z:
        layer = geopandas.read_file(file)
        layer.geometry = shapely.force_3d(layer.geometry.to_numpy(), layer["COTA"].to_numpy())
        layer[["geometry"]].set_crs(layer.crs).to_file(file := tmp_path / "z.shp")
    dem, notices = heard(Dem, [file], DAM["dam"])
    terrain = dem.read()
    assert "every 5 m" in notices["dem_from_contours"]
    assert [height(terrain, x, 225) for x in (1000, 4000)] == approx([217.5, 202.5], abs=0.5)
    floor = np.array([height(terrain, x, 0) for x in range(250, 6000, 250)])
    assert (np.diff(floor) <= 0).all()
    assert floor == approx(200 - 0.005 * np.arange(250, 6000, 250), abs=5)


def test_a_layer_that_is_no_contours_says_so(tmp_path):
    with pytest.raises(InputError, match="no column of their heights"):
        Dem([write_shapes(tmp_path / "l.gpkg", [shapely.LineString([(0, 0), (9, 9)])], name=["a"])])


def test_advice_on_the_cell_size_and_the_length_works_the_first_time(v_dem, tmp_path, monkeypatch):
    for module in (source, dem_module):
        monkeypatch.setattr(module, "MAX_CELLS", 50_000)
    with pytest.raises(InputError, match="Use a cell size of") as refusal:
        jusante.dambreak(dem=v_dem, **DAM, cell_size=1, light=True, out=tmp_path)
    advised = float(re.search(r"size of (\S+) m", str(refusal.value))[1])
    assert jusante.dambreak(dem=v_dem, **DAM, cell_size=advised, light=True, out=tmp_path).length_km == approx(6, 0.01)
    with pytest.raises(InputError, match=r"under three cells of the DEM\. Set \[length\] to 0\.4 km"):
        river(v_dem, tmp_path, cell_size=100, length=0.2)
    assert river(v_dem, tmp_path, cell_size=100, length=0.4, dam=degrees(0, 0)).length_km == approx(0.4, abs=0.01)


def test_a_rasters_declared_unit_is_converted(tmp_path):
    dem = write_dem(tmp_path / "cm.tif", lambda x, y: 100 * v_valley(x, y), (-200, -200, 200, 200))
    depth = write_dem(tmp_path / "depth.tif", lambda x, y: 10.0 * (y == 0), (-200, -200, 200, 200))
    for file, unit in ((dem, "cm"), (depth, "ft")):
        with rasterio.open(file, "r+") as dataset:
            dataset.units = (unit,)
    terrain = Dem([dem], DAM["dam"]).read()
    assert height(terrain, 0, 100) == approx(210)
    assert np.nanmax(read_onto(depth, terrain.grid, unit="m")) == approx(3.048)
