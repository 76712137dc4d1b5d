"""The points of a table: degrees in any notation, or projected coordinates in a stated or a default system."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from pyproj import CRS
from pyproj.crs import ProjectedCRS
from pyproj.crs.coordinate_operation import UTMConversion
from pyproj.exceptions import CRSError

from ..arrays import Array
from ..catalog.numerals import is_number
from ..catalog.places import Projected, parse_angle, split_crs
from ..messages import InputError, journal, tr
from .cells import is_blank, simplify
from .columns import Column, key
from .crs import WGS84, is_true_to_scale, move
from .tables import Table, missing_column

_NOTATIONS = ("gms", "dms", "dd", "decimal", "dec", "wgs84", "sirgas2000")
LONGITUDE = Column(
    "lon", ("longitude", "long", "lng", "bar_nu_longitude", *(f"longitude_{word}" for word in _NOTATIONS)), False, "°"
)
LATITUDE = Column("lat", ("latitude", "bar_nu_latitude", *(f"latitude_{word}" for word in _NOTATIONS)), False, "°")
X = Column(
    "x", ("x_m", "easting", "este", "leste", "utm_e", "utm_x", "e_utm", "x_utm", "coord_x", "point_x"), False, "m"
)
Y = Column("y", ("y_m", "northing", "norte", "utm_n", "utm_y", "n_utm", "y_utm", "coord_y", "point_y"), False, "m")
_SYSTEM = Column("epsg", ("crs", "srid", "src"), required=False)
_ZONE = Column("utm_zone", ("fuso", "fuso_utm", "zona_utm"), required=False)
_DATUM = Column("datum", required=False)
PLACE_COLUMNS = (LONGITUDE, LATITUDE, X, Y, _SYSTEM, _ZONE, _DATUM)
_DATUMS = {"sirgas": 4674, "wgs": 4326, "sad": 4618, "corrego": 4225, "etrs": 4258, "nad83": 4269, "nad27": 4267}


@dataclass(frozen=True)
class Places:
    """Coordinates, NaN where a row has none or a fault."""

    x: Array
    y: Array
    crs: str | None
    faults: dict[int, InputError]
    columns: dict[str, Array]  # the two that they came from, as numbers

    def points(self) -> Array:
        """None for a row with no coordinates. A cell that holds something else is a mistake."""
        for fault in self.faults.values():
            raise fault
        points = shapely.points(self.x, self.y)
        points[np.isnan(self.x + self.y)] = None
        return np.asarray(points)


def has_places(table: Table) -> bool:
    _adopt_east_and_north(table)
    return ("lon" in table and "lat" in table) or ("x" in table and "y" in table)


def read_places(table: Table, default: str | None = None, *, local: bool = False, stated: bool = False) -> Places:
    """From lon and lat, or from x and y in the system that the table states, else in ``default``.

    With ``local`` the ground has no system, and x and y are taken as they are. With ``stated`` the user gave the
    default, which then holds for columns named lon and lat too.
    """
    _adopt_east_and_north(table)
    has_degrees = "lon" in table and not all(map(is_blank, table.cells("lon")))
    names = ("x", "y") if local or ("x" in table and "y" in table and not has_degrees) else ("lon", "lat")
    for column in (X, Y) if names[0] == "x" else (LONGITUDE, LATITUDE):
        if column.name not in table:
            raise missing_column(table, column)
    faults: dict[int, InputError] = {}
    x, y = (_coordinates(table, name, axis, faults) for name, axis in zip(names, ("lon", "lat")))
    columns = dict(zip(names, (x.copy(), y.copy())))
    if local:
        return Places(x, y, None, faults, columns)
    known = ~np.isnan(x + y)
    small = known & (np.abs(x) <= 180) & (np.abs(y) <= 180)
    own = _stated_systems(table, names[0], default, in_degrees=small, faults=faults)
    if names[0] == "x":
        fallback = _system_of_xy(table, x[known], y[known], default, own)
    else:
        fits = stated and default and _crs(default).is_geographic == bool(small.any())
        fallback = default if fits else WGS84
    systems = np.array([system or fallback for system in own], object)
    for system in set(systems[known]):
        rows = known & (systems == system)
        if system is None or _crs(system).is_geographic:
            x[rows & (x == 0) & (y == 0)] = np.nan  # a common stand-in for no place
            _check_degrees(table, names, x, y, rows, system, faults)
        elif names[0] == "x" and X.factor(table.unit("x")):  # they are now in metres, which the system may not be
            metres = _crs(system).axis_info[0].unit_conversion_factor
            x[rows], y[rows] = x[rows] / metres, y[rows] / metres
    x[list(faults)] = np.nan
    used = set(systems[~np.isnan(x + y)])
    if len(used) <= 1:
        return Places(x, y, used.pop() if used else WGS84, faults, columns)
    for system in used:
        rows = systems == system
        x[rows], y[rows] = move(x[rows], y[rows], system, WGS84)
    return Places(x, y, WGS84, faults, columns)


def to_degrees(point: Projected) -> tuple[float, float]:
    place = move(point.x, point.y, named_system(point.crs), WGS84)
    if not (abs(place[0]) <= 180 and abs(place[1]) <= 90):
        raise InputError("The point {x:.10g} {y:.10g} does not fit {crs}. Check both.", **point._asdict())
    return round(place[0], 9), round(place[1], 9)


@lru_cache(maxsize=256)
def named_system(text: str, datum: int = 4326) -> str:
    """'EPSG:31983', '31983' or 'UTM 23S'. A zone's letter is its hemisphere if N or S, else its band."""
    name = split_crs(text)[1] or (f"EPSG:{text}" if text.isdecimal() else split_crs(f"UTM {text}")[1] or text)
    try:
        if not name.startswith("UTM "):
            if not (_crs(name).is_projected or _crs(name).is_geographic):
                raise CRSError(name)
            return name
        if not re.fullmatch(r"UTM \d\d?[C-X]", name) or not 1 <= int(name[4:-1]) <= 60:
            raise CRSError(name)
        conversion = UTMConversion(name[4:-1], "S" if name[-1] == "S" or name[-1] < "N" else "N")
        return str(ProjectedCRS(conversion, name, geodetic_crs=CRS(_datum_in(text) or datum)).to_wkt())
    except CRSError as error:
        raise InputError("'{name}' is not a known CRS. Write it as EPSG:31983 or UTM 23S.", name=text) from error


