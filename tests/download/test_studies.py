"""Lajes from its position, height and volume alone."""

import os
from collections import defaultdict

import geopandas
import numpy as np
import pytest
import rasterio
import shapely
from pyproj import Transformer
from pytest import approx

import jusante
from jusante.core.catalog.sources import SOURCES
from jusante.core.io.download.store import Store
from jusante.core.messages import Journal, journal, use_journal
from jusante.core.report.atlas import plan_page
from jusante.core.report.marginalia import Marginalia
from jusante.core.workflows.plan.sheets.text import data_sources
from jusante.core.workflows.reuse import is_reusable
from support import ROOT, command, raster, raster_at, rows, summary
from support.providers import ANADEM, PEOPLE_PER_BUILDING, TREE_LINE
from support.server import Server

DAM = {"dam": (-43.8808, -22.7022), "height": 60, "volume": 467}
SHORT = {**DAM, "height": 10, "volume": 2, "length": 3, "max_width": 1000, "light": True}
LAYERS = {"population": "ibge", "buildings": "microsoft", "roads": "osm", "facilities": "osm"}


def run_lajes(providers, home, *more):
    """By the command. It gives the study, what was asked of the server, and the environment."""
    with Server(providers) as server:
        variables = {"JUSANTE_SOURCES": server.address, "JUSANTE_CACHE": str(home / "cache"), "no_proxy": "127.0.0.1"}
        options = [word for name, source in LAYERS.items() for word in (f"--{name}", source)]
        words = ["--dem", "anadem", "--dam", "-43.8808,-22.7022", "--method", "simplified", *options, *more]
        done = command("dambreak", *words, "--out", home / "study", env={**os.environ, **variables})
        assert done.returncode == 0, done.stderr
        yield home / "study", server, variables


@pytest.fixture(scope="module")
def lajes(providers, tmp_path_factory):
    """As far as the first town."""
    yield from run_lajes(
        providers, tmp_path_factory.mktemp("lajes"), "--height", 20, "--volume", 50, "--length", 8, "--cell-size", 60
    )


@pytest.fixture
def whole_lajes(providers, tmp_path):
    yield from run_lajes(providers, tmp_path, "--height", 60, "--volume", 467)


def codes(result):
    return {notice.code: notice.level for notice in result.notices}


def assert_counts(study, providers):
    found = summary(study)
    flood = geopandas.read_file(study / "study.gpkg", layer="inundation").to_crs(31983).union_all()
    shapely.prepare(flood)
    reached = shapely.intersects(flood, providers.buildings.geometry.to_numpy()).sum()
    assert reached > 20
    assert found["buildings_flooded"] == approx(reached, rel=0.01)
    assert found["population_at_risk"] == approx(PEOPLE_PER_BUILDING * reached, rel=0.02)
    roads = geopandas.read_file(providers.towns / "vias.gpkg").to_crs(31983)
    assert found["roads_flooded_km"] == approx(roads.intersection(flood).length.sum() / 1000, rel=0.03)


def share_read(server):
    size = server.providers.file(ANADEM).stat().st_size
    assert size > 2e9
    return sum(request.size for request in server.asked(ANADEM)) / size


def test_the_first_town_is_counted_from_a_small_part_of_a_large_tile(lajes, providers):
    assert_counts(lajes[0], providers)
    assert share_read(lajes[1]) < 0.1


@pytest.mark.by_hand
def test_lajes_is_mapped_to_the_sea_from_its_position_height_and_volume(whole_lajes, providers):
    study, server, _ = whole_lajes
    found = summary(study)
    assert found["river_stop"] == "sea" and found["length_km"] > 50 and found["facilities_flooded"] > 0
    assert_counts(study, providers)
    print(f"share of the tile read: {share_read(server):.4f}")
    assert share_read(server) < 0.1


def test_the_summary_and_the_report_credit_each_layer(lajes):
    found = summary(lajes[0])
    credits = {item["layer"]: item for item in found["data_sources"]}
    assert {layer: item["source"] for layer, item in credits.items()} == {"dem": "anadem", **LAYERS}
    assert (credits["population"]["date"], credits["dem"]["vertical_datum"]) == ("2022", "EGM2008 (presumed)")
    assert found["inputs"]["dem"] == ["download:anadem"] and found["inputs"]["sha256"] == {}
    report = (lajes[0] / "report.html").read_text(encoding="utf-8")
    assert all(item["credit"] in report and item["downloaded"] in report for item in credits.values())


