"""The readings of one table of floods or winds, in a plain layout or in an agency's."""

import re
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..hydrology.daily import hydrological_year
from ..messages import InputError, journal, some_of, tr
from .cells import is_blank, simplify
from .columns import STACKED, Column, heading, is_foreign, key
from .dates import FIRST_YEAR, LAST_YEAR, calendar_days, read_dates, read_months
from .tables import Table, missing_column

_NAMES = {
    "flow": (
        *("peak_va", "vazao_maxima", "vazao_maxima_anual", "vazao", "caudal_maximo", "caudal"),
        *("flow", "discharge", "qmax", "q"),
    ),
    "wind": (
        *("vento_rajada_maxima", "raj_vento", "rajada", "rajada_maxima", "gust", "vento", "velocidade_maxima"),
        *("velocidade", "wind", "wind_speed", "speed"),
    ),
}
_ANY_VALUE = ("valor", "value", "maxima", "maximo", "maximum", "peak")
_SYMBOLS = {"flow": "m³/s", "wind": "km/h"}
# Words of a header that name another quantity than a peak flow or wind.
_OTHER = "cota cotas nivel level stage gage gauge altura height chuva precipitacao rain rainfall precipitation volume "
_OTHER += "temperatura temperature pressao pressure direcao dir direction minima minimo minimum min qmin"
_FOREIGN = {"flow": f"{_OTHER} vento wind rajada gust".split(), "wind": f"{_OTHER} vazao caudal flow discharge".split()}
_MISSING = re.compile(r"-9{2,}([.,][09]+)?")

YEAR = Column("year", ("ano", "ano_hidrologico", "water_year", "hydrological_year"), required=False)
_MONTH = Column("month", ("mes",), required=False)
_DAY = Column("day", ("dia",), required=False)
_DATE = Column(
    "date",
    ("data", "data_hora", "datetime", "data_medicao", "data_hora_dado", "data_yyyy_mm_dd", "peak_dt"),
    required=False,
)
_HOUR = Column("hour", ("hora", "hora_utc", "hora_medicao", "time"), required=False)
_STATION = Column("station", ("estacao_codigo", "codigo_estacao", "site_no"), required=False)
_UNIT = Column("unit", ("units", "unidade", "unidade_de_medida", "unit_of_measure"), required=False)
PERIOD = Column(
    "return_period_years",
    ("return_period", "tr", "tr_anos", "tempo_de_retorno", "tempo_de_retorno_anos", "periodo_de_retorno"),
    required=False,
)
ERROR = Column("standard_error", ("erro_padrao", "desvio_padrao"), required=False)
# ANA's HidroWeb has a row for each month and level of review, and a column for each day.
_REVIEW = Column("NivelConsistencia", required=False)
_HIDROWEB_DAYS = [Column(f"Vazao{day:02}", required=False, unit="m³/s") for day in range(1, 32)]
_HIDROWEB_OTHER = Column("Cota01", ("Chuva01",), required=False)
_PEAK_CODES = Column("peak_cd", required=False)
_UNUSUAL_PEAKS = frozenset("345678")  # dam failure, a bound, regulation, or outside the systematic record


@dataclass(frozen=True)
class Readings:
    table: Table
    column: str  # of the moments
    moments: Array  # days, or years
    values: Array
    rows: Array  # in the table
    clocks: Array  # what tells apart two readings of a day
    ranks: Array  # of review; the highest wins

    @property
    def annual(self) -> bool:
        return bool(self.moments.dtype.kind != "M")


def series_columns(variable: str) -> list[Column]:
    """The values come first, and a day of HidroWeb last."""
    value = Column("value", (*_NAMES[variable], *_ANY_VALUE), required=False, unit=_SYMBOLS[variable])
    error = replace(ERROR, unit=value.unit)
    dates = [YEAR, _MONTH, _DAY, _DATE, _HOUR, PERIOD]
    return [value, *dates, error, _UNIT, _STATION, _REVIEW, _PEAK_CODES, _HIDROWEB_OTHER, *_HIDROWEB_DAYS]


def is_hidroweb(table: Table) -> bool:
    return "date" in table and all(column.name in table for column in _HIDROWEB_DAYS)


def find_values(table: Table, variable: str, chosen: bool) -> None:
    """Settle the column of values: by its name, else by its unit, else the only one left. Raises if there is none."""
    value = series_columns(variable)[0]
    if is_hidroweb(table) and variable == "flow":
        return
    if not chosen and (_HIDROWEB_OTHER.name in table or is_hidroweb(table)):
        raise _other_quantity(table, table.header(_HIDROWEB_OTHER.name if variable == "flow" else "Vazao01"), variable)
    if not any(column.name in table for column in (YEAR, _DATE, _DAY, PERIOD)):
        raise missing_column(table, YEAR)
    if "value" not in table:
        free = [place for place, name in enumerate(table.headers) if name and place not in table.positions.values()]
        free = [place for place in free if key(table.headers[place].split(STACKED)[-1]) != "flag"]
        fitting = [place for place in free if value.factor(heading(table.headers[place]).unit)]
        if len(fitting or free) != 1:
            raise missing_column(table, value) if not fitting else _several_columns(table, fitting)
        table.adopt(value, (fitting or free)[0])
    _take_unit_column(table)
    header = table.header("value")
    if is_foreign(header, table.columns["value"]):
        table.check_unit("value")
    words = set(simplify(header.split(STACKED)[-1].replace("/min", "")).split("_"))
    if not chosen and words & set(_FOREIGN[variable]):
        raise _other_quantity(table, header, variable)


