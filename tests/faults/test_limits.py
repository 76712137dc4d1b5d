"""Past a limit, a run refuses before it spends the memory, and says what to change."""

import zipfile

import geopandas
import openpyxl
import pytest
import rasterio
import shapely
from rasterio.transform import from_origin

import jusante
from jusante.core.io import layers, sheets
from jusante.core.io.tables import Column, read_table
from jusante.core.messages import InputError
from support.valleys import CRS, DAM, utm

COLUMNS = [Column("id")]


def test_a_text_table_one_row_too_long(tmp_path):
    (tmp_path / "a.csv").write_text("id\n" + "1\n" * 1_000_001)
    with pytest.raises(InputError, match=r"more than 1,000,000 rows\. Split"):
        read_table(tmp_path / "a.csv", COLUMNS)


def test_a_table_of_too_many_cells_keeps_only_the_tools_columns(tmp_path, monkeypatch):
    (tmp_path / "a.csv").write_text("id" + ";" * 999 + "\n" + ("1" + ";" * 999 + "\n") * 10_001)
    assert read_table(tmp_path / "a.csv", COLUMNS).rows == [["1"]] * 10_001
    monkeypatch.setattr(sheets, "MAX_VALUES", 10_000)
    with pytest.raises(InputError, match=r"10,000 cells\. Remove"):
        read_table(tmp_path / "a.csv", COLUMNS)


def test_huge_files_are_refused_by_their_size(tmp_path):
    with (tmp_path / "a.csv").open("wb") as file:
        file.truncate(150_000_001)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", "")
        archive.filelist[0].file_size = 500_000_001
    for name, size in (("a.csv", 150), ("a.xlsx", 500)):
        with pytest.raises(InputError, match=f"more than {size} MB of data. Remove unused columns"):
            read_table(tmp_path / name, COLUMNS)


def test_every_kind_of_table_has_the_same_row_limit(tmp_path, monkeypatch):
    for module in (sheets, layers):
        monkeypatch.setattr(module, "MAX_ROWS", 3)

    def saved(count):
        frame = geopandas.GeoDataFrame({"id": range(count)}, geometry=[shapely.Point(0, 0)] * count, crs=CRS)
        frame.to_file(tmp_path / "a.gpkg")
        frame[["id"]].to_csv(tmp_path / "a.csv", index=False)
        frame[["id"]].to_excel(tmp_path / "a.xlsx", index=False)
        return sorted(tmp_path.iterdir())

    assert [len(read_table(file, COLUMNS)) for file in saved(3)] == [3, 3, 3]
    for file in saved(4):
        with pytest.raises(InputError, match="more than 3 rows"):
            read_table(file, COLUMNS)


def test_formatting_and_other_sheets_do_not_count_and_pasted_text_is_tidied(tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "MAX_VALUES", 100)
    book = openpyxl.Workbook()
    for line, text in enumerate(["id", "Sa\u0303o\xa0Joa\u0303o "], start=1):
        book.active.cell(line, 1, text)
        book.active.cell(line, 16_000).number_format = "0.00"
    notes = book.create_sheet("notes")
    for number in range(200):
        notes.append([number])
    book.save(tmp_path / "a.xlsx")
    assert read_table(tmp_path / "a.xlsx", COLUMNS).texts("id") == ["São João"]


def test_a_lidar_dem_of_ten_billion_cells_names_the_cell_size_that_fits(tmp_path):
    place = {"crs": CRS, "transform": from_origin(*utm(-50_000, 50_000), 1, 1)}
    form = {"count": 1, "dtype": "float32", "tiled": True, "sparse_ok": True, "bigtiff": "yes"}
    rasterio.open(tmp_path / "dem.tif", "w", width=100_000, height=100_000, **place, **form).close()
    with pytest.raises(InputError, match=r"10000 million cells of 1 m; the limit is 16 million. Use a cell size of 25"):
        jusante.terrain(dem=tmp_path / "dem.tif", out=tmp_path / "out")
    with pytest.raises(InputError, match="limit is 16 million"):
        jusante.terrain(dem=tmp_path / "dem.tif", dam=DAM["dam"], radius=2.1, cell_size=1, out=tmp_path / "out")
