"""The commands that look at a file and rate nothing new: its account, and its record."""

from pathlib import Path
from typing import Annotated

import typer

from pjmrate.api.jobs.doors import SETTINGS, source_of
from pjmrate.cli.console import FORMATS, show, showing_progress
from pjmrate.cli.options import Timezone, option
from pjmrate.cli.shared import ARRANGEMENT, Shared, with_shared
from pjmrate.errors import InputError, unknown


@with_shared(without=(*SETTINGS, *ARRANGEMENT, "record"), reads_table=True)
def inspect(
    shared: Shared,
    file: Annotated[Path, typer.Argument(help="Any input file.")],
    kind: Annotated[
        str | None, option("catalog|facilities|weather|load|legacy", "What it is. Default: what fits best.", "--as")
    ] = None,
    timezone: Timezone = None,
) -> None:
    """Show how a file is read: what is used, as what, and what is left.

    Example: pjmrate inspect examples/facilities.csv
    """
    from pjmrate.api.inspect import InspectJob, inspect_source

    with showing_progress():
        inspection = inspect_source(source_of(file), kind, InspectJob(**shared.job_fields(), timezone=timezone))
    show(inspection, shared.format)
    if inspection.refusal:
        raise InputError(inspection.refusal)


def reproduce(
    file: Annotated[Path, typer.Argument(help="A record, JSON output, workbook or PDF of pjmrate's.")],
    inputs: Annotated[list[Path] | None, option("DIR_OR_FILE", "Where its input files are now. Repeatable.")] = None,
    format: Annotated[str, option("|".join(FORMATS), "What to print.")] = "text",
) -> None:
    """Run a job again from its record. Exits 1 if a result or an input file differs.

    Example: pjmrate reproduce examples/record.json
    """
    from pjmrate.api.records import reproduce as again

    if format.lower() not in FORMATS:
        raise unknown("format", format, FORMATS)
    with showing_progress():
        reproduction = again.reproduce(file, inputs=inputs or ())
    show(reproduction, format.lower())
    if reproduction.differs:
        raise typer.Exit(1)
