"""Checks legacy tables of conductors, in one file or many."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pjmrate.api.check.common import CELLS_LISTED, incompleteness, read_each, warn_of_idle_help
from pjmrate.api.jobs.inputs import arranged
from pjmrate.api.jobs.job import Context
from pjmrate.api.jobs.result import Maker, Medium, Outcome, document_files
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.profile_text import profile_toml
from pjmrate.errors import refuse_all
from pjmrate.readers.cells.source import Source
from pjmrate.readers.check import Namer, read_legacy
from pjmrate.reports.check.differences import verdict
from pjmrate.reports.check.explanation import conclusion
from pjmrate.reports.check.one_file import check_document
from pjmrate.reports.check.survey import survey_document, survey_verdict
from pjmrate.reports.render.files import file_stem
from pjmrate.studies.check.comparison import Check, Comparison, Survey, row_without_numbers
from pjmrate.studies.check.explain import Explanation, explain

if TYPE_CHECKING:
    from pjmrate.api.check.job import CheckJob


def check_conductors(job: "CheckJob", context: Context, profile: Profile) -> Outcome:
    arrange = partial(arranged, parallel=job.parallel, derating=job.derating, flat=job.flat)
    if job.conductor is None:
        namer = Namer(lambda: context.catalog, arranged=arrange)
    else:
        namer = Namer(lambda: context.catalog, job.study(context).listed)

    def checked(source: Source) -> Check:
        legacy = read_legacy(source, profile, namer, context.reading, job.ambient_unit)
        return Check.of(legacy, profile, job.tolerance)

    checks, unreadable, passed_over = read_each(job, context, checked)
    warn_of_idle_help(context, [check.legacy.options_used for check in checks])
    if job.is_of_one_file:
        return _of_one(job, context, checks[0])
    return _of_several(job, context, Survey(checks, unreadable, passed_over, job.tolerance))


def _of_one(job: "CheckJob", context: Context, checked: Check) -> Outcome:
    legacy = checked.legacy
    if not legacy.tables:
        refuse_all(list(map(str, legacy.unchecked)))
    explanation = _explained(job, context, [checked])
    stem = file_stem(Path(legacy.name).stem)
    rows = checked.rows()
    if job.conductor is not None:
        rows = [{key: value for key, value in row.items() if key != "conductor"} for row in rows]
    data = _data([checked], checked.comparison, rows, explanation)
    profile = _profile_file(stem, explanation)
    return Outcome(
        rows=lambda: rows,
        data=lambda: data,
        document=lambda medium: check_document(
            checked, explanation, CELLS_LISTED[medium], maps=medium is not Medium.SCREEN
        ),
        value=data,
        studies=checked.studies,
        files=document_files(f"{stem}-check") | profile,
        always=profile,
        notes=[verdict(checked.comparison), *map(str, legacy.unchecked)] if legacy.unchecked else [],
        passed=data["passed"],
    )


def _of_several(job: "CheckJob", context: Context, survey: Survey) -> Outcome:
    explanation = _explained(job, context, survey.checks)
    verdicts = {row["file"]: row["verdict"] for row in survey.files}
    by_file = {check.legacy.name: check.rows() for check in survey.checks}
    by_file |= {one.name: [row_without_numbers(one.name, "unreadable")] for one in survey.unreadable}
    rows = [row | {"file": name, "verdict": verdicts[name]} for name in verdicts for row in by_file[name]]
    data = _data(survey.checks, survey.comparison, rows, explanation)
    data |= {"passed": survey.verdict == "PASS", "verdict": survey.verdict, "files": survey.files}
    data["skipped"] += survey.passed_over
    profile = _profile_file("check", explanation)
    problems = [*(one.reason for one in survey.unreadable), *map(str, survey.comparison.unchecked)]
    return Outcome(
        rows=lambda: rows,
        data=lambda: data,
        document=lambda medium: survey_document(survey, explanation, CELLS_LISTED[medium], medium is Medium.PAPER),
        value=data,
        studies=[study for check in survey.checks for study in check.studies],
        files=document_files("check-summary") | profile,
        always=profile,
        notes=[survey_verdict(survey), *problems],
        passed=data["passed"],
    )


def _explained(job: "CheckJob", context: Context, checks: Sequence[Check]) -> Explanation | None:
    cells = [cell for check in checks for cell in check.legacy.cells]
    if all(cell.limit_c is not None and not cell.rating for cell in cells):
        context.no_effect("the tables state their conductor temperatures", "application")
    return explain(cells, context.profile, context.catalog.conductors) if job.explain and cells else None


def _data(
    checks: Sequence[Check], comparison: Comparison, rows: Sequence[dict[str, Any]], explanation: Explanation | None
) -> dict[str, Any]:
    tables = [
        {"place": one.place, "layout": one.layout, "cells": len(one.cells)}
        | {"conductors": one.conductors, "named_by": one.named_by, "stated": one.stated}
        for check in checks
        for one in check.legacy.tables
    ]
    data = comparison.summary() | {
        "tables": tables,
        "skipped": [reason for check in checks for reason in check.legacy.skipped],
        "out_of_tolerance": [row for row in rows if row["result"] in ("higher", "lower")],
    }
    if explanation:
        data["explanations"] = [fit.changes for fit in explanation.fits]
        data["mistyped"] = [cell.place for cell, _ in explanation.best.mistyped]
        data["conclusion"] = conclusion(explanation)
    return data | incompleteness(comparison)


def _profile_file(stem: str, explanation: Explanation | None) -> dict[str, Maker]:
    if not (explanation and explanation.best.changes):
        return {}
    remark = "Reproduces" if explanation.fits else "The nearest fit: it does NOT reproduce"
    but = ", but for cells that look mistyped" if explanation.best.mistyped else ""
    text = f"# {remark} the legacy table{but}.\n{profile_toml(explanation.best.profile)}"
    return {f"{stem}-profile.toml": lambda _: text}
