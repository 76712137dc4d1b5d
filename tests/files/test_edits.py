"""No run destroys an edited result, or presents one as computed."""

import os
import shutil
import sqlite3
from contextlib import closing

import geopandas
import pytest
import shapely

import jusante
from jusante.core.catalog import DEMOS, ENGINE_TOOLS, TOOLS, sample_paths
from jusante.core.workflows.runner import run_tool
from support import ROOT, summary
from support.studies import codes
from support.valleys import CRS, DAM, degrees, utm

SHORT = {**DAM, "length": 3, "dam_type": "earth"}


def add_layer(package):
    geopandas.GeoSeries([shapely.Point(utm(0, 0))], crs=CRS).to_file(package, layer="notes")


def rename_first_feature(package, layer, column):
    frame = geopandas.read_file(package, layer=layer)
    frame.loc[0, column] = "Church"
    frame.to_file(package, layer=layer)


def list_layers(package):
    return set(geopandas.list_layers(package)["name"])


@pytest.mark.parametrize("demo", ["breach", "irtv", "faulttree", "fmeca", "risk"])
def test_rerun_keeps_every_edited_file_aside(demo, tmp_path):
    tool = TOOLS[DEMOS[demo].tool]
    values = {**sample_paths(tool, DEMOS[demo].values), "out": tmp_path}
    names = [name for name in run_tool(tool, values).files if name != "template.xlsx"]
    assert "edits_kept" not in codes(run_tool(tool, values))
    for name in names:
        (tmp_path / name).write_text(f"my {name}")
    result = run_tool(tool, values)
    kept = {notice.values["file"]: notice.values["copy"] for notice in result.notices if notice.code == "edits_kept"}
    assert {name: (tmp_path / copy).read_text() for name, copy in kept.items()} == {
        name: f"my {name}" for name in names
    }
    assert "edits_kept" not in codes(run_tool(tool, values))
    assert all((tmp_path / copy).exists() for copy in kept.values())


def test_geopackage_is_edited_by_an_added_layer_and_not_by_opening(v_dem, tmp_path):
    jusante.dambreak(**SHORT, dem=v_dem, out=tmp_path / "study")
    with closing(sqlite3.connect(tmp_path / "study/study.gpkg")) as database:
        database.execute("PRAGMA journal_mode = WAL")  # as QGIS does
    assert "edits_kept" not in codes(jusante.dambreak(**SHORT, dem=v_dem, out=tmp_path / "study"))
    add_layer(tmp_path / "study/study.gpkg")
    assert "result_edited" not in codes(jusante.zones(study=tmp_path / "study", out=tmp_path / "zones"))
    assert "edits_kept" in codes(jusante.dambreak(**SHORT, dem=v_dem, out=tmp_path / "study"))
    assert "notes" in list_layers(tmp_path / "study/study-edited-1.gpkg") - list_layers(tmp_path / "study/study.gpkg")
    assert "edits_kept" not in codes(jusante.zones(study=tmp_path / "study", out=tmp_path / "zones"))


def test_plan_computes_an_edited_stage_again(v_dem, tmp_path):
    values = {**SHORT, "dem": v_dem, "print_sheets": False, "out": tmp_path}
    jusante.pae(**values)
    rename_first_feature(tmp_path / "evacuation/evacuation.gpkg", "meeting_points", "id")
    assert jusante.pae(**values).reused == ("study", "sirens")
    names = [
        geopandas.read_file(tmp_path / f"evacuation/{name}.gpkg", layer="meeting_points").id[0]
        for name in ("evacuation", "evacuation-edited-1")
    ]
    assert names == ["PE-1", "Church"]


def test_batch_keeps_edits_of_a_rerun_dam_and_of_a_removed_one(v_dem, tmp_path):
    def run_batch(*names):
        rows = ["{},{},{},20,5".format(name, *degrees(0, 0)) for name in names]
        (tmp_path / "dams.csv").write_text("\n".join(["id,lon,lat,height_m,volume_hm3", *rows]))
        options = {"method": "simplified", "length": 2, "light": True, "workers": 1, "cascade": False}
        return jusante.batch(dams=tmp_path / "dams.csv", dem=v_dem, **options, out=tmp_path / "out")

    run_batch("A", "B")
    for name in "AB":
        add_layer(tmp_path / f"out/{name}/study.gpkg")
    assert run_batch("A").reused == 0
    assert all("notes" in list_layers(tmp_path / f"out/{name}/study-edited-1.gpkg") for name in "AB")


def test_edited_results_are_not_presented_as_computed(v_study, tmp_path):
    study = shutil.copytree(v_study.out, tmp_path / "study")
    evacuation = jusante.evacuation(study=study, out=tmp_path / "evacuation")
    rename_first_feature(evacuation.out / "evacuation.gpkg", "meeting_points", "id")
    with pytest.raises(jusante.InputError, match=r"evacuation.gpkg \(meeting_points\)"):
        run_tool(ENGINE_TOOLS["paemap"], {"study": study, "evacuation": evacuation.out, "out": tmp_path / "maps"})
    rename_first_feature(study / "study.gpkg", "zones", "label")
    (notice,) = (
        item for item in jusante.exposure(study=study, out=tmp_path / "e").notices if item.code == "result_edited"
    )
    assert (notice.level, notice.values["names"]) == ("critical", "study.gpkg (zones)")


def test_study_without_checksums_keeps_a_file_newer_than_its_summary(v_dem, tmp_path):
    study = shutil.copytree(ROOT / "tests/released/study_format_1", tmp_path / "study")
    assert "checksums" not in summary(study)
    for name in ("summary.json", *summary(study)["files"]):
        os.utime(study / name, (1e9, 1e9))
    add_layer(study / "study.gpkg")
    jusante.dambreak(**SHORT, dem=v_dem, out=study)
    assert [path.name for path in study.glob("*-edited-*")] == ["study-edited-1.gpkg"]