@lru_cache(maxsize=256)
def _crs(system: str) -> CRS:
    return CRS(system)


def _datum_in(text: str) -> int | None:
    return next((code for name, code in _DATUMS.items() if name in key(text)), None)


def _adopt_east_and_north(table: Table) -> None:
    """E and N are coordinates only as a pair, since n is also a roughness and a count."""
    if "x" not in table and "y" not in table:
        names = [simplify(split_crs(header)[0]).removesuffix("_m") for header in table.headers]
        if "e" in names and "n" in names:
            table.adopt(X, names.index("e"))
            table.adopt(Y, names.index("n"))


def _coordinates(table: Table, name: str, axis: str, faults: dict[int, InputError]) -> Array:
    table.check_unit(name)
    values = np.full(len(table), np.nan)
    for row, cell in enumerate(table.cells(name)):
        try:
            if not is_blank(cell):
                values[row] = _coordinate(table, row, name, axis, cell)
        except InputError as error:
            faults.setdefault(row, error)
    return values


def _coordinate(table: Table, row: int, name: str, axis: str, cell: object) -> float:
    if not isinstance(cell, str):
        return table.number(row, name)
    if is_number(cell):
        return table.number(row, name)
    angle = parse_angle(cell)
    if angle is None and name != axis:
        return table.number(row, name)
    if angle is None or angle.axis not in ("", axis):
        cause = tr(
            "'{value}' is not a {axis}. Write it as {example}.",
            value=cell,
            axis=tr("longitude") if axis == "lon" else tr("latitude"),
            example="-43.8808 / 43°52'51\"W" if axis == "lon" else "-22.7022 / 22°42'08\"S",
        )
        raise table.mistake(row, name, cause)
    return angle.degrees


