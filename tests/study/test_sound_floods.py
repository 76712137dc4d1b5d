"""Floods that could go wrong or be impossible, each held to its right value."""

from dataclasses import replace

import numpy as np
import pandas
import pytest
import shapely
from pytest import approx
from scipy import ndimage

import jusante
from jusante.core.catalog import DEMOS, TOOLS, sample_paths
from jusante.core.hydraulics._boundaries import drain_to_sea
from jusante.core.hydrology.reservoir import Hydrograph, Rating
from jusante.core.study import (
    METHODS,
    Breach,
    Course,
    Dam,
    DamBreak,
    Layout,
    Reservoir,
    Routing,
    Scenario,
    dam_outflow,
    find_site,
)
from jusante.core.terrain.grid import Terrain
from support import raster_at, summary
from support.studies import codes, flood_of, held, value_at
from support.valleys import BANK, DAM, SLOPE, utm, v_terrain, v_valley, write_dem

DEMO = {**sample_paths(TOOLS["dambreak"], DEMOS["dambreak"].values), "population": None, "length": None}
del DEMO["cell_size"]


@pytest.mark.parametrize("method", ["simplified", "1d", "2d", "auto"])
def test_a_place_past_the_end_has_no_value_and_a_hill_there_is_dry(v_dem, tmp_path, method):
    places = pandas.DataFrame([utm(1000, 0), utm(3000, 0), utm(3000, 800)], columns=["x", "y"])
    study = jusante.dambreak(dem=v_dem, **{**DAM, "length": 2, "method": method}, gauges=places, out=tmp_path)
    inside, beyond, hill = study.gauges["max_depth_m"]
    assert (inside > 5, np.isnan(beyond), hill) == (True, True, 0)
    assert study.layer("unmapped").geometry[0].contains(shapely.Point(utm(3000, 0)))
    (end,) = (notice for notice in study.notices if notice.code == "map_ends_in_flood")
    last = study.sections.iloc[-1]
    assert end.level == "critical"
    assert f"{last['depth_m']:.1f} m deep and carries {last['peak_m3s']:,.0f} m³/s" in str(end)


@pytest.mark.parametrize("length", [2950, 3100, 3250, 3400])
def test_the_valley_past_a_bend_at_the_end_is_not_flooded_as_a_tributary(length):
    axis = shapely.LineString([(-1000, 0), (3000, 0), (3200, 200), (3000, 400), (2600, 700), (-1000, 3500)])

    def hairpin(x, y):
        points = shapely.points(x, y)
        return 200 - 0.0005 * shapely.line_locate_point(axis, points) + shapely.distance(axis, points) / 5

    flood = flood_of("1d", v_terrain(hairpin, (-1000, -1000, 4500, 3500), 40.0), length=length)
    wet = shapely.points(*flood.map.grid.centres(*np.nonzero(flood.map.wet)))
    assert shapely.line_locate_point(axis, wet).max() < 1000 + length + 500


def side_plain(x, y):
    plain = np.where((y > 0) & ((np.abs(x + y - 1000) < 30) | (y > 300)), 195.2 + y * 1e-5, np.inf)
    return np.minimum(v_valley(x, y), plain)


@pytest.mark.parametrize("method", ["simplified", "1d"])
def test_a_trickle_of_base_flow_does_not_fill_a_side_plain(method):
    terrain = v_terrain(side_plain, (-1000, -1000, 5000, 4000))
    dry, trickle = (
        flood_of(method, terrain, Dam(6), 0.05e6, Scenario(base_flow=flow), length=3000) for flow in (0, 0.01)
    )
    assert trickle.map.wet.sum() == approx(dry.map.wet.sum(), rel=0.05)
    plain = trickle.map.grid.centres(*np.indices(trickle.map.grid.shape))[1] > 500
    assert np.nansum(trickle.map.depth[plain]) * 20**2 < 1.1 * 0.05e6


