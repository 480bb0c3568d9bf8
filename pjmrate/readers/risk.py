"""Reads a saved statistical weather model."""

import json
import re
from typing import Any

import numpy as np

from pjmrate.errors import InputError
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.studies.risk.pearson import ChiSquared, Moments
from pjmrate.studies.risk.weather_model import CELL_NAMES, FORMAT, VERSION, Cell, SunLine, WeatherModel
from pjmrate.units import HOURS_PER_YEAR

_PARTS = {
    "ambient": Moments,
    "wind": Moments,
    "sun": SunLine,
    "ambient_fit": ChiSquared,
    "wind_fit": ChiSquared,
    "independence": ChiSquared,
}


def is_weather_model(source: Source) -> bool:
    return FORMAT.encode() in source.content[:200].replace(b"\0", b"")


def read_weather_model(source: Source, reading: Reading) -> WeatherModel:
    reading.account(source, "a weather model").use("the whole file", "the curves of each season and time of day")
    try:
        document = json.loads(source.text())
        if document["format"] != FORMAT or document["version"] != VERSION:
            raise InputError(
                f"{source.name}: is a weather model of version {document['version']}; this pjmrate reads {VERSION}."
            )
        cells = [_cell(values) for values in document["cells"]]
        if len(cells) != len(CELL_NAMES) or abs(sum(cell.hours_a_year for cell in cells) - HOURS_PER_YEAR) > 1:
            raise ValueError("its parts do not add up to a year")
        return WeatherModel(
            cells,
            float(document["elevation_m"]),
            int(document["hours"]),
            int(document["missing"]),
            list(map(str, document["notes"])),
            _longitude(document),
        )
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, OverflowError, RecursionError) as error:
        raise InputError(f"{source.name}: the weather model is damaged ({type(error).__name__}: {error}).") from None


def _longitude(document: dict[str, Any]) -> float | None:
    if document.get("longitude") is not None:
        return float(document["longitude"])
    # Release 1.0.0 gave it only in a note.
    found = re.search(r"longitude (-?[\d.]+)°", " ".join(map(str, document["notes"])))
    return float(found[1]) if found else None


def _cell(values: dict[str, Any]) -> Cell:
    cell = Cell(**values | {name: kind(**values[name]) for name, kind in _PARTS.items()})
    shares = np.array([cell.day_share, cell.calm_share, *cell.directions], float)
    numbers = np.array([cell.hours_a_year, cell.lightest_wind, *cell.ambient, *cell.wind, *cell.sun], float)
    if not (
        np.all(np.abs(numbers) < 1e9) and np.all((shares >= 0) & (shares <= 1)) and abs(sum(cell.directions) - 1) < 1e-6
    ):
        raise ValueError("a value is out of range")
    return cell
