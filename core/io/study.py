"""Read back the folder that ``dambreak``, ``inundation``, ``flood2d`` or ``importflood`` wrote."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import shapely

from ..arrays import Array
from ..catalog import LAYER_MARK
from ..catalog.plan import STUDY_SETTINGS
from ..catalog.recorded import locate
from ..constants import WATER_DENSITY
from ..hydraulics.mapping import FloodMap
from ..messages import InputError, Notice
from .folder import FORMAT, SUMMARY, read_summary
from .notices import stored_notices
from .rasters import cells_of, read_raster, source_resolution
from .vectors import read_features, read_lines

STUDY = "study.gpkg"
_TOOLS = ("dambreak", "inundation", "flood2d", "importflood")
_NEEDED = {"level": "water_level.tif", "depth": "depth.tif", "velocity": "velocity.tif", "arrival": "arrival.tif"}
_OPTIONAL = {
    "station": "distance.tif",
    "depth_velocity": "depth_velocity.tif",
    "rise_rate": "rise_rate.tif",
    "deposit": "deposit.tif",
    "peak_time": "peak_time.tif",
    "duration": "duration.tif",
}


@dataclass(frozen=True)
class Study:
    folder: Path
    summary: dict[str, Any]
    flood: FloodMap
    terrain: Array | None  # ground levels on the flood's grid
    river: shapely.LineString | None
    sources: frozenset[Path]  # the files read

    @property
    def inputs(self) -> dict[str, Any]:
        return self.summary.get("inputs", {})

    @property
    def resolution(self) -> float:
        """m between the points of its DEM, or its own cells if they are larger."""
        cell = self.flood.grid.cell
        return cell if self.terrain is None else max(cell, source_resolution(self.folder / "terrain.tif"))

    @property
    def notices(self) -> list[Notice]:
        """Those that describe the flood, without the one about files that its run replaced."""
        return [notice for notice in stored_notices(self.summary) if notice.code != "edits_kept"]

    def layer_source(self, name: str) -> Path | None:
        """Where a layer that the study was given is now."""
        source = isinstance(self.inputs.get(name), str) and locate(self.inputs[name], self.summary, self.folder)
        return Path(source) if source else None

    @property
    def table_systems(self) -> dict[Path, str]:
        """The study took x and y in its DEM's system, which may not be its grid's."""
        crs = self.summary.get("dem_crs")
        return {source: crs for source in map(self.layer_source, STUDY_SETTINGS) if source and crs}

    def has_layer(self, name: str) -> bool:
        return name in self.summary.get("layers", ())


def study_summary(folder: Path, tools: tuple[str, ...] = _TOOLS) -> dict[str, Any]:
    """The summary of a folder that one of the tools wrote, in a format that this version knows."""
    summary = read_summary(folder)
    if summary is None or summary["tool"] not in tools:
        raise InputError(
            "{folder} is not an output folder of {tools}. Give one that is.", folder=folder, tools=", ".join(tools)
        )
    if not isinstance(summary["format"], int) or summary["format"] > FORMAT:
        raise InputError(
            "{folder} was written by a newer Jusante, in format {format}. Update Jusante to read it.",
            folder=folder,
            format=str(summary["format"]),
        )
    return summary


def read_study(folder: Path) -> Study:
    summary = study_summary(folder)
    for name in _NEEDED.values():
        if name not in summary["files"] or not (folder / name).is_file():
            raise InputError(
                "{folder} lacks {file}. Run the study again, and not as a light run.", folder=folder, file=name
            )
    files = {**_NEEDED, **_OPTIONAL, "terrain": "terrain.tif"}
    paths = {key: folder / name for key, name in files.items() if name in summary["files"]}
    rasters = {key: read_raster(path) for key, path in paths.items()}
    grid = rasters["depth"][0]
    for key, (other, _) in rasters.items():
        if other != grid:
            raise InputError("{file} is not on the grid of depth.tif. Run the study again.", file=paths[key])
    values = {key: raster for key, (_, raster) in rasters.items()}
    terrain = values.pop("terrain", None)
    if "unmapped" in summary.get("layers", ()):
        values["unmapped"] = cells_of(grid, read_features(Path(f"{folder / STUDY}{LAYER_MARK}unmapped"), grid.crs)[1])
    flood = FloodMap(grid, **values, density=summary.get("density_kgm3", WATER_DENSITY))
    if not flood.wet.any():
        raise InputError("Nothing floods in the study {folder}.", folder=folder)
    sources, river = {folder / SUMMARY, *paths.values()}, None
    if "river" in summary.get("layers", ()):
        river = read_lines(folder / STUDY, grid.crs, "river")[2][0]
        sources.add(folder / STUDY)
    return Study(folder, summary, flood, terrain, river, frozenset(sources))