def test_a_pond_floods_no_more_than_a_pond_can(tmp_path):
    study = jusante.dambreak(**{**DEMO, "height": 2, "volume": 0.002, "method": "1d"}, out=tmp_path)
    along = np.nan_to_num(study.raster("distance"), nan=-1) // 100
    assert max(np.nansum(study.depth[along == step]) for step in range(50)) * study.grid.cell**2 < 2000  # in any 100 m
    assert np.nanmax(study.depth) < 2
    assert study.length_km < 6.7  # ANA's


def test_water_that_has_jumped_is_as_slow_as_it_is_large():
    flood = flood_of("1d", v_terrain(lambda x, y: 400 - 0.05 * x + np.abs(y) / BANK), length=3000)
    profile = flood.profile
    assert "hydraulic_jumps" in codes(flood)
    assert profile.velocity_ms[5:] * BANK * profile.depth_m[5:] ** 2 == approx(profile.peak_m3s[5:], rel=0.1)


def test_a_smooth_valley_does_not_outrun_its_head(tmp_path):
    usual, smooth = (
        jusante.dambreak(**{**DEMO, "method": "1d", "length": 8}, manning=n, out=tmp_path / str(n))
        for n in (0.035, 0.005)
    )
    table = smooth.sections
    assert (table["level_m"] + table["velocity_ms"] ** 2 / 19.6133).max() <= table["bed_m"][0] + 40.01
    assert smooth.flooded_km2 < 1.5 * usual.flooded_km2


def test_a_narrow_valley_holds_the_outflow_to_its_critical_flow():
    """In a V with banks of 1:1, Q = (4/5 H)^2.5 √(g / 2) under the energy head H."""
    gorge = find_site(
        v_terrain(lambda x, y: 200 - 0.2 * x + np.abs(y), (-100, -200, 900, 200), 2.0), Course((0, 0), length=500)
    )
    outflow = dam_outflow(Dam(30), Reservoir(3e9, shape_power=1), Scenario(breach=Breach(time=60)), gorge.valley)
    assert outflow.peak == approx((0.8 * 30) ** 2.5 * (9.80665 / 2) ** 0.5, rel=0.1)
    assert "outflow_choked" in codes(outflow)


def test_the_2d_warm_up_is_not_taken_for_the_wave(tmp_path):
    study = jusante.dambreak(**{**DEMO, "method": "2d", "length": 25}, base_flow=100, cell_size=60, out=tmp_path)
    table, distance = study.sections, study.raster("distance")
    assert np.percentile(study.arrival[distance > 20_000], 1) > 0.8 * np.interp(
        20_000, table["distance_m"], table["arrival_s"]
    )
    assert study.zas_km < 12
    assert ndimage.label(study.raster("depth") > 0, np.ones((3, 3)))[1] == 1  # no pond that the river does not feed
    assert "flood_at_edge" not in codes(study)


def test_a_2d_ensemble_keeps_its_dem_error_and_the_studys_grid(tmp_path):
    fixed = dict.fromkeys(("width_spread", "time_spread", "roughness_spread"), 1)
    values = {**DEMO, "height": 8, "volume": 0.2, "length": 2, "method": "2d", "members": 3, "light": True, **fixed}
    noisy, exact = (jusante.dambreak(**values, dem_error=error, out=tmp_path / str(error)) for error in (5, 0))
    assert noisy.table("ensemble")["flooded_km2"].nunique() == 3
    assert exact.table("ensemble")["flooded_km2"].tolist() == approx([exact.flooded_km2] * 3)


def test_a_lake_that_overtops_a_failing_dam_also_passes_over_its_crest():
    dam, lake = (
        Dam(20, crest_length=500, freeboard=2),
        Reservoir(5e6, spillway=Rating(np.array([20, 22.0]), np.array([0, 100.0]))),
    )
    failing, intact = (
        dam_outflow(dam, lake, Scenario(kind, Breach(time=7200), base_flow=1500)).drawdown.levels.max()
        for kind in ("overtopping", "design_flood")
    )
    assert intact == approx(22 + ((1500 - 170) / (1.71 * 500)) ** (2 / 3), abs=0.02)
    assert 22.5 < failing < intact


