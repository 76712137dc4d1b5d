"""The emergency plan."""

from dataclasses import replace

from .ensemble import DEM_ERROR
from .model import REPORT, Demo, Kind, Output, Parameter, Tool
from .sources import FOOTPRINTS, POPULATIONS, STREET_MAPS

STUDY = Parameter(
    "study",
    Kind.FOLDER,
    "Study folder",
    "The output folder of a dam-break study, a flood map or a 2D model.",
    required=True,
)
STUDY_LAYERS = Parameter(
    "study_layers",
    Kind.FLAG,
    "Take missing layers from the study",
    "A layer that is left empty here is the one that the study was given.",
    default=True,
    essential=True,
)
# Each layer that is so taken, and the settings that say how to read it.
STUDY_SETTINGS = {
    "population": ("population_field", "people_per_dwelling", "population_unit"),
    "day_population": (),
    "buildings": (),
    "facilities": (),
    "roads": (),
    "districts": ("district_field",),
}
ZONE_OPTIONS = (
    Parameter(
        "zas_minutes",
        Kind.NUMBER,
        "ZAS: arrival time",
        "One of the two distances of the self-rescue zone is how far the wave runs in this time.",
        unit="min",
        default=30,
        minimum=0,
        maximum=1440,
    ),
    Parameter(
        "zas_distance",
        Kind.NUMBER,
        "ZAS: distance",
        "The other distance, measured down the river.",
        unit="km",
        default=10,
        minimum=0,
        maximum=500,
        too_large="Is it in metres?",
    ),
    Parameter(
        "zas_rule",
        Kind.CHOICE,
        "ZAS: rule",
        "Regulators differ. Check the rule that applies to your dam.",
        default="greater",
        choices={"greater": "The greater of the two distances", "lesser": "The lesser of the two distances"},
    ),
)
POPULATION_OPTIONS = (
    Parameter(
        "population",
        Kind.LAYER,
        "Population",
        "A raster of people per cell, census polygons, or points (a layer, or a table with lon and lat).",
        essential=True,
        sources=POPULATIONS,
    ),
    Parameter(
        "population_field",
        Kind.FIELD,
        "Population field",
        "The column that counts people. By default it is found by its name.",
        parent="population",
    ),
    Parameter(
        "people_per_dwelling",
        Kind.NUMBER,
        "People per dwelling",
        "For a population of addresses or houses with no count, such as IBGE's CNEFE.",
        above=0,
        maximum=100,
    ),
)
_POPULATION_UNIT = Parameter(
    "population_unit",
    Kind.CHOICE,
    "Unit of the population",
    "A raster or polygons may hold a density.",
    default="count",
    choices={"count": "People", "per_km2": "People per km²", "per_hectare": "People per hectare"},
)
_DAY_OPTIONS = (
    Parameter("day_population", Kind.LAYER, "Daytime population", "In the same forms. Population is then the night's."),
    Parameter(
        "day_field",
        Kind.TEXT,
        "Daytime field",
        "The column that counts people by day, in the daytime population or else in the population.",
    ),
)
_BUILDINGS = Parameter(
    "buildings",
    Kind.TABLE,
    "Buildings",
    "Footprints or points. Each gets its depth, velocity and arrival, and census polygons are spread over them.",
    sources=FOOTPRINTS,
)
_FACILITIES = Parameter(
    "facilities",
    Kind.TABLE,
    "Critical facilities",
    "Schools, hospitals and the like: a layer, or a table with lon and lat. Name and type are kept.",
    sources=STREET_MAPS,
)
COPY_COLUMNS = Parameter(
    "copy_columns",
    Kind.TEXT,
    "Columns to copy into the results",
    "Columns of your buildings or facilities, separated by commas. By default only those of small numbers are copied, "
    "since others may hold residents' names or documents.",
)
_ROADS = Parameter("roads", Kind.LINES, "Roads", "Their flooded length is measured.", sources=STREET_MAPS)
_DISTRICTS = Parameter("districts", Kind.POLYGONS, "Districts", "Any areas of yours by which to sum the results.")
_DISTRICT_FIELD = Parameter(
    "district_field",
    Kind.FIELD,
    "District field",
    "The column of their names. By default it is found by its name.",
    parent="districts",
)
WARNING_TIME = Parameter(
    "warning_time",
    Kind.NUMBER,
    "Warning time",
    "How long before the dam starts to fail the alarm reaches people; negative if after. The default, an assumption, "
    "allows 15 min to detect the failure and to alert people.",
    unit="min",
    default=-15,
    minimum=-10_000,
    maximum=10_000,
)
_GRAHAM_OPTIONS = (
    Parameter(
        "understanding",
        Kind.CHOICE,
        "Understanding of the warning",
        "For Graham's rates: whether those who warn have seen the flood and can tell its size.",
        default="vague",
        choices={"vague": "Vague", "precise": "Precise"},
    ),
    Parameter(
        "severity",
        Kind.CHOICE,
        "Flood severity",
        "For Graham's rates. By default medium from 4.6 m²/s, and high where that is also H6 below a concrete dam.",
        default="auto",
        choices={
            "auto": "From the flood",
            "low": "Low everywhere",
            "medium": "Medium everywhere",
            "high": "High everywhere",
        },
    ),
)
_LIFE_OPTIONS = (
    WARNING_TIME,
    *_GRAHAM_OPTIONS,
    Parameter(
        "evacuated",
        Kind.NUMBER,
        "Share who leave when warned",
        "Of those with 15 min of warning or more. For Jonkman's method, and Graham's at high severity.",
        unit="%",
        default=0,
        minimum=0,
        maximum=100,
    ),
    Parameter(
        "near_scores",
        Kind.NUMBERS,
        "CIRIA impacts, 0 to 5 km",
        "Seven scores from 0 to 4: homes, other buildings, transport, recreation, industry, utilities, and farming "
        "and habitats.",
        minimum=0,
        maximum=4,
    ),
    Parameter("far_scores", Kind.NUMBERS, "CIRIA impacts, 5 to 30 km", "The same seven scores.", minimum=0, maximum=4),
)
_GIVEN_ZONES = Parameter(
    "zones",
    Kind.POLYGONS,
    "Zones (ZAS and ZSS)",
    "The zones tool's layer, or yours with a column zone. By default the study's.",
)
_ROUTE_OPTIONS = (
    Parameter(
        "routes_for",
        Kind.CHOICE,
        "Draw routes for",
        "Times and margins always cover the whole flood.",
        default="zas",
        choices={"zas": "The self-rescue zone (ZAS)", "flood": "The whole flood"},
    ),
    _GIVEN_ZONES,
    Parameter(
        "minimum_margin",
        Kind.NUMBER,
        "Minimum time to spare",
        "A route is in time only if it stays this far ahead of the wave. The default is an assumption.",
        unit="min",
        default=1,
        minimum=1,
        maximum=1440,
    ),
    DEM_ERROR,
    Parameter(
        "longest_walk",
        Kind.NUMBER,
        "Longest walk",
        "Whoever is farther from safe ground is listed as needing transport. The default is an assumption.",
        unit="min",
        default=120,
        above=0,
        maximum=1440,
    ),
    Parameter(
        "dam_clearance",
        Kind.NUMBER,
        "Clearance from the dam",
        "No route comes this near, and those who start nearer walk away. The default is an assumption.",
        unit="m",
        default=500,
        minimum=0,
        maximum=5000,
    ),
    Parameter(
        "reservoir_clearance",
        Kind.NUMBER,
        "Clearance from the reservoir",
        "Its banks may slide as it empties. The default is an assumption.",
        unit="m",
        default=100,
        minimum=0,
        maximum=5000,
    ),
)
_CROWD_OPTIONS = (
    Parameter(
        "route_width",
        Kind.NUMBER,
        "Width of a route",
        "For flagging stretches where people would queue. The default is an assumption.",
        unit="m",
        default=3,
        above=0,
        maximum=100,
    ),
    Parameter(
        "crowd_flow",
        Kind.NUMBER,
        "Flow of a crowd",
        "People who pass in a second, for each metre of width. The default is an assumption.",
        default=1,
        above=0,
        maximum=5,
    ),
    Parameter(
        "meeting_area",
        Kind.NUMBER,
        "Area of a meeting point",
        "Unless yours are polygons, or have a column area_m2 or capacity. The default is an assumption.",
        unit="m²",
        default=1000,
        above=0,
    ),
    Parameter(
        "crowd_density",
        Kind.NUMBER,
        "Density at a meeting point",
        "People to the square metre. The default is an assumption.",
        default=2,
        above=0,
        maximum=10,
    ),
)
_DEATHS = Output("deaths", Kind.NUMBER, "Loss of life")
_EXPOSURE_LAYERS = (_BUILDINGS, _FACILITIES, _ROADS, _DISTRICTS)
_EXPOSURE_OPTIONS = (_DISTRICT_FIELD, _POPULATION_UNIT, *_DAY_OPTIONS, *_LIFE_OPTIONS, COPY_COLUMNS)

