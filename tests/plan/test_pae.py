"""The draft plan, read back as Word, a spreadsheet and LibreOffice would."""

import datetime
import math
import re
import shutil
import subprocess

import docx
import geopandas
import openpyxl
import pytest
import shapely
from docx.shared import Pt
from pyproj import Transformer
from pytest import approx
from rasterio.transform import from_origin

import jusante
from jusante.core.catalog import DEMOS, TOOLS, sample_paths
from jusante.core.catalog.pae import STAGES
from jusante.core.cli import main
from jusante.core.io.owner import read_owner_data, write_owner_data
from jusante.core.messages import use_language
from support import require, rows, summary
from support.valleys import DAM, write_dem

HOSTILE = '<w:b/>&"{name} $x^$ [plan]\x07'
DEMO = sample_paths(TOOLS["pae"], DEMOS["pae"].values)
SMALL = {**DEMO, "method": "1d", "cell_size": None, "length": 7, "name": HOSTILE, "language": "pt_BR"}


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    """Of the demo's town in Portuguese, on a computer with no QGIS."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUSANTE_QGIS_PROCESS", "no-such-program")
        return jusante.pae(**SMALL, out=tmp_path_factory.mktemp("plano") / "ação")


def tables(path):
    """Each table's rows of text, under its caption."""
    found, caption = {}, ""
    for item in docx.Document(path).iter_inner_content():
        if isinstance(item, docx.table.Table):
            found[caption] = [[cell.text for cell in row.cells] for row in item.rows]
        else:
            caption = item.text.partition(" – ")[2]
    return found


def text_of(path):
    return "\n".join(paragraph.text for paragraph in docx.Document(path).element.body.xpath(".//w:p"))


def assert_shows(cells, values, rounding=round):
    """Each Brazilian number is its value, to the digits shown."""
    assert len(cells) == len(values) > 0
    for cell, value in zip(cells, map(float, values)):
        digits, shown = len(cell.partition(",")[2]), float(cell.replace(".", "").replace(",", "."))
        assert shown == (approx(value, abs=0.501 * 10**-digits) if rounding is round else rounding(value))


def columns(table):
    return {header: cells for header, *cells in zip(*table)}


def minutes(seconds):
    return math.floor(seconds / 60)


def test_every_figure_is_the_studys(plan):
    found, study, routes = tables(plan.out / "pae.docx"), summary(plan.out / "study"), summary(plan.out / "evacuation")
    keys = "peak_m3s length_km flooded_km2 zas_km population_at_risk population_zas buildings_flooded"
    figures = [study[key] for key in (*keys.split(), "facilities_flooded", "roads_flooded_km")]
    assert_shows(found["Resultados de cada cenário"][1][1:], [figures[0], *figures[2:7]])
    first = [row[1] for row in found["A cheia em números"][1:]]
    assert_shows(first, [*figures, routes["people_trapped"], summary(plan.out / "sirens")["sirens_count"]])
    outcome = [routes[f"people_{name}"] for name in ("routed", "trapped", "to_islands", "too_far")]
    assert_shows([row[1] for row in found["Resultado da evacuação a pé"]], outcome)
    assert (plan.peak_m3s, plan.population_zas) == (study["peak_m3s"], study["population_zas"])

    exposure = rows(plan.out / "study/exposure.csv")
    groups = ("zona", "tempo de chegada da onda", "classe de perigo", "município ou bairro")
    for by, caption in zip(("zone", "arrival", "hazard", "district"), groups):
        wanted = [row for name in (by, "total") for row in exposure if row["by"] == name]
        names = ("area_km2", "people", "people_day", "buildings", "roads_km", "facilities")
        for name, cells in zip(names, list(columns(found[f"Exposição por {caption}"]).values())[1:], strict=True):
            assert_shows(cells, [row[name] for row in wanted])

    shown, sections = columns(found["Resultados por seção"]), rows(plan.out / "study/sections.csv")
    wanted = [sections[int(name[1:]) - 1] for name in shown["Seção"]]
    for header, name in (
        ("Cota (m)", "level_m"),
        ("Profundidade (m)", "depth_m"),
        ("Vazão de pico (m³/s)", "peak_m3s"),
    ):
        assert_shows(shown[header], [row[name] for row in wanted])
    assert_shows(shown["Chegada (min)"], [row["arrival_s"] for row in wanted], minutes)


