"""Places in degrees, minutes and seconds, and in projected systems."""

import pytest
import shapely
from pytest import approx

import jusante
from jusante import InputError
from jusante.core.catalog import TOOLS, check_values
from jusante.core.io.inventory import read_inventory
from jusante.core.io.vectors import read_features
from support import summary
from support.published import dms, heard, saved
from support.valleys import CRS, degrees

LAJES = (-(43 + 52 / 60 + 51 / 3600), -(22 + 42 / 60 + 8 / 3600))
LON, LAT = degrees(0, 0)  # of 600000, 7500000 in UTM 23 S


@pytest.mark.parametrize(
    "text",
    [
        "43°52'51\"W,22°42'08\"S",
        "22°42'08\"S 43°52'51\"W",
        "22º42’08,0”S, 43º52’51,0”O",
        "S 22 42 08 W 43 52 51",
        "-43°52'51'';-22°42'08''",
        "-43:52:51,-22:42:08",
        "43d52m51sW 22d42m08sS",
        "43°52.85'W 22°42.133333'S",
        "22.7022222S, 43.8808333W",
        "−43,8808333; −22,7022222",
    ],
)
def test_a_typed_point(text, v_dem):
    assert check_values(TOOLS["terrain"], {"dem": v_dem, "dam": text, "out": "o"})["dam"] == approx(LAJES, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("43°72'51\"W,22°42'08\"S", "not a point"),
        ("43°52'51\"S,22°42'08\"S", "not a point"),
        ("-43°52'51\"E,22°42'08\"S", "not a point"),
        ("600000,7500000", "add the CRS"),
        ("600000,7500000,EPSG:99999", "not a known CRS"),
    ],
)
def test_a_bad_point_names_its_cause(text, cause, v_dem, tmp_path):
    with pytest.raises(InputError, match=cause):
        jusante.terrain(dem=v_dem, dam=text, out=tmp_path)


@pytest.mark.parametrize(
    "dam",
    ["600000,7500000,EPSG:32723", "600000 7500000 [EPSG:31983]", "600.000 7.500.000 UTM 23K", (6e5, 7.5e6, "UTM 23S")],
)
def test_a_projected_point_is_recorded_in_degrees(dam, v_dem, tmp_path):
    result = jusante.terrain(dem=v_dem, dam=dam, radius=0.2, out=tmp_path)
    assert result.summary["inputs"]["dam"] == approx([LON, LAT], abs=1e-7)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Longitude;Latitude", f"{dms(LON, 'EW')};{dms(LAT, 'NS')}"),
        ("Longitude (GMS);Latitude (GMS)", f"{dms(LON)};{dms(LAT)}"),
        ("E (m);N (m)", "600000,0;7500000,0"),
        ("x (km);y (km)", "600;7500"),
        ("UTM E;UTM N;Fuso", "600.000;7.500.000;23"),
        ("x;y;epsg", f"{LON};{LAT};4674"),
        ("X;Y", f"{LON};{LAT}"),
    ],
)
def test_a_table_of_points(header, row, tmp_path):
    points = read_features(saved(tmp_path, [f"id;{header}", f"a;{row}"]), CRS)[1]
    assert shapely.get_coordinates(points)[0] == approx([600_000, 7_500_000], abs=0.05)


def test_x_and_y_in_degrees_are_warned_of_or_refused(tmp_path):
    assert "xy_in_degrees" in heard(read_features, saved(tmp_path, ["X,Y", f"{LON},{LAT}"]), CRS)[1]
    with pytest.raises(InputError, match="look like degrees"):
        read_features(saved(tmp_path, ["X,Y", f"{LAT},{LON}"]), CRS)
    with pytest.raises(InputError, match=r"row 2, column 'lon'.*is not a longitude"):
        read_features(saved(tmp_path, ["lon;lat", f"{dms(LAT, 'NS')};{dms(LON, 'EW')}"]), CRS)


def test_a_row_with_no_place_costs_a_warning(tmp_path):
    lines = ["nome;lat;lon", f"a;{LAT};{LON}", "b;;", "c;0;0", f"d;{LAT};"]
    (table, _), notices = heard(read_features, saved(tmp_path, lines), CRS)
    assert table.lines == [2]
    assert "3 features have no geometry" in notices["features_without_geometry"]


def test_an_inventory_in_several_zones_or_with_one_crs(tmp_path):
    def places(header, *cells, crs=None):
        lines = [f"id;altura;volume;{header}", *(f"d{n};10;1;{row}" for n, row in enumerate(cells))]
        return [entry.fault or entry.values["dam"] for entry in read_inventory(saved(tmp_path, lines), {}, crs)[0]]

    # A zone's central meridian has the easting 500,000, and the equator of a southern one the northing 10,000,000.
    on_axis = "500000;10000000"
    assert places("x;y;fuso", f"{on_axis};23S", f"{on_axis};24 S") == [approx((-45, 0)), approx((-39, 0))]
    assert places("x;y;EPSG", f"{on_axis};31982") == [approx((-51, 0))]
    assert places("E (EPSG:31983);N (EPSG:31983)", on_axis) == [approx((-45, 0))]
    assert places("x;y", on_axis, crs="EPSG:31984") == [approx((-39, 0))]
    assert "add a column epsg" in places("x;y", on_axis)[0]
    assert "not a known CRS" in places("x;y;fuso", f"{on_axis};23")[0]


def test_points_and_several_files_through_qgis_process(qgis, v_dem, tmp_path):
    typed = f"{dms(LAT, 'NS')} {dms(LON, 'EW')}"
    for number, dam in enumerate([typed, "600000,7500000 [UTM 23S]"]):
        done = qgis.run("terrain", dem=v_dem, dam=dam, radius=0.2, out=tmp_path / str(number))
        assert done.returncode == 0, done.stdout + done.stderr
        assert summary(tmp_path / str(number))["inputs"]["dam"] == approx([LON, LAT], abs=1e-6)
    halves = [
        saved(tmp_path, ["ano,vazao", *(f"{y},{y - 1900}" for y in range(n, n + 6))], f"{n}.csv") for n in (2000, 2006)
    ]
    done = qgis.run("frequency", series=halves, out=tmp_path / "f")
    assert done.returncode == 0, done.stdout + done.stderr
    assert summary(tmp_path / "f")["record_years"] == 12
