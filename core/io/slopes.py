"""Read what a survey says of slopes and of the elements below them, and write the rows back with results."""

import math
import numbers
from collections.abc import Container, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..messages import N_, tr, use_language
from ..rockfall.index import TOP_SCORE, Annex
from .annex import not_one_of
from .cells import is_blank, simplify
from .export import Columns
from .forms import Field, Form
from .money import Currency
from .tables import Column, Table
from .vectors import ID

SHEET = "slopes"
SLOPE_ID = Column(ID.name, (*ID.aliases, "slope", "talude", "encosta"), required=False)
ISTV = Column("istv", ("isvs", "pontos_istv", "istv_pontos"), required=False, unit="%")
CLASS = Column("istv_class", ("classe_istv", "susceptibility", "suscetibilidade", "susceptibilidade"), required=False)
PERIOD = Column(
    "return_period_years",
    ("return_period", "periodo_de_retorno", "periodo_de_retorno_anos", "periodo_retorno", "t_anos", "tr_anos"),
    required=False,
)
BLOCKS = Column("fallen_blocks", ("blocos_caidos", "blocos"), required=False)
HISTORY = Column("recorded_falls", ("historico", "registros", "registos", "quedas_registradas"), required=False)
MATERIAL = Column("material", required=False)
RAINFALL = Column(
    "rainfall_mm",
    ("rainfall", "precipitacao", "precipitacao_mm", "precipitacao_media_anual_mm", "chuva", "chuva_mm"),
    required=False,
    yearly=True,
)
HEIGHT = Column("height_m", ("height", "altura", "altura_m", "altura_do_talude_m"), required=False)
VULNERABILITY = Column("vulnerability", ("vulnerabilidade", "vulnerabil"), required=False)  # as a Shapefile cuts it
ELEMENT = Column("element", ("element_type", "elemento", "tipo_de_elemento"), required=False)
COST = Column("cost_eur", ("cost", "custo", "custo_eur"), required=False, unit="money", whole=True)
REACH = Column("reach_probability", ("probabilidade_de_alcance", "prob_alcance", "reach_prob"), required=False)
LIFE = Column("service_life_years", ("service_life", "vida_util", "vida_util_anos"), required=False)
RATING_COLUMNS = (ISTV, CLASS, PERIOD, BLOCKS, HISTORY)

MAX_RAINFALL, MAX_HEIGHT = 15_000.0, 3000.0  # mm a year, and m; more is a wrong unit

# Words, each with the class of table V.1 that it points to. No record fits two classes, so it takes the riskier.
_BLOCKS = {N_("no blocks"): 0, N_("few blocks"): 1, N_("several blocks"): 2, N_("many blocks"): 3}
_HISTORY = {N_("no records"): 1, N_("some records"): 2, N_("several records"): 3}
# Materials, and whether ISTV applies to them.
_MATERIALS = {N_("rock"): 1, N_("fill"): 0, N_("colluvium"): 0, N_("weathered rock"): 0, N_("caves"): 0}
_SYNONYMS = {
    "low": ("baixa", "baixo"),
    "moderate": ("moderada", "moderado", "medium", "media"),
    "high": ("alta", "alto"),
    "very high": ("muito alta", "muito alto"),
    "no blocks": ("no", "nenhum"),
    "few blocks": ("few", "some", "algum", "alguns", "poucos"),
    "several blocks": ("several", "varios"),
    "many blocks": ("many", "numerous", "numerosos", "muitos"),
    "no records": ("no", "nenhum", "sem registo", "sem registos", "sem registro"),
    "some records": ("some", "alguns", "alguns registos"),
    "several records": ("several", "varios", "varios registos"),
    "rock": ("basalt", "basalto", "tuff", "tufo", "pyroclasts", "piroclastos"),
    "fill": ("fills", "embankment", "aterros"),
    "colluvium": ("talus", "coluviao", "coluvionar", "deposito de vertente"),
    "caves": ("cave", "cavities", "gruta", "grutas", "cavidade", "caverna", "cavernas"),
    "house": ("dwelling", "residential", "casa", "habitacao", "habitacao singular", "zona habitacional"),
    "apartments": ("habitacao coletiva", "apartamentos"),
    "urban centre": ("urban", "urban center", "centros urbanos"),
    "industry": ("industrial", "industria", "instalacoes industriais"),
    "recreation": ("recreational", "zonas recreativas", "lazer"),
}


