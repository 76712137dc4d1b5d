"""The dam-break study and its steps."""

from dataclasses import replace

from .ana import DECAY_OPTIONS, HAZARD_BANDS, LEVEL_MARGIN, PRESET
from .breach import BREACH_OPTIONS, HYDROGRAPH, OUTFLOW_TABLE
from .cascade import CASCADE_OPTIONS, CASCADE_OUTPUTS, LOWER_DAMS
from .ensemble import ENSEMBLE_OPTIONS, ENSEMBLE_OUTPUTS
from .flood2d import MODEL_OPTIONS, MODEL_OUTPUTS
from .model import REPORT, Demo, Kind, Output, Parameter, Tool
from .plan import POPULATION_OPTIONS, STUDY_OPTIONS, STUDY_OUTPUTS, STUDY_ZONES, ZONE_OPTIONS
from .tailings import DENSITY, DEPOSIT, RELEASED_SHARE, TAILINGS_OPTIONS
from .valley import (
    CREST_LENGTH,
    DAM,
    DAM_TYPE,
    DEM,
    DEPTH_VELOCITY,
    FLOOD_RASTERS,
    FLOODED_KM2,
    FRICTION_SLOPE,
    GAUGES,
    GAUGES_TABLE,
    HEIGHT,
    LAYOUT_OPTIONS,
    LENGTH,
    LENGTH_KM,
    MANNING,
    MINIMUM_SLOPE,
    NAME,
    PEAK_M3S,
    PEAK_OPTIONS,
    RIVER,
    SECTIONS,
    SECTIONS_TABLE,
    TERRAIN,
    TERRAIN_OPTIONS,
    TIME_RASTERS,
    VOLUME,
)

METHOD = Parameter(
    "method",
    Kind.CHOICE,
    "Routing method",
    "The automatic method routes the flood in 1D and in 2D and takes each where it is valid. The simplified method "
    "is only for screening.",
    default="auto",
    implied_by={"decay": "simplified"},
    essential=True,
    choices={
        "simplified": "Simplified (ANA/LNEC)",
        "ciria": "CIRIA rapid method",
        "muskingum": "Muskingum-Cunge",
        "1d": "Unsteady 1D (Saint-Venant)",
        "2d": "Unsteady 2D (shallow water)",
        "auto": "Automatic (1D and 2D)",
    },
)
_SECTION_METHOD = replace(
    METHOD,
    help="How the flood is carried down the valley.",
    default="1d",
    choices={name: METHOD.choices[name] for name in ("simplified", "ciria", "muskingum", "1d")},
)
ROUTING_OPTIONS = (
    MANNING,
    FRICTION_SLOPE,
    MINIMUM_SLOPE,
    *DECAY_OPTIONS,
    LEVEL_MARGIN,
    Parameter(
        "ciria_factor",
        Kind.NUMBER,
        "CIRIA attenuation factor k",
        "A larger factor attenuates the peak less.",
        default=2.5,
        minimum=1,
        maximum=10,
    ),
    Parameter(
        "fast_flow",
        Kind.CHOICE,
        "Level of supercritical flow",
        "For Muskingum-Cunge and 1D. Fast water jumps at any bend or obstacle, which sections do not see.",
        default="sequent",
        choices={"sequent": "After a hydraulic jump", "computed": "As computed"},
    ),
)
STEADY_OPTIONS = tuple(
    option
    for option in (*PEAK_OPTIONS, *ROUTING_OPTIONS)
    if option.name in ("peak_source", "level_margin", "ciria_factor")
)
_GIVEN_RIVER = replace(RIVER, required=True, help="The river tool's line, or your own from the dam down.")
_DAM_LAYER = Output("dam_layer", Kind.POINTS, "Dam", "study.gpkg", "dam")
_RIVER_LAYER = Output("river_layer", Kind.LINES, "River", "study.gpkg", "river")
_SECTIONS_LAYER = Output("sections_layer", Kind.LINES, "Cross-sections", "study.gpkg", "sections")
_INUNDATION = Output("inundation", Kind.POLYGONS, "Inundation area", "study.gpkg", "inundation")
_AROUND = (
    Output("unmapped", Kind.POLYGONS, "Beyond the map: may flood", "study.gpkg", "unmapped"),
    Output("reservoir", Kind.POLYGONS, "Reservoir", "study.gpkg", "reservoir"),
    Output("sea", Kind.POLYGONS, "Sea", "study.gpkg", "sea"),
    Output("distance", Kind.RASTER, "Distance down the valley (m)", "distance.tif", load=False),
    replace(DEPTH_VELOCITY, load=False),
)
MAP_OUTPUTS = (
    _DAM_LAYER,
    _INUNDATION,
    *FLOOD_RASTERS,
    DEPOSIT,
    GAUGES_TABLE,
    FLOODED_KM2,
    *STUDY_ZONES,
    *_AROUND,
    replace(TERRAIN, load=False),
)
_HISTORY = (
    OUTFLOW_TABLE,
    Output("hydrographs_table", Kind.TABLE, "Hydrographs down the valley", "hydrographs.csv", load=False),
    Output("volume_error", Kind.NUMBER, "Volume error (fraction)"),
)

