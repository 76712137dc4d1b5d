"""Where routes lead, how they merge, and what they keep away from."""

import numpy as np
import pytest
import shapely
from pytest import approx

import jusante
from jusante.core.consequences import _refuges
from jusante.core.consequences._search import Network
from jusante.core.consequences.footpaths import Steps
from jusante.core.io.rasters import read_raster
from jusante.core.workflows.plan.steps.escape_layers import fresh_names
from support import raster_at
from support.floods import strip, write_study
from support.routes import homes, read, walk_again, whole_routes
from support.valleys import local, utm, write_shapes

RIVER = [(0, 0), (3000, 0)]
AT_THE_SHORE = {"safe_distance": 0, "reaction_time": 0, "warning_time": 0}


def codes(result):
    return {notice.code for notice in result.notices}


def lines(path, *points):
    return write_shapes(path, map(shapely.LineString, points))


def crowd(path, people, *places):
    return write_shapes(path, shapely.points(places), pop=[people] * len(places))


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """Level ground that floods to 295 m on each side of the river, after 2,000 s."""
    return write_study(tmp_path_factory.mktemp("plain") / "study", 1, strip(295), 2000, river=RIVER, cell=10)


@pytest.mark.parametrize("seed", range(6))
def test_each_route_stays_ahead_of_the_wave_and_off_every_barrier(seed, tmp_path):
    random = np.random.default_rng(seed)
    hills = random.uniform((300, -600, 60, 2), (2000, 600, 220, 14), (9, 4))
    speed, delay = random.uniform(1.5, 4), random.uniform(0, 400)

    def terrain(x, y):
        bumps = sum(top * np.exp(-(np.hypot(x - east, y - north) ** 2) / size**2) for east, north, size, top in hills)
        return np.abs(y) / 70 + bumps * np.minimum(np.abs(y) / 100, 1)

    def arrival(x, y):
        return delay + x / speed + np.abs(y) / 2 + 120 * np.sin(x / 150 + seed) ** 2

    lake, beyond = shapely.box(-610, -310, -10, 310), shapely.box(2010, -510, 2610, 510)
    study = write_study(
        tmp_path / "study",
        terrain,
        lambda x, y: np.where((x > -10) & (x < 2010), 7, -1),
        arrival,
        river=[(0, 0), (2000, 0)],
        bounds=(-600, -1200, 2600, 1200),
        cell=20,
        reservoir=lake,
        unmapped=beyond,
    )
    fences = random.uniform((300, -600), (2000, 600), (3, 1, 2)) + random.uniform(-250, 250, (3, 2, 2))
    streets = [[(x, -900), (x + 80, 900)] for x in random.uniform(0, 2000, 4)] + [[(-300, 150), (2400, 190)]]
    places = random.uniform((20, -450), (1990, 450), (150, 2))
    result = jusante.evacuation(
        study=study,
        buildings=write_shapes(tmp_path / "b.gpkg", shapely.points(places)),
        population=crowd(tmp_path / "p.gpkg", 3, *places),
        roads=lines(tmp_path / "r.gpkg", *streets) if seed % 2 else None,
        barriers=lines(tmp_path / "f.gpkg", *fences),
        meeting_points=homes(tmp_path / "m.gpkg", a=(900, 800), b=(-300, 700)),
        reaction_time=2,
        warning_time=0,
        longest_walk=20,
        dam_clearance=200,
        out=tmp_path / "out",
    )
    routes, origins, points = (read(result, name) for name in ("routes", "origins", "meeting_points"))
    grid, floods_at = read_raster(study / "arrival.tif")
    closed = shapely.union_all(
        [lake, beyond, shapely.LineString([(0, 0), (2000, 0)]), *map(shapely.LineString, fences)]
    )
    walked = list(whole_routes(routes))
    assert len(walked) > 10
    for line, stated in walked:
        xy, clock = walk_again(line, lambda x, y: terrain(x - utm(0, 0)[0], y - utm(0, 0)[1]))
        assert clock[-1] == approx(stated, rel=0.05, abs=3)
        assert stated <= 20 * 60
        assert not (120 + clock * stated / clock[-1] > grid.lookup(floods_at, *xy.T) + 5).any()
        assert np.isnan(grid.lookup(floods_at, *xy[-1]))
        assert not shapely.LineString(local(line)).intersects(closed)
        from_dam = np.hypot(*(xy - utm(0, 0)).T)
        assert from_dam.min() >= min(200, 0.8 * from_dam[0])

    assert len({line.coords[0] for line in routes.geometry}) == len(routes)  # no place has two directions
    feeding = routes.groupby("next_stretch").people.sum()
    assert (routes.people >= feeding.reindex(routes.stretch, fill_value=0).to_numpy() - 0.01).all()
    assert feeding[0] == approx(points.people.sum()) == approx(origins.people[origins.status == "in_time"].sum())
    assert (origins.route_margin_s[origins.meeting_point != ""] >= 0).all()
    assert "route_not_found" not in codes(result)


