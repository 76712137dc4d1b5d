import os
import re
import subprocess
import sys

import pytest

from jusante.core.catalog import DEMOS
from jusante.core.cli import main
from support import command, summary
from support.valleys import DAM, write_dem

LON, LAT = DAM["dam"]
_TIMELESS = (".tif", ".qml", ".csv", ".html")  # files that hold no time of day


def arguments(dem, out, **changes):
    values = {
        "dem": dem,
        "dam": f"{LON},{LAT}",
        "height": 20,
        "volume": 10,
        "method": "simplified",
        "out": out,
        **changes,
    }
    return ["dambreak", *(str(word) for name, value in values.items() for word in (f"--{name}", value))]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"dam": "-40.1,-20.2"}, "outside the DEM"),
        ({"dam": f"{LAT},{LON}"}, "swapped"),
        ({"dam": "600000,7500000"}, "not in degrees"),
        ({"volume": "10000000"}, "It looks like m³"),
        ({"volume": "80000", "height": 6}, "If the volume is in m³"),
        ({"height": -20}, "Dam height (m) [height]: it must be greater than 0"),
        ({"height": "nan"}, "not a number"),
        ({"method": "magic"}, "not one of: simplified, ciria"),
        ({"dem": "no_crs.tif"}, "no_crs.tif has no coordinate reference system"),
        ({"dem": "cut.tif"}, "cut.tif cannot be read as a raster: it is truncated"),
        ({"dem": "S23W044.hgt"}, "truncated"),
        ({"dem": "S23W044.hgt.zip"}, "truncated"),
        ({"dem": "absent.tif"}, "does not exist"),
        ({"height": -20, "language": "pt_BR"}, "deve ser maior que 0"),
    ],
)
def test_each_mistake_has_its_message_and_leaves_nothing(change, message, v_dem, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_dem("no_crs.tif", crs=None)
    for name in ("cut.tif", "S23W044.hgt", "S23W044.hgt.zip"):
        (tmp_path / name).write_bytes(v_dem.read_bytes()[: 150_001 if name == "cut.tif" else 0] or b"PK\3\4" * 999)
    before = set(tmp_path.iterdir())
    assert main(arguments(**{"dem": v_dem, "out": "new/study", **change})) == 2
    assert message in capsys.readouterr().err
    assert set(tmp_path.iterdir()) == before


@pytest.mark.parametrize("language", ["en", "pt_BR"])
@pytest.mark.parametrize("name", [name for name in DEMOS if name != "pae"])  # tests/plan/test_pae.py runs that
def test_every_demo_runs(name, language, tmp_path):
    assert main(["demo", name, "--out", str(tmp_path), "--language", language]) == 0
    assert summary(tmp_path)["tool"] == DEMOS[name].tool


def test_the_report_is_self_contained_and_a_name_stays_text(v_dem, tmp_path):
    assert main(arguments(v_dem, tmp_path, name='<b>&"$x^$', language="pt_BR")) == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;&amp;&#34;$x^$" in page
    assert "<b>" not in page
    assert {source[:11] for source in re.findall(r'(?:src|href)="([^"]*)', page)} == {"data:image/"}
    assert "Mancha de inundação" in page
    assert "<dd>2.894</dd>" in page  # m³/s by Froehlich, with a point between thousands


def test_study_files_do_not_depend_on_thread_count(v_dem, tmp_path):
    for cores in "12":
        words = arguments(v_dem, tmp_path / cores, language="pt_BR")
        assert command(*words, env={**os.environ, "NUMBA_NUM_THREADS": cores}).returncode == 0
    alone, beside = (
        {file.name: file.read_bytes() for file in (tmp_path / cores).iterdir() if file.suffix in _TIMELESS}
        for cores in "12"
    )
    assert alone == beside
    assert {"depth.tif", "hazard.qml", "sections.csv", "report.html"} <= set(beside)
    assert summary(tmp_path / "1")["layers"] == summary(tmp_path / "2")["layers"]


def test_the_first_run_says_that_it_compiles_and_the_second_does_not(v_dem, tmp_path):
    words = ["river", "--dem", v_dem, "--dam", f"{LON},{LAT}", "--length", 1, "--out", tmp_path / "out"]
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    assert [command(*words, env=environment).stderr.count("Compiling") for _ in range(2)] == [1, 0]


def test_help_loads_no_heavy_library():
    code = "import sys, jusante.core.cli.parser as p; p.build_parser().format_help(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "qgis", "rasterio", "numba"} & set(loaded)
