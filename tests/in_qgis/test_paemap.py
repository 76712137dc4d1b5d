"""The printed maps, made by qgis_process and read back with other programs."""

import json
import re
import shutil
import zipfile

import geopandas
import numpy as np
import pytest
import shapely
from defusedxml import ElementTree
from matplotlib.figure import Figure
from pytest import approx

import jusante
from jusante.core.io.folder import write_json
from jusante.core.report import atlas
from support import rows, summary
from support.pdf import pages
from support.routes import read
from support.valleys import DAM

HOSTILE = '<b>&"[% 1 %] $CURRENT_DATE'
KML = "{http://www.opengis.net/kml/2.2}"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def study(v_dem, tmp_path_factory):
    return jusante.dambreak(dem=v_dem, **DAM, name=HOSTILE, out=tmp_path_factory.mktemp("vale ç") / "study")


def test_an_english_study_prints_in_portuguese(each_qgis, study, tmp_path):
    before, out = contents(study.out), tmp_path / "plano ç" / "mapas"
    shutil.copytree(study.out, tmp_path / "plano ç" / "fundo")
    base = tmp_path / "plano ç" / "fundo" / "terrain.tif"
    done = each_qgis.run("paemap", study=study.out, out=out, language="pt_BR", paper="A4", scale=10_000, base_map=base)
    assert done.returncode == 0, done.stderr
    assert contents(study.out) == before
    assert {path.relative_to(out).as_posix() for path in contents(out)} == {*summary(out)["files"], "summary.json"}

    sheets = pages(out / "atlas.pdf")
    assert len(sheets) == summary(out)["sheets"] > 2
    for number, page in enumerate(sheets, start=1):
        assert f"Folha {number} de {len(sheets)}" in page
        assert "1:10.000" in page
    table = {f"S{number}": row for number, row in enumerate(rows(study.out / "sections.csv"), start=1)}
    for page in (*pages(out / "overview.pdf"), *sheets):
        assert HOSTILE in page
        assert "Zona de Autossalvamento" in page
        assert "SIRGAS 2000 / UTM zone 23S" in page
        assert " the " not in page  # the study's warnings are put into Portuguese too
        assert "[cell_size]" not in page and "[length]" not in page
        named = re.findall(r"(S\d+) \| km ([\d,]+)", page)
        assert named
        for name, distance in named:
            row = table[name]
            assert distance == f"{float(row['distance_m']) / 1000:.1f}".replace(".", ",")
            level, depth = (f"{float(row[key]):.1f}".replace(".", ",") for key in ("level_m", "depth_m"))
            assert re.search(rf"{name} [\d,]+ {int(float(row['arrival_s']) // 60)} (\S+ )?{level} {depth} ", page)

    document = ElementTree.fromstring(zipfile.ZipFile(out / "pae.kmz").read("doc.kml"))[0]
    assert document.findtext(f"{KML}name").endswith(HOSTILE)
    depths = next(item for item in document.iter(f"{KML}Folder") if item[0].text == "Profundidade máxima")
    area = 0
    for polygon in depths.iter(f"{KML}Polygon"):
        rings = [[pair.split(",") for pair in ring.text.split()] for ring in polygon.iter(f"{KML}coordinates")]
        shape = shapely.Polygon(np.array(rings[0], float), [np.array(ring, float) for ring in rings[1:]])
        area += geopandas.GeoSeries([shape], crs=4326).to_crs(32723).area[0]
    assert area / 1e6 == approx(study.flooded_km2, abs=6 * 0.02)  # half a cell on each bank

    moved = out.parent.rename(tmp_path / "moved")
    opened = each_qgis.script("project.py", moved / "mapas" / "pae.qgz")
    project = json.loads(opened.stdout.splitlines()[0])
    assert all(project["layers"].values()), project
    assert all(source.startswith(str(moved)) or "world_map.gpkg" in source for source in project["layers"])
    assert str(moved / "fundo" / "terrain.tif") in project["layers"]
    layout = project["layouts"]["Atlas do vale"]
    assert layout["scales"] == approx([10_000] * len(sheets), rel=1e-4)
    assert {"QgsLayoutItemLegend", "QgsLayoutItemScaleBar", "QgsLayoutItemPicture"} <= set(layout["items"])
    flood = geopandas.read_file(study.out / "study.gpkg", layer="inundation").to_crs(31983).geometry[0]
    assert shapely.union_all(shapely.from_wkt(layout["frames"])).covers(flood)


