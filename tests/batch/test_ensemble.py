import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.stats import norm

import jusante
from jusante.core.hydraulics.ensemble import Footprint, draw_factors, flood_bands, variance_shares
from jusante.core.terrain.error import ErrorField
from jusante.core.terrain.grid import Grid
from jusante.core.workflows.dambreak.steps import ensemble as members
from support import column, raster
from support.valleys import DAM, layer, write_shapes

NO_SPREAD = {"peak_spread": 1, "width_spread": 1, "time_spread": 1, "roughness_spread": 1, "dem_error": 0}
SHORT = {**DAM, "length": 2}


def bands(out, name):
    return [raster(out / f"{name}_p{percent}.tif") for percent in ("05", "50", "95")]


@pytest.mark.parametrize("method", ["simplified", "1d"])
def test_with_no_spread_an_ensemble_is_the_single_run(method, v_dem, tmp_path):
    people = write_shapes(tmp_path / "p.gpkg", [shapely.box(-100, -500, 3000, 500)], pop=[3100])
    result = jusante.dambreak(
        dem=v_dem, **SHORT | {"method": method}, population=people, members=3, **NO_SPREAD, out=tmp_path
    )
    for name in ("depth", "arrival"):
        for band in bands(tmp_path, name):
            np.testing.assert_array_equal(band, raster(tmp_path / f"{name}.tif"))
    assert np.nanmin(raster(result.out / "probability.tif")) == 1
    assert set(result.ensemble.flooded_km2.values()) == {result.flooded_km2}
    assert set(result.ensemble.population_at_risk.values()) == {result.population_at_risk}
    assert result.ensemble.driver is None


def test_bands_nest_and_a_seed_repeats_on_any_number_of_processes(v_dem, tmp_path, monkeypatch):
    monkeypatch.setattr(members, "core_budget", lambda: 1)
    result = jusante.dambreak(dem=v_dem, **SHORT, members=20, out=tmp_path / "one")
    for name in ("depth", "arrival"):
        low, middle, high = np.nan_to_num(bands(result.out, name))
        assert (low <= middle).all() and (middle <= high).all() and (low < high).any()
    extents = layer(result.out, "extents").set_index("percentile").geometry
    assert extents[95].covers(extents[50]) and extents[50].covers(extents[5])

    monkeypatch.setattr(members, "core_budget", lambda: 2)
    monkeypatch.setattr(members, "_WORTH_PROCESSES", 0)
    jusante.dambreak(dem=v_dem, **SHORT, members=20, out=tmp_path / "two")
    for name in ("ensemble.csv", "depth_p95.tif"):
        assert (tmp_path / "one" / name).read_bytes() == (tmp_path / "two" / name).read_bytes()


def test_in_a_v_the_area_follows_mannings_law_and_the_wider_spread_drives_it(v_dem, tmp_path):
    spreads = {**NO_SPREAD, "peak_spread": 1.1, "roughness_spread": 1.4}
    result = jusante.dambreak(dem=v_dem, **DAM, members=16, **spreads, light=True, out=tmp_path)
    flow, roughness = (column(tmp_path / "ensemble.csv", f"{name}_factor") for name in ("peak", "roughness"))
    expected = result.flooded_km2 * (flow * roughness) ** (3 / 8)
    assert column(tmp_path / "ensemble.csv", "flooded_km2") == approx(expected, abs=6000 * 25 / 1e6)  # a row of cells
    assert result.ensemble.driver == "roughness"


def test_draws_fill_every_stratum_once():
    factors = draw_factors({"peak": 2.0, "roughness": 1.3}, 50, seed=4)
    assert sorted((50 * norm.cdf(np.log(factors["peak"]) / np.log(2))).astype(int)) == list(range(50))


def test_variance_shares_of_a_known_sum():
    factors = draw_factors({"a": np.e, "b": np.e}, 4000, seed=1)
    noise = np.random.default_rng(0).normal(size=4000)
    shares, rest = variance_shares(factors, 2 * np.log(factors["a"]) + np.log(factors["b"]) + noise)
    assert (shares["a"], shares["b"], rest) == approx((4 / 6, 1 / 6, 1 / 6), abs=0.02)


def test_bands_count_dry_members_as_no_depth():
    wet = [Footprint(np.array([1]), np.array([depth]), np.array([10.0 * depth])) for depth in range(1, 9)]
    dry = [Footprint(np.array([], int), np.array([]), np.array([]))] * 12
    found = flood_bands(wet + dry, Grid(0, 0, 1, (1, 2)))
    assert (found.probability[0, 1], found.depth[95][0, 1], found.arrival[5][0, 1]) == (0.4, 7, 10)
    assert np.isnan(found.depth[50]).all()


def test_the_dems_error_has_the_stated_size_and_correlation():
    grid = Grid(0, 60_000, 50.0, (1200, 1200))
    error = ErrorField.draw(grid.bounds, 2.0, 500.0, np.random.default_rng(3)).on(grid)
    assert error.std() == approx(2.0, rel=0.04)
    assert np.mean(error[:, 10:] * error[:, :-10]) / error.var() == approx(np.exp(-1), abs=0.03)
