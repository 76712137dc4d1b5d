"""What a workflow is given, and what it gives back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from ..messages import Journal, Notice


@dataclass(frozen=True)
class Event:
    """News of a run.

    ``draft`` names the scratch folder that a killed run leaves behind. ``draw`` asks QGIS to lay out a folder's
    sheets, and returns when it has.
    """

    kind: Literal["progress", "note", "warning", "draft", "draw"]
    text: str
    fraction: float | None = None
    code: str = ""  # of a notice
    level: str = ""  # of a notice: critical, warning or note


# It cancels the run by raising.
Feedback = Callable[[Event], None]


@dataclass(frozen=True, kw_only=True)
class Result:
    """The base of each tool's result. A subclass's fields are the top-level keys of ``summary.json``."""

    out: Path = Path()
    files: tuple[str, ...] = ()
    layers: tuple[str, ...] = ()  # of its GeoPackages
    warnings: tuple[str, ...] = ()  # the words of the notices that are not notes
    notices: tuple[Notice, ...] = field(default=(), repr=False, compare=False)
    summary: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)  # as summary.json holds it

    @property
    def failure(self) -> str | None:
        """Why the exit status is not 0, for a tool that keeps the results of a partly failed run."""
        return None


@dataclass(frozen=True, kw_only=True)
class NumericResult(Result):
    """Of a tool that can run with no output folder."""

    out: Path | None = None  # type: ignore[assignment]


class Run(Journal):
    """One run in progress: where it writes, whom it tells, and what it has to record."""

    def __init__(self, folder: Path, feedback: Feedback, sources: set[Path], scratch: Callable[[], Path]) -> None:
        super().__init__()
        self.folder, self.feedback, self.done = folder, feedback, 0.0
        self.sources = sources  # files read, to be hashed
        self.scratch = scratch  # a folder that goes when the run ends
        self.table_systems: dict[Path, str] = {}  # the CRS in which a study took the x and y of each of its layers
        self.named_parameters: frozenset[str] = frozenset()  # those that the caller supplied
        self.assumed_parameters: set[str] = set()
        self._chosen: dict[str, Any] = {}

    def add(self, notice: Notice) -> bool:
        if new := super().add(notice):
            kind: Literal["note", "warning"] = "note" if notice.level == "note" else "warning"
            self.feedback(Event(kind, str(notice), code=notice.code, level=notice.level))
        return new

    def report_kept_edit(self, file: str, copy: str) -> None:
        """Warn that the edited result ``file`` is replaced, and that its content is kept in ``copy``."""
        self.warn("edits_kept", "{file} had been edited, and is kept as {copy}.", file=file, copy=copy)

    def choose(self, **values: Any) -> None:
        """Record, for the summary alone, what was worked out for parameters that were left empty."""
        self._chosen.update(values)
        self.assumed_parameters.difference_update(values)

    def record_assumed_inputs(self, **values: Any) -> None:
        """Record values of empty parameters that are assumptions, so that no report prints them as results."""
        self.choose(**values)
        self.assumed_parameters.update(values)

    def used(self, given: Mapping[str, Any]) -> dict[str, Any]:
        return {**given, **self._chosen}

    def progress(self, fraction: float, text: str) -> None:
        self.done = max(self.done, fraction)  # a repeated step never moves it back
        self.feedback(Event("progress", text, self.done))

    def working(self, text: str) -> None:
        self.progress(self.done, text)

    def stage(self, start: float, end: float, text: str) -> Callable[[float], None]:
        """The progress callback for a computation that fills a share of the run."""
        self.progress(start, text)
        return lambda done: self.progress(start + (end - start) * done, text)
