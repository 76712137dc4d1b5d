"""The Python door."""

import os
import pickle
import pydoc
import re
import runpy
import subprocess
import sys

import geopandas
import numpy as np
import pandas
import pytest
import shapely
from pytest import approx

import jusante
from jusante.core.catalog import TOOLS
from support import ROOT, command, raster, summary
from support.valleys import BANK, CRS, DAM, SLOPE, utm


def test_the_stubs_are_current():
    for path, text in runpy.run_path(str(ROOT / "docs" / "make_stubs.py"))["stubs"]().items():
        assert path.read_text(encoding="utf-8") == text, "run python docs/make_stubs.py"


def test_mypy_catches_a_misspelt_tool_argument_choice_result_or_input(tmp_path):
    lines = {
        "import jusante": "",
        "from jusante.core.workflows.inputs import DambreakInputs": "",
        'study = jusante.dambreak(dem="a.tif", dam=(1, 2), height=60, volume=5, method="1d", out="o")': "",
        "area: float = study.flooded_km2 + study.depth.max() + jusante.peak(height=6, volume=1).peak_m3s": "",
        "jusante.dambrake": "attr-defined",
        "jusante.peak(height=6, volume=1, crest_lenght=9)": "call-arg",
        'jusante.peak(height="sixty", volume=1)': "arg-type",
        'jusante.peak(height=6, volume=1, dam_type="arc")': "arg-type",
        "study.floded_km2": "attr-defined",
        "def height(inputs: DambreakInputs) -> float: return inputs.heigth": "attr-defined",
    }
    (tmp_path / "jusante").symlink_to(ROOT, target_is_directory=True)
    (tmp_path / "script.py").write_text("\n".join(lines))
    options = ["--ignore-missing-imports", "--follow-imports=silent", "--no-site-packages", "--cache-dir", os.devnull]
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *options, "script.py"], cwd=tmp_path, capture_output=True, text=True
    )
    found = {int(line): code for line, code in re.findall(r"script.py:(\d+): error: .*\[([\w-]+)\]", done.stdout)}
    assert found == {number: code for number, code in enumerate(lines.values(), start=1) if code}, done.stdout


def test_help_lists_the_tools_and_gives_units_choices_and_results():
    overview = pydoc.render_doc(jusante, renderer=pydoc.plaintext)
    assert all(f"\n    {name}(" in overview for name in [*TOOLS, "open_study"])
    text = " ".join(pydoc.render_doc(jusante.dambreak, renderer=pydoc.plaintext).split())
    assert all(part in text for part in ("Reservoir volume (hm³)", "'arch' (Concrete arch)", "flooded_km2: Flooded"))


def test_functions_and_results_can_be_pickled(v_study):
    assert pickle.loads(pickle.dumps(jusante.peak)) is jusante.peak
    copy = pickle.loads(pickle.dumps(v_study))
    assert copy == v_study
    assert np.array_equal(copy.depth, v_study.depth, equal_nan=True)


def test_numbers_need_no_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = jusante.peak(height=20, volume=10)
    assert result.peak_m3s == approx(0.607 * 1e7**0.295 * 20**1.24)
    assert (result.out, result.files) == (None, ())
    assert jusante.breach(height=20, volume=10).released_hm3 == approx(10, rel=0.01)
    assert "Peak outflow" in command("peak", "--height", 20, "--volume", 10).stdout
    assert not list(tmp_path.iterdir())
    with pytest.raises(jusante.InputError, match="needs an output folder"):
        jusante.faulttree(template=True)
    with pytest.raises(jusante.InputError, match=r"\[out\]: a value is required"):
        jusante.dambreak(dem=ROOT, **DAM)


