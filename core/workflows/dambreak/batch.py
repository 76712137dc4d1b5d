"""The ``batch`` tool: a study for each dam of an inventory, then their ranking."""

import math
import time
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ...catalog import split_layer
from ...catalog.batch import SHARED_PARAMETERS
from ...catalog.cascade import OF_A_LOWER_DAM
from ...catalog.dambreak import DAMBREAK
from ...catalog.sources import source_of
from ...io.crs import WGS84, move_bounds
from ...io.export import write_table
from ...io.folder import read_summary
from ...io.inventory import Entry, override_column, read_inventory, remove_study
from ...io.spool import GeometrySpool
from ...io.stale import mark_stale
from ...io.tiles import find_tiles, missing_crs
from ...io.vectors import write_layer
from ...messages import some_of, tr
from ...messages.redaction import redact
from ...report import batch as report
from ...report import palettes, styles
from ...study import METHODS
from ...study.extent import LONGEST
from ..credits import lacks_download, stored_credits
from ..inputs import BatchInputs
from ..reporting import input_block, write_report
from ..run import Result, Run
from ..runner import plain
from ..workers import core_count, run_locally, run_on_cluster
from .steps.batch_checks import CommonFaults, announce, check_fields, none_done, with_cover
from .steps.batch_job import DamJob, DamOutcome, study_dam

_RESULTS = ("population_at_risk", "flooded_km2", "peak_m3s", "length_km", "max_depth_m", "dam_moved_m", "sill_cut_m")
_ENSEMBLE_RESULTS = ("population_at_risk", "flooded_km2")
_TOUCH = 0.001  # degrees, about 100 m: a dam this near a flood is reached by it
_LAYER_CHUNK = 200  # floods in memory at once
_LISTED = 20  # cascades named in the warnings; dams.csv has all


@dataclass(frozen=True)
class BatchResult(Result):
    done: int
    failed: int
    reused: int
    cascades: dict[str, list[str]]  # id: the dams that its flood reaches
    studies: tuple[str, ...]  # folders
    stale: tuple[str, ...] = ()  # folders that keep the earlier study of a dam that failed

    @property
    def failure(self) -> str | None:
        if not self.failed:
            return None
        return tr(
            "{failed} of {total} dams failed; dams.csv gives each reason.",
            failed=self.failed,
            total=self.done + self.failed,
        )


