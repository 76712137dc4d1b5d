"""The two routing methods against analytic answers and a laboratory."""

import math

import numpy as np
import pytest

from jusante.core.hydraulics.channel import build_channel
from jusante.core.hydraulics.jump import sequent_level
from jusante.core.hydraulics.muskingum import MuskingumCunge
from jusante.core.hydraulics.saint_venant import SaintVenant
from jusante.core.hydraulics.wave import follow
from jusante.core.hydrology.reservoir import Hydrograph
from jusante.core.terrain.section import Section
from support import flumes


def prism(offsets, ground, slope, length, manning):
    sections = [Section.from_profile(np.array(offsets, float), np.array(ground) - slope * x, x) for x in (0, length)]
    return build_channel(sections, manning, 20, spacing=length / 200)


def solver(method, channel, inflow, slope):
    if method == "1d":
        return SaintVenant(channel, inflow, slope)
    return MuskingumCunge(channel, inflow, np.full(channel.bed.size, slope))


def rough_valley(seed):
    """Sections from 10 m to 3 km wide, on a bed with steps and rises."""
    random = np.random.default_rng(seed)
    beds = 300 - np.cumsum(random.choice([-2, 0, 0.1, 3, 25], 40))
    return [
        Section.from_profile(
            np.linspace(0, 10 * 300 ** random.random(), 9),
            bed + random.uniform(0, 30, 9) * (np.arange(9) != 4),
            200 * at,
        )
        for at, bed in enumerate(beds)
    ]


@pytest.mark.parametrize(
    "error",
    [lambda cells: flumes.dam_break_error(2, cells), lambda cells: flumes.dam_break_error(1, cells), flumes.bump_error],
    ids=["Ritter", "Stoker", "transcritical"],
)
def test_convergence(error):
    coarse, fine = error(100), error(400)
    assert fine < min(coarse / 2, 0.01)


def test_the_laboratory_hump():
    assert max(flumes.hump_errors().values()) < 0.1 * 0.75


def test_still_water_stays_still():
    channel = build_channel(rough_valley(1), 0.03, 300, spacing=50)
    level = np.median(channel.bed)
    depths = (level - channel.bed).clip(0)
    water = SaintVenant(channel, Hydrograph.steady(0), 0.0, level, depths)
    water.advance(600)
    assert np.abs(water.velocities).max() < 1e-8
    assert water.depths == pytest.approx(depths, abs=1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_a_flood_crosses_any_dry_valley(seed):
    flood = Hydrograph(np.array([0.0, 60, 3600]), np.array([0.0, 20_000, 0]))
    water = SaintVenant(build_channel(rough_valley(seed), 0.035, 60, spacing=40), flood, 0.002)
    wave = follow(water, flood)
    assert wave.passed
    assert water.left + water.stored == pytest.approx(3.6e7, rel=1e-3)
    assert (np.diff(wave.profile().arrival_s) >= 0).all()


@pytest.mark.parametrize("method", ["1d", "muskingum"])
def test_steady_flow_finds_the_normal_depth(method):
    channel = prism([0, 40, 60, 100], [20, 0, 0, 20], 0.002, 20_000, 1 / 15)
    water = solver(method, channel, Hydrograph.steady(1000), 0.002)
    water.depths[:], water.areas[:] = 0, 0
    water.advance(60_000)
    assert water.depths[2:] == pytest.approx(10.5075, rel=1e-3)
    head = (1000 / (20 * 10.5075 + 2 * 10.5075**2)) ** 2 / 19.6133  # in 1d the inflow enters at rest
    assert water.depths[0] == pytest.approx(10.5075 + head * (method == "1d"), rel=5e-3)


@pytest.mark.parametrize("method", ["1d", "muskingum"])
def test_a_small_wave_spreads_as_hayami_says(method):
    """A pulse on uniform flow in a wide channel: its centre moves at c, and its variance grows by 2 D x / c³."""
    slope, length, depth, manning = 0.0005, 60_000, 3.0, 0.06
    unit_flow = depth ** (5 / 3) * math.sqrt(slope) / manning
    times = np.linspace(0, 40_000, 81)
    pulse = Hydrograph(100_000 + times, 100 * unit_flow * (1 + 0.01 * np.sin(np.pi * times / 40_000) ** 2))
    water = solver(method, prism([0, 100], [0, 0], slope, length, manning), pulse, slope)
    clock, extra = np.arange(500, 200_000, 500.0), []
    for time in clock:
        water.advance(100_000 + time)
        extra.append(water.flows[[40, 140]] - 100 * unit_flow)
    weights = np.array(extra) / np.sum(extra, axis=0)
    centre = clock @ weights
    variance = clock**2 @ weights - centre**2
    celerity = 5 / 3 * unit_flow / depth
    assert np.diff(centre) == pytest.approx(30_000 / celerity, rel=0.02)
    assert np.diff(variance) == pytest.approx(unit_flow / slope * 30_000 / celerity**3, rel=0.1)


def test_muskingum_conserves_a_flood_on_a_dry_bed():
    flood = Hydrograph(np.array([0.0, 600, 7200]), np.array([0.0, 5000, 0]))
    water = solver("muskingum", prism([0, 200, 400], [20, 0, 20], 0.001, 30_000, 0.04), flood, 0.001)
    wave = follow(water, flood)
    assert water.left + water.stored == pytest.approx(1.8e7, rel=1e-3)
    assert Hydrograph(wave.times, wave.flows[:, -1]).volume == pytest.approx(water.left, rel=0.01)
    assert wave.flows.min() >= 0


def test_the_sequent_depth_of_a_rectangle():
    flume = Section.from_profile(np.array([0.0, 1]), np.zeros(2))
    assert sequent_level(flume, 3 * math.sqrt(9.80665), 1) == pytest.approx((math.sqrt(73) - 1) / 2, rel=1e-3)
    assert sequent_level(flume, 1, 1) == 1
