"""Ratings for each season."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import TYPE_CHECKING, Any, Unpack

from pjmrate.api.facilities import base, hourly
from pjmrate.api.facilities.base import ProposalJob, ProposalKeywords
from pjmrate.api.jobs.inputs import File, Files, sources_of
from pjmrate.api.jobs.job import Context
from pjmrate.api.jobs.result import Medium, Outcome, Result, document_files
from pjmrate.errors import InputError, warn
from pjmrate.reports.facilities.periods import seasonal_document
from pjmrate.reports.facilities.trolie import first_day_of
from pjmrate.studies.facilities import readiness
from pjmrate.studies.facilities.facility import studies_of
from pjmrate.studies.facilities.screening import Screening
from pjmrate.studies.facilities.seasonal import USUAL_PERCENTILE, Seasonal
from pjmrate.units import within

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True)
class SeasonalJob(ProposalJob):
    command = "seasonal"
    profile_parts = ("ratings", "seasons", "provider", "rated_as")

    percentile: float | None = None
    year: int | None = None
    start: str | None = None  # the first day of a proposal

    def work(self, context: Context) -> Outcome:
        proposal, stem = self.proposal(context), f"{self.stem}-seasonal"
        rated, screening = self._rated(context)
        shortfalls, notes = readiness.of_seasonal(rated), [*rated.notes, *readiness.notes_on(rated.ratings)]
        starts, trolie = [str(season.start) for season in rated.ratings.profile.seasons], {}
        if proposal:
            first_day = self._first_day(context, rated)
            trolie = base.proposal_files(proposal.seasonal(rated, first_day))
            shortfalls += readiness.of_proposal(datetime.combine(first_day, time(), rated.zones[0]), hourly.now())
        else:
            context.no_effect("no TROLIE proposal is asked for", "year", "start")
        return Outcome(
            rows=rated.records,
            figures=lambda: {**base.figures_of(rated.ratings), "starts": starts},
            document=lambda medium: seasonal_document(rated, shortfalls, notes, medium is not Medium.SCREEN),
            studies=studies_of(rated.ratings.facilities),
            notes=base.with_readiness(notes, shortfalls),
            files=document_files(stem) | trolie | {f"{stem}.csv": Result.csv},
            always=trolie,
            refusal=base.refusal_of(screening),
        )

    def _rated(self, context: Context) -> tuple[Seasonal, Screening]:
        facilities, profile, screening = self.read(context)
        history = self.read_weather(context)
        if not (history or self.trolie):
            context.no_effect("there is neither weather history nor a TROLIE proposal", "timezone")
        base.warn_if_zone_is_idle(context, facilities)
        if not history:
            if self.percentile is not None:
                raise InputError("a percentile needs weather history: name one or more weather files.", "percentile")
            return Seasonal.as_stated(facilities, profile, context.zone, screening), screening
        context.no_effect("the weather history gives the temperatures", "seasons_c")
        if any(season.ambient_c is not None for season in context.profile.seasons):
            warn("The profile's seasonal temperatures have no effect on this run: the weather history gives them.")
        percentile = USUAL_PERCENTILE if self.percentile is None else self.percentile
        return Seasonal.from_history(facilities, profile, history, percentile, context.zone, screening), screening

    def _first_day(self, context: Context, rated: Seasonal) -> date:
        if self.start:
            context.no_effect("--start gives the first day", "year")
            try:
                return date.fromisoformat(self.start.strip())
            except ValueError:
                raise InputError(f'start: "{self.start}" is not a date. Write it like 2027-03-01.', "start") from None
        if self.year is not None:
            within("year", self.year, 1970, 2200)
            return first_day_of(rated.ratings.profile.seasons[0], self.year)
        tomorrow = hourly.now().astimezone(rated.zones[0]).date() + timedelta(1)
        context.pin(start=tomorrow.isoformat())
        return tomorrow


def seasonal(
    facilities: File,
    weather: Files = (),
    *,
    percentile: float | None = None,
    year: int | None = None,
    start: str | None = None,
    **options: Unpack[ProposalKeywords],
) -> "DataFrame":
    """Seasonal ratings at the temperatures in `seasons_c` or the profile, or at a percentile of weather history.

    A TROLIE proposal covers twelve months: from the day `start`, from the first season of `year`, or from tomorrow.
    """
    own: dict[str, Any] = {"percentile": percentile, "year": year, "start": start}
    return base.frame_of(SeasonalJob, facilities, options, weather=sources_of(weather), **own)