@pytest.mark.parametrize(
    ("caption", "package", "layer", "checked"),
    [
        (
            "Instalações críticas na mancha de inundação",
            "study/exposure",
            "facilities",
            {"Profundidade (m)": "depth_m"},
        ),
        ("Edificações da ZAS", "study/exposure", "buildings", {"Profundidade (m)": "depth_m"}),
        ("Pontos de encontro", "evacuation/evacuation", "meeting_points", {"Pessoas": "people", "Leste (m)": "east_m"}),
        ("Sirenes", "sirens/sirens", "sirens", {"Pessoas": "people"}),
    ],
)
def test_every_listed_place_is_where_its_layer_has_it(plan, caption, package, layer, checked):
    shown = columns(tables(plan.out / "pae.docx")[caption])
    features = geopandas.read_file(plan.out / f"{package}.gpkg", layer=layer).to_crs(4326)
    assert shown["Nome"] == features["id"].tolist()
    assert_shows(shown["Longitude"], features.geometry.x)
    assert_shows(shown["Latitude"], features.geometry.y)
    for header, name in checked.items():
        assert_shows(shown[header], features[name])


def test_meeting_points_have_the_coordinates_of_the_countrys_sheets(tmp_path):
    west, north, system = 600_000, 4_451_000, "EPSG:32629"  # in central Portugal
    dem = write_dem(tmp_path / "dem.tif", transform=from_origin(west - 10, north + 10, 20, 20), crs=system)
    homes = geopandas.GeoDataFrame(geometry=[shapely.Point(west + 3500, north - 950)], crs=system)
    dam = Transformer.from_crs(system, 4326, always_xy=True).transform(west + 1000, north - 1000)
    values = {**DAM, "dam": dam, "length": 4, "method": "1d", "print_sheets": False, "language": "pt_BR"}
    result = jusante.pae(**values, dem=dem, dam_type="earth", warning_time=0, buildings=homes, out=tmp_path / "plan")
    shown = columns(tables(result.out / "pae.docx")["Pontos de encontro"])
    points = geopandas.read_file(result.out / "evacuation/evacuation.gpkg", layer="meeting_points").to_crs(3763)
    assert_shows(shown["Leste (m)"], points.geometry.x)
    assert_shows(shown["Norte (m)"], points.geometry.y)
    assert "ETRS89 / Portugal TM06" in text_of(result.out / "pae.docx")


def test_it_opens_with_the_legal_items_and_claims_nothing(plan):
    document, found = docx.Document(plan.out / "pae.docx"), tables(plan.out / "pae.docx")
    checklist = found["Itens do art. 12 da Lei 12.334 e sua situação nesta minuta"][1:]
    assert [row[0] for row in checklist] == [
        "I",
        "II",
        "III",
        "IV",
        "V",
        "VI",
        "VII",
        "VIII",
        "IX",
        "X",
        "XI",
        "XII",
        "XIII",
    ]
    assert [number for number, state in plan.checklist.items() if state != "incomplete"] == ["VIII"]
    contacts = found["Contatos e nível a partir do qual são notificados"][1:]
    assert {cell for row in contacts for cell in row[2:]} == {"[a preencher]"}
    assert next(text.text for text in document.paragraphs if text.style.name == "Heading 1") == "Situação desta minuta"
    assert not re.search(r"\[[a-z]+_[a-z_]+\]|\bnan\b|None", text_of(plan.out / "pae.docx"))
    assert document.paragraphs[1].text == HOSTILE.replace("\x07", " ")


def test_with_no_qgis_the_maps_are_figures(plan):
    assert not plan.printed
    assert not (plan.out / "maps").exists()
    assert any("no-such-program" in text for text in plan.warnings)
    assert len(docx.Document(plan.out / "pae.docx").inline_shapes) >= 9
    assert ".jusante-draft" not in "".join(file.read_text("utf-8") for file in plan.out.rglob("summary.json"))


def test_the_contents_name_the_pages_that_libreoffice_makes(plan, tmp_path):
    require(shutil.which("soffice") and shutil.which("pdftotext"), "LibreOffice or poppler-utils is not installed")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    words = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path, plan.out / "pae.docx"]
    subprocess.run(words, check=True, capture_output=True)
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "pae.pdf", "-"], encoding="utf-8")
    pages, paragraphs = (
        [" ".join(page.split()) for page in text.split("\f")],
        docx.Document(plan.out / "pae.docx").paragraphs,
    )
    entries = [line.text.split("\t") for line in paragraphs if re.match(r"toc \d|table of figures", line.style.name)]
    assert len(entries) == sum(line.style.name.startswith(("Heading", "Caption")) for line in paragraphs)
    assert [title for title, page in entries if title[:40] not in pages[int(page) - 1]] == []


