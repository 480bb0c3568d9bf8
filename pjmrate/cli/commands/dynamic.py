"""The commands for short-time and dynamic ratings."""

from pathlib import Path
from typing import Annotated

import typer

from pjmrate import units
from pjmrate.api.jobs.doors import Gauge, Sphere, optional_source, source_of
from pjmrate.cli.options import (
    ConductorName,
    Limit,
    LoadVoltage,
    Longitude,
    OptionalFolder,
    Timezone,
    option,
    typed,
    typed_air,
    typed_current,
    typed_degrees,
    typed_if,
    typed_longitude,
)
from pjmrate.cli.shared import Shared, with_shared

Air = Annotated[str | None, option("40C", "Air temperature.")]
StartTemperature = Annotated[str | None, option("60C", "The conductor's temperature at the start.")]
Station = Annotated[str | None, option("NAME", "The station to use, if the file has several.")]


@with_shared(reads_table=True)
def short_time(
    shared: Shared,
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
    radial_conductivity: Annotated[str, option("0.7", "W/(m K) across a strand, for mean and core.")] = str(
        Gauge.radial_conductivity
    ),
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
    from pjmrate.api.dynamic.short_time import ShortTimeJob

    in_percent = "%" in (preload or "")
    load = typed_if("preload", preload, units.PERCENT if in_percent else units.CURRENT, "current")
    shared.run(
        ShortTimeJob,
        conductor=conductor,
        ambient_c=typed_air(ambient),
        limit_c=typed_degrees("limit", limit),
        duration_s=typed_if("duration", duration, units.DURATION, "duration_s"),
        current=typed_current(current),
        preload=None if in_percent else load,
        preload_percent=load if in_percent else None,
        start_c=typed_degrees("start-temperature", start_temperature),
        limit_at=limit_at,
        radial_conductivity=typed("radial-conductivity", radial_conductivity, units.NUMBER),
        weather=optional_source(weather),
        start=start,
        station=station,
        timezone=timezone,
        longitude=typed_longitude(longitude),
    )


@with_shared(reads_table=True)
def track(
    shared: Shared,
    conductor: ConductorName,
    weather: Annotated[Path, typer.Argument(help="A weather file.")],
    load: Annotated[Path, option("FILE", "Time and amps, or amps_a, amps_b and amps_c.")],
    kv: LoadVoltage = None,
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
    from pjmrate.api.dynamic.track import TrackJob

    shared.run(
        TrackJob,
        conductor=conductor,
        weather=source_of(weather),
        load=source_of(load),
        kv=typed_if("kv", kv, units.KILOVOLTS),
        limit_c=typed_degrees("limit", limit),
        start_c=typed_degrees("start-temperature", start_temperature),
        station=station,
        timezone=timezone,
        longitude=typed_longitude(longitude),
    )


@with_shared(documents=True)
def radial(
    shared: Shared,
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
) -> None:
    """Temperature against radius and time in a composite-core conductor. --out writes Excel, PDF and CSV.

    Example: pjmrate radial "drake accr" --ambient 40C --limit 210C
    """
    from pjmrate.api.dynamic.radial import RadialJob

    shared.run(
        RadialJob,
        conductor=conductor,
        ambient_c=typed_air(ambient),
        limit_c=typed_degrees("limit", limit),
        current=typed_current(current),
        sun_only_c=typed_degrees("sun-only", sun_only),
        alpha=typed_if("alpha", alpha, units.NUMBER),
        radial_conductivity=typed_if("radial-conductivity", radial_conductivity, units.NUMBER),
    )


@with_shared(without=["wind"], reads_table=True)
def sphere(
    shared: Shared,
    conductor: Annotated[str | None, typer.Argument(help="The conductor to rate.")] = None,
    sphere_temperature: Annotated[str | None, option("42C", "One reading of the sphere.")] = None,
    ambient: Air = None,
    limit: Limit = None,
    readings: Annotated[Path | None, option("FILE", "Many readings: sphere_c, ambient_c and more.")] = None,
    calibrate: Annotated[Path | None, option("FILE", "Fit a and b to sphere_c, ambient_c and wind_mps.")] = None,
    diameter: Annotated[str, option("30mm", "Of the sphere.")] = f"{Sphere.diameter_m * 1000:g}mm",
    power: Annotated[str, option("0.75", "Of its heater, in watts.")] = str(Sphere.power_w),
    sphere_emissivity: Annotated[str, option("0.2", "Of the sphere.")] = str(Sphere.emissivity),
    sphere_absorptivity: Annotated[str, option("0.2", "Of the sphere.")] = str(Sphere.absorptivity),
    a: Annotated[str, option("0.6401", "The sphere's constant a.", "--a")] = str(Sphere.a),
    b: Annotated[str, option("0.1534", "The sphere's constant b.", "--b")] = str(Sphere.b),
    ratio: Annotated[
        str, option("derived|printed", "The air property ratio; the paper's printed one rates higher.")
    ] = "derived",
) -> None:
    """The rating from a heated sphere's temperature, or the sphere's calibration.

    Example: pjmrate sphere "hawk acsr" --sphere-temperature 42C --ambient 35C --limit 70C --night
    """
    from pjmrate.api.dynamic.sphere import SphereJob

    sensor = Sphere(
        diameter_m=typed("diameter", diameter, units.LENGTH),
        power_w=typed("power", power.removesuffix("W"), units.NUMBER),
        emissivity=typed("sphere-emissivity", sphere_emissivity, units.NUMBER),
        absorptivity=typed("sphere-absorptivity", sphere_absorptivity, units.NUMBER),
        a=typed("a", a, units.NUMBER),
        b=typed("b", b, units.NUMBER),
        ratio=ratio,
    )
    shared.run(
        SphereJob,
        conductor=conductor,
        sphere_c=typed_degrees("sphere-temperature", sphere_temperature),
        ambient_c=typed_air(ambient),
        limit_c=typed_degrees("limit", limit),
        readings=optional_source(readings),
        calibrate=optional_source(calibrate),
        sensor=sensor,
    )