_ZONES = Output("zones_layer", Kind.POLYGONS, "Zones (ZAS and ZSS)", "zones.gpkg", "zones")
_ISOLINES = Output("isolines", Kind.LINES, "Isolines", "zones.gpkg", "isolines", visible=False)
_HAZARD = Output("hazard", Kind.RASTER, "Hazard class", "hazard.tif")
_BANDS = Output("depth_velocity", Kind.RASTER, "Depth × velocity (m²/s)", "depth_velocity.tif", visible=False)
_ZAS_FIGURES = (
    Output("zas_km", Kind.NUMBER, "Length of the ZAS (km)"),
    Output("zas_time_km", Kind.NUMBER, "Distance run in the ZAS time (km)"),
)
_EXPOSURE_OUTPUTS = (
    Output("facilities_layer", Kind.POINTS, "Critical facilities flooded", "exposure.gpkg", "facilities"),
    Output("buildings_layer", Kind.VECTOR, "Buildings flooded", "exposure.gpkg", "buildings"),
    Output("roads_layer", Kind.LINES, "Flooded roads", "exposure.gpkg", "roads"),
    Output("exposure_table", Kind.TABLE, "Exposure", "exposure.csv", load=False),
    Output("exposure_workbook", Kind.FILE, "Workbook", "exposure.xlsx"),
    Output("population_zas", Kind.NUMBER, "Population in the ZAS"),
    Output("population_day", Kind.NUMBER, "Population at risk by day"),
    Output("buildings_flooded", Kind.NUMBER, "Buildings flooded"),
    Output("facilities_flooded", Kind.NUMBER, "Critical facilities flooded"),
    Output("roads_flooded_km", Kind.NUMBER, "Roads flooded (km)"),
    _DEATHS,
    Output("deaths_graham", Kind.NUMBER, "Loss of life, by Graham"),
    Output("deaths_jonkman", Kind.NUMBER, "Loss of life, by Jonkman"),
    Output("deaths_ciria", Kind.NUMBER, "Loss of life, by CIRIA"),
    Output("impact_score", Kind.NUMBER, "CIRIA reservoir impact score"),
)

