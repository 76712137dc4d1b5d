"""Sections from made-up HEC-RAS geometries, of a canal that the DEM shows only as a V."""

import numpy as np
import pytest
import shapely
from pyproj import CRS, Transformer
from scipy.optimize import brentq

import jusante
from jusante.core.io.dem import Dem
from jusante.core.io.hecras_geometry import read_network
from jusante.core.study import METHODS, Course, Dam, DamBreak, LowerDam, Reservoir, Routing, Scenario, find_site
from jusante.core.study.surveyed import survey_of
from jusante.core.terrain.section import Section
from support.studies import codes
from support.valleys import DAM, SLOPE, layer, local, utm, write_dem, write_shapes

FOOT = 0.3048
UTM = CRS("EPSG:32723")
IN_FEET = CRS("+proj=tmerc +lon_0=-44 +lat_0=-22 +x_0=900000 +y_0=600000 +datum=WGS84 +units=ft")
# Across a valley that runs east, from the north: the DEM's V, with a rectangular canal 40 m wide and 6 m deep.
STATIONS, RISE = np.array([0, 80, 80, 120, 120, 260.0]), np.array([10, 2, -4, -4, 2, 16.0])
FLOW = {
    "height": 20,
    "volume": 10,
    "scenario": "sunny_day",
    "peak": 400,
    "friction_slope": "bed",
    "method": "simplified",
}


def table(values, width=8, per_line=10):
    """Fields that are full, and so touch."""
    cells = [" " * width if value is None else f"{value:.16f}"[:width] for value in values]
    return ["".join(cells[at : at + per_line]) for at in range(0, len(cells), per_line)]


def coordinates(key, points, crs):
    moved = np.column_stack(Transformer.from_crs(UTM, crs, always_xy=True).transform(*utm(*np.array(points).T)))
    return [f"{key}={len(points)}", *table(moved.ravel(), 16, 4)]


def section(x, *, unit=1.0, crs=UTM, cut=True, lift=0.0, backward=False, extra=(), length=250):
    stations, ground, zones, ends = STATIONS, 200 - SLOPE * x + RISE + lift, (0.1, 0.03, 0.06), [(x, 100), (x, -160)]
    if backward:
        stations, ground, zones, ends = 260 - stations[::-1], ground[::-1], zones[::-1], ends[::-1]
    stations = (stations + 1000) / unit
    return [
        f"Type RM Length L Ch R = 1 ,{str(5000 - x) + '*' * (not cut):8},{length / unit},{length / unit},",
        *("BEGIN DESCRIPTION:", "Seção à jusante", "#Sta/Elev= 9", "END DESCRIPTION:"),
        *(coordinates("XS GIS Cut Line", ends, crs) if cut else ()),
        "#Sta/Elev= 6 ",
        *table(np.column_stack([stations, ground / unit]).ravel()),
        "#Mann= 3 , 0 , 0 ",
        *table(np.column_stack([stations[[0, 1, 3]], zones, [0] * 3]).ravel(), 8, 9),
        *extra,
        f"Bank Sta={str(stations[1])[:8]},{str(stations[3])[:8]}",
        "",
    ]


def reach(name, ends, nodes, crs=UTM):
    return [f"River Reach={name}", *coordinates("Reach XY", ends, crs), "", *(line for node in nodes for line in node)]


def save(folder, lines, *, units="SI", crs=UTM, newline="\r\n", encoding="cp1252"):
    folder.mkdir(exist_ok=True)
    (folder / "Rio.G02").write_bytes(newline.join(["Geom Title=Made up", *lines, ""]).encode(encoding))
    if units:
        (folder / "Rio.prj").write_text(f"Proj Title=Rio\n{units} Units\n")
    if crs:
        (folder / "gis").mkdir()
        (folder / "gis" / "crs.prj").write_text(crs.to_wkt("WKT1_ESRI"))
        (folder / "Rio.rasmap").write_text(
            '<RASMapper><RASProjectionFilename Filename=".\\gis\\crs.prj" /></RASMapper>'
        )
    return folder / "Rio.G02"


