import geopandas
import numpy as np
import pytest
import shapely
from pytest import approx

import jusante
from jusante.core.io.rasters import read_raster
from support import ROOT, raster_at, summary
from support.floods import strip, write_study
from support.routes import homes, read, walk_again, whole_routes
from support.valleys import layer, local, utm, write_shapes

RIVER = [(0, 0), (3000, 0)]
AT_THE_SHORE = {"safe_distance": 0, "reaction_time": 0, "warning_time": 0, "dam_clearance": 0}


@pytest.mark.parametrize("slope", [0, 0.1])
def test_walking_time_and_margin_on_a_plane_match_the_closed_form(slope, tmp_path):
    def level(x, y):
        return np.where(y < 495, 99, -999)

    study = write_study(tmp_path / "study", lambda x, y: 1 + slope * y, level, 400, bounds=(0, 0, 600, 1000))
    out = jusante.evacuation(study=study, walking_speed=1.25, **AT_THE_SHORE, out=tmp_path / "out").out
    speed = 1.25 * np.exp(-3.5 * slope)
    y = np.array([0, 100, 490])
    places = [utm(300, north) for north in y]
    assert raster_at(out / "walk_time.tif", *places) == approx((500 - y) / speed, rel=1e-5)  # to a dry cell's centre
    assert raster_at(out / "margin.tif", *places) == approx(400 - (495 - y) / speed, abs=0.01)


def test_walking_time_in_any_direction_is_within_three_per_cent(tmp_path):
    def level(x, y):
        return np.where(np.hypot(x, y) > 1, 2, -1)

    study = write_study(tmp_path / "study", 1, level, 9999, bounds=(0, 0, 800, 800))
    out = jusante.evacuation(study=study, **AT_THE_SHORE, out=tmp_path / "out").out
    y = np.arange(0, 801, 10)
    ratio = raster_at(out / "walk_time.tif", *(utm(800, north) for north in y)) / np.hypot(800, y)
    assert ratio.min() == approx(1, abs=1e-5)
    assert ratio.max() < 1.028


def test_nobody_crosses_the_river_to_a_nearer_shore_and_the_late_are_named(tmp_path):
    def level(x, y):
        return np.where((y > -45) & (y < 595), 2, -1)

    study = write_study(tmp_path / "study", 1, level, 500, river=RIVER)
    places = homes(tmp_path / "b.gpkg", south=(1500, -2), north=(1500, 2), high=(1500, 300))
    people = write_shapes(tmp_path / "p.gpkg", shapely.points([(1500, 0), (1500, 300)]), pop=[8, 5])
    given = {"study": study, "buildings": places, "population": people, **AT_THE_SHORE, "out": tmp_path / "out"}
    result = jusante.evacuation(**given)
    origins = read(result, "origins").set_index("id")
    assert origins.walk_s.to_dict() == approx({"south": 48, "north": 598, "high": 300}, abs=0.1)
    assert origins.status.to_dict() == {"south": "in_time", "north": "too_late", "high": "in_time"}
    assert (result.people_at_risk, result.people_trapped, read(result, "meeting_points").people.sum()) == (13, 4, 9)
    assert read(result, "trapped").area.sum() == approx(3010 * (95 + 60), abs=3010 * 6)  # with the minimum margin
    assert jusante.evacuation(**given | {"warning_time": 3}).people_trapped == 0


def test_a_route_goes_round_ground_that_floods_first(tmp_path):
    def arrival(x, y):
        return np.where((abs(y - 200) < 30) & (abs(x - 1500) < 205), 10, 900)

    study = write_study(tmp_path / "study", 1, strip(295), arrival, river=RIVER)
    result = jusante.evacuation(
        study=study, buildings=homes(tmp_path / "b.gpkg", a=(1500, 50)), **AT_THE_SHORE, out=tmp_path / "out"
    )
    (route,) = read(result, "routes").itertuples()
    assert read(result, "origins").walk_s[0] == approx(250)
    assert route.walk_s == approx(np.hypot(205, 125) + 125, rel=0.04)


def test_roads_are_followed_and_bridges_are_not(tmp_path):
    study = write_study(tmp_path / "study", 1, strip(295), 2000, river=RIVER)
    lines = [[(1000, -600), (1000, 100), (1797, 100)], [(1800, 50), (1800, 700)]]
    result = jusante.evacuation(
        study=study,
        buildings=homes(tmp_path / "b.gpkg", near=(1100, 120), far=(300, 100)),
        roads=write_shapes(tmp_path / "r.gpkg", map(shapely.LineString, lines)),
        **AT_THE_SHORE,
        out=tmp_path / "out",
    )
    assert read(result, "origins").set_index("id").walk_s.to_dict() == approx(
        {"near": 20 + 700 + 200, "far": 200}, abs=6
    )


def test_the_users_meeting_points_are_used_where_safe_and_others_are_proposed(tmp_path):
    study = write_study(tmp_path / "study", 1, strip(295), 2000, river=RIVER)
    result = jusante.evacuation(
        study=study,
        buildings=homes(tmp_path / "b.gpkg", north=(1000, 100), south=(1000, -100)),
        meeting_points=homes(tmp_path / "m.gpkg", church=(1400, 900), wet=(1000, -200), away=(9000, 0)),
        out=tmp_path / "out",
    )
    sources = read(result, "meeting_points").set_index("id").source.to_dict()
    assert sources == {"church": "given", "wet": "rejected", "away": "rejected", "PE-1": "proposed"}
    routes = read(result, "routes").set_index("meeting_point")
    assert local(routes.geometry["church"])[[0, -1]] == approx(np.array([(1000, 100), (1400, 900)]))
    assert routes.walk_s["PE-1"] == approx(390, abs=0.1)
    assert (
        np.hypot(400, 800) - 0.1 <= routes.walk_s["church"] <= 1.028 * (400 + np.hypot(400, 400))
    )  # straight to safe ground, then across
    assert sum("meeting points" in warning for warning in result.warnings) == 3


