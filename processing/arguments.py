"""Turn QGIS's parameter values into the plain values and files that the engine takes."""

from __future__ import annotations

import os
import re
from typing import Any

from qgis import core

from ..core.catalog import LANGUAGE, LAYER_MARK, OUT, PATH_KINDS, InputError, Kind, Parameter, split_layer, tr
from ..core.catalog.sources import SOURCES
from ..core.messages import not_allowed
from .copies import archive_of, export_features, unpack
from .definitions import LAYER_SUFFIX, SOURCE_SUFFIX

_WGS84 = "EPSG:4326"
# The forms that QGIS reads itself: x,y [CRS], (x,y) and WKT.
_QGIS_POINT = re.compile(r"\s*(\(?[-+\d.e]+\s*,\s*[-+\d.e]+\)?\s*\[(?P<crs>.*)\]|\w*\s*\([-+\d.e,\s]+\))\s*")
_READABLE = (".gpkg", ".shp", ".geojson", ".kml", ".kmz", ".csv", ".xlsx")  # whole layers that the engine opens itself


class Arguments:
    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any, feedback: Any) -> None:
        self.algorithm, self.parameters, self.context, self.feedback = (algorithm, parameters, context, feedback)

    def value(self, parameter: Parameter) -> Any:
        given = self._given(parameter)
        chosen = self.raw(parameter.name.upper() + SOURCE_SUFFIX) if parameter.sources else None
        if chosen is None:
            return given
        if given is not None:
            raise InputError(tr("{label}: give your own or choose a download, not both.", label=tr(parameter.label)))
        name = dict(enumerate(parameter.sources)).get(int(chosen), chosen) if str(chosen).isdigit() else chosen
        if name not in parameter.sources:
            raise InputError(f"{tr(parameter.label)}: {not_allowed(name, ', '.join(parameter.sources))}")
        return str(SOURCES[name].value)

    def _given(self, parameter: Parameter) -> Any:
        name, kind = parameter.name.upper(), parameter.kind
        if parameter.name == OUT.name:
            return self.algorithm.parameterAsFileOutput(self.parameters, name, self.context)
        if kind is Kind.NUMBER_OR_LAYER and self.raw(name + LAYER_SUFFIX) is not None:
            return self._source(self.raw(name + LAYER_SUFFIX), name + LAYER_SUFFIX)
        # The engine applies its own defaults, some of which depend on what the caller named.
        raw = self.raw(name, use_default=parameter is LANGUAGE)
        if raw is None:
            return None
        if kind is Kind.RASTERS or (parameter.several and len(_items(raw)) > 1):
            return [self._source(item, name) for item in _items(raw)]
        if kind in (Kind.FILE, Kind.FOLDER):
            return self.algorithm.parameterAsFile(self.parameters, name, self.context)
        if kind in PATH_KINDS or (kind is Kind.NUMBER_OR_LAYER and _exists(raw)):
            return self._source(raw, name)
        if kind is Kind.POINT:
            return self._point(raw, name)
        if kind is Kind.CHOICE and str(raw) not in parameter.choices:  # a name, or the position that QGIS stores
            return dict(enumerate(parameter.choices)).get(int(raw), raw) if str(raw).isdigit() else raw
        return raw

    def raw(self, name: str, use_default: bool = False) -> Any:
        raw = self.parameters.get(name)
        if isinstance(raw, core.QgsProperty):
            raw = raw.value(self.context.expressionContext())[0]
        if raw is None or (isinstance(raw, (str, list)) and not raw) or (hasattr(raw, "isNull") and raw.isNull()):
            raw = self.algorithm.parameterDefinition(name).defaultValue() if use_default else None
        return None if raw is None or (hasattr(raw, "isNull") and raw.isNull()) else raw

    def _point(self, raw: Any, name: str) -> Any:
        if isinstance(raw, str):
            own = _QGIS_POINT.fullmatch(raw)
            if not own or (own["crs"] and not core.QgsCoordinateReferenceSystem(own["crs"]).isValid()):
                return raw  # as on the command line; QGIS would make 0,0 of it
        point = self.algorithm.parameterAsPoint(
            self.parameters, name, self.context, core.QgsCoordinateReferenceSystem(_WGS84)
        )
        return [point.x(), point.y()]

    def _source(self, raw: Any, name: str) -> str:
        if _exists(raw):
            return os.path.abspath(raw)  # noqa: PTH100 (the text may name a layer)
        if isinstance(raw, core.QgsProcessingFeatureSourceDefinition):
            source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
            return export_features(source, self.context, self.feedback)
        if isinstance(raw, core.QgsProcessingOutputLayerDefinition):
            raw = raw.sink.staticValue()
        takes_archives = any(
            item.name.upper() == name and (item.kind is Kind.RASTERS or item.several)
            for item in self.algorithm.catalog_parameters()
        )
        if isinstance(raw, str) and (packed := archive_of(raw)) and (takes_archives or not packed[1]):
            return unpack(*packed, takes_archives)
        layer = (
            raw
            if isinstance(raw, core.QgsMapLayer)
            else core.QgsProcessingUtils.mapLayerFromString(str(raw), self.context)
        )
        if layer is None:
            return str(raw)  # the engine says that it does not exist
        if isinstance(layer, core.QgsVectorLayer):
            return _whole_file(layer) or export_features(layer, self.context, self.feedback)
        if packed := archive_of(layer.source()):
            return unpack(*packed, takes_archives)
        file = core.QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path", "")
        if layer.providerType() != "gdal" or not _exists(file):
            raise InputError(tr("The raster {name} is not a file. Export it to a GeoTIFF first.", name=layer.name()))
        return str(file)


def with_crs(point: Any) -> Any:
    """A typed longitude and latitude, in the form that QGIS does not take for coordinates in the project's CRS."""
    typed = isinstance(point, str) and re.fullmatch(
        r"\s*([-+]?\d{1,3}(?:\.\d*)?)\s*,\s*([-+]?\d\d?(?:\.\d*)?)\s*", point
    )
    return f"{typed[1]},{typed[2]} [{_WGS84}]" if typed else point


def _items(raw: Any) -> list[Any]:
    """Several inputs come as a list, or as a text with semicolons."""
    return raw if isinstance(raw, list) else [raw] if not isinstance(raw, str) or _exists(raw) else raw.split(";")


def _exists(raw: Any) -> bool:
    """Whether the value is the path of a file, a folder or a named layer, with no filter."""
    if not isinstance(raw, str) or not raw or raw.count("|") != raw.count(LAYER_MARK):
        return False
    return os.path.exists(split_layer(raw)[0])  # noqa: PTH110 (unlike Path.exists, it accepts any text)


def _whole_file(layer: Any) -> str | None:
    """The layer's source, if the file holds just what QGIS shows."""
    source, provider = layer.source(), layer.dataProvider()
    unchanged = (
        not layer.isModified() and layer.fields().count() == provider.fields().count() and layer.crs() == provider.crs()
    )
    if layer.providerType() == "delimitedtext" and not layer.isSpatial():
        # The engine reads its titles, units and thousands marks, which QGIS would have guessed at.
        source = core.QgsProviderRegistry.instance().decodeUri("delimitedtext", source).get("path", "")
        return source if unchanged and _exists(source) and not layer.subsetString() else None
    readable = layer.providerType() == "ogr" and _exists(source) and split_layer(source)[0].suffix.lower() in _READABLE
    return source if unchanged and readable and not layer.subsetString() else None
