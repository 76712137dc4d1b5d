"""The rows of the catalog. Labels and help are English here and translated where they are shown."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any


class Kind(Enum):
    """What a parameter takes, or what an output is."""

    NUMBER = "number"
    INTEGER = "integer"
    NUMBERS = "numbers"  # several, separated by spaces or semicolons
    FLAG = "flag"
    CHOICE = "choice"
    TEXT = "text"
    POINT = "point"  # longitude and latitude, once checked
    FIELD = "field"  # a column of the parameter named by ``parent``
    RASTER = "raster"
    RASTERS = "rasters"  # files or folders
    POINTS = "points"
    LINES = "lines"
    POLYGONS = "polygons"
    VECTOR = "vector"  # any geometry
    TABLE = "table"  # CSV, workbook or layer
    LAYER = "layer"  # raster, vector or table
    NUMBER_OR_LAYER = "number_or_layer"
    FILE = "file"
    FOLDER = "folder"
    HTML = "html"


FEATURE_KINDS = frozenset({Kind.POINTS, Kind.LINES, Kind.POLYGONS, Kind.VECTOR, Kind.TABLE})
FRAME_KINDS = FEATURE_KINDS | {Kind.LAYER, Kind.NUMBER_OR_LAYER}  # in Python they take pandas objects too
PATH_KINDS = FEATURE_KINDS | {Kind.RASTER, Kind.LAYER, Kind.FILE, Kind.FOLDER}


@dataclass(frozen=True)
class Parameter:
    """One input. QGIS models store a choice by its position, so new choices go last."""

    name: str
    kind: Kind
    label: str
    help: str = ""
    unit: str = ""
    default: Any = None
    required: bool = False
    essential: bool = False  # shown outside QGIS's advanced group, as required ones are
    choices: Mapping[str, str] = field(default_factory=dict)  # value: label
    above: float | None = None  # exclusive lower limit
    minimum: float | None = None
    maximum: float | None = None
    too_large: str = ""  # the likely cause of a value over the maximum
    parent: str = ""
    # Another parameter's name: the value that replaces the default when the caller names that one and not this one.
    implied_by: Mapping[str, str] = field(default_factory=dict)
    several: bool = False  # it takes more files, a folder or an archive; its value is a list if there are several
    sources: tuple[str, ...] = ()  # the open data that it takes by name, in place of a file


@dataclass(frozen=True)
class Output:
    """A file of the output folder, or (with no file) a key of ``summary.json``."""

    name: str
    kind: Kind
    label: str
    file: str = ""
    layer: str = ""
    load: bool = True  # QGIS adds it to the project, the first output on top
    visible: bool = True
    choices: Mapping[str, str] = field(default_factory=dict)  # value: label, of a text that people also read


@dataclass(frozen=True)
class Tool:
    """One tool. Its work is the function ``core.workflows.GROUP.NAME.NAME(inputs, run)``."""

    name: str
    group: str
    label: str
    help: str
    own_parameters: tuple[Parameter, ...]
    outputs: tuple[Output, ...]
    numeric: bool = False  # its result is numbers, so it needs no folder

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return (*self.own_parameters, LANGUAGE, OPTIONAL_OUT if self.numeric else OUT)


@dataclass(frozen=True)
class Demo:
    """A shipped example. Paths among its values are relative to ``sample_data``."""

    name: str
    tool: str
    values: Mapping[str, Any]


GROUPS = {
    "dambreak": "Dam break",
    "plan": "Emergency plan",
    "overtopping": "Overtopping",
    "risk": "Dam risk",
    "rockfall": "Rockfall",
}

LANGUAGE = Parameter(
    "language",
    Kind.CHOICE,
    "Language",
    "Language of messages, reports and legends. Keys and column names stay English.",
    default="en",
    choices={"en": "English", "pt_BR": "Brazilian Portuguese"},
)
OUT = Parameter(
    "out",
    Kind.FOLDER,
    "Output folder",
    "A run replaces the earlier results of the same tool there, and leaves other files alone.",
    required=True,
)
OPTIONAL_OUT = replace(OUT, required=False, essential=True, help="Without it, no file is written.")
REPORT = Output("report", Kind.HTML, "Report", "report.html")
