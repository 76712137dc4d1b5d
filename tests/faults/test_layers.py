"""Layers as people draw and export them, on both of geopandas' engines."""

import json
import zipfile

import geopandas
import numpy as np
import pytest
import shapely
from pytest import approx

import jusante
from jusante.core.io.tables import read_layer
from jusante.core.io.vectors import read_features, read_lines, write_layer
from jusante.core.messages import InputError
from support import column, rows
from support.valleys import CRS, DAM, EAST, NORTH, degrees, local, utm, write_shapes

RIVER = shapely.LineString([(0, 0), (3000, 0), (6000, 0)])
BOW_TIE = shapely.Polygon([(1000, -20), (2000, 20), (2000, -20), (1000, 20)])


@pytest.fixture(autouse=True, params=["pyogrio", "fiona"])
def engine(request):
    geopandas.options.io_engine = request.param
    yield
    geopandas.options.io_engine = None


def write_geojson(path, geometries, **properties):
    """Written by hand, since the libraries refuse what some programs write."""
    features = [{"type": "Feature", "properties": properties, "geometry": geometry} for geometry in geometries]
    system = {"type": "name", "properties": {"name": CRS}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": system, "features": features}))
    return path


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson", ".kml"])
def test_a_line_with_heights_among_empty_features(suffix, tmp_path):
    placed = shapely.force_3d(shapely.transform(RIVER, lambda xy: xy + utm(0, 0)), 200)
    frame = geopandas.GeoDataFrame(geometry=[None, placed, shapely.LineString()], crs=CRS).to_crs(4674)
    frame.to_file(tmp_path / f"rio{suffix}", engine="pyogrio")
    (line,) = read_lines(tmp_path / f"rio{suffix}", CRS, "river")[2]
    assert not line.has_z
    assert local(line) == approx(shapely.get_coordinates(RIVER), abs=0.01)


@pytest.mark.parametrize(
    "text",
    [
        "LINESTRING ZM (0 0 5 1, 100 0 5 2)",
        "MULTILINESTRING M ((0 0 1, 100 0 2))",
        "GEOMETRYCOLLECTION (POINT (5 5), MULTILINESTRING ((0 0, 100 0)))",
    ],
)
def test_measured_and_nested_lines(text, tmp_path):
    from pyogrio import raw

    shape = np.array([shapely.to_wkb(shapely.from_wkt(text), flavor="iso")], object)
    raw.write(tmp_path / "a.gpkg", shape, [], [], geometry_type="Unknown", crs=CRS)
    assert [line.wkt for line in read_lines(tmp_path / "a.gpkg", CRS, "river")[2]] == ["LINESTRING (0 0, 100 0)"]


def test_a_line_of_one_point_is_refused(tmp_path):
    stub = {"type": "LineString", "coordinates": [[0, 0]]}
    with pytest.raises(InputError, match=r"b\.geojson"):
        read_lines(write_geojson(tmp_path / "b.geojson", [stub]), CRS, "river")


def test_broken_and_mixed_shapes_in_every_layer_of_an_exposure(v_study, tmp_path):
    spiked = shapely.Polygon([(3000, -20), (3100, -20), (3100, 20), (3100, 900), (3100, 20), (3000, 20)])
    nested = shapely.GeometryCollection([shapely.MultiPolygon([shapely.box(4000, -20, 4100, 20)])])
    areas = write_shapes(
        tmp_path / "areas.gpkg",
        [BOW_TIE, spiked, nested, shapely.Polygon(), None],
        population=[100, 20, 3, 0, 0],
        name=list("abcde"),
    )
    road = shapely.GeometryCollection([shapely.Point(0, 0), shapely.MultiLineString([[(500, 0), (1500, 0)]])])
    roads = write_shapes(tmp_path / "roads.gpkg", [road, shapely.LineString(), None])
    layers = {"population": areas, "buildings": areas, "facilities": areas, "districts": areas, "roads": roads}
    result = jusante.exposure(study=v_study.out, **layers, out=tmp_path / "out")
    assert result.population_at_risk == approx(123, abs=0.5)


def test_gauges_as_multipoints_and_one_without_a_place(v_dem, tmp_path):
    gauges = write_shapes(tmp_path / "gauges.gpkg", [shapely.MultiPoint([(3000, 0)])], id=["ponte"])
    result = jusante.dambreak(dem=v_dem, **DAM, gauges=gauges, light=True, out=tmp_path / "out")
    assert [row["id"] for row in rows(result.out / "gauges.csv")] == ["ponte"]
    assert column(result.out / "gauges.csv", "max_depth_m") > 1
    gauges = write_shapes(tmp_path / "lost.gpkg", [shapely.Point(3000, 0), None], id=["ponte", "lost"])
    result = jusante.dambreak(dem=v_dem, **DAM, gauges=gauges, light=True, out=tmp_path / "out")
    assert np.isnan(column(result.out / "gauges.csv", "max_depth_m")).tolist() == [False, True]
    assert any("lost" in warning for warning in result.warnings)


@pytest.mark.parametrize(("lost", "cause"), [(".prj", r"\.prj"), (".shx", r"\.shx")])
def test_a_shapefile_that_lacks_a_part(lost, cause, tmp_path):
    path = write_shapes(tmp_path / "rio.shp", [RIVER])
    path.with_suffix(lost).unlink()
    with pytest.raises(InputError, match=rf"rio\.shp.*{cause}"):
        read_lines(path, CRS, "river")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_zipped_shapefile_that_does_not_name_its_encoding(encoding, tmp_path):
    frame = geopandas.GeoDataFrame({"nome": ["São João"]}, geometry=[shapely.Point(EAST, NORTH)], crs=CRS)
    frame.to_file(tmp_path / "a.shp", encoding=encoding, engine="pyogrio")
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for suffix in (".shp", ".shx", ".dbf", ".prj"):
            archive.write(tmp_path / f"a{suffix}", f"pasta/a{suffix}")
    assert read_layer(tmp_path / "a.zip").texts("nome") == ["São João"]


def test_a_kmz_from_google_earth(tmp_path):
    line = " ".join("{},{},0".format(*degrees(x, 0)) for x in (0, 6000))
    with zipfile.ZipFile(tmp_path / "rio.kmz", "w") as archive:
        archive.writestr(
            "doc.kml",
            '<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>rio.kmz</name><Folder><name>Meus lugares'
            f"</name><Placemark><name>Ribeirão</name><LineString><coordinates>{line}</coordinates></LineString>"
            "</Placemark></Folder></Document></kml>",
        )
    assert read_lines(tmp_path / "rio.kmz", CRS, "river")[2][0].length == approx(6000)


def test_metres_in_a_layer_that_says_degrees(tmp_path):
    geopandas.GeoSeries([shapely.Point(EAST, NORTH)], crs=4674).to_file(tmp_path / "a.gpkg")
    for within in (None, (*utm(-9, -9), *utm(9, 9))):
        with pytest.raises(InputError, match="do not fit its CRS"):
            read_features(tmp_path / "a.gpkg", CRS, within=within)


def test_an_inventory_with_no_features_is_refused(v_dem, tmp_path):
    dams = write_shapes(tmp_path / "dams.gpkg", [], id=[], height_m=[], volume_hm3=[])
    with pytest.raises(InputError, match="has no rows of data"):
        jusante.batch(dams=dams, dem=v_dem, method="simplified", out=tmp_path / "out")


def test_a_path_that_looks_like_a_url(tmp_path):
    folder = tmp_path / "urgente! #2; v1"
    folder.mkdir()
    for name in ("a", "b"):
        write_layer(folder / "rio;1.gpkg", name, [RIVER], CRS, {"id": [name]}, "<qgis/>")
    assert [read_layer(folder / "rio;1.gpkg", name).texts("id") for name in ("a", "b")] == [["a"], ["b"]]


def test_writing_and_appending_any_shape_and_users_columns(tmp_path):
    path, box = tmp_path / "study.gpkg", shapely.box(0, 0, 1, 1)
    columns = {"FID": ["a", "a"], "geom": [1, 2], "geometry": [3, 4], "Nome": ["Açu", None], "nome": [1.5, np.nan]}
    write_layer(path, "rings", [box.exterior, None], CRS, columns, "<qgis/>")
    write_layer(path, "areas", [shapely.MultiPolygon([box])], CRS, {"id": ["a"]})
    write_layer(path, "areas", [shapely.MultiPolygon([box])], CRS, {"id": ["b"]}, append=True)
    write_layer(path, "nothing", [], CRS, {"id": []})
    rings, areas, nothing = (read_layer(path, name) for name in ("rings", "areas", "nothing"))
    assert (rings.geometry[0].length, rings.rows[0]) == (4, ["a", 1, 3, "Açu", 1.5])
    assert (areas.texts("id"), len(nothing)) == (["a", "b"], 0)


@pytest.mark.parametrize("room", [500, 60_000, 120_000])
def test_a_full_disk_is_the_same_error_in_both_engines(room, tmp_path):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.raises(OSError):
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
        try:
            write_layer(tmp_path / "a.gpkg", "river", [RIVER.segmentize(0.2)], CRS, {}, "<qgis/>")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize("more", [{}, {"note": ["a", None]}], ids=["plain", "with a blank"])
def test_a_written_layer_keeps_its_system_kind_and_fields(more, tmp_path):
    columns = {"name": ["Três", "=1"], "count": np.array([1, 2]), "level": [0.5, np.nan], **more}
    write_layer(tmp_path / "a.gpkg", "river", [RIVER, RIVER.reverse()], "EPSG:31983", columns)
    assert geopandas.list_layers(tmp_path / "a.gpkg").to_numpy().tolist() == [["river", "LineString"]]
    frame = geopandas.read_file(tmp_path / "a.gpkg")
    assert (frame.crs.to_epsg(), list(frame.geometry)) == (31983, [RIVER, RIVER.reverse()])
    assert (list(frame["name"]), list(frame["count"]), frame["count"].dtype.kind) == (["Três", "=1"], [1, 2], "i")
    assert list(frame["level"].fillna(-1)) == [0.5, -1]
