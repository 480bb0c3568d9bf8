"""The commands for FERC Order 881: facility tables, forecast, real-time and seasonal ratings."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pjmrate import units
from pjmrate.api.jobs.doors import USUAL_FOLDER, source_of, sources_of
from pjmrate.cli.console import tell_written
from pjmrate.cli.options import Folder, Option, OptionalFolder, Timezone, flag, option, text_option, typed, typed_if
from pjmrate.cli.shared import ARRANGEMENT, Shared, with_shared
from pjmrate.errors import InputError, unknown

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
_OF_EACH_ELEMENT = (*ARRANGEMENT, "night", "latitude")
with_proposals = with_shared(without=_OF_EACH_ELEMENT, reads_table=True, more=_TROLIE)


def _seasons(pairs: list[str] | None) -> dict[str, float]:
    seasons = (pair.partition("=") for pair in pairs or [])
    return {name.strip(): typed("season", text, units.TEMPERATURE, "ambient_c") for name, _, text in seasons}


def _proposal_fields(shared: Shared) -> dict[str, Any]:
    """The job's fields from the options that the three commands with weather have."""
    own = shared.own
    return {name: own[name] for name in ("timezone", "keep_going", *_TROLIE)} | {
        "facilities": source_of(own["facilities"]),
        "weather": sources_of(own["weather"]),
        "seasons_c": _seasons(own.get("season")),
    }


@with_shared(without=_OF_EACH_ELEMENT, reads_table=True, documents=True)
def facility(
    shared: Shared,
    facilities: Facilities,
    season: Seasons = None,
    out: OptionalFolder = None,
    keep_going: KeepGoing = False,
) -> None:
    """Rate facilities by ambient, naming the limiting element. --out writes data sheets, Excel and CSV.

    Past 40 facilities the data sheets come in volumes, with an index.

    Example: pjmrate facility examples/facilities.csv --out output
    """
    from pjmrate.api.facilities import FacilityJob

    shared.run(FacilityJob, facilities=source_of(facilities), seasons_c=_seasons(season), keep_going=keep_going)


def facility_template(
    file: Annotated[Path, typer.Argument(help="The workbook to write.")] = USUAL_FOLDER / "facilities.xlsx",
    profile: Annotated[str, option("NAME_OR_TOML", "Its ratings and classes go into the workbook.")] = "pjm",
    catalog: Annotated[list[Path] | None, option("FILE", "Your own conductors, for the drop-down.")] = None,
) -> None:
    """Write an empty, commented facility list with drop-downs.

    Example: pjmrate facility-template our-facilities.xlsx
    """
    from pjmrate.api import facilities

    tell_written([facilities.facility_template(file, profile=profile, catalog=catalog or ())])


@with_proposals
def forecast(
    shared: Shared,
    facilities: Facilities,
    weather: WeatherFiles,
    hours: Annotated[int, option("240", "How many hours to rate.")] = 240,
    start: Annotated[
        str | None,
        option("TIME|now|next-hour", "The first hour, like 2026-07-14T00:00. Default: the forecast's first."),
    ] = None,
    timezone: Timezone = None,
    exact: Exact = False,
    margin: Margin = "0F",
    margin_per_day: Annotated[str, option("0.5F", "Added to the margin for each day from the first hour.")] = "0F",
    warmer_end: Annotated[bool, flag("--warmer-end", "Rate each hour at the warmer of its start and its end.")] = False,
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
    from pjmrate.api.facilities import ForecastJob

    if fallback not in (None, "seasonal"):
        raise unknown("fallback", fallback, ["seasonal"])
    shared.run(
        ForecastJob,
        hours=hours,
        start=start,
        exact=exact,
        margin_c=typed("margin", margin, units.TEMPERATURE_STEP),
        margin_per_day_c=typed("margin-per-day", margin_per_day, units.TEMPERATURE_STEP),
        warmer_end=warmer_end,
        seasonal_fallback=bool(fallback),
        **_proposal_fields(shared),
    )


@with_proposals
def realtime(
    shared: Shared,
    facilities: Facilities,
    weather: WeatherFiles,
    at: Annotated[str | None, option("2026-07-14T15:20", "The moment to rate. Default: now.")] = None,
    timezone: Timezone = None,
    exact: Exact = False,
    margin: Margin = "0F",
    out: Folder = USUAL_FOLDER,
    keep_going: KeepGoing = False,
) -> None:
    """Rate facilities for the present hour, from observed or forecast weather.

    Example: pjmrate realtime examples/facilities.csv examples/forecast.csv --at 2026-07-14T15:20 --trolie --provider X
    """
    from pjmrate.api.facilities import RealtimeJob

    margin_c = typed("margin", margin, units.TEMPERATURE_STEP)
    shared.run(RealtimeJob, at=at, exact=exact, margin_c=margin_c, **_proposal_fields(shared))


@with_shared(without=_OF_EACH_ELEMENT, reads_table=True, documents=True, more=_TROLIE)
def seasonal(
    shared: Shared,
    facilities: Facilities,
    weather: Annotated[list[Path] | None, typer.Argument(metavar="[WEATHER...]", help="Weather history.")] = None,
    season: Seasons = None,
    percentile: Annotated[str | None, option("99", "Percentile of the weather history. Default: 99.")] = None,
    timezone: Timezone = None,
    start: Annotated[
        str | None, option("2027-03-01", "For TROLIE, the first day of twelve months. Default: tomorrow.")
    ] = None,
    year: Annotated[int | None, option("2027", "For TROLIE, the seasons that start in this year instead.")] = None,
    out: OptionalFolder = None,
    keep_going: KeepGoing = False,
) -> None:
    """Rate facilities for each season, at stated temperatures or from weather history.

    Example: pjmrate seasonal examples/facilities.csv --profile examples/company.toml --season winter=65F
    """
    from pjmrate.api.facilities import SeasonalJob

    if weather and season:
        raise InputError("give either weather history or --season temperatures, not both.")
    percent = typed_if("percentile", percentile, units.PERCENT)
    shared.run(SeasonalJob, percentile=percent, year=year, start=start, **_proposal_fields(shared))