def _stated_systems(
    table: Table, name: str, default: str | None, in_degrees: Array, faults: dict[int, InputError]
) -> list[str | None]:
    """Each row's system, from the header of its x or from its own cells."""
    header = table.header(name)
    headed = named_system(header) if split_crs(header)[1] else None
    systems: list[str | None] = []
    cells = zip(*(table.texts(column.name) for column in (_SYSTEM, _ZONE, _DATUM)))
    for row, (code, zone, datum) in enumerate(cells):
        system = headed
        try:
            if code and not is_blank(code):
                system = f"EPSG:{known}" if (known := _datum_in(code)) and in_degrees[row] else named_system(code)
            elif zone and not is_blank(zone) and not in_degrees[row]:
                system = named_system(_with_hemisphere(zone, default), _datum_in(datum) or 4326)
            elif datum and in_degrees[row] and (known := _datum_in(datum)):
                system = f"EPSG:{known}"
        except InputError as error:
            faults.setdefault(row, table.mistake(row, _SYSTEM.name if code else _ZONE.name, str(error)))
        beside_degrees = name == "lon" and in_degrees[row] and system and not _crs(system).is_geographic
        systems.append(None if beside_degrees else system)
    return systems


@lru_cache(maxsize=256)
def _with_hemisphere(zone: str, default: str | None) -> str:
    own = _crs(default).utm_zone if default and re.fullmatch(r"\d\d?", zone) else None
    return zone + own[-1] if own else f"UTM {zone}" if zone.isdecimal() else zone


def _system_of_xy(table: Table, x: Array, y: Array, default: str | None, stated: list[str | None]) -> str | None:
    """The default, unless the numbers are degrees, as QGIS writes them under X and Y."""
    if all(stated) or not x.size or max(np.abs(x).max(), np.abs(y).max()) > 180:
        return default
    projected = default is not None and not _crs(default).is_geographic
    if default and (not projected or not ((x % 1).any() or (y % 1).any())):
        return default
    middle = float(np.median(x)), float(np.median(y))
    if default is None or (abs(middle[1]) <= 90 and is_true_to_scale(default, *middle)):
        journal().warn(
            "xy_in_degrees",
            "{file}: '{x}' and '{y}' hold degrees, and were taken as longitude and latitude in WGS 84.",
            file=table.file.name,
            x=table.header("x"),
            y=table.header("y"),
        )
        return WGS84
    if not np.allclose(np.round([x, y], 2), [x, y], rtol=0, atol=1e-9) and max(np.ptp(x), np.ptp(y)) < 10:
        raise InputError(
            "{file}: '{x}' and '{y}' look like degrees, but are not a longitude and a latitude near the DEM. If "
            "they are degrees, name them lon and lat, and check which is which.",
            file=table.file,
            x=table.header("x"),
            y=table.header("y"),
        )
    return default


def _check_degrees(
    table: Table,
    names: tuple[str, str],
    x: Array,
    y: Array,
    rows: Array,
    system: str | None,
    faults: dict[int, InputError],
) -> None:
    for name, values, limit in zip(names, (x, y), (180, 90)):
        for row in np.flatnonzero(rows & ((np.abs(values) > limit) | (system is None))).tolist():
            cause = tr(
                "{value:.10g} is not in degrees, which end at {limit}. For projected coordinates, add a column "
                "epsg with their CRS, such as 31983.",
                value=values[row],
                limit=limit,
            )
            faults.setdefault(row, table.mistake(row, name, cause))
