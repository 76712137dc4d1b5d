"""The official coordinate system of a country, for printed maps."""

import shapely
from pyproj import CRS

from .crs import WGS84, move

# Rough outlines in degrees, drawn a little outside the borders so that they hold the dams on border rivers.
_BRAZIL = shapely.from_wkt(
    "POLYGON ((-53.2 -34.1, -53.8 -33.8, -53.8 -32.9, -55.7 -31.2, -57.9 -30.4, -57.7 -29.8, -55.9 -27.9, -54 -26.9,"
    " -54.1 -25.9, -54.8 -25.8, -54.6 -24.2, -55.6 -24.2, -56 -22.6, -58.2 -22.4, -58.4 -20, -58 -18.2, -58.7 -16.6,"
    " -60.4 -16.5, -60.8 -14, -62.1 -13.7, -65.3 -12.2, -65.7 -10.1, -68.5 -11.4, -70.9 -11.3, -70.9 -10, -72.4 -10.3,"
    " -73.4 -9.6, -74.3 -7.4, -73.1 -4.9, -70.3 -3.9, -69.7 -1.3, -70.4 0.6, -70.1 2, -67.2 2.5, -66.2 1.1, -64 2.1,"
    " -65.1 4.5, -62.8 4.4, -60.7 5.5, -59.7 5.4, -59.2 3.9, -59.5 2.2, -58.7 1.7, -56.1 2.8, -53 2.7, -51.6 4.8,"
    " -47 1, -40 -2, -34 -4.5, -34 -10, -38 -16, -39 -22, -47 -26, -48 -30, -53.2 -34.1))"
)
_MAINLAND_PORTUGAL = shapely.from_wkt(
    "POLYGON ((-9.2 36.8, -7.33 36.9, -7.4 37.55, -6.87 38.15, -7.2 38.55, -6.88 39.05, -7.3 39.55, -6.95 39.6,"
    " -6.72 40.3, -6.75 40.98, -6.1 41.55, -6.5 42.05, -8 41.97, -8.15 42.22, -9.1 41.95, -9.8 38.7, -9.2 36.8))"
)
_PT_TM06 = 3763


def official_crs(own: str, x: float, y: float) -> str:
    """SIRGAS 2000 / UTM in Brazil and PT-TM06 in mainland Portugal, for a point given in a system; else that one."""
    longitude, latitude = move(x, y, own, WGS84)
    system, zone = CRS(own), int((longitude + 180) // 6) + 1
    if shapely.contains_xy(_BRAZIL, longitude, latitude) and "SIRGAS 2000" not in system.name:
        system = CRS.from_epsg((31960 if latitude < 0 or zone > 22 else 31954) + zone)
    elif shapely.contains_xy(_MAINLAND_PORTUGAL, longitude, latitude):
        system = CRS.from_epsg(_PT_TM06)
    return own if system.equals(own) else system.to_wkt()
