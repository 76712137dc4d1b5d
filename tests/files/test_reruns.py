"""A rerun after any change of an input gives the result of a fresh run."""

import os
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest
import rasterio
import shapely
from pyproj import CRS

import jusante
from jusante.core.io import fingerprint
from support import summary
from support.studies import codes
from support.valleys import DAM, degrees, utm, v_valley, write_dem, write_shapes

WEST, EAST = (-1000, -1000, 2000, 1000), (2000, -1000, 5000, 1000)
WHOLE = (-1000, -1000, 5000, 1000)


def widen_valley(x, y):
    return v_valley(x, y / 2)


def write_census(path, count=10, **columns):
    return write_shapes(path, [shapely.box(500, -500, 3500, 500)], pop=[count], **columns)


def write_vrt(path, source):
    """A VRT of a raster with the extent ``WHOLE``."""
    west, north = utm(-1010, 1010)
    path.write_text(
        f'<VRTDataset rasterXSize="301" rasterYSize="101"><SRS>EPSG:32723</SRS>'
        f'<GeoTransform>{west},20,0,{north},0,-20</GeoTransform><VRTRasterBand dataType="Float32" band="1">'
        f'<SimpleSource><SourceFilename relativeToVRT="1">{source}</SourceFilename></SimpleSource>'
        "</VRTRasterBand></VRTDataset>"
    )
    return path


# Each generator yields the inputs, and then changes one of their files.
def change_shapefile_table(directory):
    yield {"population": write_census(directory / "census.shp")}
    shutil.copyfile(write_census(directory / "corrected.shp", 1000).with_suffix(".dbf"), directory / "census.dbf")


def change_shapefile_projection(directory):
    yield {"population": write_census(directory / "census.shp")}
    (directory / "census.prj").write_text(CRS.from_epsg(32722).to_wkt("WKT1_ESRI"))


def change_table_keeping_size_and_time(directory):
    table = directory / "people.csv"
    table.write_text("x,y,pop\n601000,7500000,10\n")
    yield {"population": table}
    status = table.stat()
    table.write_text("x,y,pop\n601000,7500000,99\n")
    os.utime(table, ns=(status.st_atime_ns, status.st_mtime_ns))