def fill(path):
    book = openpyxl.load_workbook(path)
    book["Barragem"]["B3"] = "=Águas & Cia"
    book["Barragem"]["B3"].data_type = "s"
    book["Contatos"]["C4"], book["Contatos"]["D4"] = "Ana $x^$ Lima", 21999990000
    book["Contatos"].append(["Rádio local", "Nível 2 (laranja)", "Rádio Vale", "+55 21 0000-0000", "WhatsApp"])
    book["Moradores"].append(["Vila", "Rua A, 1", "José Sigiloso", None, 4, 1, None])
    book["Moradores"].append(["Vila", "Rua A, 2", "Maria Sigilosa", None, "3", None, 2])
    book["Revisões"].append(["1.10", datetime.date(2026, 3, 4), "Primeira emissão", "Ana"])
    book["Emergências"].append(["I.1.(1) Trincas", "Piezômetros", 2, "Rebaixar", "Ana"])
    book.create_sheet("Minhas notas")["A1"] = "kept"
    book.save(path)


def test_a_rerun_computes_nothing_again_and_loses_no_edit(plan, tmp_path):
    out = shutil.copytree(plan.out, plan.out.with_name("kept"))
    try:
        fill(plan.out / "pae.xlsx")
        filled, template = (plan.out / "pae.xlsx").read_bytes(), docx.Document(plan.out / "pae.docx")
        template.styles["Heading 1"].font.size = Pt(21)
        template.add_paragraph("Our own appendix")
        template.save(plan.out / "pae.docx")
        shutil.copy(plan.out / "pae.docx", tmp_path / "ours.docx")
        modes = jusante.fmeca(**sample_paths(TOOLS["fmeca"], DEMOS["fmeca"].values), out=tmp_path / "fmeca")
        more = {"workbook": plan.out / "pae.xlsx", "document_template": tmp_path / "ours.docx", "fmeca": modes.out}
        again = jusante.pae(**SMALL, **more, print_sheets=False, out=plan.out)

        assert again.reused == ("study", "evacuation", "sirens")
        assert (plan.out / "pae.xlsx").read_bytes() == filled
        assert (plan.out / "pae-edited-1.docx").read_bytes() == (tmp_path / "ours.docx").read_bytes()
        found, text = tables(plan.out / "pae.docx"), text_of(plan.out / "pae.docx")
        assert ["Coordenador do plano", "Ana $x^$ Lima", "21999990000"] in found["Contatos principais"]
        assert found["Contatos e nível a partir do qual são notificados"][-1][:2] == [
            "Rádio local",
            "Nível 2 (laranja)",
        ]
        assert ["Empreendedor", "=Águas & Cia"] in found["Identificação da barragem e do empreendedor"]
        assert found["Controle de revisões"][1][:2] == ["1.10", "04/03/2026"]
        assert found["Totais do cadastro de campo"][1:] == [["Vila", "2", "7", "1", "2"], ["Total", "2", "7", "1", "2"]]
        assert "Sigilos" not in text
        listed = found["Outras situações de emergência, da análise de modos de falha (FMECA)"][1:]
        assert {row[0].split()[0] for row in listed} == set(modes.criticality) - {"I.1.(1)"}
        assert docx.Document(plan.out / "pae.docx").styles["Heading 1"].font.size == Pt(21)
        assert (text.count("MINUTA PARA REVISÃO"), text.count("Our own appendix")) == (1, 1)
    finally:
        shutil.rmtree(plan.out)
        out.rename(plan.out)


