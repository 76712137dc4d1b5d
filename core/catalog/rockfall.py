"""Rockfall."""

from dataclasses import replace

from . import trajectories
from .model import REPORT, Demo, Kind, Output, Parameter, Tool
from .plan import COPY_COLUMNS
from .rockfallmap import ROCKFALLMAP
from .sources import FOOTPRINTS
from .valley import DEM, TERRAIN, TERRAIN_OPTIONS

MODEL = Parameter(
    "model",
    Kind.CHOICE,
    "Run-out model",
    "The cone is for screening a region. Trajectories follow each block over the ground, and need a fine DEM.",
    default="cone",
    essential=True,
    choices={"cone": "Energy-line cone", "trajectories": "Trajectories in three dimensions"},
)
ENERGY_ANGLE = Parameter(
    "energy_angle",
    Kind.NUMBER_OR_LAYER,
    "Energy angle",
    "Of the cone's line from the source to the farthest stop: a smaller one runs farther. A raster, or polygons with "
    "energy_angle, gives the angle of the ground that a block crosses, such as a forest.",
    unit="°",
    default=30.0,
    essential=True,
    minimum=10,
    maximum=80,
)
ANGLE_RULE = Parameter(
    "angle_rule",
    Kind.CHOICE,
    "Angle of the cone",
    "BRGM's angle is steeper below a cliff than on an even slope, which shortens the run-out there.",
    default="fixed",
    choices={"fixed": "The energy angle", "profile": "By the profile's shape (BRGM)"},
)
BLOCK_MASS = Parameter(
    "block_mass",
    Kind.NUMBER_OR_LAYER,
    "Block mass",
    "It sets the energy, and the size of a block in trajectories. A raster, or polygons with mass_kg, gives it for "
    "each source. The default is an assumption.",
    unit="kg",
    default=1000.0,
    essential=True,
    minimum=0.1,
    maximum=1e8,
)
RAINFALL = Parameter(
    "rainfall",
    Kind.NUMBER_OR_LAYER,
    "Mean yearly rainfall",
    "For slopes with no rainfall_mm of their own: a number, a raster, or polygons with rainfall_mm.",
    unit="mm",
    minimum=0,
    maximum=15_000,
)
_INDEX_OPTIONS = (
    RAINFALL,
    Parameter(
        "service_life",
        Kind.NUMBER,
        "Service life",
        "Of the exposed element. The method's grades were set for 70 years.",
        unit="years",
        default=70.0,
        minimum=1,
        maximum=1000,
    ),
    Parameter(
        "height_radius",
        Kind.NUMBER,
        "Radius for a slope's height",
        "A point or line with no height_m gets the DEM's relief within this distance. The default is an assumption.",
        unit="m",
        default=25.0,
        above=0,
        maximum=2000,
    ),
    Parameter(
        "tables",
        Kind.FILE,
        "Your own IRTV tables",
        "An edited copy of the sheet 'tables' in the irtv tool's template.xlsx.",
    ),
    Parameter(
        "currency",
        Kind.TEXT,
        "Currency of the costs",
        "Such as BRL; by default euros. Losses come in it too. A column called cost_eur stays in euros.",
    ),
    Parameter(
        "euro_rate",
        Kind.NUMBER,
        "Price of one euro",
        "In your currency. The method's classes of cost are in euros.",
        above=0,
    ),
)
_BUILDING_OPTIONS = (
    Parameter(
        "vulnerability",
        Kind.NUMBER,
        "Vulnerability of buildings",
        "From 0 to 1, for buildings with no vulnerability or element of their own.",
        minimum=0,
        maximum=1,
    ),
    Parameter(
        "cost",
        Kind.NUMBER,
        "Cost of a building",
        "For buildings with no cost of their own. If you give another currency, it is in that one.",
        unit="€",
        minimum=0,
    ),
    Parameter(
        "presence",
        Kind.NUMBER,
        "Share of the time that a person is in",
        "For buildings with no presence of their own. The default assumes always.",
        default=1.0,
        minimum=0,
        maximum=1,
    ),
    Parameter(
        "lethality",
        Kind.NUMBER,
        "Probability of death in a struck building",
        "For buildings with no lethality of their own: about 0.05 if debris only strikes it, 0.2 if debris "
        "enters, and 1 if it collapses.",
        default=0.2,
        minimum=0,
        maximum=1,
    ),
    Parameter(
        "reach_probability",
        Kind.NUMBER,
        "Probability that a fall reaches a building",
        "By default the share of the slope's trajectories that cross the building, or of its cones that it fills.",
        minimum=0,
        maximum=1,
    ),
)
_LOSS = Output("loss_per_year", Kind.NUMBER, "Yearly property loss")

