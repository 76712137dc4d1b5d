"""Pack KML for Google Earth."""

import zipfile
from collections.abc import Mapping
from pathlib import Path


def write_kmz(path: Path, kml: str, pictures: Mapping[str, bytes]) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in {"doc.kml": kml.encode(), **pictures}.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)  # undated, so runs give equal files
