"""Rewrite a saved QGIS project so that it holds no absolute path, account name or credential."""

from __future__ import annotations

import html
import os
import re
import zipfile
from pathlib import Path

_SOURCE = re.compile(r'(?<=[sS]ource=")[^"]+|(?<=<datasource>)[^<]+')
_ACCOUNT = re.compile(r'(?<=saveUser=")[^"]+|(?<=saveUserFull=")[^"]+|(?<=<author>)[^<]+')
# In a tile service's address, whose own query is percent-encoded inside QGIS's.
_USER_INFO = re.compile(r"(//|%2F%2F)(?:(?!%2F)[^/&])*(?:@|%40)", re.IGNORECASE)
_SECRET = re.compile(
    r"((?:user(?:name)?|password|key|token|secret|signature|authorization)(?:=|%3D))(?:(?!%26)[^&])*", re.IGNORECASE
)


def make_portable(project_file: Path, output_directory: Path) -> None:
    """Rewrite ``project_file``, a .qgz in a draft directory that will be published as ``output_directory``."""
    draft = Path(os.path.realpath(project_file.parent))

    def rewrite_source(match: re.Match[str]) -> str:
        return html.escape(_make_source_portable(html.unescape(match[0]), draft, output_directory))

    with zipfile.ZipFile(project_file) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(project_file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            if name.endswith(".qgs"):
                content = _ACCOUNT.sub("", _SOURCE.sub(rewrite_source, content.decode())).encode()
            archive.writestr(name, content)


def _make_source_portable(source: str, draft: Path, output_directory: Path) -> str:
    file, separator, options = source.partition("|")
    if not (Path(file).is_absolute() or file.startswith(("./", "../"))):
        return _SECRET.sub(r"\1", _USER_INFO.sub(r"\1", source))
    path = Path(os.path.realpath(draft / file))
    if path.parts[-3:] == ("resources", "data", "world_map.gpkg"):
        return f"inbuilt:/data/world_map.gpkg{separator}{options}"
    try:
        relative = os.path.relpath(path, draft if path.is_relative_to(draft) else output_directory.resolve())
    except ValueError:  # on another drive
        relative = path.name
    return f"./{Path(relative).as_posix()}{separator}{options}"
