"""Parameters and outputs that the dam-break tools share."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..messages import tr
from ..messages.labels import PEAK_FORMULAS, PEAK_SOURCES
from .model import Kind, Output, Parameter
from .sources import LAND_COVERS, TERRAINS

DEM = Parameter(
    "dem",
    Kind.RASTERS,
    "Elevation model (DEM)",
    "GeoTIFF or .hgt, also zipped, in degrees or projected: one file, several tiles or a folder. Contour lines are "
    "interpolated.",
    required=True,
    sources=TERRAINS,
)
DAM = Parameter(
    "dam",
    Kind.POINT,
    "Dam",
    "Longitude,latitude of the dam, also in degrees, minutes and seconds; or x,y,EPSG:CODE. A point on the lake, the "
    "crest or a bank is moved to the toe.",
    required=True,
)
CRS = Parameter(
    "crs",
    Kind.TEXT,
    "CRS of x and y",
    "For a table with projected coordinates and no column epsg, as in EPSG:31983 or UTM 23S.",
)
HEIGHT = Parameter(
    "height",
    Kind.NUMBER,
    "Dam height",
    "From the river bed at the toe to the water level at failure.",
    unit="m",
    required=True,
    above=0,
    maximum=350,
    too_large="No dam is that high. Is it in feet, or the level of the crest?",
)
VOLUME = Parameter(
    "volume",
    Kind.NUMBER,
    "Reservoir volume",
    "Water stored at failure. 1 hm³ is one million m³.",
    unit="hm³",
    required=True,
    above=0,
    maximum=210_000,
    too_large="It looks like m³: divide it by 1,000,000 to get hm³.",
)
NAME = Parameter("name", Kind.TEXT, "Dam name", "Shown in reports and maps.")
LENGTH = Parameter(
    "length",
    Kind.NUMBER,
    "Valley length",
    "How far to follow the river. By default the ANA/LNEC length, and past the ZAS; the unsteady methods go on until "
    "the flood has died down.",
    unit="km",
    minimum=0.2,
    maximum=500,
    too_large="Is it in metres?",
)
RIVER = Parameter(
    "river",
    Kind.LINES,
    "River line",
    "Your own or an edited line, in any direction, parts or CRS. By default the river is traced.",
)
SECTIONS = Parameter(
    "sections",
    Kind.LINES,
    "Cross-sections",
    "Your own or edited lines across the river, or a HEC-RAS geometry (.g01). By default they are drawn for you.",
)

TERRAIN_OPTIONS = (
    Parameter(
        "cell_size",
        Kind.NUMBER,
        "Cell size",
        "Of the working grid: by default the DEM's own, halved for a coarse DEM that must be reprojected. With the 2D "
        "and automatic methods, of the 2D model alone.",
        unit="m",
        minimum=0.1,
        maximum=1000,
    ),
    Parameter(
        "elevation_unit",
        Kind.CHOICE,
        "Unit of the DEM's heights",
        default="auto",
        choices={"auto": "As the file declares, else metres", "metre": "Metres", "foot": "Feet"},
    ),
    Parameter(
        "sea_level",
        Kind.NUMBER,
        "Sea level",
        "For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.",
        unit="m",
    ),
    Parameter(
        "crs",
        Kind.TEXT,
        "CRS of the results",
        "A projected system in metres, such as EPSG:31983. By default the DEM's own, or else WGS 84 / UTM.",
    ),
)

DAM_TYPE = Parameter(
    "dam_type",
    Kind.CHOICE,
    "Dam type",
    "Concrete and tailings dams fail almost at once, which usually gives a larger peak. Tailings flow as mud. "
    "Without it, an earth dam is assumed.",
    implied_by=dict.fromkeys(("yield_stress", "viscosity", "material"), "tailings"),
    essential=True,
    choices={
        "earth": "Earth",
        "rockfill": "Rockfill",
        "gravity": "Concrete gravity",
        "arch": "Concrete arch",
        "tailings": "Tailings",
    },
)
CREST_LENGTH = Parameter(
    "crest_length",
    Kind.NUMBER,
    "Crest length",
    "It limits the breach. For a concrete dam by default the valley's width in the DEM, or 3 heights for an arch "
    "on a coarse DEM.",
    unit="m",
    above=0,
    maximum=30_000,
)
PEAK_FORMULA = Parameter(
    "peak_formula",
    Kind.CHOICE,
    "Peak formula",
    "The regression for the peak outflow. The peak tool shows them side by side.",
    default="ana",
    choices=PEAK_FORMULAS,
)
PEAK_OPTIONS = (
    DAM_TYPE,
    CREST_LENGTH,
    PEAK_FORMULA,
    Parameter(
        "peak",
        Kind.NUMBER,
        "Peak outflow",
        "Your own peak, in place of any formula.",
        unit="m³/s",
        above=0,
        maximum=5e6,
    ),
    Parameter(
        "peak_source",
        Kind.CHOICE,
        "Source of the peak",
        "For the simplified and CIRIA methods. Give runs that you will compare the same one.",
        default="auto",
        choices=PEAK_SOURCES,
    ),
)

MANNING = Parameter(
    "manning",
    Kind.NUMBER_OR_LAYER,
    "Manning's n",
    "Roughness of the valley: a number, a raster, a layer with the field manning, or a table by reach with "
    "distance_km and manning. By default 0.067 (Strickler 15) for the simplified and CIRIA methods, and "
    "0.035, an assumption, for the unsteady ones.",
    minimum=0.005,
    maximum=0.5,
    too_large="Is it Strickler's coefficient? Give 1 divided by it.",
    sources=LAND_COVERS,
)
MINIMUM_SLOPE = Parameter(
    "minimum_slope",
    Kind.NUMBER,
    "Least slope for uniform flow",
    "Used on lakes and plains where the DEM shows no fall. The default is an assumption.",
    unit="m/m",
    default=0.0002,
    above=0,
    maximum=0.1,
)
MAX_WIDTH = Parameter(
    "max_width",
    Kind.NUMBER,
    "Largest section width",
    "By default 3 to 20 km, growing with the peak.",
    unit="m",
    minimum=50,
    maximum=100_000,
)
FRICTION_SLOPE = Parameter(
    "friction_slope",
    Kind.CHOICE,
    "Slope in Manning's equation",
    "The bed's slope gives normal depth at each section, and ponds water behind narrows. ANA's 2024 spreadsheet takes "
    "it from one section to the next.",
    default="surface",
    choices={
        "surface": "Of the water surface",
        "bed": "Of the bed (normal depth)",
        "reach": "Of each reach (ANA 2024)",
    },
)
LAYOUT_OPTIONS = (
    Parameter(
        "layout",
        Kind.CHOICE,
        "Section layout",
        default="automatic",
        choices={"automatic": "Automatic", "classic": "Classic: 21 sections of 81 points"},
    ),
    Parameter(
        "spacing",
        Kind.NUMBER,
        "Section spacing",
        "Least distance between automatic sections. By default it follows the DEM and the valley's length.",
        unit="m",
        minimum=1,
    ),
    MAX_WIDTH,
)
GAUGES = Parameter(
    "gauges",
    Kind.TABLE,
    "Points of interest",
    "A point layer, or a table with id and either lon, lat or x, y in the DEM's system.",
)

DEPTH = Output("depth", Kind.RASTER, "Maximum depth (m)", "depth.tif")
FLOOD_RASTERS = (
    DEPTH,
    Output("arrival", Kind.RASTER, "Arrival time", "arrival.tif", visible=False),
    Output("velocity", Kind.RASTER, "Maximum velocity (m/s)", "velocity.tif", visible=False),
    Output("water_level", Kind.RASTER, "Maximum water level (m)", "water_level.tif", visible=False),
)
DEPTH_VELOCITY = Output("depth_velocity", Kind.RASTER, "Depth × velocity (m²/s)", "depth_velocity.tif", visible=False)
TIME_RASTERS = (
    Output("rise_rate", Kind.RASTER, "Largest rise rate", "rise_rate.tif", load=False),
    Output("peak_time", Kind.RASTER, "Time of the peak", "peak_time.tif", load=False),
    Output("time_flooded", Kind.RASTER, "Time under water", "duration.tif", load=False),
)
GAUGES_TABLE = Output("gauges_table", Kind.TABLE, "Points of interest", "gauges.csv", load=False)
SECTIONS_TABLE = Output("sections_table", Kind.TABLE, "Results by section", "sections.csv", load=False)
TERRAIN = Output("terrain", Kind.RASTER, "Terrain", "terrain.tif")
PEAK_M3S = Output("peak_m3s", Kind.NUMBER, "Peak outflow (m³/s)")
LENGTH_KM = Output("length_km", Kind.NUMBER, "Valley length (km)")
FLOODED_KM2 = Output("flooded_km2", Kind.NUMBER, "Flooded area (km²)")


def describe_dam_type(dam_type: str, is_assumed: bool) -> str:
    """Return the translated label of a choice of ``DAM_TYPE``, marked if it is an assumption."""
    label = tr(DAM_TYPE.choices[dam_type])
    return tr("{value} (assumed)", value=label) if is_assumed else label


def describe_study_dam_type(summary: Mapping[str, Any]) -> str | None:
    """Return the dam type of the study with this ``summary`` as plans print it, or None if it has none."""
    dam_types = dict.fromkeys(failure["dam_type"] for failure in summary.get("failures", ()))
    if len(dam_types) > 1:
        return tr("Type not given")
    dam_type = summary.get("inputs", {}).get("dam_type")
    return dam_type and describe_dam_type(dam_type, "dam_type" in summary.get("assumed_inputs", ()))
