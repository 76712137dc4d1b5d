"""The layers that Jusante writes without GDAL, read and added to by GDAL."""

import subprocess

import geopandas
import numpy as np
import pytest
import shapely
from hypothesis import given, strategies

from jusante.core.io.geopackage import add_plain_layer
from jusante.core.io.rasters import cells_of, outline
from jusante.core.io.vectors import read_own_shape, write_layer
from jusante.core.terrain.grid import Grid
from support import require

CRS = "EPSG:31983"
SHAPES = [shapely.box(600_000, 7_500_000, 600_100, 7_500_050), shapely.box(601_000, 7_499_000, 601_010, 7_499_010)]
FIELDS = {
    'a "name"; --': ["Três'); DROP TABLE a", "=1"],
    "count": np.array([1, 2**40]),
    "small": np.array([1, 2], np.int32),
    "level": np.array([0.5, np.nan]),
}


@pytest.fixture
def package(tmp_path):
    """Our layer, one of GDAL's, ours again, and more features for the first from GDAL."""
    path = tmp_path / "a;b!.gpkg"
    assert add_plain_layer(path, "first", SHAPES, CRS, FIELDS)
    write_layer(path, "gaps", SHAPES, "EPSG:4674", {"note": ["a", None]})
    assert add_plain_layer(path, "last", [shapely.Point(1, 2)], "EPSG:3763", {})
    write_layer(path, "first", SHAPES, CRS, FIELDS, "<qgis/>", append=True)
    return path.rename(tmp_path / "a.gpkg")


@pytest.mark.parametrize("engine", ["pyogrio", "fiona"])
def test_gdal_reads_them_whole(package, engine):
    frame = geopandas.read_file(package, layer="first", engine=engine)
    assert (frame.crs.to_epsg(), list(frame.geometry)) == (31983, 2 * SHAPES)
    for name, values in FIELDS.items():
        np.testing.assert_array_equal(frame[name], 2 * list(values))
    assert len(geopandas.read_file(package, layer="first", engine=engine, bbox=SHAPES[1].bounds)) == 2
    assert geopandas.read_file(package, layer="last", engine=engine).crs.to_epsg() == 3763
    assert read_own_shape(package, "first", CRS).equals_exact(SHAPES[0], 1e-6)


def test_gdals_validator_finds_no_fault(package):
    validator = ["/usr/bin/python3", "-m", "osgeo_utils.samples.validate_gpkg"]
    try:
        found = subprocess.run([*validator, package], capture_output=True, text=True)
    except FileNotFoundError:
        found = None
    require(found and "No module named" not in found.stderr, "the system's Python has no GDAL")
    assert (found.returncode, found.stderr) == (0, "")


@pytest.mark.parametrize(
    ("shapes", "crs"),
    [
        (SHAPES, None),
        (SHAPES, "+proj=tmerc +lon_0=-44.4 +k=0.99 +ellps=GRS80"),
        ([SHAPES[0], shapely.Point(0, 0)], CRS),
        ([shapely.Point(0, 0, 1)], CRS),
        ([], CRS),
    ],
)
def test_any_other_layer_is_left_to_gdal(shapes, crs, tmp_path):
    assert not add_plain_layer(tmp_path / "a.gpkg", "a", shapes, crs, {})
    assert not (tmp_path / "a.gpkg").exists()


def test_a_layer_written_twice_is_replaced(tmp_path):
    for shape in SHAPES:
        write_layer(tmp_path / "a.gpkg", "a", [shape], CRS, {})
    assert list(geopandas.read_file(tmp_path / "a.gpkg").geometry) == SHAPES[1:]


@given(strategies.integers(0, 2**32), strategies.sampled_from([0.3, 0.6, 0.9]))
def test_an_outline_is_valid_and_holds_exactly_its_cells(seed, share):
    mask, grid = np.random.default_rng(seed).random((12, 15)) < share, Grid(100.0, 500.0, 10.0, (12, 15))
    area = outline(grid, mask)
    assert area.is_valid
    assert area.area == 100 * mask.sum()
    assert np.array_equal(cells_of(grid, [area]), mask)
