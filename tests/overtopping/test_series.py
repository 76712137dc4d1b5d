"""Series as people save them."""

import datetime

import numpy as np
import openpyxl
import pandas
import pytest

import jusante
from jusante.core.io.series import read_record
from support import ROOT, command

DAYS = [datetime.date(1999, 12, 20) + datetime.timedelta(day) for day in range(60)]
FLOWS = [1000.5 + 7 * day for day in range(60)]
MONTHS = ["jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez"]


def saved(folder, lines, encoding="utf-8"):
    (folder / "série.csv").write_text("\n".join(lines), encoding=encoding)
    return folder / "série.csv"


def read(file, order="auto", variable="flow"):
    return read_record(file, variable, None, 10, order).data


def brazilian(number):
    return f"{number:,.1f}".translate(str.maketrans(",.", ".,"))


@pytest.mark.parametrize(
    "spell",
    [
        lambda day: f"{day:%d/%m/%Y}",
        lambda day: f"{day.month}/{day.day}/{day.year}",
        lambda day: f"{day:%d.%m.%Y} 07:00",
        lambda day: f"{day:%Y-%m-%d}T00:00:00Z",
        lambda day: f"{day:%Y%m%d}",
        lambda day: f"{day.day} de {MONTHS[day.month - 1]}. de {day.year}",
        lambda day: str((day - datetime.date(1899, 12, 30)).days),
    ],
)
def test_a_brazilian_file_gives_the_clean_series(tmp_path, spell):
    body = [f"{spell(day)};{brazilian(flow)}" for day, flow in zip(DAYS, FLOWS)]
    series = read(saved(tmp_path, ["Estação São João", "", "Data;Vazão (m³/s)", *body[::-1]], "cp1252"))
    assert series.first_day == np.datetime64("1999-12-20")
    assert series.values.tolist() == FLOWS


def workbook(folder, table):
    book = openpyxl.Workbook()
    for row in table:
        book.active.append(row)
    book.save(folder / "série.xlsx")
    return folder / "série.xlsx"


def test_a_workbook_and_dates_in_three_columns(tmp_path):
    assert read(workbook(tmp_path, [["Posto 1"], ["Data", "Vazão"], *zip(DAYS, FLOWS)])).values.tolist() == FLOWS
    lines = [f"{day.year},{day.month},{day.day},{flow}" for day, flow in zip(DAYS, FLOWS)]
    assert read(saved(tmp_path, ["ano,mês,dia,caudal", *lines])).values.tolist() == FLOWS


def test_a_workbook_with_half_its_dates_swapped_is_refused(tmp_path):
    dates = [datetime.date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%d/%m/%Y}" for day in DAYS]
    with pytest.raises(jusante.InputError, match="may have swapped"):
        read(workbook(tmp_path, [["Data", "Vazão"], *zip(dates, FLOWS)]))


def test_hidroweb_prefers_reviewed_months(tmp_path):
    header = "EstacaoCodigo;NivelConsistencia;Data;Hora;Maxima;" + ";".join(f"Vazao{day:02}" for day in range(1, 32))
    months = [("2", "01/02/2001", "5,5", 28), ("1", "01/02/2001", "9,5", 28), ("1", "01/01/2001", "3,5", 31)]
    lines = [f"1;{level};{date};;{flow};" + f"{flow};" * days for level, date, flow, days in months]
    series = read(saved(tmp_path, ["Sistema de Informações Hidrológicas", header, *lines], "cp1252"))
    assert series.values.tolist() == [3.5] * 31 + [5.5] * 28


def test_each_variable_takes_its_own_column_and_years_may_span_two(tmp_path):
    file = saved(tmp_path, ["Ano hidrológico;Vazão;Vento (km/h)", "1939/40;200;50", "1938/1939;100;60"])
    assert read(file).years.tolist() == [1938, 1939]
    assert read(file).values.tolist() == [100, 200]
    assert read(file, variable="wind").values.tolist() == [60, 50]


def test_the_order_of_ambiguous_dates_can_be_given(tmp_path):
    file = saved(tmp_path, ["data;valor", "02/11/2000;5", "03/11/2001;6"])
    assert read(file, "day_first").years.tolist() == [2000, 2001]
    assert read(file, "month_first").years.tolist() == [1999, 2000]


YEARS = [f"{1990 + year};{100 + year**2}" for year in range(12)]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["ano;valor", *YEARS[:6]], "too short, with 6 usable years"),
        (["ano;valor", *YEARS, "2010;0"], "zero in 2010, and Log-normal takes logarithms"),
        (["ano;valor", *YEARS, "1991;5", "1992;5"], "row 14, column 'ano': the year 1991 is repeated from row 3"),
        (["ano;valor", *YEARS, "2010;-5"], "row 14, column 'valor': it must be at least 0"),
        (["ano;valor", *(f"{1990 + year};7" for year in range(12))], "maxima are equal"),
        (["data;valor", "02/11/2000;5", "03/11/2001;6"], "row 2.*'02/11/2000' is ambiguous"),
        (["data;valor", "13/11/2000;5", "14/11/2000;5", "11/15/2000;6"], "row 4.*another order than row 2"),
        (["data;valor", "13/11/38;5"], "year has two digits"),
        (["data;valor", "31/11/2000;5"], "'31/11/2000' is not a date"),
        (["data;valor", "13/11/2000;5", "13/11/2000;6"], "date is repeated from row 2"),
        (["data;valor", "13/11/2000;5", "13/12/2000;6"], "a value every 30 days"),
        (["tr;valor", "10;5", "100;6"], "holds quantiles"),
        (["ano;a;b", "2000;5;6"], "no column 'value'"),
    ],
)
def test_a_bad_series_names_its_cause(tmp_path, lines, cause):
    with pytest.raises(jusante.InputError, match=cause):
        jusante.frequency(series=saved(tmp_path, lines), out=tmp_path / "out")


def test_zeros_are_fitted_by_a_law_without_logarithms(tmp_path):
    file = saved(tmp_path, ["ano;valor", *YEARS, "2010;0"])
    assert jusante.frequency(series=file, distribution="gumbel", out=tmp_path / "out").record_years == 13


@pytest.mark.parametrize(("peak", "year_count"), [(900, 13), (105, 12)])
def test_an_incomplete_year_is_kept_only_if_it_holds_the_record(tmp_path, peak, year_count):
    """Twelve complete years have maxima of 100 to 111 m³/s, and the gauge is lost after the flood of the next one."""
    days = pandas.date_range("2000-01-01", "2012-02-15")
    flows = pandas.Series(10.0, days)
    flows[(days.month == 2) & (days.day == 15)] = [*range(100, 112), peak]
    file = saved(tmp_path, ["date,flow", *(f"{day:%Y-%m-%d},{flow}" for day, flow in flows.items())])
    result = jusante.frequency(series=file, distribution="gumbel", year_start=1, out=tmp_path / "out")
    assert result.record_years == year_count


def test_the_command_reports_incomplete_years_in_portuguese(tmp_path):
    series = ROOT / "sample_data/overtopping/daily_flows.csv"
    done = command("frequency", "--series", series, "--language", "pt_BR", "--out", tmp_path)
    assert "anos incompletos foram excluídos: 2003." in done.stderr
    assert "Hidrograma adimensional" in (tmp_path / "report.html").read_text(encoding="utf-8")
