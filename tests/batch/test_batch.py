import html
import os
import signal
import socket
import subprocess
import sys
import time

import geopandas
import openpyxl
import pytest
import shapely
from pytest import approx

import jusante
from jusante.core.cli import main
from jusante.core.io.inventory import folder_name
from jusante.core.workflows.workers import run_locally
from support import rows, summary
from support.valleys import degrees, write_dem, write_shapes

STUDY_SETTINGS = {"length": 2, "light": True, "method": "simplified"}
SETTINGS = {**STUDY_SETTINGS, "cascade": False}


def write_dams(path, dams):
    lines = [f"{name},{degrees(x, 0)[0]},{degrees(x, 0)[1]},{height},{volume}" for name, x, height, volume in dams]
    path.write_text("\n".join(["id,lon,lat,height_m,volume_hm3", *lines]), encoding="utf-8")
    return path


def whole_studies(out):
    return sorted(out.glob("[!.]*/summary.json"))


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never happened")


@pytest.fixture(scope="module")
def dozen(tmp_path_factory):
    dams = [(f"d{number}", 400 * number, 8 + number, 1 + number) for number in range(12)]
    return write_dams(tmp_path_factory.mktemp("dozen") / "dams.csv", dams)


@pytest.fixture(scope="module")
def serial(dozen, v_dem, tmp_path_factory):
    return jusante.batch(dams=dozen, dem=v_dem, **SETTINGS, workers=1, out=tmp_path_factory.mktemp("serial"))


def typed(dams, dem, out, *more):
    settings = ["--length", 2, "--light", "--method", "simplified", "--no-cascade"]
    return list(map(str, ["batch", "--dams", dams, "--dem", dem, *settings, "--out", out, *more]))


def test_each_dam_gets_its_own_study_ranked_and_in_one_layer(serial, v_dem, tmp_path):
    alone = jusante.dambreak(dem=v_dem, dam=degrees(1200, 0), height=11, volume=4, **STUDY_SETTINGS, out=tmp_path)
    table = rows(serial.out / "dams.csv")
    areas = [float(row["flooded_km2"]) for row in table]
    assert (serial.done, serial.failed, areas) == (12, 0, sorted(areas, reverse=True))
    assert (serial.out / "d3" / "sections.csv").read_bytes() == (alone.out / "sections.csv").read_bytes()
    assert not list(serial.out.rglob("*.tif"))
    floods = geopandas.read_file(serial.out / "dams.gpkg", layer="floods")
    assert list(floods["id"]) == [row["id"] for row in table]
    assert list(floods.to_crs(32723).area / 1e6) == approx(areas, rel=1e-4)


def test_the_report_has_the_ranking(serial):
    page = (serial.out / "report.html").read_text(encoding="utf-8")
    ranking = page[page.index("<h2>Ranked dams") :]
    places = [
        ranking.index(f'<td class="number">{row["rank"]}</td><td>{row["id"]}<') for row in rows(serial.out / "dams.csv")
    ]
    assert places == sorted(places)
    assert "The flood of d10 reaches d11" in page
    first = jusante.open_study(serial.out / rows(serial.out / "dams.csv")[0]["folder"])
    warnings = [notice for notice in first.notices if notice.level != "note"]
    assert warnings
    for notice in warnings:
        assert f"{notice}</td><td>{notice.code}<" in html.unescape(page)


def test_a_cascade_names_the_dams_downstream_only(serial):
    assert serial.cascades["d0"] == ["d1", "d2", "d3", "d4", "d5"]
    assert serial.cascades["d10"] == ["d11"]
    assert any("The flood of d10 reaches d11" in warning for warning in serial.warnings)


