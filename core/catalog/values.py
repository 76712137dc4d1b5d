"""Turn what a user typed or passed into checked values, the same way for every door."""

from __future__ import annotations

import difflib
import math
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..messages import N_, InputError, current_language, journal, phrase, tr
from .model import OUT, PATH_KINDS, Kind, Parameter, Tool
from .numerals import both_readings, open_mark, parse_number, split_number
from .places import Projected, split_angles, split_crs
from .sources import source_named, source_of
from .units import Unit, parse_unit

LAYER_MARK = "|layername="
SAMPLES = Path(__file__).resolve().parents[2] / "sample_data"
_DEMO_NAME = N_("Demo (made up)")
FLAGS = {
    **dict.fromkeys(("true", "1", "1.0", "yes", "y", "on", "sim", "s", "verdadeiro"), True),
    **dict.fromkeys(("false", "0", "0.0", "no", "n", "off", "não", "nao", "falso"), False),
}


def check_values(tool: Tool, given: Mapping[str, Any]) -> dict[str, Any]:
    """A value for each of the tool's parameters, with defaults filled in."""
    names = [parameter.name for parameter in tool.parameters]
    for name in given.keys() - set(names):
        raise InputError(
            "The tool {tool} has no parameter '{name}'. The closest is '{closest}'.",
            tool=tool.name,
            name=name,
            closest=difflib.get_close_matches(name, names, 1, 0)[0],
        )
    named = get_named_parameters(given)
    implied = {
        parameter.name: value
        for parameter in tool.parameters
        for other, value in parameter.implied_by.items()
        if other in named and parameter.name not in named
    }
    values = {**given, **implied}
    return {parameter.name: check_value(parameter, values.get(parameter.name)) for parameter in tool.parameters}


def get_named_parameters(given: Mapping[str, Any]) -> frozenset[str]:
    """Return the names of the parameters for which the caller supplied a value."""
    return frozenset(name for name, value in given.items() if not _is_empty(value))


def _is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, (str, list, tuple)) and not value)


def split_layer(source: str | Path) -> tuple[Path, str | None]:
    """The file and the layer of ``file|layername=layer``, as QGIS writes it."""
    file, _, layer = str(source).partition(LAYER_MARK)
    return Path(file), layer or None


def describe(parameter: Parameter) -> str:
    """The translated label, with its unit."""
    return tr(parameter.label) + (f" ({tr(parameter.unit)})" if parameter.unit else "")


def not_unicode(name: str) -> str:
    return tr(
        "The name {name} is not in UTF-8. Rename it without accents, or set the variable PYTHONUTF8 to 1.",
        name=name.encode("utf-8", "replace").decode()[:300],
    )


def sample_paths(tool: Tool, values: Mapping[str, Any]) -> dict[str, Any]:
    """A demo's values, with its files located in ``sample_data``. Its names are in the current language."""
    kinds = PATH_KINDS | {Kind.RASTERS, Kind.NUMBER_OR_LAYER}
    files = {parameter.name for parameter in tool.parameters if parameter.kind in kinds}
    found = {
        name: _sample(value) if name in files and isinstance(value, str) else value for name, value in values.items()
    }
    return {**found, "name": tr(_DEMO_NAME)} if found.get("name") == _DEMO_NAME else found


def _sample(file: str) -> str:
    translated = SAMPLES / current_language() / file
    return str(translated if translated.exists() else SAMPLES / file)


def ambiguous(text: str) -> str:
    return tr("'{value}' is ambiguous. Write {whole} or {decimal}.", value=text, **both_readings(text))


