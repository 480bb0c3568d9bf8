"""The commands for FERC Order 881: facility tables, forecast, real-time and seasonal ratings."""

import sys
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pjmrate import units
from pjmrate.assumptions.record import Record
from pjmrate.cli.context import Context, with_context
from pjmrate.cli.options import (
    ARRANGEMENT,
    OUTPUT,
    Engine,
    Folder,
    Option,
    OptionalFolder,
    Timezone,
    flag,
    option,
    tell,
    tell_written,
    text_option,
    typed,
    typed_if,
    typed_zone,
)
from pjmrate.errors import InputError, unknown
from pjmrate.reports.render.files import Content, file_stem, file_stems, write_files
from pjmrate.reports.render.plain import as_csv

if TYPE_CHECKING:
    from pjmrate.api.facilities import FacilityJob
    from pjmrate.reports.facilities.trolie import Proposal

Facilities = Annotated[Path, typer.Argument(metavar="FACILITIES", help="The list of elements, one a row.")]
WeatherFiles = Annotated[list[Path], typer.Argument(metavar="WEATHER...", help="Weather files.")]
KeepGoing = Annotated[
    bool, flag("--keep-going", "Write the good facilities and list the others; exits 2 if there are any.")
]
Seasons = Annotated[list[str] | None, option("NAME=95F", "A season's ambient. Repeatable.")]
Exact = Annotated[bool, flag("--exact", "Rate at the temperature itself, not at the next 5 °F row.")]
Margin = Annotated[str, option("2F", "Added to each temperature.")]
_TROLIE: dict[str, Option] = {
    "trolie": (Annotated[bool, flag("--trolie", "Write a TROLIE 1.1.0 proposal.")], False),
    "provider": text_option("NAME", "The ratings provider, for TROLIE."),
    "trolie_unit": text_option("amps|mva", "The unit of a TROLIE proposal.", "amps"),
}
_HOURS_ON_SCREEN, _MOST_CHARTS = 5, 20
_OF_EACH_ELEMENT = (*ARRANGEMENT, "night", "latitude")
with_proposals = with_context(without=_OF_EACH_ELEMENT, reads_table=True, more=_TROLIE)


def _job(
    context: Context,
    path: Path,
    weather: list[Path],
    zone: str | None,
    keep_going: bool,
    seasons: list[str] | None = None,
) -> "FacilityJob":
    from pjmrate.api.facilities import FacilityJob
    from pjmrate.readers.cells.source import Source
    from pjmrate.studies.facilities.facility import Screening
    from pjmrate.studies.facilities.seasonal import with_ambients

    ambients = {
        name.strip(): typed("season", text, units.TEMPERATURE, "ambient_c")
        for name, _, text in (pair.partition("=") for pair in seasons or [])
    }
    sources, profile = [Source.open(file) for file in weather], with_ambients(context.profile, ambients)
    return FacilityJob(
        Source.open(path), sources, context.catalog, profile, context.reading, Screening(keep_going), typed_zone(zone)
    )


def _proposal(context: Context, job: "FacilityJob", record: Record) -> "Proposal":
    from pjmrate.reports.facilities.trolie import Proposal

    return Proposal(context.own["provider"] or job.profile.provider, record, context.own["trolie_unit"].lower())


def _finish(context: Context, job: "FacilityJob", notes: list[str]) -> None:
    from pjmrate.studies.facilities.facility import studies_of

    if context.format != "text":
        for note in notes:
            tell(note)
        context.warn_of_cautions(*studies_of(job.facilities))
    if job.screening.left_out:
        names = ", ".join(f'"{name}"' for name in job.screening.left_out)
        raise InputError("\n  ".join([f"not rated: {names}", *job.screening.problems]))


@with_context(without=_OF_EACH_ELEMENT, reads_table=True)
def facility(
    context: Context,
    facilities: Facilities,
    out: OptionalFolder = None,
    keep_going: KeepGoing = False,
    pdf_engine: Engine = "auto",
) -> None:
    """Rate facilities by ambient, naming the limiting element. --out writes Excel, PDF and CSV.

    Example: pjmrate facility examples/facilities.csv --out output
    """
    from pjmrate.api.publishing import write_document
    from pjmrate.reports.facilities.ratings import tables_document

    job = _job(context, facilities, [], None, keep_going)
    tables, record, stem = job.tables(), job.record(), f"{file_stem(facilities.stem)}-ratings"
    if out:
        tell_written(
            write_document(
                tables_document(tables, record),
                out,
                stem,
                pdf_engine,
                {f"{stem}.csv": as_csv(tables.records(), record.stamp)},
            )
        )
    context.emit(lambda: tables_document(tables, record, full=False), tables.records(), record)
    _finish(context, job, [])


