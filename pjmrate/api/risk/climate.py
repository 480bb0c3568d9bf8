"""What `risk` and `anneal` share: a conductor under a load, in years of weather."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from pjmrate.api.dynamic.track import load_of
from pjmrate.api.jobs.inputs import File, Files, optional_source, sources_of
from pjmrate.api.jobs.job import ConductorJob, Context
from pjmrate.api.jobs.keywords import ArrangementAndDocuments, run
from pjmrate.api.jobs.result import Result
from pjmrate.assumptions.profile import DESIGN_AMBIENT
from pjmrate.assumptions.study import Study
from pjmrate.errors import InputError, warn
from pjmrate.readers.cells.source import Source
from pjmrate.readers.risk import is_weather_model, read_weather_model
from pjmrate.readers.weather import read_weather
from pjmrate.studies.exposure import direction_note, overriding_notes
from pjmrate.studies.risk.exceedance import Risk
from pjmrate.studies.risk.hours import Climate, WindTreatment, climate_of
from pjmrate.studies.risk.weather_model import WeatherModel

OF_THE_HOURS = ("current", "load", "kv", "at_rating", "limit_c", "design_ambient_c", "calm", "shelter", "sun")


class Studied(NamedTuple):
    risk: Risk
    hourly: Risk | None = None  # of the record itself, beside a statistical study
    model: WeatherModel | None = None


@dataclass(frozen=True, kw_only=True)
class ClimateJob(ConductorJob):
    reads_table = True

    weather: tuple[Source, ...] = ()
    current: float | None = None
    load: Source | None = None
    kv: float | None = None
    at_rating: bool = False
    limit_c: float | None = None
    design_ambient_c: float = DESIGN_AMBIENT
    calm: str = "still"
    shelter: float = 1.0
    sun: str = "measured"
    longitude: float | None = None
    statistical: bool = False

    def studied(self, context: Context, study: Study) -> Studied:
        saved = [source for source in self.weather if is_weather_model(source)]
        if not self.weather or (saved and len(self.weather) > 1):
            raise InputError("name one or more weather files, or one saved weather model.")
        if not self.load:
            context.no_effect("there is no load file", "kv")
        load = load_of(context, self.load, self.kv) if self.load else None
        zoned = [load.zone] if load else []
        if saved:
            hourly, model = None, read_weather_model(saved[0], context.reading)
            context.no_effect("a saved model holds its own sun and site", "sun", "longitude", "statistical")
            for name in self.profile.options & {"latitude", "atmosphere"}:
                warn(f"--{name} has no effect on the hours, as a saved model holds its own sun; only on the ratings.")
        else:
            records = [one for source in self.weather for one in read_weather(source, context.reading, strict=True)]
            zoned += [one.zone for one in records]
            if all(np.isnan(one.irradiance).all() for one in records):
                context.no_effect("the weather has no irradiance, so the sky is clear anyway", "sun")
            climate = climate_of(study, records, load, context.zone, self.longitude, self.sun)
            hourly = self._risk(context, study, climate)
        if all(zoned) and (saved or self.longitude is not None or all("longitude" in one.site for one in records)):
            context.no_effect("every file states its own zone", "timezone")
        if hourly:
            if not self.statistical:
                return Studied(hourly)
            model = WeatherModel.fitted(hourly.climate)
        cases = model.cases(load.in_zone(context.zone) if load and context.zone else load)
        notes = [*model.notes, direction_note(study, cases.direction), *overriding_notes(cases.study(study))]
        climate = Climate(cases, model.hours, model.missing, list(dict.fromkeys(notes)), statistical=True)
        return Studied(self._risk(context, study, climate), hourly, model)

    def _risk(self, context: Context, study: Study, climate: Climate) -> Risk:
        wind, limit = WindTreatment(self.calm, self.shelter), context.limit(study, self.limit_c)
        return Risk(study, climate, wind, limit, self.current, self.at_rating, self.design_ambient_c)


class ClimateKeywords(ArrangementAndDocuments, total=False):
    current: float | None
    load: File | None
    kv: float | None
    at_rating: bool
    limit_c: float | None
    design_ambient_c: float
    calm: str
    shelter: float
    sun: Literal["measured", "clear"]
    timezone: str | None
    longitude: float | None


def run_in_climate(kind: type[ClimateJob], weather: Files, options: Mapping[str, Any], **own: Any) -> Result:
    rest = dict(options)
    own |= {name: rest.pop(name) for name in (*OF_THE_HOURS, "timezone", "longitude") if name in rest}
    own |= {"weather": sources_of(weather), "load": optional_source(own.get("load"))}
    return run(kind, rest, **own)[0]
