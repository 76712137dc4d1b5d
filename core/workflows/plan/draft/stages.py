"""Run the plan's tools inside its draft, or take an earlier run's folder where nothing has changed."""

import json
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ....catalog import Tool
from ....catalog.paemap import SHEET_PLAN
from ....io.folder import SUMMARY, read_summary, write_json
from ....io.qgis import print_with_qgis
from ....messages import tr
from ...credits import stored_credits
from ...inputs import PaeInputs
from ...reuse import hash_settings, is_reusable
from ...run import Event, Run
from ...runner import Workflow, plain, run_tool

Summary = dict[str, Any]
SCENARIOS_FOLDER = "scenarios"


@dataclass
class Stages:
    inputs: PaeInputs
    run: Run
    reused: list[str] = field(default_factory=list)  # folders

    def values(self, tool: Tool) -> dict[str, Any]:
        """What the plan was given for a tool's parameters. The tool applies its own defaults to the rest."""
        names = (item.name for item in tool.parameters if item.name != "out")
        return {name: getattr(self.inputs, name) if name in self._named else None for name in names}

    @property
    def _named(self) -> frozenset[str]:
        """A plan keeps its own method when a decay is named, which would select the simplified one in a study."""
        named = self.run.named_parameters
        return named | {"method"} if "decay" in named else named

    def carry_out(
        self,
        tool: Tool,
        values: Mapping[str, Any],
        folder: str,
        span: tuple[float, float],
        title: str,
        elsewhere: str | None = None,
        variant: tuple[str, Workflow] | None = None,
    ) -> Summary:
        """Fill a folder of the draft. An earlier plan may have had the same results ``elsewhere``.

        ``variant`` is a function that replaces the tool's own, with a name that identifies it in the stamp.
        """
        self.run.progress(span[0], title)
        # A default counts the same whether it is named, as a QGIS dialog does, or not.
        given = ((item, values.get(item.name)) for item in tool.parameters if item.name != "out")
        settings = {item.name: item.default if value is None else value for item, value in given}
        settings["is_method_named"] = bool(values.get("method") and values.get("sections"))
        settings["variant"], workflow = variant or (None, None)
        stamp = hash_settings(self._moved(plain(settings), self.run.folder, Path()))
        earlier = (self.inputs.out / name for name in (folder, elsewhere) if name)
        if not any(self._reuse(source, stamp, folder) for source in earlier):
            run_tool(
                tool,
                {**values, "out": self.run.folder / folder},
                lambda event: self._pass_on(event, folder, span, title),
                stamp=stamp,
                workflow=workflow,
            )
        summary = self.record(folder)
        self.run.credits |= stored_credits(summary)
        files = (Path(name) for name in summary["inputs"]["sha256"])
        self.run.sources.update(file for file in files if not self._is_ours(file) and file.is_file())
        return summary

    def record(self, folder: str) -> Summary:
        """Make a folder's summary name the places that the draft's files will have once it is published."""
        file = self.run.folder / folder / SUMMARY
        summary = json.loads(file.read_text(encoding="utf-8"))
        for old, new in ((summary["inputs"]["out"], self.inputs.out / folder), (self.run.folder, self.inputs.out)):
            summary = self._moved(summary, Path(old), new)
        write_json(file, summary)
        return summary

    def _is_ours(self, file: Path) -> bool:
        return file.is_relative_to(self.inputs.out) and (self.run.folder / file.relative_to(self.inputs.out)).exists()

    def _locate_input(self, path: Path) -> Path:
        """Return the draft's copy of an earlier stage's result, or else ``path`` itself."""
        return self.run.folder / path.relative_to(self.inputs.out) if self._is_ours(path) else path

    def _reuse(self, source: Path, stamp: str, folder: str) -> bool:
        summary = read_summary(source)
        if summary is None or not is_reusable(source, stamp, self._locate_input):
            return False
        for name in (SUMMARY, *summary["files"]):
            (self.run.folder / folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source / name, self.run.folder / folder / name)
        self.reused.append(folder)
        return True

    def _pass_on(self, event: Event, folder: str, span: tuple[float, float], title: str) -> None:
        """Notices are left out, as the plan gives those of the scenario that it keeps."""
        if event.kind == "progress":
            self.run.progress(span[0] + (span[1] - span[0]) * (event.fraction or 0), f"{title}: {event.text}")
        elif event.kind == "draw":
            self.run.feedback(event)
            if (Path(event.text) / SHEET_PLAN).exists():  # QGIS did not start this run
                self.run.progress(self.run.done, tr("Printing the sheets"))
                print_with_qgis(Path(event.text), self.inputs.out / folder, self.inputs.base_map)

    @classmethod
    def _moved(cls, value: Any, old: Path, new: Path) -> Any:
        if isinstance(value, dict):
            return {cls._moved(key, old, new): cls._moved(item, old, new) for key, item in value.items()}
        if isinstance(value, list):
            return [cls._moved(item, old, new) for item in value]
        if isinstance(value, str) and value.startswith(str(old)) and Path(value).is_relative_to(old):
            return str(new / Path(value).relative_to(old))
        return value
