"""Made-up census files, addresses, OpenStreetMap and KMZ, in the V valley, whose axis floods."""

import zipfile

import numpy as np
import pytest
import shapely
from pytest import approx
from rasterio.transform import from_origin

import jusante
from jusante import InputError
from jusante.core.io import layout
from jusante.core.io.assets import read_assets
from jusante.core.io.population import read_population
from jusante.core.terrain.grid import Grid
from support import reference_data
from support.published import codes, heard, saved, zipped
from support.valleys import CRS, degrees, utm, write_raster, write_shapes

GRID = Grid(*utm(0, 1000), 20.0, (100, 300), CRS)
SQUARES = [shapely.box(x, -500, x + 1000, 500) for x in (1000, 2000, 3000)]
WET, DRY = 0, 450


def people(source, **options):
    population, notices = heard(read_population, source, GRID, **options)
    return population.people.sum(), notices


def test_a_tract_in_several_rows_counts_once_and_its_own_parts_add(tmp_path):
    file = tmp_path / "t.gpkg"
    total, notices = people(write_shapes(file, SQUARES, CD_SETOR=["1", "1", "2"], v0001=[300, 300, 300]))
    assert (total, "tracts_repeated" in notices) == (approx(600), True)
    assert people(write_shapes(file, SQUARES * 2, v0001=[1, 2, 3] * 2))[0] == approx(6)
    assert people(write_shapes(file, SQUARES, CD_SETOR=["1"] * 3, v0001=[1, 2, 3])) == (approx(6), {})


def test_withheld_counts_the_grid_and_a_density(tmp_path):
    file = tmp_path / "t.gpkg"
    total, notices = people(write_shapes(file, SQUARES, V01006=["300", "X", "5"]), field="V01006")
    assert (total, "counts_blank" in notices) == (approx(305), True)
    assert people(write_shapes(file, SQUARES, ID_UNICO=list("abc"), TOTAL=[9, 8, 7], TOTAL_DOM=[3, 2, 1]))[0] == approx(
        24
    )
    assert people(write_shapes(file, SQUARES, **{"Pop (hab/ha)": [1, 2, 3]}))[0] == approx(600)


def test_blank_counts_are_reported_where_they_flood(v_study, tmp_path):
    lines = [
        f"{utm(x, y)[0]},{utm(x, y)[1]},{count}" for x, y, count in ((1e3, WET, 7), (2e3, WET, ""), (3e3, DRY, ""))
    ]
    result = jusante.exposure(study=v_study.out, population=saved(tmp_path, ["x,y,pop", *lines]), out=tmp_path / "o")
    assert result.population_at_risk == 7
    assert next(notice for notice in result.notices if notice.code == "counts_blank").values["count"] == 1


def cnefe(folder, far=0):
    addresses = [(WET, 1), (DRY, 1), (DRY, 1), (DRY, 2), (WET, 3), (WET, 4), (WET, 5), (WET, 6)] + [(DRY, 6)] * far
    places = (degrees(1100 + 10 * (n % 50), y) for n, (y, _) in enumerate(addresses))
    lines = [f"{n};99;RUA;{lat};{lon};{kind}" for n, ((lon, lat), (_, kind)) in enumerate(zip(places, addresses))]
    return saved(folder, ["COD_UNICO_ENDERECO;COD_UF;NOM_TIPO_SEGLOGR;LATITUDE;LONGITUDE;COD_ESPECIE", *lines])


