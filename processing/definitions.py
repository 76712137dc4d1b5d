"""The catalog's parameters and outputs as QGIS's own types."""

from __future__ import annotations

import math
from decimal import Decimal
from pathlib import Path
from typing import Any

from qgis import core

from ..core.catalog import LANGUAGE, OUT, Kind, Output, Parameter, Tool, describe, tr
from ..core.catalog.sources import titles
from ..plugin import compat
from ..plugin.settings import interface_language
from .topics import TOPIC_MARK, is_advanced
from .wording import help_text

LAYER_SUFFIX = "_LAYER"  # of the picker that stands beside a number which may also be a layer
SOURCE_SUFFIX = "_DOWNLOAD"  # of the choice of open data that stands beside a picker

_SOURCE_TYPES = {
    Kind.POINTS: compat.POINTS,
    Kind.LINES: compat.LINES,
    Kind.POLYGONS: compat.POLYGONS,
    Kind.VECTOR: compat.ANY_GEOMETRY,
    Kind.TABLE: compat.TABLE,
}
_PLAIN_TYPES = {
    Kind.TEXT: core.QgsProcessingParameterString,
    Kind.FLAG: core.QgsProcessingParameterBoolean,
    Kind.RASTER: core.QgsProcessingParameterRasterLayer,
    Kind.LAYER: core.QgsProcessingParameterMapLayer,
}
_OUTPUT_TYPES = {
    Kind.NUMBER: core.QgsProcessingOutputNumber,
    Kind.TEXT: core.QgsProcessingOutputString,
    Kind.RASTER: core.QgsProcessingOutputRasterLayer,
    Kind.HTML: core.QgsProcessingOutputHtml,
    Kind.FILE: core.QgsProcessingOutputFile,
}


def parameter_definitions(parameter: Parameter, topic: str) -> list[Any]:
    definitions = [_definition(parameter)]
    if parameter.kind is Kind.NUMBER_OR_LAYER:
        label = tr("{label}: or from a layer", label=tr(parameter.label))
        definitions.append(
            core.QgsProcessingParameterMapLayer(parameter.name.upper() + LAYER_SUFFIX, label, optional=True)
        )
    if parameter.sources:
        label, choices = tr("{label}: or download", label=tr(parameter.label)), list(titles(parameter.sources).values())
        definitions.append(
            core.QgsProcessingParameterEnum(parameter.name.upper() + SOURCE_SUFFIX, label, choices, optional=True)
        )
    for definition in definitions:
        definition.setHelp(help_text(parameter.help))
        if topic and not definition.description().startswith(f"{tr(topic)}:"):
            definition.setDescription(tr(topic) + TOPIC_MARK + definition.description())
        if is_advanced(parameter):
            definition.setFlags(definition.flags() | compat.ADVANCED)
    return definitions


def output_definition(output: Output, tool: Tool) -> Any:
    """QGIS lists the reports of all tools together, by their labels."""
    label = f"{tr(output.label)}: {tr(tool.label)}" if output.kind is Kind.HTML else tr(output.label)
    return _OUTPUT_TYPES.get(output.kind, core.QgsProcessingOutputVectorLayer)(output.name.upper(), label)


class _Point(core.QgsProcessingParameterPoint):
    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        """The engine also reads degrees, minutes and seconds, and says what is wrong with any other text."""
        return bool((isinstance(value, str) and value.strip()) or super().checkValueIsAcceptable(value, context))


class _Rasters(core.QgsProcessingParameterMultipleLayers):
    def valueAsPythonString(self, value: Any, context: Any) -> str:
        """For the history, from which QGIS would drop the archives and folders that it cannot open as layers."""
        if isinstance(value, list) and all(isinstance(item, str) and Path(item).is_absolute() for item in value):
            return repr(value)
        return str(super().valueAsPythonString(value, context))


def _definition(parameter: Parameter) -> Any:
    name, label, kind, default = (parameter.name.upper(), describe(parameter), parameter.kind, parameter.default)
    optional = (not parameter.required and default is None) or bool(parameter.sources)
    if parameter.name == OUT.name:
        return core.QgsProcessingParameterFolderDestination(name, label)
    if kind in (Kind.NUMBER, Kind.INTEGER, Kind.NUMBER_OR_LAYER):
        return _number(parameter, name, label)
    if kind is Kind.NUMBERS:
        text = " ".join(f"{number:g}" for number in default) if default else None
        return core.QgsProcessingParameterString(name, label, text, optional=optional)
    if kind is Kind.CHOICE:
        default = interface_language() if parameter is LANGUAGE else default
        position = None if default is None else list(parameter.choices).index(default)
        labels = [tr(text) for text in parameter.choices.values()]
        return core.QgsProcessingParameterEnum(name, label, labels, defaultValue=position, optional=optional)
    if kind is Kind.FIELD:
        parent = parameter.parent.upper()
        return core.QgsProcessingParameterField(name, label, default, parent, optional=optional)
    if kind is Kind.POINT:
        return _Point(name, label, default, optional)
    if kind is Kind.RASTERS:
        return _Rasters(name, label, compat.RASTER, optional=optional)
    if kind is Kind.FILE:
        return core.QgsProcessingParameterFile(name, label, optional=optional)
    if kind is Kind.FOLDER:
        return core.QgsProcessingParameterFile(name, label, compat.FOLDER, optional=optional)
    if kind in _SOURCE_TYPES:
        return core.QgsProcessingParameterFeatureSource(name, label, [_SOURCE_TYPES[kind]], optional=optional)
    return _PLAIN_TYPES[kind](name, label, defaultValue=default, optional=optional)


def _number(parameter: Parameter, name: str, label: str) -> Any:
    """QGIS shows "Not set" for an optional number, but fills a required one with 0.

    So where 0 would pass for an answer, a required number is an empty text field. The engine checks the limits,
    because its message names the likely cause; the lower one here only sets where the arrows start.
    """
    lowest = parameter.minimum if parameter.above is None else parameter.above
    refuses_zero = lowest is not None and (lowest > 0 or parameter.above == 0)
    unanswered = parameter.required and parameter.default is None
    either = parameter.kind is Kind.NUMBER_OR_LAYER
    if unanswered and not (refuses_zero or either):
        return core.QgsProcessingParameterString(name, label)
    number_type = compat.INTEGER if parameter.kind is Kind.INTEGER else compat.DOUBLE
    optional = either or (not parameter.required and parameter.default is None)
    definition = core.QgsProcessingParameterNumber(name, label, number_type, parameter.default, optional)
    if lowest is not None:
        definition.setMinimum(min(lowest, 0))
    definition.setMetadata({"widget_wrapper": {"decimals": _decimals(parameter)}})
    return definition


def _decimals(parameter: Parameter) -> int:
    """Enough for the default and the limits, since the field rounds what is typed. A pure number may be tiny."""
    known = [abs(value) for value in (parameter.default, parameter.minimum, parameter.above) if value]
    needed = [-int(Decimal(str(value)).normalize().as_tuple().exponent) for value in known]
    small = [2 - math.floor(math.log10(value)) for value in known]
    return max(4 if parameter.unit else 6, *needed, *small, 0)