@dataclass(frozen=True)
class Ratings:
    """How often each slope sheds blocks. A row that does not say has NaN, and the rank -1."""

    yearly: Array  # probability
    rank: Array  # class of susceptibility
    basis: list[str]  # the column that it came from
    score: Array  # ISTV, where it was given as a number
    outranked: Array  # another column of the row points to a higher class


def read_ratings(table: Table, annex: Annex) -> Ratings:
    """Of a score, a class, a return period and field evidence, the first that a row has."""
    scale = annex.scales["istv"]
    classes = {label: rank for rank, label in enumerate(scale.labels)}
    score, named = _scores(table, classes)
    named = np.fmax(named, _words(table, CLASS.name, classes))
    period = table.numbers(PERIOD.name, allow_blank=True, minimum=1)
    blocks, history = _words(table, BLOCKS.name, _BLOCKS), _words(table, HISTORY.name, _HISTORY)
    evidence = np.fmax(blocks, np.where((history == 1) & (blocks == 0), 0, history))

    exempt = _words(table, MATERIAL.name, _MATERIALS) == 0
    for row in np.flatnonzero(exempt & np.isnan(period)).tolist():
        cause = tr(
            "ISTV does not apply to fills, colluvium, very weathered rock or rock with caves. Give a "
            "professional's estimate of the return period in the column return_period_years."
        )
        raise table.mistake(row, MATERIAL.name, cause)

    def of_class(ranks: Array) -> tuple[Array, Array]:
        whole = np.nan_to_num(ranks, nan=-1).astype(int)
        return annex.yearly_probability(np.append(scale.values, np.nan)[whole]), whole

    by_period = np.where(np.isnan(period), -1, len(classes) - 1 - annex.scales["return_period"].rank(period))
    options = {
        ISTV.name: (annex.yearly_probability(np.where(exempt, np.nan, score)), np.where(exempt, -1, scale.rank(score))),
        CLASS.name: of_class(np.where(exempt, np.nan, named)),
        PERIOD.name: (1 / period, by_period),
        "evidence": of_class(evidence),
    }
    yearly, ranks = (np.array(part) for part in zip(*options.values()))
    first, rows, names = (ranks >= 0).argmax(0), np.arange(len(table)), list(options)
    rank = ranks[first, rows]
    return Ratings(yearly[first, rows], rank, [names[index] for index in first], score, ranks.max(0) > rank)


def read_vulnerability(table: Table, annex: Annex) -> tuple[Array, Array]:
    """V from 0 to 1, NaN where a row has none, and the rows in which it follows from the type of element."""
    given = read_shares(table, VULNERABILITY.name)
    by_type = _words(table, ELEMENT.name, annex.vulnerability, skip=~np.isnan(given))
    return np.fmax(given, by_type), ~np.isnan(by_type)


def read_shares(table: Table, name: str) -> Array:
    shares = table.numbers(name, allow_blank=True, minimum=0)
    for row in np.flatnonzero(shares > 1).tolist():
        cause = tr("{value:g} is over 1. Write a share from 0 to 1, or add the percent sign.", value=shares[row])
        raise table.mistake(row, name, cause)
    return shares


def loss_columns(currency: Currency) -> tuple[Column, ...]:
    return VULNERABILITY, ELEMENT, currency.named_in(COST)


def read_costs(table: Table, currency: Currency) -> tuple[Array, Array]:
    """The costs as they are written, and in the run's currency."""
    factors = currency.factors(table, COST.name)
    written = table.numbers(COST.name, allow_blank=True, minimum=0)
    return written, written * factors


