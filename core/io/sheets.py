"""The raw rows of a delimited text file or a workbook, however it was saved."""

import codecs
import csv
import io
import re
import unicodedata
import warnings
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from ..messages import InputError
from .cells import PLAIN_FORMS, Share, simplify, tidy
from .parts import Part, too_large
from .records import RECORD_SUFFIXES, record_rows

MAX_ROWS = 1_000_000
MAX_VALUES = 10_000_000  # rows × columns, at about 80 bytes each
MAX_TEXT_MB, MAX_WORKBOOK_MB = 150, 500  # a workbook's size is taken unzipped
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
_MOST_COMMENTS = 2000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


Row = tuple[int, list[Any]]  # its line number and its cells, None where blank


@dataclass(frozen=True)
class Sheet:
    """Rows that hold something. They are read on demand, since only one of a file's sheets is wanted whole."""

    file: Path
    name: str
    rows: Callable[[bool], Iterator[Row]]  # if told to, it refuses a quote that does not close
    separator: str | None = None  # None for a workbook
    hidden: bool = False
    cells: int = 0  # about how many it has, where that is known beforehand

    def read(self, count: int) -> list[Row]:
        """The first rows; comments at the top come on top of the count."""
        rows = self.rows(False)
        comments: list[Row] = []
        for row in rows:
            if len(comments) >= _MOST_COMMENTS or not str(row[1][0]).startswith("#"):
                return [*comments, row, *islice(rows, count - 1)]
            comments.append(row)
        return comments


def read_sheets(part: Part | Path, name: str = "") -> list[Sheet]:
    """A workbook's sheet of that name, else all; or a text file split by each possible separator, likeliest first."""
    part = part if isinstance(part, Part) else Part.of(part)
    file, suffix = part.path, part.path.suffix.lower()
    if suffix in (".xls", ".ods", ".mdb"):
        raise InputError("{file}: this kind of workbook is not read. Save it as .xlsx or CSV.", file=file)
    if suffix in WORKBOOK_SUFFIXES:
        return _workbook(file, part.read(MAX_WORKBOOK_MB), name)
    data = part.read(MAX_TEXT_MB)
    if suffix in RECORD_SUFFIXES:
        rows = list(enumerate(record_rows(file, data), start=1))
        return [Sheet(file, "", lambda _strict: iter(rows))]
    text = _decode(file, data)
    if hint := re.match(r'"?sep=(.)"?\s*?\n', text, re.IGNORECASE):  # Excel's own first line
        text, separators = "\n" + text[hint.end() :], [hint[1]]
    else:
        separators = _separators(text)
    lines = text.count("\n")
    check_size(file, lines - 1, 0)
    return [
        Sheet(file, "", partial(_split, file, text, separator), separator, cells=text.count(separator) + lines)
        for separator in separators
    ]


def _decode(file: Path, data: bytes) -> str:
    """Text in Unicode, Windows-1252 or a DOS or Mac code page, with plain line ends."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:400].count(0) > len(data[:400]) / 4:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError("{file} is not a text table. Save it as CSV or .xlsx.", file=file) from error
        if re.search(rb"\xc3[\x80-\xbf]", data):  # an accented letter in UTF-8
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                "{file}, row {row}: it mixes two encodings. Save it as UTF-8.", file=file, row=line
            ) from error
        text = _legacy(data)
    text = re.sub("[\xa0\uff01-\uff5e]", lambda found: found[0].translate(PLAIN_FORMS), text).replace("\0", "")
    return unicodedata.normalize("NFC", re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x1a"))


def _legacy(data: bytes) -> str:
    """The code page that yields most Portuguese letters; statistical detectors fail on tables' few words."""
    readings = [data.decode(page, errors="replace") for page in ("cp1252", "cp850", "mac_roman")]
    return max(readings, key=lambda text: len(re.findall("[áàâãçéêíóôõúüºª°²³]", text)))


def _separators(text: str) -> list[str]:
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:200_000].split("\n") if line.strip()]
    lines = ([line for line in lines if not line.startswith("#")] or lines)[:200]

    def steadiness(separator: str) -> int:
        counts = Counter(line.count(separator) for line in lines if separator in line)
        return max(counts.values(), default=0)

    return sorted([separator for separator in ";\t|," if steadiness(separator)], key=steadiness, reverse=True) or [","]


