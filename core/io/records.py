"""The rows of a web service's reply in XML or JSON: its longest list of flat records."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..messages import InputError
from .cells import tidy

RECORD_SUFFIXES = (".xml", ".json")
_DEEPEST = 6


def record_rows(file: Path, data: bytes) -> list[list[Any]]:
    """The names, and then a row for each record."""
    from defusedxml import ElementTree

    try:
        is_xml = file.suffix.lower() == ".xml"
        lists = _xml_lists(ElementTree.fromstring(data)) if is_xml else _json_lists(json.loads(data), 0)
        records = max(lists, key=lambda found: sum(map(len, found)), default=[])
    except (ElementTree.ParseError, LookupError, ValueError, RecursionError) as error:
        raise InputError("{file} is not a text table. Save it as CSV or .xlsx.", file=file) from error
    names = list(dict.fromkeys(name for record in records for name in record))
    return [names, *([_cell(record.get(name)) for name in names] for record in records)] if names else []


def _cell(value: Any) -> Any:
    """These formats have decimal points, so 1.234 is in no doubt."""
    value = tidy(value)
    is_decimal = isinstance(value, str) and "." in value and value.lstrip("-").replace(".", "", 1).isdecimal()
    return float(value) if is_decimal else value


def _xml_lists(root: Any) -> Iterator[list[dict[str, Any]]]:
    for parent in root.iter():
        flat = [child for child in parent if len(child) and not any(map(len, child))]
        yield [{field.tag.rpartition("}")[2]: field.text for field in child} for child in flat]


def _json_lists(node: Any, depth: int) -> Iterator[list[dict[str, Any]]]:
    if isinstance(node, list):
        records = (item for item in node if isinstance(item, dict))
        yield [{name: cell for name, cell in item.items() if not isinstance(cell, dict | list)} for item in records]
    elif isinstance(node, dict) and depth < _DEEPEST:
        for child in node.values():
            yield from _json_lists(child, depth + 1)
