"""The commands for short-time and dynamic ratings."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from pjmrate import units
from pjmrate.assumptions.record import Record
from pjmrate.cli.context import Context, with_context
from pjmrate.cli.options import (
    ConductorName,
    Engine,
    Limit,
    Longitude,
    OptionalFolder,
    Timezone,
    option,
    tell,
    tell_written,
    typed,
    typed_if,
    typed_longitude,
    typed_zone,
)
from pjmrate.errors import InputError
from pjmrate.readers.cells.source import Source
from pjmrate.reports.render.document import Document, facts
from pjmrate.reports.render.files import file_stem, write_files
from pjmrate.reports.render.plain import as_csv
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.short_time import Gauge
from pjmrate.thermal.sphere import Sphere

Air = Annotated[str | None, option("40C", "Air temperature.")]
StartTemperature = Annotated[str | None, option("60C", "The conductor's temperature at the start.")]
Station = Annotated[str | None, option("NAME", "The station to use, if the file has several.")]


def _degrees(name: str, text: str | None) -> float | None:
    return typed_if(name, text, units.TEMPERATURE, "ambient_c" if name == "ambient" else "limit_c")


@with_context(reads_table=True)
def short_time(
    context: Context,
    conductor: ConductorName,
    ambient: Air = None,
    limit: Limit = None,
    duration: Annotated[str | None, option("15min", "Find the highest current for this long.")] = None,
    current: Annotated[str | None, option("1500", "Find the time to the limit at this current.")] = None,
    preload: Annotated[
        str | None, option("400|70%", "The load beforehand: amperes, or per cent of the steady rating.")
    ] = None,
    start_temperature: StartTemperature = None,
    limit_at: Annotated[str, option("surface|mean|core", "Where the limit applies.")] = "surface",
    radial_conductivity: Annotated[str, option("0.7", "W/(m K) across a strand, for mean and core.")] = "0.7",
    weather: Annotated[Path | None, option("FILE", "Changing weather, in place of --ambient.")] = None,
    start: Annotated[
        str | None, option("2026-07-14T15:00", "When the overload starts. Default: the file's first time.")
    ] = None,
    station: Station = None,
    timezone: Timezone = None,
    longitude: Longitude = None,
) -> None:
    """The highest current for a duration, or the time to the limit at a current.

    Example: pjmrate short-time "drake acsr" --ambient 40C --limit 100C --preload 400 --duration 15min
    """
    from pjmrate.api.dynamic import station_weather, window
    from pjmrate.reports.dynamic import short_time_document
    from pjmrate.studies.dynamic.short_time import Beforehand, ShortTimeCase
    from pjmrate.studies.dynamic.timeline import Timeline

    study, air, source = (
        context.study(conductor),
        _degrees("ambient", ambient),
        Source.open(weather) if weather else None,
    )
    seconds, in_percent = typed_if("duration", duration, units.DURATION, "duration_s"), "%" in (preload or "")
    around: float | Timeline
    if source and air is None:
        around = window(
            study,
            station_weather(source, context.reading, station),
            start,
            seconds,
            typed_zone(timezone),
            typed_longitude(longitude),
        )
        study = around.study
    elif air is not None and not source:
        around = air
    else:
        raise InputError("give either --ambient or --weather.")
    load = typed_if("preload", preload, units.PERCENT if in_percent else units.CURRENT, "current")
    before = Beforehand(
        None if in_percent else load, load if in_percent else None, _degrees("start-temperature", start_temperature)
    )
    gauge = Gauge(limit_at, typed("radial-conductivity", radial_conductivity, units.NUMBER))
    result = ShortTimeCase(study, around, _degrees("limit", limit), before, gauge).answer(
        seconds, typed_if("current", current, units.CURRENT, "current")
    )
    record = context.record(study, weather=source and source.fingerprint)
    context.warn_of_cautions(study)
    context.emit(lambda: short_time_document(study, result, bool(source), record), asdict(result), record)


@with_context(reads_table=True)
def track(
    context: Context,
    conductor: ConductorName,
    weather: Annotated[Path, typer.Argument(help="A weather file.")],
    load: Annotated[Path, option("FILE", "Time and amps, or amps_a, amps_b and amps_c.")],
    limit: Limit = None,
    start_temperature: StartTemperature = None,
    station: Station = None,
    timezone: Timezone = None,
    longitude: Longitude = None,
    out: OptionalFolder = None,
) -> None:
    """Conductor temperature and the dynamic rating over time. --out writes the CSV and a chart.

    Example: pjmrate track "drake acsr" examples/forecast.csv --load examples/load.csv --longitude -75.4 --out output
    """
    from pjmrate.api.dynamic import station_weather
    from pjmrate.readers.loads import read_load
    from pjmrate.reports.dynamic import track_chart, track_document
    from pjmrate.reports.render.charts import render
    from pjmrate.studies.dynamic import track as tracking

    sources = Source.open(weather), Source.open(load)
    files = (
        station_weather(sources[0], context.reading, station),
        read_load(sources[1], context.reading.of_another_file),
    )
    temperatures = _degrees("limit", limit), _degrees("start-temperature", start_temperature)
    result = tracking.track(
        context.study(conductor), *files, *temperatures, typed_zone(timezone), typed_longitude(longitude)
    )
    record, rows = (
        context.record(result.study, weather=sources[0].fingerprint, load=sources[1].fingerprint),
        result.records(),
    )
    if out:
        stem = f"{file_stem(result.study.conductor.name)}-track"
        contents: dict[str, str | bytes] = {
            ".csv": as_csv(rows, record.stamp),
            ".png": render(track_chart(result), "png"),
            "-record.json": record.as_json(notes=result.notes),
        }
        tell_written(write_files(out, {stem + ending: content for ending, content in contents.items()}))
    context.warn_of_cautions(result.study)
    context.emit(
        lambda: track_document(result, record), result.summary() | {"notes": result.notes, "rows": rows}, record, rows
    )


@with_context()
def radial(
    context: Context,
    conductor: Annotated[str | None, typer.Argument(help="An ACCR conductor. Default: the paper's example.")] = None,
    ambient: Air = None,
    limit: Limit = None,
    current: Annotated[str | None, option("2000", "The current switched on. Default: the rating.")] = None,
    sun_only: Annotated[
        str | None, option("55C", "Temperature of an unloaded replica. Default: from the sun model.")
    ] = None,
    alpha: Annotated[
        str | None, option("18.4", "Heat transfer coefficient, W/(m² K). Default: from the method.")
    ] = None,
    radial_conductivity: Annotated[
        str | None, option("1", "W/(m K) across the conductor. Default: the paper's.")
    ] = None,
    out: OptionalFolder = None,
    pdf_engine: Engine = "auto",
) -> None:
    """Temperature against radius and time in a composite-core conductor. --out writes Excel, PDF and CSV.

    Example: pjmrate radial "drake accr" --ambient 40C --limit 210C
    """
    from pjmrate.api.dynamic import radial_case
    from pjmrate.api.publishing import write_document
    from pjmrate.reports.dynamic import radial_document
    from pjmrate.studies.dynamic.radial import Radial

    case = radial_case(
        context.study(conductor) if conductor else None,
        context.profile,
        ambient_c=_degrees("ambient", ambient),
        limit_c=_degrees("limit", limit),
        sun_only_c=_degrees("sun-only", sun_only),
        alpha=typed_if("alpha", alpha, units.NUMBER),
        radial_conductivity=typed_if("radial-conductivity", radial_conductivity, units.NUMBER),
    )
    result, record = Radial.of(case, typed_if("current", current, units.CURRENT, "current")), context.record(case.study)
    if out:
        stem = f"{file_stem(case.study.conductor.name)}-radial"
        tell_written(
            write_document(
                radial_document(result, record, True),
                out,
                stem,
                pdf_engine,
                {f"{stem}.csv": as_csv(result.records(), record.stamp)},
            )
        )
    context.emit(
        lambda: radial_document(result, record, False),
        result.summary | {"against_wind": result.sweep},
        record,
        result.records(),
    )


@with_context(without=["wind"], reads_table=True)
def sphere(
    context: Context,
    conductor: Annotated[str | None, typer.Argument(help="The conductor to rate.")] = None,
    sphere_temperature: Annotated[str | None, option("42C", "One reading of the sphere.")] = None,
    ambient: Air = None,
    limit: Limit = None,
    readings: Annotated[Path | None, option("FILE", "Many readings: sphere_c, ambient_c and more.")] = None,
    calibrate: Annotated[Path | None, option("FILE", "Fit a and b to sphere_c, ambient_c and wind_mps.")] = None,
    diameter: Annotated[str, option("30mm", "Of the sphere.")] = "30mm",
    power: Annotated[str, option("0.75", "Of its heater, in watts.")] = "0.75",
    sphere_emissivity: Annotated[str, option("0.2", "Of the sphere.")] = "0.2",
    sphere_absorptivity: Annotated[str, option("0.2", "Of the sphere.")] = "0.2",
    a: Annotated[str, option("0.6401", "The sphere's constant a.", "--a")] = str(Sphere.a),
    b: Annotated[str, option("0.1534", "The sphere's constant b.", "--b")] = str(Sphere.b),
    ratio: Annotated[
        str, option("derived|printed", "The air property ratio; the paper's printed one rates higher.")
    ] = "derived",
) -> None:
    """The rating from a heated sphere's temperature, or the sphere's calibration.

    Example: pjmrate sphere "hawk acsr" --sphere-temperature 42C --ambient 35C --limit 70C --night
    """
    from pjmrate.readers.measurements import read_sphere
    from pjmrate.reports.dynamic import sphere_document
    from pjmrate.studies.dynamic.sphere import sphere_ratings

    numbers = {
        "power": power.removesuffix("W"),
        "sphere-emissivity": sphere_emissivity,
        "sphere-absorptivity": sphere_absorptivity,
        "a": a,
        "b": b,
    }
    watts, emissivity, absorptivity, first, second = (typed(name, text, units.NUMBER) for name, text in numbers.items())
    sensor = Sphere(typed("diameter", diameter, units.LENGTH), watts, emissivity, absorptivity, first, second, ratio)
    sources = {name: Source.open(path) for name, path in (("readings", readings), ("calibrate", calibrate)) if path}
    fingerprints = {name: source.fingerprint for name, source in sources.items()}
    if calibrate:
        _, data = read_sphere(sources["calibrate"], context.reading, ("sphere", "ambient", "wind"))
        elevation = context.profile.settings.get("elevation_m", Conditions.elevation_m)
        sensor, fit = sensor.fitted(
            data["sphere"],
            Conditions(
                data["ambient"], 0, 0, data["wind"], elevation_m=elevation, irradiance_w_per_m2=data.get("irradiance")
            ),
        )
        fitted = {"a": sensor.a, "b": sensor.b, "r_squared": fit}
        if not conductor:
            record = Record.of(context.profile, [], True, **context.own_inputs | fingerprints)
            return context.emit(
                lambda: Document(
                    "Sphere calibration", "", [facts("", [(k, v, "") for k, v in fitted.items()], 4)], record.stamp
                ),
                fitted,
                record,
            )
        tell("Fitted a = {a:.4f}, b = {b:.4f}, R² = {r_squared:.4f}.".format(**fitted))
    hot, air = _degrees("sphere-temperature", sphere_temperature), _degrees("ambient", ambient)
    if not conductor or bool(readings) == (hot is not None and air is not None):
        raise InputError("name a conductor, and give either --readings or both --sphere-temperature and --ambient.")
    times, data = (
        read_sphere(sources["readings"], context.reading, ("sphere", "ambient"))
        if readings
        else ([""], {"sphere": np.array([hot]), "ambient": np.array([air])})
    )
    measured = {
        ours: np.maximum(data[key], low)
        for key, ours, low in (("irradiance", "irradiance_w_per_m2", 0), ("wind_angle", "wind_angle", -360))
        if key in data
    }
    study = context.study(conductor)
    limit_c = study.limit_or_normal(_degrees("limit", limit))
    rows = sphere_ratings(study, sensor, data["sphere"], data["ambient"], limit_c, **measured)
    rows = [{"time": time} | row for time, row in zip(times, rows, strict=True)] if any(times) else rows
    record = context.record(study, **fingerprints)
    return context.emit(lambda: sphere_document(study, rows, limit_c, record), rows if readings else rows[0], record)
