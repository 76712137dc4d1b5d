"""Give a later tool the layers of its study, where its own were left empty."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..catalog import LAYER_MARK, Parameter, Tool, split_layer
from ..catalog.plan import STUDY, STUDY_LAYERS, STUDY_SETTINGS
from ..catalog.recorded import file_name, locate, recorded_digest
from ..catalog.values import check_value
from ..io.fingerprint import FINGERPRINTS, compute_fingerprint, get_file_hash
from ..io.folder import read_summary
from ..messages import Notices, listed, phrase


def with_study_layers(tool: Tool, values: Mapping[str, Any], notices: Notices) -> dict[str, Any]:
    """Checked values, filled in from the study. A folder that is no study is left for the workflow to refuse."""
    summary = read_summary(values[STUDY.name]) if values.get(STUDY_LAYERS.name) else None
    if summary is None:
        return dict(values)
    own, recorded = {parameter.name: parameter for parameter in tool.parameters}, summary.get("inputs", {})
    wanted = [name for name in STUDY_SETTINGS if name in own and values[name] is None and recorded.get(name)]
    by_day = not any(values.get(name) for name in ("population", "day_population", "day_field"))
    taken: dict[str, Any] = {}
    for name in wanted:
        if (name != "day_population" or by_day) and (source := _find(own[name], summary, values, notices)):
            taken[name] = source
    if taken:
        layers = [
            phrase("{layer} ({file})", layer=phrase(own[name].label), file=file_name(recorded[name])) for name in taken
        ]
        notices.assume("layers_from_study", "Taken from the study: {layers}.", layers=listed(layers))
    settings = [setting for name in taken for setting in STUDY_SETTINGS[name]]
    if by_day and ("day_population" if recorded.get("day_population") else "population") in taken:
        settings.append("day_field")
    taken |= {name: recorded.get(name) for name in settings if name in own and values[name] == own[name].default}
    return {**values, **{name: check_value(own[name], value) for name, value in taken.items()}}


def _find(parameter: Parameter, summary: Mapping[str, Any], values: Mapping[str, Any], notices: Notices) -> str | None:
    recorded = summary["inputs"][parameter.name]
    source, about = locate(recorded, summary, values[STUDY.name]), {"file": file_name(recorded), "name": parameter.name}
    if source is None:
        notices.alert(
            "study_layer_missing",
            "The study's {file} is no longer to be found, so it is left out here. Give it again [{name}].",
            **about,
        )
    elif _has_changed(recorded, split_layer(source)[0], summary):
        notices.warn(
            "study_layer_changed",
            "{file} has changed since the study, so the counts here may differ from the study's [{name}].",
            **about,
        )
    return source


def _has_changed(recorded: str, path: Path, summary: Mapping[str, Any]) -> bool:
    """Return whether the data now at ``path`` differs from the input that ``summary`` records as ``recorded``."""
    if fingerprint := summary.get(FINGERPRINTS, {}).get(recorded.partition(LAYER_MARK)[0]):
        return bool(fingerprint != compute_fingerprint(path))
    digest = recorded_digest(recorded, summary)  # release 0.2.0 recorded only the main file
    return bool(digest) and digest != get_file_hash(path)
