"""Run any tool of the catalog: check its values, call its workflow, record and publish the results."""

import dataclasses
import logging
import math
import re
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from ... import __version__
from ..catalog import FRAME_KINDS, Kind, Tool, check_values, split_layer
from ..catalog.places import Projected
from ..catalog.sources import source_of
from ..catalog.values import get_named_parameters, not_unicode
from ..io.edits import CHECKSUMS, compute_checksums, find_edited_data, keep_edited_files
from ..io.fingerprint import FINGERPRINTS, compute_fingerprint, get_file_hash
from ..io.folder import FORMAT, SUMMARY, draft_folder, list_files, list_layers, read_summary, write_json
from ..io.frames import is_frame, save_frame
from ..io.notices import notice_record
from ..messages import InputError, Journal, Notice, Phrase, language_for, some_of, texts, tr, use_journal, use_language
from .clashes import expected_files
from .credits import DATA_SOURCES, inherited_credits
from .inheriting import with_study_layers
from .inputs import class_for
from .process import load
from .run import Event, Feedback, Result, Run

Workflow = Callable[[Any, Run], Result]
_log = logging.getLogger("jusante")


def run_tool(
    tool: Tool,
    given: Mapping[str, Any],
    feedback: Feedback | None = None,
    *,
    stamp: str = "",
    workflow: Workflow | None = None,
) -> Result:
    """Run a tool. Without ``feedback``, warnings go to the ``jusante`` logger.

    ``stamp`` is stored in the summary, for a batch or a plan to recognise its own finished work. ``workflow``
    replaces the tool's own function.
    """
    with use_language(language_for(str(given.get("language")))), _forward_log(feedback), ExitStack() as stack:
        scratch = cache(lambda: Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="jusante-"))))
        try:
            frames = {name: save_frame(given[name], scratch(), name) for name in _frames(tool, given)}
            with use_journal(Journal()) as typed:
                checked = _in_degrees(check_values(tool, {**given, **frames}), typed)
                values = with_study_layers(tool, checked, typed)
            paths, out = _list_input_paths(tool, values), values["out"]
            sources = set(filter(Path.is_file, paths))
            # Taken before the run, so that a file saved while it computes does not pass for the one that it read.
            fingerprints = {path: compute_fingerprint(path) for path in paths if out}
            workflow = workflow or getattr(load(f"{__package__}.{tool.group}.{tool.name}"), tool.name)
            with draft_folder(out or scratch() / "out", tool.name, sources, expected_files(tool, values)) as draft:
                run = Run(draft, feedback or _log_warning, sources, scratch)
                run.named_parameters = get_named_parameters(given)
                run.feedback(Event("draft", str(draft.parent)))
                run.extend(typed)
                run.credits |= inherited_credits(values)
                _check_input_results(tool, values, run)
                with use_journal(run):
                    result: Result = workflow(_with_downloads(class_for(tool.name)(**values), values, run), run)
                for file, copy in keep_edited_files(out).items() if out else ():
                    run.report_kept_edit(file, copy)
                result = dataclasses.replace(
                    result,
                    out=out,
                    files=tuple(list_files(draft) if out else ()),
                    layers=tuple(list_layers(draft) if out else ()),
                    warnings=tuple(texts(run, "critical", "warning")),
                    notices=tuple(run.gravest_first()),
                )
                summary = _summary(tool, values, frames, run, result) | ({"stamp": stamp} if stamp else {})
                summary["as_given"] = plain({name: checked[name] for name in _changed(checked, run.used(values))})
                fingerprints |= {path: compute_fingerprint(path) for path in run.sources - fingerprints.keys() if out}
                summary[FINGERPRINTS] = {
                    str(path): fingerprints[path] for path in sorted(fingerprints.keys() - set(frames.values()))
                }
                summary[CHECKSUMS] = compute_checksums(draft, result.files)
                write_json(draft / SUMMARY, summary)
                run.progress(1.0, tr("Done"))
        except InputError as error:
            text = str(error)
            for name in _frames(tool, given):  # its temporary file means nothing to the caller
                text = re.sub(rf"{re.escape(str(scratch() / name))}\.\w+", f"[{name}]", text)
            error.args = (text,)
            raise
        except OSError as error:
            raise InputError(
                "A file could not be read or written ({error}). Check that the disk has room, that you may "
                "write there and that no result is open in another program. Earlier results are intact.",
                error=str(error),
            ) from error
        except UnicodeEncodeError as error:  # a file found in a folder
            raise InputError(not_unicode(error.object[max(error.start - 60, 0) : error.end + 60])) from error
        except MemoryError as error:
            raise InputError("Out of memory. Use a larger cell size or a smaller input.") from error
    return dataclasses.replace(result, summary=summary)


