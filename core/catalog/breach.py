"""The breach hydrograph: its own tool, and the options that a study shares with it."""

from dataclasses import replace

from ..messages.labels import BREACH_METHODS, SCENARIOS
from .model import REPORT, Demo, Kind, Output, Parameter, Tool
from .tailings import RELEASED_SHARE
from .valley import CREST_LENGTH, DAM_TYPE, HEIGHT, NAME, PEAK_M3S, VOLUME

SCENARIO = Parameter(
    "scenario",
    Kind.CHOICE,
    "Scenario",
    "Overtopping starts with the water at the crest, when the design flood is at its highest.",
    default="sunny_day",
    essential=True,
    choices=SCENARIOS,
)
BREACH_METHOD = Parameter(
    "breach_method",
    Kind.CHOICE,
    "Breach method",
    "It gives the breach's size and formation time. The breach tool shows the formulas side by side.",
    default="auto",
    choices=BREACH_METHODS,
)
_FOR_THE_METHOD = "In place of the breach method's."
_BREACH = (
    BREACH_METHOD,
    Parameter(
        "failure_mode",
        Kind.CHOICE,
        "How the breach starts",
        default="auto",
        choices={
            "auto": "Piping for an embankment on a sunny day, else from the crest",
            "overtopping": "From the crest",
            "piping": "Piping",
        },
    ),
    Parameter(
        "breach_shape",
        Kind.CHOICE,
        "Breach shape",
        "A rectangle or a triangle keeps the trapezoid's area.",
        default="trapezoid",
        choices={"trapezoid": "Trapezoid", "rectangle": "Rectangle", "triangle": "Triangle"},
    ),
    Parameter("breach_width", Kind.NUMBER, "Mean breach width", _FOR_THE_METHOD, unit="m", above=0, maximum=30_000),
    Parameter("breach_slope", Kind.NUMBER, "Breach side slope", _FOR_THE_METHOD, unit="H:V", minimum=0, maximum=20),
    Parameter(
        "breach_time",
        Kind.NUMBER,
        "Breach formation time",
        _FOR_THE_METHOD,
        unit="h",
        minimum=0,
        maximum=72,
        too_large="Is it in minutes or seconds?",
    ),
    Parameter(
        "breach_depth", Kind.NUMBER, "Breach depth", "Below the crest. By default the whole dam.", unit="m", above=0
    ),
    Parameter(
        "pipe_height",
        Kind.NUMBER,
        "Height of the pipe",
        "Above the river bed. By default halfway between the breach's floor and the water.",
        unit="m",
        minimum=0,
    ),
)
_RESERVOIR = (
    Parameter(
        "inflow",
        Kind.TABLE,
        "Inflow hydrograph",
        "The flood that enters the reservoir: time_s (or time_min, time_h) and flow_m3s.",
    ),
    Parameter(
        "base_flow",
        Kind.NUMBER,
        "Steady inflow",
        "The river's mean flow, or a design flood known only by its peak. An inflow hydrograph is added to it.",
        unit="m³/s",
        minimum=0,
        maximum=5e5,
    ),
    Parameter(
        "storage",
        Kind.TABLE,
        "Level-volume table",
        "level_m with volume_hm3, volume_m3 or area_km2. By default the reservoir has a stated shape.",
    ),
    Parameter(
        "storage_power",
        Kind.NUMBER,
        "Reservoir shape",
        "Without a table, volume grows as depth to this power: 1 for a tank, 2 for a wedge, 3 for a V-shaped valley.",
        default=3.0,
        minimum=1,
        maximum=6,
    ),
    Parameter(
        "spillway",
        Kind.TABLE,
        "Spillway rating table",
        "level_m and flow_m3s of all the outlets. By default the intact dam passes its inflow unchanged.",
    ),
    Parameter(
        "water_level",
        Kind.NUMBER,
        "Reservoir level",
        "The level to which the height and the volume refer, in the tables' datum. By default it is read from "
        "the level-volume table, or else is the spillway's first level.",
        unit="m",
    ),
    Parameter(
        "freeboard",
        Kind.NUMBER,
        "Freeboard",
        "The crest's height above the reservoir level.",
        unit="m",
        default=0.0,
        minimum=0,
        maximum=100,
        too_large="Is it the level of the crest?",
    ),
    Parameter(
        "tailwater",
        Kind.TABLE,
        "Tailwater rating table",
        "level_m and flow_m3s below the dam. By default a study takes it from the valley, and the breach tool "
        "assumes free outflow.",
    ),
)
_ASSUMED = "The default is an assumption."
_EMBANKMENT = (
    Parameter("crest_width", Kind.NUMBER, "Crest width", _ASSUMED, unit="m", default=6.0, above=0, maximum=500),
    Parameter(
        "face_slope", Kind.NUMBER, "Mean slope of the faces", _ASSUMED, unit="H:V", default=2.5, above=0, maximum=20
    ),
    Parameter(
        "dam_body",
        Kind.CHOICE,
        "Embankment body",
        default="homogeneous",
        choices={"homogeneous": "Homogeneous or zoned", "core": "With a core", "concrete_face": "Concrete-faced"},
    ),
    Parameter(
        "erodibility",
        Kind.CHOICE,
        "Erodibility",
        default="medium",
        choices={"high": "Highly erodible", "medium": "Moderately erodible", "low": "Resistant"},
    ),
    Parameter(
        "grain_size",
        Kind.NUMBER,
        "Median grain size D50",
        "For erosion. By default 1 mm for earth and 100 mm for rockfill, an assumption.",
        unit="mm",
        minimum=0.001,
        maximum=2000,
    ),
    Parameter(
        "porosity",
        Kind.NUMBER,
        "Porosity",
        _ASSUMED,
        default=0.35,
        minimum=0,
        maximum=0.8,
        too_large="Give a fraction, not a percentage.",
    ),
)
BREACH_OPTIONS = (SCENARIO, *_BREACH, *_RESERVOIR, *_EMBANKMENT)
BREACH_ONLY = (*_BREACH, *_EMBANKMENT)  # a peak formula has no use for them
HYDROGRAPH = Parameter(
    "hydrograph",
    Kind.TABLE,
    "Outflow hydrograph",
    "Your own, in place of the breach's: time_s (or time_min, time_h) and flow_m3s.",
)
OUTFLOW_TABLE = Output("outflow_table", Kind.TABLE, "Outflow hydrograph", "hydrograph.csv", load=False)

TOOLS = (
    Tool(
        "breach",
        "dambreak",
        "Breach hydrograph",
        "The breach's size and time by each formula, and the hydrograph that leaves the dam as the reservoir empties.",
        (
            HEIGHT,
            VOLUME,
            DAM_TYPE,
            replace(CREST_LENGTH, help="It limits the breach. For a concrete dam by default 3 heights, an assumption."),
            NAME,
            *BREACH_OPTIONS,
            RELEASED_SHARE,
        ),
        (
            OUTFLOW_TABLE,
            Output("breaches", Kind.TABLE, "Breach by each method", "breaches.csv"),
            REPORT,
            PEAK_M3S,
            Output("peak_time_s", Kind.NUMBER, "Time of the peak (s)"),
            Output("released_hm3", Kind.NUMBER, "Volume released (hm³)"),
        ),
        numeric=True,
    ),
)

DEMOS = (Demo("breach", "breach", {"height": 40, "dam_type": "earth", "volume": 25, "name": "Demo (made up)"}),)
