"""Read an evacuation, and walk its routes again with none of its code."""

import geopandas
import numpy as np
import shapely

from .valleys import write_shapes


def read(result, name):
    return geopandas.read_file(result.out / "evacuation.gpkg", layer=name)


def homes(path, **places):
    return write_shapes(path, shapely.points(list(places.values())), id=list(places))


def whole_routes(routes):
    """The line and the stated seconds of each route, from a tip of its tree to the meeting point."""
    stretches = {row.stretch: row for row in routes.itertuples()}
    for tip in routes[~routes.stretch.isin(routes.next_stretch)].itertuples():
        points, stretch = list(tip.geometry.coords), tip
        while stretch.next_stretch:
            stretch = stretches[stretch.next_stretch]
            assert shapely.Point(points[-1]).distance(shapely.Point(stretch.geometry.coords[0])) < 0.01
            points += stretch.geometry.coords[1:]
        yield shapely.LineString(points), tip.walk_s


def walk_again(line, ground):
    """Points about 2 m apart, and the second at which a walker of 1 m/s passes each, by Tobler's function."""
    xy = shapely.get_coordinates(line.segmentize(2))
    run, rise = np.hypot(*np.diff(xy, axis=0).T), np.diff(ground(*xy.T))
    return xy, np.append(0, np.cumsum(run * np.exp(3.5 * (abs(rise / run.clip(1e-9) + 0.05) - 0.05))))
