"""The study's model, on arrays, with no file."""

import builtins
import pickle
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest
from pytest import approx

from jusante.core.catalog.dambreak import METHOD
from jusante.core.hydrology.reservoir import Hydrograph
from jusante.core.messages import use_language
from jusante.core.study import (
    METHODS,
    Course,
    Dam,
    DamBreak,
    Reservoir,
    RoughnessGrid,
    Routing,
    Scenario,
    dam_outflow,
    find_site,
)
from jusante.core.study.dam import Variation
from support.valleys import BANK, SLOPE, v_terrain

DAM, LAKE = Dam(20), Reservoir(10e6)


@pytest.fixture(scope="module")
def site():
    return find_site(v_terrain(), Course((0, 0), length=4000, dam_height=20))


def normal_depth(flow, manning):
    return (flow * manning / SLOPE**0.5 / BANK * (2 * np.hypot(1, BANK) / BANK) ** (2 / 3)) ** (3 / 8)


def test_the_catalog_offers_the_tables_methods():
    assert list(METHOD.choices) == list(METHODS)


@pytest.mark.parametrize("name", ["muskingum", "1d", "2d"])
def test_a_flood_is_routed_from_arrays_with_no_file(site, name, tmp_path, monkeypatch):
    long_flood = Hydrograph(np.array([0, 600, 6000, 6600.0]), np.array([0, 2000, 2000, 0.0]))
    outflow = dam_outflow(DAM, LAKE, Scenario(hydrograph=long_flood))
    METHODS[name].route(site.valley, outflow, Routing(0.05))  # loads the compiled kernels
    with monkeypatch.context() as patched:
        patched.setattr(builtins, "open", lambda *_, **__: pytest.fail("a file was opened"))
        flood = METHODS[name].route(site.valley, outflow, Routing(0.05))
    assert flood.profile.peak_m3s == approx(2000, rel=0.02)
    assert flood.map.grid.lookup(flood.map.depth, np.array(2000.0), np.array(0.0)) == approx(
        normal_depth(2000, 0.05), rel=0.08
    )


def test_roughness_may_be_an_array(site):
    grid = site.valley.terrain.grid
    rough = RoughnessGrid(grid, np.where(grid.centres(*np.indices(grid.shape))[0] < 2000, 0.04, 0.1))
    study = DamBreak(DAM, LAKE, Scenario("design_flood", base_flow=400), METHODS["1d"], Routing(rough))
    profile = study.run(site).profile
    assert np.interp([500, 3500], profile.distance_m, profile.depth_m) == approx(
        normal_depth(400, np.array([0.04, 0.1])), rel=0.03
    )


def test_a_second_scenario_is_another_value(site):
    sunny = DamBreak(DAM, LAKE, method=METHODS["1d"])
    rainy = replace(sunny, scenario=Scenario("overtopping", base_flow=300))
    assert sunny.run(site).increment is None
    assert 0 < rainy.run(site).increment.sum() < rainy.run(site).map.wet.sum()
    assert pickle.loads(pickle.dumps(rainy)) == rainy
    with pytest.raises(FrozenInstanceError):
        sunny.dam.height = 30


def test_a_step_returns_notices_that_become_words_when_shown():
    notices = {notice.code: notice for notice in dam_outflow(Dam(120), Reservoir(1e9), peak_only=True).notices}
    assert notices["outside_fitted_range"].level == "warning"
    assert notices["regression_peak"].values["peak"] == approx(0.607 * 1e9**0.295 * 120**1.24)
    assert "103,8" in str(notices["regression_peak"])
    with use_language("pt_BR"):
        assert "103.8" in str(notices["regression_peak"])


@pytest.mark.parametrize(
    ("method", "variation", "change"),
    [
        ("simplified", Variation(peak=2), 1),
        ("1d", Variation(peak=2), 1),
        ("1d", Variation(breach_width=0.4), -1),
        ("1d", Variation(breach_time=3), -1),
        ("1d", Variation(roughness=2), 1),
    ],
)
def test_a_variation_moves_the_levels(site, method, variation, change):
    study = DamBreak(DAM, LAKE, method=METHODS[method])
    usual, varied = (np.median(study.run(site, variation=each).profile.depth_m) for each in (Variation(), variation))
    assert change * (varied - usual) > 0.3