def check_value(parameter: Parameter, value: Any) -> Any:
    if _is_empty(value):
        if parameter.required:
            raise _mistake(parameter, tr("a value is required."))
        return parameter.default
    kind = parameter.kind
    if kind is Kind.NUMBER_OR_LAYER:
        measured = isinstance(value, str) and parse_unit(split_number(value)[1]) and not Path(value).exists()
        kind = Kind.NUMBER if measured or _as_float(value) is not None else Kind.LAYER
    if kind in (Kind.NUMBER, Kind.INTEGER):
        return _number(parameter, value)
    if kind is Kind.NUMBERS:
        return tuple(_number(parameter, item) for item in _number_list(value))
    if kind is Kind.RASTERS or parameter.several:
        items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        paths = [_path(parameter, item) for item in items]
        if paths[1:] and any(map(source_of, paths)):
            raise _mistake(parameter, tr("give either files or one source to download."))
        return paths[0] if parameter.several and len(paths) == 1 else paths
    if kind in PATH_KINDS:
        return _path(parameter, value)
    if kind is Kind.POINT:
        return _point(parameter, value)
    if kind is Kind.CHOICE:
        return _choice(parameter, value)
    if kind is Kind.FLAG:
        if str(value).lower() not in FLAGS:
            raise _mistake(
                parameter, tr("'{value}' is not one of: {allowed}.", value=str(value), allowed="true, false")
            )
        return FLAGS[str(value).lower()]
    return str(value).encode("utf-8", "surrogateescape").decode("utf-8", "replace")  # as an ASCII locale passes accents


def _mistake(parameter: Parameter, cause: str) -> InputError:
    return InputError(f"{describe(parameter)} [{parameter.name}]: {cause}")


def _as_float(value: Any) -> float | None:
    try:
        return float(value.replace(",", ".") if isinstance(value, str) else value)
    except (TypeError, ValueError):
        return None


def _typed_number(parameter: Parameter, value: str) -> float | None:
    """With any unit that follows it converted, and thousands marks where they leave no doubt."""
    text, symbol = split_number(value.strip())
    factor: float | None = 1.0
    if symbol:
        unit, own = parse_unit(symbol), parse_unit(parameter.unit) or Unit()
        if unit is None:
            return None
        if (factor := unit.factor_to(own) or unit.in_a_year().factor_to(own.in_a_year())) is None:
            wanted = tr(parameter.unit) or tr("a plain number")
            raise _mistake(parameter, tr("'{unit}' cannot be converted to {wanted}.", unit=symbol, wanted=wanted))
    mark = open_mark(text)
    try:
        number = float(f"{(parse_number(text, mark or '.') or 0.0) * (factor or 1):.14g}")
    except ValueError:
        return None
    either = parameter.maximum is None or 1000 * abs(number) <= parameter.maximum
    if mark == "," or (mark and either and current_language() != "en"):
        raise _mistake(parameter, ambiguous(text))
    if mark and either:
        journal().warn(
            "option_mark_doubtful",
            "[{name}] '{value}' was read as a decimal. If it is {whole}, write it without the point.",
            name=parameter.name,
            value=text,
            whole=both_readings(text)["whole"],
        )
    if factor != 1:
        journal().assume(
            "option_converted",
            "[{name}] {value} was taken as {number:.6g} {unit}.",
            name=parameter.name,
            value=value,
            number=number,
            unit=phrase(parameter.unit),
        )
    return number


def _number(parameter: Parameter, value: Any) -> float:
    number = _typed_number(parameter, value) if isinstance(value, str) else _as_float(value)
    if number is None or not math.isfinite(number):
        raise _mistake(parameter, tr("'{value}' is not a number.", value=str(value)))
    if parameter.kind is Kind.INTEGER and number != int(number):
        raise _mistake(parameter, tr("{value:g} is not a whole number.", value=number))
    if parameter.above is not None and number <= parameter.above:
        cause = tr("it must be greater than {limit:g}, but is {value:g}.", limit=parameter.above, value=number)
        raise _mistake(parameter, cause)
    if parameter.minimum is not None and number < parameter.minimum:
        cause = tr("it must be at least {limit:g}, but is {value:g}.", limit=parameter.minimum, value=number)
        raise _mistake(parameter, cause)
    if parameter.maximum is not None and number > parameter.maximum:
        cause = tr("it must be at most {limit:.10g}, but is {value:.12g}.", limit=parameter.maximum, value=number)
        raise _mistake(parameter, f"{cause} {tr(parameter.too_large)}".strip())
    return int(number) if parameter.kind is Kind.INTEGER else number


