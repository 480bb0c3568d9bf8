"""Writes the workbooks and PDFs of one conductor or many, on every core."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pjmrate.api.inputs import File, study_of
from pjmrate.assumptions.profile import DESIGN_AMBIENT
from pjmrate.assumptions.record import Record
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError, collecting_warnings, located, warn
from pjmrate.reports.render.document import Document, Table
from pjmrate.reports.render.excel import as_excel
from pjmrate.reports.render.files import Content, file_stems, write_files
from pjmrate.reports.render.pdf import as_pdf, check_engine
from pjmrate.reports.tables import pages as layouts
from pjmrate.studies.tables.rating_table import ConductorReport, RatingTable, rate_all
from pjmrate.thermal.methods import method_for
from pjmrate.units import FOOT, Array

MANY_CONDUCTORS = 4  # from here on, Typst and every core
_MOST_PROCESSES = 60  # Windows allows no more
_SUMMARY, _BOOK = "summary", "rating-book"


@dataclass(frozen=True)
class ReportOptions:
    compare_wind: float | None = None
    live: bool = True
    engine: str = "auto"


class Rendered(NamedTuple):
    files: dict[str, bytes]  # by extension
    pdf_problem: str
    warnings: list[str]
    table: RatingTable
    design_amps: Array


def prepare(study: Study, compare_wind: float | None) -> tuple[ConductorReport, Record]:
    report = ConductorReport.of(study, compare_wind)
    return report, Record.of_study(study, comparison_wind=f"{report.winds[0] / FOOT:.8g} ft/s")


def _render(study: Study, options: ReportOptions) -> Rendered:
    from pjmrate.reports.tables.workbook import conductor_workbook

    with collecting_warnings() as doubts, located(study.listed.name):
        report, record = prepare(study, options.compare_wind)
        files, problem = {"xlsx": conductor_workbook(report, record, options.live)}, ""
        try:
            files["pdf"] = as_pdf(layouts.report_document(report, record), options.engine)
        except InputError as error:
            problem = str(error)
        design_amps = rate_all(study, np.array([DESIGN_AMBIENT]))
    return Rendered(files, problem, doubts, report.table, design_amps)


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _render_all(studies: Sequence[Study], options: ReportOptions, workers: int) -> Generator[Rendered, None, None]:
    """Workers only return bytes. One process writes, so an interrupt leaves no half-written file."""
    if workers == 1:
        yield from (_render(study, options) for study in studies)
        return
    # The workers already fill the cores; threads of their own would only fight over them.
    os.environ.update(dict.fromkeys({"OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"} - os.environ.keys(), "1"))
    pool = ProcessPoolExecutor(
        min(workers, len(studies), _MOST_PROCESSES), multiprocessing.get_context("spawn"), _ignore_interrupts
    )
    try:
        yield from pool.map(_render, studies, [options] * len(studies))
    finally:
        pool.shutdown(cancel_futures=True)


def write_reports(
    studies: Sequence[Study],
    folder: Path,
    options: ReportOptions,
    workers: int = 1,
    done: Callable[[], None] = lambda: None,
) -> tuple[list[Path], Table]:
    """The files written, and the summary across the conductors."""
    many = len(studies) >= MANY_CONDUCTORS
    if check_engine(options.engine) == "auto" and many:
        options = replace(options, engine="typst")
    for study in studies if len(studies) > 1 else ():
        # A setting that one conductor cannot take is refused before any file is replaced.
        with located(study.listed.name):
            conditions = study.conditions(DESIGN_AMBIENT)
            method_for(study.conductor.shape, conditions).convection(study.conductor.shape, conditions)
    stems = file_stems([_SUMMARY, _BOOK, *(study.conductor.name for study in studies)])[2:]
    paths, tables, design_amps, problem = [], [], [], ""
    with closing(_render_all(studies, options, workers if many else 1)) as results:
        for stem, rendered in zip(stems, results, strict=True):
            paths += write_files(
                folder, {f"{stem}.{extension}": content for extension, content in rendered.files.items()}
            )
            tables.append(rendered.table)
            design_amps.append(rendered.design_amps)
            problem = problem or rendered.pdf_problem
            for doubt in rendered.warnings:
                warn(doubt)
            done()
    summary = layouts.summary_table(studies, design_amps, DESIGN_AMBIENT)
    if len(studies) > 1:
        record = Record.of(studies[0].profile, [study.listed for study in studies])
        paths += write_files(folder, {f"{_SUMMARY}.xlsx": as_excel(layouts.summary_document(summary, studies, record))})
        if not problem:
            paths += write_files(
                folder, {f"{_BOOK}.pdf": as_pdf(layouts.book_document(summary, tables, record), options.engine)}
            )
    if problem:
        raise InputError(f"Wrote {paths[0] if len(paths) == 1 else f'the workbooks to {folder}'}, but {problem}")
    return paths, summary


def write_document(
    document: Document, folder: Path, stem: str, engine: str, others: dict[str, Content] | None = None
) -> list[Path]:
    """A document as Excel and PDF, with any other files of the same set."""
    files: dict[str, Content] = {f"{stem}.xlsx": as_excel(document), **(others or {})}
    check_engine(engine)
    try:
        files[f"{stem}.pdf"] = as_pdf(document, engine)
    except InputError as error:
        raise InputError(f"Wrote {write_files(folder, files)[0]}, but {error}") from None
    return write_files(folder, files)


def report(
    conductors: str | Conductor | Iterable[str | Conductor],
    out: File = "output",
    *,
    compare_wind_mps: float | None = None,
    values_only: bool = False,
    pdf_engine: str = "auto",
    workers: int = 1,
    **settings: Any,
) -> list[Path]:
    """Write each conductor's workbook and PDF; for several, also a summary and a rating book. Returns the files."""
    named = [conductors] if isinstance(conductors, str | Conductor) else list(conductors)
    if not named:
        raise InputError("name at least one conductor.")
    options = ReportOptions(compare_wind_mps, not values_only, pdf_engine)
    return write_reports([study_of(conductor, settings) for conductor in named], Path(out), options, workers)[0]