ROCKFALL = Tool(
    "rockfall",
    "rockfall",
    "Rockfall susceptibility",
    "Finds the rock faces of a DEM and maps how far, how fast and from how many sources blocks can run, by the "
    "energy-line cone or by trajectories, which also give jump heights and the loads on barriers. With ISTV and "
    "rainfall it maps the hazard, and gives the risk to each building and road.",
    (
        DEM,
        MODEL,
        Parameter(
            "sources",
            Kind.LAYER,
            "Your own sources",
            "Polygons, lines or points, which may have istv, rainfall_mm, height_m, energy_angle and mass_kg; or a "
            "raster that is above 0 at sources. By default the steep cells of the DEM.",
            essential=True,
        ),
        ENERGY_ANGLE,
        BLOCK_MASS,
        Parameter(
            "buildings",
            Kind.TABLE,
            "Buildings",
            "Footprints or points, which may have cost_eur, and vulnerability or element.",
            sources=FOOTPRINTS,
            essential=True,
        ),
        COPY_COLUMNS,
        Parameter(
            "observed",
            Kind.TABLE,
            "Fallen blocks",
            "Points where blocks were found at rest, which may have mass_kg. They calibrate either model.",
            essential=True,
        ),
        *trajectories.ROAD_OPTIONS,
        *trajectories.OPTIONS,
        ANGLE_RULE,
        Parameter(
            "zone_angles",
            Kind.NUMBERS,
            "Angles of the nested zones",
            "The cone is also drawn for each of them. Small blocks on smooth ground have run to 20°.",
            unit="°",
            default=(35.0, 30.0, 25.0, 20.0),
            minimum=10,
            maximum=80,
        ),
        Parameter(
            "seed",
            Kind.INTEGER,
            "Random seed",
            "The same seed repeats a result exactly.",
            default=1,
            minimum=0,
            maximum=2**31 - 1,
        ),
        Parameter(
            "slope_threshold",
            Kind.NUMBER,
            "Least slope of a source",
            "By default it follows the DEM's resolution, by a rule of thumb: 55° at 1 m, 43° at 30 m. If given, it "
            "also trims your own sources.",
            unit="°",
            minimum=10,
            maximum=89,
        ),
        Parameter("lithology", Kind.LAYER, "Lithology", "Polygons or a raster. Sources are kept only where it is."),
        Parameter(
            "lithology_field", Kind.FIELD, "Rock type field", "By default it is found by its name.", parent="lithology"
        ),
        Parameter(
            "rock_types",
            Kind.TEXT,
            "Rock types that shed blocks",
            "Names or codes of the lithology, separated by semicolons. By default all of them.",
        ),
        Parameter(
            "spread",
            Kind.NUMBER,
            "Lateral spread",
            "On each side of the fall line; 180 is a whole cone. The default is an assumption.",
            unit="°",
            default=20.0,
            minimum=1,
            maximum=180,
        ),
        Parameter(
            "release_height",
            Kind.NUMBER,
            "Release height",
            "Of the block above the source, for a cliff that the DEM is too coarse to show.",
            unit="m",
            default=0.0,
            minimum=0,
            maximum=500,
        ),
        replace(
            ENERGY_ANGLE,
            name="other_angle",
            kind=Kind.NUMBER,
            label="Energy angle outside its layer",
            help="",
            essential=False,
        ),
        replace(
            BLOCK_MASS,
            name="other_mass",
            kind=Kind.NUMBER,
            label="Block mass outside its layer",
            help="",
            essential=False,
        ),
        Parameter(
            "class_limits",
            Kind.NUMBERS,
            "Limits of the susceptibility classes",
            "Three rising areas of source that reach a cell. The defaults are a convention of Jusante.",
            unit="m²",
            default=(100.0, 1000.0, 10000.0),
            above=0,
        ),
        Parameter(
            "istv",
            Kind.NUMBER_OR_LAYER,
            "ISTV score",
            "From a field survey, for sources with none of their own: a number, a raster, or polygons with istv.",
            minimum=0,
            maximum=100,
        ),
        *_INDEX_OPTIONS,
        *_BUILDING_OPTIONS,
        *TERRAIN_OPTIONS,
    ),
    (
        Output("buildings_layer", Kind.VECTOR, "Buildings", "rockfall.gpkg", "buildings"),
        *trajectories.LINES,
        Output("sources_raster", Kind.RASTER, "Rockfall sources", "sources.tif"),
        Output("probability", Kind.RASTER, "Probability of reach", "reach_probability.tif"),
        Output("susceptibility", Kind.RASTER, "Rockfall susceptibility", "susceptibility.tif"),
        Output("reach_zones", Kind.POLYGONS, "Zones of reach", "rockfall.gpkg", "reach_zones"),
        Output("zones", Kind.POLYGONS, "Susceptibility polygons", "rockfall.gpkg", "susceptibility", visible=False),
        Output("slopes_layer", Kind.VECTOR, "Rock slopes", "rockfall.gpkg", "slopes", visible=False),
        Output("hazard", Kind.RASTER, "Rockfall hazard (PE)", "hazard.tif", visible=False),
        Output("energy", Kind.RASTER, "Kinetic energy", "energy.tif", visible=False),
        Output("velocity", Kind.RASTER, "Block velocity", "velocity.tif", visible=False),
        Output("passes", Kind.RASTER, "Source cells that reach a cell", "passes.tif", visible=False),
        Output("source_area", Kind.RASTER, "Source area that reaches a cell", "source_area.tif", visible=False),
        Output("reach_zones_raster", Kind.RASTER, "Zones of reach, as a raster", "reach_zones.tif", load=False),
        *trajectories.RESULTS,
        TERRAIN,
        Output("buildings_table", Kind.TABLE, "Table of buildings", "buildings.csv", load=False),
        Output("strikes", Kind.TABLE, "Slopes that reach each building", "strikes.csv", load=False),
        REPORT,
        Output("source_km2", Kind.NUMBER, "Source area (km²)"),
        Output("reached_km2", Kind.NUMBER, "Area reached (km²)"),
        Output("buildings_reached", Kind.NUMBER, "Buildings reached"),
        Output("roads_reached_km", Kind.NUMBER, "Roads reached (km)"),
        _LOSS,
    ),
)

