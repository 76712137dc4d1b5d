"""A self-contained HTML report, built from facts, figures, tables and paragraphs."""

import base64
import io
import math
import numbers
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ... import __version__
from ..messages import Notice, current_language, format_number, texts, tr
from ..messages.labels import LEVEL_HEADINGS
from .legends import Key, page_legend

if TYPE_CHECKING:
    from jinja2 import Template
    from matplotlib.figure import Figure

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Block:
    """A part of a report, under its heading. Users' text is escaped wherever it stands."""

    heading: str
    text: str = ""
    image: str = ""  # a data URI
    headers: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    numeric: Sequence[bool] = ()
    folded: bool = False  # on a screen; it is whole in print
    legend: tuple[str, Sequence[Key]] = ("", ())


class Shown(str):
    """A number as people read it, which a workbook still stores as a number."""

    number: float


def figure_block(heading: str, figure: "Figure", text: str = "", *, photographic: bool = False) -> Block:
    """A plot. Shaded relief is ``photographic``, and far smaller as a JPEG."""
    content = io.BytesIO()
    kind, options = ("jpeg", {"quality": 90, "subsampling": 0}) if photographic else ("png", {"compress_level": 3})
    figure.savefig(content, format=kind, pil_kwargs=options)
    image = f"data:image/{kind};base64,{base64.b64encode(content.getvalue()).decode()}"
    return Block(heading, text, image, legend=page_legend(figure))


def svg_block(heading: str, svg: str, text: str = "") -> Block:
    return Block(heading, text, f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}")


def table_block(heading: str, columns: Mapping[str, tuple[Any, str]], text: str = "", *, folded: bool = False) -> Block:
    """A table from ``header: (values, number format)``; the format of a text column is empty."""
    cells = [[show(value, spec) for value in values] for values, spec in columns.values()]
    numeric = [bool(spec) for _, spec in columns.values()]
    return Block(heading, text, headers=list(columns), rows=list(zip(*cells)), numeric=numeric, folded=folded)


def show(value: Any, spec: str = "g") -> str:
    """A value for people; a dash where it is missing."""
    if value is None or (isinstance(value, numbers.Real) and math.isnan(value)):
        return "–"
    if not isinstance(value, numbers.Real):
        return str(value)
    shown = Shown(format_number(value, spec or "g"))  # type: ignore[arg-type]
    shown.number = float(re.sub(r"[,%]", "", format(value, spec or "g")))
    return shown


def today() -> str:
    return show_date(date.today())


def show_date(day: date) -> str:
    """As the language writes it."""
    return f"{day.day} {_MONTHS[day.month - 1]} {day.year}" if current_language() == "en" else f"{day:%d/%m/%Y}"


@cache
def page_template() -> "Template":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    loader = FileSystemLoader(Path(__file__).parent)
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined).get_template("page.html")


def render_page(title: str, facts: Mapping[str, str], blocks: Sequence[Block], notices: Sequence[Notice] = ()) -> str:
    """The page: critical warnings, headline facts, the other warnings, the blocks and the assumptions."""
    return page_template().render(
        language=current_language().replace("_", "-"),
        title=title,
        date=today(),
        facts=facts,
        blocks=blocks,
        notices={level: (tr(heading), texts(notices, level)) for level, heading in LEVEL_HEADINGS.items()},
        footer=tr("Made with Jusante {version}. Every input is recorded in summary.json.", version=__version__),
    )
