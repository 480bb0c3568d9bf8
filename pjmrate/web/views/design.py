"""The view that sizes a bus and reviews it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from pjmrate import units
from pjmrate.api.design import Requirement, ReviewJob, SizeJob, few_of_each, joined
from pjmrate.api.jobs.doors import Medium, Result
from pjmrate.api.requirements import numbers_of, requirement_of, system_of
from pjmrate.errors import collecting_warnings, warn
from pjmrate.web.forms import Form
from pjmrate.web.views.shown import Download, Shown, View

_REVIEWED = 5  # by default, where only the rating is asked for


def size(form: Form) -> Shown | None:
    """The list and the review share the fields, so one is idle only if it is idle in both."""
    idle: list[list[str]] = []
    shown = _list_and_review(form, idle)
    for message in idle[0] if idle else ():
        if all(message in of_run for of_run in idle):
            warn(re.sub(r"--([\w-]+)", lambda option: f'"{option[1].replace("-", " ").capitalize()}"', message))
    return shown


@contextmanager
def _holding_back(idle: list[list[str]]) -> Iterator[None]:
    """Adds to `idle` a run's warnings that an input has no effect, and lets its others through."""
    with collecting_warnings() as messages:
        yield
    idle.append([message for message in messages if "no effect on this run" in message])
    for message in messages:
        if message not in idle[-1]:
            warn(message)


def _list_and_review(form: Form, idle: list[list[str]]) -> Shown | None:
    profile = form.profile()
    form.typed.setdefault("ambient", "40C")
    numbers, named = numbers_of(form.number, form.typed), []
    phase = {"parallel": form.number("parallel", units.NUMBER), "derating": form.number("derating", units.FRACTION)}
    with form.field("review"):
        named = [form.catalog.find(name) for name in form.listed("review")]
    form.done()
    has_current = numbers["current"] is not None or numbers["mva"] is not None
    if not has_current and not (named and numbers["fault"]):
        return None
    requirement = _requirement(numbers, form.typed, has_current)
    required = {"requirement": requirement, "units": system_of(form.typed), **phase}
    sized = None
    if has_current:
        shapes, materials = form.listed("only_shape"), form.listed("only_material")
        listing = {"shapes": shapes, "materials": materials, "top": few_of_each(shapes), "by_shape": True}
        with _holding_back(idle):
            sized = form.run(SizeJob, profile, **listing, **required)
    listed = [study.listed for study in sized.outcome.studies] if sized else []
    reviewed = tuple(named or listed[: 1 if requirement.is_mechanical else _REVIEWED])
    documents = [sized.document(Medium.PAGE)] if sized else []
    if not reviewed:
        return Shown(documents[0])
    with _holding_back(idle):
        review = form.run(ReviewJob, profile, conductors=reviewed, **required)
    if named or requirement.is_mechanical:
        documents.insert(0 if named else 1, review.document(Medium.PAGE))
    return Shown(joined(documents), _downloads(review))


def _requirement(numbers: dict[str, float | None], texts: dict[str, str], has_current: bool) -> Requirement:
    """The form always holds an ambient and an emergency rating, whether or not they are wanted."""
    if numbers["emergency"] is None and numbers["emergency_mva"] is None:
        texts = {name: text for name, text in texts.items() if name != "emergency_rating"}
    return requirement_of(numbers if has_current else numbers | {"ambient": None}, texts)


def _downloads(review: Result) -> dict[str, Download]:
    def download(kind: str, label: str) -> Download:
        name = f"design-review.{kind}"
        return Download(f"Design review, {label}", name, lambda: review.file(name))

    return {"xlsx": download("xlsx", "Excel"), "pdf": download("pdf", "PDF")}


VIEWS = {"size": View("Size a bus", "size", size, "Enter the current, or the MVA and kV, that the bus must carry.")}
