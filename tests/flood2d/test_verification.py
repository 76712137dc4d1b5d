"""The solver against exact solutions, invariants and a flume."""

import os
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, strategies
from scipy.optimize import brentq

from jusante.core.constants import GRAVITY
from jusante.core.hydraulics.shallow import _storage
from jusante.core.hydraulics.shallow._layout import GROUND
from jusante.core.hydraulics.shallow.solver import Domain, Inflow, ShallowWater, Unstable
from jusante.core.hydraulics.shallow.threads import ThreadChoice
from jusante.core.hydrology.reservoir import Hydrograph
from jusante.core.io.rasters import read_raster
from jusante.core.terrain.grid import Grid
from support import column, reference_data

EAST_OPEN = (False, False, True, False)


def model(ground, cell, depth=None, manning=0.0, edges=(False,) * 4, held=None, **options):
    return ShallowWater(Domain(Grid(0.0, 0.0, cell, ground.shape), ground, manning, held, edges), depth, **options)


def centres(length, count):
    return ((np.arange(count) + 0.5) * length / count)[None]


def convergence(errors):
    """The mean order over grids that halve their cells."""
    order = float(np.log2(errors[0] / errors[-1]) / (len(errors) - 1))
    print(f"errors {np.array(errors)}, order {order:.2f}")
    return order


def dam_break(x, time, upstream, downstream):
    """Ritter's depths on a dry bed, and Stoker's on a wet one."""
    celerity = np.sqrt(GRAVITY * upstream)
    fan = (np.clip(2 * celerity - x / time, 0, 3 * celerity) / 3) ** 2 / GRAVITY
    if downstream == 0:
        return fan

    def behind_bore(depth):
        return (depth - downstream) * np.sqrt(GRAVITY * (depth + downstream) / (2 * depth * downstream))

    middle = brentq(lambda h: 2 * (celerity - np.sqrt(GRAVITY * h)) - behind_bore(h), downstream, upstream)
    return np.where(
        x / time < middle * behind_bore(middle) / (middle - downstream), np.maximum(fan, middle), downstream
    )


@pytest.mark.parametrize(("second_order", "order", "limit"), [(True, 0.9, 0.002), (False, 0.65, 0.01)])
@pytest.mark.parametrize("downstream", [0.0, 2.0], ids=["ritter", "stoker"])
def test_a_dam_break_converges(downstream, second_order, order, limit):
    errors = []
    for count in (100, 200, 400, 800):
        x = centres(1000, count) - 500
        water = model(0 * x, 1000 / count, np.where(x < 0, 10, downstream), second_order=second_order)
        water.advance(20)
        exact = dam_break(x, 20, 10, downstream)
        errors.append(np.abs(water.depth - exact).sum() / exact.sum())
    assert convergence(errors) > order  # a kink or a bore holds any scheme to first order
    assert errors[-1] < limit


@pytest.mark.parametrize(("second_order", "order", "limit"), [(True, 1.3, 0.02), (False, 0.7, 0.15)])
def test_thackers_planar_surface_circles_its_bowl(second_order, order, limit):
    deepest, radius, offset = 10.0, 1000.0, 500.0
    turning = np.sqrt(2 * GRAVITY * deepest) / radius
    errors = []
    for count in (50, 100, 200):
        x = centres(4000, count) - 2000
        ground = deepest * ((x**2 + x.T**2) / radius**2 - 1)
        exact = (offset * deepest / radius**2 * (2 * x - offset) - ground).clip(0)
        water = model(ground, 4000 / count, exact, velocity=(0, offset * turning), second_order=second_order)
        water.advance(2 * np.pi / turning)
        errors.append(np.abs(water.depth - exact).sum() / exact.sum())
        assert water.volume_error() < 1e-6
    assert convergence(errors) > order
    assert errors[-1] < limit


