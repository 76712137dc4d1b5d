"""The set-up: its choice of Python, what it leaves when it fails, and what it says."""

import hashlib
import json
import os
import shutil
import sys
import tarfile
import venv
from pathlib import Path

import pytest

from jusante.core.messages import InputError
from jusante.plugin import packages, standalone
from jusante.plugin.children import CancelledError
from jusante.plugin.choice import find_engine
from jusante.plugin.environment import Builder
from jusante.plugin.interpreters import PRIVATE, Interpreter, Machine
from jusante.plugin.packages import CURRENT, Source
from support import ROOT
from support.index import closed_address, lending_wheels, serving
from support.qgis import TREE, Qgis

BASE = Interpreter(Path(sys.executable))


@pytest.fixture(scope="module")
def wheels(tmp_path_factory):
    return lending_wheels(tmp_path_factory.mktemp("wheels") / "pacotes ç")


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    folder = tmp_path_factory.mktemp("empty")
    venv.create(folder, with_pip=True)
    return Interpreter.of(folder)


@pytest.fixture
def profile(tmp_path):
    (tmp_path / "perfil é").mkdir()
    return tmp_path / "perfil é"


@pytest.fixture
def only_loopback(monkeypatch):
    """pip forgets this machine's index and proxy, and does not retry."""
    for name in list(os.environ):
        if name.startswith("PIP_") or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    for name, value in {"CONFIG_FILE": os.devnull, "RETRIES": "0", "INDEX_URL": closed_address()}.items():
        monkeypatch.setenv(f"PIP_{name}", value)


def build(profile, pythons, wheels, cancelled=lambda: False, log=None, download=None):
    log = [] if log is None else log
    return Builder(profile, Source(wheels, {}), lambda *_: None, log.append, cancelled, download).build(pythons)


def imitation(path, minor, wide=True, spoil="true"):
    """This Python under a script that gives another version, and runs a command in each environment that it makes."""
    path.write_text(
        f"""#!/bin/sh
[ "$1" = -c ] && echo '{json.dumps([minor, "any", wide, True])}' && exit
'{sys.executable}' "$@" && cd "$4" && {spoil}
"""
    )
    path.chmod(0o755)
    return Interpreter(path)


def test_each_python_is_tried_until_one_computes_and_its_engine_outlives_it(profile, wheels, tmp_path, monkeypatch):
    no_dll = "echo 'raise OSError(\"no MSVCP140.dll\")' > $(echo lib/*/site-packages)/numba.py"
    pythons = [
        imitation(tmp_path / "too new", 15),
        imitation(tmp_path / "narrow", 13, wide=False),
        imitation(tmp_path / "last choice", 10),
        imitation(tmp_path / "sound", 11),
        imitation(tmp_path / "as macOS's", 13, spoil="rm bin/python"),
        imitation(tmp_path / "no runtime", 12, spoil=no_dll),
    ]
    log = []
    engine = build(profile, pythons, wheels, log=log)
    said = [line.removeprefix(f"{tmp_path}/") for line in log if line.startswith(str(tmp_path))]
    causes = ["Python 3.15", "64-bit", "no MSVCP140.dll", "no wheel of", "as macOS's: "]
    assert [cause in line for cause, line in zip(causes, said, strict=True)] == [True] * 5, said
    assert [line for line in log if line.startswith("Building on")][-1].endswith("sound")
    assert list(profile.iterdir()) == [profile / PRIVATE]

    def uninstall():
        for link in engine.parent.glob("python*"):
            link.unlink()
            link.symlink_to(tmp_path / "uninstalled")

    monkeypatch.delenv("JUSANTE_PYTHON", raising=False)
    monkeypatch.setattr(Machine, "qgis_pythons", lambda _: [])
    monkeypatch.setattr(Machine, "base_pythons", lambda _: pythons[:3] if sys.version_info[1] > 10 else [])
    uninstall()
    with pytest.raises(InputError, match=r"is gone, as when a QGIS is uninstalled.*jusante:setup"):
        find_engine("", profile, log.append, lambda: False)
    monkeypatch.setattr(Machine, "base_pythons", lambda _: [*pythons[:2], BASE])
    assert find_engine("", profile, log.append, lambda: False).path == engine
    assert f"rebuilt on {BASE.path}" in log[-1]


