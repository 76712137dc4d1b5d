"""What must hold for any dam, by any method, under any options. The cases are seeded."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import ndimage

import jusante
from jusante.core.hydrology.reservoir import Hydrograph, Rating
from jusante.core.study import METHODS, Breach, Course, Dam, DamBreak, Reservoir, Routing, Scenario, dam_outflow
from jusante.core.terrain.river import points_along
from support import summary
from support.studies import held
from support.valleys import DAM, v_terrain

CASES = [(method, seed) for number, method in enumerate(METHODS) for seed in range(10 * number, 10 * number + 4)]


def made_up(method, seed):
    """A winding, noisy valley, and a dam with a mix of options."""
    random = np.random.default_rng(seed)
    slope, bank, sway = np.exp(random.uniform(np.log([0.002, 4, 10]), np.log([0.04, 25, 150])))

    def ground(x, y):
        noise = 4 * ndimage.gaussian_filter(random.standard_normal(x.shape), 3)
        return 300 - slope * x + np.abs(y - sway * np.sin(x / 400)) / bank + noise

    def one_of(*options):
        return options[random.integers(len(options))]

    height = random.uniform(8, 25)
    dam = Dam(height, one_of("earth", "rockfill", "gravity", "arch"), one_of(None, 8 * height), one_of(0.0, 1.0))
    kind, flow = one_of(("sunny_day", 0.0), ("sunny_day", 5.0), ("overtopping", 40.0))
    scenario = Scenario(kind, one_of(Breach(), Breach(time=900), Breach(width=2 * height)), base_flow=flow)
    routing = Routing(one_of(None, 0.02, 0.08), fast_flow=one_of("sequent", "computed"), cell_size=20)
    study = DamBreak(dam, Reservoir(random.uniform(200, 800) * height**3), scenario, METHODS[method], routing)
    return study, v_terrain(ground, (-600, -900, 5000, 900))


def run(study, terrain):
    return study.follow(terrain, Course((0, 0), None, 2500, 10))[1]


@pytest.fixture(scope="module", params=CASES, ids=str)
def case(request):
    study, terrain = made_up(*request.param)
    return study, terrain, run(study, terrain)


def test_nothing_has_more_energy_than_the_reservoir(case):
    study, _, flood = case
    dam, profile, cells = study.dam, flood.profile, flood.map
    top = flood.site.valley.bed[0] + dam.height + dam.freeboard * (study.scenario.kind == "overtopping") + 0.05
    assert (profile.level_m + profile.velocity_ms**2 / 19.6133).max() <= top
    assert np.nanmax(cells.level) <= top
    assert np.nanmax(cells.level - cells.depth + cells.velocity**2 / 19.6133) <= top


def test_flow_area_and_velocity_agree(case):
    """They are maxima at different times, so they agree only roughly."""
    flood = case[2]
    profile = flood.profile
    areas = np.array([section.wetted(level).area for section, level in zip(flood.sections, profile.level_m)])
    ratio = (areas * profile.velocity_ms / profile.peak_m3s)[3:]
    assert np.median(ratio) == approx(1, abs=0.25)
    assert np.percentile(ratio, 90) < 1.7


def test_a_routed_map_holds_no_more_than_can_pass_it(case):
    """Water that moves at V for as long as the flood lasts fills no more than that length of the map at once."""
    study, _, flood = case
    if flood.wave is None:
        assert held(flood) < 2500 * 1.3 * max(
            section.wetted(level).area for section, level in zip(flood.sections, flood.profile.level_m)
        )
    else:
        renewals = 1 + np.nanmax(flood.profile.arrival_s) / np.nanmin(flood.profile.duration_s, initial=np.inf)
        assert held(flood) < renewals * (study.reservoir.volume * 1.5 + 2500 * study.scenario.base_flow)


def test_the_maps_agree_with_the_table(case):
    flood = case[2]
    profile, cells = flood.profile, flood.map
    river = points_along(flood.site.river.line, profile.distance_m[1:-1]).T
    fall = np.ptp(profile.level_m) / profile.distance_m[-1] * cells.grid.cell  # a cell's centre is not on the section
    assert np.percentile(np.abs(cells.grid.lookup(cells.level, *river) - profile.level_m[1:-1]), 90) < 0.1 + fall / 2
    assert cells.grid.lookup(cells.arrival, *river) == approx(profile.arrival_s[1:-1], rel=0.05, abs=15)
    assert (cells.level - cells.depth)[cells.wet] == approx(flood.site.valley.terrain.elevation[cells.wet], abs=0.01)


def test_a_tiny_change_of_every_input_makes_a_tiny_change(case):
    study, terrain, flood = case
    dam, scenario, more = study.dam, study.scenario, 1.0005
    nudged = replace(
        study,
        dam=replace(dam, height=more * dam.height, freeboard=dam.freeboard + 0.001, porosity=0.351),
        reservoir=Reservoir(more * study.reservoir.volume, shape_power=3.001),
        scenario=replace(scenario, base_flow=scenario.base_flow + 0.001),
        routing=replace(study.routing, roughness_factor=more),
    )
    other = run(nudged, terrain)
    assert other.outflow.peak == approx(flood.outflow.peak, rel=0.01)
    assert other.map.wet.sum() == approx(flood.map.wet.sum(), rel=0.03)
    assert other.profile.arrival_s[-1] == approx(flood.profile.arrival_s[-1], rel=0.03)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "options", [{}, {"scenario": "overtopping", "base_flow": 20, "breach_method": "erosion"}], ids=["plain", "erosion"]
)
def test_giving_the_values_that_a_run_chose_changes_nothing(v_dem, tmp_path, method, options):
    values = {**DAM, "height": 10, "volume": 0.5, "length": 2 if options else None, "zas_distance": 2, **options}
    first = jusante.dambreak(dem=v_dem, **values | {"method": method}, light=True, out=tmp_path / "a")
    chosen = {name: value for name, value in summary(first.out)["inputs"].items() if name != "sha256"}
    second = jusante.dambreak(**{**chosen, "out": tmp_path / "b"})
    assert None not in [chosen[name] for name in ("length", "cell_size", "manning", "max_width")]
    assert second.flooded_km2 == first.flooded_km2
    assert (second.out / "sections.csv").read_bytes() == (first.out / "sections.csv").read_bytes()


@given(
    kind=st.sampled_from(["sunny_day", "overtopping"]),
    peak=st.floats(300, 3000),
    hours=st.floats(0.2, 6),
    crest=st.none() | st.floats(100, 600),
    spillway=st.booleans(),
    mode=st.sampled_from(["overtopping", "piping"]),
)
def test_a_breached_lake_never_tops_the_intact_one(kind, peak, hours, crest, spillway, mode):
    inflow = Hydrograph(np.array([0, 7200, 30_000.0]), np.array([10, peak, 10]))
    dam = Dam(20, crest_length=crest, freeboard=2 * spillway)
    lake = Reservoir(5e6, spillway=Rating(np.array([20, 22.0]), np.array([0, 150.0])) if spillway else None)
    outflow = dam_outflow(dam, lake, Scenario(kind, Breach(mode=mode, time=3600 * hours), inflow))
    filled = 20 + dam.freeboard * (kind == "overtopping")  # the scenario's own start
    assert outflow.head <= max(outflow.baseline.head, filled) + 0.01