def test_only_cnefes_dwellings_house_people(v_study, tmp_path, monkeypatch):
    def exposure(**layers):
        return jusante.exposure(study=v_study.out, **layers, out=tmp_path / "o")

    tract, addresses = write_shapes(tmp_path / "t.gpkg", SQUARES[:1], v0001=[300]), cnefe(tmp_path, far=30)
    monkeypatch.setattr(layout, "MAX_VALUES", 200)  # as a city's file passes the real limit
    result = exposure(population=tract, buildings=zipped(tmp_path / "c.zip", addresses), facilities=addresses)
    assert (result.population_at_risk, result.buildings_flooded, result.facilities_flooded) == (approx(75), 5, 2)
    assert "columns_narrowed" in codes(result)
    with pytest.raises(InputError, match="people_per_dwelling"):
        people(addresses)
    assert people(addresses, per_dwelling=2.5)[0] == 10
    with pytest.raises(InputError, match="already counts people"):
        people(tract, per_dwelling=2.5)


@pytest.mark.parametrize(("nodata", "covered"), [(-99999, 1), (-1, 0.5)])
def test_worldpops_nodata_is_nobody_and_anothers_is_a_gap(nodata, covered, tmp_path):
    values = np.where(np.arange(60) < 30, 1, nodata) * np.ones((20, 1))
    file = write_raster(
        tmp_path / "p.tif", values, transform=from_origin(*utm(0, 1000), 100, 100), crs=CRS, nodata=nodata
    )
    population = read_population(file, GRID)
    assert (population.people.sum(), population.covered_share(np.ones(GRID.shape, bool))) == approx(
        (600, covered), 0.01
    )


def test_a_kmz_with_folders(tmp_path):
    def folder(name, *xs):
        marks = (
            "<Placemark><name>P{}</name><Point><coordinates>{},{}</coordinates></Point></Placemark>".format(
                x, *degrees(x, 0)
            )
            for x in xs
        )
        return f"<Folder><name>{name}</name>{''.join(marks)}</Folder>"

    with zipfile.ZipFile(tmp_path / "p.kmz", "w") as archive:
        body = folder("Escolas", 100, 200) + folder("Saúde", 300)
        archive.writestr("doc.kml", f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>')
    found = read_assets(tmp_path / "p.kmz", CRS, GRID.bounds, theme="facilities")
    assert list(zip(found.names, found.types)) == [("P100", "Escolas"), ("P200", "Escolas"), ("P300", "Saúde")]
    assert people(tmp_path / "p.kmz")[0] == 3


def test_openstreetmap_gives_each_input_its_own_features(tmp_path):
    corners = [(100, 0), (120, 0), (120, 10), (100, 10), (500, 0), (900, 0)]
    nodes = ['<node id="{}" lon="{}" lat="{}"/>'.format(n, *degrees(*xy)) for n, xy in enumerate(corners, 1)]
    nodes.append('<node id="7" lon="{}" lat="{}"><tag k="amenity" v="school"/></node>'.format(*degrees(50, 0)))
    ways = [
        ("12341", "building", "house"),
        ("56", "highway", "residential"),
        ("15", "highway", "proposed"),
        ("26", "waterway", "river"),
    ]
    lines = [
        f'<way id="{n}">' + "".join(f'<nd ref="{node}"/>' for node in path) + f'<tag k="{tag}" v="{kind}"/></way>'
        for n, (path, tag, kind) in enumerate(ways, 1)
    ]
    file = saved(tmp_path, ['<osm version="0.6">', *nodes, *lines, "</osm>"], "town.osm")
    roads, houses, schools = (
        read_assets(file, CRS, GRID.bounds, theme=theme) for theme in ("roads", "buildings", "facilities")
    )
    assert [*shapely.length(roads.shapes), *shapely.area(houses.shapes)] == approx([400, 200], rel=0.01)
    assert schools.types.tolist() == ["school"]
    with pytest.raises(InputError, match="serves for roads, buildings and facilities"):
        read_assets(file, CRS, GRID.bounds, dimension=2)


def test_a_real_pbf():
    file = reference_data("porto_alegre_population/streets.osm.pbf")
    roads = read_assets(file, "EPSG:4326", (-51.22, -30.06, -51.19, -30.03), dimension=1, theme="roads")
    assert "Avenida Ipiranga" in roads.names
    assert not {"proposed", "construction"} & set(roads.types)
