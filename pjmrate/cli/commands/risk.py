"""The commands for risk and annealing."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pjmrate import units
from pjmrate.api.jobs.doors import optional_source, sources_of
from pjmrate.cli.options import (
    ConductorName,
    Limit,
    LoadVoltage,
    Longitude,
    Option,
    OptionalFolder,
    Timezone,
    flag,
    option,
    text_option,
    typed,
    typed_air,
    typed_current,
    typed_degrees,
    typed_if,
    typed_longitude,
)
from pjmrate.cli.shared import Shared, with_shared

_STUDY: dict[str, Option] = {
    "current": text_option("3713", "A fixed current. Default: the static rating."),
    "load": (Annotated[Path | None, option("FILE", "A load file, in place of a fixed current.")], None),
    "kv": (LoadVoltage, None),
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
with_weather = with_shared(without=("night", "irradiance"), reads_table=True, documents=True, more=_STUDY)


def _climate(shared: Shared) -> dict[str, Any]:
    """The job's fields from the options that both commands have."""
    own = shared.own
    return {
        "conductor": own["conductor"],
        "weather": sources_of(own["weather"]),
        "current": typed_current(own["current"]),
        "load": optional_source(own["load"]),
        "kv": typed_if("kv", own["kv"], units.KILOVOLTS),
        "at_rating": own["at_rating"],
        "limit_c": typed_degrees("limit", own["limit"]),
        "design_ambient_c": typed_air(own["ambient"]),
        "calm": own["calm"],
        "shelter": typed("shelter", own["shelter"], units.FRACTION),
        "sun": own["sun"],
        "timezone": own["timezone"],
        "longitude": typed_longitude(own["longitude"]),
    }


@with_weather
def risk(
    shared: Shared,
    conductor: ConductorName,
    weather: Annotated[list[Path], typer.Argument(metavar="WEATHER...", help="Hourly weather, or one saved model.")],
    exceedance: Annotated[
        list[str] | None, option("1%", "Rate for this share of hours. Default: 0.1, 1, 3 and 10.")
    ] = None,
    statistical: Statistical = False,
    save_model: Annotated[Path | None, option("FILE", "Fit the statistical model and save it as JSON.")] = None,
    out: OptionalFolder = None,
) -> None:
    """How often, and by how much, a load overheats a conductor. --out writes Excel and PDF.

    Example: pjmrate risk "4in sch80 6063" examples/weather-year.csv --longitude -75.4 --current 3713 --out output
    """
    from pjmrate.api.risk import RiskJob, write_model

    shared.run(
        RiskJob,
        lambda result: write_model(result, save_model) if save_model else None,
        exceedances=tuple(typed("exceedance", text, units.PERCENT) for text in exceedance or []),
        statistical=statistical or bool(save_model),
        **_climate(shared),
    )


@with_weather
def anneal(
    shared: Shared,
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
) -> None:
    """Loss of strength from a temperature histogram, or from weather over a service life.

    Example: pjmrate anneal "drake acsr" --histogram examples/histogram.csv
    """
    from pjmrate.api.risk import AnnealJob

    shared.run(
        AnnealJob,
        histogram=optional_source(histogram),
        curves=optional_source(curves),
        years=years,
        growth_percent=typed("growth", growth, units.PERCENT),
        max_loss_percent=typed("max-loss", max_loss, units.PERCENT),
        statistical=statistical,
        **_climate(shared),
    )
