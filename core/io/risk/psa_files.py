"""The files of an Open-PSA model, and the definitions in their containers."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from defusedxml import DefusedXmlException, ElementTree

from ...messages import InputError, Notices, tr
from ...risk.fault_tree import mistake_at
from ..parts import Part

MAX_MEGABYTES = 20
_MAX_FILES = 200
_CONTAINERS = ("opsa-mef", "define-fault-tree", "define-component", "model-data")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter", "define-CCF-group")
_NOTES = ("label", "attributes", "include")
_EVENT_TREES = (
    *("define-event-tree", "define-initiating-event", "define-initiating-event-group", "define-rule"),
    *("define-consequence", "define-consequence-group"),
)


class Definition(NamedTuple):
    element: Any
    file: Path
    scope: tuple[str, ...]  # the names of its fault tree and components
    private: bool

    def name_of(self, element: Any) -> str:
        """A private name is known outside its container only by its path."""
        own = element.get("name", "").strip()
        return ".".join([*self.scope, own]) if self.private and own else own


def parse_files(parts: Sequence[Part]) -> Iterator[tuple[Part, Any]]:
    """Each file once, with those that it includes from its own folder."""
    waiting, seen = list(parts), set()
    while waiting:
        part = waiting.pop(0)
        if part.path.resolve() in seen:
            continue
        seen.add(part.path.resolve())
        if len(seen) > _MAX_FILES:
            raise InputError("The model has more than {limit} files. Join some.", limit=_MAX_FILES)
        yield part, (root := _parse(part))
        for element in root.iter("include"):
            name = element.get("file") or element.get("href") or ""
            file = (part.path.parent / name).resolve()
            if file in {other.path.resolve() for other in parts}:
                continue
            if not (file.is_relative_to(part.path.parent.resolve()) and file.is_file()):
                raise InputError(
                    "{file} includes '{name}', which is not in its folder. Give that file too.",
                    file=part.path,
                    name=name,
                )
            waiting.append(Part.of(file))


def definitions_in(file: Path, root: Any, log: Notices) -> Iterator[Definition]:
    waiting = [Definition(root, file, (), False)]
    while waiting:
        found = waiting.pop()
        element = found.element
        found = found._replace(private=element.get("role", "private" if found.private else "") == "private")
        if element.tag in _CONTAINERS:
            scope = (*found.scope, element.get("name", "")) if element.tag.startswith("define") else found.scope
            waiting.extend(found._replace(element=child, scope=scope) for child in reversed(children(element)))
        elif element.tag in _DEFINITIONS:
            yield found
        elif element.tag in _EVENT_TREES:
            log.warn("event_trees_unread", "The event trees in {file} are not read.", file=file.name)
        else:
            name = element.get("name", element.tag)
            raise mistake_at({name: str(file)}, name, unsupported(element))


def unsupported(element: Any) -> str:
    return tr("<{tag}> is not read in this form. Use plain gates and probabilities.", tag=element.tag)


def _parse(part: Part) -> Any:
    file = part.path
    if part.file == file and file.stat().st_size > MAX_MEGABYTES * 1e6:
        raise InputError("{file} is larger than {limit} MB. Split it.", file=file, limit=MAX_MEGABYTES)
    data = part.read(MAX_MEGABYTES)
    try:
        root = ElementTree.fromstring(data)
    except DefusedXmlException as error:
        raise InputError("{file} declares XML entities, which are unsafe. Remove them.", file=file) from error
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError("{file} is not valid XML ({error}). Correct it.", file=file, error=str(error)) from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def children(element: Any) -> list[Any]:
    return [child for child in element if child.tag not in _NOTES]
