"""ASOS reports from the Iowa Environmental Mesonet, which come in any zone that is asked for and do not say which."""

from collections.abc import Sequence
from datetime import UTC, timedelta, timezone, tzinfo

from pjmrate.errors import InputError, located
from pjmrate.readers.cells.sheets import Cell
from pjmrate.readers.cells.times.statements import warn_of_other_zone
from pjmrate.readers.cells.times.table import Timing, in_utc_by_group
from pjmrate.readers.series.readings import Readings
from pjmrate.readers.weather.providers.metar import metar_offsets
from pjmrate.units import Indices
from pjmrate.weather import clock

ASOS_UNITS = {"elevation": "m"}


def is_header(row: list[Cell]) -> bool:
    return "valid" in row[:3] and ("tmpf" in row or "tmpc" in row)


def placed(readings: Readings, timing: Timing, groups: Sequence[Indices]) -> Timing:
    """By the times inside its METAR reports, else by --timezone, else in UTC."""
    fields, asked = readings.fields, clock.optional_zone(readings.table.reading.timezone)
    offsets, place = metar_offsets(fields, timing.time, "metar"), fields.sheet.place()
    if timing.zone:
        if offsets - {0} and not timing.moved:
            raise InputError(f"{place}: its METAR reports show that it is not in {timing.zone}. Correct the zone.")
        return timing
    zone: tzinfo
    if len(offsets) == 1:
        zone, how = timezone(timedelta(seconds=min(offsets))), "as the times inside its METAR reports show"
    elif offsets and not (asked and offsets <= set(clock.offsets(timing.time, asked).astype(int).tolist())):
        raise InputError(f"{place}: its METAR reports show that it is in local time. {clock.ZONE_CURE}", "timezone")
    else:
        zone, how = (asked, "as --timezone says") if asked else (UTC, "in which ASOS is downloaded by default")
    if asked and not offsets:
        warn_of_other_zone(readings.table, asked, "UTC")
    readings.note(readings.found("time")[0], True, f"time, in {zone}, {how}")
    with located(place):
        return Timing(in_utc_by_group(timing.time, zone, groups), zone)
