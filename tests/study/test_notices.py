"""Notices keep their code and level from the study to whatever is made of it."""

import re

import pytest
from untranslated import notice_codes

import jusante
from support import rows, summary
from support.valleys import DAM


@pytest.fixture(scope="module")
def cut_short(v_dem, tmp_path_factory):
    """Its river runs off the DEM."""
    values = {**DAM, "length": 20, "zas_distance": 15}
    return jusante.dambreak(dem=v_dem, **values, language="pt_BR", out=tmp_path_factory.mktemp("cut"))


def test_a_code_has_one_message():
    assert {code: texts for code, texts in notice_codes().items() if len(texts) > 1} == {}


def test_the_summary_holds_each_notice_and_the_critical_ones_come_first(cut_short):
    stored = summary(cut_short.out)
    levels = [notice["level"] for notice in stored["notices"]]
    assert levels == sorted(levels, key=["critical", "warning", "note"].index)
    assert {notice["text"]["pt_BR"] for notice in stored["notices"]} == {*stored["warnings"], *stored["assumptions"]}
    edge = stored["notices"][0]
    assert (edge["code"], edge["level"]) == ("river_at_edge", "critical")
    assert edge["values"]["length"] == pytest.approx(9, abs=0.1)
    page = (cut_short.out / "report.html").read_text(encoding="utf-8")
    assert re.findall(r'<section class="(\w+)"|<(dl)>', page) == [
        ("critical", ""),
        ("", "dl"),
        ("warning", ""),
        ("note", ""),
    ]


def test_a_later_tool_repeats_them_in_its_own_language_and_new_zones_drop_those_of_the_old(cut_short, tmp_path):
    exposure = jusante.exposure(study=cut_short.out, out=tmp_path / "e")
    assert exposure.warnings[0].startswith("From the study: The river reaches the DEM's edge after 9.0 km.")
    assert {"river_at_edge", "zas_cut_short"} <= {item.code for item in exposure.notices if item.level == "critical"}
    zones = jusante.zones(study=cut_short.out, zas_distance=2, zas_rule="lesser", out=tmp_path / "z")
    assert {"river_at_edge", "zas_cut_short"} & {notice.code for notice in zones.notices} == {"river_at_edge"}


def test_a_batch_lists_each_dams_codes(v_dem, tmp_path):
    lines = [
        "id,lon,lat,height_m,volume_hm3,length_km",
        *("{},{},{},20,10,{}".format(n, *DAM["dam"], n) for n in (3, 20)),
    ]
    (tmp_path / "dams.csv").write_text("\n".join(lines))
    jusante.batch(
        dams=tmp_path / "dams.csv", dem=v_dem, light=True, workers=1, method="simplified", out=tmp_path / "out"
    )
    dams = {row["id"]: row for row in rows(tmp_path / "out" / "dams.csv")}
    assert ["river_at_edge" in dams[name]["critical_codes"].split() for name in ("3", "20")] == [False, True]
    assert "times_estimated" in dams["3"]["warning_codes"].split()
