"""Facility tables, forecasts and seasonal ratings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pjmrate.api.inputs import File, Files, as_list, catalog_of, frame, single_profile
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.record import Record
from pjmrate.conductors.catalog import Catalog
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.cells.times import parse_moment
from pjmrate.readers.facilities.facility_list import read_facilities
from pjmrate.readers.weather import read_weather
from pjmrate.studies.facilities import forecast as hourly
from pjmrate.studies.facilities.facility import Facility, FacilityTables, OwnTable, Screening, conductors_of
from pjmrate.studies.facilities.seasonal import Seasonal, with_ambients
from pjmrate.weather.clock import optional_zone
from pjmrate.weather.series import Weather

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass
class FacilityJob:
    """The files and assumptions of one run, shared by the API, the commands and the page."""

    source: Source
    weather_sources: Sequence[Source]
    catalog: Catalog
    profile: Profile
    reading: Reading
    screening: Screening
    zone: tzinfo | None = None

    @cached_property
    def facilities(self) -> list[Facility]:
        return read_facilities(self.source, self.catalog, self.profile, self.reading, self.screening)

    @cached_property
    def weather(self) -> list[Weather]:
        return [one for source in self.weather_sources for one in read_weather(source, self.reading.of_another_file)]

    def tables(self) -> FacilityTables:
        return FacilityTables.of(self.facilities, self.profile, self.screening)

    def seasonal(self, percentile: float | None) -> Seasonal:
        return Seasonal.of(self.facilities, self.profile, self.weather, percentile, self.zone, self.screening)

    def forecast(self, start: str | None, options: hourly.ForecastOptions) -> hourly.Forecast:
        facilities, weather, moment = self.facilities, self.weather, None
        if start:
            zones = {facility.timezone for facility in facilities} - {None} or {one.zone for one in weather}
            with located("start", "start"):
                moment = parse_moment(start, self.zone or (zones.pop() if len(zones) == 1 else None))
        return hourly.forecast(
            facilities, self.profile, weather, options._replace(start=moment, zone=self.zone), self.screening
        )

    def forecast_record(self, result: hourly.Forecast, options: hourly.ForecastOptions) -> Record:
        how = {
            "exact": options.exact,
            "margin": f"{options.margin * 1.8:g} °F",
            "seasonal_fallback": options.seasonal_fallback,
        }
        return self.record(start=f"{result.starts[0]}Z", hours=options.hours, **how)

    def record(self, **inputs: Any) -> Record:
        tables = sorted({by.name for one in self.facilities for _, by in one.elements if isinstance(by, OwnTable)})
        files = {
            "facilities": self.source.fingerprint,
            "weather": [one.fingerprint for one in self.weather_sources] or None,
            "tables": tables or None,
        }
        zone = str(self.zone) if self.zone else None
        return Record.of(
            self.profile,
            conductors_of(self.facilities),
            shared=True,
            **files,
            timezone=zone,
            **self.reading.recorded(),
            **inputs,
        )


def _job(
    facilities: File,
    weather: Files,
    *,
    catalog: Files = (),
    timezone: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    seasons_c: Mapping[str, float] | None = None,
    **settings: Any,
) -> FacilityJob:
    conductors = catalog_of(catalog)
    profile = with_ambients(single_profile(conductors, settings), seasons_c or {})
    sources, zone = [Source.open(path) for path in as_list(weather)], optional_zone(timezone)
    return FacilityJob(
        Source.open(facilities), sources, conductors, profile, Reading(sheet, columns or {}), Screening(), zone
    )


def _with_notes(records: Iterable[Mapping[str, Any]], notes: list[str]) -> "DataFrame":
    result = frame(records)
    result.attrs["notes"] = notes
    return result


def facility(facilities: File, **options: Any) -> "DataFrame":
    """Each facility's ratings by ambient, with its limiting and next limiting element."""
    return frame(_job(facilities, (), **options).tables().records())


def forecast(
    facilities: File,
    weather: Files,
    *,
    hours: int = hourly.ORDER_881_HOURS,
    start: str | None = None,
    exact: bool = False,
    margin_c: float = 0.0,
    seasonal_fallback: bool = False,
    **options: Any,
) -> "DataFrame":
    """Hourly ratings. What was missing, merged or filled is counted in the result's `attrs["notes"]`."""
    if not (job := _job(facilities, weather, **options)).weather_sources:
        raise InputError("name at least one weather file.")
    result = job.forecast(
        start, hourly.ForecastOptions(hours, exact=exact, margin=margin_c, seasonal_fallback=seasonal_fallback)
    )
    return _with_notes(result.records(), result.notes)


def seasonal(facilities: File, weather: Files = (), *, percentile: float | None = None, **options: Any) -> "DataFrame":
    """Seasonal ratings at the temperatures in `seasons_c` or the profile, or at a percentile of weather history."""
    result = _job(facilities, weather, **options).seasonal(percentile)
    return _with_notes(result.records(), result.notes)
