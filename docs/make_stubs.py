"""Write the type stubs that follow from the catalog: ``python docs/make_stubs.py``."""

import importlib
import textwrap
from pathlib import Path
from typing import get_type_hints

from jusante.core.api import docstring
from jusante.core.catalog import ENGINE_TOOLS, FRAME_KINDS, PATH_KINDS, TOOLS, Kind, Parameter, Tool

ROOT = Path(__file__).resolve().parents[1]
_HEADER = "# Generated from the catalog by docs/make_stubs.py.\n# ruff: noqa\n# fmt: off\n"
_CHECKED = {
    **dict.fromkeys(PATH_KINDS, "Path"),
    **dict.fromkeys((Kind.TEXT, Kind.FIELD), "str"),
    Kind.NUMBER: "float",
    Kind.INTEGER: "int",
    Kind.FLAG: "bool",
    Kind.NUMBERS: "tuple[float, ...]",
    Kind.POINT: "tuple[float, float]",
    Kind.RASTERS: "list[Path]",
    Kind.NUMBER_OR_LAYER: "float | Path",
}
_GIVEN = {
    **_CHECKED,
    **dict.fromkeys(PATH_KINDS, "_Path"),
    **dict.fromkeys(FRAME_KINDS, "_Path | DataFrame"),
    Kind.NUMBERS: "Iterable[float] | float | str",
    Kind.POINT: "Sequence[float] | str",
    Kind.RASTERS: "_Path | Sequence[_Path]",
    Kind.NUMBER_OR_LAYER: "float | _Path | DataFrame",
}
_PACKAGE = """from collections.abc import Iterable, Sequence
from os import PathLike
from typing import Any, Literal, TypeAlias

from pandas import DataFrame

from .core.io.results import StudyFolder as StudyFolder, open_study as open_study
from .core.messages import InputError as InputError, Notice as Notice
from .core.workflows.run import Event as Event, Feedback
{imports}

_Path: TypeAlias = str | PathLike[str]
__version__: str

def classFactory(iface: Any) -> Any: ..."""


def stubs() -> dict[Path, str]:
    results = {name: _result(tool) for name, tool in TOOLS.items()}
    imports = [f"from {kind.__module__.removeprefix('jusante')} import {kind.__name__}" for kind in results.values()]
    package = [_HEADER + _PACKAGE.format(imports="\n".join(imports))]
    package += [_function(tool, results[name].__name__) for name, tool in TOOLS.items()]
    inputs = [f"{_HEADER}from dataclasses import dataclass\nfrom pathlib import Path\nfrom typing import Literal"]
    inputs += ["def class_for(tool: str) -> type: ...", *map(_inputs, ENGINE_TOOLS.values())]
    return {
        ROOT / "__init__.pyi": "\n\n".join(package) + "\n",
        ROOT / "core/workflows/inputs.pyi": "\n\n".join(inputs) + "\n",
    }


def _result(tool: Tool) -> type:
    workflow = getattr(importlib.import_module(f"jusante.core.workflows.{tool.group}.{tool.name}"), tool.name)
    return get_type_hints(workflow)["return"]


def _type(parameter: Parameter, types: dict[Kind, str]) -> str:
    kind = f"Literal[{', '.join(map(repr, parameter.choices))}]" if parameter.choices else types[parameter.kind]
    if parameter.several:
        kind += " | list[Path]" if types is _CHECKED else " | Sequence[_Path]"
    return kind if parameter.required or parameter.default is not None else f"{kind} | None"


def _function(tool: Tool, result: str) -> str:
    lines = [
        f"{item.name}: {_type(item, _GIVEN)}{'' if item.required else f' = {item.default!r}'},"
        for item in tool.parameters
    ]
    arguments = textwrap.indent("\n".join(["*,", *lines, "feedback: Feedback | None = None,"]), "    ")
    text = textwrap.indent(f'"""{docstring(tool)}\n"""', "    ")
    return f"def {tool.name}(\n{arguments}\n) -> {result}:\n{text}"


def _inputs(tool: Tool) -> str:
    fields = [f"    {item.name}: {_type(item, _CHECKED)}" for item in tool.parameters]
    return "\n".join(["@dataclass(frozen=True)", f"class {tool.name.capitalize()}Inputs:", *fields])


if __name__ == "__main__":
    for path, text in stubs().items():
        path.write_text(text, encoding="utf-8")
