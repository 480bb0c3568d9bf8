"""The differences between filed ratings and ours, and the verdict on a file."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.study import Study
from pjmrate.errors import InputError
from pjmrate.studies.check.legacy import Legacy, Unchecked, name_of
from pjmrate.studies.check.recompute import Recomputer
from pjmrate.studies.tables.rating_table import PERIODS
from pjmrate.units import Array, Flags

FAIL, UNREADABLE, INCOMPLETE, PASS = VERDICTS = ("FAIL", "UNREADABLE", "INCOMPLETE", "PASS")  # the worst first
_COLUMNS = ("place", "ambient_f", "ambient_c", "period", "rating", "conductor_c", "legacy_amps", "amps")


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


@dataclass(frozen=True)
class Comparison:
    tolerance: Tolerance
    theirs: Array
    ours: Array
    steps: Array  # of each filed value's last digit, half of which is always allowed
    unchecked: Sequence[Unchecked]

    @cached_property
    def percent(self) -> Array:
        """Ours less theirs, in per cent of theirs; of ours where theirs is 0."""
        return 100 * (self.ours - self.theirs) / np.where(self.theirs > 0, self.theirs, np.maximum(self.ours, 50))

    @cached_property
    def out(self) -> Flags:
        allowed = np.maximum(self.theirs * self.tolerance.percent / 100, self.tolerance.amps)
        return ~(np.abs(self.ours - self.theirs) <= np.maximum(allowed, self.steps / 2 + 1e-6))

    @property
    def needs_rounding(self) -> bool:
        """Whether a coarse figure, such as 8 MVA, agrees only by its last digit."""
        allowed = np.maximum(self.theirs * self.tolerance.percent / 100, self.tolerance.amps)
        return bool(np.any((np.abs(self.ours - self.theirs) > allowed) & (self.steps > 1)))

    @cached_property
    def results(self) -> list[str]:
        return np.where(self.out, np.where(self.percent > 0, "higher", "lower"), "ok").tolist()

    @property
    def cells_unchecked(self) -> int:
        return sum(len(one.cells) for one in self.unchecked)

    @property
    def verdict(self) -> str:
        return FAIL if self.out.any() else INCOMPLETE if self.unchecked or not len(self.ours) else PASS

    def summary(self) -> dict[str, Any]:
        higher = int(np.sum(self.out & (self.ours > self.theirs)))
        percent = self.percent if len(self.percent) else np.array([np.nan])
        return {
            "passed": self.verdict == PASS,
            "cells_compared": len(self.ours),
            "cells_out": int(self.out.sum()),
            "we_rate_higher": higher,
            "we_rate_lower": int(self.out.sum()) - higher,
            "worst_percent": float(percent[np.abs(percent).argmax()]),
            "mean_percent": float(percent.mean()),
            "mean_absolute_percent": float(np.abs(percent).mean()),
        }

    @classmethod
    def joined(cls, tolerance: Tolerance, parts: Sequence["Comparison"]) -> "Comparison":
        arrays = [np.concatenate([[], *(getattr(one, name) for one in parts)]) for name in ("theirs", "ours", "steps")]
        return cls(tolerance, arrays[0], arrays[1], arrays[2], [left for one in parts for left in one.unchecked])


@dataclass(frozen=True)
class Check:
    """Of one legacy file."""

    legacy: Legacy
    studies: list[Study]
    limits: Array
    comparison: Comparison

    @classmethod
    def of(cls, legacy: Legacy, profile: Profile, tolerance: Tolerance) -> "Check":
        cells = Recomputer(legacy.cells, profile)
        comparison = Comparison(tolerance, cells.amps, cells.rate(profile), cells.steps, legacy.unchecked)
        return cls(legacy, cells.studies(profile), cells.limits, comparison)

    @cached_property
    def records(self) -> list[dict[str, Any]]:
        """Of the cells that were compared."""
        compared = self.comparison
        numbers = (array.tolist() for array in (self.limits, compared.ours, compared.percent))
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
                "result": result,
                "conductor": name_of(cell.subject.conductor),
            }
            for cell, limit, ours, percent, result in zip(self.legacy.cells, *numbers, compared.results, strict=True)
        ]

    def rows(self) -> list[dict[str, Any]]:
        """The cells that were not compared come last."""
        places = (place for one in self.legacy.unchecked for place in (*one.cells, *one.statements))
        return [*self.records, *(row_without_numbers(place, "unchecked") for place in places)]


def row_without_numbers(place: str, result: str) -> dict[str, Any]:
    row = dict.fromkeys((*_COLUMNS, "difference_percent"), np.nan) | {"place": place, "period": "", "rating": ""}
    return row | {"result": result, "conductor": ""}


class Unreadable(NamedTuple):
    name: str
    reason: str


@dataclass(frozen=True)
class Survey:
    """Of several files."""

    checks: list[Check]
    unreadable: list[Unreadable]
    passed_over: list[str]  # the files of a folder that are no tables, and those that --ignore names
    tolerance: Tolerance

    @cached_property
    def comparison(self) -> Comparison:
        return Comparison.joined(self.tolerance, [check.comparison for check in self.checks])

    @cached_property
    def files(self) -> list[dict[str, Any]]:
        """One row a file, the worst first."""
        rows = [_file_row(check.legacy.name, check.comparison.verdict, check.comparison) for check in self.checks]
        for row, check in zip(rows, self.checks, strict=True):
            tables = check.legacy.tables
            row["conductors"] = list(dict.fromkeys(name for table in tables for name in table.conductors))
            row["named_by"] = "; ".join(dict.fromkeys(table.named_by for table in tables))
        nothing = Comparison.joined(self.tolerance, [])
        rows += [_file_row(one.name, UNREADABLE, nothing) | {"reason": one.reason} for one in self.unreadable]
        return sorted(rows, key=lambda row: (VERDICTS.index(row["verdict"]), -np.nan_to_num(abs(row["worst_percent"]))))

    @cached_property
    def counts(self) -> dict[str, int]:
        return {verdict: sum(row["verdict"] == verdict for row in self.files) for verdict in VERDICTS}

    @property
    def verdict(self) -> str:
        return FAIL if self.counts[FAIL] else PASS if 0 < self.counts[PASS] == len(self.files) else INCOMPLETE


def _file_row(name: str, verdict: str, comparison: Comparison) -> dict[str, Any]:
    reason = " ".join(map(str, comparison.unchecked))
    figures = comparison.summary() | {"cells_unchecked": comparison.cells_unchecked}
    return {"file": name, "verdict": verdict, **figures, "conductors": [], "named_by": "", "reason": reason}
