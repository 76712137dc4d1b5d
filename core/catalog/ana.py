"""The options of ANA's Método Simplificado 2.0, and the preset that follows all of it."""

from .model import Kind, Output, Parameter

DECAY_OPTIONS = (
    Parameter(
        "decay",
        Kind.CHOICE,
        "Decay of the peak",
        "For the simplified method, which it selects if no method is named. The 2024 tables also go by the dam's "
        "height and the valley's slope, and add a map of ANA's hazard bands.",
        default="ana2014",
        choices={"ana2014": "ANA/LNEC formulas (2014)", "ana2024": "ANA's tables (2024)"},
    ),
    Parameter(
        "slope_class",
        Kind.INTEGER,
        "Slope class",
        "For the 2024 tables, from 1 (up to 0.0005) to 4 (over 0.005). By default it is found from the sections.",
        minimum=1,
        maximum=4,
    ),
)
LEVEL_MARGIN = Parameter(
    "level_margin",
    Kind.NUMBER,
    "Margin on the levels",
    "For the simplified and CIRIA methods: it is added to every water level.",
    unit="m",
    default=0.0,
    minimum=0,
    maximum=20,
)
PRESET = Parameter(
    "preset",
    Kind.CHOICE,
    "Regulator's procedure",
    "It sets the method, the peak formula, the length, the decay, the roughness and the slopes. But for the method, "
    "a setting that you change is kept.",
    default="none",
    choices={"none": "No preset", "ana2024": "ANA's Método Simplificado 2.0"},
)
ANA_2024 = {
    "method": "simplified",
    "peak_source": "regression",
    "peak_formula": "froehlich_1995",
    "decay": "ana2024",
    "manning": 0.035,
    "friction_slope": "reach",
    "minimum_slope": 1e-5,
}
HAZARD_BANDS = Output("hazard_ana", Kind.RASTER, "ANA's hazard bands", "hazard_ana.tif", visible=False)
