"""The whole study on terrain whose answer is known."""

import numpy as np
import pytest
import shapely
from pytest import approx

import jusante
from jusante.core.io.rasters import read_raster
from support import column, raster, raster_at, rows
from support.valleys import BANK, DAM, SLOPE, crossings, degrees, layer, local, utm, v_valley, write_dem, write_shapes


def normal_depth(flow, manning=1 / 15):
    """In a V: A = m h², and R = m h / (2 √(1 + m²))."""
    return (flow * manning / (BANK * (BANK / (2 * np.hypot(1, BANK))) ** (2 / 3) * SLOPE**0.5)) ** (3 / 8)


def study(tmp_path, surface, bounds=(-1000, -1000, 9000, 1000), **values):
    dem = write_dem(tmp_path / "dem.tif", surface, bounds)
    return jusante.dambreak(dem=dem, **{**DAM, **values}, out=tmp_path / "study")


def test_v_valley_has_its_analytic_flow_depth_velocity_and_area(v_study):
    table = v_study.out / "sections.csv"
    distance = column(table, "distance_m")
    flow = 0.607 * 10e6**0.295 * 20**1.24 * 10 ** (-0.01243 * distance / 1000)
    depth = normal_depth(flow)
    assert column(table, "peak_m3s") == approx(flow, rel=1e-5)
    assert column(table, "bed_m") == approx(200 - SLOPE * distance, abs=0.02)
    assert column(table, "depth_m") == approx(depth, rel=0.01)
    assert column(table, "velocity_ms") == approx(flow / (BANK * depth**2), rel=0.02)
    assert v_study.flooded_km2 == approx(2 * BANK * depth.mean() * 6000 / 1e6, rel=0.05)
    celerity = np.sqrt(9.80665 * depth / 2)
    assert column(table, "arrival_s")[-1] == approx(6000 * np.mean(1 / celerity), rel=0.02)


def test_the_surface_is_level_across_and_smooth_along(v_study):
    level = raster(v_study.out / "water_level.tif")
    inner = level[:, ~np.isnan(level).all(axis=0)][:, 3:-3]
    assert (np.nanmax(inner, axis=0) - np.nanmin(inner, axis=0)).max() < 0.12
    assert np.diff(np.nanmean(inner, axis=0)) == approx(-20 * SLOPE, abs=0.06)


def test_water_stays_between_the_dam_and_the_last_section(v_study):
    area = layer(v_study.out, "inundation").geometry[0]
    assert area.is_valid
    assert area.area / 1e6 == approx(v_study.flooded_km2)
    assert (local(area)[:, 0].min(), local(area)[:, 0].max()) == approx((0, 6000), abs=25)


def test_normal_depth_and_the_classic_layout_are_choices(v_dem, tmp_path):
    jusante.dambreak(dem=v_dem, **DAM, layout="classic", friction_slope="bed", manning=0.04, out=tmp_path)
    table = tmp_path / "sections.csv"
    assert column(table, "distance_m") == approx(np.linspace(0, 6000, 21), abs=0.1)
    assert column(table, "depth_m") == approx(normal_depth(column(table, "peak_m3s"), 0.04), rel=0.01)
    jusante.sections(
        dem=v_dem,
        river=tmp_path / "study.gpkg",
        height=20,
        volume=10,
        layout="classic",
        method="simplified",
        out=tmp_path / "s",
    )
    assert len(rows(tmp_path / "s" / "profiles.csv")) == 21 * 81


def test_ciria_follows_its_equations_step_by_step(v_dem, tmp_path):
    result = jusante.dambreak(dem=v_dem, **DAM | {"method": "ciria"}, out=tmp_path)
    flow = result.peak_m3s
    for _ in range(600):
        width = 2 * BANK * normal_depth(flow)
        flow *= np.exp(-10 / (2.5 * width**-0.2 * SLOPE**1.9 * 15**1.8 * flow**0.2 * (10e6 / flow) ** 2))
    assert result.peak_m3s - column(tmp_path / "sections.csv", "peak_m3s")[-1] == approx(
        result.peak_m3s - flow, rel=0.02
    )