def test_a_tool_that_takes_the_study_asks_nothing_again_and_keeps_the_credits(lajes, monkeypatch, tmp_path):
    study, server, variables = lajes
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    count = len(server.requests)
    again = jusante.exposure(study=study, population="ibge", roads="OSM", study_layers=False, out=tmp_path / "a")
    assert len(server.requests) == count
    assert again.roads_flooded_km == approx(summary(study)["roads_flooded_km"])
    modelled = jusante.exposure(study=study, population="ghs", study_layers=False, out=tmp_path / "b")
    corners, people = server.providers.homes("ESRI:54009", 100)
    flood = geopandas.read_file(study / "study.gpkg", layer="inundation").to_crs("ESRI:54009").union_all()
    wet = shapely.area(shapely.intersection(shapely.box(*corners.T, *corners.T + 100), flood)) / 100**2
    assert modelled.population_at_risk == approx(people @ wet, rel=0.03)
    assert "population_incomplete" not in {**codes(again), **codes(modelled)}
    assert {item["layer"]: item["source"] for item in modelled.summary["data_sources"]}.items() >= {
        ("dem", "anadem"),
        ("population", "ghs"),
    }


def test_downloaded_files_give_the_study_that_the_names_give(server, providers, tmp_path):
    layers = {"population": "ghs", "places": "osm", "manning": "worldcover"}
    got = jusante.download(snisb=4321, length=3, height=10, margin=4, **layers, out=tmp_path / "data")
    assert (got.dam, got.height_m, got.volume_hm3, got.dam_type) == (DAM["dam"], 10, 467, "gravity")
    assert rows(got.out / "dam.csv")[0]["BAR_NU_ALT_MAX_BASE_FUNDACAO"] == "60"
    assert codes(got)["stand_in_used"] == "warning" and got.failure is None
    assert "Vila da Usina" in set(geopandas.read_file(got.out / "places.gpkg")["name"])
    with rasterio.open(got.out / "dem.tif") as dataset:  # it spans no sea, and may span two tiles
        x, y = dataset.transform * (np.arange(dataset.width) + 0.5, 0), dataset.xy(range(dataset.height), 0)
    assert raster(got.out / "dem.tif") == approx(providers.ground(x[0], np.array(y[1])), abs=0.01)

    named = jusante.dambreak(**SHORT, dem="copernicus", population="ghs", out=tmp_path / "named")
    count = len(server.requests)
    files = {"dem": got.out / "dem.tif", "population": got.out / "population.tif"}
    filed = jusante.dambreak(**SHORT, **files, out=tmp_path / "filed")
    assert (filed.flooded_km2, filed.population_at_risk) == approx((named.flooded_km2, named.population_at_risk))
    assert filed.summary["data_sources"] == named.summary["data_sources"]
    assert len(server.requests) == count

    places = [(-43.90, -22.72), (-43.835, -22.685)]
    to_grid = Transformer.from_crs(4326, 32723, always_xy=True).transform
    forest = [providers.ground(*np.array(place)[:, None]).item() > TREE_LINE for place in places]
    assert forest == [True, False]
    assert raster_at(got.out / "manning.tif", *(to_grid(*place) for place in places)) == approx([0.12, 0.034])


def test_land_cover_sets_the_roughness_and_a_table_overrides_it(server, tmp_path):
    (tmp_path / "n.csv").write_text("class,manning\n10,0.034\n")
    study = {**SHORT, "dem": "srtm"}
    covered = jusante.dambreak(**study, manning="worldcover", out=tmp_path / "a")
    bounds = next(notice.values for notice in covered.notices if notice.code == "roughness_range")
    assert 0.034 - 1e-6 <= bounds["low"] < bounds["high"] == approx(0.12)
    count = len(server.requests)
    even = jusante.dambreak(**study, manning="worldcover", manning_table=tmp_path / "n.csv", out=tmp_path / "b")
    assert "Manning's n is 0.034." in even.summary["assumptions"]
    assert len(server.requests) == count
    plain = jusante.dambreak(**study, out=tmp_path / "b")
    assert [item["layer"] for item in plain.summary["data_sources"]] == ["dem"]  # not those of the folder's last run


def test_a_batch_shares_the_cache_and_redoes_a_study_that_lacked_a_layer(server, tmp_path):
    (tmp_path / "dams.csv").write_text(
        "id,lon,lat,height_m,volume_hm3\na,-43.8808,-22.7022,8,1\nb,-43.8808,-22.7022,10,2\n"
    )
    values = {"dams": tmp_path / "dams.csv", "dem": "srtm", "population": "ghs", "length": 2, "light": True}
    server.fail("ghs", 403, times=1)
    first = jusante.batch(**values, method="simplified", workers=2, out=tmp_path / "out")
    assert (first.done, codes(first)["studies_lack_layers"]) == (2, "critical")
    (lacking,) = [row for row in rows(first.out / "dams.csv") if "layer_not_downloaded" in row["critical_codes"]]
    assert lacking["population_at_risk"] == ""
    blocks = [(item.target, item.headers["Range"]) for item in server.asked("srtm") if item.size > 1 << 16]
    assert len(blocks) == len(set(blocks)) and len(server.asked("ghs")) == 2
    assert {item["source"] for item in first.summary["data_sources"]} == {"srtm", "ghs"}
    current = {name: is_reusable(first.out / name, summary(first.out / name)["stamp"]) for name in "ab"}
    assert current == {name: name != lacking["id"] for name in "ab"}


