"""Notices as ``summary.json`` holds them."""

from collections.abc import Mapping
from typing import Any

from ..messages import Notice


def notice_record(notice: Notice) -> dict[str, Any]:
    """With its words in every language, so that a later release prints it whatever has been reworded since."""
    return {"code": notice.code, "level": notice.level, "values": notice.values, "text": notice.translations()}


def stored_notices(summary: Mapping[str, Any]) -> list[Notice]:
    if "notices" in summary:
        return [Notice(item["code"], item["level"], item["values"], item["text"]) for item in summary["notices"]]
    # Release 0.1.0 stored only the words, in the run's language. Those about the ZAS name it in both.
    language, rule = summary.get("inputs", {}).get("language", "en"), summary.get("zas_rule_text")
    warnings = [("zas_stored" if "ZAS" in text else "stored", text) for text in summary.get("warnings", ())]
    notes = [("zas_rule" if text == rule else "stored", text) for text in summary.get("assumptions", ())]
    return [
        *(Notice(code, "warning", {}, {language: text}) for code, text in warnings),
        *(Notice(code, "note", {}, {language: text}) for code, text in notes),
    ]