def _number_list(value: Any) -> list[Any]:
    """Commas separate numbers unless spaces or semicolons already do."""
    if not isinstance(value, str):
        return list(value) if isinstance(value, Iterable) else [value]
    items = [item.strip(",") for item in re.split(r"[;\s]+", value.strip())]
    return [item for item in (items if len(items) > 1 else value.split(",")) if item]


def _point(parameter: Parameter, value: Any) -> tuple[float, float] | Projected:
    """Longitude and latitude; or, with a CRS, a point for the engine to transform."""
    given, crs = split_crs(value) if isinstance(value, str) else (value, "")
    items = _number_list(given)
    if len(items) == 3 and isinstance(items[2], str) and not isinstance(value, str):
        crs = split_crs(items[2])[1] or items[2]
        items = items[:2]
    numbers = [_coordinate(item, bool(crs)) for item in items]
    if len(numbers) != 2 or None in numbers:
        text = given if isinstance(given, str) else ";".join(map(str, items))
        angles = split_angles(text) if re.search(r"[°º:NSEWLO]", text.upper()) else None
        numbers = [angle.degrees for angle in angles or ()]
    if len(numbers) != 2 or numbers[0] is None or numbers[1] is None:
        cause = tr("'{value}' is not a point. Write longitude,latitude, as in -43.88,-22.70.", value=str(value))
        raise _mistake(parameter, cause)
    longitude, latitude = numbers[0], numbers[1]
    if crs and crs != "EPSG:4326":
        return Projected(longitude, latitude, crs)
    if abs(longitude) <= 90 < abs(latitude) <= 180:
        raise _mistake(parameter, tr("the coordinates look swapped. Give the longitude first."))
    if not (abs(longitude) <= 180 and abs(latitude) <= 90):
        cause = tr(
            "'{value}' is not in degrees. Give longitude,latitude in WGS 84, or add the CRS, as in "
            "614950,7489000,EPSG:31983.",
            value=str(value),
        )
        raise _mistake(parameter, cause)
    return longitude, latitude


def _coordinate(item: Any, projected: bool) -> float | None:
    """No easting or northing is under 1 km, so there 614.950 has a thousands mark."""
    if not isinstance(item, str):
        return _as_float(item)
    mark = open_mark(item) or "."
    try:
        decimal = parse_number(item, mark)
        large = projected and abs(decimal or 0) > 180
        return parse_number(item, ",."[mark == ","]) if large else decimal
    except ValueError:
        return None


def _choice(parameter: Parameter, value: Any) -> str:
    for choice in parameter.choices:
        if sorted(choice.lower().split(",")) == sorted(re.split(r"\s*[,;+ ]\s*", str(value).strip().lower())):
            return choice
    allowed = ", ".join(parameter.choices)
    raise _mistake(parameter, tr("'{value}' is not one of: {allowed}.", value=str(value), allowed=allowed))


def _path(parameter: Parameter, value: Any) -> Path:
    if not isinstance(value, (str, os.PathLike)):
        raise _mistake(parameter, tr("give the path of a file, not a {kind}.", kind=type(value).__name__))
    if (source := source_named(value)) and source.name in parameter.sources:
        return source.value
    file, layer = split_layer(os.fspath(value))
    file = file.expanduser().absolute()
    if os.fsencode(file) != str(file).encode("utf-8", "replace"):  # GDAL takes only UTF-8
        raise _mistake(parameter, not_unicode(str(file)))
    if parameter.name != OUT.name and not file.exists():
        cause = tr("{file} does not exist. Check the path.", file=file)
        if parameter.sources and not file.suffix:
            cause += " " + tr("To download it, give one of: {names}.", names=", ".join(parameter.sources))
        raise _mistake(parameter, cause)
    return Path(f"{file}{LAYER_MARK}{layer}") if layer else file