def batch(inputs: BatchInputs, run: Run) -> BatchResult:
    run.progress(0.0, tr("Reading the inventory"))
    mapping = {
        "id": inputs.id_field,
        "lon": inputs.lon_field,
        "lat": inputs.lat_field,
        "height_m": inputs.height_field,
        "volume_hm3": inputs.volume_field,
    }
    entries, overriding = read_inventory(inputs.dams, mapping, inputs.crs)
    if overriding:
        run.assume(
            "columns_override",
            "These columns override the settings where filled: {columns}.",
            columns=", ".join(overriding),
        )
    check_fields(inputs)
    files, extents = _tiles(inputs)
    sound = sum(not entry.fault for entry in entries)
    entries = with_cover(entries, extents, split_layer(files[0])[0].name + (", …" if len(files) > 1 else ""))
    announce(entries, sound, run)

    dams = shapely.STRtree([shapely.Point(dam) if (dam := entry.values.get("dam")) else None for entry in entries])
    outcomes = {row: DamOutcome(fault=entry.fault) for row, entry in enumerate(entries) if entry.fault}
    cascades = {}
    common, jobs = CommonFaults(inputs), _jobs(inputs, run.named_parameters, entries, files, extents)
    with GeometrySpool(run.folder) as floods, closing(_outcomes(inputs, run, entries, jobs)) as arriving:
        for row, outcome in arriving:
            common.see(outcome)
            run.credits = stored_credits(outcome.results) | run.credits
            outcomes[row] = replace(outcome, flood=b"")
            if outcome.flood:
                floods.add(row, outcome.flood)
                reached = dams.query(shapely.from_wkb(outcome.flood), predicate="dwithin", distance=_TOUCH)
                cascades[row] = [entries[other].id for other in sorted(reached) if other != row]
        run.progress(0.98, tr("Writing the results"))
        order = sorted(outcomes, key=lambda row: (_danger(outcomes[row]), row))
        done = [row for row in order if not outcomes[row].fault]
        if not done:
            raise none_done([outcomes[row].fault for row in sorted(order, key=lambda row: bool(entries[row].fault))])
        stale = [row for row in order if outcomes[row].fault and _holds_study(inputs.out, entries[row].folder)]
        columns = _columns(entries, outcomes, cascades, order, set(stale))
        write_table(run.folder / "dams.csv", columns)
        _write_floods(run, floods, done, columns)
        mapped = [floods.get(row) for row in done[: report.LISTED]]

    studies, kept = (tuple(sorted(entries[row].folder for row in rows)) for rows in (done, stale))
    for row in stale:
        mark_stale(inputs.out / entries[row].folder, outcomes[row].fault)
    if stale:
        run.warn(
            "studies_stale",
            "These dams failed, and their folders keep the study of an earlier run, marked as stale: {names}.",
            names=some_of(entries[row].id for row in stale),
        )
    _remove_departed(inputs.out, entries, run)
    named = {entries[row].id: cascades[row] for row in done if cascades[row]}
    _warn_of_cascades(run, {entries[row].id: (cascades[row], outcomes[row].results) for row in done})
    _warn(run, [outcomes[row] for row in done])
    reused = sum(outcomes[row].reused for row in done)
    blocks = [
        *report.blocks(columns, mapped, [outcomes[row].results for row in done]),
        input_block("batch", inputs, run),
    ]
    write_report(run, tr("Studies for an inventory of dams"), report.facts(columns, reused), blocks)
    return BatchResult(len(done), len(entries) - len(done), reused, named, studies, kept)


def _holds_study(out: Path, folder: str) -> bool:
    return (out / folder).parent == out and bool((read_summary(out / folder) or {}).get("stamp"))


def _remove_departed(out: Path, entries: list[Entry], run: Run) -> None:
    """Remove the studies of dams that have left the inventory."""
    earlier, present = read_summary(out) or {}, {entry.folder.casefold() for entry in entries}
    folders = [
        name for name in (*earlier.get("studies", ()), *earlier.get("stale", ())) if name.casefold() not in present
    ]
    if departed := [name for name in folders if _holds_study(out, name)]:
        for name in departed:
            remove_study(out / name)
        run.assume(
            "studies_removed",
            "These dams have left the inventory, and their studies were removed: {names}.",
            names=some_of(departed),
        )


def _outcomes(
    inputs: BatchInputs, run: Run, entries: list[Entry], jobs: Iterator[DamJob]
) -> Generator[tuple[int, DamOutcome]]:
    """Each runnable row with its outcome, as they end, with progress."""
    total = sum(not entry.fault for entry in entries)
    if inputs.scheduler:
        ended = run_on_cluster(study_dam, jobs, inputs.scheduler)
    else:
        workers = max(1, min(inputs.workers or core_count(), total))
        run.choose(workers=workers)
        ended = run_locally(study_dam, jobs, workers)
    failed, computed, start = len(entries) - total, 0, time.monotonic()
    with _home_of_drafts(inputs.out), closing(ended):
        for count, (job, outcome) in enumerate(ended, start=1):
            outcome = outcome or DamOutcome(fault=tr("Its process died, probably for lack of memory."))
            failed, computed = failed + bool(outcome.fault), computed + (not outcome.reused)
            left = timedelta(seconds=round((time.monotonic() - start) / max(computed, 1) * (total - count)))
            text = tr(
                "{count} of {total} dams, {failed} failed, {left} left",
                count=count,
                total=total,
                failed=failed,
                left=str(left),
            )
            run.progress(0.98 * count / total, text)
            yield job.row, outcome