def test_water_backs_into_a_tributary_but_not_into_a_hollow_behind_a_ridge(tmp_path):
    def surface(x, y):
        tributary = np.where(y > 0, 200 - SLOPE * 3000 + 0.004 * y + np.abs(x - 3000) / 5, np.inf)
        return np.where(np.hypot(x - 2000, y + 500) < 120, 170, np.minimum(v_valley(x, y), tributary))

    out = study(tmp_path, surface).out
    mouth, far, hollow = raster_at(out / "water_level.tif", utm(3000, 0), utm(3000, 800), utm(2000, -500))
    assert far == approx(mouth, abs=0.3)
    assert np.isnan(hollow)


def test_a_topped_saddle_does_not_fill_the_valley_beyond(tmp_path):
    def surface(x, y):
        saddle = np.where(y < 0, 200 - SLOPE * 3000 + 7 + np.abs(x - 3000) / 5, np.inf)
        return np.minimum(np.minimum(v_valley(x, y), saddle), np.where(y < -300, 500 + y, np.inf).clip(100))

    result = study(tmp_path, surface)
    assert result.max_depth_m < 12
    assert any("spills over a divide" in warning for warning in result.warnings)


def test_a_hairpin_has_no_crossing_sections_and_a_valid_footprint(tmp_path):
    turn = np.linspace(-np.pi / 2, np.pi / 2, 30)
    axis = shapely.LineString([(-1000, 0), *zip(2500 + 200 * np.cos(turn), 200 + 200 * np.sin(turn)), (-1000, 400)])

    def surface(x, y):
        points = shapely.points(x, y)
        return 200 - SLOPE * shapely.line_locate_point(axis, points) + shapely.distance(axis, points) / 5

    for layout in ("automatic", "classic"):
        result = study(tmp_path, surface, (-1000, -800, 3600, 1200), length=5, layout=layout)
        assert crossings(result.out) == 0
        assert layer(result.out, "inundation").geometry[0].is_valid
        assert shapely.distance(axis, shapely.points(local(layer(result.out, "river").geometry))).max() < 25
        apex, neck = raster_at(result.out / "depth.tif", utm(2700, 200), utm(1000, 200))
        assert apex > 5
        assert np.isnan(neck)


def test_a_false_sill_is_cut_and_makes_no_lake(tmp_path, v_study):
    result = study(tmp_path, lambda x, y: np.maximum(v_valley(x, y), np.minimum(215, 275 - np.abs(x - 3000))))
    assert result.sill_cut_m == approx(30, abs=3)
    before, clean = (raster_at(out / "depth.tif", utm(2000, 0))[0] for out in (result.out, v_study.out))
    assert before < clean + 3


def dammed(x, y):
    """A lake at 230 m behind a dam whose face ends at x = 0."""
    return np.maximum(v_valley(x, y), np.minimum(230, 200 - x / 2.5))


@pytest.mark.parametrize("click", [(-600, 0), (-80, 60), (-100, 380), (0, 250)], ids=["lake", "crest", "shore", "bank"])
def test_the_toe_is_found_from_anywhere_near_the_dam(tmp_path, click):
    dem = write_dem(tmp_path / "dem.tif", dammed)
    result = jusante.river(dem=dem, dam=degrees(*click), height=30, length=3, out=tmp_path / "river")
    line = local(layer(result.out, "river").geometry)
    assert line[0] == approx((0, 0), abs=150)
    assert line[-1] == approx((3000, 0), abs=150)
    assert result.dam_moved_m == approx(np.hypot(*(line[0] - click)), abs=1)


