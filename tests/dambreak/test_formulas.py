"""Check values worked out from the published formulas, and closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

import jusante
from jusante.core.breach.peak import REGRESSIONS, concrete_peak, instantaneous_peak, regression_peak
from jusante.core.catalog.valley import PEAK_FORMULA
from jusante.core.hydraulics.attenuation import ciria_length, ciria_peak, peak_share, study_length
from jusante.core.hydraulics.uniform import normal_level
from jusante.core.terrain.section import Section
from jusante.core.terrain.valley import falling_bed
from support import rows

G = 9.80665
COURSE = {
    "kirkpatrick": 13899.3, "scs": 15986.7, "usbr": 18394.3, "singh_snorrason_height": 14971.5,
    "singh_snorrason_volume": 6239.6, "evans": 7172.8, "mmc": 5228.3, "hagen_course": 29941.7, "macdonald": 6836.4,
    "macdonald_envelope": 22332.0, "costa_course": 5350.6, "froehlich_1995": 10198.6,
}  # fmt: skip


def test_the_peak_tool_gives_the_courses_twelve(tmp_path):
    result = jusante.peak(height=41, volume=35, dam_type="earth", out=tmp_path)
    table = {row["formula"]: float(row["peak_m3s"]) for row in rows(tmp_path / "peaks.csv")}
    assert {name: table[name] for name in COURSE} == approx(COURSE, abs=0.06)
    assert result.peak_m3s == approx(10198.6, abs=0.06)
    assert not result.warnings


def test_variants_are_named_apart_and_all_offered():
    peaks = [REGRESSIONS[name](10e6, 20) for name in ("hagen_td39", "hagen_course", "costa_td39", "costa_course")]
    assert peaks == approx([7637, 11627, 3007, 2339], abs=0.6)
    assert set(PEAK_FORMULA.choices) == {"ana", *REGRESSIONS}


def test_mmc_wins_behind_a_low_dam():
    assert regression_peak(100e6, 30) == (approx(12265, abs=1), "mmc")
    assert regression_peak(100e6, 30, "froehlich_1995")[0] == approx(9437, abs=1)


def test_a_dam_outside_the_fitted_range_is_a_warning(tmp_path):
    assert "outside that range" in jusante.peak(height=150, volume=2000, dam_type="earth", out=tmp_path).warnings[0]


def test_instantaneous_peak_is_ritters():
    depths = np.array([0.0, 40.0])
    assert instantaneous_peak(depths, np.array([100.0, 100.0])) == approx(8 / 27 * 100 * G**0.5 * 40**1.5, rel=2e-3)
    triangle = (4 / 5) ** 5 * (120 * 40 / 2) * math.sqrt(G * 40 / 2)
    assert concrete_peak(40, "arch", 120) == approx(triangle, rel=2e-3)
    parabola = (3 / 4) ** 4 * (2 / 3 * 120 * 40) * math.sqrt(G * 40 * 2 / 3)
    assert concrete_peak(40, "gravity", 120) == approx(parabola / 2, rel=2e-3)


@pytest.mark.parametrize(("volume", "share"), [(6.3e6, 0.7511), (1e6, 0.5942), (6.2e6, 0.8354)])
def test_share_of_the_peak_at_ten_kilometres(volume, share):
    assert peak_share(np.array([0, 10_000]), volume) == approx([1, share], abs=5e-5)


def test_length_of_valley():
    lengths = [study_length(hm3 * 1e6) / 1000 for hm3 in (1, 10, 100, 500, 5000)]
    assert lengths == approx([7.00, 9.36, 30.70, 85.17, 100], abs=0.006)


def test_ciria_attenuation():
    assert ciria_length(1000, 1800, 200, 0.005, 0.05, 2.5) == approx(104_274, abs=1)
    assert ciria_peak(1000, 1800, 5000, 200, 0.005, 0.05, 2.5) == approx(953.18, abs=0.005)


def test_normal_depth_in_a_trapezoid():
    section = Section.from_profile([0, 40, 60, 100], [20, 0, 0, 20])
    assert normal_level(section, 1000, 0.002, 1 / 15) == approx(10.5075, abs=1e-3)


def test_a_dry_island_is_not_water_and_a_side_hollow_is_left_out():
    offsets, ground = [0, 10, 20, 30, 40], [10, 0, 10, 2, 10]
    main, side = 10 * 5 / 2, 7.5 * 3 / 2
    assert Section.from_profile(offsets, ground, braided=True).wetted(5).area == approx(main + side)
    assert Section.from_profile(offsets, ground).wetted(5) == approx((main, 10 * 2**0.5, 10))


def test_the_bed_cuts_a_sill_and_ignores_a_lone_pit():
    distance = np.arange(400) * 25.0
    true = 100 - 0.002 * distance
    floor = true.copy()
    floor[100:120] += 50
    floor[250] -= 15
    bed = falling_bed(distance, floor)
    assert (np.diff(bed) < 0).all()
    assert bed == approx(true, abs=1.2)
