"""NOAA's records of stations in UTC: GHCNh and ISD-Lite."""

import re
from datetime import UTC

import numpy as np

from pjmrate.assumptions.account import Account
from pjmrate.errors import InputError
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Sheet, text_of
from pjmrate.readers.series.fields import Fields
from pjmrate.readers.series.quality import count_flagged
from pjmrate.readers.weather.columns import AIR_COLUMN, DIRECTION_COLUMN, WIND_COLUMN
from pjmrate.readers.weather.provided import by_station, measure, parted_times, stamped, weather_of, without
from pjmrate.units import Flags
from pjmrate.weather.series import Weather

_ISD_LITE_LINE = re.compile(r"\d{4} \d\d \d\d \d\d( +-?\d+){8}\s*")
_ISD_LITE_LABELS = (
    "year",
    "month",
    "day",
    "hour",
    "air temperature",
    "dew point",
    "pressure",
    "wind direction",
    "wind speed",
    "sky cover",
    "rain in 1 h",
    "rain in 6 h",
)
_FULL_ISD_LINE = re.compile(r"\d{4}\w{6}\d{17}.[+-]\d{5}[+-]\d{6}")
# GHCNh keeps its sources' own codes: 2, 3, 6 and 7 are suspect or erroneous. A letter names a check of its own that
# the value failed; but from these sources, some letters mean a value that was accepted or corrected.
_GHCNH_GOOD = frozenset({"", "0", "1", "4", "5", "9", "A", "I", "M", "P", "R"})
_GHCNH_GOOD_FROM_ISD = _GHCNH_GOOD | {"C", "U"}
_ISD_SOURCES = frozenset(map(str, range(313, 347)))


def is_ghcnh(labels: set[str]) -> bool:
    coded = {"temperaturequalitycode", "temperaturemeasurementcode", "temperaturesourcecode"} & labels
    return all(names & labels for names in ({"temperature"}, {"station", "stationid"}, {"date", "year"})) and bool(
        coded
    )


def is_isd_lite(first_line: str) -> bool:
    return bool(_ISD_LITE_LINE.fullmatch(first_line))


def refuse_full_isd(name: str, first_line: str) -> None:
    if _FULL_ISD_LINE.match(first_line) or {"WND", "TMP", "DATE"} <= set(re.findall(r"\w+", first_line)):
        raise InputError(
            f"{name}: this is NOAA's full Integrated Surface Data (ISD, or Global Hourly), which is not read. "
            "Download the station from GHCNh, which replaces it, or as ISD-Lite or LCD."
        )


def read_isd_lite(text: str, account: Account, reading: Reading) -> list[Weather]:
    account.use("the file", "NOAA ISD-Lite")
    lines = text.rstrip().splitlines()
    for number, line in enumerate(lines, 1):
        if not is_isd_lite(line):
            raise InputError(f"{account.file}, row {number}: not a line of ISD-Lite, which has 12 whole numbers.")
    sheet = Sheet(account.file, "", [line.split() for line in lines], ",")
    fields = Fields.under(sheet, _ISD_LITE_LABELS, range(len(lines)), account, reading)
    measured = {"wind_direction": measure(fields, DIRECTION_COLUMN, fields.find("wind direction"), "degrees")}
    for column, position, unit in ((AIR_COLUMN, 4, "°C"), (WIND_COLUMN, 8, "m/s")):
        cells = [cell if cell == "-9999" else float(cell) / 10 for cell in fields.cells(position)]
        measured[column.key] = measure(fields, column, position, unit, "written in tenths", cells)
    weather = weather_of(fields, parted_times(fields, "in UTC as the format defines"), measured, UTC)
    fields.leave_the_rest()
    return [weather]


def _failed_checks(fields: Fields, name: str) -> Flags | None:
    if (position := fields.find(f"{name}_Quality_Code")) is None:
        return None
    codes = fields.use(position, f"the quality of {name}")
    source = fields.find(f"{name}_Source_Code")
    sources = [""] * len(fields) if source is None else fields.use(source, "whose quality codes these are")
    pairs = list(zip(codes, sources, strict=True))
    failed = {
        (code, source)
        for code, source in set(pairs)
        if text_of(code) not in (_GHCNH_GOOD_FROM_ISD if text_of(source) in _ISD_SOURCES else _GHCNH_GOOD)
    }
    flagged = np.array([pair in failed for pair in pairs])
    count_flagged(fields, position, flagged)
    return flagged


def read_ghcnh(fields: Fields) -> list[Weather]:
    fields.account.use("the header", "NOAA GHCNh")
    remark, date = "in UTC as the format defines", fields.find("DATE")
    time = parted_times(fields, remark) if date is None else stamped(fields, date, UTC, remark)
    measured = {}
    for column, name, unit, none in (
        (AIR_COLUMN, "temperature", "°C", None),
        (WIND_COLUMN, "wind_speed", "m/s", None),
        (DIRECTION_COLUMN, "wind_direction", "degrees", 999),
    ):
        if (position := fields.find(name)) is not None:
            cells = without(fields.cells(position), none) if none else None
            measured[column.key] = measure(
                fields, column, position, unit, cells=cells, bad=_failed_checks(fields, name)
            )
    if "wind_direction" in measured and (kind := fields.find("wind_direction_Measurement_Code")) is not None:
        codes = fields.use(kind, "calm (C) and variable (V) winds have no direction")
        measured["wind_direction"][[text_of(code)[:1] in ("C", "V") for code in codes]] = np.nan
    records = by_station(fields, weather_of(fields, time, measured, UTC), "STATION", "Station_ID")
    fields.leave_the_rest()
    return records
