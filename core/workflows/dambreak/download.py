"""The ``download`` tool."""

from dataclasses import dataclass, replace
from typing import Any

import shapely

from ...catalog.sources import SOURCES
from ...catalog.valley import HEIGHT, VOLUME
from ...consequences.zoning import ZoneRule
from ...constants import CUBIC_METRES_PER_HM3
from ...io.crs import WGS84, move_bounds
from ...io.download.area import Area
from ...io.download.land_cover import LandCover
from ...io.download.snisb import save_dam
from ...io.download.store import Store
from ...io.download.terrain import DownloadedDem
from ...io.download.web import DownloadError
from ...io.inventory import read_inventory
from ...io.rasters import write_raster
from ...messages import InputError, tr
from ...report.page import show
from ...study import Course, find_site
from ...study.extent import least_length
from ...terrain.grid import Bounds, grow
from ...terrain.river import River
from ..downloads import fetch_layer, tell_of_failure
from ..inputs import DownloadInputs
from ..reporting import write_report
from ..run import Result, Run
from .steps.services import check_services

_LAYERS = ("population", "buildings", "roads", "facilities", "places")


@dataclass(frozen=True)
class DownloadResult(Result):
    dam: tuple[float, float] | None = None
    dam_name: str | None = None
    dam_type: str | None = None
    height_m: float | None = None
    volume_hm3: float | None = None
    length_km: float | None = None
    river_stop: str | None = None
    failed: tuple[str, ...] = ()  # layers, or in a check, sources

    @property
    def failure(self) -> str | None:
        return tr("These could not be downloaded: {names}.", names=", ".join(self.failed)) if self.failed else None


def download(inputs: DownloadInputs, run: Run) -> DownloadResult:
    if inputs.check:
        return DownloadResult(failed=check_services(run, inputs.dam))
    if inputs.radius and inputs.length:
        raise InputError("Give either a radius [radius] or a length [length].")
    facts = _registered(inputs.snisb, run) if inputs.snisb else {}
    place, height, volume = (getattr(inputs, name) or facts.get(name) for name in ("dam", "height", "volume"))
    if place is None:
        raise InputError("Give the dam's position [dam], or a SNISB code [snisb] whose row has one.")
    run.choose(dam=place, height=height, volume=volume)
    result = DownloadResult(place, facts.get("name"), facts.get("dam_type"), height, volume)

    run.progress(0.05, tr("Reading the terrain"))
    dem = DownloadedDem(Store.of(SOURCES[inputs.dem]), place)
    if inputs.radius:
        bounds = grow(dem.locate(place) * 2, 1000 * inputs.radius)
        area = Area.near(shapely.box(*bounds), dem.crs, 0.0)
    else:
        length = inputs.length and 1000 * inputs.length
        length = length or (volume and least_length(volume * CUBIC_METRES_PER_HM3, ZoneRule()))
        river = _follow_river(run, dem, Course(dem.locate(place), None, length, height or 10.0))
        bounds = grow(river.line.bounds, 1000 * inputs.margin)
        area = Area.near(river.line, dem.crs, 1000 * inputs.margin)
        result = replace(result, length_km=round(river.line.length / 1000, 2), river_stop=river.stop)
    run.progress(0.3, tr("Reading the terrain"))
    dem.save(move_bounds(bounds, dem.crs, WGS84), run.folder / "dem.tif")

    asked = [name for name in (*_LAYERS, "manning") if getattr(inputs, name)]
    for count, name in enumerate(asked):
        source = SOURCES[getattr(inputs, name)]
        run.progress(0.4 + 0.55 * count / len(asked), tr("Downloading {name}", name=source.title))
        if name in _LAYERS:
            fetch_layer(run, name, source, area, run.folder)
        else:
            _save_manning(run, Store.of(source), dem, bounds)
    write_report(run, tr("Download data for a dam"), _facts(result), [])
    return replace(result, failed=tuple(item.values["name"] for item in run if item.code == "layer_not_downloaded"))


def _registered(code: int, run: Run) -> dict[str, Any]:
    """What the register has, as far as it is usable."""
    run.progress(0.02, tr("Reading the inventory"))
    entry = read_inventory(save_dam(Store.of(SOURCES["snisb"]), code, run.folder / "dam.csv"), {})[0][0]
    if entry.fault:
        run.warn("register_incomplete", "The register's row is not fit for a study. {fault}", fault=entry.fault)
    limits = {"height": HEIGHT.maximum, "volume": VOLUME.maximum}
    return {name: value for name, value in entry.values.items() if name not in limits or 0 < value <= limits[name]}


def _follow_river(run: Run, dem: DownloadedDem, course: Course) -> River:
    run.progress(0.1, tr("Finding the river"))
    site = find_site(dem, course, 0.0)
    run.extend(notice for notice in site.notices if notice.code.startswith(("river_", "toe_")))
    return site.river


def _save_manning(run: Run, store: Store, dem: DownloadedDem, bounds: Bounds) -> None:
    grid = dem.window(bounds)
    try:
        write_raster(run.folder / "manning.tif", grid, LandCover.of(store).on(grid))
    except DownloadError as error:
        tell_of_failure(run, "manning", store.source, error)


def _facts(result: DownloadResult) -> dict[str, str]:
    facts = {
        tr("Dam name"): result.dam_name,
        tr("Dam: latitude and longitude"): "; ".join(show(degrees, ".5f") for degrees in (result.dam or ())[::-1]),
        tr("Dam height (m)"): result.height_m,
        tr("Reservoir volume (hm³)"): result.volume_hm3,
        tr("Valley length (km)"): result.length_km,
    }
    return {label: show(value) for label, value in facts.items() if value}