def test_layers_and_tables_may_be_frames(v_dem, tmp_path):
    points = shapely.points([utm(1000, 0), utm(1000, 900)])
    people = geopandas.GeoDataFrame({"population": [7, 9]}, geometry=points, crs=CRS).to_crs(4326)
    gauges = pandas.DataFrame({"x": utm(2000, 0)[0], "y": utm(2000, 0)[1]}, pandas.Index(["007"], name="id"))
    flows = pandas.DataFrame({"time_h": [0, 1.125, 5.125], "flow_m3s": [0, 1000, 0], "remark": ["1,5", "", ""]})
    river = geopandas.GeoSeries([shapely.LineString([utm(0, 0), utm(7000, 0)])], crs=CRS)
    study = jusante.dambreak(
        dem=v_dem, **DAM, population=people, gauges=gauges, hydrograph=flows, river=river, out=tmp_path
    )
    assert study.population_at_risk == 7
    assert study.gauges["id"].tolist() == ["007"]
    assert study.hydrograph["time_s"].tolist() == [0, 4050, 18450]
    assert summary(tmp_path)["inputs"]["population"] == "<population>"
    assert "<population>" in summary(tmp_path)["inputs"]["sha256"]


def test_a_mistake_in_a_frame_names_the_parameter(v_dem, tmp_path):
    with pytest.raises(jusante.InputError, match=r"^\[inflow\] has no column 'flow_m3s'"):
        jusante.breach(height=20, volume=10, inflow=pandas.DataFrame({"time_s": [0, 1], "level": [1, 2]}))
    with pytest.raises(jusante.InputError, match=r"\[dem\]: give the path of a file, not a ndarray"):
        jusante.dambreak(dem=np.zeros((2, 2)), **DAM, out=tmp_path)


def test_a_study_gives_arrays_and_frames_of_its_own_run(v_dem, tmp_path):
    result = jusante.dambreak(dem=v_dem, **DAM, out=tmp_path)
    opened = jusante.open_study(str(tmp_path))
    assert opened.summary == result.summary == summary(tmp_path)
    assert np.array_equal(opened.depth, raster(tmp_path / "depth.tif"), equal_nan=True)
    assert opened.grid.area_km2(opened.depth > 0) == approx(result.inundation.area.sum() / 1e6)
    assert opened.sections.crs == CRS
    assert opened.sections["bed_m"].to_numpy() == approx(200 - SLOPE * opened.sections["distance_m"], abs=0.2)
    with pytest.raises(jusante.InputError, match=r"has no gauges\.csv"):
        opened.table("gauges")
    jusante.dambreak(dem=v_dem, **{**DAM, "height": 10}, out=tmp_path)
    with pytest.raises(jusante.InputError, match="no longer holds this run"):
        opened.raster("velocity")


def test_edited_levels_go_on_to_a_plan(v_dem, v_study, qgis, tmp_path):
    sections = v_study.sections.assign(level_m=lambda frame: frame["bed_m"] + 5)
    mapped = jusante.inundation(
        dem=v_dem, river=v_study.river, sections=sections, height=20, name="Edited", out=tmp_path / "i"
    )
    assert mapped.flooded_km2 == approx(6 * 2 * 5 * BANK / 1000, rel=0.2)
    people = pandas.DataFrame([(*utm(3000, 20), 7), (*utm(3000, 80), 9)], columns=["x", "y", "population"])
    assert jusante.exposure(study=mapped.out, population=people, out=tmp_path / "e").population_at_risk == 7
    assert jusante.zones(study=mapped.out, zas_distance=2, zas_rule="lesser", out=tmp_path / "z").zas_km == 2
    walked = jusante.evacuation(study=mapped.out, population=people, out=tmp_path / "w")
    assert walked.people_at_risk == 7
    done = qgis.run("paemap", study=mapped.out, evacuation=walked.out, theme="hazard", out=tmp_path / "p")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Edited" in subprocess.check_output(["pdftotext", tmp_path / "p" / "overview.pdf", "-"], text=True)


def test_the_guides_examples_run(tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), re.DOTALL)
    assert len(blocks) > 4
    done = subprocess.run([sys.executable, "-c", "\n".join(blocks)], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
