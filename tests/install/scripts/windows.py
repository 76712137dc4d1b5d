"""In the Python of a Windows QGIS: do what the plugin does there, and print a line of JSON for each action.

windows.py PROFILE '[[ACTION, ARGUMENT...], ...]'
"""

import json
import os
import sys
import threading
from pathlib import Path

PROFILE = Path(sys.argv[1])
HOME = PROFILE.parents[5]
os.environ["LOCALAPPDATA"] = str(HOME / "AppData" / "Local")
sys.path.insert(0, str(PROFILE / "python" / "plugins"))

from jusante.core.catalog import DEMOS, TOOLS, InputError, sample_paths  # noqa: E402
from jusante.plugin import standalone  # noqa: E402
from jusante.plugin.children import CancelledError, child_process  # noqa: E402
from jusante.plugin.choice import find_engine  # noqa: E402
from jusante.plugin.engine import run_engine  # noqa: E402
from jusante.plugin.environment import Builder  # noqa: E402
from jusante.plugin.interpreters import FOLDER, Machine  # noqa: E402
from jusante.plugin.packages import Source  # noqa: E402

log, events = [], []


def never():
    return False


def engine():
    return find_engine("", PROFILE, log.append, never)


def request(name, out, **changes):
    tool = TOOLS[DEMOS[name].tool]
    return tool.name, {**sample_paths(tool, DEMOS[name].values), **changes, "out": str(HOME / out)}


def run(name, out, on_event=events.append, cancelled=never, **changes):
    return run_engine(engine(), *request(name, out, **changes), on_event, cancelled)["result"]


def setup(wheels, sha256=""):
    if sha256:
        standalone.SHA256[standalone.target()] = sha256
    builder = Builder(PROFILE, Source(Path(wheels), {}), lambda _, text: events.append(text), log.append, never)
    return str(builder.build(Machine.here().base_pythons()))


def pythons():
    return [str(python.path) for python in Machine.here().base_pythons()]


def demo(name):
    return run(name, f"saída {name}", **({"workers": 2} if name == "batch" else {}))


def many_dams(out):
    """An inventory that keeps two workers busy, and a test of whether one of its studies is done."""
    rows = [f"açude {height},-84.2571,36.6296,{height},25\n" for height in range(10, 70)]
    (HOME / "muitas.csv").write_text("id,lon,lat,height_m,volume_hm3\n" + "".join(rows), encoding="utf-8")
    return {"dams": str(HOME / "muitas.csv"), "workers": 2, "cascade": False}, lambda: any(
        (HOME / out).glob("*/summary.json")
    )


def cancel():
    values, under_way = many_dams("cancelado")
    try:
        run("batch", "cancelado", cancelled=under_way, **values)
    except CancelledError:
        return "cancelled"
    return "ended"


def kill():
    """End the engine alone, as the Task Manager does, with its workers at work."""
    values, under_way = many_dams("morto")
    python, (tool, values) = engine(), request("batch", "morto", **values)
    with child_process([python.path, FOLDER / "child.py"], python.environment(), never) as child:
        child.send(json.dumps({"tool": tool, "values": values}))
        for _ in child.lines():
            if under_way():
                child.process.kill()
                child.process.wait()
                return "killed"
    return "ended"


def hold_a_result():
    """Run into a folder whose report is open: until a moment after the swap begins, and then from the start."""
    report, opened = HOME / "aberto" / "report.html", []

    def scan(event):
        if event["kind"] == "progress" and not opened:
            opened.append(report.open("rb"))
        if event["fraction"] == 1:
            threading.Timer(0.3, opened[0].close).start()

    run("breach", "aberto", lambda _: None)
    run("breach", "aberto", scan, height=30)
    with report.open("rb"):
        return run("breach", "aberto", height=20)


for action, *arguments in json.loads(sys.argv[2]):
    try:
        report = {"result": globals()[action](*arguments), "error": ""}
    except InputError as error:
        report = {"error": str(error)}
    print(json.dumps({**report, "log": log, "events": events}), flush=True)
    log.clear()
    events.clear()
