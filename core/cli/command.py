"""Carry out a command line and report to the terminal."""

import io
import re
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from ..catalog import DEMOS, ENGINE_TOOLS, TOOLS, Tool, sample_paths
from ..catalog.figures import headline_figures
from ..catalog.notice_log import group_notices, is_deferred
from ..catalog.paemap import PAEMAP
from ..messages import InputError, language_for, tr, use_language
from ..workflows.process import dedicate_process
from .interrupt import prompt_cancel
from .parser import build_parser, join_negative_values
from .progress import ProgressBar


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 done, 1 partly failed, 2 a user's mistake, 130 cancelled."""
    words = join_negative_values(list(sys.argv[1:] if arguments is None else arguments))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy Windows console lacks some symbols
    asked = re.search(r"--language[= ](\S+)", " ".join(words))
    with use_language(language_for(asked[1] if asked else "en")):
        try:
            named = next((word for word in words if word in ENGINE_TOOLS), None)
            values = vars(build_parser(named).parse_args(words))
            return _carry_out(values.pop("command"), values)
        except InputError as error:
            print(tr("Error: {text}", text=str(error)), file=sys.stderr)
            return 2
        except KeyboardInterrupt:
            print(tr("Cancelled. Earlier results are intact."), file=sys.stderr)
            return 130


def _carry_out(command: str, values: dict[str, Any]) -> int:
    if command == "plugin":
        from ..io import plugin_files

        if values["action"] == "zip":
            print(plugin_files.write_zip(Path(values["out"]), values["url"]))
        else:
            folder = plugin_files.install(values["profile"])
            print(tr("Installed in {folder}. Restart QGIS and open the Processing toolbox.", folder=folder))
        return 0
    if command == "demo":
        demo = DEMOS[values.pop("name")]
        tool = TOOLS[demo.tool]
        return _run(tool, {**sample_paths(tool, demo.values), **values})
    if command == PAEMAP.name:
        from ..io.qgis import find_qgis

        find_qgis()  # before any work is done
    return _run(ENGINE_TOOLS[command], values)


def _run(tool: Tool, values: dict[str, Any]) -> int:
    drafts: list[Path] = []
    with prompt_cancel(drafts, tr("Cancelled. Earlier results are intact.")):
        return _run_and_report(tool, values, drafts)


def _run_and_report(tool: Tool, values: dict[str, Any], drafts: list[Path]) -> int:
    from ..io.qgis import print_with_qgis
    from ..workflows.run import Event
    from ..workflows.runner import run_tool

    dedicate_process()
    notices: list[tuple[str, str]] = []
    files: Sequence[str] = ()
    try:
        with closing(ProgressBar()) as bar:

            def show(event: Event) -> None:
                if event.kind == "progress":
                    bar.show(event.text, event.fraction)
                elif is_deferred(event.level, event.code):
                    notices.append((event.level, event.text))
                elif event.kind == "warning":
                    bar.write(tr("Warning: {text}", text=event.text))
                elif event.kind == "note":
                    bar.write(event.text)
                elif event.kind == "draft":
                    drafts.append(Path(event.text))
                elif event.kind == "draw" and tool is PAEMAP:
                    bar.show(tr("Printing the sheets"))
                    print_with_qgis(Path(event.text), values["out"], values["base_map"])

            result = run_tool(tool, values, show)
        files = result.files
    finally:
        for lines in filter(None, group_notices(notices, files)):
            print(*lines, sep="\n", end="\n\n", file=sys.stderr)
    for line in headline_figures(tool, result.summary):
        print(line)
    if result.out:
        print(tr("Results are in {folder}", folder=result.out))
    if result.failure:
        print(result.failure, file=sys.stderr)
    return 1 if result.failure else 0
