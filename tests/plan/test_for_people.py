"""Reports and workbooks, as people read them."""

import re
from datetime import date

import openpyxl
import pytest
import shapely
from pytest import approx

import jusante
from support import column
from support.floods import strip, write_study
from support.valleys import degrees, utm, write_shapes


def first_row(sheet):
    headers, row, *_ = sheet.values
    return dict(zip(headers, row))


@pytest.fixture(scope="module")
def given(tmp_path_factory):
    folder, home = tmp_path_factory.mktemp("people"), [shapely.Point(1500, 100)]
    return {
        "study": write_study(folder / "study", 1, strip(295), 1190, river=[(0, 0), (3000, 0)]),
        "population": write_shapes(folder / "p.gpkg", home, pop=[941.7274]),
        "buildings": write_shapes(folder / "b.gpkg", home, codigo=["C1"], morador=["=1+1"], Zona=["rural"], idosos=[2]),
        "language": "pt_BR",
        "copy_columns": "morador, zona",
        "warning_time": 0,
    }


def test_the_exposure_workbook_opens_on_sheets_for_people_and_keeps_its_own(given, tmp_path):
    book = openpyxl.load_workbook(jusante.exposure(**given, out=tmp_path).out / "exposure.xlsx")
    assert book.active.title == "Principais resultados"
    assert dict(book.active.values)["População em risco"] == 942
    assert first_row(book["Quadro da exposição"])["Pessoas"] == 942
    sheet = book["Lista de edificações"]
    row = first_row(sheet)
    assert (row["Chegada (min)"], row["Leste (m)"], row["Norte (m)"]) == (19, *utm(1500, 100))
    assert (row["Longitude"], row["Latitude"]) == approx(degrees(1500, 100), abs=1e-6)
    assert (row["morador"], row["idosos"], row["Zona"], row["Zona*"]) == ("=1+1", 2, "ZAS", "rural")
    assert "f" not in {cell.data_type for cell in sheet[2]}
    assert book.sheetnames[0] == "Resumo"
    assert first_row(book["Total"])["people"] == 941.7274
    assert first_row(book["Edificações"])["arrival_s"] == 1190


def test_the_evacuation_workbook_rounds_to_the_safe_side(given, tmp_path):
    """The walk is 200 s, and the margin 1,190 − 300 − 195 = 695 s."""
    book = openpyxl.load_workbook(jusante.evacuation(**given, safe_distance=0, out=tmp_path).out / "evacuation.xlsx")
    point, start = first_row(book["Lista de pontos de encontro"]), first_row(book["Lista de pontos de partida"])
    assert (point["Pessoas"], point["Maior caminhada (min)"], point["Menor folga (min)"]) == (942, 4, 11)
    assert (point["Longitude"], point["Latitude"]) == approx(degrees(1500, 300), abs=1e-6)
    assert (start["Nome"], start["Tipo"], start["idosos"]) == ("C1", "Edificação", 2)
    assert list(first_row(book["Rotas de fuga"])) == ["meeting_point", "people", "length_m", "walk_s", "margin_s"]


def test_a_studys_report_states_its_inputs_and_prints_whole(v_study):
    page = (v_study.out / "report.html").read_text(encoding="utf-8")
    longitude, latitude = degrees(0, 0)
    for text in (
        f"{latitude:.5f}; {longitude:.5f}",
        "<dd>dem.tif</dd>",
        "<dd>Sunny-day failure</dd>",
        str(date.today().year),
    ):
        assert text in page
    assert re.search(r"<td>Dam height \(m\)</td><td>20</td><td>Given</td>", page)
    assert str(v_study.out.parent) not in page
    assert {"Inundation map", "Arrival time", "Maximum velocity (m/s)"} <= set(re.findall(r'alt="([^"]*)"', page))
    assert "<details" not in page  # which print closed
    assert "</svg>0.5 – 1 m/s" in page  # a legend is text, and so keeps its size on a phone

    book = openpyxl.load_workbook(v_study.out / "sections.xlsx")
    assert book.sheetnames[0] == "sections"
    assert first_row(book.active)["Section"] == "S1"
    assert first_row(book.active)["Peak flow (m³/s)"] == round(column(v_study.out / "sections.csv", "peak_m3s")[0])