@with_proposals
def forecast(
    context: Context,
    facilities: Facilities,
    weather: WeatherFiles,
    hours: Annotated[int, option("240", "How many hours to rate.")] = 240,
    start: Annotated[str | None, option("2026-07-14T00:00", "The first hour. Default: the forecast's first.")] = None,
    timezone: Timezone = None,
    exact: Exact = False,
    margin: Margin = "0F",
    fallback: Annotated[
        str | None, option("seasonal", "Rate hours without a forecast seasonally, and mark them.")
    ] = None,
    season: Seasons = None,
    out: OptionalFolder = None,
    keep_going: KeepGoing = False,
) -> None:
    """Rate facilities for each hour of a forecast. --out writes the CSV, its record and charts.

    Example: pjmrate forecast examples/facilities.csv examples/forecast.csv --out output
    """
    from pjmrate.reports.facilities.ratings import forecast_chart, forecast_csv, forecast_document
    from pjmrate.reports.render.charts import render
    from pjmrate.studies.facilities.forecast import ForecastOptions

    if fallback not in (None, "seasonal"):
        raise unknown("fallback", fallback, ["seasonal"])
    job = _job(context, facilities, weather, timezone, keep_going, season)
    options = ForecastOptions(
        hours, exact=exact, margin=typed("margin", margin, units.TEMPERATURE_STEP), seasonal_fallback=bool(fallback)
    )
    result = job.forecast(start, options)
    record = job.forecast_record(result, options)
    files: dict[str, Content] = _proposal(context, job, record).forecast(result) if context.own["trolie"] else {}
    if out:
        stem, charted = f"{file_stem(facilities.stem)}-forecast", result.ratings.facilities[:_MOST_CHARTS]
        files |= {
            f"{stem}.csv": forecast_csv(result, record),
            f"{stem}-record.json": record.as_json(notes=result.notes),
        }
        files |= {
            f"{name}-forecast.png": render(forecast_chart(result, index), "png")
            for index, name in enumerate(file_stems(one.name for one in charted))
        }
    if files:
        tell_written(write_files(out or OUTPUT, files))
    if context.format == "csv":
        context.keep(record)
        sys.stdout.writelines(forecast_csv(result, record))
    else:
        context.emit(
            lambda: forecast_document(result, record, 0 if files else _HOURS_ON_SCREEN, full=False),
            result.records(),
            record,
        )
    _finish(context, job, result.notes)


@with_proposals
def realtime(
    context: Context,
    facilities: Facilities,
    weather: WeatherFiles,
    at: Annotated[str | None, option("2026-07-14T15:20", "The moment to rate. Default: now.")] = None,
    timezone: Timezone = None,
    exact: Exact = False,
    margin: Margin = "0F",
    out: Folder = OUTPUT,
    keep_going: KeepGoing = False,
) -> None:
    """Rate facilities for the present hour, from observed or forecast weather.

    Example: pjmrate realtime examples/facilities.csv examples/forecast.csv --at 2026-07-14T15:20 --trolie --provider X
    """
    from datetime import UTC, datetime

    from pjmrate.reports.facilities.ratings import forecast_document
    from pjmrate.studies.facilities.forecast import ForecastOptions

    job = _job(context, facilities, weather, timezone, keep_going)
    options = ForecastOptions(1, exact=exact, margin=typed("margin", margin, units.TEMPERATURE_STEP), within_hour=True)
    result = job.forecast(at or datetime.now(UTC).isoformat(), options)
    record = job.forecast_record(result, options)
    if context.own["trolie"]:
        tell_written(write_files(out, _proposal(context, job, record).realtime(result.ratings)))
    context.emit(lambda: forecast_document(result, record, _MOST_CHARTS, full=False), result.records(), record)
    _finish(context, job, result.notes)


@with_proposals
def seasonal(
    context: Context,
    facilities: Facilities,
    weather: Annotated[list[Path] | None, typer.Argument(metavar="[WEATHER...]", help="Weather history.")] = None,
    season: Seasons = None,
    percentile: Annotated[str | None, option("99", "Percentile of the weather history. Default: 99.")] = None,
    timezone: Timezone = None,
    year: Annotated[
        int | None, option("2027", "For TROLIE, the year in which the seasons start. Default: this one.")
    ] = None,
    out: OptionalFolder = None,
    keep_going: KeepGoing = False,
    pdf_engine: Engine = "auto",
) -> None:
    """Rate facilities for each season, at stated temperatures or from weather history.

    Example: pjmrate seasonal examples/facilities.csv --profile examples/company.toml --season winter=65F
    """
    from pjmrate.api.publishing import write_document
    from pjmrate.reports.facilities.ratings import seasonal_document

    if weather and season:
        raise InputError("give either weather history or --season temperatures, not both.")
    job = _job(context, facilities, weather or [], timezone, keep_going, season)
    result = job.seasonal(typed_if("percentile", percentile, units.PERCENT))
    record, stem = job.record(percentile=percentile), f"{file_stem(facilities.stem)}-seasonal"
    files = _proposal(context, job, record).seasonal(result, year or date.today().year) if context.own["trolie"] else {}
    if out:
        files[f"{stem}.csv"] = as_csv(result.records(), record.stamp)
        tell_written(write_document(seasonal_document(result, record), out, stem, pdf_engine, files))
    elif files:
        tell_written(write_files(OUTPUT, files))
    context.emit(lambda: seasonal_document(result, record, full=False), result.records(), record)
    _finish(context, job, result.notes)