@contextmanager
def _home_of_drafts(out: Path) -> Iterator[None]:
    """The output folder must exist, or the first dams' drafts would lie beside it, and stay there after a cancel."""
    new = not out.exists()
    out.mkdir(parents=True, exist_ok=True)
    try:
        yield
    finally:
        if new:
            with suppress(OSError):  # it holds studies
                out.rmdir()


def _tiles(inputs: BatchInputs) -> tuple[list[Path], shapely.STRtree]:
    """The file of each of the DEM's tiles, and their extents in degrees. A source to download spans the world."""
    if source_of(inputs.dem):
        return inputs.dem, shapely.STRtree([shapely.box(-180, -90, 180, 90)])
    tiles = find_tiles(inputs.dem)
    for tile in tiles:
        if tile.crs is None:
            raise missing_crs(tile.file)
    extents = [shapely.box(*move_bounds(tile.bounds, tile.crs, WGS84)) for tile in tiles]
    return [tile.source for tile in tiles], shapely.STRtree(extents)


def _jobs(
    inputs: BatchInputs, named: frozenset[str], entries: list[Entry], files: list[Path], extents: shapely.STRtree
) -> Iterator[DamJob]:
    """Each dam with the tiles that its valley could reach. Parameters that are not ``named`` keep their defaults."""
    shared = {item.name: getattr(inputs, item.name) if item.name in named else None for item in SHARED_PARAMETERS}

    runnable = {row: {**shared, **entry.values} for row, entry in enumerate(entries) if not entry.fault}
    rows = [_inventory_row(entries[row].id, values) for row, values in runnable.items()] if inputs.cascade else []
    places = shapely.STRtree([shapely.Point(row["lon"], row["lat"]) for row in rows])

    def job(row: int, entry: Entry) -> DamJob:
        values = {**shared, **entry.values, "language": inputs.language, "out": inputs.out / entry.folder}
        longitude, latitude = values["dam"]
        farthest = LONGEST / 1000 if METHODS[values["method"] or inputs.method].needs_hydrograph else 100
        reach = (max(values["length"] or farthest, 100) + 30) / 111  # degrees of latitude
        across = reach / max(math.cos(math.radians(latitude)), 0.1)
        around = shapely.box(longitude - across, latitude - reach, longitude + across, latitude + reach)
        values["dem"] = list(dict.fromkeys(files[index] for index in sorted(extents.query(around))))
        others = tuple(rows[index] for index in sorted(places.query(around)) if rows[index]["id"] != entry.id)
        return DamJob(row, values, () if values["downstream_dams"] else others)

    return (job(row, entry) for row, entry in enumerate(entries) if not entry.fault)


def _inventory_row(identifier: str, values: dict[str, Any]) -> dict[str, Any]:
    """A dam as the others of a cascade see it: with its own columns, and else the batch's settings."""
    row = {"id": identifier, "lon": values["dam"][0], "lat": values["dam"][1]}
    row |= {"height_m": values["height"], "volume_hm3": values["volume"]}
    own = (item for item in DAMBREAK.own_parameters if item.name in OF_A_LOWER_DAM)
    changed = (item for item in own if values.get(item.name) not in (None, item.default))
    return row | {override_column(item): plain(values[item.name]) for item in changed}


def _danger(outcome: DamOutcome) -> tuple[bool, float, float]:
    """The ranking's order: most people first, then the largest flood; failed dams last."""
    people, area = (outcome.results.get(key) or 0 for key in ("population_at_risk", "flooded_km2"))
    return bool(outcome.fault), -people, -area


