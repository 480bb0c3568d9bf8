"""The two-zone model of a composite-core conductor."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

from pjmrate.api.jobs.inputs import File, frame
from pjmrate.api.jobs.job import ConductorJob, Context
from pjmrate.api.jobs.keywords import ArrangementAndDocuments, run
from pjmrate.api.jobs.result import Medium, Outcome, Result, document_files
from pjmrate.assumptions.resolution import Rank
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.reports.dynamic.radial import radial_document
from pjmrate.reports.render.files import file_stem
from pjmrate.studies.dynamic.radial import PAPER_CASE, PAPER_SETTINGS, Radial, RadialCase, paper_conductor

if TYPE_CHECKING:
    from pandas import DataFrame

_OF_THE_SUN = ("absorptivity", "irradiance_w_per_m2", "night", "latitude", "azimuth", "day_of_year", "sun_time")
_OF_THE_SKY = ("atmosphere", "albedo", "clearness")
_OF_THE_COOLING = ("wind_mps", "wind_angle", "emissivity", "high_wind_exponent", "slope")


@dataclass(frozen=True, kw_only=True)
class RadialJob(ConductorJob):
    command = "radial"

    ambient_c: float | None = None
    limit_c: float | None = None
    current: float | None = None
    sun_only_c: float | None = None
    alpha: float | None = None
    radial_conductivity: float | None = None

    def work(self, context: Context) -> Outcome:
        case = self._case(context)
        if case.sun_only_c is not None:
            context.no_effect("the sun-only temperature is stated", *_OF_THE_SUN, *_OF_THE_SKY)
        if case.alpha is not None:
            context.no_effect("the heat transfer coefficient is stated", *_OF_THE_COOLING)
        if case.alpha is not None and case.sun_only_c is not None:
            context.no_effect("both the cooling and the sun are stated", "method", "elevation_m")
        if case.alpha is not None and self.sun_only_c is not None and self.conductor is None:
            context.no_effect("both the cooling and the sun are stated", "ambient_c")
        model, stem = Radial.of(case, self.current), f"{file_stem(case.study.conductor.name)}-radial"
        return Outcome(
            rows=model.records,
            data=lambda: model.summary | {"against_wind": model.sweep},
            document=lambda medium: radial_document(model, medium is not Medium.SCREEN, context.idle.keys()),
            value=model,
            studies=[case.study],
            files=document_files(stem) | {f"{stem}.csv": Result.csv},
        )

    def _case(self, context: Context) -> RadialCase:
        """With no conductor, the paper's conductor and conditions fill in whatever is not given."""
        names = ("ambient_c", "limit_c", "sun_only_c", "alpha", "radial_conductivity")
        given: dict[str, Any] = {name: getattr(self, name) for name in names if getattr(self, name) is not None}
        if self.conductor is None:
            study = self.studies(context, [paper_conductor()])[0]
            context.pin(parallel=self.parallel, derating=self.derating)
            context.no_effect("the paper states the limit", "application")
            # In other air, the sun still adds the paper's 15 °C.
            sun_only = (
                given.get("ambient_c", PAPER_CASE["ambient_c"]) + PAPER_CASE["sun_only_c"] - PAPER_CASE["ambient_c"]
            )
            given.setdefault("sun_only_c", sun_only)
            return RadialCase(study.with_layer(Rank.STUDY, "from the paper", **PAPER_SETTINGS), **PAPER_CASE | given)
        if self.ambient_c is None:
            raise InputError("give the air's temperature.", "ambient")
        study = self.study(context)
        return RadialCase(study, **given | {"limit_c": context.limit(study, self.limit_c)})


@dataclass(frozen=True)
class RadialResult:
    summary: dict[str, float]
    temperatures: "DataFrame"  # against time and radius
    against_wind: "DataFrame"


def radial(
    conductor: str | Conductor | None = None,
    ambient_c: float | None = None,
    limit_c: float | None = None,
    *,
    current: float | None = None,
    sun_only_c: float | None = None,
    alpha: float | None = None,
    radial_conductivity: float | None = None,
    out: File | None = None,
    **settings: Unpack[ArrangementAndDocuments],
) -> RadialResult:
    """The two-zone model of a composite-core conductor; with none named, of the paper's example."""
    result, _ = run(
        RadialJob,
        settings,
        out=out,
        conductor=conductor,
        ambient_c=ambient_c,
        limit_c=limit_c,
        current=current,
        sun_only_c=sun_only_c,
        alpha=alpha,
        radial_conductivity=radial_conductivity,
    )
    model = result.outcome.value
    return RadialResult(model.summary, result.frame(), frame(model.sweep))