def test_a_tool_with_no_dam_downloads_around_its_layers(server, providers, tmp_path):
    (tmp_path / "inlet.csv").write_text("id,lon,lat\na,-43.85,-22.69\n")
    (tmp_path / "flow.csv").write_text("time_s,flow_m3s\n0,100\n100,100\n")
    values = {"dem": "srtm", "manning": "worldcover", "inflow": tmp_path / "flow.csv", "duration": 60}
    flood = jusante.flood2d(**values, inlet=tmp_path / "inlet.csv", cell_size=120, out=tmp_path / "out")
    assert raster(flood.out / "depth.tif").shape == approx((50, 50), abs=3)
    assert np.nansum(raster(flood.out / "final_depth.tif")) * 120**2 == approx(6000, rel=0.01)
    (tmp_path / "cliff.csv").write_text("id,lon,lat\na,-43.864,-22.695\n")
    layers = {"sources": tmp_path / "cliff.csv", "buildings": "microsoft", "roads": "osm"}
    rocks = jusante.rockfall(dem="srtm", **layers, out=tmp_path / "rocks")
    assert {item["layer"] for item in rocks.summary["data_sources"]} == {"dem", "buildings", "roads"}
    assert rocks.buildings_reached is not None
    with pytest.raises(jusante.InputError, match="Nothing says where"):
        jusante.rockfall(dem="srtm", out=tmp_path / "rocks")


def test_nothing_is_fetched_unless_it_is_named(server, v_dem, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "srtm").mkdir()
    (tmp_path / "srtm" / "dem.tif").write_bytes(v_dem.read_bytes())
    assert jusante.terrain(dem="srtm", out="out").summary["data_sources"] == []
    for values, words in (
        ({"dem": "copernico"}, "give one of: copernicus, anadem, srtm"),
        ({"dem": [v_dem, "anadem"]}, "either files or one source"),
        ({"dem": "osm"}, "does not exist"),
    ):
        with pytest.raises(jusante.InputError, match=words):
            jusante.terrain(**values, out="out")
    assert not server.requests


def test_the_check_tries_every_source_past_the_cache(server, cache, tmp_path):
    server.fail("grade", 403)
    checked = jusante.download(check=True, dam=(-43.85, -22.69), out=tmp_path / "out")
    states = {row["source"]: row["status"] for row in rows(checked.out / "checks.csv")}
    assert states.pop("ibge") == "failed" and set(states.values()) == {"works"} and len(states) == 8
    assert "ibge" in checked.failure and not cache.exists()


def test_qgis_downloads_what_is_chosen_through_its_own_proxy(qgis, server, providers, tmp_path):
    with Server(providers) as proxy:
        variables = {"JUSANTE_CACHE": "", "no_proxy": ""}
        done = qgis.script("download.py", proxy.address, tmp_path / "own", tmp_path / "out", **variables)
    assert "finished" in done.stdout, done.stdout + done.stderr
    assert proxy.asked("srtm") and not server.requests
    assert {request.headers["Proxy-Authorization"] for request in proxy.requests} == {"Basic YW5hOnBAc3M="}


@pytest.mark.by_hand
def test_qgis_maps_lajes_from_its_position_height_and_volume(qgis, server, providers, tmp_path):
    done = qgis.run(
        "dambreak",
        dam="-43.8808,-22.7022",
        height=60,
        volume=467,
        dem="copernicus",
        **LAYERS,
        method="simplified",
        out=tmp_path / "out",
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert summary(tmp_path / "out")["river_stop"] == "sea"
    assert_counts(tmp_path / "out", providers)


def test_the_title_block_has_room_for_every_credit():
    with use_journal(Journal()):
        for name in ("anadem", "worldcover", "ghs", "microsoft", "osm"):
            Store.of(SOURCES[name]).credit(name, ROOT / "LICENSE")
        words = data_sources("Survey by the owner, 2025", {"dem": ["download:anadem"]}, ["download:osm", "limits.gpkg"])
        credits = [item.credit for item in journal().credits.values()]
    margins = Marginalia(plan_page("A4", 300), 1)
    margins.panel(defaultdict(str), defaultdict(lambda: ("", ""), sources=("", words)), False)
    (cell,) = (item for item in margins.words if item.name == "sources")
    printed = cell.texts[0].replace("\n", "").replace(" ", "")
    assert all(credit.replace(" ", "") in printed for credit in credits) and cell.size >= 5
    assert "limits.gpkg" in printed and "download:" not in printed
