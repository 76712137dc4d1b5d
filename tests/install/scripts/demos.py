"""In an engine: run every demo and method on the plugin's copy, and print what compiled and the packages' versions.

demos.py PLUGIN OUT
"""

import json
import runpy
import sys
from importlib import metadata
from pathlib import Path

runpy.run_path(str(Path(sys.argv[1], "plugin", "child.py")))

from numba.core import event  # noqa: E402

from jusante.core.catalog import DEMOS, TOOLS, sample_paths  # noqa: E402
from jusante.core.workflows.runner import run_tool  # noqa: E402

out = Path(sys.argv[2])
runs = {name: (demo.tool, sample_paths(TOOLS[demo.tool], demo.values)) for name, demo in DEMOS.items()}
study, town = runs["dambreak"][1], runs["plan"][1]
for method in next(item for item in TOOLS["dambreak"].parameters if item.name == "method").choices:
    runs[method] = "dambreak", {**study, "method": method, "length": 4}
runs["erosion"] = "breach", {**runs["breach"][1], "breach_method": "erosion"}
runs["ensemble"] = "dambreak", {**study, "length": 4, "members": 4}
runs["on foot"] = "evacuation", {"study": out / "plan", "population": town["population"]}
runs["by road"] = "evacuation", {"study": out / "plan", "buildings": town["buildings"], "roads": town["roads"]}

with event.install_recorder("numba:compile") as recorder:
    failures = [run_tool(TOOLS[tool], {**values, "out": out / name}).failure for name, (tool, values) in runs.items()]
report = {
    "failures": [failure for failure in failures if failure],
    "compiled": sorted({str(start.data["dispatcher"]) for _, start in recorder.buffer}),
    "installed": [f"{package.name.lower()}=={package.version}" for package in metadata.distributions()],
}
print(json.dumps(report))