def test_nobody_goes_round_the_dam_to_a_point_on_the_other_bank(tmp_path):
    study = write_study(
        tmp_path / "study",
        lambda x, y: 1 + np.abs(y) / 20,
        lambda x, y: np.where(x > -5, 6, -1),
        20_000,
        river=RIVER,
        bounds=(-1500, -1000, 3000, 1000),
        cell=20,
    )
    given = homes(tmp_path / "m.gpkg", south=(700, -400), abutment=(0, 300))
    places = homes(tmp_path / "b.gpkg", far=(700, 50), near=(200, 50))
    result = jusante.evacuation(study=study, buildings=places, meeting_points=given, out=tmp_path / "out")
    points = read(result, "meeting_points").set_index("id")
    assert points.source[["south", "abutment"]].tolist() == ["given", "rejected"]
    assert "meeting_points_near_dam" in codes(result)
    assert (local(read(result, "routes").geometry) >= (190, 49)).all()
    assert (np.hypot(*local(points.geometry[points.source == "proposed"]).T) > 500).all()


@pytest.mark.parametrize(
    ("arrival", "limit", "refuge", "status"),
    [
        (9000, 120, "island", "in_time"),
        (500, 120, "island", "in_time"),
        (9000, 10, "island", "in_time"),
        (9000, 1, "", "too_far"),
        (50, 120, "", "too_late"),
    ],
)
def test_nearer_island_comes_before_the_mainland(arrival, limit, refuge, status, tmp_path):
    """The island is 100 m away and the mainland 850 m."""
    study = write_study(
        tmp_path / "study",
        lambda x, y: 1 + 0 * x,
        lambda x, y: np.where((np.abs(y) < 895) & (np.hypot(x - 1500, y - 350) > 205), 2, -1),
        arrival,
        river=RIVER,
        bounds=(1000, -1000, 2000, 1100),
    )
    places = homes(tmp_path / "b.gpkg", a=(1500, 50))
    result = jusante.evacuation(study=study, buildings=places, longest_walk=limit, **AT_THE_SHORE, out=tmp_path / "o")
    (origin,) = read(result, "origins").itertuples()
    assert (origin.refuge, origin.status, result.origins_trapped) == (refuge, status, status == "too_late")
    assert ("island_refuge" in codes(result), "walk_too_long" in codes(result)) == (refuge == "island", limit == 1)
    if refuge:
        assert origin.route_s == approx(100, abs=1)
        assert read(result, "meeting_points").island.tolist() == [True]
        assert read(result, "routes").island.all()


def test_a_hill_joined_only_by_a_neck_that_barely_stays_dry_is_an_island(tmp_path):
    def terrain(x, y):
        return np.select([y > 795, np.hypot(x - 1500, y - 300) < 200, (abs(x - 1500) < 25) & (y > 300)], [5, 5, 2.2], 1)

    study = write_study(tmp_path / "study", terrain, 2, 9000, river=RIVER, bounds=(1000, -100, 2000, 1000))
    places, hill = homes(tmp_path / "b.gpkg", a=(1500, 50)), homes(tmp_path / "m.gpkg", hill=(1500, 300))
    result = jusante.evacuation(study=study, buildings=places, meeting_points=hill, out=tmp_path / "out")
    assert read(result, "meeting_points").island.tolist() == [True]
    assert read(result, "origins").meeting_point.tolist() == ["hill"]