DAMBREAK = Tool(
    "dambreak",
    "dambreak",
    "Dam-break study",
    "The whole study in one run: traces the river, draws the sections, routes the flood, maps it and counts "
    "the people at risk. Read the warnings in the report before you use the map.",
    (
        DEM,
        DAM,
        HEIGHT,
        VOLUME,
        METHOD,
        PRESET,
        *PEAK_OPTIONS,
        *POPULATION_OPTIONS,
        *STUDY_OPTIONS,
        replace(NAME, essential=True),
        LENGTH,
        RIVER,
        SECTIONS,
        GAUGES,
        HYDROGRAPH,
        *BREACH_OPTIONS,
        *TAILINGS_OPTIONS,
        *CASCADE_OPTIONS,
        *ROUTING_OPTIONS,
        *MODEL_OPTIONS,
        *LAYOUT_OPTIONS,
        *TERRAIN_OPTIONS,
        *ENSEMBLE_OPTIONS,
        Parameter("light", Kind.FLAG, "Light run", "Skip the rasters and the report.", default=False),
    ),
    (
        _DAM_LAYER,
        LOWER_DAMS,
        _SECTIONS_LAYER,
        _RIVER_LAYER,
        _INUNDATION,
        Output("incremental", Kind.POLYGONS, "Incremental area", "study.gpkg", "incremental", visible=False),
        *CASCADE_OUTPUTS,
        *STUDY_OUTPUTS,
        *ENSEMBLE_OUTPUTS,
        *MODEL_OUTPUTS,
        *FLOOD_RASTERS,
        DEPOSIT,
        HAZARD_BANDS,
        *_AROUND,
        *TIME_RASTERS,
        TERRAIN,
        Output("reaches_table", Kind.TABLE, "Method by reach", "reaches.csv", load=False),
        SECTIONS_TABLE,
        GAUGES_TABLE,
        REPORT,
        PEAK_M3S,
        LENGTH_KM,
        FLOODED_KM2,
        Output("population_at_risk", Kind.NUMBER, "Population at risk"),
        Output("incremental_km2", Kind.NUMBER, "Incremental area (km²)"),
        *_HISTORY,
    ),
)

