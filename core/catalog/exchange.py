"""To and from other models."""

from dataclasses import replace

from .breach import HYDROGRAPH
from .dambreak import MAP_OUTPUTS
from .flood2d import MANNING_TABLE
from .model import REPORT, Demo, Kind, Output, Parameter, Tool
from .plan import STUDY, ZONE_OPTIONS
from .tailings import DENSITY
from .valley import DAM, DAM_TYPE, DEM, GAUGES, HEIGHT, LENGTH_KM, MANNING, NAME, RIVER, TERRAIN_OPTIONS

_HECRAS = Tool(
    "hecras",
    "dambreak",
    "Export to HEC-RAS",
    "Writes a study as a 1D HEC-RAS project: georeferenced sections with banks, roughness and reach lengths, the "
    "dam's hydrograph or the peak flows, a plan and the terrain.",
    (
        replace(STUDY, help="The output folder of a dam-break study or a flood map."),
        replace(NAME, help="It names the project and the river. By default the study's."),
        replace(HYDROGRAPH, help="A table of time and flow, in place of the study's outflow."),
        replace(MANNING, help="A number, a raster, a layer or a table by reach. By default the study's."),
        MANNING_TABLE,
        Parameter(
            "minimum_flow",
            Kind.NUMBER,
            "Minimum flow",
            "HEC-RAS cannot run a dry channel. By default 1 % of the peak, an assumption.",
            unit="m³/s",
            minimum=0.001,
            maximum=1e6,
        ),
    ),
    (
        Output("project", Kind.FILE, "HEC-RAS project", "study.prj"),
        Output("geometry", Kind.FILE, "HEC-RAS geometry", "study.g01"),
        Output("import_file", Kind.FILE, "GIS import file", "RASImport.sdf"),
        Output("stations_table", Kind.TABLE, "Results by section", "stations.csv", load=False),
        REPORT,
        Output("sections_count", Kind.NUMBER, "Number of sections"),
    ),
)
_IMPORT = Tool(
    "importflood",
    "dambreak",
    "Flood from another model",
    "Makes a study of the rasters of HEC-RAS or any other model, for the emergency-plan tools. They may differ in "
    "grid and CRS, and mark dry ground with nodata or zero.",
    (
        Parameter("depth", Kind.RASTER, "Maximum depth", "The greatest depth of the whole run.", required=True),
        Parameter("velocity", Kind.RASTER, "Maximum velocity", "The greatest speed of the whole run.", required=True),
        Parameter(
            "arrival",
            Kind.RASTER,
            "Arrival time",
            "Without it, distance alone sets the ZAS, and all ground is taken to flood at once.",
            essential=True,
        ),
        Parameter(
            "arrival_unit",
            Kind.CHOICE,
            "Unit of the arrival times",
            "It is never guessed. HEC-RAS usually writes hours.",
            default="auto",
            essential=True,
            choices={"auto": "As the file declares", "s": "Seconds", "min": "Minutes", "h": "Hours", "day": "Days"},
        ),
        Parameter(
            "failure_time",
            Kind.NUMBER,
            "Time of the failure",
            "When the dam starts to fail, on the clock of the arrival times.",
            unit="min",
            default=0,
            essential=True,
            minimum=0,
        ),
        replace(DEM, help="The model's own terrain, if you have it. It should go well beyond the flood."),
        replace(DAM, required=False, essential=True, help="Distances are measured from it. Give it, or the river."),
        replace(
            HEIGHT, required=False, essential=True, help="For the plan: it tells how much ground the reservoir covers."
        ),
        replace(DAM_TYPE, essential=False, help="For the plan: it bears on the loss of life."),
        DENSITY,
        RIVER,
        NAME,
        Parameter(
            "depth_velocity",
            Kind.RASTER,
            "Maximum depth × velocity",
            "The greatest product at one instant. By default the product of the two maxima, which is larger.",
        ),
        Parameter(
            "length_unit",
            Kind.CHOICE,
            "Unit of depth and velocity",
            default="auto",
            choices={"auto": "As the file declares, else metres", "metre": "Metres", "foot": "Feet"},
        ),
        Parameter(
            "wet_depth",
            Kind.NUMBER,
            "Least flood depth",
            "Thinner water is not mapped.",
            unit="m",
            default=0.01,
            minimum=0.0001,
            maximum=2,
        ),
        GAUGES,
        *ZONE_OPTIONS,
        replace(TERRAIN_OPTIONS[0], help="By default the depth raster's, or larger if those are too many."),
        *TERRAIN_OPTIONS[1:3],
        replace(TERRAIN_OPTIONS[3], help="A projected system in metres. By default the depth raster's, or else UTM."),
    ),
    (*MAP_OUTPUTS, REPORT, LENGTH_KM),
)

TOOLS = (_HECRAS, _IMPORT)
DEMOS: tuple[Demo, ...] = ()
