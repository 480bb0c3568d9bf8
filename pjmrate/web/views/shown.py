"""A view turns a form into what the page shows and what it offers to download."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from pjmrate.api.jobs.doors import Document, Medium, Result
from pjmrate.web.forms import Form

_LABELS = {"xlsx": "Excel", "pdf": "PDF", "csv": "CSV", "toml": "Profile", "record": "Record"}


class Download(NamedTuple):
    label: str
    file: str
    make: Callable[[], bytes]


@dataclass
class Shown:
    document: Document
    downloads: dict[str, Download] = field(default_factory=dict)  # by the value of `download` in the address
    advice: Sequence[str] = ()  # notes that may name cures

    @classmethod
    def of(cls, result: Result) -> "Shown":
        return cls(
            result.document(Medium.PAGE), downloads_of(result), () if result.outcome.passed else result.outcome.notes
        )


def downloads_of(result: Result) -> dict[str, Download]:
    """The first of each kind among the job's files, its TROLIE proposals, and its record."""
    downloads: dict[str, Download] = {}
    for name in result.outcome.files:
        if name.startswith("trolie-"):
            downloads[PurePath(name).stem] = Download("TROLIE", name, partial(result.file, name))
        elif (kind := PurePath(name).suffix[1:]) in _LABELS:
            downloads.setdefault(kind, Download(_LABELS[kind], name, partial(result.file, name)))
    return downloads | {"record": Download("Record", "record.json", lambda: result.record.as_json().encode())}


class View(NamedTuple):
    label: str
    template: str  # of its own fields
    show: Callable[[Form], Shown | None]
    prompt: str = ""  # until there is something to show
    uploads: Mapping[str, str] = {}  # by field, the kind of file, as `inspect` names it
