"""One workbook for many conductors, in which the user picks one from a list."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from pjmrate.api.jobs.inputs import File
from pjmrate.api.jobs.job import Context, Job
from pjmrate.api.jobs.keywords import InputsAndDocuments, run
from pjmrate.api.jobs.result import Outcome, Result
from pjmrate.api.tables.report import summary_rows
from pjmrate.api.tables.steady import by_day_and_night
from pjmrate.assumptions.profile import DESIGN_AMBIENT, Profile
from pjmrate.assumptions.records.figures import columns_of
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError, located, warn
from pjmrate.progress import steps
from pjmrate.reports.render.document import Document
from pjmrate.reports.tables import pages
from pjmrate.studies.tables.rating_table import ConductorReport, RatingTable, rate_all
from pjmrate.studies.tables.selection import Listed, Selection, list_names, refusal

FILE = "conductor-ratings.xlsx"
_USUAL_OPENING = "4 in sch 80 6063 pipe"  # the guide's worked example


@dataclass(frozen=True, kw_only=True)
class WorkbookJob(Job):
    command = "workbook"
    profile_parts = ("ratings", "ambient")

    conductors: tuple[str | Conductor, ...] = ()  # none for the whole catalog
    opening: Conductor | None = None  # listed too; else it opens with the first that is named
    compare_wind_mps: float | None = None

    def work(self, context: Context) -> Outcome:
        selection = self._selection(context)
        # A setting with an input cell serves whatever conductor is typed in later.
        inputs = {one.setting.field: one.value for one in selection.settings.values()}
        context.effective |= inputs.keys() - {"frequency_hz"}
        opening = {
            "opening_amps": selection.report.table.amps,
            "comparison_amps": np.array(selection.report.comparison),
        }
        studies = [one.study for one in selection.listed if not one.refusal]

        @cache
        def rows() -> list[dict[str, Any]]:
            amps = [rate_all(study, np.array([DESIGN_AMBIENT])) for study in steps(studies, "Rating")]
            return summary_rows(pages.summary_table(studies, amps, DESIGN_AMBIENT), studies)

        def workbook(result: Result) -> bytes:
            from pjmrate.reports.tables.workbook.dropdown import dropdown_workbook

            return dropdown_workbook(selection, result.finished(Document("", "", [])))

        told = f"Conductors listed: {len(selection.listed)}. It opens with {selection.opening.name}."
        return Outcome(
            rows=rows,
            figures=lambda: columns_of(rows()) | columns_of([{"inputs": inputs}]) | opening,
            document=lambda _: Document("Drop-down workbook", told, []),
            studies=studies,
            files={FILE: workbook},
        )

    def _selection(self, context: Context) -> Selection:
        named = [context.catalog.find(one) if isinstance(one, str) else one for one in self.conductors]
        conductors = list(dict.fromkeys([*(named or context.catalog.conductors), *filter(None, [self.opening])]))
        context.conductors += conductors
        profile = _steady_only(context.profile)
        studies = [by_day_and_night(Study(conductor, profile)) for conductor in conductors]
        listed = [Listed(name, one, refusal(one)) for name, one in zip(list_names(conductors), studies, strict=True)]
        opening = self._opening(listed).study
        context.pin(conductors=tuple(conductors), opening=opening.listed)
        with located(opening.listed.name):
            return Selection(listed, ConductorReport.of(RatingTable.of(opening), self.compare_wind_mps))

    def _opening(self, listed: list[Listed]) -> Listed:
        covered, refused = [one for one in listed if not one.refusal], [one for one in listed if one.refusal]
        if not covered:
            raise InputError(refused[0].refusal)
        if refused:
            warn(f"{len(refused)} of the conductors will show a message in place of ratings: {refused[0].refusal}")
        wanted = [one for one in covered if one.study.listed == self.opening]
        usual = [one for one in covered if one.name == _USUAL_OPENING and not self.conductors]
        return (wanted or usual or covered)[0]


def _steady_only(profile: Profile) -> Profile:
    if left_out := [rating.name for rating in profile.ratings if rating.duration]:
        warn(f"A cell cannot work out a short-time rating, so {', '.join(left_out)} is left out. `report` has it.")
    return replace(profile, ratings=tuple(rating for rating in profile.ratings if not rating.duration))


def workbook(
    conductors: str | Conductor | Iterable[str | Conductor] = (),
    out: File = "output",
    *,
    compare_wind_mps: float | None = None,
    **settings: Unpack[InputsAndDocuments],
) -> Path:
    """Write one workbook with a drop-down of these conductors, or of the whole catalog. Returns the file."""
    named = (conductors,) if isinstance(conductors, str | Conductor) else tuple(conductors)
    return run(WorkbookJob, settings, out=out, conductors=named, compare_wind_mps=compare_wind_mps)[1][0]
