"""What a study gains when it is repeated with uncertain inputs."""

from .model import Kind, Output, Parameter


def _spread(name: str, label: str, default: float) -> Parameter:
    text = "Two draws in three lie within this factor of the study's value; 1 means none. The default is an assumption."
    return Parameter(name, Kind.NUMBER, label, text, default=default, minimum=1, maximum=5)


DEM_ERROR = Parameter(
    "dem_error",
    Kind.NUMBER,
    "Standard error of the DEM",
    "For ensembles and the height of meeting points. By default 0.2 times the square root of its cell size, about 2 m "
    "for 90 m cells: an assumption.",
    unit="m",
    minimum=0,
    maximum=50,
)
ENSEMBLE_OPTIONS = (
    Parameter(
        "members",
        Kind.INTEGER,
        "Ensemble members",
        "Repeats the study with uncertain inputs, and maps the probability of flooding. Use 100 or more.",
        minimum=2,
        maximum=2000,
    ),
    Parameter("seed", Kind.INTEGER, "Ensemble: random seed", default=1, minimum=0),
    _spread("peak_spread", "Ensemble: spread of the peak", 1.5),
    _spread("width_spread", "Ensemble: spread of the breach's width", 1.55),
    _spread("time_spread", "Ensemble: spread of the breach's time", 2.0),
    _spread("roughness_spread", "Ensemble: spread of the roughness", 1.25),
    _spread("rheology_spread", "Ensemble: spread of a given yield stress and viscosity", 2.0),
    DEM_ERROR,
    Parameter(
        "dem_error_length",
        Kind.NUMBER,
        "Ensemble: correlation length of the DEM's error",
        "By default five of its cells, an assumption.",
        unit="m",
        above=0,
    ),
)

ENSEMBLE_OUTPUTS = (
    Output("extents", Kind.POLYGONS, "Extents at 5, 50 and 95 %", "study.gpkg", "extents", visible=False),
    Output("probability", Kind.RASTER, "Probability of flooding", "probability.tif", visible=False),
    *(
        Output(f"{name}_p{percent:02}", Kind.RASTER, label, f"{name}_p{percent:02}.tif", load=False)
        for name, label in (("depth", "Depth at a percentile"), ("arrival", "Arrival at a percentile"))
        for percent in (5, 50, 95)
    ),
    Output("members_table", Kind.TABLE, "Ensemble members", "ensemble.csv", load=False),
)
