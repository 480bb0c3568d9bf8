"""The workbooks and PDFs of one conductor or many, on every core."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple, Unpack

import numpy as np

from pjmrate.api.jobs.inputs import File
from pjmrate.api.jobs.job import ArrangedJob, Context
from pjmrate.api.jobs.keywords import ArrangementAndDocuments, run
from pjmrate.api.jobs.result import Medium, Outcome, Output, Result
from pjmrate.api.tables.steady import by_day_and_night
from pjmrate.assumptions.account import Account
from pjmrate.assumptions.profile import DESIGN_AMBIENT
from pjmrate.assumptions.records.figures import columns_of
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError, collecting_warnings, located, warn
from pjmrate.progress import steps
from pjmrate.reports.render.document import Document, Table
from pjmrate.reports.render.excel import as_excel
from pjmrate.reports.render.files import file_stem, file_stems, write_files
from pjmrate.reports.render.pdf.in_parts import as_long_pdf
from pjmrate.reports.tables import pages
from pjmrate.studies.tables.rating_table import ConductorReport, RatingTable, rate_all, settings_of_workbook
from pjmrate.thermal.methods import method_for
from pjmrate.units import Array

MANY_CONDUCTORS = 4  # from here on, Typst and every core
_MOST_PROCESSES = 60  # Windows allows no more
_OF_WIND = {"wind_angle", "high_wind_exponent"}  # The Comparison Tables have wind, even where the ratings have none.
_SUMMARY, _BOOK = "summary", "rating-book"


class Rated(NamedTuple):
    table: RatingTable
    design_amps: Array

    @classmethod
    def of(cls, study: Study) -> "Rated":
        return cls(RatingTable.of(study), rate_all(study, np.array([DESIGN_AMBIENT])))


@dataclass(frozen=True, kw_only=True)
class ReportJob(ArrangedJob):
    command = "report"
    profile_parts = ("ratings", "ambient")

    conductors: tuple[str | Conductor, ...] = ()
    everything: bool = False
    compare_wind_mps: float | None = None
    values_only: bool = False

    def work(self, context: Context) -> Outcome:
        if self.everything == bool(self.conductors):
            raise InputError("name at least one conductor, or give --all; not both.")
        found = self.studies(context, self.conductors or context.catalog.conductors)
        studies = [by_day_and_night(study) for study in {study.listed: study for study in found}.values()]
        context.pin(conductors=tuple(study.listed for study in studies), everything=False)
        context.effective |= {one.setting.field for one in settings_of_workbook(studies).values()} & _OF_WIND
        if len(studies) == 1:
            return self._of_one(studies[0])
        for study in studies:
            # A setting that one conductor cannot take is refused before any file is replaced.
            with located(study.listed.name):
                conditions = study.conditions(DESIGN_AMBIENT)
                method_for(study.conductor.shape, conditions).convection(study.conductor.shape, conditions)
        return _Batch(self, studies).outcome()

    def _of_one(self, study: Study) -> Outcome:
        rated, stem = Rated.of(study), file_stem(study.conductor.name)
        summary, report = _summary([rated]), ConductorReport.of(rated.table, self.compare_wind_mps)

        def document(medium: Medium) -> Document:
            return pages.report_document(report) if medium is Medium.PAPER else pages.brief_summary(summary, [study])

        def workbook(result: Result) -> bytes:
            from pjmrate.reports.tables.workbook import conductor_workbook

            return conductor_workbook(report, result.finished(Document("", "", [])), not self.values_only)

        grids = {"publication_amps": report.publication, "comparison_amps": np.array(report.comparison)}
        return Outcome(
            rows=lambda: summary_rows(summary, [study]),
            figures=lambda: columns_of(rated.table.records()) | grids,
            document=document,
            value=rated,
            studies=[study],
            files={f"{stem}.xlsx": workbook, f"{stem}.pdf": Result.pdf},
        )


def page_document(result: Result, scale: str) -> Document:
    """What the page shows of a report on one conductor."""
    return result.finished(pages.page_document(result.outcome.value.table, scale), Medium.PAGE)


def _summary(rated: Sequence[Rated]) -> Table:
    return pages.summary_table([one.table.study for one in rated], [one.design_amps for one in rated], DESIGN_AMBIENT)


def summary_rows(summary: Table, studies: Sequence[Study]) -> list[dict[str, Any]]:
    """The table heads a row with the whole phase; these keep the conductor's own name."""
    ratings = [f"{period}_{one.name}_amps" for period in ("day", "night") for one in studies[0].profile.ratings]
    return [
        dict(zip(["conductor", "normal_limit_c", *ratings], [study.conductor.name, *row[1:]], strict=True))
        for study, row in zip(studies, summary.rows, strict=True)
    ]