def test_a_bad_dam_is_a_row_and_no_id_leaves_the_folder(v_dem, tmp_path, capsys):
    dams = [("../up", 0, 10, 1), ("=1+1", 3000, 10, 1), ("far", 300_000, 10, 1), ("low", 0, -5, 1), ("odd", 0, "x", 1)]
    assert main(typed(write_dams(tmp_path / "dams.csv", dams), v_dem, tmp_path / "out", "--workers", 1)) == 1
    assert "3 of 5 dams failed" in capsys.readouterr().err
    reasons = {row["id"]: row["reason"] for row in rows(tmp_path / "out" / "dams.csv")}
    assert "outside the DEM" in reasons["far"]
    assert "greater than 0" in reasons["low"]
    assert "row 6, column 'height_m'" in reasons["odd"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["dams.csv", "out"]
    assert len(whole_studies(tmp_path / "out")) == 2
    assert "outside the DEM" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert {cell.data_type for cell in openpyxl.load_workbook(tmp_path / "out" / "dams.xlsx").active["A"]} == {"s"}


DEVICES = ["NUL", "con.txt", "COM¹", "lpt³.a", "aux .b"]


@pytest.mark.parametrize(
    "name", ["..", "/etc/x", "a\\b", "C:x", *DEVICES, "dams.csv", "report.html", ".hidden", "a.", "x" * 300]
)
def test_unsafe_ids_get_plain_folder_names(name):
    assert folder_name(name) != name
    assert folder_name(name).replace("-", "").replace("_", "").isalnum()
    assert len(folder_name(name)) < 60
    assert folder_name("Açude 12") == "Açude 12"


def test_a_rerun_redoes_only_what_changed_and_drops_what_left(tmp_path):
    dem, out = write_dem(tmp_path / "dem.tif"), tmp_path / "out"

    def run(*dams):
        return jusante.batch(dams=write_dams(tmp_path / "dams.csv", dams), dem=dem, **SETTINGS, workers=1, out=out)

    run(("same", 0, 10, 1), ("raised", 0, 10, 1), ("gone", 0, 10, 1), ("damaged", 0, 10, 1))
    (out / "gone" / "notes.txt").write_text("mine")
    (out / "damaged" / "sections.csv").unlink()
    assert run(("same", 0, 10, 1), ("raised", 0, 12, 1), ("damaged", 0, 10, 1)).reused == 1
    assert summary(out / "raised")["inputs"]["height"] == 12
    assert [path.name for path in (out / "gone").iterdir()] == ["notes.txt"]
    write_dem(dem, lambda x, y: 100 - x / 100 + abs(y) / 5)
    assert run(("same", 0, 10, 1)).reused == 0


def test_a_portuguese_layer_with_overrides_a_mapped_field_and_people(v_dem, tmp_path):
    columns = {"Código": [7, 8], "HMAX": [20, 20], "Capacidade (hm³)": [10, 10], "Tipo": ["Terra", "Arco"]}
    dams = write_shapes(tmp_path / "d.gpkg", shapely.points([(0, 0), (4000, 0)]), 4674, **columns, method=["1d", None])
    people = write_shapes(tmp_path / "people.gpkg", [shapely.Point(5000, 0)], pop=[30])
    jusante.batch(
        dams=dams,
        dem=v_dem,
        height_field="hmax",
        population=people,
        length=2,
        workers=1,
        method="simplified",
        out=tmp_path / "o",
    )
    ranked = [(row["id"], row["population_at_risk"]) for row in rows(tmp_path / "o/dams.csv")]
    assert ranked == [("8", "30.0"), ("7", "0.0")]
    used = [summary(tmp_path / "o" / name)["inputs"] for name in "78"]
    assert [(item["dam_type"], item["method"]) for item in used] == [("earth", "1d"), ("arch", "simplified")]
    assert (tmp_path / "o" / "7" / "report.html").exists()


def test_a_job_that_kills_its_process_costs_only_itself():
    fatal = signal.SIGKILL if os.name != "nt" else signal.SIGTERM
    jobs = [[sys.executable, "-c", "pass"], [sys.executable, "-c", f"import os; os.kill(os.getppid(), {int(fatal)})"]]
    ended = list(run_locally(subprocess.call, [jobs[0], jobs[1], jobs[0]], 2))
    assert sorted((job == jobs[1], result) for job, result in ended) == [(False, 0), (False, 0), (True, None)]


def test_a_killed_batch_resumes_to_the_same_results(dozen, v_dem, serial, tmp_path):
    words = [sys.executable, "-m", "jusante", *typed(dozen, v_dem, tmp_path, "--workers", 2)]
    with subprocess.Popen(words, stderr=subprocess.PIPE) as first:
        wait_for(lambda: len(whole_studies(tmp_path)) >= 2)
        first.kill()
        first.stderr.read()  # it closes when the workers have gone too
    finished = whole_studies(tmp_path)
    assert 2 <= len(finished) < 12
    assert sorted(tmp_path.glob("[!.]*")) == sorted(path.parent for path in finished)
    assert main(typed(dozen, v_dem, tmp_path, "--workers", 2)) == 0
    assert summary(tmp_path)["reused"] == len(finished)
    assert (tmp_path / "dams.csv").read_bytes() == (serial.out / "dams.csv").read_bytes()


def test_a_dask_cluster_that_loses_a_worker_gives_the_serial_results(dozen, v_dem, serial, tmp_path):
    import distributed

    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    address, out = f"tcp://127.0.0.1:{port}", tmp_path / "out"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

    def start(role, *arguments):
        words = [sys.executable, "-m", f"distributed.cli.dask_{role}", *local, *arguments]
        return subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.DEVNULL)

    cluster = [start("scheduler", "--port", str(port))]
    cluster += [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
    try:
        with distributed.Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)

        def kill_a_worker(event):
            if event.text.startswith("3 of 12"):
                cluster[1].kill()

        jusante.batch(dams=dozen, dem=v_dem, **SETTINGS, scheduler=address, out=out, feedback=kill_a_worker)
        assert cluster[1].poll() is not None
    finally:
        for process in cluster:
            process.kill()
            process.wait()
    assert (out / "dams.csv").read_bytes() == (serial.out / "dams.csv").read_bytes()


def test_a_batch_of_ensembles_through_qgis_process(qgis, v_dem, tmp_path):
    dams = write_dams(tmp_path / "dams.csv", [("a", 0, 10, 1), ("b", 3000, 12, 2)])
    done = qgis.run(
        "batch",
        dams=dams,
        dem=v_dem,
        length=2,
        light="true",
        members=4,
        method="simplified",
        cascade="false",
        out=tmp_path / "out",
    )
    assert done.returncode == 0, done.stdout + done.stderr
    for row in rows(tmp_path / "out" / "dams.csv"):
        assert 0 < float(row["flooded_km2_p5"]) <= float(row["flooded_km2_p50"]) <= float(row["flooded_km2_p95"])