@pytest.mark.parametrize("ending", ["failed", "cancelled"])
def test_an_unfinished_set_up_leaves_the_earlier_engine(ending, profile, wheels, tmp_path):
    earlier = profile / PRIVATE / "earlier"
    earlier.parent.mkdir()
    earlier.touch()
    (tmp_path / "other-1-py3-none-any.whl").touch()
    log = []
    with pytest.raises(InputError if ending == "failed" else CancelledError) as caught:
        build(profile, [BASE], tmp_path if ending == "failed" else wheels, lambda: "Processing" in "".join(log), log)
    assert ending == "cancelled" or "must hold every package" in str(caught.value)
    assert sorted(profile.rglob("*")) == [earlier.parent, earlier]


def test_with_no_fit_python_and_no_download_it_says_what_each_lacks(profile, tmp_path):
    with pytest.raises(InputError, match=r"(?s)Let the set-up download.*missing: .*old: it is Python 3\.9"):
        build(profile, [Interpreter(tmp_path / "missing"), imitation(tmp_path / "old", 9)], None)
    assert list(profile.iterdir()) == []


@pytest.mark.parametrize("way", ["folder", "download"])
def test_a_python_with_another_hash_is_not_opened(way, profile, wheels, tmp_path):
    folder = shutil.copytree(wheels, tmp_path / "wheels")
    (folder / standalone.file_name()).write_text("<html>Blocked</html>")
    with pytest.raises(InputError, match="SHA-256 differs"):
        build(profile, [], folder if way == "folder" else None, download=lambda _: b"<html>Blocked</html>")
    assert list(profile.iterdir()) == []


def test_with_no_connection_it_says_so_and_tries_nothing_else(profile, only_loopback):
    log = []
    with pytest.raises(InputError, match=r"could not be downloaded\. Check the connection"):
        build(profile, [BASE, BASE], None, log=log, download=pytest.fail)
    assert sum(line.startswith("Building on") for line in log) == 1


@pytest.mark.parametrize(
    ("index", "proxy", "cause"),
    [
        (403, None, "Check the connection"),
        (None, 407, "refused the user name or the password"),
        (None, "closed", "proxy could not be used"),
        ("untrusted", None, "certificate is not trusted"),
        (404, None, "no wheel of"),
    ],
)
def test_a_failed_download_has_its_true_cause(index, proxy, cause, empty, tmp_path, only_loopback, monkeypatch):
    log, variables = [], {}
    with serving(status=proxy or index, tls=tmp_path if index == "untrusted" else None) as server:
        monkeypatch.setenv("PIP_INDEX_URL", server.address if index else closed_address().replace("http", "https"))
        if proxy:
            address = closed_address() if proxy == "closed" else server.address
            variables["https_proxy"] = address.replace("//", "//ana:segredo@")
        try:
            said = packages.install(empty, CURRENT, Source(None, variables), tmp_path, log.append, lambda: False)
        except InputError as error:
            said = str(error)
    assert cause in said
    assert "segredo" not in "".join([said, *log])


