"""Loss of strength, from a histogram or over a service life."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Unpack

import numpy as np

from pjmrate.api.jobs.inputs import File, Files, optional_source
from pjmrate.api.jobs.job import Context
from pjmrate.api.jobs.result import Outcome, document_files
from pjmrate.api.risk.climate import OF_THE_HOURS, ClimateJob, ClimateKeywords, run_in_climate
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.readers.cells.source import Source
from pjmrate.readers.measurements import read_annealing_table
from pjmrate.reports.render.files import file_stem
from pjmrate.reports.risk import annealing_document
from pjmrate.studies.risk.annealing import Curves, curves_for, curves_from_points
from pjmrate.studies.risk.service_life import Annealing, from_hours, over_service_life
from pjmrate.units import Array, within

_OF_THE_STATIC_RATING = ("wind_mps", "day_of_year", "sun_time", "irradiance_w_per_m2", "night")


@dataclass(frozen=True, kw_only=True)
class AnnealJob(ClimateJob):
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
            unused = (*OF_THE_HOURS, *life, *arrangement, *self.profile.settings)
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
    result = run_in_climate(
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
