"""Sizing and design reviews."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pjmrate.api.inputs import File, Files, catalog_of, frame, single_profile, study_of
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.record import Record
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.reports.design import MOST_REVIEWED, review_document, sizing_document
from pjmrate.reports.render.document import Document
from pjmrate.studies.design import size as sizing
from pjmrate.studies.design.size import Requirement

if TYPE_CHECKING:
    from pandas import DataFrame

Rows = list[dict[str, Any]]


def run_sizing(
    candidates: Sequence[Conductor], profile: Profile, requirement: Requirement, most: int | None
) -> tuple[Rows, list[Study], Document, Record]:
    rows, by_name = sizing.size(candidates, profile, requirement, most), {one.name: one for one in candidates}
    studies = [Study(by_name[row["conductor"]], profile) for row in rows]
    record = Record.of(profile, [study.listed for study in studies], shared=True, **asdict(requirement))
    return rows, studies, sizing_document(rows, studies, requirement, record), record


def run_review(studies: Sequence[Study], requirement: Requirement) -> tuple[Rows, Document, Document, Record]:
    """The results, the whole document, its results alone, and the record."""
    if not 0 < len(studies) <= MOST_REVIEWED:
        raise InputError(f"a design review compares 1 to {MOST_REVIEWED} conductors.", "review")
    rows, curves = (
        [sizing.assess(study, requirement) for study in studies],
        [sizing.sensitivities(study, requirement) for study in studies],
    )
    record = Record.of(studies[0].profile, [study.listed for study in studies], **asdict(requirement))
    return (
        rows,
        review_document(studies, rows, curves, requirement, record),
        review_document(studies, rows, [], requirement, record),
        record,
    )


def size(
    requirement: Requirement,
    *,
    shapes: Sequence[str] = (),
    materials: Sequence[str] = (),
    catalog: Files = (),
    **settings: Any,
) -> "DataFrame":
    """The conductors that meet a requirement, lightest first."""
    listed = catalog_of(catalog)
    return frame(
        sizing.size(
            sizing.matching(listed.conductors, shapes, materials), single_profile(listed, settings), requirement
        )
    )


def review(
    conductors: Iterable[str | Conductor],
    requirement: Requirement,
    out: File | None = None,
    *,
    pdf_engine: str = "auto",
    **settings: Any,
) -> "DataFrame":
    """Pass or fail for each conductor. With `out`, the design review is written there as Excel and PDF."""
    from pjmrate.api.publishing import write_document

    rows, document, _, _ = run_review([study_of(conductor, settings) for conductor in conductors], requirement)
    if out is not None:
        write_document(document, Path(out), "design-review", pdf_engine)
    return frame(rows)
