"""The command that checks a legacy table."""

from pathlib import Path
from typing import Annotated

import typer

from pjmrate import units
from pjmrate.api.jobs.doors import optional_source
from pjmrate.cli.options import OptionalFolder, flag, option, typed
from pjmrate.cli.shared import Shared, with_shared
from pjmrate.errors import located


@with_shared(reads_table=True, documents=True)
def check(
    shared: Shared,
    legacy_file: Annotated[
        list[Path],
        typer.Argument(help="CSV files, workbooks or folders of them.", metavar="FILE_OR_FOLDER..."),
    ],
    conductor: Annotated[
        str | None,
        option("NAME", "What the tables rate. Default: the one that each names.", "--conductor"),
    ] = None,
    facilities: Annotated[
        Path | None, option("FILE", "A facility list: the files then hold facility ratings, filed or our own.")
    ] = None,
    tolerance: Annotated[str, option("1%|5A", "The difference allowed.")] = "1%",
    explain: Annotated[
        bool, flag("--explain", "Search for settings that reproduce the table; write them as a profile.")
    ] = False,
    ambient_unit: Annotated[str | None, option("F|C", "For a table that does not say.")] = None,
    season: Annotated[list[str] | None, option("NAME=95F", "The ambient of a season that a table names.")] = None,
    out: OptionalFolder = None,
) -> None:
    """Recompute legacy rating tables, cell by cell. Exits 1 if any cell is out of tolerance or was not checked.

    Example: pjmrate check examples/legacy-ratings.csv --conductor "4in sch80 6063" --tolerance 5% --explain
    """
    from pjmrate.api.check import CheckJob, Tolerance, gathered

    with located("--tolerance"):
        allowed = Tolerance.parse(tolerance)
    seasons = (pair.partition("=") for pair in season or [])
    shared.run(
        CheckJob,
        conductor=conductor,
        facilities=optional_source(facilities),
        seasons_c={name.strip(): typed("season", text, units.TEMPERATURE, "ambient_c") for name, _, text in seasons},
        tolerance=allowed,
        explain=explain,
        ambient_unit=ambient_unit,
        **gathered(legacy_file, out),
    )
