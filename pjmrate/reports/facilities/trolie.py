"""TROLIE 1.1.0 rating proposals as JSON, with the checks that its schemas leave out."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from pjmrate.assumptions.profile import Profile, Season
from pjmrate.errors import InputError, refuse_all, unknown
from pjmrate.progress import steps
from pjmrate.studies.facilities.forecast import BASES, Forecast
from pjmrate.studies.facilities.ratings import FacilityRatings
from pjmrate.studies.facilities.screening import listed
from pjmrate.studies.facilities.seasonal import Seasonal, season_of
from pjmrate.studies.tables.rating_table import PERIODS
from pjmrate.units import Array, to_fahrenheit, to_mva, within
from pjmrate.weather import clock

MOST_RESOURCES = 50_000
MOST_PERIODS = {"forecast": 300, "seasonal": 240}
_RANGES = {"amps": (1, 100_000), "mva": (1, 10_000)}
Text = Callable[[str], Iterator[str]]  # of a file, from the run's stamp


class Period(NamedTuple):
    case: int  # whose ratings it holds
    fields: dict[str, Any]
    inputs: list[dict[str, Any]]


@dataclass(frozen=True)
class Proposal:
    provider: str
    unit: str = "amps"

    def __post_init__(self) -> None:
        if self.unit not in _RANGES:
            raise unknown("TROLIE unit", self.unit, _RANGES)
        if not self.provider or len(self.provider) > 500 or not self.provider.isprintable():
            raise InputError(
                "a TROLIE proposal needs the provider's name, on one line. Give --provider, or set it in the profile."
            )

    def forecast(self, forecast: Forecast) -> dict[str, Text]:
        edges = np.append(forecast.starts, forecast.starts[-1] + clock.HOUR)
        spans = cache(lambda zone: _spans([clock.local(edge, zone) for edge in edges]))

        def periods(index: int) -> list[Period]:
            hours = zip(spans(forecast.zones[index]), forecast.least_sure(index).tolist(), strict=True)
            return [
                Period(hour, span, [{"name": "basis", "value": BASES[basis]}] if basis else [])
                for hour, (span, basis) in enumerate(hours)
            ]

        return self._files("forecast", forecast.ratings, periods, {"begins": periods(0)[0].fields["period-start"]})

    def realtime(self, forecast: Forecast) -> dict[str, Text]:
        ratings = forecast.ratings

        def periods(index: int) -> list[Period]:
            where = ratings.where_limited(index)
            inputs = [
                {"name": "basis", "value": BASES[forecast.least_sure(index)[0]]},
                {"name": "ambient", "value": round(to_fahrenheit(ratings.ambient_c[where][0, 0]), 1), "unit": "degF"},
                {"name": "period", "value": PERIODS[int(ratings.night[where][0, 0])]},
            ]
            return [Period(0, {}, inputs)]

        return self._files("realtime", ratings, periods, {})

    def seasonal(self, seasonal: Seasonal, first_day: date) -> dict[str, Text]:
        """Twelve months of seasons, each by day and by night. One that holds `first_day` comes at both ends."""
        within("year", first_day.year, 1970, 2200)
        ratings, seasons = seasonal.ratings, seasonal.ratings.profile.seasons
        if lacking := [one.name for one, zone in zip(ratings.facilities, seasonal.zones, strict=True) if not zone]:
            raise InputError(f"{listed(lacking)}: TROLIE's seasons need a time zone. {clock.ZONE_CURE}", "timezone")
        days = _twelve_months(seasons, first_day)
        positions = season_of(seasons, np.array(days[:-1], "datetime64[s]")).tolist()

        @cache
        def in_zone(zone: tzinfo) -> list[Period]:
            spans = _spans([datetime.combine(day, time(), zone) for day in days])
            return [
                Period(2 * at + night, span | {"season-name": seasons[at].name[:255], "day-night": part}, [])
                for span, at in zip(spans, positions, strict=True)
                for night, part in enumerate(("DAY", "NIGHT"))
            ]

        return self._files("seasonal", ratings, lambda index: in_zone(seasonal.zones[index]), {})

    def _files(
        self, kind: str, ratings: FacilityRatings, periods: Callable[[int], list[Period]], header: dict[str, str]
    ) -> dict[str, Text]:
        if (count := len(periods(0))) > MOST_PERIODS.get(kind, 1):
            raise InputError(f"a TROLIE {kind} proposal holds at most {MOST_PERIODS[kind]} periods, not {count}.")
        limits, durations = self._checked_limits(ratings), _durations(ratings.profile)
        source = {"provider": self.provider, "last-updated": datetime.now(UTC).isoformat(timespec="seconds")}

        def body(index: int) -> dict[str, Any]:
            facility, values, filled = ratings.facilities[index], limits[index].tolist(), []
            # A limit in amperes has no place for its voltage.
            voltage = [{"name": "amps at voltage", "value": facility.kv, "unit": "kV"}]
            voltage *= self.unit == "amps" and facility.has_two_voltages
            for case, fields, inputs in periods(index):
                used = {"inputs-used": inputs + voltage} if inputs or voltage else {}
                filled.append(fields | used | self._limits(values[case], durations))
            return filled[0] if kind == "realtime" else {"periods": filled}

        def text(batch: range, stamp: str) -> Iterator[str]:
            common = {"source": source | {"origin-id": stamp}, "default-emergency-durations": durations, **header}
            resources = [{"resource-id": ratings.facilities[index].name} for index in batch]
            yield f'{{"proposal-header": {json.dumps(common | {"power-system-resources": resources})},\n"ratings": [\n'
            for index, resource in zip(steps(batch, "Writing the proposal"), resources, strict=True):
                yield json.dumps(resource | body(index), allow_nan=False) + (",\n" if index != batch[-1] else "\n]}\n")

        count = len(ratings.facilities)
        batches = [range(start, min(start + MOST_RESOURCES, count)) for start in range(0, count, MOST_RESOURCES)]
        return {
            f"trolie-{kind}{f'-{number}' if len(batches) > 1 else ''}.json": partial(text, batch)
            for number, batch in enumerate(batches, 1)
        }

    def _limits(self, values: list[float], durations: list[dict[str, Any]]) -> dict[str, Any]:
        emergency = [
            {"duration-name": one["name"], "limit": {self.unit: value}}
            for one, value in zip(durations, values[1:], strict=True)
        ]
        return {"continuous-operating-limit": {self.unit: values[0]}, "emergency-operating-limits": emergency}

    def _checked_limits(self, ratings: FacilityRatings) -> Array:
        kv = ratings.kv[:, None, None]
        limits = np.rint(ratings.amps) if self.unit == "amps" else to_mva(ratings.amps, kv).round(1)
        low, high = _RANGES[self.unit]
        faults = {
            "a rating is not a number": np.isnan(limits).any(axis=(1, 2)),
            f"a rating is outside TROLIE's range of {low} to {high} {self.unit}": (
                (limits < low) | (limits > high)
            ).any(axis=(1, 2)),
            "a normal rating is above an emergency rating": (limits[..., :1] > limits).any(axis=(1, 2)),
            "its name is longer than 500 characters": np.array(
                [len(facility.name) > 500 for facility in ratings.facilities]
            ),
        }
        names = np.array([facility.name for facility in ratings.facilities], object)
        refuse_all([f"{listed(names[where].tolist())}: {fault}." for fault, where in faults.items() if where.any()])
        return limits


def first_day_of(season: Season, year: int) -> date:
    return (date(2001, 1, 1) + timedelta(season.start - 1)).replace(year=year)


def _twelve_months(seasons: Sequence[Season], first: date) -> list[date]:
    """The days on which the periods begin, and the one on which the last ends."""
    end = first.replace(year=first.year + 1, day=1) + timedelta(first.day - 1)
    changes = [first_day_of(season, year) for year in (first.year, first.year + 1) for season in seasons]
    return [first, *(day for day in changes if first < day < end), end]


def _spans(edges: list[datetime]) -> list[dict[str, Any]]:
    if any(start.timestamp() >= end.timestamp() for start, end in pairwise(edges)):
        raise InputError("the periods of a TROLIE proposal must follow each other in time.")
    return [{"period-start": start.isoformat(), "period-end": end.isoformat()} for start, end in pairwise(edges)]


def _durations(profile: Profile) -> list[dict[str, Any]]:
    durations = [
        {"name": rating.trolie_name or rating.name, "duration-minutes": rating.minutes}
        for rating in profile.ratings[1:]
    ]
    problems = [] if durations else ["TROLIE needs at least one emergency rating, and the profile has none."]
    names = [str(duration["name"]) for duration in durations]
    for rating, name in zip(profile.ratings[1:], names, strict=True):
        if not re.fullmatch(r"[A-Za-z-]{3,10}", name) or names.count(name) > 1:
            problems.append(
                f'rating "{rating.name}": set its trolie_name in the profile to 3 to 10 letters or hyphens, '
                "unlike any other."
            )
        if rating.minutes is None or not 0 <= rating.minutes <= 1440:
            problems.append(f'rating "{rating.name}": set its minutes in the profile, from 0 to 1440.')
    refuse_all(problems)
    return durations