def canal(cut=lambda x: True, crs=UTM, **options):
    nodes = [section(x, cut=cut(x), crs=crs, **options) for x in range(0, 2001, 250)]
    return reach("Rio São João    ,Baixo           ", [(0, 0), (2000, 0)], nodes, crs)


@pytest.fixture(scope="module")
def dem(tmp_path_factory):
    return write_dem(tmp_path_factory.mktemp("dem") / "dem.tif", bounds=(-400, -600, 2600, 600))


@pytest.fixture(scope="module")
def route(dem, tmp_path_factory):
    river = write_shapes(tmp_path_factory.mktemp("river") / "river.gpkg", [shapely.LineString([(0, 0), (2000, 0)])])

    def run(sections, **options):
        values = {"dem": dem, "river": river, "sections": sections, **FLOW, **options}
        result = jusante.dambreak(**values, dam=DAM["dam"], light=True, out=tmp_path_factory.mktemp("study"))
        return result, layer(result.out, "sections")

    return run


@pytest.fixture(scope="module")
def clean(route, tmp_path_factory):
    return route(save(tmp_path_factory.mktemp("clean"), canal()))


def normal_depth(flow, manning):
    """In the rectangular canal."""
    return brentq(lambda h: 40 * h * (40 * h / (40 + 2 * h)) ** (2 / 3) * SLOPE**0.5 / manning - flow, 0.1, 6)


def test_levels_are_those_of_the_surveyed_canal_and_its_roughness(route, tmp_path):
    _, found = route(save(tmp_path, canal()), height=15)  # n is weighed at 5 m deep, within the banks
    assert found.bed_m.to_numpy() == pytest.approx(196 - SLOPE * np.arange(0, 2001, 250), abs=1e-3)
    assert found.depth_m.to_numpy() == pytest.approx([normal_depth(flow, 0.03) for flow in found.peak_m3s], rel=0.01)


def test_a_given_roughness_wins(route, tmp_path):
    _, found = route(save(tmp_path, canal()), manning=0.05)
    assert found.depth_m.to_numpy() == pytest.approx([normal_depth(flow, 0.05) for flow in found.peak_m3s], rel=0.01)


SAME = {
    "in feet on another CRS": (canal(unit=FOOT, crs=IN_FEET), {"units": "English", "crs": IN_FEET}, set()),
    "in feet with no project": (
        canal(unit=FOOT, crs=IN_FEET),
        {"units": "", "crs": IN_FEET},
        {"geometry_units_assumed"},
    ),
    "alone, in UTF-8 and LF": (
        canal(),
        {"units": "", "crs": None, "newline": "\n", "encoding": "utf-8-sig"},
        {"geometry_units_assumed", "geometry_crs_assumed"},
    ),
    "drawn from the right": (canal(backward=True), {}, set()),
    "some cut lines": (canal(lambda x: x in (500, 1500)), {}, {"sections_without_lines"}),
    "only a centre line": (canal(lambda x: False), {}, {"sections_without_lines"}),
    "a sketch": (
        ["River Reach=Rio,Baixo", "Reach XY= 2", *table([0.2, 0.9, 0.5, 0.1], 16, 4), *canal(lambda x: False)[3:]],
        {},
        {"sections_without_lines", "sections_not_georeferenced"},
    ),
}


@pytest.mark.parametrize(("lines", "form", "notices"), SAME.values(), ids=SAME)
def test_each_form_gives_the_clean_files_sections(route, clean, tmp_path, lines, form, notices):
    result, found = route(save(tmp_path, lines, **form))
    assert found.level_m.to_numpy() == pytest.approx(clean[1].level_m, abs=0.01)
    assert local(found.geometry) == pytest.approx(local(clean[1].geometry), abs=0.3)
    assert codes(result) - codes(clean[0]) == notices


