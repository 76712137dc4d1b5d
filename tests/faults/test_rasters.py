"""DEMs as agencies hand them out."""

import zipfile

import numpy as np
import pytest
import rasterio
from pyproj import Transformer
from pytest import approx
from rasterio.transform import Affine, from_origin

import jusante
from jusante.core.io.dem import Dem
from jusante.core.io.rasters import read_onto
from jusante.core.messages import InputError
from jusante.core.terrain.source import TerrainWithError
from support import summary
from support.valleys import CRS, DAM, EAST, NORTH, degrees, utm, v_valley, write_dem, write_raster

WEST_HALF, EAST_HALF = (-1000, -1000, 3000, 1000), (3020, -1000, 9000, 1000)


def plane(x, y):
    return 500 - 0.05 * x + 0.02 * y


def write_in(path, crs, step, bounds, surface=v_valley, origin=(EAST, NORTH)):
    """A surface over local bounds, computed cell by cell in another system."""
    local = np.add(bounds, origin * 2)
    west, south, east, north = Transformer.from_crs(CRS, crs, always_xy=True).transform_bounds(*local)
    x, y = np.meshgrid(np.arange(west + step / 2, east, step), np.arange(north - step / 2, south, -step))
    x, y = Transformer.from_crs(crs, CRS, always_xy=True).transform(x, y)
    values = surface(x - origin[0], y - origin[1])
    return write_raster(path, values, crs=crs, transform=from_origin(west, north, step, step))


def error_on_plane(dem):
    terrain = dem.read((*utm(0, -500), *utm(7000, 500)))
    x, y = terrain.grid.centres(*np.indices(terrain.grid.shape))
    x, y = Transformer.from_crs(dem.crs, CRS, always_xy=True).transform(x, y)
    return np.abs(terrain.elevation - plane(x - EAST, y - NORTH))


def test_a_valley_across_two_utm_zones(v_study, tmp_path):
    border = Transformer.from_crs(4326, CRS, always_xy=True).transform(-42, -22.6)
    origin = (border[0] - 3000, border[1])
    tiles = [
        write_in(tmp_path / "23.tif", "EPSG:31983", 20, (-1000, -1000, 3100, 1000), origin=origin),
        write_in(tmp_path / "24.tif", "EPSG:31984", 20, (2900, -1000, 9000, 1000), origin=origin),
    ]
    dam = Transformer.from_crs(CRS, 4326, always_xy=True).transform(*origin)
    result = jusante.dambreak(dem=tiles, **{**DAM, "dam": dam}, light=True, out=tmp_path / "out")
    assert result.river_stop == "length"
    assert result.flooded_km2 == approx(v_study.flooded_km2, abs=6000 * 25 / 1e6)  # a row of cells


@pytest.mark.parametrize(
    ("crs", "step", "start"),
    [(CRS, 90, 2800), (CRS, 5, 3010), (CRS, 20, 2907), ("EPSG:4674", 8e-4, 2800), ("EPSG:31984", 5, 2900)],
    ids=["coarser", "finer", "shifted", "degrees", "finer in the next zone"],
)
def test_unlike_tiles_join_without_steps(crs, step, start, tmp_path):
    west = write_dem(tmp_path / "west.tif", plane, WEST_HALF)
    east = write_in(tmp_path / "east.tif", crs, step, (start, -1000, 9000, 1000), plane)
    assert error_on_plane(Dem([west, east], degrees(0, 0))).max() < 0.2


def test_every_tile_read_is_hashed(tmp_path):
    tiles = [write_dem(tmp_path / "a.tif", bounds=WEST_HALF), write_dem(tmp_path / "b.tif", bounds=EAST_HALF)]
    result = jusante.terrain(dem=tiles, out=tmp_path / "out")
    assert list(summary(result.out)["inputs"]["sha256"]) == list(map(str, tiles))


def test_an_ensembles_error_reaches_the_terrain(v_dem):
    class Lift:
        def added_to(self, terrain):
            terrain.elevation[:] += 1
            return terrain

    dem = Dem([v_dem])
    lifted = TerrainWithError(dem, Lift())
    assert lifted.read().elevation - dem.read().elevation == approx(1, abs=1e-4)
    assert lifted.with_cell(10).read().elevation - dem.with_cell(10).read().elevation == approx(1, abs=1e-4)


