"""TROLIE 1.1.0 rating proposals as JSON, with the checks that its schemas leave out."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import cache, partial
from itertools import pairwise
from typing import Any

import numpy as np

from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError, refuse_all, unknown
from pjmrate.studies.facilities.facility import FacilityRatings
from pjmrate.studies.facilities.forecast import BASES, Forecast
from pjmrate.studies.facilities.seasonal import Seasonal
from pjmrate.units import Array, to_mva, within
from pjmrate.weather import clock

MOST_RESOURCES = 50_000
MOST_PERIODS = {"forecast": 300, "seasonal": 240}
_RANGES = {"amps": (1, 100_000), "mva": (1, 10_000)}
Text = Callable[[str], Iterator[str]]  # of a file, from the run's stamp
Periods = Callable[[int], Sequence[dict[str, Any]]]  # for a facility, what each case adds to its limits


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

        def periods(index: int) -> list[dict[str, Any]]:
            marks = [
                {"inputs-used": [{"name": "basis", "value": BASES[basis]}]} if basis else {}
                for basis in forecast.basis[index].tolist()
            ]
            return [span | mark for span, mark in zip(spans(forecast.zones[index]), marks, strict=True)]

        return self._files("forecast", forecast.ratings, periods, {"begins": periods(0)[0]["period-start"]})

    def realtime(self, ratings: FacilityRatings) -> dict[str, Text]:
        return self._files("realtime", ratings, None, {})

    def seasonal(self, seasonal: Seasonal, year: int) -> dict[str, Text]:
        """The seasons that start in `year`, each by day and by night."""
        within("year", year, 1970, 2200)
        ratings, seasons = seasonal.ratings, seasonal.ratings.profile.seasons
        refuse_all(
            [
                f'facility "{one.name}": its seasons need a time zone. Give --timezone.'
                for one, zone in zip(ratings.facilities, seasonal.zones, strict=True)
                if not zone
            ]
        )
        days = [date(2001, 1, 1) + timedelta(season.start - 1) for season in seasons]

        @cache
        def in_zone(zone: tzinfo) -> list[dict[str, Any]]:
            edges = [
                datetime(own, day.month, day.day, tzinfo=zone)
                for own, day in [*((year, day) for day in days), (year + 1, days[0])]
            ]
            return [
                span | {"season-name": season.name[:255], "day-night": part}
                for span, season in zip(_spans(edges), seasons, strict=True)
                for part in ("DAY", "NIGHT")
            ]

        return self._files("seasonal", ratings, lambda index: in_zone(seasonal.zones[index]), {})

    def _files(
        self, kind: str, ratings: FacilityRatings, periods: Periods | None, header: dict[str, str]
    ) -> dict[str, Text]:
        if ratings.amps.shape[1] > MOST_PERIODS.get(kind, 1):
            raise InputError(
                f"a TROLIE {kind} proposal holds at most {MOST_PERIODS[kind]} periods, not {ratings.amps.shape[1]}."
            )
        limits, durations = self._checked_limits(ratings), _durations(ratings.profile)
        source = {
            "provider": self.provider,
            "last-updated": datetime.now(UTC).isoformat(timespec="seconds"),
        }

        def text(batch: range, stamp: str) -> Iterator[str]:
            common = {"source": source | {"origin-id": stamp}, "default-emergency-durations": durations, **header}
            resources = [{"resource-id": ratings.facilities[index].name} for index in batch]
            yield f'{{"proposal-header": {json.dumps(common | {"power-system-resources": resources})},\n"ratings": [\n'
            for index, resource in zip(batch, resources, strict=True):
                cases = [self._limits(values, durations) for values in limits[index].tolist()]
                body = (
                    {"periods": [period | case for period, case in zip(periods(index), cases, strict=True)]}
                    if periods
                    else cases[0]
                )
                yield json.dumps(resource | body, allow_nan=False) + (",\n" if index != batch[-1] else "\n]}\n")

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
        kv = np.array([facility.kv for facility in ratings.facilities])[:, None, None]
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
        refuse_all(
            [
                f'facility "{ratings.facilities[index].name}": {fault}.'
                for fault, where in faults.items()
                for index in np.flatnonzero(where).tolist()
            ]
        )
        return limits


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