def station_of(table: Table) -> set[str]:
    """The stations that a table says it is of."""
    titled = (re.match(r"codigo_(?:wmo|estacao)_(\w+)", simplify(title)) for title in table.titles)
    return {found[1].upper() for found in titled if found} | set(table.texts(_STATION.name)) - {""}


def read_readings(table: Table, date_order: str) -> Readings:
    if is_hidroweb(table):
        return _hidroweb(table)
    _blank_missing(table, ["value"])
    if "00060" in table.header("value"):  # the USGS writes the reason for a gap, such as Ice
        table.blank("value", [row for row, text in enumerate(table.texts("value")) if text.isalpha()])
    values, rows = table.numbers("value", allow_blank=True, minimum=0), np.arange(len(table))
    clocks, dated = [""] * len(table), "date" in table or "day" in table
    if key(table.header("date")) == "peakdt":
        name, moments = "date", _water_years(table)
    elif "year" in table and (not dated or len(set(table.texts("year"))) > len(table) / 2):
        name, moments = "year", _years(table)
    elif "date" not in table and "month" in table and "year" in table:
        parts = (table.numbers(part).astype(int) for part in ("year", "month", "day"))
        name, moments = "day", calendar_days(table, "day", *parts)
    else:
        name = "date" if "date" in table else "day"
        snirh = STACKED in table.header("value") or any("SNIRH" in title for title in table.titles)
        moments, clocks = read_dates(table, name, "day_first" if snirh and date_order == "auto" else date_order)
    times = np.array([clock + hour for clock, hour in zip(clocks, table.texts("hour"))], object)
    return Readings(table, name, moments, values, rows, times, np.zeros(len(table)))


def _take_unit_column(table: Table) -> None:
    """A column of units, as databases export one, counts as part of the values' header."""
    units = list(dict.fromkeys(text for text in table.texts(_UNIT.name) if text and not is_blank(text)))
    if len(units) > 1:
        row = table.texts(_UNIT.name).index(units[1])
        raise table.mistake(row, _UNIT.name, tr("the series changes its unit here. Give it in one unit."))
    if units and not heading(table.header("value")).unit:
        table.headers[table.positions["value"]] += f" ({units[0]})"


def _hidroweb(table: Table) -> Readings:
    months, names = read_months(table, "date"), [column.name for column in _HIDROWEB_DAYS]
    _blank_missing(table, names)
    values = np.column_stack([table.numbers(name, allow_blank=True, minimum=0) for name in names])
    days = months.astype("datetime64[D]")[:, None] + np.arange(31)
    real = days.astype("datetime64[M]") == months[:, None]
    rows = np.nonzero(real)[0]
    review = np.nan_to_num(table.numbers(_REVIEW.name, allow_blank=True))
    return Readings(
        table, "date", days[real], values[real], rows, np.array(table.texts("hour"), object)[rows], review[rows]
    )


def _years(table: Table) -> Array:
    """A hydrological year such as 1938/39 is named by its start."""
    years = []
    for row, text in enumerate(table.texts("year")):
        span = re.fullmatch(r"(\d{4})\s*[-/–]\s*(\d\d|\d{4})|(\d)[.,](\d{3})", text)
        year = int(span[1] or span[3] + span[4]) if span else table.number(row, "year", minimum=0, maximum=LAST_YEAR)
        if year != int(year):
            raise table.mistake(row, "year", tr("{value:g} is not a whole number.", value=year))
        years.append(int(year))
    if min(years) < FIRST_YEAR <= max(years):
        table.number(years.index(min(years)), "year", minimum=FIRST_YEAR)
    return np.array(years)


def _water_years(table: Table) -> Array:
    """The USGS lists a peak for each year from October, and writes 00 for a month or a day that is not known."""
    for row, text in enumerate(table.texts("date")):
        if re.fullmatch(r"\d{4}(-\d\d){0,2}", text):
            table.put(row, "date", f"{text}-00-00"[:10].replace("-00", "-01"))
    years = hydrological_year(read_dates(table, "date")[0], 10)
    codes = [set(re.split(r"\W+", text)) & _UNUSUAL_PEAKS for text in table.texts(_PEAK_CODES.name)]
    if any(codes):
        journal().warn(
            "peaks_coded",
            "{file}: these peaks are marked as regulated, historic, bounded or due to a dam's failure, and were "
            "fitted like the others. Rows: {rows}.",
            file=table.file.name,
            rows=some_of(str(line) for line, found in zip(table.lines, codes) if found),
        )
    return years


def _blank_missing(table: Table, names: list[str]) -> None:
    marks = []
    for name in names:
        cells = table.texts(name)
        rows = [row for row, text in enumerate(cells) if text[:1] == "-" and _MISSING.fullmatch(text)]
        marks += [cells[row] for row in rows[:1]]
        table.blank(name, rows)
    if marks:
        journal().assume("missing_mark", "In the series, {mark} was taken as a missing value.", mark=marks[0])


def _other_quantity(table: Table, header: str, variable: str) -> InputError:
    return InputError(
        "{file}: the column '{column}' does not seem to hold {quantity}. Give a file that does; or, if it does, "
        "name it as the column of values.",
        file=table.file,
        column=header,
        quantity=tr("peak flows") if variable == "flow" else tr("wind speeds"),
    )


def _several_columns(table: Table, places: list[int]) -> InputError:
    return InputError(
        "{file} has several columns of values: {names}. Name one as the column of values.",
        file=table.file,
        names="; ".join(table.headers[place] for place in places)[:400],
    )
