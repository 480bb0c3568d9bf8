"""Checks a legacy table against our own ratings."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from pjmrate.api.jobs.inputs import File, source_of
from pjmrate.api.jobs.job import ConductorJob, Context
from pjmrate.api.jobs.keywords import ArrangementAndDocuments, run
from pjmrate.api.jobs.result import Maker, Medium, Outcome, document_files
from pjmrate.assumptions.profile_text import profile_toml
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.readers.cells.source import Source
from pjmrate.readers.check import read_legacy
from pjmrate.reports.check import check_document
from pjmrate.reports.render.files import file_stem
from pjmrate.studies.check.explain import Explanation, explain
from pjmrate.studies.check.recompute import Check, Tolerance

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["CheckJob", "Tolerance", "check"]
_CELLS_LISTED = {Medium.SCREEN: 15, Medium.PAGE: 50, Medium.PAPER: 2000}


@dataclass(frozen=True, kw_only=True)
class CheckJob(ConductorJob):
    command = "check"
    reads_table = True

    legacy_file: Source
    tolerance: Tolerance = field(default_factory=Tolerance)
    explain: bool = False
    ambient_unit: str | None = None

    def work(self, context: Context) -> Outcome:
        study = self.study(context)
        legacy = read_legacy(self.legacy_file, study, context.reading, self.ambient_unit)
        checked, explanation = Check.of(study, legacy, self.tolerance), explain(study, legacy) if self.explain else None
        stem, cells = file_stem(Path(self.legacy_file.name).stem), checked.records()
        data: dict[str, Any] = checked.summary() | {
            "tables": [{"place": one.place, "layout": one.layout, "cells": len(one.cells)} for one in legacy.tables],
            "skipped": legacy.skipped,
            "out_of_tolerance": [row for row in cells if row["result"] != "ok"],
            **({"explanations": [fit.changes for fit in explanation.fits]} if explanation else {}),
        }
        profile: dict[str, Maker] = {}
        if explanation and explanation.best.changes:
            profile[f"{stem}-profile.toml"] = lambda _: _profile_text(explanation)
        return Outcome(
            rows=lambda: cells,
            data=lambda: data,
            document=lambda medium: check_document(
                checked, explanation, _CELLS_LISTED[medium], maps=medium is not Medium.SCREEN
            ),
            value=data,
            studies=[study],
            files=document_files(f"{stem}-check") | profile,
            always=profile,
            passed=data["passed"],
        )


def inspect_legacy(source: Source, context: Context) -> None:
    read_legacy(source, Study(context.catalog.conductors[0], context.profile), context.reading)


def _profile_text(explanation: Explanation) -> str:
    remark = "Reproduces" if explanation.fits else "The nearest fit: it does NOT reproduce"
    return f"# {remark} the legacy table.\n{profile_toml(explanation.best.profile)}"


@dataclass(frozen=True)
class CheckResult:
    passed: bool
    cells: "DataFrame"
    skipped: list[str]
    explanations: list[tuple[str, ...]]  # the sets of changes that fit, if they were asked for


def check(
    legacy_file: File,
    conductor: str | Conductor,
    *,
    tolerance_percent: float = 1.0,
    explain: bool = False,
    ambient_unit: Literal["F", "C"] | None = None,
    out: File | None = None,
    **settings: Unpack[ArrangementAndDocuments],
) -> CheckResult:
    """Recompute every rating in a legacy table."""
    result, _ = run(
        CheckJob,
        settings,
        out=out,
        unasked=False,
        legacy_file=source_of(legacy_file),
        conductor=conductor,
        tolerance=Tolerance(tolerance_percent),
        explain=explain,
        ambient_unit=ambient_unit,
    )
    data = result.outcome.value
    return CheckResult(data["passed"], result.frame(), data["skipped"], data.get("explanations", []))