def test_the_steady_methods_keep_their_formula_until_the_breach_is_described(v_dem, tmp_path):
    def run(**values):
        return jusante.dambreak(dem=v_dem, **{**DAM, "length": 1, **values}, light=True, out=tmp_path)

    formula = 0.607 * 1e7**0.295 * 20**1.24
    for idle in ({}, {"base_flow": 0}, {"freeboard": 0.01}, {"porosity": 0.36}):
        assert (run(**idle).peak_m3s, summary(tmp_path)["peak_source"]) == (approx(formula), "regression")
    assert "unused_by_formula" in codes(run(porosity=0.36))
    rainy = run(scenario="overtopping", base_flow=300, freeboard=2)
    assert rainy.peak_m3s == approx(300 + 0.607 * (1e7 * 1.1**3) ** 0.295 * 22**1.24, rel=1e-3)
    described = run(breach_width=60)
    assert (described.peak_source, "peak_by_breach" in codes(described)) == ("breach", True)
    assert run(breach_width=60, peak_source="regression").peak_m3s == approx(formula)
    assert run(peak_source="breach").peak_m3s == approx(run(method="1d", manning=1 / 15).peak_m3s)


def test_an_arch_given_the_width_that_it_chose_gives_the_same_peak():
    arch = {"height": 60, "volume": 55, "dam_type": "arch", "crest_length": 220}
    chosen = jusante.breach(**arch)
    assert jusante.breach(**arch, breach_width=chosen.breach_width_m).peak_m3s == approx(chosen.peak_m3s)


@pytest.mark.parametrize("peak_only", [True, False])
def test_a_concrete_dams_peak_has_no_cliff_in_its_height(peak_only):
    valley = find_site(v_terrain(bounds=(-500, -900, 2000, 900), cell=10.0), Course((0, 0), length=1000)).valley
    heights = np.geomspace(15, 70, 40)
    peaks = [
        dam_outflow(Dam(h, "arch"), Reservoir(2e4 * h**3), valley=valley, peak_only=peak_only).peak for h in heights
    ]
    assert (np.diff(np.log(peaks)) / np.diff(np.log(heights))).max() < 6  # the V's own is 2.5


def test_a_run_says_why_an_arch_changes_nothing():
    assert "regression_larger" in codes(dam_outflow(Dam(60, "arch"), Reservoir(467e6), peak_only=True))


def test_a_flood_without_failure_kills_as_many_below_any_dam(v_dem, tmp_path):
    people = pandas.DataFrame([(*utm(500, 0), 100)], columns=["x", "y", "population"])
    values = {**DAM, "dem": v_dem, "scenario": "design_flood", "base_flow": 3000, "population": people}
    earth, gravity = (jusante.dambreak(**values, dam_type=kind, out=tmp_path / kind) for kind in ("earth", "gravity"))
    again = jusante.exposure(study=gravity.out, population=people, out=tmp_path / "again")
    assert earth.deaths_graham == gravity.deaths_graham == again.deaths_graham == 15  # medium severity, no warning


def test_water_falls_to_the_sea_and_does_not_run_along_the_beach(tmp_path):
    def coast(x, y):
        land = np.minimum(0.002 * (5000 - x) + np.abs(y) / BANK, np.where(x > 4600, 0.002 * (5000 - x), np.inf))
        return np.where(x < 5000, land, 0)

    study = jusante.dambreak(
        dem=write_dem(tmp_path / "dem.tif", coast, (-1000, -8000, 6500, 8000), 40.0), **DAM, out=tmp_path / "o"
    )
    assert study.river_stop == "sea"
    assert np.isnan(raster_at(study.out / "depth.tif", utm(4800, 5000), utm(4800, -5000))).all()
    assert np.nan_to_num(raster_at(study.out / "water_level.tif", utm(4960, 2000))) < 0.5
    assert study.layer("sea").geometry[0].contains(shapely.Point(utm(5500, 0)))
    assert "unmapped" not in study.layers


