"""A study as a HEC-RAS project, read back by ras-commander. HEC-RAS itself is not run."""

import json
import logging
import re
import shutil
import socket
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from pyproj import CRS
from rasterio.transform import from_origin

import jusante
from jusante.core.hydraulics.profile import FloodProfile
from jusante.core.hydrology.reservoir import Hydrograph
from jusante.core.messages import Notices
from jusante.core.study.handover import model_inflow, model_sections
from jusante.core.terrain.section import Section
from support import ROOT, column, raster, rows, summary
from support.studies import codes
from support.valleys import DAM, SLOPE, local, utm, v_valley, write_dem, write_raster

STORED = ROOT / "tests" / "released" / "study_format_1"
SHORT = {**DAM, "length": 2, "spacing": 200}


def lopsided(x, y):
    """It falls to the east, so its left bank is the north one, which is twice as steep."""
    return 200 - SLOPE * x + np.where(y > 0, y / 5, -y / 10)


@pytest.fixture(scope="module")
def ras():
    """ras-commander, with no way to reach any host, and without the logging that it sets up."""

    def refuse(*arguments, **_):
        raise AssertionError(f"a connection was attempted: {arguments}")

    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(socket.socket, "connect", refuse)
        patch.setattr(socket, "getaddrinfo", refuse)
        from ras_commander import RasPlan, RasSteady, RasUnsteady
        from ras_commander.geom import GeomCrossSection, GeomParser

        root.handlers[:] = handlers
        root.setLevel(level)
        yield SimpleNamespace(xs=GeomCrossSection, gis=GeomParser, plan=RasPlan, steady=RasSteady, flow=RasUnsteady)


@pytest.fixture(scope="module")
def dem(tmp_path_factory):
    return write_dem(tmp_path_factory.mktemp("dem") / "dem.tif", lopsided, (-400, -600, 2600, 600))


@pytest.fixture(scope="module")
def exported(dem, tmp_path_factory):
    name = "Açude São João, 2ª etapa\nEND DESCRIPTION:"
    study = jusante.dambreak(
        dem=dem, **SHORT | {"method": "1d"}, manning=0.045, name=name, out=tmp_path_factory.mktemp("s")
    )
    return study, jusante.hecras(study=study.out, out=tmp_path_factory.mktemp("ras"))


def read_back(ras, folder):
    file = folder / "study.g01"
    nodes = ras.xs.get_cross_sections(file)
    return nodes, [(file, node.River, node.Reach, node.RS) for node in nodes.itertuples()]


def record(file, key):
    return re.findall(rf"(?m)^{key}=(.*)$", file.read_text(encoding="cp1252"))


def test_ras_commander_reads_the_same_sections(ras, exported):
    study, project = exported
    nodes, places = read_back(ras, project.out)
    lines, distance = ras.gis.get_xs_cut_lines(project.out / "study.g01").geometry, study.sections.distance_m
    assert len(nodes) == len(distance) == project.sections_count == 11
    assert nodes.RS.astype(float).to_numpy() == pytest.approx(distance.max() - distance, abs=0.5)
    assert nodes.Length_Channel.to_numpy() == pytest.approx([*np.diff(distance), 0], abs=0.01)
    assert nodes.Length_Left.to_numpy() == pytest.approx(nodes.Length_Channel, rel=0.02)
    for place, line, section in zip(places, lines, study.sections.itertuples()):
        offsets, ground = ras.xs.get_station_elevation(*place).to_numpy().T
        assert line.equals_exact(section.geometry, 0.001)
        assert local(line)[0, 1] > 0 > local(line)[-1, 1]
        assert offsets[[0, -1]] == pytest.approx([0, line.length], abs=0.01)
        assert ground == pytest.approx(lopsided(*local(shapely.line_interpolate_point(line, offsets)).T), abs=0.15)
        assert ground.min() == pytest.approx(section.bed_m, abs=0.001)
        left, right = ras.xs.get_bank_stations(*place)
        assert left < offsets[ground.argmin()] < right
        assert {left, right} <= set(offsets)
        zones = ras.xs.get_mannings_n(*place)
        assert (zones.Station.tolist(), set(zones.n_value)) == ([0, left, right], {0.045})
    (river,) = ras.gis.get_river_centerlines(project.out / "study.g01").geometry
    assert river.equals_exact(study.river.geometry[0], 0.001)


