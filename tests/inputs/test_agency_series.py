"""Made-up records in the layouts of HidroWeb, SNIRH, the USGS and INMET."""

import json

import numpy as np
import pytest
from pytest import approx

import jusante
from jusante import InputError
from jusante.core.hydrology.daily import DailySeries, annual_maxima
from jusante.core.io.series import read_record
from support.published import PEAKS, heard, hidroweb_lines, hidroweb_months, saved, zipped


def peaks(source, field=None):
    record, notices = heard(read_record, source, "flow", field, 10, "auto")
    data = annual_maxima(record.data, 10) if isinstance(record.data, DailySeries) else record.data
    assert data.years.tolist() == list(range(2000, 2012))
    return data.values.tolist(), notices


@pytest.mark.parametrize("date", ["01/{month:02}/{year}", "{month:02}/{year}", "{year}-{month:02}", "{month}/1/{year}"])
def test_hidroweb_by_any_month(date, tmp_path):
    assert peaks(saved(tmp_path, hidroweb_lines(date), encoding="cp1252"))[0] == PEAKS


def test_hidroweb_zipped_beside_its_stages_and_zipped_again(tmp_path):
    stages = saved(tmp_path, hidroweb_lines(quantity="Cota"), "cotas_C_99999000.csv")
    gaugings = saved(tmp_path, ["EstacaoCodigo;Data;Cota;Vazao", "99999000;15/03/1999;210;999"], "resumodescarga.csv")
    inner = zipped(tmp_path / "inner.zip", stages, gaugings, saved(tmp_path, hidroweb_lines(), "vazoes_C_99999000.csv"))
    assert peaks(inner)[0] == peaks(zipped(tmp_path / "outer.zip", inner))[0] == PEAKS
    with pytest.raises(InputError, match="'Cota01' does not seem to hold peak flows"):
        peaks(stages)


def test_hidrowebs_web_services(tmp_path):
    months = [{"DataHora": f"{year}-{month:02}-01 00:00:00", **record} for year, month, record in hidroweb_months()]
    fields = ("".join(f"<{name}>{cell}</{name}>" for name, cell in month.items()) for month in months)
    xml = "".join(f"<SerieHistorica>{text}</SerieHistorica>" for text in fields)
    assert (
        peaks(saved(tmp_path, f"<DataTable><DocumentElement>{xml}</DocumentElement></DataTable>", "s.xml"))[0] == PEAKS
    )
    items = [{name.replace("Vazao", "Vazao_"): str(cell) for name, cell in month.items()} for month in months]
    assert peaks(saved(tmp_path, json.dumps({"status": "OK", "items": items}), "s.json"))[0] == PEAKS


def test_a_month_twice_costs_a_warning_and_the_larger_wins(tmp_path):
    lines = hidroweb_lines()
    february = next(line for line in lines if line.startswith("01/02/2001"))
    values, notices = peaks(saved(tmp_path, [*lines, february]))
    assert (values, "rows_repeated" in notices) == (PEAKS, True)
    values, notices = peaks(saved(tmp_path, [*lines, february.replace(";340;", ";345;")]))
    assert (values, "readings_differ" in notices) == ([345, *PEAKS[1:]], True)


def test_two_stations_are_never_joined(tmp_path):
    for station in ("11111000", "22222000"):
        saved(tmp_path, hidroweb_lines(station=station), f"{station}_vazoes.csv")
    with pytest.raises(InputError, match=r"more than one station: 11111000, 22222000.*layername=11111000"):
        peaks(tmp_path)
    assert peaks(tmp_path.with_name(f"{tmp_path.name}|layername=11111000"))[0] == PEAKS


def test_snirh_with_one_station_or_two(tmp_path):
    def export(*stations):
        body = [
            f"10/02/{2001 + n} 00:00," + "".join(f"{peak * k},(vau)," for k in stations) for n, peak in enumerate(PEAKS)
        ]
        names = "DATA," + "".join(f"POSTO {k} (99Z/0{k}H),," for k in stations)
        quantities = "," + "Caudal instantâneo máximo anual (m3/s),FLAG," * len(stations)
        footer = ["", "Legenda:", "(vau) Valor automático", "Dados obtidos em 15/07/2026 11:42"]
        return saved(tmp_path, ["SNIRH", "", names, quantities, *body, *footer], encoding="cp1252")

    assert peaks(export(1))[0] == PEAKS
    with pytest.raises(InputError, match="several columns of values: POSTO 1"):
        peaks(export(1, 2))
    assert peaks(export(1, 2), "POSTO 2 (99Z/02H)")[0] == [2 * peak for peak in PEAKS]