def test_smooth_flow_over_a_bump_converges_at_second_order():
    def depths(count):
        x = centres(1000, count) - 500
        ground = 2 * np.exp(-((x - 50) ** 2 + x.T**2) / 150**2)
        water = model(ground, 1000 / count, 5 + 0.5 * np.exp(-(x**2 + x.T**2) / 120**2) - ground, 0.03)
        water.advance(20)
        return water.depth.astype(float)

    grids = [depths(count) for count in (50, 100, 200, 400)]
    errors = [
        np.abs(fine.reshape(len(coarse), 2, -1, 2).mean(axis=(1, 3)) - coarse).mean()
        for coarse, fine in pairwise(grids)
    ]
    assert convergence(errors) > 1.75


@pytest.mark.parametrize("second_order", [True, False])
@pytest.mark.parametrize(("name", "level"), [("malpasset/dem_15m.tif", 60.0), ("rockfall_alps_5m/dem.tif", None)])
def test_a_lake_on_real_terrain_stays_at_rest(name, level, second_order):
    grid, ground = read_raster(reference_data(name))
    depth = ((level or np.nanmedian(ground)) - ground.astype(float)).clip(0)
    water = ShallowWater(Domain(grid, ground, 0.03), depth, second_order=second_order)
    water.advance(300)
    assert np.nanmax(np.abs(water.depth - depth)) < 1e-4
    assert np.nanmax(water.flood_map().velocity) < 1e-4
    assert water.cell_updates < 20 * grid.size  # still water is not swept


@pytest.mark.parametrize(("second_order", "tolerance"), [(True, 0.005), (False, 0.15)])
@pytest.mark.parametrize(("slope", "flow"), [(0.3, 0.01), (0.3, 1.0), (0.05, 0.1), (1.0, 0.5)])
def test_a_sheet_on_a_steep_rough_slope_has_its_normal_depth(slope, flow, second_order, tolerance):
    """The ground falls 30 to 1300 depths in each 90 m cell. First order drains slow sheets too well."""
    source = Inflow(Hydrograph.steady(90 * flow), np.array([0]), np.array([0]), np.ones(1))
    ground = 3000 - slope * centres(2700, 30)
    water = model(ground, 90.0, None, 0.08, EAST_OPEN, inflow=source, second_order=second_order)
    water.advance(30_000)
    normal = (flow * 0.08 / slope**0.5) ** 0.6
    assert water.depth[0, 10:25] == pytest.approx(normal, rel=tolerance)
    assert water.velocity()[0][0, 10:25] == pytest.approx(flow / normal, rel=tolerance)
    assert water.face_flows[0, 0, 10:25] == pytest.approx(flow, rel=1e-3)
    assert water.volume_error() < 1e-4  # a steady flow repeats its rounding at every step


def test_a_circular_dam_break_stays_symmetric_to_the_bit():
    x = centres(200, 200) - 100
    water = model(np.zeros((200, 200)), 1.0, np.where(np.hypot(x, x.T) < 30, 10.0, 0.5), 0.02)
    water.advance(5)
    depth = water.depth
    assert all(np.array_equal(depth, other) for other in (depth.T, depth[::-1], depth[:, ::-1]))
    # The bore is as far out along a diagonal as along an axis.
    along_axis, along_diagonal = (np.count_nonzero(line > 1) for line in (depth[100], np.diag(depth)))
    assert along_diagonal * 2**0.5 == pytest.approx(along_axis, abs=3)


def test_the_flume_with_a_triangular_hump():
    measured = reference_data("lab_triangular_hump/depths.csv")
    x = centres(38, 760)
    water = model(np.interp(x, (25.5, 28.5, 31.5), (0, 0.4, 0)), 0.05, 0.75 * (x < 15.5), 0.0125, EAST_OPEN)
    gauges = np.array([2, 4, 8, 10, 11, 13, 20])
    series = []
    for time in column(measured, "t_s"):
        water.advance(time)
        series.append(np.interp(15.5 + gauges, x[0], water.depth[0]))
    observed = np.column_stack([column(measured, f"G{gauge}") for gauge in gauges])
    errors = np.sqrt(np.nanmean((np.array(series) - observed) ** 2, axis=0))
    print("RMSE (m)", errors.round(3))
    assert errors.max() < 0.075  # a tenth of the reservoir's depth
    assert water.volume_error() < 1e-5


