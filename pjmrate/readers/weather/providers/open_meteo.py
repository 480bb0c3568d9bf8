"""Open-Meteo's JSON and CSV, for one site or several."""

import re
from dataclasses import replace
from datetime import timedelta, timezone, tzinfo
from itertools import pairwise
from typing import Any

from pjmrate.assumptions.account import Account
from pjmrate.errors import InputError, list_rows, warn
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.cells.times.moments import parse_times
from pjmrate.readers.cells.times.statements import given_date_orders
from pjmrate.readers.series.fields import Fields, leave_names, rows_by_name
from pjmrate.readers.weather.columns import AIR_COLUMN, DIRECTION_COLUMN, IRRADIANCE_COLUMN, WIND_COLUMN
from pjmrate.readers.weather.provided import from_end_of_period, mapped, measure, site_of, stamped, weather_of
from pjmrate.units import plain_number
from pjmrate.weather import clock
from pjmrate.weather.gaps import usual_step
from pjmrate.weather.series import Weather

# Each quantity's names, the present one first, and what a name for another height or model starts with.
_NAMES = {
    AIR_COLUMN: (("temperature_2m",), "temperature_2m_"),
    WIND_COLUMN: (("wind_speed_10m", "windspeed_10m"), "wind_?speed_"),
    DIRECTION_COLUMN: (("wind_direction_10m", "winddirection_10m"), "wind_?direction_"),
    IRRADIANCE_COLUMN: (("shortwave_radiation", "shortwave_radiation_instant"), "shortwave_radiation_(?!clear)"),
}
_SERIES = ("hourly", "minutely_15")
_TIME_LABELS = frozenset({"time", "Time", "TIME", "current_weather_time"})
_NO_SERIES = "holds no hourly or 15-minute temperature_2m. Download it from Open-Meteo with that variable."


def is_open_meteo_csv(sheet: Sheet) -> bool:
    labels = {text_of(cell).casefold() for cell in sheet.rows[0]}
    return {"latitude", "longitude", "utc_offset_seconds"} <= labels and "time" not in labels


def is_open_meteo_json(site: Any) -> bool:
    return isinstance(site, dict) and ("hourly" in site or "utc_offset_seconds" in site)


def read_json(sites: list[dict[str, Any]], account: Account, reading: Reading, strict: bool) -> list[Weather]:
    account.use("the file", "Open-Meteo's JSON")
    records = []
    for number, site in enumerate(sites):
        series = {name: _json_fields(site, name, account, reading) for name in _SERIES if name in site}
        chosen = _choose(series, account, reading)
        leave_names(account, "field", [name for name in ("current", "current_weather", "daily") if name in site])
        place = f"location {number}" if len(sites) > 1 else "the top of the file"
        records.append(_read_site(chosen, site, place, strict))
    return _named(records, list(map(str, range(len(sites)))))


def _json_fields(site: dict[str, Any], series: str, account: Account, reading: Reading) -> Fields:
    units = site[f"{series}_units"]
    columns = {name if name == "time" else f"{name} ({units[name]})": cells for name, cells in site[series].items()}
    return Fields.of_json(columns, account, reading)


def read_csv(sheet: Sheet, account: Account, reading: Reading, strict: bool) -> list[Weather]:
    """A block of sites, then a block for each time step, each under a header of its own."""
    account.use(sheet.list_rows([0]), "Open-Meteo's CSV")
    headers = [index for index, row in enumerate(sheet.rows) if not _TIME_LABELS.isdisjoint(row)]
    blocks = list(pairwise([0, *(index for index in headers if index), len(sheet.rows)]))
    sites = Fields.under(sheet, sheet.rows[0], range(1, blocks[0][1]), account, reading)
    series = {}
    for header, end in blocks[1:]:
        fields = Fields.under(sheet, sheet.rows[header], range(header + 1, end), account, reading)
        if (name := _step_of(fields, end == len(sheet.rows))) in _SERIES and name not in series:
            series[name] = fields
        else:
            account.leave(list_rows(map(sheet.row_number, range(header, end))), f"{name} values")
    chosen = _choose(series, account, reading)
    position = chosen.find("location_id")
    rows = rows_by_name([""] * len(chosen) if position is None else chosen.use(position, "the site"))
    about = [dict(zip(_stems(sites), sheet.rows[index], strict=True)) for index in sites.indices]
    known = {text_of(site.get("location_id", "")): number for number, site in enumerate(about)}
    if len(known) < len(about) or not rows.keys() <= known.keys():
        raise InputError(
            f"{sites.place(range(len(sites)))}: these sites are not those of the location_id column below."
        )
    records = []
    for name, own in rows.items():
        fields = replace(chosen, indices=[chosen.indices[row] for row in own])
        records.append(_read_site(fields, about[known[name]], sites.where([known[name]]), strict))
    return _named(records, list(rows))