def test_the_river_says_why_it_stops(tmp_path, v_dem):
    def stop(dem, length):
        result = jusante.river(dem=dem, dam=DAM["dam"], length=length, out=tmp_path / "river")
        return result.river_stop, result.length_km, len(result.warnings)

    coast = write_dem(tmp_path / "coast.tif", lambda x, y: np.where(x < 4000, v_valley(x, y) - 180, 0))
    assert stop(v_dem, 7) == ("length", approx(7), 0)
    assert stop(v_dem, 20) == ("edge", approx(9, abs=0.05), 1)
    assert stop(coast, 20) == ("sea", approx(4, abs=0.05), 0)


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "kml"])
def test_a_users_river_reversed_in_parts_and_in_degrees_gives_the_same_study(suffix, v_dem, v_study, tmp_path):
    parts = [[(6000, 0), (4000, 0)], [(-500, 0), (1500, 0)], [(3990, 0), (1500, 0)]]
    river = write_shapes(tmp_path / f"river.{suffix}", map(shapely.LineString, parts), crs=4326)
    result = jusante.dambreak(dem=v_dem, **DAM, river=river, out=tmp_path / "study")
    assert result.flooded_km2 == approx(v_study.flooded_km2, rel=0.01)
    assert result.max_depth_m == approx(v_study.max_depth_m, abs=0.05)


def test_a_users_sections_in_any_order_and_direction(v_dem, tmp_path):
    lines = [[(6000, -400), (6000, 400)], [(0, 400), (0, -400)], [(3000, -400), (3000, 0), (3050, 400)]]
    astray = [(2000, 500), (2000, 900)]
    sections = write_shapes(tmp_path / "sections.gpkg", map(shapely.LineString, [*lines, astray]))
    result = jusante.dambreak(dem=v_dem, **DAM, sections=sections, out=tmp_path / "study")
    table = result.out / "sections.csv"
    assert column(table, "distance_m") == approx([0, 3000, 6000], abs=0.1)
    assert column(table, "depth_m") == approx(normal_depth(column(table, "peak_m3s")), rel=0.02)
    assert any("left out: features 4" in warning for warning in result.warnings)


def test_sections_too_short_for_their_flood_are_a_warning(v_dem, tmp_path):
    result = jusante.dambreak(dem=v_dem, **DAM, max_width=100, out=tmp_path)
    assert any("passes an end" in warning for warning in result.warnings)


def test_gauges_give_the_ground_where_dry_and_nothing_off_the_map(v_dem, tmp_path):
    points = {"wet": utm(3000, 0), "dry": utm(3000, 400), "away": utm(90_000, 0)}
    (tmp_path / "g.csv").write_text("id,x,y\n" + "".join(f"{name},{x},{y}\n" for name, (x, y) in points.items()))
    out = jusante.dambreak(dem=v_dem, **DAM, gauges=tmp_path / "g.csv", out=tmp_path / "study").out
    wet, dry, away = rows(out / "gauges.csv")
    assert float(wet["max_level_m"]) - float(wet["max_depth_m"]) == approx(185, abs=0.02)
    assert (float(dry["max_level_m"]), float(dry["max_depth_m"]), dry["arrival_s"]) == (225, 0, "")
    assert list(away.values()) == ["away", "", "", ""]


def test_a_small_reservoir_does_not_fill_a_whole_side_plain(tmp_path):
    def surface(x, y):
        plain = np.where((y > 0) & ((np.abs(x + y - 1000) < 30) | (y > 300)), 195.2 + y * 1e-5, np.inf)
        return np.minimum(v_valley(x, y), plain)

    result = study(tmp_path, surface, (-1000, -500, 5000, 4000), height=6, volume=0.05, length=3)
    grid, depth = read_raster(result.out / "depth.tif")
    on_plain = grid.centres(*np.indices(grid.shape))[1] > utm(0, 500)[1]
    assert raster_at(result.out / "depth.tif", utm(680, 320)) > 0
    assert np.nansum(depth[on_plain]) * 20**2 < 0.05e6  # left level, it would hold hundreds of reservoirs


def test_tracing_ends_when_the_river_leaves_its_window_just_short_of_the_length(v_dem, tmp_path):
    assert jusante.river(dem=v_dem, dam=DAM["dam"], length=4.9, out=tmp_path).length_km == approx(4.9)
