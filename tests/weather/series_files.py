"""Reads small files of weather and load, and applies the cures that their refusals offer."""

import re

import numpy as np
import pytest

from pjmrate import InputError
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.loads import read_load
from pjmrate.readers.weather import read_weather
from pjmrate.weather.clock import find_zone

NEW_YORK = find_zone("America/New_York")


def source(file):
    return Source.of("f.csv", file.encode()) if isinstance(file, str) else Source.open(file)


def stations(file, reading=None):
    return read_weather(source(file), reading or Reading(), strict=True)


def weather(file, reading=None):
    (only,) = stations(file, reading)
    return only


def load(file, reading=None):
    return read_load(source(file), reading or Reading())


def utc(record):
    """Its times, for a facility in New York."""
    return np.datetime_as_string((record if record.zone else record.in_zone(NEW_YORK)).time, "m").tolist()


def fahrenheit(record):
    return (record.ambient_c * 1.8 + 32).round(6).tolist()


def account_of(read, file, **options):
    read(file, reading := Reading(**options))
    return "\n".join(f"{'used' if used else 'left'} {place}: {why}" for place, used, why in reading.accounts[0].entries)


def cures(read, file, match, **options):
    """Expects a refusal, and gives a `Reading` for each option that it offers."""
    with pytest.raises(InputError, match=match) as refusal:
        read(file, Reading(**options))
    readings = []
    for option, text in re.findall(r'--(set|column|ignore|timezone|sheet) "([^"]+)"', str(refusal.value)):
        pair = dict([text.partition("=")[::2]])
        given = {
            "set": {"values": options.get("values", {}) | pair},
            "column": {"columns": pair},
            "ignore": {"ignore": [text]},
        }
        readings.append(Reading(**options | given.get(option, {option: text})))
    return readings