def _rating_book(result: Result) -> bytes:
    return as_long_pdf(result.document(Medium.PAPER), result.output.pdf_engine)


class _Rendered(NamedTuple):
    files: dict[str, bytes]  # by extension
    pdf_problem: str
    warnings: list[str]
    rated: Rated


class _Batch:
    """Each conductor's files are those of a job of its own. A summary and a rating book go with them."""

    def __init__(self, job: ReportJob, studies: Sequence[Study]) -> None:
        self.job, self.studies = job, studies
        self._rendered: list[Rated] = []  # so that what the workers rated is not rated again
        self.rated = cache(lambda: self._rendered or [Rated.of(study) for study in studies])

    def outcome(self) -> Outcome:
        return Outcome(
            rows=lambda: summary_rows(_summary(self.rated()), self.studies),
            figures=lambda: {"amps": np.array([one.table.amps for one in self.rated()])},
            document=self._document,
            studies=self.studies,
            files={f"{_SUMMARY}.xlsx": self._summary_workbook, f"{_BOOK}.pdf": _rating_book},
            write=self._write,
        )

    def _document(self, medium: Medium) -> Document:
        if medium is Medium.PAPER:
            return pages.book_document(_summary(self.rated()), [one.table for one in self.rated()])
        return pages.brief_summary(_summary(self.rated()), self.studies)

    def _summary_workbook(self, result: Result) -> bytes:
        return as_excel(result.finished(pages.summary_document(_summary(self.rated()), self.studies)))

    def _write(self, result: Result, folder: Path) -> list[Path]:
        output, many = result.output, len(self.studies) >= MANY_CONDUCTORS
        if many and output.pdf_engine == "auto":
            output = replace(output, pdf_engine="typst")
        alone = replace(self.job, **result.context.pinned, profile=result.context.profile)
        jobs = [replace(alone, conductors=(study.listed,)) for study in self.studies]
        render = partial(_render, output=output, accounts=result.accounts)
        stems = file_stems([_SUMMARY, _BOOK, *(study.conductor.name for study in self.studies)])[2:]
        paths, problem, rated = [], "", []
        with closing(_render_all(render, jobs, output.workers if many else 1)) as results:
            for stem, rendered in zip(steps(stems, "Writing reports"), results, strict=True):
                paths += write_files(folder, {f"{stem}{ending}": content for ending, content in rendered.files.items()})
                rated.append(rendered.rated)
                problem = problem or rendered.pdf_problem
                for doubt in rendered.warnings:
                    warn(doubt)
        self._rendered = rated
        makers = {name: make for name, make in result.outcome.files.items() if not (problem and name.endswith(".pdf"))}
        paths += replace(result, output=output).write_each(folder, makers)
        if problem:
            raise InputError(f"Wrote the workbooks to {folder}, but {problem}")
        return paths


def _render(job: ReportJob, output: Output, accounts: list[Account]) -> _Rendered:
    files, problem, conductor = {}, "", job.conductors[0]
    with collecting_warnings() as doubts, located(getattr(conductor, "name", "")):
        context = Context(job, list(accounts))
        result = Result(context, job.work(context), output)
        for name in result.outcome.files:
            try:
                files[Path(name).suffix] = result.file(name)
            except InputError as error:
                if not name.endswith(".pdf"):
                    raise
                problem = str(error)
    return _Rendered(files, problem, doubts, result.outcome.value)


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _render_all(
    render: Callable[[ReportJob], _Rendered], jobs: Sequence[ReportJob], workers: int
) -> Generator[_Rendered, None, None]:
    """Workers only return bytes. One process writes, so an interrupt leaves no half-written file."""
    if workers == 1:
        yield from map(render, jobs)
        return
    # The workers already fill the cores; threads of their own would only fight over them.
    os.environ.update(dict.fromkeys({"OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"} - os.environ.keys(), "1"))
    pool = ProcessPoolExecutor(
        min(workers, len(jobs), _MOST_PROCESSES), multiprocessing.get_context("spawn"), _ignore_interrupts
    )
    try:
        yield from pool.map(render, jobs)
    finally:
        pool.shutdown(cancel_futures=True)


def report(
    conductors: str | Conductor | Iterable[str | Conductor],
    out: File = "output",
    *,
    compare_wind_mps: float | None = None,
    values_only: bool = False,
    workers: int = 1,
    **settings: Unpack[ArrangementAndDocuments],
) -> list[Path]:
    """Write each conductor's workbook and PDF; for several, also a summary and a rating book. Returns the files."""
    named = (conductors,) if isinstance(conductors, str | Conductor) else tuple(conductors)
    own: dict[str, Any] = {"conductors": named, "compare_wind_mps": compare_wind_mps, "values_only": values_only}
    return run(ReportJob, settings, out=out, workers=workers, **own)[1]