def _list_input_paths(tool: Tool, values: Mapping[str, Any]) -> set[Path]:
    """Return the files and data directories that ``values`` name. Workflows add what they read from other results."""
    data = (values[parameter.name] for parameter in tool.parameters if parameter.kind is not Kind.FOLDER)
    items = [item for value in data for item in (value if isinstance(value, list) else [value])]
    return {path for item in items if isinstance(item, Path) and (path := split_layer(item)[0]).exists()}


def _check_input_results(tool: Tool, values: Mapping[str, Any], run: Run) -> None:
    """Add a critical notice for each result directory among the inputs whose computed values were edited."""
    for parameter in tool.own_parameters:
        directory = values[parameter.name] if parameter.kind is Kind.FOLDER else None
        if directory and (edited := find_edited_data(directory, read_summary(directory) or {})):
            run.alert(
                "result_edited",
                "These results were edited by hand, so their values were neither computed nor checked: {names}.",
                names=some_of(edited),
            )


def plain(value: Any) -> Any:
    """A value as JSON holds it; a number that is not finite becomes null."""
    if isinstance(value, Notice | Phrase):
        return str(value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        value = {item.name: getattr(value, item.name) for item in dataclasses.fields(value)}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, Path) else value


def _in_degrees(values: dict[str, Any], log: Journal) -> dict[str, Any]:
    for name, point in values.items():
        if isinstance(point, Projected):
            from ..io.coordinates import to_degrees

            values[name] = longitude, latitude = to_degrees(point)
            log.assume(
                "point_transformed",
                "[{name}] The point in {crs} is at longitude {longitude:.6f}, latitude {latitude:.6f}.",
                name=name,
                crs=point.crs,
                longitude=longitude,
                latitude=latitude,
            )
    return values


def _changed(given: Mapping[str, Any], used: Mapping[str, Any]) -> list[str]:
    return [name for name, value in given.items() if plain(value) != plain(used[name])]


def _with_downloads(inputs: Any, values: Mapping[str, Any], run: Run) -> Any:
    """For a tool that takes a study, it is known beforehand where the layers are needed."""
    if not (values.get("study") and any(map(source_of, values.values()))):
        return inputs
    from ..io.study import read_study
    from .downloads import flooded_cells, with_layers

    flood = read_study(values["study"]).flood
    return with_layers(inputs, run, flood.grid, flooded_cells(flood))


def _frames(tool: Tool, given: Mapping[str, Any]) -> list[str]:
    return [item.name for item in tool.parameters if item.kind in FRAME_KINDS and is_frame(given.get(item.name))]


def _summary(
    tool: Tool, values: Mapping[str, Any], frames: Mapping[str, Path], run: Run, result: Result
) -> dict[str, Any]:
    shown = {file: f"<{name}>" for name, file in frames.items()}
    hashes = {shown.get(path, str(path)): get_file_hash(path) for path in sorted(run.sources)}
    results = {key: value for key, value in plain(result).items() if key not in ("out", "summary")}
    return {
        "format": FORMAT,
        "version": __version__,
        "tool": tool.name,
        "inputs": plain({**run.used(values), **{name: shown[file] for name, file in frames.items()}, "sha256": hashes}),
        "assumed_inputs": sorted(run.assumed_parameters),
        "units": run.units,
        DATA_SOURCES: plain([credit for _, credit in sorted(run.credits.items())]),
        "assumptions": texts(run, "note"),
        **results,
        "notices": plain([notice_record(notice) for notice in result.notices]),
    }


def _log_warning(event: Event) -> None:
    if event.kind == "warning":
        _log.log(logging.CRITICAL if event.level == "critical" else logging.WARNING, event.text)


@contextmanager
def _forward_log(feedback: Feedback | None) -> Iterator[None]:
    """Pass each distinct notice of the library's logger on to the feedback."""
    seen: set[str] = set()

    class Forwarder(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if feedback and record.levelno == logging.INFO and record.getMessage() not in seen:
                seen.add(record.getMessage())
                feedback(Event("note", record.getMessage()))

    handler = Forwarder()
    if feedback:
        _log.setLevel(logging.INFO)
        _log.addHandler(handler)
    try:
        yield
    finally:
        _log.removeHandler(handler)
