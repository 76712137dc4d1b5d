"""Find a tool's columns among a user's headers, and the unit that each header states."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..catalog.places import split_crs
from ..catalog.units import Unit, parse_unit
from .cells import simplify

STACKED = " | "  # joins the two rows of a header
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
# Agencies' fields whose unit stands only in their documentation.
_IMPLIED = {"peakva": "ft³/s", "nidheight": "ft", "nidstorage": "acre-ft"}
_SHORT_REMARKS = ("max", "med", "obs", "est", "utm", "gms", "dms", "dd", "un", "n", "no", "num", "qtd")
_STATED = re.compile(r"[(\[]([^()\[\]]+)[)\]]|(?:\bem |\bin |: *|unidades? |units? )(?=([^,;:()]+))", re.IGNORECASE)
_RAISED = str.maketrans("23", "²³")
_USGS_FLOW = re.compile(r"(.*_)?00060(_0000[13])?")


class Heading(NamedTuple):
    """A header taken apart."""

    stem: str  # its key, without the unit
    unit: Unit | None = None
    bracketed: bool = False  # else the unit is its last word, which may be chance, as in q_min
    remark: str = ""  # what its brackets hold, if that is no unit


@dataclass(frozen=True)
class Column:
    """A column that a tool looks for, under its name or an alias, in any case and with any accents.

    Its numbers are converted to ``unit``, which is by default the one that ends its name. An alias that ends in a
    unit also stands for the same words with any other unit, but not for them alone.
    """

    name: str
    aliases: tuple[str, ...] = ()
    required: bool = True
    unit: str = ""
    yearly: bool = False  # an amount in a year, so that "per year" changes nothing
    whole: bool = False  # people or money, which never have three decimals
    usual: tuple[str, ...] = ()  # other units that the manual gives for it, whose conversion is no news
    chosen: bool = False  # the user gave its header, the one alias

    @cached_property
    def measure(self) -> Unit:
        named = heading(self.name)
        return (parse_unit(self.unit) if self.unit else named.unit if named.stem else None) or Unit()

    @property
    def symbol(self) -> str:
        """Its unit, as it is shown."""
        symbol = "" if self.measure.kind == "money" else self.measure.symbol
        return {"m3s": "m³/s", "ms": "m/s", "mw": "MW", "eur": "€"}.get(symbol, symbol.translate(_RAISED))

    @cached_property
    def keys(self) -> list[str]:
        return [key(name) for name in (self.aliases if self.chosen else (self.name, *self.aliases))]

    @cached_property
    def stems(self) -> list[str]:
        names = () if self.chosen else (self.name, *self.aliases)
        stems = (heading(name).stem if self.factor(heading(name).unit) else key(name) for name in names)
        return [stem for stem in dict.fromkeys(stems) if stem]

    def factor(self, unit: Unit | None) -> float | None:
        """From a unit to the column's own; None if it measures something else."""
        if unit is None:
            return None
        return (unit.in_a_year() if self.yearly else unit).factor_to(self.measure)


class Headers:
    """A row of headers, indexed once for any number of columns."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = texts
        self._by_key: dict[str, list[int]] = {}
        self._by_stem: dict[str, list[int]] = {}
        for position, text in enumerate(texts):
            for name in {key(part) for part in (text, split_crs(text)[0], *text.split(STACKED))} - {""}:
                self._by_key.setdefault(name, []).append(position)
            self._by_stem.setdefault(heading(text).stem, []).append(position)

    def find(self, column: Column) -> list[int]:
        """The places of the best header for a column; more than one if the table repeats it."""
        named = [self._by_key[name] for name in column.keys if name in self._by_key]
        stated = [
            [place] for stem in column.stems for place in self._by_stem.get(stem, ()) if self._states(place, column)
        ]
        for places in named + stated:
            if fitting := [place for place in places if not is_foreign(self._texts[place], column)]:
                typed = [place for place in fitting if column.chosen and self._texts[place] == column.aliases[0]]
                return typed or fitting
        return next(iter(named + stated), [])  # its unit is refused when it is read

    def like(self, column: Column) -> list[int]:
        """The places of all the headers that could be meant for a column."""
        found = [place for name in column.keys for place in self._by_key.get(name, ())]
        return sorted(
            {*found, *(place for stem in column.stems + column.keys for place in self._by_stem.get(stem, ()))}
        )

    def _states(self, place: int, column: Column) -> bool:
        """Whether the header adds a unit to the column's name: one that fits, or one that is to be refused."""
        found = heading(self._texts[place])
        if column.measure.is_plain and not (column.yearly or column.whole):
            return bool(column.factor(found.unit))
        return bool(column.factor(found.unit)) or found.bracketed or looks_like_unit(found.remark)


