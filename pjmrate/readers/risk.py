"""Reads a saved statistical weather model."""

import json
from typing import Any

import numpy as np

from pjmrate.errors import InputError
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


def read_weather_model(source: Source) -> WeatherModel:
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
        )
    except InputError:
        raise
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{source.name}: the weather model is damaged ({type(error).__name__}: {error}).") from None


def _cell(values: dict[str, Any]) -> Cell:
    cell = Cell(**values | {name: kind(**values[name]) for name, kind in _PARTS.items()})
    shares = np.array([cell.day_share, cell.calm_share, *cell.directions], float)
    numbers = np.array([cell.hours_a_year, cell.lightest_wind, *cell.ambient, *cell.wind, *cell.sun], float)
    if not (
        np.all(np.abs(numbers) < 1e9) and np.all((shares >= 0) & (shares <= 1)) and abs(sum(cell.directions) - 1) < 1e-6
    ):
        raise ValueError("a value is out of range")
    return cell
