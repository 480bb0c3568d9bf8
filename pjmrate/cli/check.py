"""The command that checks a legacy table."""

from pathlib import Path
from typing import Annotated

import typer

from pjmrate.api.jobs.doors import source_of
from pjmrate.cli.options import OptionalFolder, flag, option
from pjmrate.cli.shared import Shared, with_shared
from pjmrate.errors import located


@with_shared(reads_table=True, documents=True)
def check(
    shared: Shared,
    legacy_file: Annotated[Path, typer.Argument(help="A CSV file or workbook with rating tables.")],
    conductor: Annotated[str, option("NAME", "The conductor that the tables rate.", "--conductor")],
    tolerance: Annotated[str, option("1%|5A", "The difference allowed.")] = "1%",
    explain: Annotated[
        bool, flag("--explain", "Search for settings that reproduce the table; write them as a profile.")
    ] = False,
    ambient_unit: Annotated[str | None, option("F|C", "For a table that does not say.")] = None,
    out: OptionalFolder = None,
) -> None:
    """Recompute a legacy rating table, cell by cell. Exits 1 if any is out of tolerance.

    Example: pjmrate check examples/legacy-ratings.csv --conductor "4in sch80 6063" --tolerance 5% --explain
    """
    from pjmrate.api.check import CheckJob, Tolerance

    with located("--tolerance"):
        allowed = Tolerance.parse(tolerance)
    shared.run(
        CheckJob,
        legacy_file=source_of(legacy_file),
        conductor=conductor,
        tolerance=allowed,
        explain=explain,
        ambient_unit=ambient_unit,
    )