# What the dam-break study gains.
STUDY_OPTIONS = (
    *(replace(layer, essential=layer in (_BUILDINGS, _ROADS)) for layer in _EXPOSURE_LAYERS),
    *_EXPOSURE_OPTIONS,
    *ZONE_OPTIONS,
)
STUDY_ZONES = (
    replace(_ZONES, file="study.gpkg"),
    replace(_ISOLINES, file="study.gpkg"),
    replace(_HAZARD, visible=False),
    *_ZAS_FIGURES,
)
STUDY_OUTPUTS = (*_EXPOSURE_OUTPUTS, *STUDY_ZONES)

TOOLS = (
    Tool(
        "zones",
        "plan",
        "Hazard and zones (ZAS and ZSS)",
        "Divides a study's flood into the self-rescue and secondary zones by the rule that you choose, and maps its "
        "hazard classes and isolines.",
        (STUDY, *(replace(option, essential=True) for option in ZONE_OPTIONS)),
        (_ZONES, _ISOLINES, _HAZARD, _BANDS, REPORT, *_ZAS_FIGURES),
    ),
    Tool(
        "exposure",
        "plan",
        "Exposure and loss of life",
        "Counts the people, buildings, roads and critical facilities in a study's flood by zone, hazard class, "
        "arrival time and district, and estimates the loss of life.",
        (
            STUDY,
            STUDY_LAYERS,
            *POPULATION_OPTIONS,
            *(replace(layer, essential=True) for layer in _EXPOSURE_LAYERS),
            _GIVEN_ZONES,
            *_EXPOSURE_OPTIONS,
        ),
        (Output("population_at_risk", Kind.NUMBER, "Population at risk"), *_EXPOSURE_OUTPUTS, REPORT),
    ),
    Tool(
        "evacuation",
        "plan",
        "Evacuation on foot",
        "Finds the walk to safe ground, the time to spare before the wave, routes to meeting points, and who "
        "cannot get out in time. Walk each route in the field before you sign it.",
        (
            STUDY,
            STUDY_LAYERS,
            *POPULATION_OPTIONS,
            replace(_BUILDINGS, essential=True),
            _FACILITIES,
            replace(_ROADS, essential=True, help="People near a road follow roads that lead out in time."),
            Parameter(
                "meeting_points",
                Kind.TABLE,
                "Meeting points",
                "A point layer, or a table with lon and lat. Points are proposed for those who can reach none.",
                essential=True,
            ),
            replace(WARNING_TIME, essential=True),
            Parameter(
                "reaction_time",
                Kind.NUMBER,
                "Reaction time",
                "From the alarm to setting out. The default is an assumption.",
                unit="min",
                default=5,
                essential=True,
                minimum=0,
                maximum=1440,
            ),
            Parameter(
                "walking_speed",
                Kind.NUMBER,
                "Walking speed",
                "On level ground; slopes change it by Tobler's function. The default, a slow walk, is an assumption.",
                unit="m/s",
                default=1.0,
                minimum=0.1,
                maximum=3,
                too_large="Is it in km/h? Divide it by 3.6.",
            ),
            Parameter(
                "steepest_slope",
                Kind.NUMBER,
                "Steepest slope on foot",
                "Away from roads. The default is an assumption.",
                unit="°",
                default=35,
                above=0,
                maximum=80,
            ),
            Parameter(
                "safe_height",
                Kind.NUMBER,
                "Safe ground: height",
                "Dry ground is safe from this height above the nearest water. The default is an assumption.",
                unit="m",
                default=1,
                minimum=0,
                maximum=100,
            ),
            Parameter(
                "safe_distance",
                Kind.NUMBER,
                "Safe ground: distance",
                "Lower dry ground is safe from this distance to the flood. The default is an assumption.",
                unit="m",
                default=200,
                minimum=0,
                maximum=5000,
            ),
            Parameter(
                "road_reach",
                Kind.NUMBER,
                "Distance to a road",
                "People this near a road walk straight to it. The default is an assumption.",
                unit="m",
                default=150,
                above=0,
                maximum=2000,
            ),
            Parameter(
                "meeting_spacing",
                Kind.NUMBER,
                "Spacing of proposed meeting points",
                "Ways out that end this near each other share a point.",
                unit="m",
                default=600,
                minimum=10,
                maximum=10_000,
            ),
            Parameter("barriers", Kind.LINES, "Barriers", "Other rivers, walls and fences that nobody crosses."),
            _POPULATION_UNIT,
            *_ROUTE_OPTIONS,
            *_CROWD_OPTIONS,
            *_GRAHAM_OPTIONS,
            COPY_COLUMNS,
        ),
        (
            Output("meeting_points_layer", Kind.POINTS, "Meeting points", "evacuation.gpkg", "meeting_points"),
            Output("routes", Kind.LINES, "Escape routes", "evacuation.gpkg", "routes"),
            Output(
                "advance_routes", Kind.LINES, "Routes for evacuation in advance", "evacuation.gpkg", "advance_routes"
            ),
            Output("origins", Kind.POINTS, "Starting points", "evacuation.gpkg", "origins"),
            Output("trapped", Kind.POLYGONS, "Ground not left in time", "evacuation.gpkg", "trapped"),
            Output("islands", Kind.POLYGONS, "Islands that need rescue", "evacuation.gpkg", "islands"),
            Output("unsafe_islands", Kind.POLYGONS, "Islands that are not safe", "evacuation.gpkg", "unsafe_islands"),
            Output("margin", Kind.RASTER, "Time to spare", "margin.tif"),
            Output("walk_time", Kind.RASTER, "Walk to safe ground", "walk_time.tif", visible=False),
            Output("evacuation_workbook", Kind.FILE, "Workbook", "evacuation.xlsx"),
            REPORT,
            Output("people_trapped", Kind.NUMBER, "People who cannot get out in time"),
            Output("origins_trapped", Kind.NUMBER, "Starting points not left in time"),
            Output("trapped_km2", Kind.NUMBER, "Area not left in time (km²)"),
            Output("longest_walk_min", Kind.NUMBER, "Longest route (min)"),
            Output("people_routed", Kind.NUMBER, "People with a signed route"),
            Output("people_to_islands", Kind.NUMBER, "People who take refuge on an island"),
            Output("people_too_far", Kind.NUMBER, "People who need transport"),
            _DEATHS,
        ),
    ),
)

DEMOS = (
    Demo(
        "plan",
        "dambreak",
        {
            "dem": "dambreak/dem.tif",
            "dam": (-84.2571, 36.6296),
            "height": 40,
            "dam_type": "earth",
            "volume": 25,
            "method": "1d",
            "length": 18,
            "zas_rule": "lesser",
            "name": "Demo (made up)",
            "population": "dambreak/districts.geojson",
            "day_field": "population_day",
            "buildings": "dambreak/buildings.csv",
            "facilities": "dambreak/facilities.csv",
            "roads": "dambreak/roads.geojson",
            "districts": "dambreak/districts.geojson",
        },
    ),
)
