"""The command's arguments, derived from the catalog."""

import argparse
import re
from typing import Any

from ... import __version__
from ..catalog import DEMOS, ENGINE_TOOLS, LANGUAGE, OUT, PATH_KINDS, Kind, Parameter, describe
from ..messages import tr

_PLACEHOLDERS = {
    Kind.POINT: "LON,LAT",
    Kind.RASTERS: "FILE",
    Kind.FOLDER: "DIR",
    Kind.NUMBER_OR_LAYER: "N|FILE",
    Kind.NUMBER: "N",
    Kind.INTEGER: "N",
    Kind.NUMBERS: "N,N,...",
}


def build_parser(only: str | None = None) -> argparse.ArgumentParser:
    """With ``only``, the other tools are listed without their options."""
    parser = argparse.ArgumentParser(
        prog="jusante", description=tr("Dam safety and rockfall. 'jusante TOOL --help' describes a tool.")
    )
    parser.add_argument("--version", action="version", version=f"jusante {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="TOOL")
    for tool in ENGINE_TOOLS.values():
        command = commands.add_parser(
            tool.name, help=_escape(tr(tool.label)), description=tr(tool.help), allow_abbrev=False
        )
        advanced = command.add_argument_group(tr("advanced"))
        for parameter in tool.parameters if only in (None, tool.name) else ():
            _add(command if parameter.required or parameter.essential else advanced, parameter)

    demo = commands.add_parser("demo", help=tr("Run an example that ships with Jusante"))
    demo.add_argument("name", nargs="?", default="dambreak", choices=list(DEMOS))
    _add(demo, OUT)
    _add(demo, LANGUAGE)

    plugin = commands.add_parser("plugin", help=tr("Install or pack the QGIS plugin"))
    actions = plugin.add_subparsers(dest="action", required=True)
    install = actions.add_parser("install", help=tr("Install the plugin into a QGIS profile and enable it"))
    install.add_argument("--profile", default="default", help=tr("The profile's name, or its folder"))
    pack = actions.add_parser("zip", help=tr("Write the zip that QGIS's plugin manager installs"))
    pack.add_argument("--out", default=".", metavar="DIR", help=tr("Output folder"))
    pack.add_argument("--url", help=tr("The public address of the source, which QGIS's plugin repository requires"))
    return parser


def join_negative_values(arguments: list[str]) -> list[str]:
    """Make ``--dam -43.88,-22.70`` one word, as argparse would take the value for an option."""
    joined: list[str] = []
    for argument in arguments:
        if joined and re.match(r"-[\d.]", argument) and re.fullmatch(r"--[\w-]+", joined[-1]):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def _add(command: Any, parameter: Parameter) -> None:
    text = f"{describe(parameter)}. {tr(parameter.help)}".strip()
    if parameter.sources:
        text += " " + tr("To download it, give one of: {names}.", names=", ".join(parameter.sources))
    if parameter.default is not None and parameter.kind is not Kind.FLAG:
        text += " " + tr("Default: {value}.", value=str(parameter.default))
    options: dict[str, Any] = {"help": _escape(text), "required": parameter.required}
    if parameter.kind is Kind.FLAG:
        options.update(action=argparse.BooleanOptionalAction)
    elif parameter.kind is Kind.CHOICE:
        options.update(metavar="NAME", help=f"{options['help']} ({', '.join(parameter.choices)})")
    else:
        fallback = "FILE" if parameter.kind in PATH_KINDS else "TEXT"
        options.update(metavar=_PLACEHOLDERS.get(parameter.kind, fallback))
    if parameter.kind is Kind.RASTERS or parameter.several:
        options.update(nargs="+", action="extend")
    command.add_argument("--" + parameter.name.replace("_", "-"), **options)


def _escape(text: str) -> str:
    return text.replace("%", "%%")