def test_scenarios_a_template_and_a_workbook_that_was_put_in_the_folder(v_dem, tmp_path):
    template = docx.Document()
    template.sections[0].header.paragraphs[0].text = "Our letterhead"
    for text in ("Before", "[plan]", "After"):
        template.add_paragraph(text)
    template.save(tmp_path / "ours.docx")
    (out := tmp_path / "plan").mkdir()
    with use_language("pt_BR"):
        write_owner_data(out / "pae.xlsx", read_owner_data(None))
    fill(out / "pae.xlsx")
    filled = (out / "pae.xlsx").read_bytes()
    values = {**DAM, "dem": v_dem, "method": "1d", "print_sheets": False, "regulator": "portugal", "zas_minutes": 1}
    values["dam_type"] = "earth"
    result = jusante.pae(**values, design_flow=900, freeboard=2, document_template=tmp_path / "ours.docx", out=out)

    assert result.scenarios == {"overtopping": "scenarios/overtopping", "sunny_day": "scenarios/sunny_day"}
    worst, other = summary(out / "scenarios/overtopping"), summary(out / "scenarios/sunny_day")
    assert (worst["inputs"]["base_flow"], other["inputs"]["base_flow"], result.zas_km) == (900, None, 5)
    assert worst["flooded_km2"] > other["flooded_km2"]
    assert (out / "pae.xlsx").read_bytes() == filled
    document, found = docx.Document(out / "pae.docx"), tables(out / "pae.docx")
    assert [document.paragraphs[place].text for place in (0, 1, -1)] == [
        "Before",
        "Internal emergency plan (PEI)",
        "After",
    ]
    assert document.sections[0].header.paragraphs[0].text == "Our letterhead"
    assert found["Main contacts"][1] == ["Plan coordinator", "Ana $x^$ Lima", "21999990000"]
    assert found["Contacts, and the level from which each is notified"][-1][1] == "Orange alert"
    assert "[No population was given" in text_of(out / "pae.docx")


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "message"),
    [
        ("Contacts", "B4", "high", r"\[Contacts\], row 4, column 'Response level': 'high' is not one of"),
        ("Residents", "E3", "many", r"\[Residents\], row 3, column 'People': 'many' is not a number"),
        ("Contacts", "D2", "Mobile", r"\[Contacts\] has no column 'Telephone'"),
    ],
)
def test_a_mistake_in_the_workbook_is_named_before_anything_is_computed(sheet, cell, value, message, tmp_path):
    write_owner_data(tmp_path / "pae.xlsx", read_owner_data(None))
    book = openpyxl.load_workbook(tmp_path / "pae.xlsx")
    book[sheet][cell] = value
    book.save(tmp_path / "pae.xlsx")
    with pytest.raises(jusante.InputError, match=message):
        jusante.pae(**{**DEMO, "dam": (0, 0)}, out=tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["pae.xlsx"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"workbook": DEMO["buildings"]}, "is not the plan's workbook"),
        ({"document_template": DEMO["buildings"]}, "cannot be read as a Word document"),
        ({"logo": DEMO["buildings"]}, "is not a PNG"),
        ({"scenarios": "sunny_day,overtopping,design_flood"}, "needs the design flood"),
        ({"peak": 900, "design_flow": 100}, "is the only scenario"),
    ],
)
def test_other_mistakes_leave_nothing(change, message, tmp_path):
    with pytest.raises(jusante.InputError, match=message):
        jusante.pae(**DEMO, **change, out=tmp_path / "plan")
    assert list(tmp_path.iterdir()) == []


def test_it_takes_every_parameter_of_the_tools_that_it_runs():
    theirs = {item.name for tool in STAGES.values() for item in tool.parameters}
    left = {"scenario", "light", "study", "study_layers", "evacuation", "second_study", "zones"}
    assert theirs - {item.name for item in TOOLS["pae"].parameters} == left


def test_the_command_prints_through_an_installed_qgis(v_study, tmp_path, monkeypatch, capsys):
    require(shutil.which("qgis_process"), "QGIS is not installed")
    monkeypatch.chdir(tmp_path)
    words = ["paemap", "--study", str(v_study.out), "--paper", "A4", "--scale", "50000", "--out", "folhas & %x%"]
    assert main(words) == 0
    assert {"overview.pdf", "atlas.pdf", "pae.qgz"} <= set(summary(words[-1])["files"])
    monkeypatch.setenv("JUSANTE_QGIS_PROCESS", "false")  # a program that prints nothing
    assert main(words) == 2
    assert "could not print the sheets" in capsys.readouterr().err
    assert (tmp_path / words[-1] / "atlas.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.by_hand
def test_the_demo_ends_in_a_plan_and_its_sheets(tmp_path):
    assert main(["demo", "pae", "--out", str(tmp_path)]) == 0
    assert {"pae.docx", "pae.xlsx", "maps/evacuation.pdf"} <= set(summary(tmp_path)["files"])
    assert summary(tmp_path)["covered_share"] >= 0.99
