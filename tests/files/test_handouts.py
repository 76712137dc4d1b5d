"""Files that users hand on hold no local path, credential or resident's name."""

import getpass
import shutil
import zipfile

import openpyxl
import pytest
import shapely

import jusante
from jusante.core.catalog import DEMOS, TOOLS, sample_paths
from jusante.core.messages.redaction import redact
from jusante.processing.portable import make_portable
from support import require, rows
from support.studies import codes
from support.valleys import DAM, degrees, write_shapes

PERSONAL = {"nome": ["Maria Sigilosa"], "cpf": [12345678901], "rg": ["98.765.432-1"], "idosos": [2]}
SECRETS = ("Sigilosa", "12345678901", "98.765.432")


def find_leaks(directory, secrets):
    """Return the files that hold one of ``secrets``. summary.json is the run's local record."""
    leaks = []
    for file in (path for path in directory.rglob("*") if path.is_file() and path.name != "summary.json"):
        contents = [file.read_bytes()]
        if zipfile.is_zipfile(file):
            with zipfile.ZipFile(file) as archive:
                contents = [archive.read(name) for name in archive.namelist()]
        leaks += [(file.name, text) for text in secrets if any(text.encode() in content for content in contents)]
    return leaks


def test_printed_plan_holds_no_path_or_personal_data(v_dem, tmp_path, monkeypatch):
    require(shutil.which("qgis_process"), "QGIS is not installed")
    (home := tmp_path / "Ana Oculta").mkdir()
    monkeypatch.setenv("JUSANTE_SOURCES", str(home))
    plan = jusante.pae(
        **DAM | {"length": 3},
        dem=shutil.copy(v_dem, home),
        dam_type="earth",
        population="ghs",
        buildings=write_shapes(home / "b.gpkg", [shapely.Point(2000, 30)], **PERSONAL),
        base_map=shutil.copy(v_dem, home / "photo.tif"),
        out=home / "plan",
    )
    assert plan.printed and "layer_not_downloaded" in codes(plan)
    secrets = (*SECRETS, "Oculta", tmp_path.name, ".jusante-draft", "/usr/share", f'User="{getpass.getuser()}"')
    assert find_leaks(plan.out, secrets) == []


def test_columns_are_copied_only_if_small_numbers_or_requested(v_study, tmp_path):
    buildings = write_shapes(tmp_path / "b.gpkg", [shapely.Point(2000, 30)], **PERSONAL)
    for requested, expected in ((None, {"idosos"}), ("Nome", {"idosos", "nome"})):
        result = jusante.exposure(study=v_study.out, buildings=buildings, copy_columns=requested, out=tmp_path / "out")
        headers = next(openpyxl.load_workbook(result.out / "exposure.xlsx")["List of buildings"].values)
        assert set(headers) & set(PERSONAL) == expected


def test_rockfall_results_hold_no_personal_data(tmp_path):
    values = sample_paths(TOOLS["rockfall"], DEMOS["rockfall"].values)
    (tmp_path / "b.csv").write_text("nome,cpf,x,y,cost_eur\nMaria Sigilosa,12345678901,400508,3699718,45000\n")
    result = jusante.rockfall(**values | {"buildings": tmp_path / "b.csv"}, out=tmp_path / "out")
    assert float(rows(result.out / "buildings.csv")[0]["cost_eur"]) == 45000
    assert find_leaks(result.out, SECRETS) == []


def test_batch_reasons_name_files_without_directories(v_dem, tmp_path):
    (home := tmp_path / "Ana Oculta").mkdir()
    dams = (("A", 20, ""), ("B", "x", ""), ("C", 20, "lost.gpkg"))
    lines = ["{},{},{},{},5,{}".format(name, *degrees(0, 0), *cells) for name, *cells in dams]
    (home / "dams.csv").write_text("\n".join(["id,lon,lat,height_m,volume_hm3,river_file", *lines]))
    options = {"method": "simplified", "length": 2, "workers": 1}
    result = jusante.batch(dams=home / "dams.csv", dem=v_dem, **options, out=home / "out")
    assert [row["reason"][:8] for row in rows(result.out / "dams.csv")] == ["", "dams.csv", "dams.csv"]
    assert find_leaks(result.out, ["Oculta", tmp_path.name]) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("http://user:password@example.org:81/KEY/api failed.", "example.org:81 failed."),
        ("See https://example.org/KEY/S23W044.hgt.gz?token=KEY.", "See S23W044.hgt.gz (example.org)."),
        ("https://example.org/api/KEY: no", "example.org: no"),
        (r"C:\Users\ana\dams.csv, row 3: m³/s and/or 1/2", "dams.csv, row 3: m³/s and/or 1/2"),
        (r"Denied: '\\\\server\\share\\dem.tif'", "Denied: 'dem.tif'"),
        ("/no/such/file.tif is not 1D/2D, a / b or 01/02/2024.", "file.tif is not 1D/2D, a / b or 01/02/2024."),
        ("per /year", "per /year"),
    ],
)
def test_redact_removes_directories_and_credentials(text, expected):
    assert redact(text) == expected


def test_project_loses_the_credentials_of_a_tile_service(tmp_path):
    source = (
        "password=KEY&amp;type=xyz&amp;url=https://ana:KEY@example.org/%7Bz%7D.png?apikey%3DKEY%26style%3D1&amp;zmax=9"
    )
    with zipfile.ZipFile(tmp_path / "pae.qgz", "w") as archive:
        archive.writestr("pae.qgs", f'<qgis><datasource>{source}</datasource><Layer source="{source}"/></qgis>')
    make_portable(tmp_path / "pae.qgz", tmp_path)
    with zipfile.ZipFile(tmp_path / "pae.qgz") as archive:
        expected = "password=&amp;type=xyz&amp;url=https://example.org/%7Bz%7D.png?apikey%3D%26style%3D1&amp;zmax=9"
        assert archive.read("pae.qgs").decode().count(expected) == 2
