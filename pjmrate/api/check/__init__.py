"""Checks legacy tables, or filed facility ratings, against our own ratings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Unpack

from pjmrate.api.check.files import gathered
from pjmrate.api.check.job import CheckJob, inspect_legacy
from pjmrate.api.jobs.inputs import File, Files, optional_source
from pjmrate.api.jobs.keywords import ArrangementAndDocuments, run
from pjmrate.conductors.conductor import Conductor
from pjmrate.studies.check.comparison import Tolerance, Unreadable

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["CheckJob", "Tolerance", "Unreadable", "check", "gathered", "inspect_legacy"]


@dataclass(frozen=True)
class CheckResult:
    passed: bool  # only if everything that looks like a rating was compared, and agrees
    cells: "DataFrame"
    skipped: list[str]
    explanations: list[tuple[str, ...]]  # the sets of changes that fit, if they were asked for
    verdict: str = ""  # PASS, FAIL or INCOMPLETE
    unchecked: list[str] = field(default_factory=list)  # what was not compared, each with its cure
    mistyped: list[str] = field(default_factory=list)  # the places that `explain` takes for slips
    files: list[dict[str, Any]] = field(default_factory=list)  # of several, one row each, the worst first
    facilities: list[dict[str, Any]] = field(default_factory=list)  # with a list, what changed for each


def check(
    legacy_file: Files,
    conductor: str | Conductor | None = None,
    *,
    facilities: File | None = None,
    tolerance_percent: float = 1.0,
    explain: bool = False,
    ambient_unit: Literal["F", "C"] | None = None,
    seasons_c: Mapping[str, float] | None = None,
    out: File | None = None,
    **settings: Unpack[ArrangementAndDocuments],
) -> CheckResult:
    """Recompute every rating in legacy files or folders. Without a `conductor`, each table's own is found.

    With a list of `facilities`, the files hold filed facility ratings, or our own earlier output.
    """
    result, _ = run(
        CheckJob,
        settings,
        out=out,
        unasked=False,
        conductor=conductor,
        facilities=optional_source(facilities),
        seasons_c=dict(seasons_c or {}),
        tolerance=Tolerance(tolerance_percent),
        explain=explain,
        ambient_unit=ambient_unit,
        **gathered(legacy_file, out),
    )
    data = result.outcome.value
    return CheckResult(
        data["passed"],
        result.frame(),
        data["skipped"],
        data.get("explanations", []),
        data["verdict"],
        [f"{one['place']}: {one['reason']}" for one in data["unchecked"]] + data.get("unreadable", []),
        data.get("mistyped", []),
        data.get("files", []),
        data.get("facilities", []),
    )