def test_anyone_may_leave_a_street_that_the_river_cuts(plain, tmp_path):
    roads = lines(tmp_path / "r.gpkg", [(1500, -600), (1500, 100)], [(1400, 100), (1600, 100)])
    places = homes(tmp_path / "b.gpkg", a=(1500, 50))
    result = jusante.evacuation(study=plain, buildings=places, roads=roads, **AT_THE_SHORE, out=tmp_path / "out")
    assert (result.origins_trapped, result.trapped_km2) == (0, 0)
    assert read(result, "origins").route_s[0] == approx(250, abs=1)
    assert read(result, "routes").off_street.tolist() == [False, True]
    assert "routes_leave_streets" in codes(result)


def test_a_distant_point_of_the_users_does_not_take_everyone(plain, tmp_path):
    places = homes(tmp_path / "b.gpkg", near=(2800, 200), far=(800, 200))
    given = homes(tmp_path / "m.gpkg", **{"PE-01 Capela": (2900, 500)})
    result = jusante.evacuation(study=plain, buildings=places, meeting_points=given, **AT_THE_SHORE, out=tmp_path / "o")
    assert read(result, "origins").set_index("id").meeting_point.to_dict() == {"near": "PE-01 Capela", "far": "PE-02"}
    point = read(result, "meeting_points").iloc[1]
    assert (point.longest_walk_s, point.least_margin_s) == approx((100, 2000 - 95), abs=0.1)


def test_proposed_names_follow_the_users_numbers():
    for taken, first in (([], "PE-1"), (["PE-01 Campo", "Ponto 7"], "PE-08"), (["Escola 2014", "pe1"], "PE-2")):
        assert next(fresh_names(taken)) == first


def test_streets_merge_and_each_stretch_has_its_head_count(plain, tmp_path):
    roads = lines(tmp_path / "r.gpkg", [(1300, 100), (1700, 100)], [(1500, 100), (1500, 600)])
    places = [(1300, 110), (1700, 110), (1650, 110)]
    given = {"study": plain, "roads": roads, "buildings": write_shapes(tmp_path / "b.gpkg", shapely.points(places))}
    given["warning_time"] = 0
    result = jusante.evacuation(**given, population=crowd(tmp_path / "p.gpkg", 4, *places), out=tmp_path / "out")
    routes = read(result, "routes")
    assert sorted(zip(routes.people, routes.length_m.round(-1))) == [(4, 200), (8, 200), (12, 390)]
    assert not routes.crowded.any() and not read(result, "meeting_points").crowded.any()

    # The margin is about 1,300 s, in which a way of 3 m passes 3,900 people. A point holds 2,000.
    result = jusante.evacuation(**given, population=crowd(tmp_path / "q.gpkg", 1500, *places), out=tmp_path / "out")
    assert read(result, "routes").set_index("people").crowded.to_dict() == {1500: False, 3000: False, 4500: True}
    assert {"routes_crowded", "points_crowded"} <= codes(result)
    stadium = write_shapes(tmp_path / "m.gpkg", [shapely.Point(1500, 550)], capacidade=[5000])
    result = jusante.evacuation(
        **given, population=tmp_path / "q.gpkg", meeting_points=stadium, route_width=6, out=tmp_path / "out"
    )
    assert not {"routes_crowded", "points_crowded"} & codes(result)


def test_a_thin_census_draws_nothing_and_a_dense_one_draws_few_ways(plain, tmp_path):
    def evacuate(people):
        tract = write_shapes(tmp_path / f"{people}.gpkg", [shapely.box(1005, 5, 2005, 1005)], pop=[people])
        return jusante.evacuation(study=plain, population=tract, out=tmp_path / str(people))

    thin, dense = evacuate(4), evacuate(2000)
    assert (thin.people_at_risk, thin.people_trapped, thin.proposed_points) == (1.2, 0, 0)
    assert "people_scattered" in codes(thin)
    assert (dense.origins_count, dense.people_routed) == (2900, approx(580))
    assert len(read(dense, "routes")) < 15 and dense.proposed_points < 4