def test_usgs_peaks_and_their_hundred_year_flood(tmp_path):
    dates = ["2001-00-00", "2001-11-00", *(f"{2003 + n}-02-10" for n in range(10))]
    body = [
        f"USGS\t09999999\t{date}\t{peak / 0.3048**3:.4f}\t{'7' * (peak == 620)}" for date, peak in zip(dates, PEAKS)
    ]
    top = [*(f'# note {n}, with a " mark' for n in range(70)), "agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd"]
    file = saved(tmp_path, [*top, "5s\t15s\t10d\t8s\t33s", *body], "peak.txt")
    values, notices = peaks(file)
    assert values == approx(PEAKS)
    assert "Rows: 78." in notices["peaks_coded"]
    result = jusante.frequency(series=file, return_periods=100)
    assert (result.quantiles[0], result.unit) == (approx(749.5, abs=0.05), "m³/s")


def test_inmets_yearly_files_are_joined_by_their_gusts(tmp_path):
    old = "DATA (YYYY-MM-DD);HORA (UTC);", "2001-12-31;{}:00"
    for year, (names, moment) in enumerate([old, ("Data;Hora UTC;", "2002/01/01;{}00 UTC")], start=2001):
        header = (
            f"{names}VENTO, DIREÇÃO HORARIA (gr) (° (gr));VENTO, RAJADA MAXIMA (m/s);VENTO, VELOCIDADE HORARIA (m/s);"
        )
        hours = [f"{moment.format(10 + n)};90;{gust};,6;" for n, gust in enumerate(["-9999", "4,4", year - 1985, ""])]
        saved(tmp_path, ["REGIAO:;XX", "CODIGO (WMO):;A999", header, *hours], f"INMET_A999_{year}.CSV", "cp1252")
    files = sorted(tmp_path.iterdir())
    for source in (files, tmp_path):
        record = read_record(source, "wind", None, 10, "auto")
        assert (record.data.first_day, record.data.values.tolist()) == (np.datetime64("2001-12-31"), [16, 17])
        assert (record.unit, list(record.sources)) == ("m/s", files)


def annual(folder, header, factor=1):
    return saved(folder, [f"Ano;{header}", *(f"{2000 + n};{peak * factor}" for n, peak in enumerate(PEAKS))])


def test_a_lone_column_is_converted_or_refused(tmp_path):
    assert peaks(annual(tmp_path, "Pico (L/s)", 1000))[0] == PEAKS
    for header, cause in (("Cota (cm)", "cannot be converted"), ("Cota", "does not seem"), ("nivel_m", "cannot be")):
        with pytest.raises(InputError, match=cause):
            peaks(annual(tmp_path, header))
    assert "series_of_means" in peaks(annual(tmp_path, "Vazão média (m³/s)"))[1]


def test_quantiles_and_their_errors_share_a_unit(tmp_path):
    table = read_record(
        saved(tmp_path, ["tr;Vazão (L/s);erro_padrao", "10;5000;100", "100;9000;300"]), "flow", None, 10, "auto"
    ).data
    assert (table.values.tolist(), table.errors.tolist()) == ([5, 9], approx([0.1, 0.3]))


def test_winds_in_knots_become_kilometres_an_hour(tmp_path):
    record = read_record(annual(tmp_path, "Rajada (nós)"), "wind", None, 10, "auto")
    assert (record.unit, record.data.values[0]) == ("km/h", approx(340 * 1.852))


@pytest.mark.parametrize(
    ("top", "ending"),
    [(["Vazões em L/s", "ano;valor"], ""), (["Unidade: l/s", "ano;vazao"], ""), (["ano;valor;unidade"], ";L/s")],
)
def test_a_unit_in_a_title_or_in_a_column_of_its_own(top, ending, tmp_path):
    lines = [f"{2000 + n};{1000 * peak}{ending}" for n, peak in enumerate(PEAKS)]
    assert peaks(saved(tmp_path, [*top, *lines]))[0] == PEAKS


def test_usgs_daily_flows_with_ice(tmp_path):
    days = [f"USGS\t01\t2001-01-0{day}\t{flow}\tA" for day, flow in enumerate([1000, "Ice", 2000], start=1)]
    lines = ["agency_cd\tsite_no\tdatetime\t7_00060_00003\t7_00060_00003_cd", "5s\t15s\t20d\t14n\t10s", *days]
    flows = read_record(saved(tmp_path, lines), "flow", None, 10, "auto").data.values
    assert flows == approx([28.3168466, np.nan, 56.6336932], nan_ok=True)
