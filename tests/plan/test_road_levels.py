"""Routes along roads with tunnels, bridges and access tags."""

import pytest
import shapely
from pytest import approx

import jusante
from support.floods import strip, write_study
from support.routes import homes, read
from support.valleys import degrees, local, write_shapes

# A home's street runs east, and then north out of the flood. Another road, the shorter way out, crosses it.
STREET = [(1000, 100), (1400, 100), (1400, 600)]
CROSSING = [(1100, 50), (1100, 600)]
BY_STREET, BY_CROSSING = 400 + 200, 100 + 200  # s


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    directory = tmp_path_factory.mktemp("plain") / "study"
    return write_study(directory, 1, strip(295), 9000, river=[(0, 0), (3000, 0)], bounds=(800, -100, 1600, 700))


def evacuate(study, roads, directory, home=(1000, 100)):
    buildings = homes(directory / "b.gpkg", a=home)
    return jusante.evacuation(study=study, roads=roads, buildings=buildings, safe_distance=0, out=directory / "out")


def write_osm(path, ways):
    """``ways`` holds pairs of points and tags. No two ways share a node."""
    nodes, elements = [], []
    for way, (points, tags) in enumerate(ways, start=1):
        references = range(len(nodes) + 1, len(nodes) + len(points) + 1)
        nodes += ['<node id="{}" lon="{}" lat="{}"/>'.format(n, *degrees(*xy)) for n, xy in zip(references, points)]
        children = [f'<nd ref="{n}"/>' for n in references] + [f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()]
        elements.append(f'<way id="{way}">{"".join(children)}</way>')
    path.write_text('<?xml version="1.0"?>\n<osm version="0.6">\n{}\n</osm>'.format("\n".join([*nodes, *elements])))
    return path


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({}, BY_CROSSING),
        ({"tunnel": "yes", "layer": "-2"}, BY_STREET),
        ({"tunnel": "yes"}, BY_STREET),
        ({"tunnel": "building_passage"}, BY_CROSSING),
        ({"bridge": "viaduct", "layer": "1"}, BY_STREET),
        ({"bridge": "yes"}, BY_STREET),
        ({"bridge": "no"}, BY_CROSSING),
        ({"layer": "-1"}, BY_STREET),
        ({"foot": "no"}, BY_STREET),
        ({"access": "private"}, BY_STREET),
        ({"access": "no", "foot": "yes"}, BY_CROSSING),
        ({"highway": "motorway"}, BY_STREET),
    ],
)
def test_osm_crossing_road_is_used_only_if_level_and_open(tags, expected, study, tmp_path):
    ways = [(STREET, {"highway": "residential"}), (CROSSING, {"highway": "primary", **tags})]
    result = evacuate(study, write_osm(tmp_path / "roads.osm", ways), tmp_path)
    assert read(result, "origins").route_s[0] == approx(expected, abs=8)


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"bridge": ["F", "T"], "tunnel": ["F", "F"], "layer": [0, 1]}, BY_STREET),
        ({"fclass": ["residential", "motorway"]}, BY_STREET),
        ({"Túnel": ["Não", "Sim"]}, BY_STREET),
        ({"tunnel": [False, True]}, BY_STREET),
        ({"other_tags": [None, '"foot"=>"no"']}, BY_STREET),
        ({"layer": ["RUAS", "RODOVIAS"], "ponte": [None, "não"]}, BY_CROSSING),
    ],
)
def test_layer_columns_are_read_as_tags(columns, expected, study, tmp_path):
    roads = write_shapes(tmp_path / "r.gpkg", map(shapely.LineString, (STREET, CROSSING)), **columns)
    assert read(evacuate(study, roads, tmp_path), "origins").route_s[0] == approx(expected, abs=8)


@pytest.mark.parametrize("first_vertex", [(1100, 100), (1100, 104)], ids=["shared", "gap"])
def test_bridge_is_entered_at_its_end(first_vertex, study, tmp_path):
    lines = [[STREET[0], (1100, 100), *STREET[1:]], [first_vertex, (1100, 200)], [(1100, 200), (1100, 600)]]
    roads = write_shapes(tmp_path / "r.gpkg", map(shapely.LineString, lines), bridge=["no", "yes", "no"])
    result = evacuate(study, roads, tmp_path)
    assert read(result, "origins").route_s[0] == approx(BY_CROSSING, abs=8)
    assert not read(result, "routes").off_street.any()
    assert local(read(result, "meeting_points").geometry)[0, 0] == approx(1100)
