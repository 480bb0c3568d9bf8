"""Facility tables, and hourly, real-time and seasonal ratings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from pjmrate.api.jobs.inputs import File, Files, source_of, sources_of
from pjmrate.api.jobs.job import Context, Job
from pjmrate.api.jobs.keywords import InputsAndDocuments, run
from pjmrate.api.jobs.result import Maker, Medium, Outcome, Result, document_files
from pjmrate.assumptions.figures import Columns
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.resolution import Rank, Varying
from pjmrate.assumptions.study import Study
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.times import parse_moment
from pjmrate.readers.facilities.facility_list import read_facilities
from pjmrate.readers.weather import read_weather
from pjmrate.reports.facilities.ratings import (
    forecast_chart,
    forecast_csv,
    forecast_document,
    seasonal_document,
    tables_document,
)
from pjmrate.reports.facilities.trolie import Proposal
from pjmrate.reports.render.charts import render
from pjmrate.reports.render.files import file_stem, file_stems
from pjmrate.studies.facilities import forecast as hourly
from pjmrate.studies.facilities.facility import Facility, FacilityRatings, FacilityTables, Screening, studies_of
from pjmrate.studies.facilities.forecast import ORDER_881_HOURS, Forecast, ForecastOptions
from pjmrate.studies.facilities.seasonal import Seasonal, with_ambients
from pjmrate.weather.series import Weather

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["ORDER_881_HOURS", "FacilityJob", "ForecastJob", "RealtimeJob", "SeasonalJob"]
_MOST_CHARTS = 20
_FACILITIES_BY_THE_HOUR = {Medium.SCREEN: 5, Medium.PAGE: 3, Medium.PAPER: 20}


@dataclass(frozen=True, kw_only=True)
class _FacilitiesJob(Job):
    reads_table = True

    facilities: Source
    keep_going: bool = False
    seasons_c: Mapping[str, float] = field(default_factory=dict)

    @property
    def stem(self) -> str:
        return file_stem(Path(self.facilities.name).stem)

    def read(self, context: Context) -> tuple[list[Facility], Profile, Screening]:
        profile, screening = with_ambients(context.profile, self.seasons_c), Screening(self.keep_going)
        return (
            read_facilities(self.facilities, context.catalog, profile, context.reading, screening),
            profile,
            screening,
        )


def inspect_facilities(source: Source, context: Context) -> None:
    read_facilities(source, context.catalog, context.profile, context.reading, Screening())


def _studies(ratings: FacilityRatings) -> list[Study]:
    own = {"latitude": Varying(), "night": False}
    return [study.with_layer(Rank.OWN, "from the facility list", **own) for study in studies_of(ratings.facilities)]


def _figures(ratings: FacilityRatings) -> Columns:
    names = {"facility": [one.name for one in ratings.facilities], "kv": [one.kv for one in ratings.facilities]}
    return names | {name: getattr(ratings, name) for name in ("ambient_c", "night", "amps", "limiting")}


def _refusal(screening: Screening) -> str:
    names = ", ".join(f'"{name}"' for name in screening.left_out)
    return "\n  ".join([f"not rated: {names}", *screening.problems]) if names else ""


@dataclass(frozen=True, kw_only=True)
class FacilityJob(_FacilitiesJob):
    command = "facility"
    profile_parts = ("ratings", "ambient", "rated_as")

    def work(self, context: Context) -> Outcome:
        facilities, profile, screening = self.read(context)
        tables, stem = FacilityTables.of(facilities, profile, screening), f"{self.stem}-ratings"
        context.no_effect("a facility's table has no times", "timezone", "seasons_c")
        return Outcome(
            rows=tables.records,
            figures=lambda: _figures(tables.ratings),
            document=lambda medium: tables_document(tables, full=medium is not Medium.SCREEN),
            studies=_studies(tables.ratings),
            files=document_files(stem) | {f"{stem}.csv": Result.csv},
            refusal=_refusal(screening),
        )


@dataclass(frozen=True, kw_only=True)
class _ProposalJob(_FacilitiesJob):
    profile_parts = ("ratings", "ambient", "seasons", "provider", "rated_as")

    weather: tuple[Source, ...] = ()
    trolie: bool = False
    provider: str | None = None
    trolie_unit: str = "amps"

    def read_weather(self, context: Context) -> list[Weather]:
        return [one for source in self.weather for one in read_weather(source, context.reading.of_another_file)]

    def proposal(self, context: Context) -> Proposal | None:
        if not self.trolie:
            context.no_effect("no TROLIE proposal is asked for", "provider", "trolie_unit")
            return None
        return Proposal(self.provider or context.profile.provider, self.trolie_unit.lower())


def _proposal_files(texts: Mapping[str, Any]) -> dict[str, Maker]:
    def make(text: Any, result: Result) -> Iterable[str]:
        return text(result.record.stamp)

    return {name: partial(make, text) for name, text in texts.items()}


@dataclass(frozen=True, kw_only=True)
class _HourlyJob(_ProposalJob):
    exact: bool = False
    margin_c: float = 0.0

    def forecast(self, context: Context, start: str | None, **options: Any) -> tuple[Forecast, Screening]:
        if not self.weather:
            raise InputError("name at least one weather file.")
        facilities, profile, screening = self.read(context)
        weather, moment = self.read_weather(context), None
        if start:
            zones = {facility.timezone for facility in facilities} - {None} or {one.zone for one in weather}
            with located("start", "start"):
                moment = parse_moment(start, context.zone or (zones.pop() if len(zones) == 1 else None))
        how = ForecastOptions(start=moment, zone=context.zone, exact=self.exact, margin=self.margin_c, **options)
        return hourly.forecast(facilities, profile, weather, how, screening), screening


@dataclass(frozen=True, kw_only=True)
class ForecastJob(_HourlyJob):
    command = "forecast"

    hours: int = ORDER_881_HOURS
    start: str | None = None
    seasonal_fallback: bool = False

    def work(self, context: Context) -> Outcome:
        proposal, stem = self.proposal(context), f"{self.stem}-forecast"
        rated, screening = self.forecast(
            context, self.start, hours=self.hours, seasonal_fallback=self.seasonal_fallback
        )
        if not self.seasonal_fallback:
            context.no_effect("no hour falls back to a season", "seasons_c")
        trolie = _proposal_files(proposal.forecast(rated)) if proposal else {}
        charts: dict[str, Maker] = {
            f"{name}-forecast.png": partial(_chart, rated, index)
            for index, name in enumerate(file_stems(one.name for one in rated.ratings.facilities[:_MOST_CHARTS]))
        }
        return Outcome(
            rows=rated.records,
            csv=lambda stamp: forecast_csv(rated, stamp),
            figures=lambda: {**_figures(rated.ratings), "start": rated.starts.astype("int64")},
            document=lambda medium: forecast_document(
                rated, _FACILITIES_BY_THE_HOUR[medium], full=medium is not Medium.SCREEN
            ),
            studies=_studies(rated.ratings),
            notes=rated.notes,
            files=trolie | {f"{stem}.csv": Result.csv, f"{stem}-record.json": Result.record_json} | charts,
            always=trolie,
            refusal=_refusal(screening),
        )


def _chart(rated: Forecast, index: int, _: Result) -> bytes:
    return render(forecast_chart(rated, index), "png")


@dataclass(frozen=True, kw_only=True)
class RealtimeJob(_HourlyJob):
    command = "realtime"

    at: str | None = None

    def work(self, context: Context) -> Outcome:
        proposal, at = self.proposal(context), self.at or datetime.now(UTC).isoformat(timespec="seconds")
        context.pin(at=at)
        rated, screening = self.forecast(context, at, hours=1, within_hour=True)
        trolie = _proposal_files(proposal.realtime(rated.ratings)) if proposal else {}
        return Outcome(
            rows=rated.records,
            figures=lambda: {**_figures(rated.ratings), "start": rated.starts.astype("int64")},
            document=lambda _: forecast_document(rated, _MOST_CHARTS, full=False),
            studies=_studies(rated.ratings),
            notes=rated.notes,
            files=trolie,
            always=trolie,
            refusal=_refusal(screening),
        )


@dataclass(frozen=True, kw_only=True)
class SeasonalJob(_ProposalJob):
    command = "seasonal"

    percentile: float | None = None
    year: int | None = None

    def work(self, context: Context) -> Outcome:
        if self.weather and self.seasons_c:
            context.no_effect("the weather history gives the temperatures", "seasons_c")
        proposal, stem = self.proposal(context), f"{self.stem}-seasonal"
        facilities, profile, screening = self.read(context)
        rated = Seasonal.of(facilities, profile, self.read_weather(context), self.percentile, context.zone, screening)
        trolie = {}
        if proposal:
            context.pin(year=(year := self.year or date.today().year))
            trolie = _proposal_files(proposal.seasonal(rated, year))
        else:
            context.no_effect("no TROLIE proposal is asked for", "year")
        return Outcome(
            rows=rated.records,
            figures=lambda: _figures(rated.ratings),
            document=lambda medium: seasonal_document(rated, full=medium is not Medium.SCREEN),
            studies=_studies(rated.ratings),
            notes=rated.notes,
            files=document_files(stem) | trolie | {f"{stem}.csv": Result.csv},
            always=trolie,
            refusal=_refusal(screening),
        )


class FacilityKeywords(InputsAndDocuments, total=False):
    timezone: str | None
    seasons_c: Mapping[str, float] | None
    keep_going: bool  # what was not rated is then in the result's attrs["refusal"]
    out: File | None


class ProposalKeywords(FacilityKeywords, total=False):
    trolie: bool
    provider: str | None
    trolie_unit: Literal["amps", "mva"]


_OWN_KEYWORDS: Sequence[str] = ("timezone", "seasons_c", "keep_going", "out", "trolie", "provider", "trolie_unit")


def _frame(kind: type[_FacilitiesJob], facilities: File, options: Mapping[str, Any], **own: Any) -> "DataFrame":
    rest = dict(options)
    own |= {name: value for name in _OWN_KEYWORDS if (value := rest.pop(name, None)) is not None}
    result, _ = run(kind, rest, facilities=source_of(facilities), **own)
    table = result.frame()
    table.attrs["refusal"] = result.outcome.refusal
    return table


def facility(facilities: File, **options: Unpack[FacilityKeywords]) -> "DataFrame":
    """Each facility's ratings by ambient, with its limiting and next limiting element."""
    return _frame(FacilityJob, facilities, options)