def _step_of(fields: Fields, is_last: bool) -> str:
    """Blocks are not labeled. One with a single time is the current weather, unless nothing follows it."""
    if (position := fields.find("time")) is None:
        return "current"
    cells = fields.cells(position)
    times = parse_times(cells, fields.place, given_date_orders(fields.reading, cells)).wall
    if times.min() == times.max():
        daily = any(re.search(r"_(max|min|mean|sum)\b", label) for label in fields.labels)
        return "daily" if daily else "hourly" if is_last else "current"
    step = usual_step(times)
    return "minutely_15" if step < clock.HOUR else "hourly" if step < 23 * clock.HOUR else "daily"


def _stems(fields: Fields) -> list[str]:
    return [label.partition(" (")[0].casefold() for label in fields.labels]


def _choose(series: dict[str, Fields], account: Account, reading: Reading) -> Fields:
    """The hourly values reach further ahead than the 15-minute ones."""
    for name in set(series) & set(reading.ignore):
        reading.take("ignore", name)
        account.leave(f"the {name} values", "named by --ignore")
    usable = [name for name in _SERIES if name in series and name not in reading.ignore]
    with_air = [name for name in usable if any(stem.startswith("temperature_2m") for stem in _stems(series[name]))]
    if not with_air:
        raise InputError(f"{account.file}: {_NO_SERIES}")
    account.use(f"the {with_air[0]} values", "the weather")
    for name in [name for name in usable if name != with_air[0]]:
        cure = f'; --ignore "{with_air[0]}" takes these' if name in with_air else ""
        account.leave(f"the {name} values", f"the {with_air[0]} ones are used{cure}")
        for column, (names, _) in _NAMES.items():
            if set(names) & set(_stems(series[name])) and not set(names) & set(_stems(series[with_air[0]])):
                warn(f"{account.file}: only its {name} values, which are not used, have {column.key}{cure}.")
    return series[with_air[0]]


def _position(fields: Fields, column: Column, strict: bool) -> int | None:
    if chosen := mapped(fields, column):
        return chosen[0]
    names, other_names = _NAMES[column]
    stems = {stem: at for at, stem in enumerate(_stems(fields)) if not fields.is_ignored(at)}
    if found := [stems[name] for name in names if name in stems]:
        return found[0]
    others = [stem for stem in stems if re.match(other_names, stem)]
    if column is AIR_COLUMN and not others:
        raise InputError(f"{fields.sheet.place()}: {_NO_SERIES}")
    if others and (strict or column is AIR_COLUMN):
        leave = "" if column is AIR_COLUMN else f', or leave it out with --ignore "{fields.labels[stems[others[0]]]}"'
        raise InputError(
            f"{fields.sheet.place()}: has no {names[0]}, but has {', '.join(others[:8])}, of another height or of "
            f'one model. Choose one, like --column "{column.key}={others[0]}"{leave}.'
        )
    return None


def _zones(fields: Fields, about: dict[str, Cell], place: str) -> tuple[timezone, tzinfo]:
    """Open-Meteo applies one offset to the whole response, even across a change of the clocks."""
    seconds = plain_number(text_of(about["utc_offset_seconds"]))
    if seconds is None or abs(seconds) > 14 * 3600:
        raise InputError(f"{fields.sheet.place()}, {place}: utc_offset_seconds is not an offset from UTC.")
    offset = timezone(timedelta(seconds=round(seconds)))
    try:
        return offset, clock.find_zone(text_of(about.get("timezone", "")))
    except InputError:
        return offset, offset


def _read_site(fields: Fields, about: dict[str, Cell], place: str, strict: bool) -> Weather:
    offset, shown_in = _zones(fields, about, place)
    time = stamped(fields, fields.need("time"), offset, f"in {clock.offset_name(offset)}, as utc_offset_seconds states")
    measured = {}
    for column in _NAMES:
        if (position := _position(fields, column, strict)) is None:
            continue
        stem, _, unit = fields.labels[position].removesuffix(")").partition(" (")
        is_mean = column is IRRADIANCE_COLUMN and "_instant" not in stem.casefold()
        how = "as the file states" + ("; each is the preceding period's mean, and holds from its start" * is_mean)
        values = measure(fields, column, position, "degrees" if column is DIRECTION_COLUMN else unit, how)
        measured[column.key] = (
            from_end_of_period(time, values, min(usual_step(time), clock.HOUR)) if is_mean else values
        )
    fields.leave_the_rest()
    coordinates = {key: about[key] for key in ("latitude", "longitude")}
    site = site_of(fields.account, place, **coordinates, elevation_m=about.get("elevation"))
    return replace(weather_of(fields, time, measured, shown_in), site=site)


def _named(records: list[Weather], numbers: list[str]) -> list[Weather]:
    if len(records) == 1:
        return records
    return [replace(one, station=f"location {n}", unnamed=True) for one, n in zip(records, numbers, strict=True)]
