"""Checks filed facility ratings against a facility list."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pjmrate.api.check.common import CELLS_LISTED, incompleteness, read_each, warn_of_idle_help
from pjmrate.api.jobs.job import Context
from pjmrate.api.jobs.result import Medium, Outcome, document_files
from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError, refuse_all
from pjmrate.readers.cells.source import Source
from pjmrate.readers.check import read_filed
from pjmrate.readers.facilities.facility_list import read_facilities
from pjmrate.reports.check.facilities import facilities_document, facilities_verdict
from pjmrate.reports.render.files import file_stem
from pjmrate.studies.check.comparison import INCOMPLETE, PASS
from pjmrate.studies.check.facilities import FacilityCheck
from pjmrate.studies.facilities.facility import studies_of
from pjmrate.studies.facilities.screening import Screening

if TYPE_CHECKING:
    from pjmrate.api.check.job import CheckJob


def check_facilities(job: "CheckJob", listed: Source, context: Context, profile: Profile) -> Outcome:
    if job.conductor is not None:
        raise InputError("give --conductor or --facilities, not both: the list names the conductors.", "conductor")
    context.no_effect("the facility list states how its conductors are arranged", "parallel", "derating", "flat")
    context.no_effect("it searches the settings of conductors' tables, not of facilities", "explain")
    facilities = read_facilities(listed, context.catalog, profile, context.reading.of_another_file, Screening())
    names = [facility.name for facility in facilities]
    files, unreadable, passed_over = read_each(
        job, context, lambda source: read_filed(source, profile, names, context.reading, job.ambient_unit)
    )
    warn_of_idle_help(context, [file.options_used for file in files])
    checked = FacilityCheck.of(files, facilities, profile, job.tolerance)
    comparison, reasons = checked.comparison, [one.reason for one in unreadable]
    if not checked.pairs:
        refuse_all([*reasons, *map(str, comparison.unchecked)] or ["every filed rating is left out."])
    data: dict[str, Any] = comparison.summary() | {
        "skipped": [*(reason for file in files for reason in file.skipped), *passed_over],
        "out_of_tolerance": [row for row in checked.records if row["result"] != "ok"],
        **incompleteness(comparison),
        "facilities": checked.facilities,
        "unreadable": reasons,
    }
    if unreadable and comparison.verdict == PASS:
        data |= {"passed": False, "verdict": INCOMPLETE}
    studies = studies_of(facilities)
    stem = file_stem(Path((job.legacy_files[0] if job.is_of_one_file else listed).name).stem)
    return Outcome(
        rows=cache(checked.rows),
        data=lambda: data,
        document=lambda medium: facilities_document(
            checked, reasons, studies, CELLS_LISTED[medium], medium is Medium.PAPER
        ),
        value=data,
        studies=studies,
        files=document_files(f"{stem}-check"),
        notes=[facilities_verdict(checked, len(reasons)), *reasons, *map(str, comparison.unchecked)],
        passed=data["passed"],
    )
