"""What the page offers for a file that was refused: the cures that the message names, and a look at the file."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from pjmrate.api.inspect import InspectJob, inspect_source
from pjmrate.api.jobs.doors import Document
from pjmrate.errors import InputError, collecting_warnings
from pjmrate.web.forms import Form

_LABELS = {
    "sheet": "Read the sheet {}",
    "column": "Map {}",
    "set": "Supply a value, like {}",
    "ignore": "Leave out {}",
    "timezone": "Take the times as {}",
}
_CURE = re.compile(rf'--({"|".join(_LABELS)}) "([^"\n]+)"')
_MOST_CURES, _MOST_PREVIEWS = 16, 3


class Cure(NamedTuple):
    field: str
    value: str
    label: str
    adds: bool  # to a list, in place of replacing the field's text


def cures_in(messages: Iterable[str]) -> list[Cure]:
    found = dict.fromkeys(pair for message in messages for pair in _CURE.findall(message))
    cures = [
        Cure(field, value, _LABELS[field].format(value), field in ("column", "set", "ignore")) for field, value in found
    ]
    return cures[:_MOST_CURES]


def previews(form: Form, uploads: Mapping[str, str], message: str) -> list[Document]:
    """Of the files that the message names; failing that, of all."""
    files = [(source, kind) for field, kind in uploads.items() for source in form.files.get(field, ())]
    named = [(source, kind) for source, kind in files if source.name in message]
    with suppress(InputError), collecting_warnings():
        job = InspectJob(**form.job_fields(True), timezone=form.typed.get("timezone"))
        return [inspect_source(*file, job).document(preview=True) for file in (named or files)[:_MOST_PREVIEWS]]
    return []