def with_results(
    table: Table, parsed: Mapping[str, Array], results: Columns, copied: Container[int] | None = None
) -> dict[str, list[Any]]:
    """The user's columns, then the results. One of the user's that has a taken name gets ``_input`` added.

    ``parsed`` holds the numbers that were read, so that they are written with decimal points, in their headers' units.
    ``copied`` holds the positions of the user's columns to keep; by default all are kept.
    """
    by_position = {
        table.positions[name]: values / table.factor(name) for name, values in parsed.items() if name in table.positions
    }
    taken = {"fid", "geom", "geometry", *results}
    columns: dict[str, list[Any]] = {}
    for position, header in enumerate(table.headers):
        cells = [row[position] for row in table.rows]
        if position in by_position:
            cells = [
                cell if math.isnan(value) else float(f"{value:.14g}")
                for cell, value in zip(cells, by_position[position])
            ]
        if (not header and all(cell is None for cell in cells)) or (copied is not None and position not in copied):
            continue
        name = header or f"column_{position + 1}"
        while name.lower() in taken:
            name += "_input"
        taken.add(name.lower())
        plain = all(cell is None or isinstance(cell, numbers.Real) for cell in cells)
        columns[name] = cells if plain else [None if cell is None else _as_text(cell) for cell in cells]
    return columns | {name: list(values) for name, values in results.items()}


def field_form(annex: Annex, currency: Currency) -> Form:
    def choices(words: Any) -> list[str]:
        return [tr(word) for word in words]

    fields = [
        Field(ID.name, tr("The slope's name or code."), text=True),
        Field("lon", tr("Optional: degrees in WGS 84.")),
        Field("lat", tr("Optional: degrees in WGS 84.")),
        Field(MATERIAL.name, tr("Anything but rock needs a return period."), choices(_MATERIALS)),
        Field(ISTV.name, tr("The ISTV score, 0 to 100. Without one, fill in one of the next four columns.")),
        Field(CLASS.name, tr("The ISTV class."), choices(annex.scales["istv"].labels)),
        Field(PERIOD.name, tr("Mean years between two falls.")),
        Field(BLOCKS.name, tr("Fallen blocks seen on and below the slope, small fragments aside."), choices(_BLOCKS)),
        Field(HISTORY.name, tr("Falls on record in the last 25 years."), choices(_HISTORY)),
        Field(RAINFALL.name, tr("Mean yearly rainfall, in mm.")),
        Field(HEIGHT.name, tr("From the slope's foot to its top, in m.")),
        Field(ELEMENT.name, tr("What is exposed. It sets V if that is blank."), choices(annex.vulnerability), False),
        Field(VULNERABILITY.name, tr("V: the share of the element that a fall would destroy, 0 to 1.")),
        Field(
            COST.name if currency.is_euro else "cost",
            tr("The cost of replacing the element, in {currency}.", currency=currency.name),
        ),
        Field(REACH.name, tr("Optional, for the yearly loss: the share of the falls that reach the element, 0 to 1.")),
        Field("notes"),
    ]
    return Form(fields, tr("One row for each slope. Point at a header for help. Save under another name."))


def _scores(table: Table, classes: Mapping[str, int]) -> tuple[Array, Array]:
    """The ISTV column holds a score, or the name of a class."""
    vocabulary = _vocabulary(classes)
    score, named = np.full(len(table), np.nan), np.full(len(table), np.nan)
    for row, text in enumerate(table.texts(ISTV.name)):
        if simplify(text) in vocabulary:
            named[row] = vocabulary[simplify(text)]
        elif text.endswith("%"):
            raise table.mistake(row, ISTV.name, tr("ISTV is a score from 0 to 100. Remove the percent sign."))
        else:
            score[row] = table.number(row, ISTV.name, allow_blank=True, minimum=0, maximum=TOP_SCORE)
    return score, named


def _words(table: Table, name: str, meanings: Mapping[str, float], skip: Array | None = None) -> Array:
    """The meaning of the word in each cell, in either language; NaN where blank."""
    vocabulary, values = _vocabulary(meanings), np.full(len(table), np.nan)
    for row, text in enumerate(table.texts(name)):
        if skip is not None and skip[row]:
            continue
        word = "no" if text.lower() == "none" and "no" in vocabulary else simplify(text)
        if word in vocabulary:
            values[row] = vocabulary[word]
        elif text and not is_blank(text):
            raise not_one_of(table, row, name, ", ".join(tr(known) for known in meanings))
    return values


def _vocabulary(meanings: Mapping[str, float]) -> dict[str, float]:
    with use_language("pt_BR"):
        others = {other: value for word, value in meanings.items() for other in (tr(word), *_SYNONYMS.get(word, ()))}
    return {simplify(word): value for word, value in {**others, **meanings}.items() if simplify(word)}


def _as_text(cell: Any) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else str(cell)
