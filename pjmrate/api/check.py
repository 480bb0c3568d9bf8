"""The regression check against a legacy table."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from pjmrate.api.inputs import File, frame, study_of
from pjmrate.assumptions.record import Record
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.check import read_legacy
from pjmrate.studies.check import explain as search
from pjmrate.studies.check.recompute import Check, Tolerance

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class CheckResult:
    passed: bool
    cells: "DataFrame"
    skipped: list[str]
    explanations: list[tuple[str, ...]]  # the sets of changes that fit, if they were asked for


def run_check(
    source: Source, study: Study, tolerance: Tolerance, explain: bool, reading: Reading, ambient_unit: str | None = None
) -> tuple[Check, search.Explanation | None, Record]:
    legacy = read_legacy(source, study, reading, ambient_unit)
    record = Record.of_study(
        study, legacy_file=legacy.name, tolerance=str(tolerance), ambient_unit=ambient_unit, **reading.recorded()
    )
    return Check.of(study, legacy, tolerance), search.explain(study, legacy) if explain else None, record


def check(
    legacy_file: File,
    conductor: str | Conductor,
    *,
    tolerance_percent: float = 1.0,
    explain: bool = False,
    sheet: str | None = None,
    columns: dict[str, str] | None = None,
    **settings: Any,
) -> CheckResult:
    """Recompute every rating in a legacy table."""
    source, study = Source.open(legacy_file), study_of(conductor, settings)
    checked, explanation, _ = run_check(
        source, study, Tolerance(tolerance_percent), explain, Reading(sheet, columns or {})
    )
    fits = [fit.changes for fit in explanation.fits] if explanation else []
    return CheckResult(not checked.out.any(), frame(checked.records()), checked.legacy.skipped, fits)
