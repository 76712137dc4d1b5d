"""A whole Python for computers that have no fit one: a pinned build of python-build-standalone. No qgis here."""

from __future__ import annotations

import hashlib
import io
import platform
import sys
import tarfile
from pathlib import Path
from urllib.parse import quote

from ..core.catalog import InputError

VERSION, MINOR, BUILD = "3.12.16", 12, "20261215"
RELEASES = "https://github.com/astral-sh/python-build-standalone/releases/download"
# As the package pbs-installer lists them, in its versions.json.
SHA256 = {
    "x86_64-pc-windows-msvc": "51ce1061f62891598a63d3adefd55d4e6381ac82f2d2dbc7fe352511789831da",
    "aarch64-apple-darwin": "608715a9847420a9928bdf8d2fb8138b85fdd688880a5f957c25513160597255",
    "x86_64-apple-darwin": "c6383b7e07bfda82bde259e716b1a66b57e794601bc883c4a60a14d5685fa995",
    "x86_64-unknown-linux-gnu": "482ab7e324d42b0701f9ae88a8a86e9591b84a9a89d69e91d760796474609aad",
}


def target() -> str:
    """This computer, as the builds name it."""
    if sys.platform == "win32":
        return "x86_64-pc-windows-msvc"  # Windows on ARM emulates it, and the packages exist for no other
    if sys.platform == "darwin":  # under Rosetta only the kernel's version tells the true processor
        return "aarch64-apple-darwin" if "ARM64" in platform.version() else "x86_64-apple-darwin"
    return f"{platform.machine()}-unknown-{sys.platform}-gnu"


def file_name() -> str:
    return f"cpython-{VERSION}+{BUILD}-{target()}-install_only_stripped.tar.gz"


def address() -> str:
    return f"{RELEASES}/{BUILD}/{quote(file_name())}"


def unpack(content: bytes, scratch: Path) -> Path:
    """The folder of the Python in an archive, which is opened only if it is the pinned one."""
    if hashlib.sha256(content).hexdigest() != SHA256[target()]:
        raise InputError(
            "{file} is not the file that Jusante expects: its SHA-256 differs. It may be cut short, or be a "
            "firewall's page. Download it again. Nothing was changed.",
            file=file_name(),
        )
    with tarfile.open(fileobj=io.BytesIO(content)) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # which the first Pythons 3.9 lack
        archive.extractall(scratch)  # nosec B202
    return scratch / "python"