IRTV = Tool(
    "irtv",
    "rockfall",
    "Rockfall risk index (IRTV)",
    "Ranks surveyed slopes by the IRTV: hazard, losses, level A, B or C, and what to do. With no slopes it "
    "writes only the blank field form.",
    (
        Parameter(
            "slopes",
            Kind.TABLE,
            "Rock slopes",
            "A table or layer with istv, rainfall_mm, vulnerability, height_m and cost_eur, or the filled field form.",
            essential=True,
        ),
        replace(DEM, required=False, essential=True, help="It gives the height of slopes that have no height_m."),
        *_INDEX_OPTIONS,
        Parameter(
            "reach_probability",
            Kind.NUMBER,
            "Probability that a fall reaches the element",
            "For slopes with no reach_probability of their own. With it, each slope gets a yearly property loss.",
            minimum=0,
            maximum=1,
        ),
        *TERRAIN_OPTIONS,
    ),
    (
        Output("layer", Kind.VECTOR, "Slopes by IRTV", "irtv.gpkg", "irtv"),
        Output("table", Kind.TABLE, "IRTV table", "irtv.csv", load=False),
        Output("template", Kind.FILE, "Field form", "template.xlsx"),
        REPORT,
        Output("slopes_count", Kind.NUMBER, "Number of slopes"),
        Output("max_irtv", Kind.NUMBER, "Highest IRTV"),
        _LOSS,
    ),
)

TOOLS = (ROCKFALL, ROCKFALLMAP, IRTV)

DEMOS = (
    Demo(
        "rockfall",
        "rockfall",
        {
            "dem": "rockfall/dem.tif",
            "sources": "rockfall/slopes.geojson",
            "buildings": "rockfall/buildings.csv",
            "energy_angle": "rockfall/forest.geojson",
        },
    ),
    Demo(
        "trajectories",
        "rockfall",
        {
            "dem": "rockfall/dem.tif",
            "model": "trajectories",
            "sources": "rockfall/slopes.geojson",
            "buildings": "rockfall/buildings.csv",
            "forest": "rockfall/forest.geojson",
            "barriers": "rockfall/barriers.geojson",
            "roads": "rockfall/roads.geojson",
            "blocks": 30,
        },
    ),
    Demo("irtv", "irtv", {"slopes": "rockfall/slopes.geojson", "dem": "rockfall/dem.tif"}),
)
