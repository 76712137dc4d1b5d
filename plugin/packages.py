"""Install a pinned set of packages with pip, and tell why that failed. No qgis here."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..core.catalog import N_, InputError, tr
from .children import Cancelled, failure_of
from .interpreters import FOLDER, Interpreter

REQUIREMENTS = FOLDER.parent / "requirements.txt"


@dataclass(frozen=True)
class Lock:
    """A set of exact versions that CI tests."""

    file: Path
    minors: range  # of the Pythons 3 for which it has every wheel

    def pins(self) -> list[str]:
        return re.findall(r"^[\w.-]+==[\w.]+", self.file.read_text(encoding="utf-8"), re.MULTILINE)


CURRENT = Lock(FOLDER / "locks" / "current.txt", range(11, 15))
OLDEST = Lock(FOLDER / "locks" / "oldest.txt", range(10, 13))  # it also serves Intel Macs, and macOS 12 and 13
LOCKS = (CURRENT, OLDEST)

DISK_FULL = N_("The disk of the QGIS profile is full. The engine needs about 1.5 GB while it is set up.")
# Causes that no other Python would mend, by pip's words for them. The first that fits is the one.
_CAUSES = {
    r"No space left|Errno (28|122)\b|WinError 112\b": DISK_FULL,
    r"Long Path|WinError 206\b": N_(
        "The path of the QGIS profile is too long for Windows. Use a profile with a shorter name, or enable long paths."
    ),
    r"\b407 |Proxy Authentication": N_(
        "The proxy refused the user name or the password. Correct them in Settings > Options > Network."
    ),
    r"CERTIFICATE_VERIFY_FAILED|certificate verify failed": N_(
        "The server's certificate is not trusted, as when a firewall inspects downloads. Name your organisation's "
        "certificate file in the variable PIP_CERT, or give a folder of wheels."
    ),
    r"ProxyError|(connect to|SOCKS) (the )?(proxy|support)": N_(
        "The proxy could not be used. Check it in Settings > Options > Network, or give a folder of wheels."
    ),
    r"Could not fetch URL|Connect\w*Error|ProtocolError|IncompleteRead|HTTP error|timed out|Max retries|"
    r"incomplete-download|DO NOT MATCH THE HASHES": N_(
        "The packages could not be downloaded. Check the connection, set the proxy in Settings > Options > Network if "
        "you need one, or give a folder of wheels."
    ),
}


@dataclass(frozen=True)
class Source:
    """Where packages come from: a folder of wheels, or else the index that pip's own settings name."""

    wheels: Path | None
    proxy: Mapping[str, str]  # as variables, which keep its password off the command line


def install(
    python: Interpreter, lock: Lock, source: Source, scratch: Path, on_line: Callable[[str], None], cancelled: Cancelled
) -> str:
    """Empty if it worked, else why this Python cannot have this set. A cause that they all share is raised."""
    record = scratch / "pip.log"  # pip says only there why an index did not answer
    record.unlink(missing_ok=True)
    command = [str(python.path), "-m", "pip", "install", "--requirement", str(lock.file), "--no-deps"]
    command += ["--only-binary=:all:", "--no-compile", "--no-input", "--no-warn-script-location", "--progress-bar=off"]
    command += ["--disable-pip-version-check", "--cache-dir", str(scratch / "cache"), "--log", str(record)]
    if source.wheels:
        command += ["--isolated", "--no-index", "--find-links", source.wheels.as_uri()]
    variables = {**python.environment(), **source.proxy, "TMPDIR": str(scratch), "PYTHONUNBUFFERED": "1"}
    variables["PIP_USER"] = "0"
    said: list[str] = []

    def listen(line: str) -> None:
        said.append(_without_password(line))
        on_line(said[-1])

    status = failure_of(command, variables, cancelled, listen)
    if not status:
        return ""
    # A retry that pip warned of may have worked, so only the words from its first error on count.
    first = next((at for at, line in enumerate(said) if line.lower().startswith("error")), len(said) - 1)
    return _diagnose("\n".join(said[first:]) or status, record)


def _diagnose(error: str, record: Path) -> str:
    missing = re.search(r"No matching distribution found for (([\w.-]+)==[\w.]+)", error)
    if missing:
        log = record.read_text(encoding="utf-8", errors="replace") if record.exists() else ""
        unanswered = re.findall(rf"Could not fetch URL \S+/{re.escape(missing[2])}/: (?!404).*", log)
        if not unanswered:
            return tr("there is no wheel of {package} for it", package=missing[1])
        error = _without_password(unanswered[-1])
    for words, cause in _CAUSES.items():
        if re.search(words, error):
            raise InputError(f"{tr(cause)} {tr('Nothing was changed.')}\n{error[-600:]}")
    return error[-600:]


def _without_password(text: str) -> str:
    return re.sub(r"(://[^/:@\s]*):[^/\s]*@", r"\1:****@", text)
