"""The room that text takes on a sheet. Sizes are in points, and lengths in the units of ``atlas``.

Widths are DejaVu Sans's. It is the widest of the faces that systems put in Arial's place, so what fits here fits there.
"""

from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.ft2font import FT2Font

_POINT = 25.4 / 72
_LEADING, _SPARE = 1.2, 1.03
_SMALLEST = 4.0


def text_size(text: str, size: float, bold: bool = False) -> tuple[float, float]:
    """Width and height."""
    lines = text.split("\n")
    ems = max(sum(_advance(letter, bold) for letter in line) for line in lines)
    return _SPARE * ems * size * _POINT, _LEADING * len(lines) * size * _POINT


def wrap(text: str, width: float, size: float, bold: bool = False) -> str:
    """Broken at spaces, and inside a word only if it is wider than a line."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for word in paragraph.split(" "):
            if line and text_size(f"{line} {word}", size, bold)[0] > width:
                lines.append(line)
                line = ""
            line = f"{line} {word}" if line else word
            while text_size(line, size, bold)[0] > width and len(line) > 1:
                cut = _letters_within(line, width, size, bold)
                lines.append(line[:cut])
                line = line[cut:]
        lines.append(line)
    return "\n".join(lines)


def largest_fit(texts: list[str], width: float, height: float, size: float, bold: bool = False) -> float:
    """The size, up to the one given, at which each text wraps into a box with its words whole."""

    def fits(text: str) -> bool:
        widest = max((text_size(word, size, bold)[0] for word in text.split() if len(word) < 25), default=0)
        return widest <= width and text_size(wrap(text, width, size, bold), size, bold)[1] <= height

    while size > _SMALLEST and not all(map(fits, set(texts))):
        size -= 0.25
    return size


def shorten(text: str, width: float, size: float, bold: bool = False) -> str:
    """On one line, with an ellipsis for what does not fit."""
    text = " ".join(text.split())
    if text_size(text, size, bold)[0] <= width:
        return text
    return text[: _letters_within(text, width - text_size("…", size, bold)[0], size, bold)].rstrip() + "…"


def _letters_within(text: str, width: float, size: float, bold: bool) -> int:
    count = 1
    while count < len(text) and text_size(text[: count + 1], size, bold)[0] <= width:
        count += 1
    return count


@cache
def _advance(letter: str, bold: bool) -> float:
    """In ems; a whole one for a letter that the face lacks."""
    face = _face(bold)
    if not face.get_char_index(ord(letter)):
        return 1.0
    return float(face.load_char(ord(letter)).linearHoriAdvance / face.load_char(ord("\N{EM DASH}")).linearHoriAdvance)


@cache
def _face(bold: bool) -> Any:
    face = FT2Font(str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"DejaVuSans{'-Bold' * bold}.ttf")))
    face.set_size(100, 72)
    return face