def test_of_a_network_only_the_reaches_along_the_river_count(route, clean, tmp_path):
    bridge = ["Type RM Length L Ch R = 3 ,4400    ,,,", "#Sta/Elev= 2 ", *table([0, 1, 2, 3]), ""]
    upper = [*(section(x) for x in (0, 250, 500)), bridge, section(750), section(1000, length=0)]
    # The tributary's last section reaches across the river.
    mouth = [*section(1100, cut=False)[:1], *coordinates("XS GIS Cut Line", [(1000, 200), (1150, -20)], UTM)]
    lines = [
        *("Junct Name=Foz", "Up River,Reach=Rio,Alto", ""),
        *reach("Rio,Baixo", [(1100, 0), (2000, 0)], [section(x) for x in range(1250, 2001, 250)]),
        *reach("Córrego,Único", [(1100, 500), (1100, 0)], [[*mouth, *section(1100, cut=False)[1:]]]),
        *reach("Rio,Alto", [(0, 0), (1100, 0)], upper),
    ]
    file = save(tmp_path, lines)
    result, found = route(file, river=f"{file}|layername=rio")
    assert found.level_m.to_numpy() == pytest.approx(clean[1].level_m, abs=0.01)
    (ignored,) = (notice for notice in result.notices if notice.code == "structures_ignored")
    assert (ignored.level, ignored.values["stations"]) == ("critical", "4400")
    assert len(route(f"{file}|layername=Rio,Alto")[1]) == 5
    with pytest.raises(jusante.InputError, match="Rio, Córrego"):
        route(file, river=file)


LEFT = RIGHT = 80 * 8 / 2  # m² over each flood plain at a level of 210 m
BLOCKED = {
    "nothing": ((), 560 + LEFT + RIGHT),
    "a levee": (["Levee=-1,1080,211,0,,,,"], 560 + RIGHT),
    "a topped levee": (["Levee=0,,,-1,1120,209,,"], 560 + LEFT + RIGHT),
    "ineffective sides": (["#XS Ineff= 2 , 0 ", *table([0, 1080, 215, 1120, 0, None], 8, 9)], 560),
    "one ineffective side": (["#XS Ineff= 2 , 0 ", *table([None] * 3 + [1120, 0, 215], 8, 9)], 560 + LEFT),
    "a permanent block": (["#XS Ineff= 1 ,-1 ", *table([1090, 1100, 200]), "Permanent Ineff=", "       T"], 1160),
    "an obstruction": (["#Block Obstruct= 1 ,-1 ", *table([1090, 1100, 220])], 1200 - 140),
}


@pytest.mark.parametrize(("extra", "area"), BLOCKED.values(), ids=BLOCKED)
def test_what_carries_no_flow_is_left_out_of_the_area(dem, tmp_path, extra, area):
    survey = read_network(save(tmp_path, canal(extra=extra)), Dem([dem])).reaches[0].nodes[0].survey
    assert Section(0, survey.offsets, survey.ground, survey.joins).wetted(210.0).area == pytest.approx(area)


def test_a_skewed_section_is_as_wide_as_the_flow_sees_it(dem, tmp_path):
    node = read_network(save(tmp_path, canal(extra=["Skew Angle= 60 "])), Dem([dem])).reaches[0].nodes[0]
    assert (node.survey.width, node.line.length, *node.survey.banks) == pytest.approx((130, 130, 40, 60))


def test_profiles_on_another_datum_are_told_of(route, tmp_path):
    low = route(save(tmp_path / "low", canal(lift=-3)))[0]
    assert [notice.level for notice in low.notices if notice.code == "profiles_below_dem"] == ["critical"]
    with pytest.raises(jusante.InputError, match="differ from the DEM by 4"):
        route(save(tmp_path / "feet", canal(unit=FOOT)))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (canal()[:13], "line 13: the values here are cut short"),
        ([line.replace("1000.000", "1000,000") for line in canal()], "line 13"),
        (["Storage Area=2D,,"], "has no cross-sections"),
        (reach("Rio,Longe", [(0, 5000), (9, 5000)], [section(7000), section(7250)]), "fewer than two"),
    ],
)
def test_a_bad_geometry_names_its_fault(route, tmp_path, lines, message):
    with pytest.raises(jusante.InputError, match=message):
        route(save(tmp_path, lines))


