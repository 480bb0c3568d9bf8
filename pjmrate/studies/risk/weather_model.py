"""Koval's statistical weather model: for each season and time of day, Pearson curves of ambient and wind.

Beyond Koval, calms are kept apart from the wind's curve, and directions are kept as a histogram.
"""

from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from pjmrate.errors import InputError, located
from pjmrate.studies.risk.hours import SEASONS, TIMES_OF_DAY, Climate, Hours, cell_of, standard_time
from pjmrate.studies.risk.pearson import ChiSquared, Curve, Moments, goodness_of_fit, independence
from pjmrate.units import KNOT, Array, Times
from pjmrate.weather.load import Load

FORMAT, VERSION = "pjmrate weather model", 1
CELL_NAMES = [f"{season} {start:02d}:00 to {end:02d}:00" for season in SEASONS for start, end in pairwise(TIMES_OF_DAY)]
SECTOR = 20.0  # degrees; opposite directions cool alike, so nine sectors cover them all
_SECTORS = 9
_AMBIENT_EDGES = np.arange(-70.0, 71.0)
_WIND_EDGES = KNOT * np.array([0.01, 0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 8.5, 10.5, 14.5, 20.5, 30.0])
_CALM_PLACES = np.array([1, 3, 5]) / 6
_LOAD_CLASSES = 10
_RAREST = 1e-4  # hours a year: an ambient class below this is dropped


class SunLine(NamedTuple):
    """Irradiance in daylight, regressed on ambient."""

    slope: float
    intercept: float
    correlation: float
    highest: float


@dataclass(frozen=True)
class Cell:
    hours_a_year: float
    day_share: float
    calm_share: float
    lightest_wind: float
    ambient: Moments
    wind: Moments
    sun: SunLine
    directions: list[float]  # the share of each sector, then of unknown directions
    ambient_fit: ChiSquared
    wind_fit: ChiSquared
    independence: ChiSquared


@dataclass(frozen=True)
class WeatherModel:
    cells: list[Cell]
    elevation_m: float
    hours: int
    missing: int
    notes: list[str]
    longitude: float | None = None

    @classmethod
    def fitted(cls, climate: Climate) -> "WeatherModel":
        cells = []
        for index, name in enumerate(CELL_NAMES):
            with located(name):
                cells.append(_fit_cell(climate.hours, climate.hours.cell == index))
        notes = [note for note in climate.notes if not note.startswith(("Wind direction", "The wind is"))]
        return cls(
            cells, float(climate.hours.elevation_m.mean()), climate.count, climate.missing, notes, climate.longitude
        )

    def as_dict(self) -> dict[str, Any]:
        cells = [
            {
                name: value._asdict() if isinstance(value, Moments | SunLine | ChiSquared) else value
                for name, value in vars(cell).items()
            }
            for cell in self.cells
        ]
        return {"format": FORMAT, "version": VERSION, **asdict(self), "cells": cells}

    def cases(self, load: Load | None = None) -> Hours:
        """Every combination of classes, weighted as if ambient, wind, direction and load were independent."""
        load_cells = None if load is None else cell_of(self._standard_time(load))
        parts = []
        for index, (cell, name) in enumerate(zip(self.cells, CELL_NAMES, strict=True)):
            with located(name):
                amps = None if load is None else np.fmax.reduce(load.amps, axis=1)[load_cells == index]
                parts.append(_cell_cases(cell, index, self.elevation_m, amps))
        return Hours.joined(parts)

    def _standard_time(self, load: Load) -> Times:
        """The clock that the weather was binned by. A load with no zone is taken to keep it."""
        if load.zone is None:
            return load.time
        if self.longitude is None:
            raise InputError(
                "the weather model states no longitude, so the load's times cannot be placed. Fit it again."
            )
        return standard_time(load.time, self.longitude)