def key(name: str) -> str:
    return simplify(name).replace("_", "")


@lru_cache(maxsize=8192)
def heading(header: str) -> Heading:
    header = split_crs(header)[0] or header
    if implied := _IMPLIED.get(key(header)) or (_USGS_FLOW.fullmatch(header) and "ft³/s"):
        return Heading(key(header), parse_unit(implied), True)
    brackets = [found[1:-1].strip() for found in _BRACKETS.findall(header)]
    bare = _by_ending(_BRACKETS.sub(" ", header))
    stated = [text for text in brackets if text != "1" and parse_unit(text)]
    if not stated:
        return bare._replace(remark=brackets[-1] if brackets and not bare.unit else "")
    # A multiple may stand apart from its unit, as in 'Volume x 1000 (m³)' or 'Volume m³ (x 1000)'.
    last, joined = parse_unit(stated[-1]), bare.unit and parse_unit(" ".join([bare.unit.symbol, *stated]))
    if bare.stem and bare.unit and last and joined and (bare.unit.is_plain or last.is_plain):
        return Heading(bare.stem, joined, True)
    if bare.stem and bare.unit and last and bare.unit.factor_to(last):  # said twice, as in 'height_m (m)'
        agree = bare.unit.factor_to(last) == 1
        return (
            Heading(bare.stem, last, True) if agree else Heading(bare.stem, remark=f"{bare.unit.symbol}/{last.symbol}")
        )
    return Heading(key(_BRACKETS.sub(" ", header)), parse_unit(" ".join(stated)) or last, True)


def unit_in_titles(titles: Iterable[str], header: str, column: Column) -> Unit | None:
    """The unit that a line such as 'Vazões em L/s' or 'Unit: ft' gives to a column, if they name just one."""
    if not column.measure.length:
        return None
    subjects = {key(header)[:3], "uni", "val"}
    units = []
    for title in titles:
        about_it = column.measure.time or any(word[:3] in subjects for word in simplify(title).split("_"))
        texts = [found[1] or found[2] for found in _STATED.finditer(title)] if about_it else []
        units += [unit for text in texts if column.factor(unit := parse_unit(text.strip(" .")))]
    return units[0] if len(set(units)) == 1 else None


def is_foreign(header: str, column: Column) -> bool:
    """Whether a header states a unit that cannot be converted to the column's, and is no part of its name."""
    found = heading(header)
    if not column.chosen and key(header) != found.stem and key(header) in column.keys:
        return False
    if found.unit is None:
        return looks_like_unit(found.remark) and (column.yearly or column.whole or not column.measure.is_plain)
    if column.factor(found.unit):
        return False
    return found.bracketed or bool(found.stem and found.unit.length and column.measure.length)


def looks_like_unit(remark: str) -> bool:
    """As against a word of comment, such as (observed) or (2022)."""
    if simplify(remark) in _SHORT_REMARKS or not re.search(r"[^\W\d]", remark):
        return False
    return len(remark) <= 3 or bool(re.search(r"[/^²³]|[a-z][23]\b|cubic|c[uú]bic", remark.lower()))


def with_mapping(columns: Iterable[Column], mapping: Mapping[str, str | None] | None) -> list[Column]:
    """The columns, with the headers that the user chose for some."""
    chosen = mapping or {}
    return [
        replace(column, aliases=(header,), required=True, chosen=True)
        if (header := chosen.get(column.name))
        else column
        for column in columns
    ]


def _by_ending(header: str) -> Heading:
    """The longest run of last words that is a unit, as in 'flow_m3_s' or 'Volume em mil m³'."""
    words = [word for word in re.split(r"[\s_,]+|(?=%)|(?<=[a-z])(?=(?:H?M3s?|Hm3|Cfs|Ft|Cm|Km2?)$)", header) if word]
    for start in range(max(len(words) - 5, int(len(words) > 1)), len(words)):
        *first, last = words[start:]
        unit = parse_unit(" ".join([*first, last]))
        if unit is None and first and last.lower() in ("s", "seg", "h", "ano", "year"):
            unit = parse_unit(f"{' '.join(first)}/{last}")
        if unit and last != "1" and (start or not unit.is_plain):
            return Heading(key(" ".join(words[:start])), unit)
    return Heading(key(header))
