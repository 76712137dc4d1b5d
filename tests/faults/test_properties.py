"""What must hold in any valley. The 2D solver's properties are in ``flood2d/test_verification.py``."""

import geopandas
import numpy as np
import pytest
import shapely

import jusante
from jusante.core.hydraulics.channel import build_channel
from jusante.core.hydraulics.muskingum import MuskingumCunge
from jusante.core.hydraulics.saint_venant import SaintVenant
from jusante.core.hydrology.reservoir import Hydrograph
from jusante.core.terrain.section import Section
from support import column, raster
from support.valleys import crossings, degrees, write_dem


@pytest.mark.parametrize("seed", range(12))
def test_sections_in_a_random_valley_never_cross_and_their_bed_falls(seed, tmp_path):
    random = np.random.default_rng(seed)
    swing, wave, slope, bank, floor, noise = random.uniform((0, 150, 0.001, 2, 0, 0), (500, 700, 0.04, 40, 250, 2))

    def valley(x, y):
        away = np.abs(y - swing * np.sin(x / wave)) - floor * np.sin(x / 1100) ** 2
        return 500 - slope * x + away.clip(0) / bank + noise * random.standard_normal(x.shape)

    dem = write_dem(tmp_path / "dem.tif", valley, (-600, -1800, 6000, 1800), 30)
    dam = {"dam": degrees(0, 0), "height": random.uniform(5, 60), "volume": 10 ** random.uniform(-1, 2), "length": 4}
    out = jusante.dambreak(dem=dem, **dam, light=seed > 0, method="simplified", out=tmp_path / "out").out
    distance, bed, level = (column(out / "sections.csv", name) for name in ("distance_m", "bed_m", "level_m"))
    assert crossings(out) == 0
    assert (np.diff(distance) > 0).all()
    assert (np.diff(bed) <= 0).all()
    assert (level > bed).all()
    (area,) = geopandas.read_file(out / "study.gpkg", layer="inundation").geometry
    assert shapely.is_valid(area)
    assert area.area > 0
    if seed == 0:
        assert area.area == pytest.approx(30**2 * (raster(out / "depth.tif") > 0).sum())


@pytest.mark.parametrize("method", ["1d", "muskingum"])
@pytest.mark.parametrize("seed", range(8))
def test_routing_keeps_its_water_and_no_depth_is_negative(seed, method):
    random = np.random.default_rng(seed)
    drops = 10 ** random.uniform(-1.5, 1, 20)
    sections = [
        Section.from_profile(
            np.linspace(0, 20 * 50 ** random.random(), 7),
            bed + random.uniform(1, 30, 7) * (np.arange(7) != 3),
            250 * at,
        )
        for at, bed in enumerate(300 - np.cumsum(drops))
    ]
    channel = build_channel(sections, random.uniform(0.02, 0.1), 60, spacing=60)
    peak = 10 ** random.uniform(1, 4.3)
    flood = Hydrograph(np.array([0.0, random.uniform(10, 900), 1800]), np.array([0.0, peak, 0]))
    if method == "1d":
        water = SaintVenant(channel, flood, 0.002)
    else:
        water = MuskingumCunge(channel, flood, np.full(channel.bed.size, drops.mean() / 250))
    for time in range(120, 3601, 120):
        water.advance(time)
        assert water.depths.min() >= 0
    assert water.left + water.stored == pytest.approx(900 * peak, rel=1e-3)
