"""The commands for moving over from a spreadsheet."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from pjmrate.cli.context import Context, with_context
from pjmrate.cli.options import (
    OUTPUT,
    Engine,
    OptionalFolder,
    flag,
    option,
    tell_written,
)
from pjmrate.errors import InputError, located
from pjmrate.reports.render.files import file_stem, write_files

_MOST_ON_SCREEN, _MOST_ON_PAPER = 15, 2000


def catalog_template(
    file: Annotated[Path, typer.Argument(help="The workbook to write.")] = OUTPUT / "catalog.xlsx",
) -> None:
    """Write an empty, commented catalog workbook for your own conductors.

    Example: pjmrate catalog-template our-conductors.xlsx
    """
    from pjmrate.reports.catalogs import catalog_template as workbook

    if file.exists() or file.suffix.lower() != ".xlsx":
        raise InputError(f"{file}: name an .xlsx file that does not exist yet, so that no catalog is lost.")
    tell_written(write_files(file.parent, {file.name: workbook()}))


@with_context(reads_table=True)
def check(
    context: Context,
    legacy_file: Annotated[Path, typer.Argument(help="A CSV file or workbook with rating tables.")],
    conductor: Annotated[str, option("NAME", "The conductor that the tables rate.", "--conductor")],
    tolerance: Annotated[str, option("1%|5A", "The difference allowed.")] = "1%",
    explain: Annotated[
        bool, flag("--explain", "Search for settings that reproduce the table; write them as a profile.")
    ] = False,
    ambient_unit: Annotated[str | None, option("F|C", "For a table that does not say.")] = None,
    out: OptionalFolder = None,
    pdf_engine: Engine = "auto",
) -> None:
    """Recompute a legacy rating table, cell by cell. Exits 1 if any is out of tolerance.

    Example: pjmrate check examples/legacy-ratings.csv --conductor "4in sch80 6063" --tolerance 5% --explain
    """
    from pjmrate.api.check import run_check
    from pjmrate.api.publishing import write_document
    from pjmrate.assumptions.profile_text import profile_toml
    from pjmrate.readers.cells.source import Source
    from pjmrate.reports.check import check_document
    from pjmrate.studies.check.recompute import Tolerance

    with located("--tolerance"):
        allowed = Tolerance.parse(tolerance)
    source, study = Source.open(legacy_file), context.study(conductor)
    checked, explanation, record = run_check(source, study, allowed, explain, context.reading, ambient_unit)
    stem, legacy, cells = file_stem(legacy_file.stem), checked.legacy, checked.records()
    if out:
        tell_written(
            write_document(
                check_document(checked, explanation, record, _MOST_ON_PAPER), out, f"{stem}-check", pdf_engine
            )
        )
    if explanation and explanation.best.changes:
        best = explanation.best.profile
        remark = (
            "Reproduces the legacy table."
            if explanation.fits
            else "The nearest fit: it does NOT reproduce the legacy table."
        )
        text = profile_toml(
            replace(best, settings={name: value for name, value in best.settings.items() if name != "night"})
        )
        tell_written(write_files(out or OUTPUT, {f"{stem}-profile.toml": f"# {remark}\n{text}"}))
    data = checked.summary() | {
        "tables": [
            {"place": table.place, "layout": table.layout, "cells": len(table.cells)} for table in legacy.tables
        ],
        "skipped": legacy.skipped,
        "out_of_tolerance": [row for row in cells if row["result"] != "ok"],
        **({"explanations": [fit.changes for fit in explanation.fits]} if explanation else {}),
    }
    context.emit(
        lambda: check_document(checked, explanation, record, _MOST_ON_SCREEN, maps=False),
        data,
        record,
        cells,
    )
    if not data["passed"]:
        raise typer.Exit(1)
