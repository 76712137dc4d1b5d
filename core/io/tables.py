"""The one reader of users' tables: delimited text, workbooks and the attributes of layers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from ..arrays import Bounds
from ..catalog import split_layer
from ..messages import InputError, journal
from ..messages.notices import Level
from .cells import as_text, is_blank, simplify
from .columns import Column, Headers, with_mapping
from .layout import Header, choose_header, find_header, read_body
from .parts import find_parts, is_bundle, member_names
from .records import RECORD_SUFFIXES
from .sheets import WORKBOOK_SUFFIXES, read_sheets
from .table import Table

LAYER_SUFFIXES = (
    *(".gpkg", ".shp", ".geojson", ".json", ".kml", ".kmz", ".gml", ".fgb", ".zip", ".dbf", ".gdb"),
    *(".pbf", ".osm"),
)
_TABLE_SUFFIXES = (".csv", ".txt", ".tsv", ".rdb", *WORKBOOK_SUFFIXES)


def is_layer(source: Path) -> bool:
    """A zip archive is one unless it holds only tables."""
    file = split_layer(source)[0]
    if file.suffix.lower() == ".zip" and file.is_file():
        names = [name.lower() for name in member_names(file)]
        kinds = tuple(suffix for suffix in LAYER_SUFFIXES if suffix not in (".zip", ".json"))
        has_tables = any(name.endswith((*_TABLE_SUFFIXES, ".zip")) for name in names)
        return not has_tables or any(name.endswith(kinds) or ".gdb/" in name for name in names)
    return file.suffix.lower() in LAYER_SUFFIXES


def read_layer(source: Path, prefer: str | None = None, within: tuple[Bounds, str | None] | None = None) -> Table:
    from .layers import read_rows  # geopandas is slow to import

    headers, rows, geometry, crs = read_rows(source, prefer, within)
    return Table(split_layer(source)[0], headers, rows, list(range(1, len(rows) + 1)), geometry=geometry, crs=crs)


def read_table(
    source: Path,
    columns: Sequence[Column],
    *,
    sheet: str | None = None,
    mapping: Mapping[str, str | None] | None = None,
) -> Table:
    """Read a table and find its columns.

    The header is the row that names most of them, on the sheet called ``sheet`` if there is one, else on the one
    sheet or zipped file that fits. ``mapping`` gives headers that the user chose, by column name.
    """
    if is_layer(source):
        table = read_layer(source)
        if not table.rows:
            raise InputError("{file} has no rows of data.", file=table.file)
        return match_columns(table, columns, mapping)
    file = split_layer(source)[0]
    if file.is_dir():
        raise InputError("{file} is a folder. Give a table.", file=file)
    chosen = with_mapping(columns, mapping)
    candidates = [header for _, found in _headers(source, chosen, sheet, _TABLE_SUFFIXES) for header in found]
    return _table(choose_header(file, candidates), chosen)


def read_tables(
    source: Path, columns: Sequence[Column], marks: Sequence[Column], mapping: Mapping[str, str | None] | None = None
) -> Iterator[tuple[Path, Table | InputError]]:
    """Each table of a file, an archive or a folder, with its file on disk; or why it cannot be read.

    A fault is raised at once in a table that has one of the columns ``marks``, since that one is not to be skipped.
    """
    file = split_layer(source)[0]
    if is_layer(source) and not (file.suffix.lower() == ".json" and b'"geometry"' not in file.read_bytes()):
        yield file, read_table(source, columns, mapping=mapping)
        return
    chosen = with_mapping(columns, mapping)
    for stored, found in _headers(source, chosen, None, (*_TABLE_SUFFIXES, *RECORD_SUFFIXES)):
        try:
            yield stored, _table(choose_header(found[0].sheet.file if found else file, found), chosen)
        except InputError as error:
            if any(Headers(header.texts).find(mark) for header in found for mark in with_mapping(marks, mapping)):
                raise
            yield stored, error


def match_columns(table: Table, columns: Sequence[Column], mapping: Mapping[str, str | None] | None = None) -> Table:
    """Locate the columns among a table's headers."""
    headers, chosen = Headers(table.headers), with_mapping(columns, mapping)
    for column in chosen:
        found = headers.find(column)
        if len(found) > 1:
            raise InputError(
                "{file} has the column '{column}' twice. Keep one.", file=table.file, column=table.headers[found[0]]
            )
        if found:
            table.adopt(column, found[0])
        elif column.required:
            raise missing_column(table, column)
    for column in chosen:
        if column.name not in table.positions:  # under a header such as 'Altura (projeto)', it would be lost unseen
            remarked = [place for place in headers.like(column) if table.headers[place].endswith((")", "]"))]
            report_unused(table, remarked, "warning")
    return table


def report_unused(table: Table, places: Iterable[int], level: Level) -> None:
    """Name the columns that were recognised and hold something, but were not used."""
    unused = [place for place in places if place not in table.positions.values()]
    if filled := [table.headers[place] for place in unused if not all(is_blank(row[place]) for row in table.rows)]:
        journal().tell(
            level,
            "columns_unused",
            "{file}: these columns were recognised, but not used: {names}.",
            file=table.file.name,
            names="; ".join(filled),
        )


def missing_column(table: Table, column: Column) -> InputError:
    return InputError(
        "{file} has no column '{column}'. Its columns are: {found}. Rename or add one.",
        file=table.file,
        column=column.aliases[0] if column.chosen else column.name,
        found=", ".join(filter(None, table.headers))[:400],
    )


def _headers(
    source: Path, columns: Sequence[Column], sheet: str | None, suffixes: tuple[str, ...]
) -> Iterator[tuple[Path, list[Header]]]:
    """For each file of a source, the likeliest header of each of its sheets."""
    file, named = split_layer(source)
    named = None if is_bundle(file) else named
    for part in find_parts(source, suffixes):
        sheets = read_sheets(part, named or sheet or "")
        if named and sheets and not sheets[0].separator and simplify(sheets[0].name) != simplify(named):
            names = ", ".join(page.name for page in sheets)
            raise InputError(
                "{file} has no sheet '{name}'. Its sheets are: {found}.", file=file, name=named, found=names
            )
        groups = [sheets] if sheets and sheets[0].separator else [[page] for page in sheets]
        yield part.file, [header for group in groups if (header := find_header(group, columns))]


def _table(header: Header, columns: Sequence[Column]) -> Table:
    titles = [" ".join(filter(None, map(as_text, cells))) for _, cells in header.above]
    table = Table(header.sheet.file, *read_body(header, columns), separator=header.sheet.separator, titles=titles)
    return match_columns(table, columns)