def test_the_unsteady_plan_routes_the_breach(ras, exported):
    study, project = exported
    folder, stations = project.out, [row["station"] for row in rows(project.out / "stations.csv")]
    (boundary,) = ras.flow.get_inline_hydrograph_boundaries(folder / "study.u01").to_dict("records")
    count, unit = re.fullmatch(r"(\d+)(SEC|MIN)", boundary["interval"]).groups()
    flows = np.array(boundary["values"], float)
    times = np.arange(flows.size) * int(count) * (60 if unit == "MIN" else 1)
    assert flows == pytest.approx(np.interp(times, study.hydrograph.time_s, study.hydrograph.flow_m3s), abs=0.06)
    assert flows.max() == pytest.approx(study.peak_m3s, rel=0.002)
    assert flows.sum() * times[1] == pytest.approx(10e6, rel=0.01)
    assert [place.split(",")[2].strip() for place in record(folder / "study.u01", "Boundary Location")] == [
        stations[0],
        stations[-1],
    ]
    assert float(record(folder / "study.u01", "Friction Slope")[0].split(",")[0]) == pytest.approx(SLOPE, rel=0.02)
    assert project.plans == ("unsteady", "steady")
    assert record(folder / "study.p01", "Simulation Date") == [f"01JAN2000,0000,01JAN2000,{times[-1] // 3600:02d}00"]
    intervals = [record(folder / "study.p01", f"{key} Interval")[0] for key in ("Computation", "Output", "Mapping")]
    assert ras.plan.validate_plan_intervals(*intervals) == []


def test_the_project_names_its_files_in_windows_text(exported):
    study, project = exported
    texts = [file for file in project.files if file.startswith("study.") or file.endswith((".sdf", ".prj"))]
    for content in ((project.out / file).read_bytes() for file in texts):
        assert content.count(b"\n") == content.count(b"\r\n") > 0
    main = project.out / "study.prj"
    named = [f"study.{suffix}" for suffix in record(main, "(?:Geom|Flow|Unsteady|Plan) File")]
    assert sorted(named) == ["study.f01", "study.g01", "study.p01", "study.p02", "study.u01"]
    assert set(named) <= set(project.files)
    lines = main.read_bytes().decode("cp1252").splitlines()
    assert "SI Units" in lines
    assert lines.count("END DESCRIPTION:") == 1
    assert any("Açude São João, 2ª etapa" in line for line in lines)
    assert record(project.out / "study.g01", "River Reach") == ["Acude Sao Joao 2,Valley          "]
    assert CRS((project.out / "Terrain/projection.prj").read_text()).to_epsg() == 32723
    assert np.array_equal(raster(project.out / "Terrain/terrain.tif"), study.terrain, equal_nan=True)


def test_the_import_file_has_the_geometrys_sections(ras, exported):
    _, project = exported
    blocks = (project.out / "RASImport.sdf").read_text().split("  CROSS-SECTION:")[1:]
    for block, place in zip(blocks, read_back(ras, project.out)[1], strict=True):
        offsets, ground = ras.xs.get_station_elevation(*place).to_numpy().T
        points = np.loadtxt(block.split("SURFACE LINE:")[1].split("END:")[0].strip().splitlines(), delimiter=",")
        shares = np.array(re.search("BANK POSITIONS: (.*)", block)[1].split(","), float)
        assert points[:, 2] == pytest.approx(ground)
        assert np.hypot(*(points[:, :2] - points[0, :2]).T) == pytest.approx(offsets, abs=0.01)
        assert shares * offsets[-1] == pytest.approx(ras.xs.get_bank_stations(*place), abs=0.02)


def test_a_steady_study_gives_each_sections_peak(ras, v_study, tmp_path):
    project = jusante.hecras(study=v_study.out, out=tmp_path)
    flows = ras.steady.read_flow_file(tmp_path / "study.f01")
    assert (project.plans, record(tmp_path / "study.p01", "Flow File")) == (("steady",), ["f01"])
    assert [change["flows"][0] for change in flows["flow_changes"]] == pytest.approx(v_study.sections.peak_m3s, 1e-5)
    assert set(ras.xs.get_mannings_n(*read_back(ras, tmp_path)[1][0]).n_value) == {0.0667}


