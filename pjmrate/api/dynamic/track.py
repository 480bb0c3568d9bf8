"""Conductor temperature and the dynamic rating over time."""

from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING, Unpack

from pjmrate.api.dynamic.in_weather import StationJob
from pjmrate.api.jobs.inputs import File, source_of
from pjmrate.api.jobs.job import Context
from pjmrate.api.jobs.keywords import Arrangement, run
from pjmrate.api.jobs.result import Outcome, Result
from pjmrate.assumptions.records.figures import columns_of
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.readers.cells.source import Source
from pjmrate.readers.loads import read_load
from pjmrate.reports.dynamic.track import track_chart, track_document
from pjmrate.reports.render.charts import render
from pjmrate.reports.render.files import file_stem
from pjmrate.reports.render.long_csv import series_csv
from pjmrate.studies.dynamic.track import follow
from pjmrate.weather import clock
from pjmrate.weather.load import Load

if TYPE_CHECKING:
    from pandas import DataFrame


def load_of(context: Context, source: Source, kv: float | None) -> Load:
    """`kv` is for a load in MW, MVAR or MVA."""
    reading = context.reading.of_another_file
    if kv is None:
        return read_load(source, reading)
    if "kv" in reading.values:
        raise InputError('give --kv or --set "kv=...", not both.', "kv")
    reading = replace(reading, values={**reading.values, "kv": repr(float(kv))})
    load = read_load(source, reading)
    if ("set", "kv") in reading.untaken():
        context.no_effect("the load is in amperes, or states its own voltage", "kv")
    return load


@dataclass(frozen=True, kw_only=True)
class TrackJob(StationJob):
    command = "track"

    weather: Source
    load: Source
    kv: float | None = None

    def work(self, context: Context) -> Outcome:
        study = self.study(context)
        weather, load = self.station_weather(context, self.weather), load_of(context, self.load, self.kv)
        limit = context.limit(study, self.limit_c)
        course = follow(study, weather, load, limit, self.start_c, context.zone, self.longitude)
        self.note_sun(context, course.study)
        rows, stem = cache(course.records), f"{file_stem(study.conductor.name)}-track"
        return Outcome(
            rows=rows,
            data=lambda: course.summary() | {"notes": course.notes, "rows": rows()},
            figures=lambda: columns_of([course.summary()]) | course.columns() | {"time": course.time.astype("int64")},
            csv=lambda stamp: series_csv(clock.stamps(course.time, course.zone), course.columns(), stamp),
            document=lambda _: track_document(course),
            studies=[course.study],
            notes=course.notes,
            files={
                f"{stem}.csv": Result.csv,
                f"{stem}.png": lambda _: render(track_chart(course), "png"),
                f"{stem}-record.json": Result.record_json,
            },
        )


def track(
    conductor: str | Conductor,
    weather: File,
    load: File,
    *,
    limit_c: float | None = None,
    start_c: float | None = None,
    timezone: str | None = None,
    longitude: float | None = None,
    station: str | None = None,
    kv: float | None = None,
    out: File | None = None,
    **settings: Unpack[Arrangement],
) -> "DataFrame":
    """Conductor temperature and the dynamic rating at each time stamp of the two files."""
    result, _ = run(
        TrackJob,
        settings,
        out=out,
        conductor=conductor,
        weather=source_of(weather),
        load=source_of(load),
        limit_c=limit_c,
        start_c=start_c,
        timezone=timezone,
        longitude=longitude,
        station=station,
        kv=kv,
    )
    return result.frame()
