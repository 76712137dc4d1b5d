"""The plugin's zip, the wheel, and installing into a profile."""

import configparser
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from jusante.core.cli import main
from jusante.core.io import disk
from jusante.core.io.plugin_files import install, write_zip
from jusante.core.messages import InputError
from support import ROOT, command


def test_install_keeps_the_profiles_other_settings(tmp_path):
    settings = tmp_path / "QGIS" / "QGIS3.ini"
    settings.parent.mkdir()
    settings.write_text("[PythonPlugins]\nother=true\njusante=false\n\n[UI]\nstate=@ByteArray(\\0%)\n")
    for _ in range(2):
        install(str(tmp_path))
    assert settings.read_text() == "[PythonPlugins]\njusante=true\nother=true\n\n[UI]\nstate=@ByteArray(\\0%)\n"


def test_an_install_that_cannot_finish_puts_the_earlier_plugin_back(tmp_path, monkeypatch):
    plugin = install(str(tmp_path))
    (plugin / "earlier").touch()
    rename, modes = Path.rename, set()

    def held(source, target):
        if source.name == "new":
            modes.add(source.parent.stat().st_mode)
            raise PermissionError(13, "in use")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", held)
    monkeypatch.setattr(disk, "_PAUSES", (0,))
    with pytest.raises(InputError, match="Close QGIS"):
        install(str(tmp_path))
    assert list(plugin.parent.iterdir()) == [plugin]
    assert (plugin / "earlier").exists()
    assert modes == {plugin.parent.stat().st_mode}  # no private folder, whose permissions Windows would pass on


def test_the_zip_meets_the_plugin_repositorys_rules(tmp_path):
    assert main(["plugin", "zip", "--out", str(tmp_path), "--url", "https://example.org/jusante.git"]) == 0
    (path,) = tmp_path.iterdir()
    archive = zipfile.ZipFile(path)
    names = archive.namelist()
    assert path.stat().st_size < 25e6
    assert {name.split("/")[0] for name in names} == {"jusante"}
    assert {"jusante/__init__.py", "jusante/LICENSE"} <= set(names)
    assert not {Path(name).suffix for name in names} & {".pyc", ".nbc", ".nbi", ".sh", ".bat", ".so", ".dll", ".exe"}
    metadata = configparser.ConfigParser()
    metadata.read_string(archive.read("jusante/metadata.txt").decode())
    required = "name description version qgisMinimumVersion author email about homepage tracker repository"
    assert [key for key in required.split() if not metadata["general"][key]] == []
    assert metadata["general"]["tracker"] == "https://example.org/jusante/issues"
    assert f"jusante/{metadata['general']['icon']}" in names


def test_the_wheel_holds_the_whole_plugin(tmp_path):
    source, site = tmp_path / "source", tmp_path / "instalação nova"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "demo"))
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-compile", "--target", site, source]
    subprocess.run(pip, capture_output=True, check=True)
    packed = command("plugin", "zip", cwd=site, env={**os.environ, "PYTHONPATH": str(site)})
    assert packed.returncode == 0, packed.stderr
    from_wheel, from_checkout = site / packed.stdout.strip(), write_zip(tmp_path)
    assert zipfile.ZipFile(from_wheel).namelist() == zipfile.ZipFile(from_checkout).namelist()


def test_qgiss_enums_are_named_only_in_compat():
    """They move between versions, and so may the classes of Processing's windows."""
    moving = re.compile(r"\bQgis\.|\bQgs\w+\.[A-Z]\w+\.|= core\.Qgs\w+$|processing\.(modeler|gui)", re.MULTILINE)
    sources = [path for folder in ("plugin", "processing") for path in (ROOT / folder).glob("*.py")]
    assert [path.name for path in sources if moving.search(path.read_text("utf-8"))] == ["compat.py"]


def test_the_code_avoids_what_qt_6_dropped():
    """PyQt5 by name, exec_, and enum members reached without their enum."""
    dropped = re.compile(r"PyQt5|\.exec_\(|\b(Qt|QFont|QVariant)\.[A-Z]\w+\b(?!\.)")
    sources = [path for folder in ("plugin", "processing") for path in (ROOT / folder).glob("*.py")]
    assert [(path.name, found[0]) for path in sources for found in dropped.finditer(path.read_text("utf-8"))] == []
