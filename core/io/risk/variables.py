"""Read random variables and their correlations, and write their template."""

import keyword
import math
from pathlib import Path

from ...catalog import split_layer
from ...messages import InputError, Notices, tr
from ...risk.fault_tree import undefined
from ...risk.reliability import DISTRIBUTIONS, MAX_VARIABLES, Variable
from ..cells import simplify
from ..forms import Field, Form, write_form
from ..sheets import WORKBOOK_SUFFIXES, read_sheets
from ..tables import Column, Table, read_table
from .model_cells import DESCRIPTION, read_names, read_words, refuse_filled, warn_of_other_columns

_NUMBERS = (
    Column("mean", ("média", "value", "valor"), required=False),
    Column("sd", ("standard deviation", "std", "desvio padrão", "desvio", "dp"), required=False),
    Column("cv", ("coefficient of variation", "coeficiente de variação", "cov"), required=False),
    Column("minimum", ("mínimo", "min"), required=False),
    Column("mode", ("moda",), required=False),
    Column("maximum", ("máximo", "max"), required=False),
)
_VARIABLES = (
    Column("name", ("nome", "variable", "variável", "id")),
    Column("distribution", ("distribuição",), required=False),
    DESCRIPTION,
    *_NUMBERS,
)
_PAIRS = (
    Column("first", ("primeira", "variable 1", "variável 1")),
    Column("second", ("segunda", "variable 2", "variável 2")),
    Column("correlation", ("correlação", "rho")),
)
_RANGES = {"uniform": ("minimum", "maximum"), "triangular": ("minimum", "mode", "maximum")}


def read_variables(source: Path, log: Notices) -> tuple[dict[str, Variable], list[str]]:
    """The variables by name, and their descriptions. Without the distribution column, all are normal."""
    table = read_table(source, _VARIABLES, sheet="variables")
    warn_of_other_columns(table, log)
    if len(table) > MAX_VARIABLES:
        raise InputError("{file} has more than {limit} variables. Keep fewer.", file=source, limit=MAX_VARIABLES)
    variables = {}
    kinds = read_words(table, "distribution", DISTRIBUTIONS)
    for row, (name, kind) in enumerate(zip(read_names(table, "name"), kinds)):
        if not name.isidentifier() or keyword.iskeyword(name):
            cause = tr("'{name}' cannot stand in a formula. Use letters, digits and _, as in 'x_1'.", name=name)
            raise table.mistake(row, "name", cause)
        if not kind and "distribution" in table:
            raise table.mistake(row, "distribution", tr("the value is missing. Fill it in or remove the row."))
        variables[name] = _variable(table, row, kind or "normal")
    return variables, table.texts("description")


def correlation_sheet(source: Path) -> str | None:
    """The name of a workbook's sheet of correlations, if it has rows below its header."""
    file = split_layer(source)[0]
    for sheet in read_sheets(file) if file.suffix.lower() in WORKBOOK_SUFFIXES else []:
        if simplify(sheet.name).startswith("correla") and len(sheet.read(2)) > 1:
            return sheet.name
    return None


def read_correlations(source: Path, sheet: str | None, names: list[str]) -> dict[tuple[str, str], float]:
    table = read_table(source, _PAIRS, sheet=sheet)
    values = table.numbers("correlation", minimum=-1, maximum=1)
    pairs: dict[tuple[str, str], float] = {}
    for row, (first, second) in enumerate(zip(table.texts("first"), table.texts("second"))):
        for column, name in (("first", first), ("second", second)):
            if name not in names:
                raise table.mistake(row, column, undefined(name, names))
        if first == second or (first, second) in pairs or (second, first) in pairs:
            raise table.mistake(row, "second", tr("give each pair of different variables once."))
        pairs[first, second] = float(values[row])
    return pairs


def write_template(path: Path) -> None:
    spread = tr("For normal, log-normal and Gumbel variables: the mean, with sd or cv.")
    limits = tr("For uniform and triangular variables.")
    variables = [
        Field("name", tr("As it stands in the formula."), text=True),
        Field("description"),
        Field("distribution", choices=list(map(tr, DISTRIBUTIONS.values()))),
        *(Field(name, spread) for name in ("mean", "sd", "cv")),
        *(Field(name, limits) for name in _RANGES["triangular"]),
    ]
    pairs = [Field("first"), Field("second"), Field("correlation", tr("From -1 to 1. Pairs left out are independent."))]
    write_form(path, {"variables": Form(variables, tr("One row for each variable.")), "correlations": Form(pairs)})


def _variable(table: Table, row: int, kind: str) -> Variable:
    cells = {column.name: table.number(row, column.name, allow_blank=True) for column in _NUMBERS}
    spread = "cv" if math.isnan(cells["sd"]) and not math.isnan(cells["cv"]) else "sd"
    needed = _RANGES.get(kind) or (("mean",) if kind == "constant" else ("mean", spread))
    values = [table.number(row, name, minimum=0 if name == spread else -math.inf) for name in needed]
    unused = {name: cell for name, cell in cells.items() if name not in needed and (cell or name not in ("sd", "cv"))}
    cause = tr("'{kind}' takes only: {names}. Clear the cell.", kind=tr(DISTRIBUTIONS[kind]), names=", ".join(needed))
    refuse_filled(table, row, unused, cause)
    if kind in _RANGES:
        if values != sorted(values) or values[0] == values[-1]:
            raise table.mistake(row, "maximum", tr("the values must rise: {names}.", names=", ".join(needed)))
        return Variable.uniform(*values) if kind == "uniform" else Variable.triangular(*values)
    if kind == "constant":
        return Variable(values[0], 0.0, kind)
    mean, width = values
    if kind == "lognormal" and mean <= 0:
        raise table.mistake(
            row, "mean", tr("it must be greater than {limit:g}, but is {value:g}.", limit=0, value=mean)
        )
    if spread == "cv" and (width > 3 or mean == 0):
        raise table.mistake(row, "cv", tr("it is a share of a mean other than zero, as in 0.15 or 15%. Or give sd."))
    return Variable(mean, width * abs(mean) if spread == "cv" else width, kind)
