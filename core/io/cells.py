"""Read names and blanks as people type them."""

import re
import unicodedata
from functools import lru_cache
from typing import Any

PLAIN_FORMS = {0xA0: " ", **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}}  # of full-width characters
BLANKS = frozenset({"na", "n/a", "#n/a", "#n/d", "nan", "null", "none", "-", "--", "–", "—"})


class Share(float):
    """A workbook's number that is shown as a percentage, and stored as a fraction whatever its header says."""


@lru_cache(maxsize=4096)
def simplify(name: str) -> str:
    """A name without case, accents or punctuation: 'Volume (hm³)' gives 'volume_hm3'."""
    letters = unicodedata.normalize("NFKD", name.replace("€", "eur")).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "_", letters.lower()).strip("_")


def tidy(cell: Any) -> Any:
    """Text trimmed, with plain spaces and composed accents, or None if nothing is left; other cells as they are."""
    if not isinstance(cell, str):
        return cell
    return (cell if cell.isascii() else unicodedata.normalize("NFC", cell.translate(PLAIN_FORMS))).strip() or None


def is_blank(cell: Any) -> bool:
    return cell is None or cell != cell or (isinstance(cell, str) and cell.lower() in BLANKS)


def as_text(cell: Any) -> str:
    if cell is None or cell != cell:
        return ""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()