@given(strategies.integers(0, 2**32), strategies.sampled_from([0.1, 5.0, 100.0]), strategies.booleans())
def test_rough_ground_with_walls_keeps_its_water_and_no_depth_is_negative(seed, relief, second_order):
    random = np.random.default_rng(seed)
    shape = tuple(random.integers(1, 70, 2))
    ground = np.where(random.random(shape) < 0.1, np.nan, 1000 + relief * random.random(shape))
    depth = (random.random(shape) < 0.3) * 10 ** random.uniform(-4, 1.3, shape)
    edges, held = tuple(random.random(4) < 0.5), random.random(shape) < 0.01
    water = model(ground, 10.0, depth * ~held, 0.03, edges, held, second_order=second_order)
    for _ in range(40):
        water.advance(1000, steps=3)
        assert water.depth.min() >= 0
        # Ritter's front after a fall through the whole relief; the last film on a cliff may pass it, but not run away.
        assert np.hypot(*water.velocity()).max() < 2 * np.sqrt(GRAVITY * (4 * 20 + 2 * relief))
    assert not water.depth[np.isnan(ground) & ~held].any()
    assert water.volume_error() < 1e-6


@given(
    strategies.integers(0, 2**32), strategies.sampled_from([(0.1, 0), (3, 0), (3, 2), (0, 2)]), strategies.booleans()
)
def test_leaving_out_dry_and_still_tiles_changes_no_bit(seed, setting, second_order):
    """On a grid too small for halved steps, against one whose every tile is swept."""
    random, (relief, lake) = np.random.default_rng(seed), setting
    ground = np.round(64 * relief * random.random((30, 26))) / 64  # so that the lake is level to the bit
    depth = (lake - ground).clip(0)
    depth[tuple(slice(start, start + 3) for start in random.integers(0, 23, 2))] = 8
    sparing, whole = (model(ground, 10.0, depth, 0.03, second_order=second_order) for _ in range(2))
    for _ in range(80):
        _storage.wake(whole._fields, whole._fields.cells[GROUND] < 1000)
        whole._clock["top"], whole._clock["bottom"] = 0, len(whole._fields.bands)
        for water in (sparing, whole):
            water.advance(1000, steps=1)
    assert np.array_equal(sparing.depth, whole.depth)
    assert np.array_equal(sparing.flood_map().arrival, whole.flood_map().arrival, equal_nan=True)
    assert sparing.cell_updates < whole.cell_updates


def stretch_of_steps(water, until):
    """Advance, and return the mean step over that of the fastest cell. Above 1, fast tiles took steps in halves."""
    start, shortest = water.time, 0.0
    while water.time < until:
        water.advance(until, steps=1)
        shortest += water.time_step
    return (until - start) / shortest


@pytest.mark.parametrize("turns", range(4))
def test_a_bore_keeps_its_speed_and_height_beside_slow_water_that_takes_longer_steps(turns):
    """Stoker's dam break runs into a shallow stream, whose tiles are halved as the bore reaches them."""
    x = centres(4000, 800) - 600 + np.zeros((40, 1))
    drift, (east, north) = -0.5, ((1, 0), (0, 1), (-1, 0), (0, -1))[turns]
    depth = np.rot90(np.where(x < 0, 10, 1.0), turns)
    water = model(0 * depth, 5.0, depth, velocity=(drift * east, drift * north))
    assert stretch_of_steps(water, 25) > 1.4
    near = np.abs(x) < 320  # the walls at the ends are not yet felt here
    found, exact = np.rot90(water.depth, -turns)[near], dam_break(x[near] - 25 * drift, 25, 10, 1.0)
    assert np.abs(found - exact).sum() / exact.sum() < 0.01  # a hundred cells span the waves
    behind_bore = (x > 60) & (x < 200)
    assert np.rot90(water.flood_map().depth, -turns)[behind_bore] == pytest.approx(exact[exact > 1][-1], rel=0.01)
    assert water.volume_error() < 1e-6


