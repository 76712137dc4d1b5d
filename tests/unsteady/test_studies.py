"""Unsteady studies, scenarios and roughness, through the tools."""

import numpy as np
import pytest
import shapely

import jusante
from jusante.core.hydraulics import saint_venant
from jusante.core.messages import InputError
from support import column, raster, raster_at, sites, summary
from support.valleys import BANK, DAM, SLOPE, layer, utm, write_dem, write_shapes


def normal_depth(flow, manning):
    """In the V valley."""
    return (flow * manning / SLOPE**0.5 / BANK * (2 * np.hypot(1, BANK) / BANK) ** (2 / 3)) ** (3 / 8)


def study(v_dem, out, **values):
    return jusante.dambreak(dem=v_dem, **{**DAM, "method": "1d", "light": True, **values}, out=out)


def at(out, name, distance):
    return np.interp(distance, column(out / "sections.csv", "distance_m"), column(out / "sections.csv", name))


@pytest.fixture(scope="module")
def overtopped(v_dem, tmp_path_factory):
    return study(v_dem, tmp_path_factory.mktemp("overtopped"), scenario="overtopping", base_flow=300, light=False)


@pytest.mark.parametrize("method", ["1d", "muskingum"])
def test_a_given_hydrograph_travels_at_the_kinematic_speed(v_dem, tmp_path, method):
    given = tmp_path / "given.csv"
    given.write_text("time_h,flow_m3s\n0,0\n1,1000\n5,0\n")
    result = study(v_dem, tmp_path / "out", method=method, hydrograph=given)
    depth = normal_depth(1000, 0.035)
    assert result.volume_error < 1e-3
    assert at(result.out, "depth_m", 3000) == pytest.approx(depth, rel=0.03)
    celerity = 4 / 3 * 1000 / (BANK * depth**2)
    assert at(result.out, "peak_time_s", 5000) == pytest.approx(3600 + 5000 / celerity, rel=0.12)
    assert at(result.out, "duration_s", 0) == pytest.approx(0.9 * 5 * 3600, rel=0.01)


def test_the_increment_is_what_the_design_flood_leaves_dry(overtopped):
    natural_km2 = 6 * 2 * BANK * normal_depth(300, 0.035) / 1000
    assert overtopped.flooded_km2 - overtopped.incremental_km2 == pytest.approx(natural_km2, rel=0.2)
    increment = layer(overtopped.out, "incremental").geometry[0]
    assert increment.area / 1e6 == pytest.approx(overtopped.incremental_km2)
    assert not increment.contains(shapely.Point(utm(3000, 0)))


def test_the_maps_have_times(overtopped):
    maps = {name: raster(overtopped.out / f"{name}.tif") for name in ("arrival", "peak_time", "duration", "rise_rate")}
    assert all((np.isnan(values) == np.isnan(overtopped.depth)).all() for values in maps.values())
    for distance in (1000, 3000, 5000):
        for name in ("arrival", "peak_time"):
            mapped = raster_at(overtopped.out / f"{name}.tif", utm(distance, 0))
            assert mapped == pytest.approx(at(overtopped.out, f"{name}_s", distance), rel=0.02)
    river, bank = raster_at(overtopped.out / "duration.tif", utm(3000, 0), utm(3000, 60))
    assert river > bank > 0


def test_the_steps_repeat_the_study(v_dem, overtopped, tmp_path):
    layers = {name: f"{overtopped.out / 'study.gpkg'}|layername={name}" for name in ("river", "sections")}
    given = {"hydrograph": overtopped.out / "hydrograph.csv", "method": "1d"}
    step = jusante.route(dem=v_dem, **layers, height=20, volume=10, **given, out=tmp_path)
    assert at(step.out, "level_m", [1000, 5000]) == pytest.approx(at(overtopped.out, "level_m", [1000, 5000]), abs=0.05)


@pytest.mark.parametrize("method", ["simplified", "1d"])
@pytest.mark.parametrize("form", ["table", "raster", "polygons"])
def test_a_design_flood_with_roughness_by_reach(v_dem, tmp_path, method, form):
    manning = tmp_path / "reaches.csv"
    manning.write_text("distance_km,manning\n0,0.04\n3,0.1\n")
    if form == "raster":
        manning = write_dem(tmp_path / "n.tif", lambda x, y: np.where(x < 3000, 0.04, 0.1))
    if form == "polygons":
        boxes = [shapely.box(-500, -900, 3000, 900), shapely.box(3000, -900, 8000, 900)]
        manning = write_shapes(tmp_path / "n.gpkg", boxes, crs=4326, manning=[0.04, 0.1])
    out = study(v_dem, tmp_path / "out", method=method, scenario="design_flood", base_flow=400, manning=manning).out
    assert at(out, "depth_m", [1000, 5000]) == pytest.approx(normal_depth(400, np.array([0.04, 0.1])), rel=0.03)


def test_land_cover_classes_are_not_taken_for_roughness(v_dem, tmp_path):
    with pytest.raises(InputError, match="has 12 at"):
        study(v_dem, tmp_path / "out", manning=write_dem(tmp_path / "n.tif", lambda x, y: 0 * x + 12))


def test_an_unstable_run_says_where_and_writes_nothing(v_dem, tmp_path, monkeypatch):
    advance = saint_venant.SaintVenant.advance

    def spoiled(solver, until):
        if solver.time > 600:
            solver.areas[solver.areas.size // 2] = np.nan
        advance(solver, until)

    monkeypatch.setattr(saint_venant.SaintVenant, "advance", spoiled)
    with pytest.raises(InputError, match=r"unstable (2\.9|3\.0)\d km from the dam, after 10"):
        study(v_dem, tmp_path / "out", light=False)
    assert not list(tmp_path.iterdir())


def test_malpasset(tmp_path):
    result = jusante.dambreak(**sites.site(sites.MALPASSET), method="1d", light=True, out=tmp_path)
    assert result.volume_error < 1e-3
    assert sites.malpasset_error(tmp_path) < 5.75  # no worse than it was measured


@pytest.mark.parametrize("method", ["1d", "muskingum"])
@pytest.mark.parametrize("dam", [sites.LAJES, sites.CASTILLON], ids=["Lajes", "Castillon"])
def test_real_valleys_run_to_the_end(tmp_path, dam, method):
    result = jusante.dambreak(**sites.site(dam), method=method, light=True, out=tmp_path)
    arrival, peak_time = (column(tmp_path / "sections.csv", name) for name in ("arrival_s", "peak_time_s"))
    assert result.volume_error < 1e-3
    assert (peak_time >= arrival).all()
    assert not any("had not left" in warning for warning in result.warnings)


def test_a_scenario_in_qgis(qgis, v_dem, overtopped, tmp_path):
    point = "{},{} [EPSG:4326]".format(*DAM["dam"])
    values = {**DAM, "dam": point, "method": "1d", "scenario": "overtopping", "base_flow": 300, "manning": 0.035}
    done = qgis.run("dambreak", dem=v_dem, **values, out=tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert summary(tmp_path / "out")["incremental_km2"] == pytest.approx(overtopped.incremental_km2)
