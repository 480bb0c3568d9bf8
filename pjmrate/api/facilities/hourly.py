"""Ratings for each hour of a forecast, and for the present one."""

from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from pjmrate.api.facilities import base
from pjmrate.api.facilities.base import ProposalJob, ProposalKeywords, frame_of, proposal_files
from pjmrate.api.jobs.inputs import File, Files, sources_of
from pjmrate.api.jobs.job import Context
from pjmrate.api.jobs.result import Maker, Medium, Outcome, Result
from pjmrate.assumptions.records.figures import Columns
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.times import parse_moment
from pjmrate.reports.facilities.periods import forecast_chart, forecast_document
from pjmrate.reports.facilities.rows import forecast_csv
from pjmrate.reports.render.charts import render
from pjmrate.reports.render.files import file_stems
from pjmrate.studies.facilities import forecast as hourly
from pjmrate.studies.facilities import readiness
from pjmrate.studies.facilities.facility import studies_of
from pjmrate.studies.facilities.forecast import ORDER_881_HOURS, SEASONAL, Forecast, ForecastOptions
from pjmrate.studies.facilities.screening import Screening
from pjmrate.units import compact
from pjmrate.weather import clock

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_CHARTS = 20
_FACILITIES_BY_THE_HOUR = {Medium.SCREEN: 5, Medium.PAGE: 3, Medium.PAPER: 20}
_HOURS_FROM_NOW = {"now": 0, "nexthour": 1}


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


@dataclass(frozen=True, kw_only=True)
class _HourlyJob(ProposalJob):
    exact: bool = False
    margin_c: float = 0.0

    def forecast(self, context: Context, start: str | None, **options: Any) -> tuple[Forecast, Screening]:
        if not self.weather:
            raise InputError("name at least one weather file.")
        facilities, profile, screening = self.read(context)
        weather, by_option = self.read_weather(context), False
        moment: np.datetime64 | None = None
        if start and compact(start) in _HOURS_FROM_NOW:
            moment = np.datetime64(now().replace(tzinfo=None), "s") + _HOURS_FROM_NOW[compact(start)] * clock.HOUR
            options["within_hour"] = True
        elif start:
            zones = {facility.timezone for facility in facilities} - {None} or {one.zone for one in weather}
            own = zones.pop() if len(zones) == 1 else None
            with located("start", "start"):
                moment = parse_moment(start, context.zone or own)
                by_option = bool(context.zone) and moment != parse_moment(start, own or UTC)
        if not by_option:
            base.warn_if_zone_is_idle(context, facilities)
        if self.exact:
            context.profile_parts.discard("ambient")
        how = ForecastOptions(start=moment, zone=context.zone, exact=self.exact, margin=self.margin_c, **options)
        return hourly.forecast(facilities, profile, weather, how, screening), screening


def _figures(rated: Forecast) -> Columns:
    hours = {"start": rated.starts.astype("int64"), "zone": list(map(str, rated.zones))}
    return {**base.figures_of(rated.ratings), **hours, "forecast_c": rated.forecast_c, "basis": rated.basis}


def _outcome(rated: Forecast, screening: Screening, shortfalls: list[str], **files: Any) -> Outcome:
    ratings = rated.ratings
    notes = [*rated.notes, *readiness.notes_on(ratings)]
    most = _FACILITIES_BY_THE_HOUR if len(rated.starts) > 1 else dict.fromkeys(Medium, _MOST_CHARTS)
    return Outcome(
        rows=rated.records,
        csv=partial(forecast_csv, rated),
        figures=lambda: _figures(rated),
        document=lambda medium: forecast_document(rated, shortfalls, notes, most[medium], medium is not Medium.SCREEN),
        studies=studies_of(ratings.facilities),
        notes=base.with_readiness(notes, shortfalls),
        refusal=base.refusal_of(screening),
        **files,
    )


@dataclass(frozen=True, kw_only=True)
class ForecastJob(_HourlyJob):
    command = "forecast"
    profile_parts = ("ratings", "ambient", "seasons", "provider", "rated_as")

    hours: int = ORDER_881_HOURS
    start: str | None = None
    seasonal_fallback: bool = False
    margin_per_day_c: float = 0.0
    warmer_end: bool = False

    def work(self, context: Context) -> Outcome:
        proposal, stem = self.proposal(context), f"{self.stem}-forecast"
        rated, screening = self.forecast(
            context,
            self.start,
            hours=self.hours,
            seasonal_fallback=self.seasonal_fallback,
            margin_per_day=self.margin_per_day_c,
            warmer_end=self.warmer_end,
        )
        begins = clock.local(rated.starts[0], rated.zones[0])
        if rated.options.within_hour:
            context.pin(start=begins.isoformat())
        if not rated.hours_with(SEASONAL):
            context.no_effect("no hour falls back to a season", "seasons_c")
            context.profile_parts.discard("seasons")
        trolie = proposal_files(proposal.forecast(rated)) if proposal else {}
        shortfalls = readiness.of_forecast(rated) + (readiness.of_proposal(begins, now()) if proposal else [])
        charts: dict[str, Maker] = {
            f"{name}-forecast.png": partial(_chart, rated, index)
            for index, name in enumerate(file_stems(one.name for one in rated.ratings.facilities[:_MOST_CHARTS]))
        }
        files = trolie | {f"{stem}.csv": Result.csv, f"{stem}-record.json": Result.record_json} | charts
        return _outcome(rated, screening, shortfalls, files=files, always=trolie)


def _chart(rated: Forecast, index: int, _: Result) -> bytes:
    return render(forecast_chart(rated, index), "png")


@dataclass(frozen=True, kw_only=True)
class RealtimeJob(_HourlyJob):
    command = "realtime"
    profile_parts = ("ratings", "ambient", "provider", "rated_as")

    at: str | None = None

    def work(self, context: Context) -> Outcome:
        proposal = self.proposal(context)
        rated, screening = self.forecast(
            context, self.at or "now", hours=1, within_hour=True, hour_before_stands_in=True
        )
        if compact(self.at or "now") in _HOURS_FROM_NOW:
            context.pin(at=clock.local(rated.starts[0], UTC).isoformat())
        context.no_effect("no hour falls back to a season", "seasons_c")
        trolie = proposal_files(proposal.realtime(rated)) if proposal else {}
        return _outcome(rated, screening, readiness.of_forecast(rated), files=trolie, always=trolie)


def forecast(
    facilities: File,
    weather: Files,
    *,
    hours: int = ORDER_881_HOURS,
    start: str | None = None,
    exact: bool = False,
    margin_c: float = 0.0,
    margin_per_day_c: float = 0.0,
    warmer_end: bool = False,
    seasonal_fallback: bool = False,
    **options: Unpack[ProposalKeywords],
) -> "DataFrame":
    """Hourly ratings from `start`: a time, "now" or "next-hour".

    What was missing, merged or filled is in the result's `attrs["notes"]`, and shortfalls in `attrs["readiness"]`.
    """
    own: dict[str, Any] = {"hours": hours, "start": start, "exact": exact, "seasonal_fallback": seasonal_fallback}
    own |= {"margin_c": margin_c, "margin_per_day_c": margin_per_day_c, "warmer_end": warmer_end}
    return frame_of(ForecastJob, facilities, options, weather=sources_of(weather), **own)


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
    return frame_of(
        RealtimeJob, facilities, options, weather=sources_of(weather), at=at, exact=exact, margin_c=margin_c
    )