@pytest.mark.parametrize("tree", [None, TREE], ids=["system", "3.40"])
def test_in_qgis_a_python_and_the_packages_come_through_its_proxy(tree, wheels, tmp_path, only_loopback):
    qgis = Qgis(tmp_path / "atrás do proxy", tree)
    (qgis.profile / "python" / "plugins").mkdir(parents=True)
    (qgis.profile / "python" / "plugins" / "jusante").symlink_to(ROOT)  # whose kernels other tests compile
    served = shutil.copytree(wheels, tmp_path / "served")
    venv.create(tmp_path / "python", symlinks=False)  # it stands for a whole Python
    with tarfile.open(served / standalone.file_name(), "w:gz") as archive:
        archive.add(tmp_path / "python", "python")
    digest = hashlib.sha256((served / standalone.file_name()).read_bytes()).hexdigest()
    with serving(served, login="ana@minas:s/nh@ 1") as proxy:
        # Only the proxy can answer for these addresses, at which nothing listens.
        done = qgis.script("proxy.py", proxy.address, proxy.login, os.environ["PIP_INDEX_URL"], digest)
    assert "finished" in done.stdout, done.stdout + done.stderr
    assert {standalone.file_name(), *(wheel.name for wheel in wheels.glob("numba*"))} <= set(proxy.sent)


# platform, QGIS's prefix and executable, the Pythons in the order wanted, and files that must not be taken
LAYOUTS = {
    "windows": (
        "win32",
        "Program Files/QGIS 3.40.6/apps/Python312",
        "Program Files/QGIS 3.40.6/bin/qgis-ltr-bin.exe",
        [
            "Program Files/QGIS 3.40.6/apps/Python312/python.exe",
            "João/Local/Python/pythoncore-3.14-64/python.exe",
            "João/Local/Programs/Python/Python313/python.exe",
            "João/Local/Programs/Python/Python39/python.exe",
            "Program Files/Python311/python.exe",
        ],
        ["João/Local/Microsoft/WindowsApps/python.exe", "João/Local/Python/bin/python.exe"],
    ),
    "macos, QGIS 3": (
        "darwin",
        "Applications/QGIS LTR.app/Contents/MacOS",
        "Applications/QGIS LTR.app/Contents/MacOS/QGIS",
        [
            "Applications/QGIS LTR.app/Contents/MacOS/bin/python3",
            "Library/Frameworks/Python.framework/Versions/3.12/bin/python3",
            "Library/Frameworks/Python.framework/Versions/3.9/bin/python3",
            "opt/homebrew/bin/python3.13",
        ],
        ["usr/bin/python3", "opt/homebrew/bin/python3.13-config"],
    ),
    "macos, QGIS 4": (
        "darwin",
        "Applications/QGIS.app/Contents/Frameworks",
        "Applications/QGIS.app/Contents/MacOS/QGIS",
        ["Applications/QGIS.app/Contents/MacOS/python"],
        [],
    ),
    "linux": ("linux", "usr", "venv/bin/python3", ["usr/bin/python3.9", "usr/bin/python3.11"], ["venv/bin/python"]),
}


@pytest.mark.parametrize(("platform", "prefix", "executable", "wanted", "decoys"), LAYOUTS.values(), ids=LAYOUTS)
def test_pythons_are_found_where_each_system_keeps_them(platform, prefix, executable, wanted, decoys, tmp_path):
    for name in (executable, *wanted, *decoys):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    variables = {
        "LOCALAPPDATA": str(tmp_path / "João/Local"),
        "PROGRAMFILES": str(tmp_path / "Program Files"),
        "PATH": str(tmp_path / ("João/Local/Microsoft/WindowsApps" if platform == "win32" else "usr/bin")),
    }
    found = Machine(platform, tmp_path / prefix, tmp_path / executable, "3.9", variables, tmp_path).base_pythons()
    assert found == [Interpreter(tmp_path / name, name == wanted[0]) for name in wanted]


def test_only_qgiss_own_python_keeps_its_variables(monkeypatch):
    monkeypatch.setenv("PYTHONHOME", "C:/OSGeo4W/apps/Python312")
    monkeypatch.setenv("PYTHONEXECUTABLE", "C:/OSGeo4W/bin/python3.exe")
    own = Interpreter(Path("python"), belongs_to_qgis=True).environment()
    assert ("PYTHONHOME" in own, "PYTHONEXECUTABLE" in own) == (True, False)
    assert "PYTHONHOME" not in Interpreter(Path("python")).environment()
