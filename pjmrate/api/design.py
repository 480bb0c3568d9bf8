"""Sizing and design reviews."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Unpack

from pjmrate.api.jobs.inputs import File, arranged
from pjmrate.api.jobs.job import ArrangedJob, Context
from pjmrate.api.jobs.keywords import Arrangement, ArrangementAndDocuments, run
from pjmrate.api.jobs.result import Medium, Outcome, document_files
from pjmrate.api.requirements import checked_system
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.shapes import Bars
from pjmrate.errors import InputError
from pjmrate.reports.design import MOST_REVIEWED
from pjmrate.reports.design.results import design_cautions
from pjmrate.reports.design.review import review_document, review_summary, review_working
from pjmrate.reports.design.size import sizing_document, sizing_notes
from pjmrate.reports.design.summary import verdict_sentence
from pjmrate.reports.render.document import Document, Heading
from pjmrate.studies.design.checks import DOUBTFUL, PASS
from pjmrate.studies.design.idle import effective_settings, idle_inputs
from pjmrate.studies.design.requirement import Requirement
from pjmrate.studies.design.review import Review
from pjmrate.studies.design.size import Shortlist, Sizing, matching, size_columns, size_row

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["Requirement", "ReviewJob", "SizeJob", "few_of_each", "joined", "review", "size"]


def few_of_each(shapes: Sequence[str]) -> int:
    """How many of a shape fit on a screen."""
    return 20 if len(shapes) == 1 else 5


def joined(documents: Sequence[Document]) -> Document:
    """One after the other, under the first one's title."""
    first, *others = documents
    more = [block for other in others for block in (Heading(other.title), *other.blocks)]
    return replace(first, blocks=[*first.blocks, *more])


@dataclass(frozen=True, kw_only=True)
class SizeJob(ArrangedJob):
    command = "size"

    requirement: Requirement
    shapes: tuple[str, ...] = ()
    materials: tuple[str, ...] = ()
    top: int | None = None
    by_shape: bool = False  # `top` then counts those of each shape
    units: str = "us"

    def work(self, context: Context) -> Outcome:
        system = checked_system(self.units)
        candidates = [
            arranged(one, self.parallel, self.derating, self.flat and isinstance(one.shape, Bars))
            for one in matching(context.catalog.conductors, self.shapes, self.materials)
            if one.parallel == 1 or not self.parallel
        ]
        sizing = Sizing({one.name: one for one in candidates}.values(), context.profile, self.requirement)
        if self.by_shape:
            listed = sizing.shortlist(self.top)
            reviews = listed.reviews
        else:
            reviews = sizing.lightest(self.top)
            listed = Shortlist.of(reviews, cut_short=len(reviews) == self.top)
        context.idle |= idle_inputs(reviews)
        context.effective |= effective_settings(self.requirement)
        if not any(isinstance(one.shape, Bars) for one in sizing.candidates):
            context.no_effect("no bar is among the candidates", "flat")
        return Outcome(
            rows=lambda: map(size_row, reviews),
            csv=None if reviews else lambda _stamp: [",".join([*size_columns(self.requirement), "record"]) + "\n"],
            document=lambda medium: sizing_document(sizing, listed, system, medium is Medium.SCREEN),
            studies=[review.study for review in reviews],
            notes=sizing_notes(sizing, listed),
        )


@dataclass(frozen=True, kw_only=True)
class ReviewJob(ArrangedJob):
    command = "review"

    conductors: tuple[str | Conductor, ...]
    requirement: Requirement
    units: str = "us"

    def work(self, context: Context) -> Outcome:
        if not 0 < len(self.conductors) <= MOST_REVIEWED:
            raise InputError(f"a design review compares 1 to {MOST_REVIEWED} conductors.", "review")
        system, studies = checked_system(self.units), self.studies(context, self.conductors)
        context.pin(conductors=tuple(study.listed for study in studies))
        reviews = [Review(study, self.requirement) for study in studies]
        rows = [review.row() for review in reviews]
        context.idle |= idle_inputs(reviews)
        context.effective |= effective_settings(self.requirement)
        layouts = {Medium.SCREEN: review_summary, Medium.PAGE: review_working, Medium.PAPER: review_document}
        open_verdicts = [
            review
            for review in reviews
            if review.with_verdict(DOUBTFUL) or (self.requirement.is_mechanical and review.verdict != PASS)
        ]
        return Outcome(
            rows=lambda: rows,
            document=lambda medium: layouts[medium](reviews, system),
            studies=studies,
            notes=[*map(verdict_sentence, open_verdicts), *design_cautions(reviews)],
            files=document_files("design-review"),
        )


def size(
    requirement: Requirement,
    *,
    shapes: Sequence[str] = (),
    materials: Sequence[str] = (),
    **settings: Unpack[Arrangement],
) -> "DataFrame":
    """The conductors that meet a requirement, lightest first."""
    only = {"shapes": _one_or_more(shapes, "shapes", str), "materials": _one_or_more(materials, "materials", str)}
    fields: dict[str, Any] = {"requirement": _checked(requirement), **only}
    found = run(SizeJob, settings, **fields)[0].frame()
    return found if len(found) else found.reindex(columns=size_columns(requirement))


def review(
    conductors: str | Conductor | Iterable[str | Conductor],
    requirement: Requirement,
    out: File | None = None,
    *,
    units: str = "us",
    **settings: Unpack[ArrangementAndDocuments],
) -> "DataFrame":
    """Each conductor's figures and verdict. With `out`, the review is written there, in "us" or "si" units."""
    named = _one_or_more(conductors, "conductors", str, Conductor)
    fields: dict[str, Any] = {"conductors": named, "requirement": _checked(requirement), "units": str(units)}
    return run(ReviewJob, settings, out=out, **fields)[0].frame()


def _one_or_more(given: object, name: str, *kinds: type) -> tuple[Any, ...]:
    items = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
    for item in items:
        if not isinstance(item, kinds):
            raise InputError(f"{name} must be names, not {item!r:.60}.", name)
    return items


def _checked(requirement: object) -> Requirement:
    if not isinstance(requirement, Requirement):
        raise InputError(f"the requirement must be such as Requirement(3000, 40), not {requirement!r:.60}.")
    return requirement
