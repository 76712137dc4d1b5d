"""What a release promised. Add to ``names.txt`` and to the stored studies; never change one.

Only the code of a notice that can no longer arise is removed, with a line in the changelog.
"""

import runpy
from pathlib import Path

import pytest
from pytest import approx
from untranslated import notice_codes

import jusante
from jusante.core.catalog import check_values
from support import ROOT, column, raster, summary

HERE = Path(__file__).parent
MANUAL = runpy.run_path(str(ROOT / "docs" / "make_reference.py"))


def public_names():
    """A line for each parameter, each choice at its position, each output with its file, and each notice."""
    for tool in MANUAL["EVERY_TOOL"]:
        for parameter in tool.parameters:
            yield f"{tool.name} takes {parameter.name}"
            for position, choice in enumerate(parameter.choices):
                yield f"{tool.name} takes {parameter.name} {position}={choice}"
        for output in tool.outputs:
            yield f"{tool.name} gives {output.name} {output.file} {output.layer}".strip()
    yield from (f"notice {code}" for code in notice_codes())


def test_no_released_name_is_gone_and_each_new_one_is_recorded():
    pinned, current = set((HERE / "names.txt").read_text(encoding="utf-8").splitlines()), set(public_names())
    assert sorted(pinned - current) == [], "a released name is gone"
    assert sorted(current - pinned) == [], "add these lines to names.txt"


def test_the_reference_page_is_current():
    for page, text in MANUAL["references"]().items():
        assert page.read_text(encoding="utf-8") == text, "run python docs/make_reference.py"


@pytest.fixture
def stored():
    """A made-up V valley by the 1D method, as format 1 wrote it."""
    return HERE / "study_format_1"


def test_a_study_of_format_1_opens_whole(stored, tmp_path):
    (tmp_path / "people.csv").write_text("x,y,population\n600500,7500000,7\n600500,7500400,9\n")
    assert (
        jusante.exposure(study=stored, population=tmp_path / "people.csv", out=tmp_path / "e").population_at_risk == 7
    )
    zones = jusante.zones(study=stored, out=tmp_path / "z")
    assert zones.zas_km == approx(summary(stored)["zas_km"])
    assert "routes" in jusante.evacuation(study=stored, warning_time=0, out=tmp_path / "w").layers
    layers = stored / "study.gpkg"
    mapped = jusante.inundation(dem=stored / "terrain.tif", river=layers, sections=layers, out=tmp_path / "i")
    assert mapped.flooded_km2 == approx((raster(stored / "depth.tif") > 0).sum() * 20**2 / 1e6, rel=0.02)


def test_the_inputs_that_it_records_are_still_accepted(stored):
    values = {name: value for name, value in summary(stored)["inputs"].items() if name != "sha256"}
    dambreak = next(tool for tool in MANUAL["EVERY_TOOL"] if tool.name == "dambreak")
    assert check_values(dambreak, {**values, "dem": stored / "terrain.tif"})["method"] == "1d"


def test_its_sheets_still_print(stored, qgis, tmp_path):
    done = qgis.run("paemap", study=stored, out=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert list(tmp_path.glob("*.pdf"))


def test_a_study_of_format_1_keeps_its_stored_words_in_another_language(stored, tmp_path):
    (warning,) = summary(stored)["warnings"]
    assert jusante.open_study(stored).sections["level_m"].to_numpy() == approx(
        column(stored / "sections.csv", "level_m"), abs=1e-3
    )
    result = jusante.exposure(study=stored, language="pt_BR", out=tmp_path / "e")
    assert f"Do estudo: {warning}" in result.warnings
    assert not any(
        warning in text
        for text in jusante.zones(study=stored, zas_distance=0.5, out=tmp_path / "z").warnings
        if "study:" in text
    )
