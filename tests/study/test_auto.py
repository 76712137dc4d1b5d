"""The automatic method, the length of a study, and the 2D model by stretches."""

import numpy as np
import pytest
from pytest import approx

import jusante
from jusante.core.hydrology.reservoir import Hydrograph
from jusante.core.study import (
    Dam,
    Gauges,
    Layout,
    Recording,
    Routing,
    Scenario,
    grid_checks,
    grid_run,
    grid_size,
    shallow_water,
)
from support import summary
from support.studies import codes, flood_of, value_at
from support.valleys import DAM, SLOPE, v_terrain, v_valley


def wide_then_gorge(x, y):
    return 200 - SLOPE * x + np.abs(y) / np.interp(x, (2500, 2800), (20, 1))


def test_auto_takes_the_grid_where_it_is_wide_and_the_sections_in_a_gorge():
    terrain, routing = v_terrain(wide_then_gorge), Routing(cell_size=20)
    one, two, auto = (flood_of(method, terrain, routing=routing, length=6000) for method in ("1d", "2d", "auto"))
    assert [(reach.method, reach.end_m) for reach in auto.reaches] == [("2d", approx(2650, abs=500)), ("1d", 6000)]
    assert value_at(auto, "level_m", [1000, 5000]) == approx(
        [value_at(two, "level_m", 1000), value_at(one, "level_m", 5000)]
    )
    assert auto.profile.arrival_s == approx(np.fmin(one.profile.arrival_s, two.profile.arrival_s))
    assert (auto.reaches[-1].peak_1d_m3s, auto.reaches[-1].peak_2d_m3s) == (
        one.profile.peak_m3s[-1],
        two.profile.peak_m3s[-1],
    )
    cells = np.nonzero(auto.map.wet)
    for other in (one.map, two.map):
        assert not (
            auto.map.arrival[cells] > other.grid.lookup(other.arrival, *auto.map.grid.centres(*cells)) + 1
        ).any()
    assert "too_few_cells" in codes(two) - codes(auto)


def test_auto_keeps_the_water_that_leaves_over_a_divide_from_a_gorge():
    def ground(x, y):
        other_valley = 199 + np.abs(x - 1000) / 5 + 0.01 * (np.abs(y - 3000) - 3000)
        return np.minimum(200 - SLOPE * x + np.abs(y), np.where(y > 0, other_valley, np.inf))

    terrain = v_terrain(ground, (-1000, -1000, 5000, 4000))
    flood = flood_of("auto", terrain, routing=Routing(cell_size=20, sections=Layout(max_width=600)), length=900 + 1500)
    assert flood.map.grid.lookup(flood.map.depth, np.array(1000.0), np.array(3000.0)) > 5


def test_auto_says_reach_by_reach_what_it_used(v_dem, tmp_path):
    study = jusante.dambreak(dem=v_dem, **{**DAM, "length": 2, "method": "auto"}, out=tmp_path)
    (reach,) = summary(tmp_path)["reaches"]
    assert (reach["method"], reach["start_m"], reach["end_m"]) == ("2d", 0, approx(2000))
    assert reach["peak_1d_m3s"] == approx(reach["peak_2d_m3s"], rel=0.1)
    assert study.table("reaches").to_dict("records") == [approx(reach)]
    assert "Method by reach" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_script_keeps_the_simplified_method_in_qgis(each_qgis, v_dem, tmp_path):
    done = each_qgis.run(
        "dambreak", dem=v_dem, **{**DAM, "dam": "{},{} [EPSG:4326]".format(*DAM["dam"])}, light=True, out=tmp_path
    )
    assert done.returncode == 0, done.stderr
    assert summary(tmp_path)["inputs"]["method"] == "simplified"


@pytest.fixture(scope="module")
def long_valley():
    return v_terrain(lambda x, y: 700 - 0.001 * x + np.abs(y) / 30, (-1000, -1000, 330_000, 1000), 100.0)


