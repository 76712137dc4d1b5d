"""Safe ground, islands, margins and meeting points of escape routes."""

from types import SimpleNamespace

import numpy as np
import pytest
import rasterio
import shapely
from pytest import approx
from scipy import ndimage

import jusante
from jusante.core.consequences.envelope import merge_floods
from jusante.core.io.rasters import read_raster
from jusante.core.io.study import read_study
from jusante.core.workflows.plan.steps import walkable_ground
from support import raster
from support.floods import strip, write_study
from support.routes import homes, read, walk_again, whole_routes
from support.studies import codes
from support.valleys import DAM, local, utm, v_valley, write_dem, write_shapes

RIVER = [(0, 0), (3000, 0)]
IMMEDIATE = {"reaction_time": 0, "warning_time": 0}


def write_island_study(directory, radius, height, arrival=9000):
    """A plain 1 m under water up to y = 895, with a flat-topped hill at (1500, 350) that stands ``height`` above it."""

    def terrain(x, y):
        return np.select([np.abs(y) > 895, np.hypot(x - 1500, y - 350) < radius], [12, 2 + height], 1)

    return write_study(directory, terrain, 2, arrival, river=RIVER, bounds=(1000, -100, 2000, 1100))


def make_hills(random, count):
    """Return a function of x and y: Gaussian hills beside a river along y = 0."""
    hills = random.uniform((500, 130, 70, 6), (2800, 420, 170, 25), (count, 4))
    hills[:, 1] *= random.choice([-1, 1], count)

    def compute_height(x, y):
        heights = (top * np.exp(-((np.hypot(x - east, y - north) / size) ** 2)) for east, north, size, top in hills)
        return sum(heights) * np.minimum(np.abs(y) / 100, 1)

    return compute_height


def assert_routes_safe(evacuation, envelope_directory, scenario_directories, departure):
    """Walk each route again, and return how many end on an island.

    Safe ground is found here with none of the product's code: 1 m above the nearest water, on dry land that reaches the
    map's border or has 1 ha standing 4 m above the water.
    """
    grid, level = read_raster(envelope_directory / "water_level.tif")
    ground, wet = read_raster(envelope_directory / "terrain.tif")[1], ~np.isnan(level)
    above = ground - level[tuple(ndimage.distance_transform_edt(~wet, return_distances=False, return_indices=True))]
    land = ndimage.label(~wet)[0]
    refuges = np.flatnonzero(np.bincount(land[above >= 4]) * grid.cell**2 >= 1e4)
    safe = ~wet & (above >= 1) & np.isin(land, [*refuges, *land[[0, -1]].ravel()])
    routes = list(whole_routes(read(evacuation, "routes")))
    assert len(routes) > 10
    for line, stated in routes:
        xy, clock = walk_again(line, lambda x, y: grid.sample(ground, x, y))
        cells = grid.cells(*(xy + 1e-4).T)
        assert not wet[cells][-1] and above[cells][-1] >= 1
        assert not (wet[cells] & np.logical_or.accumulate(safe[cells])).any()
        for directory in scenario_directories:
            own_grid, arrival = read_raster(directory / "arrival.tif")
            assert not (departure + clock * stated / clock[-1] + 60 > own_grid.lookup(arrival, *xy.T) + 5).any()
    return int(read(evacuation, "meeting_points").island.sum())


@pytest.mark.parametrize("seed", range(8))
def test_routes_on_islands_and_two_floods_stay_dry_and_in_time(seed, tmp_path):
    random = np.random.default_rng(seed)
    hills, bounds = make_hills(random, 9), (0, -1000, 3000, 1000)
    speeds, delays = random.uniform((1.5, 3), (3, 8)), random.uniform((100, 300), (300, 700))

    def terrain(x, y):
        return np.abs(y) / 110 + hills(x, y)

    # The lower flood is the first near the dam, and the higher one overtakes it.
    scenarios = [
        write_study(
            tmp_path / f"scenario_{level}",
            terrain,
            level,
            lambda x, y, speed=speed, delay=delay: delay + x / speed + np.abs(y) / 3,
            river=RIVER,
            bounds=bounds,
            cell=20,
        )
        for level, speed, delay in zip((4, 6), speeds, delays)
    ]
    studies = list(map(read_study, scenarios))
    merged = merge_floods([study.flood for study in studies], [study.terrain for study in studies])[0]
    envelope = write_study(
        tmp_path / "envelope", terrain, 6, lambda *_: merged.arrival, river=RIVER, bounds=bounds, cell=20
    )
    streets = [shapely.LineString([(x, -900), (x + 80, 900)]) for x in random.uniform(500, 3000, 5)]
    streets += [shapely.LineString([(0, y), (3000, y + 40)]) for y in (-330, 250)]
    result = jusante.evacuation(
        study=envelope,
        buildings=write_shapes(tmp_path / "b.gpkg", shapely.points(random.uniform((600, -600), (2900, 600), (150, 2)))),
        roads=write_shapes(tmp_path / "r.gpkg", streets) if seed % 2 else None,
        meeting_points=homes(tmp_path / "m.gpkg", north=(1500, 900), south=(2200, -900)),
        reaction_time=2,
        warning_time=0,
        dam_clearance=0,
        reservoir_clearance=0,
        out=tmp_path / "out",
    )
    assert assert_routes_safe(result, envelope, scenarios, departure=120) > 0
    origins = read(result, "origins")
    assert ((origins.status == "in_time") == (origins.margin_s >= 60)).all()
    assert ((origins.meeting_point != "") == (origins.status == "in_time")).all()
    assert ((origins.advance_point != "") == (origins.status == "too_late")).all()
    signed = [read(result, name) for name in ("routes", "advance_routes") if name in result.layers]
    first_vertices = [line.coords[0] for layer in signed for line in layer.geometry]
    assert len(set(first_vertices)) == len(first_vertices)


