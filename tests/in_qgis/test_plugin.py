import json
import shutil
from dataclasses import replace
from pathlib import Path

import geopandas
import pytest
import shapely
from pytest import approx

from jusante.core.catalog import TOOLS, InputError, Kind, check_values
from support import column, require, summary
from support.valleys import DAM, degrees, utm, write_dem, write_shapes


def test_qgis_process_lists_every_tool(each_qgis):
    listed = each_qgis.process("list").stdout
    assert [name for name in (*TOOLS, "paemap", "setup") if f"jusante:{name}\t" not in listed] == []


def test_qgis_process_takes_named_choices_and_a_folder(each_qgis, v_dem, tmp_path):
    dam = "{},{}".format(*DAM["dam"])
    done = each_qgis.run(
        "dambreak", **{**DAM, "dam": dam, "method": "ciria"}, dem=v_dem.parent, language="pt_BR", out=tmp_path
    )
    assert done.returncode == 0, done.stderr
    assert [summary(tmp_path)["inputs"][name] for name in ("method", "language", "dam_type")] == [
        "ciria",
        "pt_BR",
        "earth",
    ]


def test_a_mistake_is_one_message(each_qgis, tmp_path):
    done = each_qgis.run("peak", height=10, volume=5_000_000, out=tmp_path / "out")
    assert done.returncode != 0
    assert "It looks like m³" in done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    assert not (tmp_path / "out").exists()


def test_the_toolbox(each_qgis, v_dem, tmp_path):
    done = each_qgis.script("toolbox.py", v_dem, tmp_path / "estudo ç")
    assert "finished" in done.stdout, done.stderr


def test_the_shipped_model_gives_the_whole_study(each_qgis, v_dem, tmp_path):
    done = each_qgis.script("model.py", v_dem, tmp_path)
    assert "finished" in done.stdout, done.stderr
    levels = [column(tmp_path / folder / "sections.csv", "level_m") for folder in ("sections", "whole")]
    assert levels[0] == approx(levels[1], abs=0.01)
    assert summary(tmp_path / "map")["flooded_km2"] == approx(summary(tmp_path / "whole")["flooded_km2"], rel=1e-3)


@pytest.fixture(scope="module")
def window(each_qgis, tmp_path_factory):
    """What scripts/desktop.py saw in QGIS's window, in Portuguese."""
    require(shutil.which("xdotool"), "xdotool is not installed")
    data = tmp_path_factory.mktemp("vale ç")
    write_dem(data / "relevo.tif", bounds=(-1000, -600, 2500, 600))
    homes = shapely.points([(1000, 0), (1500, 20), (1000, 550)])
    write_shapes(data / "moradores.gpkg", homes, population=[5, 3, 9])
    write_shapes(data / "casas.gpkg", homes)
    write_shapes(data / "vias.gpkg", [shapely.LineString([(1000, 0), (1000, 550)])])
    given = {"DATA": str(data), "DAM": "{},{}".format(*utm(0, 0)), "EXAMPLES": "irtv", "REPORT": str(data / "report")}
    done = each_qgis.desktop("desktop.py", "--lang", "pt_PT" if each_qgis.tree else "pt_BR", **given)
    assert (data / "report").exists(), done.stdout + done.stderr
    report = json.loads((data / "report").read_text(encoding="utf-8"))
    assert "error" not in report, report["error"]
    return {**report, "data": data}


def test_a_plan_takes_at_most_15_clicks(window):
    plan, out = window["plan"], window["data"] / "pae"
    assert (plan["ended"], plan["in_view"]) == (True, True), plan["log"]
    assert plan["clicks"] <= 15
    inputs = summary(out)["inputs"]
    assert [inputs[name] for name in ("name", "height", "volume", "language")] == ["Barragem do Vale", 20, 2, "pt_BR"]
    assert inputs["dam"] == approx(degrees(0, 0), abs=2e-4)
    assert all(inputs[name] for name in ("buildings", "roads"))
    assert summary(out)["population_at_risk"] == 8
    assert (out / "maps" / "atlas.pdf").read_bytes().startswith(b"%PDF")
    assert plan["opened"][0] == str(out / "pae.docx")
    ((group, layers),) = plan["groups"]
    assert group.startswith("Barragem do Vale: ")
    assert {"Barragem", "Rotas de evacuação preventiva", "Profundidade máxima (m)"} <= set(layers)


