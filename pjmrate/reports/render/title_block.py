"""The title block: whose document it is, and the boxes in which it is signed."""

from collections.abc import Mapping
from typing import NamedTuple

SIGNATURE = "Signature and date"


class Box(NamedTuple):
    label: str
    text: str = ""  # an empty box is there to be filled in by hand


def rows(items: Mapping[str, str]) -> tuple[list[Box], list[Box]]:
    """What the document is, and who signs it."""

    def box(key: str) -> Box:
        return Box(key.replace("_", " ").capitalize(), str(items.get(key, "")))

    about = [box(key) for key in ("company", "project", "number", "revision", "date")]
    return about, [box("prepared_by"), Box(SIGNATURE), box("checked_by"), Box(SIGNATURE)]


def reference(items: Mapping[str, str]) -> str:
    """For the head of every page."""
    revision = f"revision {items['revision']}" if items.get("revision") else ""
    return ", ".join(filter(None, [str(items.get("number", "")), revision]))