def forecast(
    facilities: File,
    weather: Files,
    *,
    hours: int = ORDER_881_HOURS,
    start: str | None = None,
    exact: bool = False,
    margin_c: float = 0.0,
    seasonal_fallback: bool = False,
    **options: Unpack[ProposalKeywords],
) -> "DataFrame":
    """Hourly ratings. What was missing, merged or filled is counted in the result's `attrs["notes"]`."""
    own: dict[str, Any] = {"hours": hours, "start": start, "exact": exact, "margin_c": margin_c}
    return _frame(
        ForecastJob, facilities, options, weather=sources_of(weather), seasonal_fallback=seasonal_fallback, **own
    )


def realtime(
    facilities: File,
    weather: Files,
    *,
    at: str | None = None,
    exact: bool = False,
    margin_c: float = 0.0,
    **options: Unpack[ProposalKeywords],
) -> "DataFrame":
    """Ratings for the hour that holds `at`, by default the present one."""
    return _frame(RealtimeJob, facilities, options, weather=sources_of(weather), at=at, exact=exact, margin_c=margin_c)


def seasonal(
    facilities: File,
    weather: Files = (),
    *,
    percentile: float | None = None,
    year: int | None = None,
    **options: Unpack[ProposalKeywords],
) -> "DataFrame":
    """Seasonal ratings at the temperatures in `seasons_c` or the profile, or at a percentile of weather history."""
    return _frame(SeasonalJob, facilities, options, weather=sources_of(weather), percentile=percentile, year=year)
