"""Paths, locales and disks as they are on users' machines."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import shapely

import jusante
from jusante.core.io.folder import file_hash, list_files
from support import command, rows, summary
from support.valleys import DAM, write_shapes

STUDY = ["--dam", "{},{}".format(*DAM["dam"]), "--height", 20, "--volume", 10, "--length", 6, "--method", "simplified"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and signals")


def files_up_to(size):
    import resource

    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def content(folder):
    return {name: file_hash(folder / name) for name in list_files(folder) if not name.startswith(".jusante-")}


@pytest.mark.parametrize("name", ["Área de estudo (nº 2) d'água & cia", "100% [final]; v#2 ! {a}+$HOME", "a.zip b"])
def test_odd_paths(name, v_dem, v_study, tmp_path):
    folder = tmp_path / name
    folder.mkdir()
    shutil.copy(v_dem, folder / f"{name}.tif")
    shutil.move(write_shapes(tmp_path / "a.gpkg", [shapely.Point(3000, 0)], id=["a"]), folder / f"{name}.gpkg")
    for out in (folder / name, folder / name):  # the second run replaces the first
        result = jusante.dambreak(dem=folder, **DAM, gauges=folder / f"{name}.gpkg", light=True, out=out)
    assert result.flooded_km2 == v_study.flooded_km2
    assert result.layers[0] == "river"
    assert len(rows(result.out / "gauges.csv")) == 1


@posix
def test_an_ascii_locale_with_accents_in_paths_and_names(v_dem, tmp_path):
    dem = shutil.copy(v_dem, tmp_path / "elevação.tif")
    options = ["dambreak", "--dem", dem, *STUDY, "--name", "Açude", "--language", "pt_BR", "--out", tmp_path / "saída"]
    done = command(*options, env={**os.environ, "LC_ALL": "C"})
    assert done.returncode == 0, done.stderr
    assert summary(tmp_path / "saída")["inputs"]["name"] == "Açude"
    if sys.platform == "linux":
        done = command(*options, env={**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0"})
        assert (done.returncode, "PYTHONUTF8" in done.stderr) == (2, True)


@pytest.mark.skipif(not Path("/usr/share/i18n/locales/pt_BR").exists(), reason="needs glibc's locale sources")
def test_a_portuguese_locale_changes_no_number(v_dem, v_study, tmp_path):
    subprocess.run(["localedef", "-i", "pt_BR", "-f", "UTF-8", tmp_path / "pt_BR.UTF-8"], check=True)
    script = (
        "import locale, sys, jusante\n"
        "locale.setlocale(locale.LC_ALL, '')\n"  # as a host program does
        "print(locale.str(1.5))\n"
        f"jusante.dambreak(dem=sys.argv[1], out='out', **{DAM})"
    )
    portuguese = {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "pt_BR.UTF-8"}
    assert subprocess.check_output([sys.executable, "-c", script, v_dem], cwd=tmp_path, env=portuguese) == b"1,5\n"
    for name in ("sections.csv", "depth.tif", "depth.qml", "water_level.qml"):
        assert file_hash(tmp_path / "out" / name) == file_hash(v_study.out / name)


@posix
@pytest.mark.parametrize("room", [60_000, 250_000])
def test_a_full_disk_leaves_the_earlier_study(room, v_dem, v_study, tmp_path):
    out = shutil.copytree(v_study.out, tmp_path / "out")
    done = command("dambreak", "--dem", v_dem, *STUDY, "--height", 30, "--out", out, preexec_fn=files_up_to(room))
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
    assert "disk has room" in done.stderr
    assert content(out) == content(v_study.out)
    assert not list(out.glob(".jusante-*"))


@posix
def test_a_kill_while_writing_leaves_the_earlier_study_and_the_next_run_tidies_up(v_dem, v_study, tmp_path):
    out = shutil.copytree(v_study.out, tmp_path / "out")
    script = (
        "import os, sys, jusante\n"
        "def die(event):\n"
        "    if event.text == 'Writing the report': os.kill(os.getpid(), 9)\n"
        f"jusante.dambreak(dem=sys.argv[1], out=sys.argv[2], feedback=die, **{ {**DAM, 'height': 30} })"
    )
    assert subprocess.run([sys.executable, "-c", script, v_dem, out], cwd=tmp_path).returncode == -signal.SIGKILL
    assert list(out.glob(".jusante-*/draft/depth.tif"))
    assert content(out) == content(v_study.out)
    jusante.dambreak(dem=v_dem, **DAM, light=True, out=out)
    assert not list(out.glob(".jusante-*"))


@posix
def test_a_workbook_on_a_full_disk_prints_no_traceback(tmp_path):
    done = command("demo", "faulttree", "--out", tmp_path / "out", preexec_fn=files_up_to(5000))
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
