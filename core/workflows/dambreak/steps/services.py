"""Try every source on a small sample, as a study would use it."""

from dataclasses import replace

import shapely

from ....catalog.sources import LAND_COVERS, SOURCES, TERRAINS
from ....io.crs import WGS84, move
from ....io.download.area import Area
from ....io.download.cache import Cache
from ....io.download.land_cover import LandCover
from ....io.download.pieces import RemoteRaster
from ....io.download.snisb import save_dam
from ....io.download.store import Store
from ....io.download.terrain import DownloadedDem
from ....io.download.tiling import TILINGS
from ....io.export import write_csv
from ....io.inventory import read_inventory
from ....messages import InputError, tr
from ....messages.redaction import redact
from ....report.page import table_block
from ....terrain.grid import Grid, grow
from ....terrain.surface import utm_epsg
from ...downloads import SAVERS
from ...reporting import write_report
from ...run import Run

_PARACAMBI = (-43.71, -22.61)  # a town that every source covers
_RADIUS = 1000.0  # m


def check_services(run: Run, place: tuple[float, float] | None) -> tuple[str, ...]:
    """Write the state of each source, and return the names of those that failed."""
    faults, cache = {}, Cache(run.scratch() / "cache", float("inf"))
    for count, source in enumerate(SOURCES.values()):
        run.progress(count / len(SOURCES), tr("Downloading {name}", name=source.title))
        store = replace(Store.of(source), cache=cache)
        try:
            _try(store, place or _PARACAMBI, run)
        except InputError as error:
            faults[source.name] = redact(str(error))
            run.warn("service_failed", "{source} does not work. {fault}", source=source.title, fault=str(error))
        else:
            run.assume("service_works", "{source} works.", source=source.title)
    reasons = [faults.get(name, "") for name in SOURCES]
    states = ["failed" if reason else "works" for reason in reasons]
    write_csv(run.folder / "checks.csv", {"source": list(SOURCES), "status": states, "reason": reasons})
    columns = {
        tr("Data source"): ([source.title for source in SOURCES.values()], ""),
        tr("State of the services"): ([reason or tr("It works.") for reason in reasons], ""),
    }
    run.credits.clear()
    write_report(run, tr("State of the services"), {}, [table_block("", columns)])
    return tuple(faults)


def _try(store: Store, place: tuple[float, float], run: Run) -> None:
    name, crs = store.source.name, f"EPSG:{utm_epsg(*place)}"
    x, y = move(*place, WGS84, crs)
    if name in TERRAINS:
        dem = DownloadedDem(store, place)
        dem.read(grow(dem.locate(place) * 2, _RADIUS))
    elif name in LAND_COVERS:
        LandCover.of(store).on(Grid(x, y, 30.0, (30, 30), crs))
    elif name in SAVERS:
        area = Area.near(shapely.Point(x, y), crs, _RADIUS)
        if not SAVERS[name](store, area, "roads" if name == "osm" else name, run.scratch()):
            raise InputError("It has nothing at this place. Check it at another [dam].")
    else:
        read_inventory(save_dam(store, None, run.scratch() / "dam.csv"), {})
    if name in (*TERRAINS, *LAND_COVERS) and TILINGS[name].index:  # a study needs it only at the coast
        RemoteRaster(store, name).index()
