"""Risk, and the annealing that comes of it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Unpack

import numpy as np

from pjmrate.api.dynamic.track import load_of
from pjmrate.api.jobs.inputs import File, Files, frame, optional_source, sources_of
from pjmrate.api.jobs.job import ConductorJob, Context
from pjmrate.api.jobs.keywords import ArrangementAndDocuments, run
from pjmrate.api.jobs.result import Medium, Outcome, Result, document_files
from pjmrate.assumptions.profile import DESIGN_AMBIENT
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError, warn
from pjmrate.readers.cells.source import Source
from pjmrate.readers.measurements import read_annealing_table
from pjmrate.readers.risk import is_weather_model, read_weather_model
from pjmrate.readers.weather import read_weather
from pjmrate.reports.render.files import file_stem, refuse_to_replace, write_files
from pjmrate.reports.risk import annealing_document, risk_document
from pjmrate.studies.exposure import direction_note, overriding_notes
from pjmrate.studies.risk.annealing import Curves, curves_for, curves_from_points
from pjmrate.studies.risk.exceedance import EXCEEDANCES, Risk
from pjmrate.studies.risk.hours import Climate, WindTreatment, climate_of
from pjmrate.studies.risk.service_life import Annealing, from_hours, over_service_life
from pjmrate.studies.risk.weather_model import FORMAT, WeatherModel
from pjmrate.units import Array, within

if TYPE_CHECKING:
    from pandas import DataFrame

_OF_THE_HOURS = ("current", "load", "kv", "at_rating", "limit_c", "design_ambient_c", "calm", "shelter", "sun")
_OF_THE_STATIC_RATING = ("wind_mps", "day_of_year", "sun_time", "irradiance_w_per_m2", "night")


class _Studied(NamedTuple):
    risk: Risk
    hourly: Risk | None = None  # of the record itself, beside a statistical study
    model: WeatherModel | None = None


@dataclass(frozen=True, kw_only=True)
class _ClimateJob(ConductorJob):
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

    def studied(self, context: Context, study: Study) -> _Studied:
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
                return _Studied(hourly)
            model = WeatherModel.fitted(hourly.climate)
        cases = model.cases(load.in_zone(context.zone) if load and context.zone else load)
        notes = [*model.notes, direction_note(study, cases.direction), *overriding_notes(cases.study(study))]
        climate = Climate(cases, model.hours, model.missing, list(dict.fromkeys(notes)), statistical=True)
        return _Studied(self._risk(context, study, climate), hourly, model)

    def _risk(self, context: Context, study: Study, climate: Climate) -> Risk:
        wind, limit = WindTreatment(self.calm, self.shelter), context.limit(study, self.limit_c)
        return Risk(study, climate, wind, limit, self.current, self.at_rating, self.design_ambient_c)


@dataclass(frozen=True, kw_only=True)
class RiskJob(_ClimateJob):
    command = "risk"

    exceedances: tuple[float, ...] = ()  # by default the usual four

    def work(self, context: Context) -> Outcome:
        study, percents = self.study(context), self.exceedances or EXCEEDANCES
        risk, hourly, model = studied = self.studied(context, study)

        def figures(one: Risk) -> dict[str, Any]:
            return one.summary() | {"by_season": one.by_season(), "ratings": one.exceedance_ratings(percents)}

        data = figures(risk) | {"notes": [*risk.climate.notes, str(risk.wind)]}
        data |= {"hourly_record": figures(hourly)} if hourly else {}
        asked = {f"rating_{percent:g}_percent_amps": risk.rating_for(percent) for percent in self.exceedances}
        return Outcome(
            rows=lambda: [risk.summary() | asked],
            data=lambda: data,
            document=lambda medium: risk_document(risk, hourly, model, percents, medium is not Medium.SCREEN),
            value=studied,
            studies=[study],
            notes=data["notes"],
            files=document_files(f"{file_stem(study.conductor.name)}-risk"),
        )


def write_model(result: Result, file: File) -> list[Path]:
    path = Path(file)
    refuse_to_replace(path, FORMAT, "a weather model")
    return write_files(path.parent, {path.name: json.dumps(result.outcome.value.model.as_dict(), indent=1)})


@dataclass(frozen=True, kw_only=True)
class AnnealJob(_ClimateJob):
    command = "anneal"

    histogram: Source | tuple[tuple[float, float], ...] | None = None  # or pairs of °C and hours
    curves: Source | None = None
    years: int = 40
    growth_percent: float = 0.0
    max_loss_percent: float = 10.0

    def work(self, context: Context) -> Outcome:
        study = None if self.conductor is None else self.study(context)
        wire, risk = study.conductor if study else None, None
        curves = self._curves(context, wire)
        if self.histogram is not None and not self.weather:
            life = ("years", "growth_percent", "max_loss_percent", "statistical", "timezone", "longitude")
            arrangement = ("parallel", "derating", "flat")
            unused = (*_OF_THE_HOURS, *life, *arrangement, *self.profile.settings)
            context.no_effect("the histogram gives the temperatures", *unused)
            context.profile_parts.clear()
            loss = from_hours(wire, curves, curves.classes(*self._hours(context)), self.max_loss_percent)
        elif study and self.weather and self.histogram is None:
            risk = self.studied(context, study).risk
            if self.current is not None or self.load:
                static = ("limit_c", "design_ambient_c", "application", *_OF_THE_STATIC_RATING)
                context.no_effect("the load is not a rating", *static)
                context.profile_parts.discard("ratings")
                if risk.climate.hours.study(study).resolved["wind_angle"].varies:
                    context.no_effect("the weather gives the wind's direction", "wind_angle")
            loss = over_service_life(risk, curves, self.years, self.growth_percent, self.max_loss_percent)
        else:
            raise InputError("give either --histogram, or a conductor and its weather.")
        return Outcome(
            rows=lambda: [{name: value for name, value in vars(loss).items() if not isinstance(value, list | dict)}],
            data=lambda: asdict(loss),
            document=lambda _: annealing_document(loss, study, risk, float(curves.edges[0])),
            value=loss,
            studies=[study] if study else [],
            files=document_files(f"{file_stem(wire.name if wire else 'wire')}-annealing"),
        )

    def _curves(self, context: Context, wire: Conductor | None) -> Curves:
        if self.curves is None:
            return curves_for(wire)
        columns = ("conductor", "hours", "remaining")
        points = read_annealing_table(self.curves, context.reading, columns, "a table of annealing curves")
        return curves_from_points(self.curves.name, *points)

    def _hours(self, context: Context) -> Sequence[Array]:
        if isinstance(self.histogram, Source):
            columns = ("conductor", "hours")
            return read_annealing_table(self.histogram, context.reading, columns, "a temperature histogram")
        temperatures, hours = np.array(self.histogram, float).reshape(-1, 2).T
        within("hours", hours, 0, 1e7)
        if np.isnan(temperatures + hours).any():
            raise InputError("a histogram cannot hold NaN.")
        return temperatures, hours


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


def _run(kind: type[_ClimateJob], weather: Files, options: Mapping[str, Any], **own: Any) -> Result:
    rest = dict(options)
    own |= {name: rest.pop(name) for name in (*_OF_THE_HOURS, "timezone", "longitude") if name in rest}
    own |= {"weather": sources_of(weather), "load": optional_source(own.get("load"))}
    return run(kind, rest, **own)[0]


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
    save_model: File | None = None,
    out: File | None = None,
    **options: Unpack[ClimateKeywords],
) -> RiskResult:
    """How often, and by how much, a load overheats the conductor in a year or more of weather."""
    own: dict[str, Any] = {
        "exceedances": () if exceedances is EXCEEDANCES else tuple(exceedances),
        "statistical": statistical or save_model is not None,
    }
    result = _run(RiskJob, weather, options, out=out, conductor=conductor, **own)
    if save_model is not None:
        write_model(result, save_model)
    risk = result.outcome.value.risk
    return RiskResult(
        risk.summary(), frame(risk.by_season()), frame(risk.exceedance_ratings(exceedances)), result.notes
    )


def anneal(
    conductor: str | Conductor | None = None,
    weather: Files = (),
    *,
    histogram: Mapping[float, float] | File | None = None,
    years: int = 40,
    growth_percent: float = 0.0,
    max_loss_percent: float = 10.0,
    curves: File | None = None,
    statistical: bool = False,
    out: File | None = None,
    **options: Unpack[ClimateKeywords],
) -> Annealing:
    """Loss of strength from a `histogram` of hours by °C, or from weather over a service life."""
    result = _run(
        AnnealJob,
        weather,
        options,
        out=out,
        conductor=conductor,
        histogram=tuple(histogram.items()) if isinstance(histogram, Mapping) else optional_source(histogram),
        years=years,
        growth_percent=growth_percent,
        max_loss_percent=max_loss_percent,
        curves=optional_source(curves),
        statistical=statistical,
    )
    return result.outcome.value
