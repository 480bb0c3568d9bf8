"""Recomputes every cell of a legacy rating table and measures the differences."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pjmrate import units
from pjmrate.assumptions.study import Study
from pjmrate.errors import InputError
from pjmrate.studies.tables.rating_table import PERIODS
from pjmrate.units import Array, Flags

ROUNDING = 0.5  # A: legacy tables hold whole amperes


class LegacyCell(NamedTuple):
    """It has a rating's name, a conductor temperature, or both; then the temperature counts."""

    place: str
    ambient_c: float
    night: bool
    rating: str | None
    limit_c: float | None
    wind_mps: float | None
    amps: float


class LegacyTable(NamedTuple):
    place: str
    layout: str
    cells: list[LegacyCell]


class Legacy(NamedTuple):
    name: str
    tables: list[LegacyTable]
    skipped: list[str]

    @property
    def cells(self) -> list[LegacyCell]:
        return [cell for table in self.tables for cell in table.cells]


class Tolerance(NamedTuple):
    percent: float = 1.0
    amps: float = 0.0

    @classmethod
    def parse(cls, text: str) -> "Tolerance":
        _, unit = units.split_unit(text)
        if not unit:
            raise InputError(f'"{text}" has no unit. Write it like 1% or 5A.', "tolerance")
        tolerance = (
            cls(0, units.CURRENT.parse(text)) if unit in units.CURRENT.scales else cls(units.PERCENT.parse(text))
        )
        units.within("tolerance", tolerance.percent + tolerance.amps, 0, 100)
        return tolerance

    def __str__(self) -> str:
        return f"{self.amps:g} A" if self.amps else f"{self.percent:g} %"


class Recomputer:
    """The cells as arrays, ready to be rated under one profile after another."""

    def __init__(self, cells: Sequence[LegacyCell], study: Study) -> None:
        ratings = {name: study.profile.rating(name) for name in {cell.rating for cell in cells} if name}
        self.amps = np.array([cell.amps for cell in cells])
        self._ambient, self._night = (
            np.array([cell.ambient_c for cell in cells]),
            np.array([cell.night for cell in cells]),
        )
        self.limits = np.array(
            [study.limit(ratings[cell.rating or ""]) if cell.limit_c is None else cell.limit_c for cell in cells], float
        )
        self._wind = np.array([cell.wind_mps for cell in cells], float)
        self._one_wind = len(np.unique(self._wind[~np.isnan(self._wind)])) <= 1
        self._short_time = [
            (rating, np.array([cell.rating == name for cell in cells]))
            for name, rating in ratings.items()
            if rating.duration
        ]

    def rate(self, study: Study) -> Array:
        """A wind that a table states is used, unless it is the file's only one and the user has set another."""
        wind = np.full(len(self.amps), study.conditions(0.0).wind_mps)
        if not (self._one_wind and "wind_mps" in study.profile.settings):
            wind = np.where(np.isnan(self._wind), wind, self._wind)
        ours = study.ampacity(self._ambient, self.limits, night=self._night, wind_mps=wind)
        for rating, rows in self._short_time:
            ours[rows] = study.rate(rating, self._ambient[rows], night=self._night[rows], wind_mps=wind[rows])
        return ours


@dataclass(frozen=True)
class Check:
    study: Study
    legacy: Legacy
    tolerance: Tolerance
    limits: Array
    theirs: Array
    ours: Array

    @classmethod
    def of(cls, study: Study, legacy: Legacy, tolerance: Tolerance) -> "Check":
        recomputer = Recomputer(legacy.cells, study)
        return cls(study, legacy, tolerance, recomputer.limits, recomputer.amps, recomputer.rate(study))

    @cached_property
    def percent(self) -> Array:
        """Ours less theirs, in per cent of theirs; of ours where theirs is 0."""
        return (
            100
            * (self.ours - self.theirs)
            / np.where(self.theirs > 0, self.theirs, np.maximum(self.ours, 100 * ROUNDING))
        )

    @cached_property
    def out(self) -> Flags:
        allowed = np.maximum(self.theirs * self.tolerance.percent / 100, max(self.tolerance.amps, ROUNDING + 1e-6))
        return ~(np.abs(self.ours - self.theirs) <= allowed)

    def summary(self) -> dict[str, Any]:
        higher = int(np.sum(self.out & (self.ours > self.theirs)))
        return {
            "passed": not self.out.any(),
            "cells_compared": len(self.ours),
            "cells_out": int(self.out.sum()),
            "we_rate_higher": higher,
            "we_rate_lower": int(self.out.sum()) - higher,
            "worst_percent": float(self.percent[np.abs(self.percent).argmax()]),
            "mean_percent": float(self.percent.mean()),
            "mean_absolute_percent": float(np.abs(self.percent).mean()),
        }

    def records(self) -> list[dict[str, Any]]:
        columns = zip(
            self.legacy.cells, *(a.tolist() for a in (self.limits, self.ours, self.percent, self.out)), strict=True
        )
        return [
            {
                "place": cell.place,
                "ambient_f": units.to_fahrenheit(cell.ambient_c),
                "ambient_c": cell.ambient_c,
                "period": PERIODS[cell.night],
                "rating": cell.rating or "",
                "conductor_c": limit,
                "legacy_amps": cell.amps,
                "amps": ours,
                "difference_percent": percent,
                "result": "ok" if not out else "higher" if percent > 0 else "lower",
            }
            for cell, limit, ours, percent, out in columns
        ]