def test_lumps_of_people_give_routes_to_the_streets_around_them(plain, tmp_path):
    roads = lines(tmp_path / "r.gpkg", *([(x, 20), (x, 700)] for x in (1300, 1500, 2600)), [(1300, 600), (2600, 600)])
    result = jusante.evacuation(
        study=plain, population=crowd(tmp_path / "p.gpkg", 300, (1500, 100)), roads=roads, out=tmp_path / "out"
    )
    routes = read(result, "routes")
    assert {x for x, y in local(routes.geometry).round() if y < 295} == {1300, 1500}
    assert read(result, "meeting_points").people.sum() == approx(300, abs=0.01)
    assert (routes.people > 0).all()  # the lump stands for both streets


def test_routes_are_for_the_zas_and_times_for_the_whole_flood(plain, tmp_path):
    zones = write_shapes(tmp_path / "z.gpkg", [shapely.box(-99, -999, 1500, 999)], zone=["ZAS"])
    given = {"study": plain, "buildings": homes(tmp_path / "b.gpkg", zas=(900, 100), zss=(2800, 100)), "zones": zones}
    for extent, points in (("zas", ["PE-1", ""]), ("flood", ["PE-1", "PE-2"])):
        result = jusante.evacuation(**given, routes_for=extent, **AT_THE_SHORE, out=tmp_path / "out")
        origins = read(result, "origins")
        assert (origins.zone.tolist(), origins.meeting_point.tolist()) == (["ZAS", "ZSS"], points)
        assert origins.walk_s.tolist() == approx([200, 200])
        assert raster_at(result.out / "margin.tif", utm(2800, 100)) == approx(2000 - 195)


def test_the_headline_of_deaths_follows_the_warning_and_the_evacuation(tmp_path):
    """Graham's table 7, at medium severity: 0.15 (0.03 to 0.35) unwarned, and 0.03 (to 0.06) after an hour."""
    study = write_study(tmp_path / "study", 1, strip(595), 400, river=RIVER)
    given = {"study": study, "population": crowd(tmp_path / "p.gpkg", 1000, (1500, 50), (1500, 550))}
    late = jusante.evacuation(**given, warning_time=60, reaction_time=60, severity="medium", out=tmp_path / "a")
    assert (late.people_trapped, late.deaths, late.deaths_range) == (1000, 150 + 30, (30, 350 + 60))
    early = jusante.evacuation(**given, warning_time=60, severity="high", out=tmp_path / "b")
    assert (early.people_trapped, early.deaths, early.deaths_range) == (0, 60, (0, 2000))
    for warning, deaths in ((0, 1500), (60, 60)):
        result = jusante.exposure(**given, warning_time=warning, severity="high", out=tmp_path / "c")
        assert (result.deaths, result.deaths_graham) == (deaths, 1500)


def test_cells_wider_than_a_block_are_a_critical_warning(tmp_path):
    study = write_study(tmp_path / "study", 1, strip(295), 2000, river=RIVER, cell=125)
    levels = {notice.code: notice.level for notice in jusante.evacuation(study=study, out=tmp_path / "out").notices}
    assert levels["routes_too_coarse"] == "critical"


@pytest.mark.parametrize(("between", "kept"), [(30.0, [2]), (5000.0, [2, 3])])
def test_a_point_beside_another_is_dropped_unless_the_way_between_is_long(between, kept):
    """Two homes, each a minute from its own point; the first one's point leads nowhere."""
    xy, starts, points = np.array([[0, 0], [30, 0], [0, 60], [30, 60.0]]), np.arange(2), np.array([2, 3])
    steps = Steps(
        np.array([0, 1, 3], np.int32),
        np.array([2, 3, 2], np.int32),
        np.array([60, 60, between], np.float32),
        np.array([900, 900, np.inf], np.float32),
        *np.zeros((3, 3), np.uint8),
    )
    network, walkers = Network(steps, xy[:, 1] > 0), _refuges.Walkers(0.0)
    nearest = _refuges.choose_ways(network, points, starts, walkers)
    assert _refuges._without_twins(network, xy, points, points[:0], starts, nearest, walkers).tolist() == kept
