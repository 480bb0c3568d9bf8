"""Sizing and design reviews."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

from pjmrate.api.jobs.inputs import File, arranged
from pjmrate.api.jobs.job import ArrangedJob, Context
from pjmrate.api.jobs.keywords import Arrangement, ArrangementAndDocuments, run
from pjmrate.api.jobs.result import Medium, Outcome, document_files
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.shapes import Bars
from pjmrate.errors import InputError
from pjmrate.reports.design import MOST_REVIEWED, fittings_caution, review_document, sizing_document
from pjmrate.reports.render.document import Document
from pjmrate.studies.design import size as sizing
from pjmrate.studies.design.size import Requirement, required_amps

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["Requirement", "ReviewJob", "SizeJob", "required_amps", "review", "size"]


def _fittings_notes(rows: Sequence[dict[str, Any]]) -> list[str]:
    hot = [row["conductor"] for row in rows if row["over_120_c"]]
    return [fittings_caution(hot)] if hot else []


@dataclass(frozen=True, kw_only=True)
class SizeJob(ArrangedJob):
    command = "size"

    requirement: Requirement
    shapes: tuple[str, ...] = ()
    materials: tuple[str, ...] = ()
    top: int | None = None

    def work(self, context: Context) -> Outcome:
        candidates = [
            arranged(one, self.parallel, self.derating, self.flat and isinstance(one.shape, Bars))
            for one in sizing.matching(context.catalog.conductors, self.shapes, self.materials)
            if one.parallel == 1 or not self.parallel
        ]
        by_name = {one.name: one for one in candidates}
        rows = sizing.size(by_name.values(), context.profile, self.requirement, self.top)
        studies = [Study(by_name[row["conductor"]], context.profile) for row in rows]
        return Outcome(
            rows=lambda: rows,
            document=lambda _: sizing_document(rows, studies, self.requirement),
            studies=studies,
            notes=_fittings_notes(rows) if rows else ["No conductor meets this."],
        )


@dataclass(frozen=True, kw_only=True)
class ReviewJob(ArrangedJob):
    command = "review"

    conductors: tuple[str | Conductor, ...]
    requirement: Requirement

    def work(self, context: Context) -> Outcome:
        if not 0 < len(self.conductors) <= MOST_REVIEWED:
            raise InputError(f"a design review compares 1 to {MOST_REVIEWED} conductors.", "review")
        studies = self.studies(context, self.conductors)
        context.pin(conductors=tuple(study.listed for study in studies))
        rows = [sizing.assess(study, self.requirement) for study in studies]

        def document(medium: Medium) -> Document:
            drawn = [] if medium is Medium.SCREEN else studies
            curves = [sizing.sensitivities(study, self.requirement) for study in drawn]
            return review_document(studies, rows, curves, self.requirement)

        return Outcome(
            rows=lambda: rows,
            document=document,
            studies=studies,
            notes=_fittings_notes(rows),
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
    return run(SizeJob, settings, requirement=requirement, shapes=tuple(shapes), materials=tuple(materials))[0].frame()


def review(
    conductors: Iterable[str | Conductor],
    requirement: Requirement,
    out: File | None = None,
    **settings: Unpack[ArrangementAndDocuments],
) -> "DataFrame":
    """Pass or fail for each conductor. With `out`, the design review is written there as Excel and PDF."""
    return run(ReviewJob, settings, out=out, conductors=tuple(conductors), requirement=requirement)[0].frame()