@pytest.mark.parametrize("zipped", [False, True])
def test_a_download_with_its_masks_and_papers(zipped, tmp_path):
    folder = tmp_path / "download"
    for name in ("AUXFILES", "DEM"):
        (folder / name).mkdir(parents=True)
    write_dem(folder / "DEM" / "tile_DEM.tif", plane)
    for name in ("AUXFILES/tile_WBM.tif", "AUXFILES/tile_HEM.tif", "ASTGTM_num.tif", "AP_1.inc_map.tif", "AP_1_HH.tif"):
        write_dem(folder / name, lambda x, y: 0 * x + 1)
    for name in ("readme.pdf", "DEM/tile_DEM.tif.aux.xml", "DEM/._tile_DEM.tif", "Thumbs.db"):
        (folder / name).write_bytes(b"\0")
    if zipped:
        with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
            for file in sorted(folder.rglob("*")):
                archive.write(file, file.relative_to(folder))
    assert error_on_plane(Dem([tmp_path / "download.zip" if zipped else folder], degrees(0, 0))).max() < 1e-3


def test_a_survey_inside_a_coarse_dem_wins_at_the_dam(tmp_path):
    write_in(tmp_path / "a_srtm.tif", "EPSG:4326", 8e-4, (-2000, -2000, 9000, 2000), lambda x, y: plane(x, y) + 8)
    write_dem(tmp_path / "survey.tif", plane, WEST_HALF)
    error = error_on_plane(Dem([tmp_path], degrees(0, 0)))
    assert (error[:, 0], error[:, -1]) == (approx(0, abs=0.01), approx(8, abs=0.01))


@pytest.mark.parametrize("crs", [CRS, "EPSG:31983"])
def test_a_raster_of_something_else_among_the_tiles_is_refused(crs, tmp_path):
    write_dem(tmp_path / "declividade.tif", lambda x, y: 0 * x + 5.7, crs=crs)
    write_dem(tmp_path / "mde.tif")
    with pytest.raises(InputError, match=r"declividade\.tif and .*mde\.tif cover the same ground"):
        jusante.terrain(dem=tmp_path, out=tmp_path / "out")


def test_a_south_up_raster_of_scaled_integers(tmp_path):
    x, y = np.meshgrid(np.arange(-1000, 9001, 20.0), np.arange(-1000, 1001, 25.0))
    transform = Affine(20, 0, EAST - 1010, 0, 25, NORTH - 1012.5)
    raw = np.round((plane(x, y) - 300) * 100)
    path = write_raster(tmp_path / "dem.tif", raw, crs=CRS, transform=transform, dtype="int16")
    with rasterio.open(path, "r+") as dataset:
        dataset.scales, dataset.offsets = (0.01,), (300,)
    terrain = Dem([path]).read((*utm(0, -500), *utm(7000, 500)))
    x, y = terrain.grid.centres(*np.indices(terrain.grid.shape))
    assert terrain.elevation == approx(plane(x - EAST, y - NORTH), abs=0.02)
    assert read_onto(path, terrain.grid) == approx(terrain.elevation, abs=1)
    with pytest.raises(InputError, match="no coordinate reference system"):
        Dem([write_raster(tmp_path / "local.tif", raw, transform=transform)], allow_local=True)


def test_a_dem_of_bytes_is_read_with_a_warning(tmp_path):
    dem = write_dem(tmp_path / "dem.tif", lambda x, y: v_valley(x, y) - 100, dtype="uint8")
    result = jusante.dambreak(dem=dem, **DAM, light=True, out=tmp_path / "out")
    assert result.river_stop == "length"
    assert any("0 to 255" in warning for warning in result.warnings)


def test_heights_that_no_ground_has_are_refused(tmp_path):
    centimetres = write_dem(tmp_path / "dem.tif", lambda x, y: 100 * v_valley(x, y), dtype="int32")
    with pytest.raises(InputError, match=r"dem\.tif.*centimetres"):
        jusante.dambreak(dem=centimetres, **DAM, out=tmp_path / "out")


def test_metres_labelled_as_degrees_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"dem\.tif.*do not fit its CRS"):
        jusante.terrain(dem=write_dem(tmp_path / "dem.tif", crs="EPSG:4674"), out=tmp_path / "out")
