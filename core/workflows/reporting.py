"""The last step of most tools."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..catalog import ENGINE_TOOLS, LANGUAGE, OUT, Kind, Parameter, describe, split_layer
from ..catalog.sources import source_of
from ..io.folder import write_text
from ..messages import tr
from ..messages.redaction import redact
from ..report.page import Block, render_page, show, table_block
from .run import Run


def write_report(run: Run, title: str, facts: Mapping[str, str], blocks: Sequence[Block]) -> None:
    """Write it last, so that it holds every notice."""
    blocks = [*blocks, *([credit_block(run)] if run.credits else [])]
    write_text(run.folder / "report.html", render_page(title, facts, blocks, list(run)))


def credit_block(run: Run) -> Block:
    labels = {item.name: describe(item) for item in ENGINE_TOOLS["download"].parameters} | {"snisb": tr("Dam")}
    credits = run.credits.values()
    columns = {
        tr("Item"): [labels.get(item.layer, item.layer) for item in credits],
        tr("Data source"): [item.title for item in credits],
        tr("Date of the data"): [item.date for item in credits],
        tr("Downloaded on"): [item.downloaded for item in credits],
        tr("Datum"): ["; ".join(map(tr, filter(None, [item.datum, item.vertical_datum]))) for item in credits],
        tr("Licence"): [tr(item.licence) for item in credits],
        tr("Credit"): [item.credit for item in credits],
    }
    return table_block(tr("Data sources and credits"), {header: (cells, "") for header, cells in columns.items()})


def input_block(tool: str, inputs: object, run: Run) -> Block:
    """Every value that the run had, and where it came from."""
    given = {item.name: getattr(inputs, item.name) for item in ENGINE_TOOLS[tool].parameters}
    used, rows = run.used(given), []
    origin_labels = (tr("Given"), tr("Worked out"), tr("Assumed"), tr("Default"))
    for item in ENGINE_TOOLS[tool].parameters:
        if (value := used[item.name]) is None or item in (LANGUAGE, OUT):
            continue
        is_derived = value != given[item.name]
        origin = 2 if item.name in run.assumed_parameters else 1 if is_derived else 3 if value == item.default else 0
        value = float(f"{value:.5g}") if is_derived and isinstance(value, float) else value
        rows.append((origin, describe(item), input_text(item, value)))
    origins, labels, values = zip(*sorted(rows, key=lambda row: row[0]))
    columns = {tr("Item"): labels, tr("Value"): values, tr("Origin"): [origin_labels[origin] for origin in origins]}
    return table_block(tr("Inputs"), {header: (cells, "") for header, cells in columns.items()}, folded=True)


def input_text(parameter: Parameter, value: Any) -> str:
    """A file by its name alone, since a report is handed on."""
    if isinstance(value, list | tuple):
        return "; ".join(input_text(parameter, item) for item in value)
    if source := source_of(value):
        return source.title
    if isinstance(value, Path):
        file, layer = split_layer(value)
        return f"{file.name} ({layer})" if layer else file.name
    if parameter.name == "scheduler":
        return redact(value)
    if parameter.kind is Kind.FLAG:
        return tr("Yes") if value else tr("No")
    return tr(parameter.choices[value]) if value in parameter.choices else show(value, ".10g")
