"""A table that can be read in two ways gives the right result, or a refusal that names the cell."""

import gzip

import openpyxl
import pytest

from jusante import InputError
from jusante.core.io.tables import Column, read_table
from support.published import heard, saved, zipped

COLUMNS = [Column("id"), Column("value"), Column("people", required=False, whole=True)]


def read(source, name="value"):
    return heard(lambda: read_table(source, COLUMNS).numbers(name).tolist())


@pytest.mark.parametrize(
    ("lines", "name", "row"),
    [
        (["id;lon;lat;value", "a;-84.2235;36.5905;1.250", "b;-84.2275;36.5935;830"], "value", 2),
        (["id;Coord. X;UTM N;value", "a;500702.15;7499642.25;12.400"], "value", 2),
        (["id,value", "a,850", "b,1.234", "c,2.100"], "value", 3),
        (["id,value", "a,850", "b,1.234", "c,960"], "value", 3),
        (["id,value,p", "a,R$ 250.000,0.5"], "value", 2),
        (["id,value,people", "a,0.5,12.400"], "people", 2),
    ],
)
def test_a_possible_thousand_is_refused_at_its_cell(lines, name, row, tmp_path):
    with pytest.raises(InputError, match=f"row {row}, column '{name}'.*is ambiguous"):
        read(saved(tmp_path, lines), name)


def test_the_advice_on_a_thousand_works_either_way(tmp_path):
    with pytest.raises(InputError, match=r"Write 1234 or 1\.2340\."):
        read(saved(tmp_path, ["id;value", "a;1.234"]))
    assert read(saved(tmp_path, ["id;value", "a;1.2340", "b;1234"])) == ([1.234, 1234], {})


def test_what_the_file_proves_is_read_and_what_it_only_suggests_is_doubted(tmp_path):
    assert read(saved(tmp_path, ["id;value;h", "a;1.250;2,5", "b;830;3"])) == ([1250, 830], {})
    assert read(saved(tmp_path, ["id,value", "a,1.250", "b,0.5"])) == ([1.25, 0.5], {})
    values, notices = read(saved(tmp_path, ["id,value", "a,5", "b,1.234"]))
    assert values == [5, 1.234]
    assert "row 3, column 'value'" in notices["decimal_mark_doubtful"]


@pytest.mark.parametrize(
    "after",
    [["c;3;casa"], ["c;3;casa", 'd;4;"sobrado" azul'], ['c;3;tubo de 5"', "d;4;casa"], ["c;3;casa"] * 20_000, []],
    ids=["open", "closed by another", "closed by inches", "long", "last"],
)
def test_a_quote_that_does_not_close_is_refused_at_its_row(after, tmp_path):
    with pytest.raises(InputError, match="row 3: a quote"):
        read(saved(tmp_path, ["id;value;obs", "a;1;casa", 'b;2;"casa', *after]))


def test_proper_quotes_over_several_lines_are_kept(tmp_path):
    assert read(saved(tmp_path, ["id;value;obs", 'a;1;"one; two', '""three""" ', 'b;2;"x" y']))[0] == [1, 2]


def workbook(folder, sheets, hidden=()):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    for name, table in sheets.items():
        page = book.create_sheet(name)
        page.sheet_state = "hidden" if name in hidden else "visible"
        for row in table:
            page.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def test_a_hidden_sheet_never_wins_and_two_that_fit_are_asked_about(tmp_path):
    old, new = [["id", "value", "people"], ["a", 20, 1]], [["id", "value"], ["a", 40]]
    values, notices = read(workbook(tmp_path, {"Old": old, "New": new}, hidden=["Old"]))
    assert values == [40]
    assert "'New' was read, and not: Old" in notices["sheet_doubtful"]
    book = workbook(tmp_path, {"CE": new, "PB": [["id", "value"], ["b", 7]]})
    with pytest.raises(InputError, match=r"several tables that fit: CE, PB.*layername=CE"):
        read(book)
    assert read(book.with_name("book.xlsx|layername=PB")) == ([7], {})


def test_a_table_in_an_archive(tmp_path):
    first, second = (saved(tmp_path, ["id,value", f"a,{n}"], f"{n}.csv") for n in (1, 2))
    assert read(zipped(tmp_path / "one.zip", first, saved(tmp_path, "Read me.", "leia.txt")))[0] == [1]
    (tmp_path / "2.csv.gz").write_bytes(gzip.compress(second.read_bytes()))
    assert read(tmp_path / "2.csv.gz")[0] == [2]
    with pytest.raises(InputError, match=r"several tables that fit: 1\.csv, 2\.csv"):
        read(zipped(tmp_path / "two.zip", first, second))
    assert read(tmp_path / "two.zip|layername=2.csv")[0] == [2]
    with pytest.raises(InputError, match="cannot be unpacked"):
        read(saved(tmp_path, "half a download", "broken.zip"))


def test_a_footer_is_skipped_with_a_note_and_a_short_last_row_is_not(tmp_path):
    values, notices = read(saved(tmp_path, ["id,value", "a,1", "b,2", "Fonte: ANA, SNISB, consulta recente"]))
    assert (values, list(notices)) == ([1, 2], ["footer_skipped"])
    with pytest.raises(InputError, match=r"row 4.*missing"):
        read(saved(tmp_path, ["id,value", "a,1", "b,2", "Açude Velho"]))


def test_an_optional_column_under_a_remark_is_reported(tmp_path):
    notices = read(saved(tmp_path, ["id,value,People (estimated)", "a,1,30"]))[1]
    assert "People (estimated)" in notices["columns_unused"]
