"""The job behind `check`: one legacy file or many, held against our own ratings."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from pjmrate import progress
from pjmrate.api.jobs.inputs import arranged
from pjmrate.api.jobs.job import ConductorJob, Context
from pjmrate.api.jobs.result import Maker, Medium, Outcome, document_files
from pjmrate.assumptions.profile_text import profile_toml
from pjmrate.errors import InputError, refuse_all
from pjmrate.readers.cells.source import Source
from pjmrate.readers.check import Namer, NoTable, read_legacy
from pjmrate.reports.check.differences import verdict
from pjmrate.reports.check.explanation import conclusion
from pjmrate.reports.check.one_file import check_document
from pjmrate.reports.check.survey import survey_document, survey_verdict
from pjmrate.reports.render.files import file_stem
from pjmrate.studies.check.comparison import Check, Comparison, Survey, Tolerance, Unreadable, row_without_numbers
from pjmrate.studies.check.explain import Explanation, explain

CELLS_LISTED = {Medium.SCREEN: 15, Medium.PAGE: 50, Medium.PAPER: 2000}


@dataclass(frozen=True, kw_only=True)
class CheckJob(ConductorJob):
    command = "check"
    reads_table = True
    profile_parts = ("ratings", "seasons")

    legacy_files: tuple[Source, ...] = ()
    several: bool = False  # a folder was named, though it may hold one file
    unopened: tuple[Unreadable, ...] = ()
    other_files: tuple[str, ...] = ()  # of a folder, which are no tables
    tolerance: Tolerance = field(default_factory=Tolerance)
    explain: bool = False
    ambient_unit: str | None = None

    def work(self, context: Context) -> Outcome:
        namer = self.namer(context)
        if self.several or self.unopened or len(self.legacy_files) != 1:
            return self._of_several(context, namer)
        return self._of_one(context, self._checked(self.legacy_files[0], context, namer))

    def namer(self, context: Context) -> Namer:
        if self.conductor is not None:
            return Namer(lambda: context.catalog, self.study(context).listed)
        arrange = partial(arranged, parallel=self.parallel, derating=self.derating, flat=self.flat)
        return Namer(lambda: context.catalog, None, arrange)

    def _checked(self, source: Source, context: Context, namer: Namer) -> Check:
        legacy = read_legacy(source, context.profile, namer, context.reading, self.ambient_unit)
        return Check.of(legacy, context.profile, self.tolerance)

    def _of_one(self, context: Context, checked: Check) -> Outcome:
        legacy = checked.legacy
        if not legacy.tables:
            refuse_all(list(map(str, legacy.unchecked)))
        explanation, stem = self._explained(context, [checked]), file_stem(Path(legacy.name).stem)
        rows = checked.rows()
        if self.conductor is not None:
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

    def _of_several(self, context: Context, namer: Namer) -> Outcome:
        survey = self._surveyed(context, namer)
        explanation, verdicts = self._explained(context, survey.checks), {r["file"]: r["verdict"] for r in survey.files}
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

    def _surveyed(self, context: Context, namer: Namer) -> Survey:
        checks, reading = [], context.reading
        passed_over = [f"{name} (no table file)" for name in self.other_files]
        ignored = {name.casefold(): name for name in self.ignore}
        names = [one.name for one in self.legacy_files] + [one.name for one in self.unopened]
        for name in (name for name in names if name.casefold() in ignored):
            reading.take("ignore", ignored[name.casefold()])
            passed_over.append(f"{name} (--ignore names it)")
        unreadable = [one for one in self.unopened if one.name.casefold() not in ignored]
        for source in progress.steps(
            [one for one in self.legacy_files if one.name.casefold() not in ignored], "Checking"
        ):
            try:
                checks.append(self._checked(source, context, namer))
            except InputError as error:
                if isinstance(error, NoTable) and source.name.lower().endswith(".txt") and not error.has_numbers:
                    passed_over.append(f"{source.name} (text without a table)")
                else:
                    reason = str(error) if source.name in str(error) else f"{source.name}: {error}"
                    unreadable.append(Unreadable(source.name, reason))
        unreadable = [one._replace(reason=_with_cure(one)) for one in unreadable]
        return Survey(checks, unreadable, passed_over, self.tolerance)

    def _explained(self, context: Context, checks: Sequence[Check]) -> Explanation | None:
        """Also says which options the tables left nothing to do."""
        tables = [table for check in checks for table in check.legacy.tables]
        cells = [cell for table in tables for cell in table.cells]
        if any(table.period_is_unstated for table in tables):
            context.effective.add("night")
        if not any(check.legacy.used_ambient_unit for check in checks):
            context.no_effect("every table states the unit of its ambient", "ambient_unit")
        if all(cell.limit_c is not None and not cell.rating for cell in cells):
            context.no_effect("the tables state their conductor temperatures", "application")
        return explain(cells, context.profile) if self.explain and cells else None


def _with_cure(file: Unreadable) -> str:
    return f'{file.reason.partition(chr(10) + "  Skipped")[0]} To leave the file out, add --ignore "{file.name}".'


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


def incompleteness(comparison: Comparison) -> dict[str, Any]:
    unchecked = [{"place": one.place, "cells": len(one.cells), "reason": one.reason} for one in comparison.unchecked]
    return {"verdict": comparison.verdict, "cells_unchecked": comparison.cells_unchecked, "unchecked": unchecked}


def _profile_file(stem: str, explanation: Explanation | None) -> dict[str, Maker]:
    if not (explanation and explanation.best.changes):
        return {}
    remark = "Reproduces" if explanation.fits else "The nearest fit: it does NOT reproduce"
    but = ", but for cells that look mistyped" if explanation.best.mistyped else ""
    text = f"# {remark} the legacy table{but}.\n{profile_toml(explanation.best.profile)}"
    return {f"{stem}-profile.toml": lambda _: text}


def inspect_legacy(source: Source, context: Context) -> None:
    """A table that names no conductor is read as if --conductor did."""
    unnamed = replace(context.catalog.conductors[0], name="(not named: give --conductor)")
    read_legacy(source, context.profile, Namer(lambda: context.catalog, stand_in=unnamed), context.reading)
