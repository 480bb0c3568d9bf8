"""What the readers of providers' formats share. Each such format fixes its names, units and zone."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import tzinfo

import numpy as np

from pjmrate.assumptions.account import Account
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.numbers import read_number
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.times.moments import Written, days_of, in_utc, parse_times, whole_numbers
from pjmrate.readers.cells.times.statements import given_date_orders
from pjmrate.readers.series.fields import Fields, rows_by_name
from pjmrate.readers.series.numbers import SENTINELS, is_missing, read_numbers
from pjmrate.readers.weather.columns import MEASURED, SITE
from pjmrate.units import Array, Flags, Indices, Times, compact, plain_number
from pjmrate.weather import clock
from pjmrate.weather.clock import HOUR, SECOND
from pjmrate.weather.series import Weather

TYPICAL_YEAR = 2001  # any year of 365 days
_SITE_UNITS = {"latitude": "", "longitude": "", "elevation_m": "m"}


def mapped(fields: Fields, column: Column) -> tuple[int, str] | None:
    """The position and unit that --column gives for one of our columns."""
    schema = Schema([column])
    for ours, theirs in fields.reading.columns.items():
        match = schema.match(ours)
        stems = [label.partition(" (")[0] for label in fields.labels]
        named = [at for at, stem in enumerate(stems) if compact(theirs) in (compact(stem), compact(fields.labels[at]))]
        if match and named:
            fields.reading.take("column", ours)
            return named[0], match[1]
    return None


def measure(
    fields: Fields,
    column: Column,
    position: int | None,
    unit: str,
    how: str = "as the format defines",
    cells: Sequence[Cell] | None = None,
    bad: Flags | None = None,
) -> Array:
    """All NaN for a column that the file lacks. `cells` stand in for the file's where the format has its own marks."""
    if position is None:
        return np.full(len(fields), math.nan)
    own = fields.use(position, column.key + (f" in {unit}, {how}" if unit else ", in the unit of each value"))
    spelled = compact(unit) if unit != "degrees" else ""
    return read_numbers(
        fields, Found(column, position, spelled, fields.labels[position]), own if cells is None else cells, bad
    )


def without(cells: Sequence[Cell], *marks: float) -> list[Cell]:
    missing = {cell for cell in set(cells) if plain_number(text_of(cell)) in marks}
    return ["" if cell in missing else cell for cell in cells]


def stamped(fields: Fields, position: int, zone: tzinfo | None, remark: str) -> Times:
    """In UTC, or as written if neither the cells nor `zone` place them."""
    cells = fields.use(position, f"time {remark}")
    written = parse_times(cells, fields.place, given_date_orders(fields.reading, cells))
    if zone and not written.zones:
        written = Written(written.wall, {zone: np.ones(len(fields), bool)})
    return in_utc(written)


def parted_times(fields: Fields, remark: str) -> Times:
    """From a column each of year, month, day, hour and perhaps minute."""
    year, month, day = (fields.use(fields.need(name), name) for name in ("year", "month", "day"))
    hour = fields.use(fields.need("hour"), f"hour, {remark}")
    time = days_of(year, month, day, fields.place) + whole_numbers(hour, fields.place, "an hour", range(24)) * HOUR
    if (minute := fields.find("minute")) is not None:
        time += whole_numbers(fields.use(minute, "minute"), fields.place, "a minute", range(60)) * 60 * SECOND
    return time


def weather_of(fields: Fields, time: Times, measured: Mapping[str, Array], zone: tzinfo | None) -> Weather:
    air, wind, direction, sun = (measured.get(column.key, np.full(len(time), math.nan)) for column in MEASURED)
    # A pyranometer reads slightly below zero at night.
    return Weather(fields.sheet.file, time, air, wind, direction, np.maximum(sun, 0), zone)


def site_of(account: Account, place: str, **cells: Cell) -> dict[str, float]:
    """From cells of `latitude`, `longitude` and `elevation_m`, any of which may be missing."""
    site = {}
    for key, cell in cells.items():
        column, text = SITE[key], "" if cell is None else text_of(cell)
        if is_missing(text) or plain_number(text) in SENTINELS:
            continue
        assert column.kind
        with located(f"{account.file}, {place}, {column.key}"):
            site[key] = read_number(cell, column.kind, _SITE_UNITS[key], column.plausible, ".")
            if not column.plausible[0] <= site[key] <= column.plausible[1]:
                raise InputError(f"{text} is not plausible.")
    if site:
        account.use(place, f"the site: {describe_site(site)}")
    return site


def describe_site(site: Mapping[str, float]) -> str:
    forms = {"latitude": "latitude {:g}°", "longitude": "longitude {:g}°", "elevation_m": "elevation {:g} m"}
    return ", ".join(forms[key].format(value) for key, value in site.items())


def rows_of(weather: Weather, rows: Indices) -> Weather:
    series = ("time", "ambient_c", "wind_mps", "direction", "irradiance")
    return replace(weather, **{name: getattr(weather, name)[rows] for name in series})


def by_station(fields: Fields, weather: Weather, *station_names: str) -> list[Weather]:
    """Of a file with columns for the station and its site. Where a station has moved, its last site counts."""
    position = fields.find(*station_names)
    names = [""] * len(fields) if position is None else fields.use(position, "station")
    positions = {key: fields.find(column.key) for key, column in SITE.items()}
    sites = {key: fields.use(at, SITE[key].key) for key, at in positions.items() if at is not None}
    records = []
    for name, rows in rows_by_name(names).items():
        site = site_of(fields.account, fields.where(rows[-1:]), **{key: own[rows[-1]] for key, own in sites.items()})
        records.append(replace(rows_of(weather, rows), station=name, site=site))
    return records


def from_end_of_period(time: Times, means: Array, length: np.timedelta64) -> Array:
    """Each stamp takes the mean of the period that starts at it."""
    order = np.argsort(time, kind="stable")
    following = order[np.minimum(np.searchsorted(time[order], time + length), len(time) - 1)]
    return np.where(time[following] == time + length, means[following], math.nan)


def in_a_typical_year(fields: Fields, weather: Weather, zone: tzinfo) -> Weather:
    """Of wall-clock times. A typical year takes each month from another year."""
    start = weather.time
    typical = len(start) <= 8784 and bool(np.any(np.abs(np.diff(start)) > 300 * 24 * HOUR))
    if typical:
        month = start.astype("datetime64[M]")
        start = (np.datetime64(f"{TYPICAL_YEAR}-01") + month.astype(int) % 12).astype("datetime64[s]") + (start - month)
        fields.account.use("the years", f"a typical year, made of months from different years and dated {TYPICAL_YEAR}")
    return replace(weather, time=clock.from_wall_clock(start, zone), zone=zone, typical=typical)