def test_a_pocket_joined_by_a_corner_follows_its_neighbour_and_not_the_sea():
    """Water runs beside a river to the sea. One pocket touches it far inland, and one at the shore."""
    level, river = np.full((8, 60), np.nan), np.zeros((8, 60), bool)
    level[2:5, :58], river[2, :50] = 10.0, True
    level[4, 4:7], level[5, 4] = np.nan, 10.0
    level[4, 52:57], level[5, 52] = np.nan, 10.0
    terrain = Terrain.from_array(np.zeros(level.shape), 10.0)
    terrain = replace(terrain, sea=np.indices(level.shape)[1] >= 58)
    drain_to_sea(level, river, terrain, 0.0)
    assert level[5, 4] == approx(10, abs=1e-3)
    assert level[5, 52] == approx(level[4, 51], abs=1e-3)
    assert 0 < level[3, 57] < level[4, 51] < 10


def test_a_gorge_on_a_wide_flood_is_warned_of_as_making_times_late():
    def gorge_then_plain(x, y):
        return 200 - SLOPE * x + np.abs(y) / np.interp(x, (2000, 2300), (1, 60))

    flood = flood_of("2d", v_terrain(gorge_then_plain), length=6000, routing=Routing(cell_size=20))
    (narrow,) = (notice for notice in flood.notices if notice.code == "too_few_cells")
    assert narrow.values["length"] == approx(2.1, abs=0.4)
    assert "late" in str(narrow)


@pytest.mark.parametrize(
    ("slope", "bank", "code"), [(0.02, 1.5, "steady_understates"), (0.0004, 150, "steady_overstates")]
)
def test_the_simplified_method_says_which_way_it_misleads(slope, bank, code):
    terrain = v_terrain(lambda x, y: 700 - slope * x + np.abs(y) / bank, (-1000, -2000, 26_000, 2000), 40.0)
    assert {name for name in codes(flood_of("simplified", terrain, length=25_000)) if "states" in name} == {code}


@pytest.mark.parametrize("method", ["simplified", "auto"])
def test_every_file_and_layer_of_a_study_is_declared(v_dem, tmp_path, method):
    study = jusante.dambreak(dem=v_dem, **{**DAM, "length": 1, "method": method}, members=2, base_flow=10, out=tmp_path)
    outputs = TOOLS["dambreak"].outputs
    assert {name for name in study.files if name.endswith(".tif")} <= {output.file for output in outputs}
    assert set(study.layers) <= {output.layer for output in outputs}


def test_the_reservoir_is_a_layer_where_the_dem_shows_it(v_study, tmp_path):
    def dammed(x, y):
        return np.maximum(v_valley(x, y), np.interp(x, (-100, 0), (220, 200), right=0))

    study = jusante.dambreak(
        dem=write_dem(tmp_path / "dem.tif", dammed, (-6000, -1000, 3000, 1000)),
        **{**DAM, "length": 2},
        light=True,
        out=tmp_path / "o",
    )
    assert study.layer("reservoir").area[0] == approx(3900 * 2 * 195 / 2, rel=0.2)  # a triangle
    assert "reservoir" not in v_study.layers


def test_a_side_valley_stores_water_in_1d():
    """Two arms fill with the river, so the flow below them lags by their volume."""

    def arms(x, y):
        return np.minimum(
            v_valley(x, y), np.where(np.abs(y) < 900, v_valley(2000, 0) + 3 + np.abs(x + np.abs(y) - 2000) / 5, np.inf)
        )

    rising = Scenario(hydrograph=Hydrograph(np.array([0, 7200, 20_000, 21_000.0]), np.array([0, 1000, 1000, 0.0])))
    plain, side = (flood_of("1d", v_terrain(ground), scenario=rising, length=4000) for ground in (v_valley, arms))

    def passed(flood):
        return Hydrograph(flood.wave.times, flood.wave.flows[:, -1]).volumes()[
            np.searchsorted(flood.wave.times, 19_000)
        ] - 1000 * (flood.wave.times[np.searchsorted(flood.wave.times, 19_000)] - 19_000)

    assert passed(plain) - passed(side) == approx(held(side) - held(plain), rel=0.15)
    assert held(side) - held(plain) > 50_000


