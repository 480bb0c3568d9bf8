"""Risk and annealing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from typing import TYPE_CHECKING, Any

import numpy as np

from pjmrate.api.inputs import File, Files, as_list, frame, study_of
from pjmrate.assumptions.profile import DESIGN_AMBIENT
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.loads import read_load
from pjmrate.readers.measurements import read_annealing_table
from pjmrate.readers.risk import read_weather_model
from pjmrate.readers.weather import read_weather
from pjmrate.studies.exposure import direction_note
from pjmrate.studies.risk.annealing import Curves, curves_for, curves_from_points
from pjmrate.studies.risk.exceedance import EXCEEDANCES, Risk
from pjmrate.studies.risk.hours import Climate, WindTreatment, climate_of
from pjmrate.studies.risk.service_life import Annealing, from_hours, over_service_life
from pjmrate.studies.risk.weather_model import FORMAT, WeatherModel
from pjmrate.units import within
from pjmrate.weather.clock import optional_zone

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class RiskJob:
    study: Study
    sources: Sequence[Source]
    load: Source | None
    reading: Reading
    wind: WindTreatment
    current: float | None = None
    at_rating: bool = False
    limit_c: float | None = None
    design_ambient_c: float = DESIGN_AMBIENT
    zone: tzinfo | None = None
    longitude: float | None = None
    sun: str = "measured"

    def run(self, statistical: bool) -> tuple[Risk, Risk | None, WeatherModel | None]:
        """The study asked for; beside a statistical one, that of the hourly record if there is one; and the model."""
        load = read_load(self.load, self.reading.of_another_file) if self.load else None
        saved = [source for source in self.sources if FORMAT.encode() in source.content[:200].replace(b"\0", b"")]
        if not self.sources or (saved and len(self.sources) > 1):
            raise InputError("name one or more weather files, or one saved weather model.")
        if saved:
            hourly, model = None, read_weather_model(saved[0])
        else:
            records = [one for source in self.sources for one in read_weather(source, self.reading, strict=True)]
            hourly = self._risk(climate_of(self.study, records, load, self.zone, self.longitude, self.sun))
            if not statistical:
                return hourly, None, None
            model = WeatherModel.fitted(hourly.climate)
        cases = model.cases(load)
        notes = [*model.notes, direction_note(self.study, cases.direction)]
        return self._risk(Climate(cases, model.hours, model.missing, notes, statistical=True)), hourly, model

    def _risk(self, climate: Climate) -> Risk:
        limit = self.study.limit_or_normal(self.limit_c)
        return Risk(self.study, climate, self.wind, limit, self.current, self.at_rating, self.design_ambient_c)


def _job(
    conductor: str | Conductor,
    weather: Files,
    *,
    current: float | None = None,
    load: File | None = None,
    at_rating: bool = False,
    limit_c: float | None = None,
    design_ambient_c: float = DESIGN_AMBIENT,
    calm: str = "still",
    shelter: float = 1.0,
    sun: str = "measured",
    timezone: str | None = None,
    longitude: float | None = None,
    columns: Mapping[str, str] | None = None,
    **settings: Any,
) -> RiskJob:
    sources = [Source.open(path) for path in as_list(weather)]
    return RiskJob(
        study_of(conductor, settings),
        sources,
        Source.open(load) if load else None,
        Reading(columns=columns or {}),
        WindTreatment(calm, shelter),
        current=current,
        at_rating=at_rating,
        limit_c=limit_c,
        design_ambient_c=design_ambient_c,
        zone=optional_zone(timezone),
        longitude=longitude,
        sun=sun,
    )


@dataclass(frozen=True)
class RiskResult:
    summary: dict[str, float]
    by_season: "DataFrame"
    ratings: "DataFrame"  # for each exceedance
    notes: list[str]


def assess_risk(
    conductor: str | Conductor,
    weather: Files,
    *,
    exceedances: Sequence[float] = EXCEEDANCES,
    statistical: bool = False,
    **options: Any,
) -> RiskResult:
    """How often, and by how much, a load overheats the conductor in a year or more of weather."""
    risk = _job(conductor, weather, **options).run(statistical)[0]
    return RiskResult(
        risk.summary(),
        frame(risk.by_season()),
        frame(risk.exceedance_ratings(exceedances)),
        [*risk.climate.notes, str(risk.wind)],
    )


def load_curves(conductor: Conductor | None, source: Source | None, reading: Reading) -> Curves:
    if source is None:
        return curves_for(conductor)
    return curves_from_points(
        source.name,
        *read_annealing_table(source, reading, ("conductor", "hours", "remaining"), "a table of annealing curves"),
    )


def anneal(
    conductor: str | Conductor,
    weather: Files = (),
    *,
    histogram: Mapping[float, float] | None = None,
    years: int = 40,
    growth_percent: float = 0.0,
    max_loss_percent: float = 10.0,
    curves: File | None = None,
    statistical: bool = False,
    **options: Any,
) -> Annealing:
    """Loss of strength from a `histogram` of hours by °C, or from weather over a service life."""
    job = _job(conductor, weather, **options)
    data = load_curves(job.study.conductor, Source.open(curves) if curves else None, job.reading)
    if histogram is None:
        return over_service_life(job.run(statistical)[0], data, years, growth_percent, max_loss_percent)
    temperatures, hours = np.array(list(histogram), float), np.array(list(histogram.values()), float)
    within("hours", hours, 0, 1e7)
    if job.sources or np.isnan(temperatures + hours).any():
        raise InputError("give either weather or a histogram, and no NaN in it.")
    return from_hours(job.study.conductor, data, data.classes(temperatures, hours), max_loss_percent)
