"""The commands about single conductors in the steady state."""

import math
import os
from pathlib import Path
from typing import Annotated

import typer

from pjmrate import units
from pjmrate.api.inputs import conductor_record
from pjmrate.api.tables import conditions_at
from pjmrate.assumptions.record import Record
from pjmrate.assumptions.settings import SETTINGS
from pjmrate.assumptions.study import Study
from pjmrate.cli.context import Context, with_context
from pjmrate.cli.options import (
    ARRANGEMENT,
    OUTPUT,
    Ambient,
    ConductorName,
    Engine,
    Folder,
    Limit,
    Longitude,
    flag,
    option,
    tell_written,
    typed,
    typed_if,
    typed_longitude,
)
from pjmrate.conductors.conductor import HOTTEST
from pjmrate.errors import InputError, located, warn
from pjmrate.reports.parts import caution_texts
from pjmrate.reports.render.document import Column, Document, Table
from pjmrate.reports.tables import pages as layouts
from pjmrate.studies.tables.rating_table import RatingTable
from pjmrate.studies.tables.steady_state import SteadyState, at_current, at_limit
from pjmrate.thermal.conditions import Conditions

Moment = Annotated[str | None, option("2026-06-10T19:00Z", "Place the sun at this moment; needs --longitude.")]
_TERMS = ("convection_w_per_ft", "radiation_w_per_ft", "solar_w_per_ft", "resistance_ohm_per_ft")


@with_context(without=(*SETTINGS, *ARRANGEMENT, "profile", "record"))
def conductors(
    context: Context, query: Annotated[list[str] | None, typer.Argument(help="Words to look for.")] = None
) -> None:
    """Search the catalog.

    Example: pjmrate conductors sch80 6063
    """
    words = " ".join(query or [])
    found = context.catalog.search(words) or [context.catalog.find(words)]
    records = [conductor_record(conductor) for conductor in found]
    labels = ("Name", "Shape", "Material", "Width (in)", "Height (in)", "lb/ft", "Source")
    listing = Table("", [Column(label, 3) for label in labels], [list(record.values()) for record in records])
    context.emit(lambda: Document("", "", [listing], f"{len(found)} found"), records, None)


@with_context(without=["night"])
def table(context: Context, conductor: ConductorName) -> None:
    """Print the rating table: every ambient, day and night, normal and emergency.

    Example: pjmrate table "4in sch80 6063" --format csv
    """
    study = context.study(conductor)
    rated, record = RatingTable.of(study), Record.of_study(study)
    context.warn_of_cautions(study)
    context.emit(lambda: layouts.table_document(rated, record), rated.records(), record)


@with_context(without=["night"])
def report(
    context: Context,
    names: Annotated[list[str] | None, typer.Argument(metavar="CONDUCTOR...", help="One or more conductors.")] = None,
    everything: Annotated[bool, flag("--all", "Every conductor in the catalog.")] = False,
    out: Folder = OUTPUT,
    compare_wind: Annotated[str | None, option("1fps", "Wind of the Comparison Tables, set beside 2 ft/s.")] = None,
    values_only: Annotated[bool, flag("--values-only", "Plain numbers in the workbook, no formulas.")] = False,
    pdf_engine: Engine = "auto",
) -> None:
    """Write the Excel workbook and the PDF.

    Example: pjmrate report "4in sch80 6063" --compare-wind 4fps
    """
    from rich.console import Console
    from rich.progress import Progress

    from pjmrate.api.publishing import ReportOptions, write_reports

    if everything == bool(names):
        raise InputError("name one or more conductors, or give --all; not both.")
    found = [context.study(name) for name in names or [one.name for one in context.catalog.conductors]]
    studies = list({study.listed: study for study in found}.values())
    options = ReportOptions(
        typed_if("compare-wind", compare_wind, units.SPEED, "wind_mps"), not values_only, pdf_engine
    )
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with Progress(console=Console(stderr=True), disable=len(studies) == 1, redirect_stdout=False) as progress:
        task = progress.add_task("Writing reports", total=len(studies))
        paths, summary = write_reports(studies, out, options, cores, lambda: progress.advance(task))
    record = Record.of(context.profile, [study.listed for study in studies])
    keys = [
        "conductor",
        "normal_limit_c",
        *(f"{period}_{r.name}_amps" for period in ("day", "night") for r in context.profile.ratings),
    ]
    rows = [dict(zip(keys, row, strict=True)) for row in summary.rows]
    context.emit(lambda: Document("", "", [summary, *caution_texts(studies)], ""), rows, record)
    tell_written(paths if len(paths) <= 12 else [Path(f"{len(paths)} files to {out}")])