def test_routes_and_the_ensemble_are_drawn_on_their_own_study_only(qgis, study, v_dem, tmp_path):
    point = tmp_path / "points.csv"
    point.write_text("id,x,y\n=1+1,605000,7500400\n")
    routes = jusante.evacuation(study=study.out, meeting_points=point, warning_time=60, out=tmp_path / "routes").out
    wider = shutil.copytree(study.out, tmp_path / "wider")
    flood = geopandas.read_file(wider / "study.gpkg", layer="inundation").geometry
    geopandas.GeoDataFrame({"percentile": [95]}, geometry=flood.buffer(100)).to_file(
        wider / "study.gpkg", layer="extents"
    )
    write_json(wider / "summary.json", {**summary(wider), "layers": [*study.layers, "extents"]})
    done = qgis.run("paemap", study=wider, evacuation=routes, theme="hazard", scale=25_000, out=tmp_path / "maps")
    assert done.returncode == 0, done.stderr
    (page,) = pages(tmp_path / "maps" / "overview.pdf")
    assert [text for text in ("Meeting point", "=1+1", "95 % extent", "H6") if text not in page] == []
    assert "Escape route" in pages(tmp_path / "maps" / "evacuation.pdf")[0]

    before = contents(tmp_path / "maps")
    other = jusante.dambreak(dem=v_dem, **{**DAM, "height": 30}, out=tmp_path / "other").out
    assert "another flood" in qgis.run("paemap", study=other, evacuation=routes, out=tmp_path / "maps").stderr
    assert contents(tmp_path / "maps") == before


def test_mistakes_leave_nothing(qgis, study, tmp_path):
    for values, cause in (
        ({"study": study.out, "scale": 100}, "more than 300 sheets"),
        ({"study": study.out, "base_map": "none.tif"}, "is not a raster"),
    ):
        done = qgis.run("paemap", **values, out=tmp_path / "out")
        assert done.returncode != 0
        assert cause in done.stdout + done.stderr
        assert list(tmp_path.iterdir()) == []


def test_sheets_cover_a_winding_valley():
    along = np.linspace(0, 20_000, 2000)
    points = np.column_stack([along, 3000 * np.sin(along / 2500)])
    frames = atlas.cover(points, along, np.array([3000.0, 2200.0]), 10)
    assert shapely.union_all(frames).contains(shapely.LineString(points))
    assert frames[0].contains(shapely.Point(points[0]))


def test_a_resident_can_read_the_sheets_of_the_demo(each_qgis, demo_plan, tmp_path):
    study, routes = demo_plan
    logo = tmp_path / "logo.png"
    Figure(figsize=(1, 1), facecolor="red").savefig(logo)
    block = {name: f"{name} {HOSTILE}"[:28] for name in ("owner", "engineer", "registration", "credits")}
    block |= {"drawing_number": "D-7", "revision": "R2", "vertical_datum": "NAVD 88"}
    done = each_qgis.run(
        "paemap", study=study.out, evacuation=routes.out, logo=logo, scale=50_000, **block, out=tmp_path / "o"
    )
    assert done.returncode == 0, done.stderr
    sheets, scales = pages(tmp_path / "o" / "evacuation.pdf"), summary(tmp_path / "o")["evacuation_scales"]
    assert len(sheets) == len(scales) and max(scales) <= 10_000
    for number, (page, scale) in enumerate(zip(sheets, scales), start=1):
        wanted = [*block.values(), f"D-7-3.{number:02d}", f"1:{scale:,}", "Sunny-day failure", "dem.tif", "on foot"]
        assert [text for text in wanted if text not in page] == []
    for point in read(routes, "meeting_points").itertuples():
        times = r"\d+ \d+" if point.people else "– –"
        row = rf"{point.id} {point.people:,.0f} {point.advance_people:,.0f} {times} {point.east_m:.0f} "
        assert any(re.search(row, page) for page in sheets)
    assert all("The alarm is assumed" in page for page in sheets)
    assert any("Street" in page for page in sheets)

    opened = each_qgis.script("project.py", tmp_path / "o" / "pae.qgz", "labels")
    layouts = json.loads(opened.stdout.splitlines()[0])["layouts"]
    assert layouts["Evacuation sheets"]["scales"] == approx(scales, rel=1e-4)
    frames = shapely.from_wkt(layouts["Evacuation sheets"]["frames"])
    for name in ("routes", "advance_routes"):
        assert shapely.union_all(frames).covers(read(routes, name).union_all())
    edge = geopandas.read_file(tmp_path / "o" / "data" / "map.gpkg", layer="flood").boundary[0]
    for labels in (sheet for layout in layouts.values() for sheet in layout["labels"]):
        boxes = shapely.from_wkt([box for _, box in labels])
        assert boxes.size > 1
        assert shapely.union_all(boxes).area == approx(shapely.area(boxes).sum())
        assert not shapely.intersects(edge, boxes).any()
