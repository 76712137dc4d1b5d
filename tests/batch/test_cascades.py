"""Dams in cascade through the tools. On the V valley, B at 6 km holds 2.25 hm³ up to a level of 185 m."""

import html

import pandas
import pytest
from pytest import approx
from scipy.integrate import trapezoid

import jusante
from jusante.core.cli import main
from support import rows, summary
from support.studies import codes
from support.valleys import degrees, layer, local, utm

UPPER = {"dam": degrees(0, 0), "height": 20, "volume": 5, "length": 8, "spacing": 300, "method": "simplified"}


def inventory(path, *dams, more=""):
    lines = [",".join(map(str, [name, *degrees(x, 0), *rest])) for name, x, *rest in dams]
    path.write_text("\n".join([f"id,lon,lat,height_m,volume_hm3{more}", *lines]), encoding="utf-8")
    return path


def test_the_command_reports_a_failure_and_the_floods_without_it(v_dem, tmp_path):
    dams = inventory(tmp_path / "dams.csv", ("<B>", 6000, 15, 2.25))
    # The first home is on the lake's bank, 1 m above it.
    (tmp_path / "homes.csv").write_text("x,y,population\n{},{},7\n{},{},3".format(*utm(5800, 140), *utm(7000, 0)))
    options = {**UPPER, "dam": "{},{}".format(*UPPER["dam"]), "dem": v_dem, "method": "1d", "out": tmp_path / "s"}
    options |= {"downstream-dams": dams, "population": tmp_path / "homes.csv"}
    assert main(["dambreak", *(f"--{name}={value}" for name, value in options.items())]) == 0
    study = jusante.open_study(tmp_path / "s")
    (lower,), variants = study.summary["lower_dams"], study.summary["variants"]
    assert study.summary["dams_failed"] == ["<B>"] and lower["outcome"] == "fails"
    assert (lower["distance_m"], lower["crest_level_m"]) == approx((6000, 185), rel=0.005)
    assert lower["arrival_s"] < lower["failure_s"] and lower["peak_level_m"] > 185.5
    assert [variants[name]["population_at_risk"] for name in ("cascade", "dams_hold", "no_dams")] == [10, 10, 3]
    assert variants["cascade"]["end_peak_m3s"] > variants["no_dams"]["end_peak_m3s"]
    assert layer(study.out, "no_dams").area.sum() / 1e6 == approx(variants["no_dams"]["flooded_km2"])
    assert local(layer(study.out, "lower_dams").geometry[0])[0] == approx((6000, 0), abs=30)
    series = study.table("cascade_series")
    assert trapezoid(series["outflow_m3s"], series["time_s"]) == approx(5e6 + 2.25e6, rel=0.005)
    report = (study.out / "report.html").read_text(encoding="utf-8")
    assert html.escape("<B>") in report and "<B>" not in report
    assert jusante.evacuation(study=study.out, out=tmp_path / "routes").people_trapped is not None


def test_a_row_describes_its_own_dam_and_takes_nothing_of_the_first(v_dem, tmp_path):
    """A tank of 6.67 km² rises by at most 0.75 m, and its spillway passes 400 m³/s for each metre."""
    (tmp_path / "weir.csv").write_text("level_m,flow_m3s\n185,0\n190,2000\n")
    more = ",freeboard_m,storage_power,spillway_file"
    dams = inventory(tmp_path / "dams.csv", ("B", 6000, 15, 100, 2, 1, "weir.csv"), more=more)
    first = {**UPPER, "dam_type": "gravity", "freeboard": 5, "method": "1d"}
    result = jusante.dambreak(dem=v_dem, **first, downstream_dams=dams, light=True, out=tmp_path / "s")
    (lower,) = result.lower_dams
    assert (lower.outcome, lower.crest_level_m, result.dams_failed) == ("holds", 187, ())
    assert 185.6 < lower.peak_level_m < 185.75
    assert lower.outflow_m3s == approx(400 * (lower.peak_level_m - 185), rel=0.02)
    assert list(result.variants) == ["cascade", "no_dams"]
    assert str(tmp_path / "weir.csv") in result.summary["inputs"]["sha256"]


def test_the_overtopping_depth_decides_and_a_column_replaces_it(v_dem, tmp_path):
    dams = pandas.DataFrame({"id": ["B"], "x": utm(6000, 0)[0], "y": utm(6000, 0)[1], "altura": 15, "volume": 2.25})
    settings = {"dem": v_dem, **UPPER, "overtopping_depth": 30, "light": True}
    held = jusante.dambreak(**settings, downstream_dams=dams, out=tmp_path / "a")
    assert held.dams_failed == () and "lower_dam_overtopped" in codes(held)
    weak = dams.assign(overtopping_depth_m=0.2)
    assert jusante.dambreak(**settings, downstream_dams=weak, out=tmp_path / "b").dams_failed == ("B",)


def test_a_bad_row_is_critical_only_if_the_flood_reaches_it(v_dem, tmp_path):
    bad = [("wet", 3000, "", 1), ("far", 50_000, "", 1)]
    dams = inventory(tmp_path / "dams.csv", ("B", 6000, 15, 2.25), *bad)
    result = jusante.dambreak(dem=v_dem, **UPPER, downstream_dams=dams, light=True, out=tmp_path / "s")
    (notice,) = (notice for notice in result.notices if notice.code == "lower_dam_unusable")
    assert (notice.level, notice.values["name"], result.dams_failed) == ("critical", "wet", ("B",))
    with pytest.raises(jusante.InputError, match=r"bad\.csv.*height_m"):
        jusante.dambreak(dem=v_dem, **UPPER, downstream_dams=inventory(tmp_path / "bad.csv", *bad), out=tmp_path / "t")


def test_a_batch_routes_each_flood_through_its_own_inventory(v_dem, tmp_path):
    dams = inventory(tmp_path / "dams.csv", ("A", 0, 20, 5), ("B", 3000, 8, 0.4))
    settings = {
        "dams": dams,
        "dem": v_dem,
        "length": 5,
        "light": True,
        "workers": 1,
        "out": tmp_path / "out",
        "method": "simplified",
    }
    result = jusante.batch(**settings, cascade=True, freeboard=1)
    assert {row["id"]: row["dams_failed"] for row in rows(result.out / "dams.csv")} == {"A": "B", "B": ""}
    assert "cascade" not in codes(result) and "cascades_fail" in codes(result)
    (lower,) = summary(result.out / "A")["lower_dams"]
    assert lower["crest_level_m"] == approx(200 - 15 + 8 + 1, abs=0.2)
    assert summary(result.out / "B")["lower_dams"] == []
    # A's study is stale once B grows.
    assert jusante.batch(**settings, cascade=True, freeboard=1).reused == 2
    inventory(dams, ("A", 0, 20, 5), ("B", 3000, 9, 0.5))
    assert jusante.batch(**settings, cascade=True, freeboard=1).reused == 0
