"""The commands for risk and annealing."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pjmrate import units
from pjmrate.assumptions.record import Record
from pjmrate.assumptions.study import Study
from pjmrate.cli.context import Context, with_context
from pjmrate.cli.options import (
    ConductorName,
    Engine,
    Limit,
    Longitude,
    Option,
    OptionalFolder,
    Timezone,
    flag,
    option,
    tell_written,
    text_option,
    typed,
    typed_if,
    typed_longitude,
    typed_zone,
)
from pjmrate.errors import InputError
from pjmrate.readers.cells.source import Source
from pjmrate.reports.render.files import file_stem, write_files

if TYPE_CHECKING:
    from pjmrate.api.risk import RiskJob

_STUDY: dict[str, Option] = {
    "current": text_option("3713", "A fixed current. Default: the static rating."),
    "load": (Annotated[Path | None, option("FILE", "A load file, in place of a fixed current.")], None),
    "at_rating": (Annotated[bool, flag("--at-rating", "Load each hour to its ambient-adjusted rating.")], False),
    "limit": (Limit, None),
    "ambient": text_option("35C", "The ambient of the static rating.", "35C"),
    "calm": text_option("still|spread|1fps", "What a reported calm is taken as.", "still"),
    "shelter": text_option("1", "Factor from the station's wind to the conductor's.", "1"),
    "sun": text_option("measured|clear", "The file's irradiance where it has one, or a cloudless sky.", "measured"),
    "timezone": (Timezone, None),
    "longitude": (Longitude, None),
}
Statistical = Annotated[bool, flag("--statistical", "Use Koval's statistical weather model, fitted to the record.")]
with_weather = with_context(without=("night", "irradiance"), reads_table=True, more=_STUDY)


def _job(context: Context, study: Study) -> tuple["RiskJob", dict[str, object]]:
    """From the options that both commands have; with its files' fingerprints."""
    from pjmrate.api.risk import RiskJob
    from pjmrate.studies.risk.hours import WindTreatment

    own = context.own
    sources, load = [Source.open(path) for path in own["weather"]], Source.open(own["load"]) if own["load"] else None
    job = RiskJob(
        study,
        sources,
        load,
        context.reading,
        WindTreatment(own["calm"], typed("shelter", own["shelter"], units.FRACTION)),
        typed_if("current", own["current"], units.CURRENT, "current"),
        own["at_rating"],
        typed_if("limit", own["limit"], units.TEMPERATURE, "limit_c"),
        typed("ambient", own["ambient"], units.TEMPERATURE, "ambient_c"),
        typed_zone(own["timezone"]),
        typed_longitude(own["longitude"]),
        own["sun"],
    )
    return job, {"weather": [source.fingerprint for source in sources], "load": load and load.fingerprint}


@with_weather
def risk(
    context: Context,
    conductor: ConductorName,
    weather: Annotated[list[Path], typer.Argument(metavar="WEATHER...", help="Hourly weather, or one saved model.")],
    exceedance: Annotated[
        list[str] | None, option("1%", "Rate for this share of hours. Default: 0.1, 1, 3 and 10.")
    ] = None,
    statistical: Statistical = False,
    save_model: Annotated[Path | None, option("FILE", "Fit the statistical model and save it as JSON.")] = None,
    out: OptionalFolder = None,
    pdf_engine: Engine = "auto",
) -> None:
    """How often, and by how much, a load overheats a conductor. --out writes Excel and PDF.

    Example: pjmrate risk "4in sch80 6063" examples/weather-year.csv --longitude -75.4 --current 3713 --out output
    """
    from pjmrate.api.publishing import write_document
    from pjmrate.reports.risk import risk_document
    from pjmrate.studies.risk.exceedance import EXCEEDANCES

    job, files = _job(context, context.study(conductor))
    percents = [typed("exceedance", text, units.PERCENT) for text in exceedance or []] or EXCEEDANCES
    (result, hourly, model), record = job.run(statistical or bool(save_model)), context.record(job.study, **files)
    data = result.summary() | {
        "by_season": result.by_season(),
        "ratings": result.exceedance_ratings(percents),
        "notes": [*result.climate.notes, str(result.wind)],
    }
    if hourly:
        data["hourly_record"] = hourly.summary() | {
            "by_season": hourly.by_season(),
            "ratings": hourly.exceedance_ratings(percents),
        }
    if save_model and model:
        tell_written(write_files(save_model.parent, {save_model.name: json.dumps(model.as_dict(), indent=1)}))
    if out:
        tell_written(
            write_document(
                risk_document(result, hourly, model, percents, record, True),
                out,
                f"{file_stem(job.study.conductor.name)}-risk",
                pdf_engine,
            )
        )
    context.warn_of_cautions(job.study)
    context.emit(lambda: risk_document(result, hourly, model, percents, record, False), data, record)


@with_weather
def anneal(
    context: Context,
    conductor: Annotated[str | None, typer.Argument(help="Without one, hard-drawn aluminum wire is meant.")] = None,
    weather: Annotated[
        list[Path] | None, typer.Argument(metavar="[WEATHER...]", help="Hourly weather, or one saved model.")
    ] = None,
    histogram: Annotated[
        Path | None, option("FILE", "Hours by temperature over the whole life: conductor_c, hours.")
    ] = None,
    curves: Annotated[Path | None, option("FILE", "Your own curves: conductor_c, hours, remaining_percent.")] = None,
    years: Annotated[int, option("40", "The service life.")] = 40,
    growth: Annotated[str, option("1%", "Load growth a year.")] = "0%",
    max_loss: Annotated[str, option("10%", "The loss allowed in the whole conductor.")] = "10%",
    statistical: Statistical = False,
    out: OptionalFolder = None,
    pdf_engine: Engine = "auto",
) -> None:
    """Loss of strength from a temperature histogram, or from weather over a service life.

    Example: pjmrate anneal "drake acsr" --histogram examples/histogram.csv
    """
    from pjmrate.api.publishing import write_document
    from pjmrate.api.risk import load_curves
    from pjmrate.readers.measurements import read_annealing_table
    from pjmrate.reports.risk import annealing_document
    from pjmrate.studies.risk.service_life import from_hours, over_service_life

    study, own_curves = context.study(conductor) if conductor else None, Source.open(curves) if curves else None
    wire, allowed, studied = study.conductor if study else None, typed("max-loss", max_loss, units.PERCENT), None
    data = load_curves(wire, own_curves, context.reading)
    if histogram and not weather:
        source = Source.open(histogram)
        hours = data.classes(
            *read_annealing_table(source, context.reading, ("conductor", "hours"), "a temperature histogram")
        )
        result = from_hours(wire, data, hours, allowed)
        record = Record.of(
            context.profile,
            filter(None, [wire]),
            shared=True,
            histogram=source.fingerprint,
            curves=own_curves and own_curves.fingerprint,
        )
    elif study and weather and not histogram:
        job, files = _job(context, study)
        studied = job.run(statistical)[0]
        result = over_service_life(studied, data, years, typed("growth", growth, units.PERCENT), allowed)
        record = context.record(study, curves=own_curves and own_curves.fingerprint, **files)
    else:
        raise InputError("give either --histogram, or a conductor and its weather.")
    if out:
        tell_written(
            write_document(
                annealing_document(result, study, studied, record, True),
                out,
                f"{file_stem(wire.name if wire else 'wire')}-annealing",
                pdf_engine,
            )
        )
    context.emit(lambda: annealing_document(result, study, studied, record, False), asdict(result), record)