def test_the_log_ends_in_words_and_help_opens_the_manual(window):
    log = window["plan"]["log"]
    assert "População em risco: 8" in log
    assert "POPULATION_AT_RISK" not in log
    assert "[Vazão média do rio]" in log
    assert "[base_flow]" not in log
    page = Path(window["plan"]["opened"][-1])
    assert page.parts[-5:] == ("jusante", "docs", "site", "pt", "primeiro-plano.html")
    assert "<h1>Um primeiro PAE no QGIS" in page.read_text(encoding="utf-8")


def test_every_dialog_has_all_its_fields_and_the_essential_ones_on_one_screen(window):
    assert (window["unplaced"], window["tall"]) == ([], [])
    assert window["plan"]["height"] <= 700  # what a screen of 768 lines leaves beside a title and a task bar
    assert window["matches"] == ["PEAK_FORMULA"]
    assert window["download"] == {"DEM_DOWNLOAD": 0}  # in place of the layer
    assert window["later"]["selected_only"] == [False, True]
    assert window["methods"] == "menescal,mine,dpa"
    assert window["model"] == "Ruptura de barragem em passos"


def test_later_dialogs_know_the_plan(window):
    out = window["data"] / "pae"
    assert window["later"]["evacuation"]["STUDY"] == window["later"]["paemap"]["STUDY"] == str(out / "study")
    assert window["later"]["paemap"]["EVACUATION"] == str(out / "evacuation")


def test_a_plan_reopens_as_it_was_filled_in(window):
    first, again = window["plan"]["given"], window["reopened"]["given"]
    changed = {name for name in first | again if first.get(name) != again.get(name)}
    assert changed == {"DAM", "POPULATION", "BUILDINGS", "ROADS"}  # a point in degrees, and files for layers
    assert again["ROADS"] == str(window["data"] / "vias.gpkg")
    assert list(geopandas.read_file(again["POPULATION"]).population) == [5, 3, 9]
    assert Path(again["POPULATION"]).is_relative_to(window["data"] / "pae")
    assert window["reopened"]["groups"] == window["reopened"]["after"] == window["plan"]["groups"]
    assert "Volume do reservatório (hm³): deve ser" in window["reopened"]["log"]


def test_the_history_keeps_an_archive_a_folder_and_a_typed_point(window):
    history, archive = window["history"], window["data"] / "folha.zip"
    assert history["DEM"] == [str(archive), str(window["data"])]
    assert (history["DAM"], history["angles"]) == ("-44.02,-22.6 [EPSG:4326]", "22°36'S 44°01'W")
    assert history["ended"]
    assert summary(Path(history["suggested"]["OUT"]))["inputs"]["dem"] == [str(archive)]


def test_an_example_leaves_the_projects_crs_alone(window):
    example = window["irtv"]
    assert (example["ended"], example["in_view"], example["loose"], example["crs"]) == (True, True, 0, "EPSG:4326")
    assert window["reopened"]["crs"] == "EPSG:32723"  # whereas the user's own results give an empty project theirs


def test_no_untouched_number_passes_for_an_answer(window, tmp_path):
    for tool in TOOLS.values():
        for parameter in tool.parameters:
            held = window["numbers"].get(f"{tool.name} {parameter.name}")
            if parameter.required and held is not None:  # QGIS's 0 must not pass for an answer
                with pytest.raises(InputError):
                    check_values(replace(tool, own_parameters=(parameter,)), {parameter.name: held, "out": tmp_path})
            elif parameter.kind in (Kind.NUMBER, Kind.INTEGER):
                assert held == (parameter.default and approx(parameter.default, abs=0, rel=1e-9)), parameter.name