def test_the_stored_study_of_the_first_release(ras, tmp_path):
    project = jusante.hecras(study=STORED, out=tmp_path)
    sections = [ras.xs.get_station_elevation(*place) for place in read_back(ras, tmp_path)[1]]
    assert [each.Elevation.min() for each in sections] == pytest.approx(
        column(STORED / "sections.csv", "bed_m"), abs=2e-3
    )
    assert project.plans[0] == "unsteady"


def test_a_study_in_steps_finds_its_routing_after_a_move(ras, dem, exported, tmp_path):
    package, work = exported[0].out / "study.gpkg", tmp_path / "work"
    given = {"dem": dem, "river": package}
    route = jusante.route(
        **given, sections=package, height=20, volume=5, method="muskingum", manning=0.06, out=work / "4"
    )
    jusante.inundation(**given, sections=route.out / "study.gpkg", out=work / "5")
    moved = work.rename(tmp_path / "moved")
    project = jusante.hecras(study=moved / "5", out=tmp_path / "ras")
    (boundary,) = ras.flow.get_inline_hydrograph_boundaries(project.out / "study.u01").to_dict("records")
    assert max(boundary["values"]) == pytest.approx(route.peak_m3s, rel=0.002)
    assert set(ras.xs.get_mannings_n(*read_back(ras, project.out)[1][0]).n_value) == {0.06}

    shutil.rmtree(moved / "4")
    alone = jusante.hecras(study=moved / "5", out=tmp_path / "ras")
    assert alone.plans == ("steady",)
    assert {"roughness_unknown", "steady_flow_exported"} <= codes(alone)
    assert not (alone.out / "study.u01").exists()


def test_mapped_roughness_keeps_its_side(ras, exported, tmp_path):
    transform = from_origin(*utm(-1000, 1000), 5000, 1000)
    woods = write_raster(tmp_path / "n.tif", np.array([[0.12], [0.03]]), transform=transform, crs="EPSG:32723")
    project = jusante.hecras(study=exported[0].out, manning=woods, out=tmp_path / "ras")
    assert ras.xs.get_mannings_n(*read_back(ras, project.out)[1][3]).n_value.tolist() == [0.12, 0.12, 0.03, 0.03]


def test_a_rough_section_is_thinned_and_keeps_its_thalweg_and_area():
    offsets = np.arange(4001.0)
    ground = v_valley(0, offsets - 2000) / 10 + np.random.default_rng(1).normal(0, 0.1, offsets.size)
    ground[1990] = 15  # a slot one point wide
    ground[2300:2400] -= 3  # a hollow behind the bank
    line = shapely.LineString([(0, 0), (4000, 0)])
    section = Section(0, offsets, ground, Section.from_profile(offsets, ground).joins, line)
    (thinned,) = model_sections(None, [section], np.array([30.0]), 0.04, Notices())
    assert thinned.offsets.size == 500
    assert (thinned.offsets[thinned.ground.argmin()], thinned.ground.min()) == (1990, 15)
    depths = [(30 - values).clip(0).sum() for values in (ground, np.interp(offsets, thinned.offsets, thinned.ground))]
    assert depths[1] == pytest.approx(depths[0], rel=0.003)
    assert len(thinned.ineffective) == 10
    assert any(left <= 2300 and right >= 2399 and top > 22.9 for left, right, top in thinned.ineffective)


def test_a_sudden_breach_keeps_its_peak_and_volume():
    distance, some = np.array([0.0, 500, 1000]), np.full(3, 10.0)
    profile = FloodProfile(distance, some, some, some, some, some, distance / 10, distance / 5, some)
    inflow = model_inflow(Hydrograph(np.array([0.0, 6, 3000]), np.array([0, 40_000.0, 0])), profile, None, Notices())
    assert (inflow.flows.max(), inflow.least) == (40_000, 400)
    assert inflow.flows.sum() * inflow.interval == pytest.approx(60e6)
    assert inflow.step <= 6 / 20


def test_a_study_with_no_sections_is_refused(tmp_path):
    study = shutil.copytree(STORED, tmp_path / "study")
    (study / "summary.json").write_text(json.dumps({**summary(STORED), "tool": "flood2d", "layers": []}))
    with pytest.raises(jusante.InputError, match="no river and sections"):
        jusante.hecras(study=study, out=tmp_path / "ras")
