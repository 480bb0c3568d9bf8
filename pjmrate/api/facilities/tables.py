"""Facility tables and data sheets, and the template of a facility list."""

import gc
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

import numpy as np

from pjmrate.api.catalogs import write_template
from pjmrate.api.facilities.base import FacilityKeywords, ListJob, figures_of, frame_of, refusal_of, with_readiness
from pjmrate.api.jobs.inputs import File
from pjmrate.api.jobs.job import Context, Job
from pjmrate.api.jobs.keywords import Catalogs, job_fields
from pjmrate.api.jobs.result import Maker, Medium, Outcome, Result
from pjmrate.assumptions.records.figures import Columns
from pjmrate.reports.facilities import template
from pjmrate.reports.facilities.fleet import FleetReport
from pjmrate.reports.facilities.rows import tables_csv
from pjmrate.reports.render.document import Document
from pjmrate.reports.render.excel import as_excel
from pjmrate.reports.render.pdf import as_pdf
from pjmrate.studies.facilities import readiness
from pjmrate.studies.facilities.facility import studies_of
from pjmrate.studies.facilities.tables import FacilityTables

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_SHOWN = {Medium.SCREEN: 200, Medium.PAGE: 10}


@dataclass(frozen=True, kw_only=True)
class FacilityJob(ListJob):
    command = "facility"
    profile_parts = ("ratings", "ambient", "seasons", "rated_as")

    def work(self, context: Context) -> Outcome:
        facilities, profile, screening = self.read(context)
        tables = FacilityTables.of(facilities, profile, screening)
        context.no_effect("a facility's table has no times", "timezone")
        ratings = tables.ratings
        report = FleetReport(tables, readiness.of_tables(ratings), readiness.notes_on(ratings), f"{self.stem}-ratings")
        return Outcome(
            rows=tables.records,
            csv=partial(tables_csv, tables),
            figures=partial(_figures, tables),
            document=partial(_document, report),
            studies=studies_of(ratings.facilities),
            notes=with_readiness(report.notes, report.shortfalls),
            files=_files(report),
            family=report.any_volume,
            refusal=refusal_of(screening),
        )


def _figures(tables: FacilityTables) -> Columns:
    in_seasons = {"season_c": tables.season_cases[0], "element_amps": np.concatenate(tables.elements_in_seasons)}
    return {**figures_of(tables.ratings), **in_seasons}


def _document(report: FleetReport, medium: Medium) -> Document:
    return report.paper() if medium is Medium.PAPER else report.brief(_MOST_SHOWN[medium], medium is Medium.PAGE)


def _files(report: FleetReport) -> dict[str, Maker]:
    volumes = report.volumes()

    def workbook(result: Result) -> bytes:
        content = as_excel(result.finished(report.workbook()))
        if volumes:
            gc.collect()  # Its millions of cells hang in reference cycles, and the volumes need that memory.
        return content

    def pdf(document: Callable[[], Document], result: Result) -> bytes:
        engine = result.output.pdf_engine
        # The index and a short last volume would otherwise go to the slower engine, and look unlike the others.
        return as_pdf(result.finished(document()), "typst" if volumes and engine == "auto" else engine)

    return {
        f"{report.stem}.xlsx": workbook,
        f"{report.stem}.pdf": partial(pdf, report.paper),
        f"{report.stem}.csv": Result.csv,
        **{name: partial(pdf, partial(report.volume, indices)) for name, indices in volumes.items()},
    }


def facility(facilities: File, **options: Unpack[FacilityKeywords]) -> "DataFrame":
    """Each facility's ratings by ambient, with its limiting and next limiting element. `out` gets the data sheets."""
    return frame_of(FacilityJob, facilities, options)


def facility_template(file: File, **catalogs: Unpack[Catalogs]) -> Path:
    """Write an empty, commented facility list, with the profile's ratings and classes and the catalog's conductors."""
    context = Context(Job(**job_fields(Job, catalogs)))
    return write_template(file, template.facility_template(context.profile, context.catalog))