def _split(file: Path, text: str, separator: str, strict: bool) -> Iterator[Row]:
    taken: list[str] = []  # the lines of the row being read

    def lines() -> Iterator[str]:
        for line in re.finditer(".*\n|.+", text):
            taken.append(line[0])
            yield line[0]

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    try:
        for raw in reader:
            if strict and (len(taken) > 1 or (raw and raw[-1].endswith("\n"))) and _swallows(taken, raw, separator):
                raise _open_quote(file, reader.line_num - len(taken) + 1)
            taken.clear()
            if any(cells := [cell.strip() or None for cell in raw]):
                yield reader.line_num, cells
    except csv.Error as error:  # a cell of over 128 kB
        if len(taken) == 1:
            raise InputError("{file} is not a text table. Save it as CSV or .xlsx.", file=file) from error
        if strict:
            raise _open_quote(file, reader.line_num - len(taken) + 1) from error


def _swallows(lines: list[str], cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines comes from a stray quote: it is not closed properly, or its lines are rows."""
    try:
        trimmed = [re.sub(r'" +(?=[;,|\t\n])', '"', line) for line in lines]
        list(csv.reader(trimmed, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    filled = [line for line in lines if line.strip()]
    like_rows = len(filled) > 1 and all(line.count(separator) >= max(len(cells) - 1, 1) for line in filled)
    return like_rows and (len(cells) > 2 or filled[1].lstrip("-")[:1].isdigit())


def _open_quote(file: Path, line: int) -> InputError:
    return InputError(
        '{file}, row {row}: a quote (") opens here and does not close, so the rows after it would be lost. '
        "Close it or remove it.",
        file=file,
        row=line,
    )


def _workbook(file: Path, data: bytes, name: str) -> list[Sheet]:
    import openpyxl

    with _reading_workbook(file):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_WORKBOOK_MB * 1e6:
                raise too_large(file, MAX_WORKBOOK_MB)
            styles = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    shares = bool(re.search(rb'numFmtId="(9|10)"|formatCode="[^"]*%', styles))
    named = [page for page in book.worksheets if name and simplify(page.title) == simplify(name)]
    return [
        Sheet(file, page.title, partial(_page_rows, file, page, shares), None, page.sheet_state != "visible")
        for page in named or book.worksheets
    ]


def _page_rows(file: Path, page: Any, shares: bool, _strict: bool) -> Iterator[Row]:
    page.reset_dimensions()
    rows = _filled(file, (map(_shown, row) for row in page.iter_rows()) if shares else page.iter_rows(values_only=True))
    while True:
        with _reading_workbook(file):  # not across a yield, since it changes the filters of warnings
            batch = list(islice(rows, 100))
        if not batch:
            return
        yield from batch


def _shown(cell: Any) -> Any:
    is_share = isinstance(cell.value, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)
    return Share(cell.value) if is_share else cell.value


def _filled(file: Path, rows: Iterable[Iterable[Any]]) -> Iterator[Row]:
    filled = 0
    for line, raw in enumerate(rows, start=1):
        cells = [tidy(cell) for cell in raw]
        while cells and cells[-1] is None:  # formatting may run on for thousands of columns
            cells.pop()
        if cells:
            check_size(file, filled, 0)
            filled += 1
            yield line, cells


@contextmanager
def _reading_workbook(file: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about drop-down lists and styles, which are not read
            yield
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, KeyError, SyntaxError, TypeError, ValueError, OSError) as error:
        raise InputError("{file} cannot be read as a workbook. Save it again as .xlsx.", file=file) from error


def check_size(file: Path, rows: int, values: int) -> None:
    if rows > MAX_ROWS:
        raise InputError("{file} has more than {limit:,} rows. Split it.", file=file, limit=MAX_ROWS)
    if values > MAX_VALUES:
        raise InputError(
            "{file} has more than {limit:,} cells. Remove unused columns, or split it.", file=file, limit=MAX_VALUES
        )
