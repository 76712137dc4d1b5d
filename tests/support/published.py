"""Made-up files in the shapes that agencies publish."""

import calendar
import zipfile

from jusante.core.messages import Journal, use_journal

# Twelve annual peaks in m³/s, from the hydrological year 2000/01 on.
PEAKS = [340, 150, 480, 260, 190, 620, 300, 230, 410, 170, 280, 360]


def saved(folder, text, name="table.csv", encoding="utf-8"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text if isinstance(text, str) else "\n".join(text) + "\n", encoding=encoding)
    return path


def zipped(path, *files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, file.name)
    return path


def heard(read, *arguments, **options):
    """What a reader returns, and its notices by code."""
    with use_journal(Journal()) as log:
        return read(*arguments, **options), {notice.code: str(notice) for notice in log}


def codes(result):
    return {notice.code for notice in result.notices}


def dms(degrees, letters=""):
    whole, rest = divmod(round(abs(degrees) * 3_600_000), 3_600_000)
    text = f"{whole}°{rest // 60_000:02}'{rest % 60_000 / 1000:06.3f}"
    return f'{text}"{letters[degrees < 0]}' if letters else f"{'-' * (degrees < 0)}{text}''"


def hidroweb_months(station="99999000", quantity="Vazao"):
    """A record for each month: 10 m³/s, but for the year's peak on 10 February."""
    for index in range(12 * len(PEAKS)):
        year, month = 2000 + (index + 9) // 12, (index + 9) % 12 + 1
        length = calendar.monthrange(year, month)[1]
        flows = [PEAKS[year - 2001] if (month, day) == (2, 10) else 10 for day in range(1, length + 1)]
        days = {f"{quantity}{day:02}": flow for day, flow in enumerate(flows + [""] * (31 - length), start=1)}
        yield year, month, {"EstacaoCodigo": station, "NivelConsistencia": 1, "Maxima": max(flows), **days}


def hidroweb_lines(date="01/{month:02}/{year}", **options):
    records = [{"Data": date.format(year=y, month=m), **record} for y, m, record in hidroweb_months(**options)]
    table = [records[0], *(record.values() for record in records)]
    return ["Sistema de Informações Hidrológicas", "", *(";".join(map(str, row)) + ";" for row in table)]


SNISB_HEADER = (
    "BAR_CD_SNISB;BAR_NM_NOME;BAR_NU_LATITUDE;BAR_NU_LONGITUDE;BAR_NU_ALT_MAX_NIVEL_TERRENO;"
    "BAR_NU_ALT_MAX_BASE_FUNDACAO;BAR_NU_CAP_TOTAL_RESERV;TIPO_MATERIAL"
)