@pytest.mark.parametrize("turns", range(4))
def test_a_front_on_dry_ground_is_as_near_to_ritters_in_halved_steps_as_in_whole_ones(turns):
    def error_and_stretch(rows, turns):
        x = centres(4000, 800) - 3400 + np.zeros((rows, 1))
        shelf = np.where(x < -1000, 9.0, 0)  # its slow waves make halving pay, and a drift keeps it swept
        depth = np.where(x < 0, 10 - shelf, 0)
        water = model(np.rot90(shelf, turns), 5.0, np.rot90(depth, turns), velocity=(1e-3, 1e-3))
        stretch, near = stretch_of_steps(water, 25), x > -320
        found, exact = np.rot90(water.depth, -turns)[near], dam_break(x[near], 25, 10, 0)
        assert x[near][found > 0.5].max() == pytest.approx(x[near][exact > 0.5].max(), abs=5)
        assert water.volume_error() < 1e-6
        return np.abs(found - exact).sum() / exact.sum(), stretch

    (halved, longer), (whole, usual) = error_and_stretch(40, turns), error_and_stretch(1, 0)  # one row is too few tiles
    assert longer > 1.4 > 1.01 > usual
    assert halved < 1.05 * whole < 0.01


def rough_flood(west=0):
    """A collapse among puddles, with so many columns of wall to its west."""
    random = np.random.default_rng(2)
    ground, depth = 2 * random.random((90, 120)), 0.3 * (random.random((90, 120)) < 0.1)
    depth[35:55, 50:70] = 15
    ground, depth = (np.pad(each, ((0, 0), (west, 0)), constant_values=np.nan) for each in (ground, depth))
    return model(ground, 5.0, depth, 0.03)


def outcome(water):
    assert stretch_of_steps(water, 12) > 1.2
    flood = water.flood_map()
    return np.nan_to_num([water.depth, flood.velocity, flood.arrival, flood.duration])[..., -120:]


@pytest.mark.parametrize("west", [400, 448, 960])
def test_a_flood_has_the_same_bits_far_along_a_wide_grid(west):
    """There it crosses from one word of a set of tiles into the next."""
    assert np.array_equal(outcome(rough_flood(west)), outcome(rough_flood()))


@pytest.mark.parametrize(("first", "later"), [(2, 2), (5, 5), (16, 16), (2, 16)])
def test_a_flood_has_the_same_bits_however_its_bands_are_shared(first, later, monkeypatch):
    monkeypatch.setattr(ThreadChoice, "count", 1)
    alone = outcome(rough_flood())
    monkeypatch.setattr(ThreadChoice, "count", first)
    shared = rough_flood()
    monkeypatch.setattr(ThreadChoice, "count", later)
    assert np.array_equal(outcome(shared), alone)


@given(strategies.integers(0, 2**32), strategies.sampled_from([0.1, 1.0, 3.0]), strategies.booleans())
def test_halved_steps_keep_the_water_on_rough_porous_ground(seed, relief, second_order):
    random = np.random.default_rng(seed)
    shape, (row, column) = (130, 130), random.integers(0, 110, 2)
    ground = np.where(random.random(shape) < 0.05, np.nan, 1000 + relief * random.random(shape))
    depth = (random.random(shape) < 0.3) * 10 ** random.uniform(-4, 0, shape)
    depth[row : row + 20, column : column + 20] = 30
    cells = np.unravel_index(random.choice(np.flatnonzero(ground > 0), 50), shape)
    held = random.random(shape) < 0.01
    held[cells] = False
    domain = Domain(Grid(0, 0, 10, shape), ground, 0.03, held, (True,) * 4, random.uniform(0.5, 2, shape).clip(max=1))
    inflow = Inflow(Hydrograph(np.array([0.0, 20]), np.array([0.0, 500])), *cells, np.ones(50))
    water = ShallowWater(domain, depth * ~held, inflow, second_order=second_order)
    assert stretch_of_steps(water, 15) > 1.2
    assert water.depth.min() >= 0
    assert not water.depth[np.isnan(ground) & ~held].any()
    assert water.volume_error() < 1e-6