def change_open_geopackage(directory):
    """The edit is still in the write-ahead log, as while QGIS has the file open."""
    (directory / "open").mkdir()
    package = write_census(directory / "open/census.gpkg")
    with closing(sqlite3.connect(package, isolation_level=None)) as database:
        for (trigger,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            database.execute(f'DROP TRIGGER "{trigger}"')  # they call GDAL's functions
        database.execute("PRAGMA journal_mode = WAL")
        yield {"population": shutil.copy(package, directory)}
        database.execute("UPDATE census SET pop = 1000")
        shutil.copy(f"{package}-wal", directory)


def add_tile_to_directory(directory):
    (directory / "tiles/east").mkdir(parents=True)
    write_dem(directory / "tiles/west.tif", bounds=WEST)
    yield {"dem": directory / "tiles"}
    write_dem(directory / "tiles/east/east.tif", bounds=EAST)


def add_tile_to_archive(directory):
    with zipfile.ZipFile(directory / "tiles.zip", "w") as archive:
        archive.write(write_dem(directory / "west.tif", bounds=WEST), "west.tif")
    yield {"dem": directory / "tiles.zip"}
    with zipfile.ZipFile(directory / "tiles.zip", "a") as archive:
        archive.write(write_dem(directory / "east.tif", bounds=EAST), "east.tif")


def change_nested_vrt_source(directory):
    (directory / "data").mkdir()
    write_dem(directory / "data/dem.tif", bounds=WHOLE)
    write_vrt(directory / "data/inner.vrt", "dem.tif")
    yield {"dem": write_vrt(directory / "outer.vrt", "data/inner.vrt")}
    write_dem(directory / "data/dem.tif", widen_valley, WHOLE)


def add_auxiliary_scale(directory):
    yield {"dem": write_dem(directory / "dem.tif", bounds=WHOLE)}
    band = '<PAMRasterBand band="1"><Offset>0</Offset><Scale>0.5</Scale></PAMRasterBand>'
    (directory / "dem.tif.aux.xml").write_text(f"<PAMDataset>{band}</PAMDataset>")


def change_file_named_in_table(directory):
    (directory / "spillway.csv").write_text("level_m,flow_m3s\n0,0\n3,10\n")
    longitude, latitude = degrees(2000, 0)
    (directory / "lower.csv").write_text(
        f"id,lon,lat,height_m,volume_hm3,freeboard_m,spillway_file\nB,{longitude},{latitude},6,0.2,3,spillway.csv\n"
    )
    yield {"downstream_dams": directory / "lower.csv", "volume": 0.5, "height": 10}
    (directory / "spillway.csv").write_text("level_m,flow_m3s\n0,0\n3,3000\n")


def run_plan(values, output_directory):
    plan = jusante.pae(**values, dam_type="earth", print_sheets=False, out=output_directory)
    return bool(plan.reused), summary(plan.out / "study")


def run_batch(values, output_directory):
    values, inventory = dict(values), output_directory.with_suffix(".csv")
    row = ",".join(map(str, ["A", *values.pop("dam"), values.pop("height"), values.pop("volume")]))
    inventory.write_text(f"id,lon,lat,height_m,volume_hm3\n{row}\n")
    batch = jusante.batch(**values, dams=inventory, light=True, workers=1, out=output_directory)
    return bool(batch.reused), summary(batch.out / "A")


def select_figures(study):
    return [study[key] for key in ("length_km", "flooded_km2", "population_at_risk", "end_peak_m3s")]


@pytest.mark.parametrize("run", [run_plan, run_batch])
@pytest.mark.parametrize(
    "change",
    [
        change_shapefile_table,
        change_shapefile_projection,
        change_table_keeping_size_and_time,
        change_open_geopackage,
        add_tile_to_directory,
        add_tile_to_archive,
        change_nested_vrt_source,
        add_auxiliary_scale,
        change_file_named_in_table,
    ],
)
def test_rerun_after_changed_input_equals_fresh_run(change, run, v_dem, tmp_path):
    if change is change_table_keeping_size_and_time and os.name == "nt":
        pytest.skip("Windows keeps no time of a file's last change")
    steps = change(tmp_path)
    values = {**DAM, "dem": v_dem, "length": 3, **next(steps)}
    first = run(values, tmp_path / "out")[1]
    assert run(values, tmp_path / "out")[0]
    next(steps, None)
    (is_reused, rerun), fresh = run(values, tmp_path / "out"), run_batch(values, tmp_path / "fresh")[1]
    assert not is_reused
    assert select_figures(rerun) == select_figures(fresh) != select_figures(first)


def test_later_tool_warns_of_changed_shapefile_table(v_dem, tmp_path):
    steps = change_shapefile_table(tmp_path)
    study = jusante.dambreak(**DAM, dem=v_dem, **next(steps), out=tmp_path / "study")
    assert "study_layer_changed" not in codes(jusante.exposure(study=study.out, out=tmp_path / "exposure"))
    next(steps, None)
    assert "study_layer_changed" in codes(jusante.exposure(study=study.out, out=tmp_path / "exposure"))


def test_fingerprint_ignores_cached_statistics_results_and_location(tmp_path):
    (directory := tmp_path / "data").mkdir()
    dem = write_dem(directory / "dem.tif", bounds=WEST)
    before = [fingerprint.compute_fingerprint(path) for path in (dem, directory)]
    with rasterio.open(dem) as dataset:
        dataset.stats()
    assert (directory / "dem.tif.aux.xml").exists()
    jusante.terrain(dem=dem, out=directory / "results")
    moved = directory.rename(tmp_path / "moved")
    assert [fingerprint.compute_fingerprint(path) for path in (moved / "dem.tif", moved)] == before


def test_fingerprint_of_large_directory_follows_modification_time(tmp_path, monkeypatch):
    monkeypatch.setattr(fingerprint, "_MAX_HASHED_BYTES", 0)
    tile = write_dem(tmp_path / "dem.tif", bounds=WEST)
    before = fingerprint.compute_fingerprint(tmp_path)
    os.utime(tile, (0, 0))
    assert fingerprint.compute_fingerprint(tmp_path) != before
