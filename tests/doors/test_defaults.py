"""The default method and dam type in each interface, and how notices reach the terminal."""

import numpy as np
import pytest
from pytest import approx

import jusante
from jusante.core.catalog import TOOLS, check_values
from jusante.core.cli import main
from jusante.core.study import Dam, DamBreak, Reservoir
from support import rows, summary
from support.studies import codes
from support.valleys import DAM, degrees, v_valley, write_dem

SITE = {"dam": DAM["dam"], "height": 20, "volume": 10, "length": 2}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "auto"),
        ({"decay": "ana2014"}, "simplified"),
        ({"preset": "ana2024"}, "simplified"),
        ({"decay": "ana2024", "method": "auto"}, "auto"),
    ],
)
def test_method_is_auto_unless_simplified_is_implied(options, expected, v_dem, qgis, tmp_path):
    result = jusante.dambreak(**SITE, dem=v_dem, **options, light=True, out=tmp_path / "python")
    assert result.summary["inputs"]["method"] == expected
    assert "preset_sets_method" not in codes(result)
    done = qgis.run("dambreak", **SITE, dem=v_dem, **options, light=True, out=tmp_path / "qgis")
    assert done.returncode == 0, done.stdout + done.stderr
    assert summary(tmp_path / "qgis")["inputs"]["method"] == expected


def test_model_and_step_tools_default_to_a_routed_flood(v_dem):
    assert DamBreak(Dam(20), Reservoir(1e7)).method.name == "auto"
    values = {"dem": v_dem, "river": v_dem, "height": 20, "volume": 10, "out": "out"}
    assert check_values(TOOLS["sections"], values)["method"] == "1d"
    assert check_values(TOOLS["route"], {**values, "sections": v_dem})["method"] == "1d"


def test_batch_defaults_to_auto_in_cascade_unless_a_row_names_a_decay(v_dem, tmp_path):
    lines = ["A,{},{},20,10,".format(*degrees(0, 0)), "B,{},{},6,0.2,ana2024".format(*degrees(1500, 0))]
    (tmp_path / "dams.csv").write_text("\n".join(["id,lon,lat,height_m,volume_hm3,decay", *lines]))
    jusante.batch(dams=tmp_path / "dams.csv", dem=v_dem, length=3, light=True, workers=1, out=tmp_path / "out")
    assert [summary(tmp_path / "out" / name)["inputs"]["method"] for name in "AB"] == ["auto", "simplified"]
    assert rows(tmp_path / "out/dams.csv")[0]["dams_failed"] == "B"


def test_default_map_follows_a_live_flood_past_the_simplified_length(tmp_path):
    """ANA's length for 1 hm³ is under 12 km, and a gorge stores too little to calm the flood in the DEM's 18 km."""
    dem = write_dem(tmp_path / "gorge.tif", lambda x, y: v_valley(x, 5 * y), (-600, -300, 18_000, 300), 30.0)
    result = jusante.dambreak(dem=dem, dam=DAM["dam"], height=30, volume=1, light=True, out=tmp_path / "out")
    assert (result.river_stop, result.length_km) == ("edge", approx(18, abs=0.3))


def test_steady_option_under_routed_method_is_reported(v_dem, tmp_path):
    result = jusante.dambreak(**SITE, dem=v_dem, method="1d", level_margin=2, light=True, out=tmp_path)
    assert "steady_options_unused" in codes(result)


def test_dam_type_and_roughness_are_reported_as_assumed(v_study):
    page = (v_study.out / "report.html").read_text(encoding="utf-8")
    assert "<dd>Earth (assumed)</dd>" in page
    assert (v_study.summary["assumed_inputs"], page.count("<td>Assumed</td>")) == (["dam_type", "manning"], 2)
    assert "dam_type_assumed" in codes(v_study)


def test_rheology_implies_a_tailings_dam(v_dem):
    values = {**SITE, "dem": v_dem, "yield_stress": 100, "out": "out"}
    assert check_values(TOOLS["dambreak"], values)["dam_type"] == "tailings"
    assert check_values(TOOLS["dambreak"], {**values, "dam_type": "earth"})["dam_type"] == "earth"


@pytest.mark.parametrize(("volume", "is_reported"), [(0.2, True), (20, False)])
def test_steady_map_over_three_reservoirs_is_reported_with_its_ratio(volume, is_reported, v_dem, tmp_path):
    values = SITE | {"height": 10, "volume": volume, "length": 8}
    result = jusante.dambreak(**values, dem=v_dem, decay="ana2024", out=tmp_path)
    ratio = np.nansum(result.depth) * result.grid.cell**2 / (1e6 * volume)
    reported = [notice.values["ratio"] for notice in result.notices if notice.code == "map_exceeds_reservoir"]
    assert (ratio > 3, reported) == (is_reported, [approx(ratio, rel=1e-3)] * is_reported)


def test_terminal_prints_critical_notices_first_and_leaves_advice_to_the_report(v_study, tmp_path, capsys):
    assert main(["evacuation", "--study", str(v_study.out), "--out", str(tmp_path)]) == 0
    critical, warnings, notes = (block.splitlines() for block in capsys.readouterr().err.strip().split("\n\n"))
    stored = {level: [] for level in ("critical", "warning", "note")}
    for notice in summary(tmp_path)["notices"]:
        stored[notice["level"]].append(notice["text"]["en"])
    assert [line for line in critical if "Compiling" not in line] == [
        f"CRITICAL: {text}" for text in stored["critical"]
    ]
    assert warnings == [f"Warning: {text}" for text in stored["warning"]]
    assert notes == [f"Assumptions and general advice are in report.html: {len(stored['note'])}."]
    assert any("Walk each one" in text for text in stored["note"])
