"""The ``windfetch`` tool."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from ...arrays import Array
from ...hydrology.fetch import RAY_ANGLES, effective_fetch, fetch_by_direction, headings, nearest_water, ray_lengths
from ...io.export import write_csv
from ...io.vectors import read_features, reproject, write_layer
from ...messages import InputError, tr
from ...report import palettes, styles
from ...report.fetch import fetch_blocks
from ...report.page import show
from ...terrain.surface import utm_epsg
from ..inputs import WindfetchInputs
from ..reporting import write_report
from ..run import NumericResult, Run

_NEAR, _FAR = 100.0, 2000.0  # m between the dam and the shore: worth a warning, and refused


@dataclass(frozen=True)
class WindfetchResult(NumericResult):
    fetch_km: float
    direction_deg: float
    worst_fetch_km: float
    worst_direction_deg: float
    longest_ray_km: float


def windfetch(inputs: WindfetchInputs, run: Run) -> WindfetchResult:
    longitude, latitude = inputs.dam
    # Distances and azimuths from its centre, the dam, are true.
    local = f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} +datum=WGS84 +units=m"
    lake = _read_lake(inputs.reservoir, local)
    origin = _origin(lake, inputs.reservoir, run)
    run.progress(0.4, tr("Casting the rays"))
    fetches = fetch_by_direction(lake, origin) / 1000
    worst = int(fetches.argmax())
    direction = worst if inputs.direction is None else inputs.direction
    run.choose(direction=direction)
    azimuths = (direction + RAY_ANGLES) % 360
    lengths = ray_lengths(lake, origin, azimuths)
    fetch = float(effective_fetch(lengths)) / 1000
    if fetch < fetches[worst] / 10:
        run.warn(
            "no_fetch",
            "Wind from {direction:g}° crosses almost no water. The direction is where the wind comes from; the "
            "worst is {worst}°.",
            direction=direction,
            worst=worst,
        )
    ends = origin + lengths[:, None] * headings(azimuths)
    crs = f"EPSG:{utm_epsg(longitude, latitude)}"
    write_layer(
        run.folder / "fetch.gpkg",
        "rays",
        reproject(shapely.linestrings([[origin, end] for end in ends]), local, crs),
        crs,
        {"angle_deg": RAY_ANGLES, "azimuth_deg": azimuths.astype(float), "length_m": lengths},
        styles.single_style(styles.line_symbol(palettes.ALERT)),
    )
    write_csv(run.folder / "directions.csv", {"direction_deg": range(360), "fetch_km": fetches})
    facts = {
        tr("Effective fetch (km)"): show(fetch, ".3f"),
        tr("Wind direction (°)"): show(direction),
        tr("Longest ray (km)"): show(lengths.max() / 1000, ".3f"),
    }
    write_report(run, tr("Effective wind fetch"), facts, fetch_blocks(lake, origin, azimuths, lengths, fetches))
    return WindfetchResult(fetch, float(direction), float(fetches[worst]), float(worst), float(lengths.max()) / 1000)


def _read_lake(source: Path, crs: str) -> shapely.Geometry:
    """The body of water nearest the dam. Polygons that touch are one."""
    table, geometry = read_features(source, crs, prefer="reservoir")
    parts = shapely.get_parts(shapely.get_parts(geometry))
    polygons = parts[shapely.area(parts) > 0]
    if not len(polygons):
        raise InputError("{file} has no polygons. Give the reservoir's outline as a polygon.", file=table.file)
    # A gap of centimetres between neighbours comes of reprojecting them, and is no shore.
    joined = polygons[0] if len(polygons) == 1 else shapely.union_all(shapely.buffer(polygons, 0.05, quad_segs=1))
    bodies = shapely.get_parts(joined)
    distances = shapely.distance(bodies, shapely.Point(0, 0))
    near = bodies[distances <= distances.min() + _NEAR]
    return near[shapely.area(near).argmax()]


def _origin(lake: shapely.Geometry, source: Path, run: Run) -> Array:
    """Where the rays start. The dam is at (0, 0)."""
    dam = shapely.Point(0, 0)
    distance = lake.boundary.distance(dam)
    origin = nearest_water(lake, dam) if lake.distance(dam) <= _FAR else None
    if origin is None:
        raise InputError(
            "The dam is {distance:,.1f} km from the water in {file}. Check the point and the layer's CRS.",
            distance=distance / 1000,
            file=source,
        )
    if distance > _NEAR and lake.contains(dam):
        run.warn(
            "dam_on_water",
            "The dam's point is on the water, {distance:,.0f} m from the shore. Check it.",
            distance=distance,
        )
    elif (moved := float(np.hypot(*origin))) > 1:
        run.tell(
            "warning" if moved > _NEAR else "note",
            "rays_moved",
            "The rays start on the nearest water, {distance:,.0f} m from the dam's point.",
            distance=moved,
        )
    return origin