def _columns(
    entries: list[Entry],
    outcomes: dict[int, DamOutcome],
    cascades: dict[int, list[str]],
    order: list[int],
    stale: set[int],
) -> dict[str, Any]:
    def given(name: str) -> list[Any]:
        return [entries[row].values.get(name) for row in order]

    results = [outcomes[row].results for row in order]
    faults = [redact(outcomes[row].fault) for row in order]
    places = np.array([place or (np.nan, np.nan) for place in given("dam")], float)
    bands = {
        f"{key}_p{percent}": np.array(
            [(item.get("ensemble") or {}).get(key, {}).get(percent) for item in results], float
        )
        for key in _ENSEMBLE_RESULTS
        for percent in ("5", "50", "95")
        if any(item.get("ensemble") for item in results)
    }
    return {
        "id": [entries[row].id for row in order],
        "rank": [None if fault else rank for rank, fault in enumerate(faults, start=1)],
        "name": given("name"),
        "status": ["stale" if row in stale else "failed" if fault else "done" for row, fault in zip(order, faults)],
        "reason": faults,
        "lon": places[:, 0],
        "lat": places[:, 1],
        "height_m": np.array(given("height"), float),
        "volume_hm3": np.array(given("volume"), float),
        **{key: np.array([item.get(key) for item in results], float) for key in _RESULTS},
        **bands,
        "river_stop": [item.get("river_stop") for item in results],
        "reaches_dams": ["; ".join(cascades.get(row, ())) for row in order],
        "warnings": [" | ".join(item.get("warnings", ())) for item in results],
        **{f"{level}_codes": [_codes(item, level) for item in results] for level in ("critical", "warning")},
        "dams_failed": ["; ".join(item.get("dams_failed", ())) for item in results],
        "folder": ["" if fault and row not in stale else entries[row].folder for row, fault in zip(order, faults)],
    }


def _codes(results: dict[str, Any], level: str) -> str:
    return " ".join(dict.fromkeys(item["code"] for item in results.get("notices", ()) if item["level"] == level))


def _write_floods(run: Run, floods: GeometrySpool, done: list[int], columns: dict[str, Any]) -> None:
    style = styles.single_style(styles.fill_symbol(palettes.DEPTH.colours[3], 0.5, palettes.FLOOD_EDGE, 0.2))
    fields = {name: values for name, values in columns.items() if name not in ("status", "reason", "warnings")}
    for start in range(0, len(done), _LAYER_CHUNK):
        part = slice(start, min(start + _LAYER_CHUNK, len(done)))
        chunk = {name: values[part] for name, values in fields.items()}
        shapes = [floods.get(row) for row in done[part]]
        write_layer(
            run.folder / "dams.gpkg", "floods", shapes, WGS84, chunk, None if start else style, append=start > 0
        )


def _warn_of_cascades(run: Run, studies: dict[str, tuple[list[str], dict[str, Any]]]) -> None:
    """``studies`` has the dams that each flood reaches, and its results."""
    if failing := [source for source, (_, results) in studies.items() if results.get("dams_failed")]:
        run.warn(
            "cascades_fail",
            "The floods of these dams breach others downstream: {names}. See dams_failed in dams.csv.",
            names=some_of(failing),
        )
    cascades = {}
    for source, (reached, results) in studies.items():
        modelled = {dam["id"] for dam in results.get("lower_dams", ())}
        if unmodelled := [other for other in reached if other not in modelled]:
            cascades[source] = unmodelled
    for source, reached in list(cascades.items())[:_LISTED]:
        run.alert(
            "cascade",
            "The flood of {dam} reaches {others}. A failure in cascade is not modelled, and would be worse [cascade].",
            dam=source,
            others=", ".join(reached),
        )
    if len(cascades) > _LISTED:
        run.alert("more_cascades", "{count} more floods reach other dams; see dams.csv.", count=len(cascades) - _LISTED)


def _warn(run: Run, done: list[DamOutcome]) -> None:
    if cut := sum(outcome.results["river_stop"] == "edge" for outcome in done):
        run.alert(
            "floods_cut_by_edge",
            "{count} floods are cut short by the DEM's edge, so their dams may rank too low.",
            count=cut,
        )
    if lacking := sum(lacks_download(outcome.results) for outcome in done):
        run.alert(
            "studies_lack_layers",
            "{count} studies lack a layer that could not be downloaded, so their dams may rank too low. Run the batch "
            "again to redo them.",
            count=lacking,
        )
    if warned := sum(bool(outcome.results["warnings"]) for outcome in done):
        run.warn("studies_have_warnings", "{count} studies have warnings of their own; see dams.csv.", count=warned)
