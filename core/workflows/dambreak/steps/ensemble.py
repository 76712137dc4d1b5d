"""Run an ensemble's members, on several processes when that pays, and write its bands."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....arrays import Array
from ....hydraulics.ensemble import PERCENTS, Bands
from ....io.export import Columns, write_table
from ....io.rasters import outline, write_raster
from ....io.study import STUDY
from ....io.vectors import write_layer
from ....messages import current_language, tr, use_language
from ....report import palettes, styles
from ....study.dam import Variation
from ....study.ensemble import Ensemble, Member, Uncertainty
from ....terrain.grid import Grid
from ...inputs import DambreakInputs
from ...process import core_budget
from ...run import Run
from ...workers import run_locally

_WORTH_PROCESSES = 5e6  # members × cells; under it, starting them costs more than it saves
_CHUNK = 10  # members on sections, which together take about as long as one in 2D
_WINDOWS, _PROCESS_CELLS = 3, 3_000_000  # a 2D worker's memory: so many of the map, and its libraries counted in cells


def uncertainty_of(inputs: DambreakInputs, members: int) -> Uncertainty:
    spreads = Variation(inputs.peak_spread, inputs.width_spread, inputs.time_spread, inputs.roughness_spread)
    spreads = replace(spreads, yield_stress=inputs.rheology_spread, viscosity=inputs.rheology_spread)
    return Uncertainty(members, inputs.seed, spreads, inputs.dem_error, inputs.dem_error_length)


def run_members(ensemble: Ensemble, count: int, run: Run) -> list[Member]:
    errors = {"dem_error": ensemble.dem_error, "dem_error_length": ensemble.dem_error_length}
    run.choose(**errors)
    run.record_assumed_inputs(**{name: value for name, value in errors.items() if name not in run.named_parameters})
    progress, found = run.stage(0.72, 0.95, tr("Running the ensemble")), {}
    for some in _a_few_at_a_time(ensemble, range(count)):
        found.update(some)
        progress(len(found) / count)
    return [found[number] for number in range(count)]


def write_ensemble(run: Run, bands: Bands, table: dict[str, Array], grid: Grid, light: bool) -> None:
    percents = PERCENTS[::-1]  # the widest first, to lie underneath
    write_table(run.folder / "ensemble.csv", table)
    areas = [outline(grid, ~np.isnan(bands.depth[percent])) for percent in percents]
    colours = palettes.PROBABILITY.colours[::2]
    symbols = {percent: (styles.fill_symbol(colour, 0.7), f"{percent} %") for percent, colour in zip(percents, colours)}
    columns: Columns = {"percentile": np.array(percents), "area_km2": [area.area / 1e6 for area in areas]}
    write_layer(run.folder / STUDY, "extents", areas, grid.crs, columns, styles.category_style("percentile", symbols))
    if light:
        return
    write_raster(run.folder / "probability.tif", grid, bands.probability, styles.ramp_style(palettes.PROBABILITY))
    for name, maps, ramp in (("depth", bands.depth, palettes.DEPTH), ("arrival", bands.arrival, palettes.ARRIVAL)):
        for percent, values in maps.items():
            write_raster(run.folder / f"{name}_p{percent:02}.tif", grid, values, styles.ramp_style(ramp))


def _a_few_at_a_time(ensemble: Ensemble, numbers: range) -> Iterator[dict[int, Member]]:
    cores, cells, chunk = core_budget(), ensemble.terrain.grid.size, _CHUNK
    if not ensemble.study.method.on_sections:  # a core runs a member of its own faster than it shares one
        cores, chunk = min(cores, ensemble.study.routing.most_cells // (_WINDOWS * cells + _PROCESS_CELLS)), 1
    if cores <= 1 or len(numbers) * cells * _CHUNK / chunk < _WORTH_PROCESSES:
        yield from ({number: ensemble.member(number)} for number in numbers)
        return
    chunks = [(ensemble, numbers[start : start + chunk], current_language()) for start in numbers[::chunk]]
    for _, members in run_locally(_run_chunk, chunks, min(cores, len(chunks))):
        if members is None:
            raise MemoryError
        yield members


def _run_chunk(chunk: tuple[Ensemble, range, str]) -> dict[int, Member]:
    ensemble, numbers, language = chunk
    with use_language(language):
        return {number: ensemble.member(number) for number in numbers}