@pytest.mark.parametrize("turn", [12, 27, 40])
def test_a_narrow_channel_askew_to_the_grid_conveys_as_it_should(turn):
    """On a 90 m DEM the conditioned channel is 45 m wide. As plain stair steps, it would stand twice as deep."""
    cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    terrain = v_terrain(
        lambda x, y: 50 - 0.001 * (x * cos + y * sin) + 4 * (np.abs(y * cos - x * sin) > 22.5),
        (-300, -300, 3600, 2700),
        7.5,
    )
    line = shapely.LineString([(0, 0), (3300 * cos, 3300 * sin)])
    study = DamBreak(Dam(4), Reservoir(1e5), Scenario("design_flood", base_flow=60), METHODS["2d"])
    study = replace(study, routing=Routing(cell_size=15, sections=Layout(max_width=400)))
    flood = study.run(find_site(replace(terrain, resolution=90.0), Course(line=line)))
    assert value_at(flood, "depth_m", 1000) == approx((60 / 45 * 0.035 / 0.001**0.5) ** 0.6, rel=0.15)


@pytest.mark.parametrize("length", [12, 15, 18, 22])
def test_the_ground_past_the_end_is_unmapped_also_behind_a_false_sill(tmp_path, length):
    """The sample's gorge is closed by sills, so water at the map's end would sooner run back up the cut channel."""
    dam = {"dem": DEMO["dem"], "dam": DEMO["dam"], "height": 40, "volume": 25, "light": True, "method": "simplified"}
    short, long = (jusante.dambreak(**dam, length=km, out=tmp_path / str(km)) for km in (length, length + 2))
    onward = long.layer("river").geometry[0].interpolate(1000 * length + 500)
    assert short.layer("unmapped").geometry[0].distance(onward) < 80
    near_dam = shapely.get_point(long.layer("river").geometry[0], 0).buffer(7000)
    areas = [study.inundation.geometry[0].intersection(near_dam).area for study in (short, long)]
    assert areas[0] == approx(areas[1], rel=0.15)


def test_those_past_the_end_are_named_and_not_counted(v_dem, tmp_path):
    places = pandas.DataFrame([utm(1000, 0), utm(2600, 0), utm(2600, 800)], columns=["x", "y"])
    places.assign(name=["School", "Hospital", "Chapel"], population=[10, 200, 3000]).to_csv(tmp_path / "p.csv")
    layers = dict.fromkeys(("population", "buildings", "facilities"), tmp_path / "p.csv")
    study = jusante.dambreak(dem=v_dem, **{**DAM, "length": 2}, **layers, out=tmp_path / "study")
    for result in (study, jusante.exposure(study=study.out, **layers, out=tmp_path / "again")):
        text = [str(notice) for notice in result.notices if notice.code == "exposed_past_the_end"][-1]
        assert all(part in text for part in ("people: 200", "buildings: 1", "critical facilities: Hospital)"))
        assert (result.population_at_risk, result.facilities_flooded) == (10, 1)


@pytest.mark.parametrize(("bend", "flooded"), [(np.inf, True), (-500, False)])
def test_a_side_valley_that_runs_back_past_the_dam_floods_unless_it_joins_the_reservoir(bend, flooded):
    """It leaves the river 500 m below the dam, and runs upstream 400 m to the side, behind a ridge."""

    def ground(x, y):
        floor, link = v_valley(500, 0) + 1, np.minimum(np.abs(x - 500), np.abs(x - bend))
        across = np.where((y > 0) & (y < 400), floor + link / 4, np.inf)
        back = np.where((x > -700) & (x < 500), floor + np.abs(y - 400) / 4, np.inf)
        return np.minimum.reduce([v_valley(x, y), across, back])

    line = shapely.LineString([(0, 0), (3000, 0)])
    study = DamBreak(Dam(20), Reservoir(10e6), method=METHODS["simplified"])
    flood = study.follow(v_terrain(ground), Course(line=line))[1].map
    side, reservoir = flood.grid.lookup(flood.depth, np.array([-300.0, -300.0]), np.array([400.0, 0.0]))
    assert (side > 3, np.isnan(reservoir)) == (flooded, True)
