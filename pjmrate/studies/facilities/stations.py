"""Gives each facility the hourly weather of its station."""

from collections.abc import Sequence
from datetime import UTC, tzinfo

from pjmrate.conductors.catalog import name_key
from pjmrate.errors import InputError, unknown, warn
from pjmrate.studies.facilities.facility import Facility, Screening
from pjmrate.weather.series import Weather


class Stations:
    def __init__(self, weather: Sequence[Weather], zone: tzinfo | None) -> None:
        self._weather, self._zone = weather, zone
        self._hourly: dict[tuple[str, tzinfo | None], list[Weather]] = {}

    def assign(self, facilities: Sequence[Facility], screening: Screening) -> list[tuple[Facility, list[Weather]]]:
        """Each facility that has weather, with its station's record from each file."""
        assigned = []
        for facility in facilities:
            try:
                if facility.longitude is None:
                    raise InputError("its longitude is needed to tell day from night.")
                key = name_key(facility.station), facility.timezone
                if key not in self._hourly:
                    self._hourly[key] = [self._placed(one, facility) for one in self._of_station(facility.station)]
                assigned.append((facility, self._hourly[key]))
            except InputError as error:
                screening.reject_for(facility, error)
        screening.settle(len(assigned))
        return assigned

    def used(self) -> list[Weather]:
        return [one for records in self._hourly.values() for one in records]

    def display_zone(self, facility: Facility, weather: Sequence[Weather] = ()) -> tzinfo:
        return facility.timezone or self._zone or next((one.zone for one in weather if one.zone), UTC)

    def _of_station(self, station: str) -> list[Weather]:
        """A file that names no station answers to its own name, and serves any facility if it is the only one."""
        wanted, names = name_key(station), [one.station or one.name for one in self._weather]
        own = [
            one
            for one in self._weather
            if wanted
            in ({name_key(one.station)} if one.station else {name_key(one.name), name_key(one.name.rsplit(".", 1)[0])})
        ]
        if wanted and own:
            return own
        stations = {name_key(one.station) for one in self._weather}
        if stations == {""} or (len(stations) == 1 and not wanted):
            if wanted and len(self._weather) > 1:
                raise unknown("station", station, names)
            if wanted:
                warn(f"{names[0]} names no station, so it serves every facility, whatever its station.")
            return list(self._weather)
        if not wanted:
            raise InputError(f"the weather has several stations, so it needs a station: {', '.join(names[:20])}.")
        raise unknown("station", station, names[:50])

    def _placed(self, weather: Weather, facility: Facility) -> Weather:
        if not weather.zone and facility.timezone and self._zone and facility.timezone != self._zone:
            warn(
                f"{weather.label}: its times are read in the facility's zone, {facility.timezone}, not in {self._zone}."
            )
        far = [
            abs(weather.site[key] - own) > 3
            for key, own in (("latitude", facility.latitude), ("longitude", facility.longitude or 0))
            if key in weather.site
        ]
        if any(far):
            warn(
                f'{weather.label} is for a place more than 3° from facility "{facility.name}". Check the file '
                "and the coordinates."
            )
        return weather.in_zone(facility.timezone or self._zone).hourly()