@pytest.mark.parametrize("seed", [1, 2])
def test_plan_routes_are_in_time_in_every_scenario(seed, tmp_path):
    random = np.random.default_rng(seed)
    hills = make_hills(random, 9)
    dem = write_dem(tmp_path / "dem.tif", lambda x, y: v_valley(x, 0) + np.abs(y) / 90 + y**4 / 3e10 + hills(x, y))
    buildings = write_shapes(tmp_path / "b.gpkg", shapely.points(random.uniform((900, -450), (2900, 450), (150, 2))))
    options = {"method": "1d", "length": 3.5, "height": 30, "volume": 40, "dam_type": "earth", "design_flow": 300}
    plan = jusante.pae(
        **DAM | options, dem=dem, buildings=buildings, warning_time=-2, print_sheets=False, out=tmp_path / "plan"
    )
    scenarios = [plan.out / directory for directory in plan.scenarios.values()]
    evacuation = SimpleNamespace(out=plan.out / "evacuation")
    assert len(scenarios) == 2
    assert assert_routes_safe(evacuation, plan.out / "study", scenarios, departure=420) > 0


@pytest.mark.parametrize(
    ("radius", "height", "refuge"),
    [(205, 14, "island"), (70, 14, "island"), (40, 14, "mainland"), (70, 1.5, "mainland"), (260, 0.3, "mainland")],
)
def test_island_with_height_and_room_comes_before_farther_mainland(radius, height, refuge, tmp_path):
    """On cells of 10 m a refuge needs 1 ha at 1 m + 2 × 0.63 m above the water, or 10 ha with some ground at 1 m."""
    study = write_island_study(tmp_path / "study", radius, height)
    result = jusante.evacuation(
        study=study, buildings=homes(tmp_path / "b.gpkg", a=(1500, 50)), steepest_slope=80, out=tmp_path / "out"
    )
    assert read(result, "origins").refuge.tolist() == [refuge]
    assert ("island_refuge" in codes(result)) == (refuge == "island")
    assert ("unsafe_islands" in result.layers) == (refuge == "mainland")


def test_given_point_on_island_serves_its_neighbours_and_one_on_an_islet_is_rejected(tmp_path):
    buildings = homes(tmp_path / "b.gpkg", low=(1500, 50), high=(1500, 800))
    given = {"buildings": buildings, "meeting_points": homes(tmp_path / "m.gpkg", hill=(1500, 350), shore=(1500, 1050))}
    result = jusante.evacuation(study=write_island_study(tmp_path / "a", 205, 3), **given, out=tmp_path / "out")
    assert read(result, "origins").set_index("id").meeting_point.to_dict() == {"low": "hill", "high": "shore"}
    result = jusante.evacuation(study=write_island_study(tmp_path / "b", 30, 3), **given, out=tmp_path / "out")
    assert read(result, "meeting_points").set_index("id").source["hill"] == "rejected"
    assert "meeting_points_unsafe" in codes(result)


def test_island_is_cut_off_from_last_path_closing_to_first_path_opening(tmp_path):
    """Water comes at 9,000 + x s and drains 11,000 s later. Every path starts on the shore, at x = 1295 to 1705 m.

    So the last path closes at 10,705 s, and the first opens at 21,295 s.
    """
    study = write_island_study(tmp_path / "study", 205, 3, arrival=lambda x, y: 9000 + x)
    durations = np.where(np.isnan(raster(study / "depth.tif")), -9999, 11_000)
    write_dem(study / "duration.tif", lambda *_: durations, (1000, -100, 2000, 1100), 10.0, nodata=-9999)
    summary = study / "summary.json"
    summary.write_text(summary.read_text().replace('"depth.tif"', '"depth.tif", "duration.tif"'))
    result = jusante.evacuation(study=study, buildings=homes(tmp_path / "b.gpkg", a=(1500, 50)), out=tmp_path / "out")
    (point,) = read(result, "meeting_points").itertuples()
    assert (point.cut_off_from_s, point.cut_off_s) == approx((10_705, 21_295 - 10_705), abs=11)
    assert "Islands that need rescue" in (result.out / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arrival", "minimum", "status"), [(198, 1, "too_late"), (256, 1, "in_time"), (256, 2, "too_late")]
)
def test_status_needs_the_minimum_margin(arrival, minimum, status, tmp_path):
    """The flood's edge is 195 s away."""
    study = write_study(tmp_path / "study", 1, strip(295), arrival, river=RIVER)
    buildings = homes(tmp_path / "b.gpkg", a=(1500, 100))
    result = jusante.evacuation(
        study=study, buildings=buildings, minimum_margin=minimum, **IMMEDIATE, out=tmp_path / "o"
    )
    (origin,) = read(result, "origins").itertuples()
    assert (origin.status, origin.margin_s) == (status, approx(arrival - 195))


