"""Remove local directories and credentials from text that goes into files which users hand on."""

from __future__ import annotations

import os
import re
from urllib.parse import urlsplit

# The root of an absolute path at the start of a word: a drive, a network share or a POSIX root.
_PATH_ROOT = re.compile(r"(?<![^\s'\"(\[=])(?:/vsi\w+/)?(?P<root>[A-Za-z]:[\\/]+|\\\\+(?=\w)|/(?=[^\s/]))")
_DIRECTORY = re.compile(r"[^\\/\n]+[\\/]+")
_URL = re.compile(r"\b(?:https?|ftp|tcp|tls)://[^\s'\"]*[^\s'\".,;:)]", re.IGNORECASE)
_DATA_FILE = re.compile(r"[\w.-]+\.(?:tiff?|zip|gz|csv|osm|pbf|vrt|gpkg|hgt|txt|json|geojson)", re.IGNORECASE)


def redact(text: str) -> str:
    """Return ``text`` with each absolute path reduced to its file name, and each URL to its host and file name."""
    return _strip_directories(_URL.sub(_shorten_url, text)) if "/" in text or "\\" in text else text


def _strip_directories(text: str) -> str:
    """Return ``text`` without the directories of its absolute paths.

    A name with spaces counts as a directory only if it exists, since prose may follow a path.
    """
    position = 0
    while match := _PATH_ROOT.search(text, position):
        end = match.end()
        while (directory := _DIRECTORY.match(text, end)) and (
            " " not in directory[0] or os.path.isdir(text[match.start("root") : directory.end()])  # noqa: PTH112
        ):
            end = directory.end()
        has_directory = end > match.end() or match["root"] != "/"
        text, position = (text[: match.start()] + text[end:], match.start()) if has_directory else (text, end)
    return text


def _shorten_url(match: re.Match[str]) -> str:
    """A user name, a password or a key may be anywhere but in the host and in the name of a data file."""
    try:
        url = urlsplit(match[0])
    except ValueError:
        return "…"
    name, host = url.path.rpartition("/")[2], url.netloc.rpartition("@")[2]
    return f"{name} ({host})" if _DATA_FILE.fullmatch(name) else host