def test_a_routed_flood_is_mapped_until_it_has_died_down(long_valley):
    flood = flood_of("1d", long_valley, Dam(15), 1e6)
    share, depth = flood.profile.peak_m3s / flood.outflow.peak, flood.profile.depth_m
    assert flood.site.valley.length > 20_000
    assert share[-1] < 0.013 or depth[-1] < 0.7
    assert share[share.size // 2] > 0.01
    assert "flood_died_down" in codes(flood)


def test_a_flood_that_never_dies_is_followed_for_300_km(long_valley):
    flood = flood_of("1d", long_valley, Dam(20), 500e6)
    assert flood.site.valley.length == approx(300_000)
    assert "map_ends_in_flood" in codes(flood)


@pytest.mark.parametrize(("slope", "least"), [(0.0005, 10_000), (0.03, 15_000)])
def test_a_steady_method_does_not_stop_inside_the_zas(slope, least):
    terrain = v_terrain(lambda x, y: 2000 - slope * x + np.abs(y) / 10, (-1000, -600, 60_000, 600), 40.0)
    profile = flood_of("simplified", terrain, Dam(20), 2e6).profile  # ANA's length is 7.3 km
    assert least < profile.distance_m[-1] < 2 * least
    assert profile.arrival_s[-1] > 1800


def test_the_2d_model_in_stretches_gives_the_flood_of_one_grid(monkeypatch):
    terrain = v_terrain(v_valley, (-1000, -600, 13_000, 600))
    gauges = Gauges(["near", "far"], np.array([1000, 9000.0]), np.zeros(2))
    scenario = Scenario(hydrograph=Hydrograph(np.array([0, 600, 3000.0]), np.array([0, 3000, 0.0])))
    routing = Routing(cell_size=20, recording=Recording(gauges, frame_interval=600))
    whole = flood_of("2d", terrain, scenario=scenario, routing=routing, length=10_000)
    monkeypatch.setattr(grid_size, "_FIRST_REACH", 3000)
    monkeypatch.setattr(
        grid_size.Planner, "work", lambda _, stretch, __: 1e12 * ((stretch.inlet, stretch.outlet) == (0, None))
    )
    parts = flood_of("2d", terrain, scenario=scenario, routing=routing, length=10_000)
    assert max(len(frame) for frame in parts.record.frames) > 1
    for name, tolerance in (("peak_m3s", 0.05), ("depth_m", 0.03), ("arrival_s", 0.05)):
        assert getattr(parts.profile, name)[3:] == approx(getattr(whole.profile, name)[3:], rel=tolerance), name
    assert parts.map.wet.sum() == approx(whole.map.wet.sum(), rel=0.03)
    assert parts.record.depth.max(axis=0) == approx(whole.record.depth.max(axis=0), rel=0.03)


@pytest.mark.parametrize("held_up_to", [1200, 0])
def test_a_stretch_is_fed_from_above_a_reach_that_water_goes_round_and_no_run_is_wasted(monkeypatch, held_up_to):
    """With no section to hand over at, the lower stretch starts from the dam too."""
    terrain = v_terrain(v_valley, (-1000, -600, 9000, 600))
    scenario = Scenario(hydrograph=Hydrograph(np.array([0, 600, 3000.0]), np.array([0, 3000, 0.0])))
    whole = flood_of("2d", terrain, scenario=scenario, routing=Routing(cell_size=20), length=7000)
    starts, run_stretch = [], shallow_water.run_stretch
    monkeypatch.setattr(grid_size, "_FIRST_REACH", 3000)
    monkeypatch.setattr(grid_size, "WORK", 1e12)
    monkeypatch.setattr(grid_size.Planner, "work", lambda _, part, __: 1e13 * ((part.inlet, part.outlet) == (0, None)))
    monkeypatch.setattr(grid_size.Planner, "cell", lambda _, part, __: 40.0 if part.first else 20.0)
    monkeypatch.setattr(
        grid_checks, "passed_by", lambda sections, _: np.array([each.distance > held_up_to for each in sections])
    )
    monkeypatch.setattr(
        shallow_water,
        "run_stretch",
        lambda case, job, *rest, **options: starts.append(job.start) or run_stretch(case, job, *rest, **options),
    )
    parts = flood_of("2d", terrain, scenario=scenario, routing=Routing(cell_size=20), length=7000)
    assert starts == approx([0, held_up_to], abs=150)
    assert parts.profile.peak_m3s[-1] == approx(whole.profile.peak_m3s[-1], rel=0.1)
    x, y = np.meshgrid(np.arange(0, 2000, 20.0), np.arange(-300, 300, 20.0))
    fine, joined = (flood.map.grid.lookup(flood.map.depth, x, y) for flood in (whole, parts))
    assert np.nan_to_num(joined) == approx(np.nan_to_num(fine), abs=0.15)


def test_a_2d_run_that_is_cut_short_keeps_its_volume_and_about_its_durations(monkeypatch):
    terrain = v_terrain(v_valley, (-1000, -600, 9000, 600), 40.0)
    hydrograph = Hydrograph(np.array([0, 300, 1500.0]), np.array([0, 3000, 0.0]))
    settings = {"scenario": Scenario(hydrograph=hydrograph), "routing": Routing(cell_size=40), "length": 6000}
    whole = flood_of("2d", terrain, **settings)
    job = shallow_water._job
    monkeypatch.setattr(shallow_water, "_job", lambda *given: job(*given[:-1], 1.0))
    monkeypatch.setattr(grid_run, "_OVERRUN", np.inf)
    short = flood_of("2d", terrain, **settings)
    assert "recession_estimated" in codes(short) and "recession_estimated" not in codes(whole)
    ratio = short.profile.duration_s / whole.profile.duration_s
    assert ratio.min() > 0.95 and ratio.max() < 1.25  # a real recession ends sooner than an exponential one
    assert np.gradient(short.wave.times) @ short.wave.flows[:, -1] == approx(3000 * 1500 / 2, rel=0.03)