def test_the_survey_passes_through_the_steps_and_back_to_hecras(dem, clean, tmp_path):
    earlier, found = clean[0].summary["inputs"], clean[1]
    given = {"dem": dem, "river": earlier["sections"]}
    routed = jusante.route(**given, sections=earlier["sections"], **FLOW, out=tmp_path / "route")
    study = jusante.inundation(**given, sections=routed.out / "study.gpkg", out=tmp_path / "study")
    assert study.sections.bed_m.to_numpy() == pytest.approx(found.bed_m)
    project = jusante.hecras(study=study.out, out=tmp_path / "ras")
    survey = read_network(project.out / "study.g01", Dem([dem])).reaches[0].nodes[0].survey
    assert np.array([survey.offsets, survey.ground]) == pytest.approx(np.array([STATIONS, 200 + RISE]))
    assert (survey.banks, survey.manning.tolist()) == ((80, 120), [0.1, 0.03, 0.06])
    with pytest.raises(jusante.InputError, match="holds no water levels"):
        jusante.inundation(**given, sections=project.out / "study.g01", out=tmp_path / "none")


def test_an_ensemble_keeps_the_profiles(dem, tmp_path):
    """On the DEM's V, which lacks the canal, its members would flood far more."""
    spreads = {"peak_spread": 1, "width_spread": 1, "time_spread": 1, "roughness_spread": 1, "dem_error": 0}
    values = {**DAM, "length": 2, "method": "1d", "members": 3, "light": True, **spreads}
    study = jusante.dambreak(dem=dem, sections=save(tmp_path / "ras", canal()), **values, out=tmp_path / "study")
    assert study.sections.bed_m[0] == pytest.approx(196)
    assert study.ensemble.flooded_km2[50] == pytest.approx(study.flooded_km2, rel=0.01)


@pytest.mark.parametrize(
    "options", [{"decay": "ana2024"}, {"method": "ciria"}, {"method": "muskingum"}, {"method": "1d"}]
)
def test_every_method_on_sections_takes_a_bed_that_rises(route, tmp_path, options):
    nodes = [section(x, lift=1.5 * (x == 1000)) for x in range(0, 2001, 250)]
    _, found = route(save(tmp_path, reach("Rio,Baixo", [(0, 0), (2000, 0)], nodes)), manning=0.05, **options)
    assert found.bed_m[[3, 5]].tolist() == pytest.approx([192.25, 189.75])
    assert found.depth_m.between(1, 5.5).all()
    assert found.depth_m[1] == pytest.approx(normal_depth(found.peak_m3s[1], 0.05), rel=0.15)
    assert found.level_m[3] >= found.level_m[4] > found.level_m[5]


def test_the_2d_model_takes_only_the_lines_and_the_roughness(dem, tmp_path):
    values = {**DAM, "length": 2, "method": "2d", "cell_size": 40, "light": True}
    study = jusante.dambreak(dem=dem, sections=save(tmp_path / "ras", canal()), **values, out=tmp_path / "study")
    assert study.sections.bed_m[0] == pytest.approx(200, abs=0.2)
    assert "profiles_unused" in codes(study)
    (roughness,) = (notice.values for notice in study.notices if notice.code.startswith("roughness"))
    assert 0.03 < min(roughness.values()) < 0.06


def test_each_leg_of_a_cascade_keeps_its_profiles(dem, tmp_path):
    terrain = Dem([dem])
    routing = Routing(sections=read_network(save(tmp_path, canal(lambda x: False)), terrain))
    lower = LowerDam("B", utm(1100, 0), Dam(2), Reservoir(10_000))
    study = DamBreak(Dam(20), Reservoir(2e6), Scenario(), METHODS["1d"], routing, (lower,))
    flood = study.run(find_site(terrain, Course(utm(0, 0), None, 2000, 20)))
    beds = {round(section.distance): section.bed for section in flood.sections if survey_of(section)}
    assert {250, 1500} <= set(beds)
    assert list(beds.values()) == pytest.approx([196 - SLOPE * distance for distance in beds], abs=0.01)
    assert {"reaches_followed", "sections_without_lines"} <= codes(flood)


def test_surveyed_profiles_select_1d_unless_a_method_is_named(dem, tmp_path):
    values = {**DAM, "length": 2, "method": None, "light": True}
    study = jusante.dambreak(dem=dem, sections=save(tmp_path / "ras", canal()), **values, out=tmp_path / "study")
    assert (study.summary["inputs"]["method"], study.sections.bed_m[0]) == ("1d", pytest.approx(196))