def test_late_origin_gets_an_advance_route_and_its_latest_alarm(tmp_path):
    """By default people set out 15 + 5 min after the failure. The walk of 195 s must end 60 s before 1,000 s."""
    study = write_study(tmp_path / "study", 1, strip(295), 1000, river=RIVER)
    population = write_shapes(tmp_path / "p.gpkg", [shapely.Point(1500, 100)], pop=[7])
    result = jusante.evacuation(study=study, population=population, out=tmp_path / "out")
    (origin,), (point,) = (read(result, name).itertuples() for name in ("origins", "meeting_points"))
    assert (result.people_trapped, origin.margin_s) == (7, approx(1000 - 1200 - 195))
    assert (origin.advance_point, origin.alarm_by_s) == (point.id, approx(1000 - 60 - 195 - 300))
    assert (point.people, point.advance_people, "routes" in result.layers) == (0, 7, False)
    assert read(result, "advance_routes").alarm_by_s.tolist() == approx([445])
    assert {"alarm_assumed", "trapped_by_alarm_delay"} <= codes(result)


@pytest.mark.parametrize(("resolution", "slope", "setback"), [(10, 0.2, 50), (90, 0.2, 90), (90, 0.02, 145)])
def test_proposed_point_stands_back_by_the_dem_error(resolution, slope, setback, tmp_path):
    """The shore is at y = 205. On the gentle slope, 1 m + 0.2 √90 m of height is reached 145 m from it."""

    study = write_study(tmp_path / "study", lambda x, y: 10 + slope * (np.abs(y) - 205), 10, 9000, river=RIVER)
    with rasterio.open(study / "terrain.tif", "r+") as dataset:
        dataset.update_tags(SOURCE_RESOLUTION_M=resolution)
    result = jusante.evacuation(study=study, buildings=homes(tmp_path / "b.gpkg", a=(1500, 50)), out=tmp_path / "out")
    assert setback <= local(read(result, "meeting_points").geometry)[0, 1] - 205 <= setback + 15


@pytest.mark.parametrize(("cell", "limit", "route_cell"), [(2, 4_000_000, 6), (10, 2000, 20)])
def test_routes_use_larger_cells_on_a_fine_or_wide_flood(cell, limit, route_cell, tmp_path, monkeypatch):
    monkeypatch.setattr(walkable_ground, "MAX_WALKABLE_CELLS", limit)
    study = write_study(tmp_path / "study", 1, strip(195), 900, river=RIVER, bounds=(1000, -100, 1600, 700), cell=cell)
    given = {
        "study": study,
        "population": write_shapes(tmp_path / "p.gpkg", [shapely.box(1200, 20, 1400, 420)], pop=[80]),
    }
    result = jusante.evacuation(**given, **IMMEDIATE, out=tmp_path / "out")
    assert [notice.values["cell"] for notice in result.notices if notice.code == "routes_on_larger_cells"] == [
        route_cell
    ]
    assert result.people_at_risk == result.people_routed == approx(80 * 175 / 400, abs=0.1)
    grid, margin = read_raster(result.out / "margin.tif")
    assert grid == read_raster(study / "depth.tif")[0]
    assert 900 - 145 - 1.5 * route_cell <= grid.lookup(margin, *utm(1300, 50)) <= 900 - 145 + route_cell / 2


def test_island_is_listed_for_rescue_outside_the_zone_of_drawn_routes(tmp_path):
    """The river starts at x = 1000 m, so a ZAS of 100 m holds none of the homes."""
    study = write_island_study(tmp_path / "study", 205, 3)
    zones = jusante.zones(study=study, zas_rule="lesser", zas_distance=0.1, out=tmp_path / "zones")
    homes_xy = shapely.points([(1500, 50), (1550, 60), (1500, 850)])
    people = write_shapes(tmp_path / "p.gpkg", homes_xy, population=[7, 5, 30])
    result = jusante.evacuation(study=study, zones=zones.out / "zones.gpkg", population=people, out=tmp_path / "out")
    (island,) = read(result, "islands").itertuples()
    assert (island.id, island.meeting_point, island.people, result.people_routed) == ("IL-1", "", 12, 0)
    assert (island.area_km2, island.cut_off_from_s) == approx((np.pi * 0.205**2, 9000), rel=0.01)
