import hashlib
import itertools
from pathlib import Path

import pytest

import jusante
from jusante.core.io import disk
from support import summary
from support.valleys import DAM


def contents(folder):
    return {path.name: path.read_bytes() if path.is_file() else None for path in folder.iterdir()}


def test_the_summary_records_every_input(v_study, v_dem):
    record = summary(v_study.out)
    assert (record["format"], record["version"], record["peak_m3s"]) == (1, jusante.__version__, v_study.peak_m3s)
    assert (record["inputs"]["method"], record["inputs"]["manning"], record["inputs"]["cell_size"]) == (
        "simplified",
        1 / 15,
        20,
    )
    assert record["inputs"]["sha256"] == {str(v_dem): hashlib.sha256(v_dem.read_bytes()).hexdigest()}


def test_a_new_run_leaves_no_stale_file_and_spares_the_users(v_dem, tmp_path):
    (tmp_path / "notes.csv").write_text("id,x,y\na,600000,7500000\n")
    jusante.dambreak(dem=v_dem, **DAM, gauges=tmp_path / "notes.csv", out=tmp_path)
    assert (tmp_path / "gauges.csv").exists()
    result = jusante.dambreak(dem=v_dem, **DAM, out=tmp_path)
    assert set(contents(tmp_path)) == {*result.files, "summary.json", "notes.csv"}
    assert "gauges.csv" not in result.files


def test_a_cancelled_run_leaves_the_earlier_results(v_dem, tmp_path):
    def cancel_late(event):
        if event.fraction and event.fraction > 0.8:
            raise KeyboardInterrupt

    jusante.dambreak(dem=v_dem, **DAM, out=tmp_path)
    before = contents(tmp_path)
    with pytest.raises(KeyboardInterrupt):
        jusante.dambreak(dem=v_dem, **{**DAM, "height": 30}, out=tmp_path, feedback=cancel_late)
    assert contents(tmp_path) == before


def hold_a_file(monkeypatch, step, tries):
    """Refuse so many tries at the rename of that step, as Windows does while a file is open."""
    rename, calls = Path.rename, itertools.count()

    def locked(source, target):
        if step <= next(calls) < step + tries:
            raise PermissionError(13, "in use")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", locked)
    monkeypatch.setattr(disk, "_PAUSES", (0, 0))


@pytest.mark.parametrize("step", range(8))
def test_a_file_locked_at_any_step_of_the_swap_leaves_the_earlier_results(step, tmp_path, monkeypatch):
    jusante.peak(height=10, volume=1, out=tmp_path)
    before = contents(tmp_path)
    hold_a_file(monkeypatch, step, tries=3)
    with pytest.raises(jusante.InputError, match="open in another program"):
        jusante.peak(height=20, volume=2, out=tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("step", [0, 1, 8])
def test_a_file_held_for_a_moment_is_waited_for(step, tmp_path, monkeypatch):
    hold_a_file(monkeypatch, step, tries=2)
    for height in (10, 20):
        jusante.peak(height=height, volume=1, out=tmp_path / "out")
    assert summary(tmp_path / "out")["inputs"]["height"] == 20


def test_no_result_passes_through_a_private_folder(tmp_path):
    """On Windows a file keeps the permissions of the folder that it was made in."""
    (tmp_path / "usual").mkdir()
    modes = []

    def look(event):
        if event.kind == "draft":
            modes.append(Path(event.text).stat().st_mode)

    jusante.peak(height=10, volume=1, out=tmp_path / "out", feedback=look)
    assert modes == [(tmp_path / "usual").stat().st_mode]


def test_nothing_of_value_is_overwritten(v_dem, v_study, tmp_path):
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(jusante.InputError, match="Jusante did not write it"):
        jusante.peak(height=10, volume=1, out=tmp_path)
    assert contents(tmp_path) == {"report.html": b"mine"}
    with pytest.raises(jusante.InputError, match="holds results of the tool dambreak"):
        jusante.peak(height=10, volume=1, out=v_study.out)
    with pytest.raises(jusante.InputError, match="its own input"):
        jusante.dambreak(dem=v_dem, **DAM, sections=v_study.out / "study.gpkg", out=v_study.out)
