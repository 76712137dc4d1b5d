"""Roads, facilities and place names from OpenStreetMap, within the usage policy of the public Overpass servers."""

import time
from functools import partial
from pathlib import Path

from defusedxml import DefusedXmlException, ElementTree

from ...messages import journal, phrase, use_journal
from ...messages.journal import Journal
from ..osm import CRITICAL, SETTLEMENTS, read_theme
from .area import Area, save_features
from .cache import DAY
from .store import Store
from .tiling import TILINGS, Sheet
from .web import DownloadError, Passing, is_remote, save, unreadable, with_retries

RENEWAL_DAYS = 90
_DAILY_REQUESTS, _DAILY_BYTES = 10_000, 1_000_000_000  # the policy's
_LARGEST_ANSWER = 300_000_000  # bytes
# One request serves the three layers.
_QUERY = (
    '[out:xml][timeout:180];(way["highway"]({box});nwr["amenity"~"^({amenities})$"]({box});'
    'node["place"~"^({places})$"]["name"]({box}););(._;>;);out;'
)


def save_osm(store: Store, area: Area, layer: str, folder: Path) -> Path | None:
    sheets = TILINGS[store.source.name].meeting(area.around)
    files = [
        store.entry(f"{sheet.name}.osm", partial(_ask, store, sheet), days=RENEWAL_DAYS, turn="query")
        for sheet in sheets
    ]
    with use_journal(Journal()):  # one note will do for all
        frames = [read_theme(file, str(file), layer, None) for file in files]
    store.credit(layer, *files)
    journal().assume(
        "osm_downloaded", "OpenStreetMap is drawn by volunteers. Roads, facilities and places may be missing from it."
    )
    return save_features(frames, area, folder / f"{layer}.gpkg")


def _ask(store: Store, sheet: Sheet, target: Path) -> None:
    """A folder holds the answers under the cache's own names."""
    address = store.locate("interpreter" if is_remote(store.address) else target.name)
    if store.address == store.source.address:
        _keep_to_policy(store)
    west, south, east, north = sheet.bounds
    box = f"{south:.1f},{west:.1f},{north:.1f},{east:.1f}"
    query = _QUERY.format(box=box, amenities="|".join(CRITICAL), places="|".join(SETTLEMENTS))

    def attempt() -> None:
        save(address, target, _LARGEST_ANSWER, store.source.title, {"data": query})
        _check(target, address)

    with_retries(address, attempt)


def _keep_to_policy(store: Store) -> None:
    recent = [
        status.st_size for file in store.shelf.glob("*.osm") if time.time() - (status := file.stat()).st_mtime < DAY
    ]
    if len(recent) >= _DAILY_REQUESTS or sum(recent) >= _DAILY_BYTES:
        cause = phrase("a day's fair use of the public server is spent. Go on tomorrow, or give an extract (.osm.pbf).")
        raise DownloadError(store.source.title, cause)


def _check(answer: Path, address: str) -> None:
    """A query that runs out of time or memory still answers 200, with a remark after what it had found."""
    tag = ""
    try:
        for _, element in ElementTree.iterparse(answer):
            if (tag := element.tag) == "remark":
                raise Passing(phrase("the server cut its answer short ({remark}).", remark=str(element.text).strip()))
            element.clear()
    except (ElementTree.ParseError, DefusedXmlException):
        tag = ""
    if tag != "osm":
        raise unreadable(address)
