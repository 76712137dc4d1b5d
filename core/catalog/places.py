"""Places as people type them: decimal degrees, degrees-minutes-seconds, or projected coordinates with their CRS."""

from __future__ import annotations

import re
from typing import NamedTuple

_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEWLO])?\s*([+-])?\s*{_PART}(?:\s*[°:d\s]\s*(?:{_PART}(?:\s*[':m\s]\s*(?:{_PART}\s*\"?)?)?)?)?\s*([NSEWLO])?",
    re.IGNORECASE,
)
_MARKS = str.maketrans({**dict.fromkeys("º˚⁰", "°"), **dict.fromkeys("′’‘´`", "'"), **dict.fromkeys("″”“", '"')})
_AXES = {**dict.fromkeys("NS", "lat"), **dict.fromkeys("EWLO", "lon")}  # leste and oeste too
_CRS = re.compile(
    r"\b(?:(EPSG|ESRI)[\s:_-]*(\d{4,6})|(?:UTM|fuso|zon[ae])[\s_]*(?:fuso|zon[ae])?[\s_]*(\d\d?\s?[C-X])\b)",
    re.IGNORECASE,
)


class Angle(NamedTuple):
    degrees: float
    axis: str  # lon or lat, where a hemisphere's letter tells


class Projected(NamedTuple):
    """A point that is not yet in WGS 84."""

    x: float
    y: float
    crs: str


def parse_angle(text: str) -> Angle | None:
    """-22.7, 22°42'08"S, S 22 42 08, -22:42:08 or 22°42.13'S."""
    text = re.sub("^[−–]", "-", text.strip().translate(_MARKS)).replace("''", '"').lstrip("'")
    text = re.sub(r'"([.,]\d+)', r'\1"', re.sub(r"(m\s*[\d.,]+)s", r'\1"', text))  # 08",5 and 42m08s
    found = _ANGLE.fullmatch(text)
    if found is None or (found[1] and found[6]):
        return None
    letter = (found[1] or found[6] or "").upper()
    parts = [float(part.replace(",", ".")) for part in found.group(3, 4, 5) if part]
    if any(part % 1 for part in parts[:-1]) or any(part > 60 for part in parts[1:]):
        return None
    if found[2] == "-" and letter in ("N", "E", "L"):
        return None
    size = sum(part / 60**place for place, part in enumerate(parts))
    return Angle(-size if found[2] == "-" or letter in ("S", "W", "O") else size, _AXES.get(letter, ""))


def split_angles(text: str) -> tuple[Angle, Angle] | None:
    """The two angles of a text, if it can be cut in only one way; those with letters in the order lon, lat."""
    readings = set()
    for gap in re.finditer(r"\s*[;,/]\s*|\s+", text):
        first, second = parse_angle(text[: gap.start()]), parse_angle(text[gap.end() :])
        if first and second and bool(first.axis) == bool(second.axis) and not (first.axis == second.axis != ""):
            readings.add((second, first) if first.axis == "lat" else (first, second))
    return readings.pop() if len(readings) == 1 else None


def split_crs(text: str) -> tuple[str, str]:
    """A text without the CRS that it names, as in 'EPSG:31983' or 'UTM 23S', and that CRS or nothing."""
    found = _CRS.search(text.replace("_", " "))
    if found is None:
        return text, ""
    rest = re.sub(r"\[\s*\]|\(\s*\)", "", text[: found.start()] + text[found.end() :]).strip(" ,;@_")
    return rest, f"{found[1].upper()}:{found[2]}" if found[1] else f"UTM {found[3].upper().replace(' ', '')}"