TOOLS = (
    DAMBREAK,
    Tool(
        "terrain",
        "dambreak",
        "Step 1: prepare the terrain",
        "Joins DEM tiles, fills their voids and projects them to a metric grid.",
        (
            DEM,
            replace(DAM, required=False, essential=True, help="It sets the UTM zone and the centre of the clip."),
            Parameter(
                "radius",
                Kind.NUMBER,
                "Radius around the dam",
                "By default the whole DEM is kept.",
                unit="km",
                essential=True,
                above=0,
                maximum=500,
            ),
            *TERRAIN_OPTIONS,
        ),
        (TERRAIN, Output("filled_km2", Kind.NUMBER, "Voids filled (km²)")),
    ),
    Tool(
        "river",
        "dambreak",
        "Step 2: trace the river",
        "Finds the dam's toe and follows the valley down to the method's length, the sea or the DEM's edge.",
        (
            DEM,
            DAM,
            replace(HEIGHT, required=False, essential=True),
            replace(VOLUME, required=False, essential=True),
            LENGTH,
            RIVER,
            *TERRAIN_OPTIONS,
        ),
        (
            _RIVER_LAYER,
            LENGTH_KM,
            Output("dam_moved_m", Kind.NUMBER, "Distance from the point to the toe (m)"),
        ),
    ),
    Tool(
        "sections",
        "dambreak",
        "Step 3: draw the cross-sections",
        "Draws sections along the river that never cross and are as wide as the flood needs.",
        (
            DEM,
            _GIVEN_RIVER,
            HEIGHT,
            VOLUME,
            replace(_SECTION_METHOD, essential=False, help="The sections are sized for this method's flood."),
            *PEAK_OPTIONS,
            HYDROGRAPH,
            *BREACH_OPTIONS,
            RELEASED_SHARE,
            MANNING,
            FRICTION_SLOPE,
            MINIMUM_SLOPE,
            *DECAY_OPTIONS,
            *LAYOUT_OPTIONS,
            *TERRAIN_OPTIONS,
        ),
        (
            _SECTIONS_LAYER,
            Output("profiles", Kind.TABLE, "Section profiles", "profiles.csv", load=False),
            Output("sections_count", Kind.NUMBER, "Number of sections"),
        ),
    ),
    Tool(
        "peak",
        "dambreak",
        "Peak outflow by formulas",
        "The published regressions side by side, and the peak of a concrete or tailings dam that fails at once.",
        (
            HEIGHT,
            VOLUME,
            DAM_TYPE,
            replace(
                CREST_LENGTH,
                essential=True,
                help="For concrete and tailings dams. By default 3 heights, an assumption.",
            ),
            RELEASED_SHARE,
        ),
        (Output("peaks", Kind.TABLE, "Peak outflows", "peaks.csv"), REPORT, PEAK_M3S),
        numeric=True,
    ),
    Tool(
        "route",
        "dambreak",
        "Step 4: route the flood",
        "Carries the flood down the sections and gives the flow, level, velocity and arrival at each.",
        (
            DEM,
            _GIVEN_RIVER,
            replace(SECTIONS, required=True, help="The lines of step 3, your own, or a HEC-RAS geometry (.g01)."),
            HEIGHT,
            VOLUME,
            _SECTION_METHOD,
            *PEAK_OPTIONS,
            HYDROGRAPH,
            *BREACH_OPTIONS,
            *TAILINGS_OPTIONS,
            *ROUTING_OPTIONS,
            *TERRAIN_OPTIONS,
        ),
        (_SECTIONS_LAYER, SECTIONS_TABLE, REPORT, PEAK_M3S, *_HISTORY),
    ),
    Tool(
        "inundation",
        "dambreak",
        "Step 5: map the flood",
        "Spreads the sections' water levels over the terrain that is connected to the river. Its folder is a study, "
        "which the emergency-plan tools take.",
        (
            DEM,
            _GIVEN_RIVER,
            replace(
                SECTIONS,
                required=True,
                help="The route tool's lines, or yours with level_m and optionally velocity_ms and arrival_s.",
            ),
            GAUGES,
            NAME,
            replace(HEIGHT, required=False, help="For the plan: it tells how much ground the reservoir covers."),
            replace(DAM_TYPE, essential=False, help="For the plan: it bears on the loss of life."),
            DENSITY,
            *ZONE_OPTIONS,
            *TERRAIN_OPTIONS,
        ),
        MAP_OUTPUTS,
    ),
)

DEMOS = (
    Demo(
        "dambreak",
        "dambreak",
        {
            "dem": "dambreak/dem.tif",
            "dam": (-84.2571, 36.6296),
            "height": 40,
            "dam_type": "earth",
            "volume": 25,
            "cell_size": 40,
            "length": 12,
            "name": "Demo (made up)",
            "population": "dambreak/population.csv",
        },
    ),
)
