"""Check what the later stages of a plan will read, so that a mistake is refused before any flood is computed."""

from pathlib import Path

from ....catalog.sources import source_of
from ....io.assets import BY_CODE, BY_NAME, read_assets
from ....io.crs import chosen_crs
from ....io.dem import Dem
from ....io.personal_data import check_requested_columns
from ....io.roads import select_walkable_roads
from ....messages import InputError, Journal, use_journal
from ....report import atlas
from ....terrain.grid import Grid
from ...elevation import open_dem
from ...inputs import PaeInputs
from ...run import Run
from ..sheets.frames import MAX_SHEETS, make_sheet_limit_error
from ..sheets.handover import read_logo
from ..sirens import check_range
from ..steps.audience import read_sirens
from ..steps.inventory import list_population_sources, read_population_source
from ..steps.walking import read_meeting_points
from .scenarios import get_zas_options

_WINDOW_WIDTH, _WINDOW_CELLS = 6000.0, 30  # m around the dam in which layers are sampled, and cells across it
_DIMENSIONS = {"roads": 1, "barriers": 1, "districts": 2, "buildings": None, "facilities": None, "places": None}


def check_inputs(inputs: PaeInputs, run: Run) -> None:
    """Raise ``InputError`` for a setting or a layer that a later stage would refuse. It adds no notice to ``run``."""
    check_range(inputs.siren_level, inputs.required_level)
    zas = get_zas_options(inputs)
    if not (max if zas["zas_rule"] == "greater" else min)(zas["zas_minutes"], zas["zas_distance"]):
        raise InputError("These settings leave the ZAS empty. Raise [zas_distance] or [zas_minutes].")
    if inputs.crs:
        chosen_crs(inputs.crs, inputs.dam)
    if inputs.print_sheets:
        read_logo(inputs.logo)
        diagonal = float(sum(atlas.plan_page(inputs.paper, 0).ground(inputs.scale or 0) ** 2) ** 0.5)
        if inputs.scale and 1000 * (inputs.length or zas["zas_distance"]) > MAX_SHEETS * diagonal:
            raise make_sheet_limit_error(inputs.scale)
    silent = Run(run.folder, lambda _: None, set(), run.scratch)
    with use_journal(Journal()):
        _check_layers(inputs, open_dem(inputs, silent, inputs.dam))


def _check_layers(inputs: PaeInputs, dem: Dem) -> None:
    """Read the small layers whole, and the others near the dam."""
    read_meeting_points(inputs.meeting_points, dem.crs)
    if inputs.sirens:
        read_sirens(inputs.sirens, dem.crs, inputs.siren_level, inputs.siren_height)
    x, y = dem.locate(inputs.dam)
    window = Grid(
        x - _WINDOW_WIDTH / 2, y + _WINDOW_WIDTH / 2, _WINDOW_WIDTH / _WINDOW_CELLS, (_WINDOW_CELLS,) * 2, dem.crs
    )
    for source, field in list_population_sources(inputs, inputs.day_population, inputs.day_field).values():
        if not source_of(source):
            read_population_source(inputs, source, field, window, dem.home.crs)
    sources: dict[str, Path] = {name: getattr(inputs, name) for name in _DIMENSIONS if getattr(inputs, name)}
    layers = {
        name: read_assets(
            source,
            dem.crs,
            window.bounds,
            BY_CODE if name == "buildings" else BY_NAME,
            dimension=_DIMENSIONS[name],
            field=inputs.district_field if name == "districts" else None,
            table_crs=dem.home.crs,
            theme=None if name in ("barriers", "districts") else name,
        )
        for name, source in sources.items()
        if not source_of(source)
    }
    if "roads" in layers:
        select_walkable_roads(layers["roads"])
    if not (source_of(inputs.buildings) or source_of(inputs.facilities)):
        tables = (layers[name].table for name in ("buildings", "facilities") if name in layers)
        check_requested_columns(tables, inputs.copy_columns)
