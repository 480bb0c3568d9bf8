"""What the jobs that follow one station's weather have in common."""

from dataclasses import dataclass

from pjmrate.api.jobs.job import ConductorJob, Context
from pjmrate.assumptions.study import Study
from pjmrate.conductors.catalog import name_key
from pjmrate.errors import InputError, located, unknown
from pjmrate.readers.cells.source import Source
from pjmrate.readers.weather import read_weather
from pjmrate.weather.series import Weather


@dataclass(frozen=True, kw_only=True)
class StationJob(ConductorJob):
    reads_table = True

    limit_c: float | None = None
    start_c: float | None = None
    station: str | None = None
    longitude: float | None = None

    def station_weather(self, context: Context, source: Source) -> Weather:
        records = read_weather(source, context.reading, strict=True)
        names = [one.station for one in records]
        if self.station is None and len(records) == 1:
            return records[0]
        with located(source.name):
            if self.station is None:
                raise InputError(f'holds the stations {", ".join(names[:20])}. Name one: --station "{names[0]}".')
            if name_key(self.station) not in map(name_key, names):
                raise unknown("station", self.station, names)
        return next(one for one in records if name_key(one.station) == name_key(self.station))

    def note_sun(self, context: Context, study: Study) -> None:
        if not study.resolved["sun_time"].varies:
            context.no_effect("the sun is not placed by the clock", "longitude")
