"""The commands about the catalog."""

from pathlib import Path
from typing import Annotated

import typer

from pjmrate.api.jobs.doors import SETTINGS, USUAL_FOLDER
from pjmrate.cli.console import tell_written
from pjmrate.cli.shared import ARRANGEMENT, Shared, with_shared


@with_shared(without=(*SETTINGS, *ARRANGEMENT, "record"))
def conductors(
    shared: Shared, query: Annotated[list[str] | None, typer.Argument(help="Words to look for.")] = None
) -> None:
    """Search the catalog.

    Example: pjmrate conductors sch80 6063
    """
    from pjmrate.api.catalogs import ConductorsJob

    shared.run(ConductorsJob, query=" ".join(query or []), or_nearest=True)


def catalog_template(
    file: Annotated[Path, typer.Argument(help="The workbook to write.")] = USUAL_FOLDER / "catalog.xlsx",
) -> None:
    """Write an empty, commented catalog workbook for your own conductors.

    Example: pjmrate catalog-template our-conductors.xlsx
    """
    from pjmrate.api import catalogs

    tell_written([catalogs.catalog_template(file)])