@pytest.mark.parametrize("porosity", [1, 0.5, 0.25])
@pytest.mark.parametrize("froude", [(0, 0), (1, 0), (0.7, 0.7), (1, 1), (4, 1)])
def test_ripples_on_a_stream_die_out_at_any_porosity(froude, porosity):
    """The time step is within the scheme's limit."""
    depth = 1 + 1e-3 * np.random.default_rng(0).standard_normal((260, 260))
    domain = Domain(Grid(0, 0, 1, depth.shape), 0 * depth, 0.0, None, (True,) * 4, np.full(depth.shape, porosity))
    water = ShallowWater(domain, depth, velocity=tuple(GRAVITY**0.5 * np.array(froude)))
    water.advance(1e9, steps=60)
    assert water.depth[120:140, 120:140].std() < 3e-4


@pytest.mark.parametrize("side", range(4))
def test_only_the_open_edge_lets_water_out(side):
    water = model(np.zeros((21, 21)), 1.0, np.ones((21, 21)), edges=tuple(np.arange(4) == side))
    water.advance(2)
    middles = water.depth[(10, -1, 10, 0), (0, 10, -1, 10)]  # west, south, east, north
    assert (middles < 0.9).tolist() == (np.arange(4) == side).tolist()
    assert water.outflow == pytest.approx(21 * 2 * 8 / 27 * GRAVITY**0.5, rel=0.1)  # Ritter's flow at the dam


def test_the_records_of_a_filling_tank():
    """It rises 1 mm/s for 600 s behind a sill of 10 m."""
    hydrograph = Hydrograph(np.array([0, 100, 100.001, 700, 700.001]), np.array([0, 0, 0.1, 0.1, 0]))
    water = model(np.array([[0.0, 10.0]]), 10.0, inflow=Inflow(hydrograph, np.array([0]), np.array([0]), np.ones(1)))
    water.advance(1000)
    flood = water.flood_map()
    assert flood.wet.tolist() == [[True, False]]
    assert flood.depth[0, 0] == pytest.approx(0.6, rel=1e-4)
    assert flood.rise_rate[0, 0] == pytest.approx(1e-3, rel=0.1)
    times = [flood.arrival[0, 0], flood.peak_time[0, 0], flood.duration[0, 0]]
    assert times == pytest.approx([110, 700, 890], abs=20)


def test_a_runaway_stops_and_says_where():
    source = Inflow(Hydrograph.steady(1e12), np.array([7]), np.array([30]), np.ones(1))
    with pytest.raises(Unstable, match=r"x = 30\.5, y = -7\.5"):
        model(np.zeros((40, 40)), 1.0, inflow=source).advance(10)


def test_threads_are_dropped_while_they_are_slower_and_taken_up_again(monkeypatch):
    monkeypatch.setattr("numba.get_num_threads", lambda: 4)
    choice = ThreadChoice()
    for threaded_pace, best in ((0.3, 4), (5.0, 1), (0.3, 4)):
        counts = []
        for _ in range(200):
            counts.append(choice.count)
            choice.record(threaded_pace if counts[-1] == 4 else 1.0, 1)
        assert counts[100:].count(best) >= 98


_DIGEST = """
import hashlib, numpy as np
from jusante.core.hydraulics.shallow.solver import Domain, Grid, ShallowWater
random = np.random.default_rng(1)
ground, depth = random.random((2, 200, 150)) * [[[3]], [[1]]]
depth[50:120, 40:90] += 8
water = ShallowWater(Domain(Grid(0, 0, 5, ground.shape), ground, 0.03, None, (True,) * 4), depth)
water.advance(20)
assert water.steps * water.time_step < 18  # the fast tiles were halved
flood = water.flood_map()
print(hashlib.sha256(np.array([water.depth, flood.velocity, flood.arrival]).tobytes()).hexdigest(), water.outflow)
"""


def test_the_same_bits_on_any_threads_and_any_processor():
    variants = [
        {"NUMBA_NUM_THREADS": "1"},
        {"NUMBA_NUM_THREADS": "2"},
        {"NUMBA_NUM_THREADS": "3", "NUMBA_THREADING_LAYER": "workqueue"},
        {"NUMBA_NUM_THREADS": "1", "NUMBA_CPU_NAME": "generic"},
    ]
    digests = {
        subprocess.check_output([sys.executable, "-c", _DIGEST], env={**os.environ, **variant}, text=True)
        for variant in variants
    }
    assert len(digests) == 1