def test_an_islet_and_the_valley_past_the_maps_end_are_not_safe(tmp_path):
    def terrain(x, y):
        return np.abs(y) / 50 + 20 * (np.hypot(x - 1000, y - 100) < 40)

    study = write_study(
        tmp_path / "study", terrain, lambda x, y: np.where(x < 2005, 10, -1), 9000, river=[(0, 0), (2000, 0)]
    )
    places = homes(tmp_path / "b.gpkg", islet=(1000, 160), end=(1990, 20))
    result = jusante.evacuation(study=study, buildings=places, safe_distance=50, out=tmp_path / "out")
    assert (local(read(result, "meeting_points").geometry)[:, 1] > 495).all()


def test_the_sea_is_no_refuge_and_a_large_island_is_one_with_a_warning(tmp_path):
    def terrain(x, y):
        return np.where(y < -295, 0, 1 + 9 * (np.hypot(x - 2000, y - 300) < 200))

    study = write_study(tmp_path / "study", terrain, lambda x, y: np.where(abs(y - 200) < 495, 2, -1), 600, river=RIVER)
    places = homes(tmp_path / "b.gpkg", coast=(1000, -250), hill=(2000, 50))
    result = jusante.evacuation(study=study, buildings=places, warning_time=0, out=tmp_path / "out")
    assert read(result, "origins").set_index("id").status.to_dict() == {"coast": "no_route", "hill": "in_time"}
    assert read(result, "meeting_points").island.tolist() == [True]
    assert any("would need rescue" in warning for warning in result.warnings)


def test_a_cliff_leaves_no_way_out(tmp_path):
    study = write_study(tmp_path / "study", lambda x, y: 1 + 50.0 * (y > 95), strip(95), 9000, river=RIVER)
    result = jusante.evacuation(study=study, buildings=homes(tmp_path / "b.gpkg", a=(1500, 50)), out=tmp_path / "out")
    assert read(result, "origins").status.tolist() == ["no_route"]
    assert result.trapped_km2 == approx(3.01 * 0.095, rel=0.06)


@pytest.fixture(scope="module")
def demo(demo_plan):
    return demo_plan[0]


@pytest.mark.parametrize("roads", [None, ROOT / "sample_data/dambreak/roads.geojson"], ids=["terrain", "roads"])
def test_on_real_terrain_no_route_meets_the_river_or_the_wave(roads, demo, tmp_path):
    """Each route is walked again here, in steps of about 2 m."""
    samples = ROOT / "sample_data/dambreak"
    layers = {"population": samples / "districts.geojson", "buildings": samples / "buildings.csv", "roads": roads}
    result = jusante.evacuation(study=demo.out, **layers, routes_for="flood", warning_time=0, out=tmp_path)
    routes, river = read(result, "routes"), layer(demo.out, "river").geometry[0]
    assert len(routes) > 20
    assert result.people_at_risk == approx(demo.population_at_risk)
    assert routes.people[routes.next_stretch == 0].sum() == approx(result.people_routed, abs=0.2)
    grid, ground = read_raster(demo.out / "terrain.tif")
    arrival = read_raster(demo.out / "arrival.tif")[1]
    assert not routes.intersects(river).any()
    for line, walk in whole_routes(routes):
        xy, clock = walk_again(line, lambda x, y: grid.sample(ground, x, y))
        assert clock[-1] == approx(walk, rel=0.1, abs=3)
        assert not (300 + clock * walk / clock[-1] > grid.lookup(arrival, *xy.T) + 5).any()


def test_the_three_tools_run_in_qgis(qgis, demo, tmp_path):
    buildings = ROOT / "sample_data/dambreak/buildings.csv"
    for tool, values, key, expected in (
        ("zones", {"zas_rule": "lesser", "zas_distance": 4}, "zas_km", 4),
        ("exposure", {"buildings": buildings}, "buildings_flooded", demo.buildings_flooded),
        ("evacuation", {"buildings": buildings, "study_layers": False}, "origins_count", demo.buildings_flooded),
    ):
        done = qgis.run(tool, study=demo.out, **values, out=tmp_path / tool)
        assert done.returncode == 0, done.stderr
        assert summary(tmp_path / tool)[key] == expected


@pytest.mark.parametrize("engine", ["pyogrio", "fiona"])
def test_a_flood_with_nobody_in_it_has_no_routes(engine, tmp_path, request):
    geopandas.options.io_engine = engine
    request.addfinalizer(lambda: setattr(geopandas.options, "io_engine", None))
    study = write_study(tmp_path / "study", 1, strip(95), 900, river=RIVER, bounds=(0, -400, 3000, 400))
    far = homes(tmp_path / "far.gpkg", a=(90_000, 0))
    roads = write_shapes(tmp_path / "r.gpkg", [shapely.LineString([(90_000, 0), (91_000, 0)])])
    result = jusante.evacuation(study=study, population=far, buildings=far, roads=roads, out=tmp_path / "out")
    assert (result.people_at_risk, result.origins_count, result.longest_walk_min) == (0, 0, None)
    assert sum("nothing near the flood" in warning for warning in result.warnings) == 2