def _fit_cell(hours: Hours, own: np.ndarray) -> Cell:
    air, wind, day = hours.ambient_c[own], hours.wind_mps[own], hours.day[own]
    if (blowing := wind > 0).sum() < 30:
        raise InputError(f"no Pearson curve fits: only {blowing.sum()} hours have wind.")
    with located("ambient"):
        air_curve = Curve(Moments.of(air))
    with located("wind"):
        wind_curve = Curve(Moments.of(wind[blowing]))
    direction = hours.direction[own][blowing]
    sectors = np.where(np.isnan(direction), _SECTORS, np.nan_to_num(direction + 5) % 180 // SECTOR).astype(int)
    return Cell(
        hours_a_year=float(hours.weight[own].sum()),
        day_share=float(day.mean()),
        calm_share=float(1 - blowing.mean()),
        lightest_wind=float(wind[blowing].min()),
        ambient=air_curve.moments,
        wind=wind_curve.moments,
        sun=_sun_line(air[day], hours.flux[own][day]),
        directions=(np.bincount(sectors, minlength=_SECTORS + 1) / len(sectors)).tolist(),
        ambient_fit=goodness_of_fit(air_curve, air, np.arange(-70.25, 72, 5 / 1.8)),
        wind_fit=goodness_of_fit(wind_curve, wind[blowing], KNOT * np.arange(0.5, 80, 2)),
        independence=independence(air, wind),
    )


def _sun_line(air: Array, flux: Array) -> SunLine:
    if len(air) < 3 or not np.ptp(air) or not np.ptp(flux):
        level = float(flux.max(initial=0))
        return SunLine(0.0, level, 0.0, level)
    slope, intercept = np.polyfit(air, flux, 1).tolist()
    return SunLine(slope, intercept, float(np.corrcoef(air, flux)[0, 1]), float(flux.max()))


def _load_classes(amps: Array | None) -> tuple[Array, Array]:
    """Each class's mean current and share."""
    if amps is None:
        return np.array([np.nan]), np.ones(1)
    if not len(amps := amps[~np.isnan(amps)]):
        raise InputError("the load file has no reading at this season and time of day.")
    counts, edges = np.histogram(amps, _LOAD_CLASSES)
    return np.histogram(amps, edges, weights=amps)[0][counts > 0] / counts[counts > 0], counts[counts > 0] / len(amps)


def _cell_cases(cell: Cell, index: int, elevation_m: float, amps: Array | None) -> Hours:
    air_shares = Curve(cell.ambient).shares(_AMBIENT_EDGES)
    air_shares = np.where(air_shares * cell.hours_a_year > _RAREST, air_shares, 0)
    edges = _WIND_EDGES[
        min(max(np.searchsorted(_WIND_EDGES, cell.lightest_wind, side="right") - 1, 0), len(_WIND_EDGES) - 2) :
    ]
    winds = np.append(np.zeros(len(_CALM_PLACES)), (edges[:-1] + edges[1:]) / 2)
    wind_shares = np.append(
        np.full(len(_CALM_PLACES), cell.calm_share / len(_CALM_PLACES)),
        (1 - cell.calm_share) * Curve(cell.wind).shares(edges),
    )
    loads, load_shares = _load_classes(amps)
    shares = (
        air_shares / air_shares.sum(),
        wind_shares,
        cell.directions,
        (1 - cell.day_share, cell.day_share),
        load_shares,
    )
    weight = cell.hours_a_year * np.einsum("a,b,c,d,e->abcde", *map(np.asarray, shares))
    air_class, wind_class, sector, day, load_class = np.nonzero(weight > 0)
    air = _AMBIENT_EDGES[air_class] + 0.5
    sun = np.where(day, np.clip(cell.sun.intercept + cell.sun.slope * air, 0, cell.sun.highest), 0.0)
    direction = np.where(sector < _SECTORS, (sector + 0.5) * SECTOR - 5, np.nan)
    place = _CALM_PLACES[np.minimum(wind_class, len(_CALM_PLACES) - 1)]
    constant = np.full(len(air), elevation_m), day > 0, np.full(len(air), index)
    return Hours(air, winds[wind_class], direction, sun, sun, *constant, place, loads[load_class], weight[weight > 0])
