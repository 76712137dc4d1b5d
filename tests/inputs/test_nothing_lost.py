"""A failed, doubled or cancelled run costs no earlier result, and says so early."""

import errno
import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from pytest import approx

import jusante
from jusante import InputError
from jusante.core.breach import drawdown
from jusante.core.hydrology.reservoir import Storage
from jusante.core.workflows import runner
from jusante.core.workflows.dambreak import batch
from support import rows, summary
from support.published import saved
from support.valleys import DAM, degrees


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def run_batch(v_dem, tmp_path, monkeypatch):
    """In this process, with a list of the dams that were started."""
    started = []

    def one_by_one(function, jobs, _workers):
        for job in jobs:
            started.append(job.row)
            yield job, function(job)

    def run(heights, **options):
        started.clear()
        lines = ["d{},{},{},{},1".format(n, *degrees(900 * n, 0), height) for n, height in enumerate(heights)]
        dams = saved(tmp_path, ["id,lon,lat,height_m,volume_hm3", *lines], "inventory.csv")
        return jusante.batch(
            **{
                "dams": dams,
                "dem": v_dem,
                "length": 0.5,
                "light": True,
                "method": "simplified",
                "cascade": False,
                "out": tmp_path / "o",
                **options,
            }
        )

    monkeypatch.setattr(batch, "run_locally", one_by_one)
    run.started = started
    return run


def test_a_dam_that_now_fails_keeps_its_study_marked_stale(run_batch):
    out = run_batch([10, 12]).out
    before = contents(out / "d1")
    result = run_batch([10, -12])
    assert (result.done, result.failed, result.stale) == (1, 1, ("d1",))
    assert [(row["status"], row["folder"], row["rank"]) for row in rows(out / "dams.csv")][1] == ("stale", "d1", "")
    assert summary(out / "d1")["notices"][0]["code"] == "study_stale"
    assert (out / "d1/study.gpkg").read_bytes() == before[out / "d1/study.gpkg"]
    run_batch([10, ""])
    assert (run_batch([10, 12]).reused, contents(out / "d1")) == (2, before)


def test_a_fault_of_all_dams_stops_the_batch_and_changes_nothing(run_batch, tmp_path):
    before = contents(run_batch([10]).out)
    people = saved(tmp_path, ["x,y,population", "600100,7500000,5"], "people.csv")
    falling = saved(tmp_path, ["level_m,volume_hm3", "1,5", "2,1"], "storage.csv")
    for options, cause, started in (
        ({"population": people, "population_field": "habitantes"}, "no column 'habitantes'", 0),
        ({"storage": falling}, "not one dam's.*must rise", 3),
        ({"dem": jusante.__path__[0] + "/sample_data/dambreak/dem.tif"}, "No dam could be studied.*outside the DEM", 0),
    ):
        with pytest.raises(InputError, match=cause):
            run_batch([10] * 6, **options)
        assert (len(run_batch.started), contents(tmp_path / "o")) == (started, before)


def test_a_full_disk_stops_the_batch_at_its_first_dam(run_batch, tmp_path, monkeypatch):
    def no_room(*_arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = contents(run_batch([10, 12]).out)
    monkeypatch.setattr(runner, "write_json", no_room)
    with pytest.raises(InputError, match=r"not one dam's.*No space left"):
        run_batch([10, 12], manning=0.05)
    assert (run_batch.started, contents(tmp_path / "o")) == ([0], before)


def test_a_name_clash_is_found_before_computing(run_batch, v_dem, tmp_path):
    saved(tmp_path / "o", "mine", "dams.xlsx")
    with pytest.raises(InputError, match=r"dams\.xlsx exists"):
        run_batch([10])
    events, gauges = [], saved(tmp_path, ["id,x,y", "a,600100,7500000"], "gauges.csv")
    with pytest.raises(InputError, match=r"gauges\.csv exists"):
        jusante.dambreak(dem=v_dem, **DAM, gauges=gauges, out=tmp_path, feedback=events.append)
    assert events == run_batch.started == []
    saved(tmp_path, "mine", "hydrograph.csv")  # neither is written by this run
    assert jusante.dambreak(dem=v_dem, **DAM, light=True, out=tmp_path).length_km == approx(6, rel=0.01)


def test_a_second_run_into_a_folder_is_refused_and_the_first_ends_well(tmp_path):
    out, refusals = tmp_path / "new" / "o", []

    def intrude(event):
        if event.kind == "draft":
            out.mkdir(parents=True)  # as a batch's first dam does, so that the second draft lies elsewhere
            with pytest.raises(InputError, match="Another run is writing") as refusal:
                jusante.peak(height=30, volume=1, out=out / ".." / "o")
            refusals.append(refusal)

    jusante.peak(height=10, volume=1, out=out, feedback=intrude)
    assert (len(refusals), summary(out)["inputs"]["height"]) == (1, 10)
    assert not list(tmp_path.rglob(".jusante*"))


def test_a_toe_below_the_storage_table_drains(tmp_path):
    table = saved(tmp_path, ["cota;volume_hm3", "400;0", "405;0,2", "410;0,9", "415;2,4", "420;5"])
    level, below = (jusante.breach(height=height, volume=5, storage=table) for height in (20, 20.03))
    assert (below.peak_m3s, below.released_hm3) == (approx(level.peak_m3s, rel=0.01), approx(5, rel=0.01))


def test_a_drawdown_ends_at_its_bound(monkeypatch):
    monkeypatch.setattr(drawdown, "_drain", drawdown._drain.py_func)  # compiled, it keeps the real bound
    monkeypatch.setattr(drawdown, "_MOST_STEPS", 50)
    pool = drawdown.Reservoir(Storage(np.array([0.0, 10]), np.array([0.0, 1e6])), 10.0, 10.0)
    with pytest.raises(InputError, match="does not settle in 50 steps"):
        drawdown.drain(pool, drawdown.Breach(20.0, 1.0, 10.0, 600.0))


STUCK = """
import ctypes, signal, sys
from jusante.core.cli import main
from jusante.core.workflows.dambreak import peak

def stuck(inputs, run):
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
    print(flush=True)
    ctypes.CDLL(None).sleep(60)  # as compiled code, it returns to Python for no signal

peak.peak = stuck
sys.exit(main(["peak", "--height", "10", "--volume", "1", "--out", "o"]))
"""


@pytest.mark.skipif(os.name == "nt", reason="it sends POSIX signals")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_ends_compiled_code(number, tmp_path):
    script = f"import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n{STUCK}"
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        time.sleep(0.1)
        process.send_signal(number)
        assert process.wait(10) == 130
    assert not list(tmp_path.iterdir())
