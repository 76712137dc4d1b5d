"""A plan is drawn for the envelope of its failures, and checks its inputs before it computes them."""

import docx
import geopandas
import numpy as np
import pytest
import shapely
from pytest import approx

import jusante
from jusante.core.io.rasters import read_raster
from jusante.core.workflows.plan.sheets import frames
from support import column, summary
from support.routes import homes
from support.studies import codes
from support.valleys import DAM, write_shapes

SHORT = {**DAM, "method": "1d", "length": 4, "print_sheets": False}


@pytest.fixture(scope="module")
def inputs(v_dem, tmp_path_factory):
    directory = tmp_path_factory.mktemp("inputs")
    points = shapely.points([(x, y) for x in range(700, 3600, 300) for y in range(10, 130, 20)])
    return {
        **SHORT,
        "dem": v_dem,
        "population": write_shapes(directory / "p.gpkg", points, pop=[3] * len(points)),
        "facilities": homes(directory / "f.gpkg", school=(2000, 30)),
        "gauges": homes(directory / "g.gpkg", bridge=(3000, 0)),
        "design_flow": 300,
        "freeboard": 2,
        "zas_distance": 1,
        "zas_minutes": 5,
        "warning_time": 0,
    }


@pytest.fixture(scope="module")
def plan(inputs, tmp_path_factory):
    """With no dam type."""
    return jusante.pae(**inputs, out=tmp_path_factory.mktemp("plan"))


def list_scenarios(plan):
    return [plan.out / directory for directory in plan.scenarios.values()]


@pytest.mark.parametrize(
    ("name", "combine"),
    [("arrival", np.fmin), *((name, np.fmax) for name in ("depth", "water_level", "velocity", "depth_velocity"))],
)
def test_envelope_raster_is_the_worst_of_all_failures(name, combine, plan):
    grid, values = read_raster(plan.out / f"study/{name}.tif")
    x, y = grid.centres(*np.indices(grid.shape))
    rasters = (read_raster(directory / f"{name}.tif") for directory in list_scenarios(plan))
    expected = combine.reduce([own_grid.lookup(own, x, y) for own_grid, own in rasters])
    np.testing.assert_allclose(values, expected, rtol=1e-6)


def test_envelope_figures_cover_every_failure(plan, inputs, tmp_path):
    scenarios = list_scenarios(plan)
    for key in ("flooded_km2", "zas_km", "population_at_risk", "population_zas", "peak_m3s"):
        assert getattr(plan, key) >= max(summary(directory)[key] for directory in scenarios)
    for table, name, combine in (("gauges", "arrival_s", min), ("gauges", "max_depth_m", max)):
        values = [column(directory / f"{table}.csv", name)[0] for directory in scenarios]
        assert column(plan.out / f"study/{table}.csv", name)[0] == combine(values)
    arrivals = [
        geopandas.read_file(directory / "exposure.gpkg", layer="facilities").arrival_s[0]
        for directory in (plan.out / "study", *scenarios)
    ]
    assert arrivals[0] == min(arrivals[1:]) < max(arrivals[1:])
    distance, arrival = (column(plan.out / "study/sections.csv", name) for name in ("distance_m", "arrival_s"))
    trapped = []
    for directory in scenarios:
        own = (column(directory / "sections.csv", name) for name in ("distance_m", "arrival_s"))
        assert (arrival <= np.interp(distance, *own) + 0.01).all()
        trapped.append(jusante.evacuation(study=directory, warning_time=0, out=tmp_path).people_trapped)
    assert plan.people_trapped >= max(trapped) > min(trapped)


def test_envelope_opens_as_a_study(plan, tmp_path):
    assert jusante.open_study(plan.out / "study").inundation.area.sum() == approx(1e6 * plan.flooded_km2)
    assert jusante.exposure(study=plan.out / "study", out=tmp_path / "e").population_at_risk == plan.population_at_risk
    assert any(name.endswith(".g01") for name in jusante.hecras(study=plan.out / "study", out=tmp_path / "h").files)


def test_unknown_dam_type_is_covered_and_not_printed_as_a_fact(plan, inputs, tmp_path):
    types = ("", "_gravity", "_arch")
    assert set(plan.scenarios) == {name + suffix for name in ("sunny_day", "overtopping") for suffix in types}
    assert "dam_type_unknown" in codes(plan)
    rows = {
        row.cells[0].text: row.cells[-1].text
        for table in docx.Document(plan.out / "pae.docx").tables
        for row in table.rows
    }
    assert (rows["Dam type"], rows["Manning's n"]) == ("Type not given", "Assumed")
    assert "Concrete arch (assumed)" in (plan.out / "scenarios/sunny_day_arch/report.html").read_text(encoding="utf-8")
    known = jusante.pae(**inputs, dam_type="gravity", out=tmp_path)
    assert set(known.scenarios) == {"sunny_day", "overtopping"}
    assert plan.people_trapped >= known.people_trapped > 0


def test_rerun_reuses_the_envelope(plan, inputs):
    assert set(jusante.pae(**inputs, out=plan.out).reused) == {
        *plan.scenarios.values(),
        "study",
        "evacuation",
        "sirens",
    }


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("meeting_points", "id,x,y,capacity\nA,601000,7500500,many\n", {}, "not a number"),
        ("sirens", "id,x,y,level_db\nA,601000,7500500,500\n", {}, "145"),
        ("barriers", "id,x,y\nA,601000,7500500\n", {}, "only lines"),
        ("places", "name\nA\n", {}, "lon"),
        ("population", "x,y,pop\n601000,7500000,3\n", {"population_field": "heads"}, "heads"),
        ("buildings", "id,x,y\nA,601000,7500000\n", {"copy_columns": "storeys"}, "storeys"),
        ("logo", "<svg/>", {"print_sheets": True, "scale": 100, "length": 50}, "more than 300 sheets"),
        ("logo", "<svg/>", {"zas_rule": "lesser", "zas_distance": 0}, "ZAS empty"),
    ],
)
def test_later_stage_mistake_is_refused_before_routing(name, content, options, message, v_dem, tmp_path):
    file = tmp_path / ("logo.svg" if name == "logo" else "layer.csv")
    file.write_text(content)
    events = []
    with pytest.raises(jusante.InputError, match=message):
        jusante.pae(**SHORT | options, dem=v_dem, **{name: file}, out=tmp_path / "out", feedback=events.append)
    assert "progress" not in {event.kind for event in events}


def test_sheet_limit_found_after_routing_keeps_the_plan(v_dem, tmp_path, monkeypatch):
    monkeypatch.setattr(frames, "MAX_SHEETS", 1)
    plan = jusante.pae(**SHORT | {"print_sheets": True}, dem=v_dem, dam_type="earth", scale=2000, out=tmp_path)
    assert (plan.printed, "sheets_not_printed" in codes(plan), "pae.docx" in plan.files) == (False, True, True)
