"""A study for each dam of an inventory."""

from .dambreak import DAMBREAK
from .model import REPORT, Demo, Kind, Output, Parameter, Tool
from .valley import CRS

# What the inventory's own columns give, or what only makes sense for one dam.
_PER_DAM = ("dam", "height", "volume", "name", "river", "sections", "peak", "crest_length", "crs")
SHARED_PARAMETERS = tuple(parameter for parameter in DAMBREAK.own_parameters if parameter.name not in _PER_DAM)


def _field(name: str, label: str) -> Parameter:
    return Parameter(name, Kind.FIELD, label, "By default it is found by its name.", parent="dams")


TOOLS = (
    Tool(
        "batch",
        "dambreak",
        "Studies for an inventory of dams",
        "Runs a dam-break study for each row, on all cores or on a Dask cluster, and ranks the dams. A bad row does "
        "not stop the others, and a second run redoes only what changed.",
        (
            Parameter(
                "dams",
                Kind.TABLE,
                "Inventory of dams",
                "A table or point layer with id, lon, lat, height_m and volume_hm3, or a register as published (SNISB, "
                "SIGBM, NID). Further columns, such as dam_type or length_km, override the settings for their row.",
                required=True,
            ),
            *SHARED_PARAMETERS,
            Parameter(
                "cascade",
                Kind.FLAG,
                "Dams in cascade",
                "Routes each flood through the inventory's own dams downstream, which may fail too. It does not "
                "apply when other dams downstream are given.",
                default=True,
            ),
            _field("id_field", "Id field"),
            _field("lon_field", "Longitude field"),
            _field("lat_field", "Latitude field"),
            _field("height_field", "Height field (m)"),
            _field("volume_field", "Volume field (hm³)"),
            CRS,
            Parameter(
                "workers", Kind.INTEGER, "Worker processes", "By default one for each core.", minimum=1, maximum=1024
            ),
            Parameter(
                "scheduler",
                Kind.TEXT,
                "Dask scheduler",
                "The address of a running scheduler whose workers see the same files, such as tcp://host:8786.",
            ),
        ),
        (
            Output("floods", Kind.POLYGONS, "Floods of all dams", "dams.gpkg", "floods"),
            Output("ranking", Kind.TABLE, "Ranked dams", "dams.csv"),
            REPORT,
            Output("done", Kind.NUMBER, "Dams done"),
            Output("failed", Kind.NUMBER, "Dams failed"),
            Output("reused", Kind.NUMBER, "Dams unchanged since the last run"),
        ),
    ),
)

DEMOS = (
    Demo(
        "batch",
        "batch",
        {
            "dams": "batch/dams.csv",
            "dem": "dambreak/dem.tif",
            "method": "1d",
            "population": "dambreak/population.csv",
            "light": True,
        },
    ),
)
