"""How often, and by how much, a load overheats a conductor."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from pjmrate.api.jobs.inputs import File, Files, frame
from pjmrate.api.jobs.job import Context
from pjmrate.api.jobs.result import Medium, Outcome, Result, document_files
from pjmrate.api.risk.climate import ClimateJob, ClimateKeywords, run_in_climate
from pjmrate.conductors.conductor import Conductor
from pjmrate.reports.render.files import file_stem, refuse_to_replace, write_files
from pjmrate.reports.risk import risk_document
from pjmrate.studies.risk.exceedance import EXCEEDANCES, Risk
from pjmrate.studies.risk.weather_model import FORMAT

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True)
class RiskJob(ClimateJob):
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
    result = run_in_climate(RiskJob, weather, options, out=out, conductor=conductor, **own)
    if save_model is not None:
        write_model(result, save_model)
    risk = result.outcome.value.risk
    return RiskResult(
        risk.summary(), frame(risk.by_season()), frame(risk.exceedance_ratings(exceedances)), result.notes
    )