def _conditions(study: Study, ambient: str, time: str | None, longitude: str | None) -> Conditions:
    air = typed("ambient", ambient, units.TEMPERATURE, "ambient_c")
    if time is None:
        return conditions_at(study, air, None, longitude)
    from pjmrate.readers.cells.times import parse_moment

    with located("--time"):
        moment = parse_moment(time, None)
    return conditions_at(study, air, moment, typed_longitude(longitude))


def _emit_state(context: Context, study: Study, conditions: Conditions, state: SteadyState) -> None:
    study = (
        study.changed(day_of_year=conditions.day_of_year, sun_time=conditions.sun_time)
        if context.own["time"]
        else study
    )
    air, hot = float(conditions.ambient_c), float(state.conductor_c)
    period = "night" if conditions.night else "day"
    terms = {name: float(getattr(state, name)) for name in _TERMS}
    data = {
        "conductor": study.conductor.name,
        "amps": state.amps,
        "conductor_c": hot,
        "ambient_c": air,
        "period": period,
    }
    answer = (
        f"{state.amps:.0f} A at {hot:.1f} °C ({units.to_fahrenheit(hot):.1f} °F), in {air:.1f} °C "
        f"({units.to_fahrenheit(air):.1f} °F) air, {period}"
    )
    record = context.record(study)
    context.warn_of_cautions(study)
    context.emit(
        lambda: layouts.point_document(study, answer, terms, record),
        data | terms | {"no_capacity": state.no_capacity},
        record,
    )


@with_context()
def ampacity(
    context: Context,
    conductor: ConductorName,
    ambient: Ambient,
    limit: Limit = None,
    time: Moment = None,
    longitude: Longitude = None,
) -> None:
    """The current that holds a conductor at a temperature.

    Example: pjmrate ampacity "4in sch80 6063" --ambient 35C --limit 90C
    """
    study = context.study(conductor)
    conditions, limit_c = (
        _conditions(study, ambient, time, longitude),
        typed_if("limit", limit, units.TEMPERATURE, "limit_c"),
    )
    state = at_limit(study, conditions, float(study.limit_or_normal(limit_c)))
    if state.no_capacity:
        warn("Air and sun alone hold the conductor at or above the limit, so the rating is 0 A.")
    _emit_state(context, study, conditions, state)


@with_context()
def temperature(
    context: Context,
    conductor: ConductorName,
    ambient: Ambient,
    current: Annotated[str, option("3713", "Amperes in the whole phase.")],
    time: Moment = None,
    longitude: Longitude = None,
) -> None:
    """The steady temperature of a conductor at a current.

    Example: pjmrate temperature "4in sch80 6063" --ambient 95F --current 3713
    """
    study = context.study(conductor)
    conditions = _conditions(study, ambient, time, longitude)
    state = at_current(study, conditions, typed("current", current, units.CURRENT, "current"))
    if not math.isfinite(state.conductor_c):
        raise InputError(
            f"--current: {current} A would heat {study.conductor.name} past {HOTTEST:g} °C; it has no "
            "steady temperature."
        )
    if state.conductor_c > (highest := max(map(study.limit, study.profile.ratings))):
        warn(f"The conductor runs hotter than its highest limit, {highest:g} °C.")
    _emit_state(context, study, conditions, state)
