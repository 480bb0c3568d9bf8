"""Searches for the fewest changed settings that reproduce a legacy table to its rounding."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np

from pjmrate.assumptions.in_use import settings_in_use
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.assumptions.study import Study
from pjmrate.conductors.materials import COPPER
from pjmrate.studies.check.recompute import ROUNDING, Legacy, Recomputer
from pjmrate.units import FOOT, Array

MOST_CHANGES = 3
_CELLS_FITTED = 160
_OF_CONDUCTOR = {"conductivity": "conductivity {:g} % IACS", "skin_factor": "skin factor {:g}"}


class Knob(NamedTuple):
    """One thing that may differ. Without `bounds`, its `starts` are its only values."""

    fields: tuple[str, ...]
    starts: tuple[Any, ...]
    bounds: tuple[float, float] | None = None
    steps: tuple[float, ...] = ()  # the round values that a person would have typed, coarsest first


Changes = dict[Knob, Any]


@dataclass(frozen=True)
class Fit:
    changes: tuple[str, ...]
    profile: Profile
    worst_amps: float
    rms_amps: float
    oddness: int  # how far from round its values are


@dataclass(frozen=True)
class Explanation:
    fits: list[Fit]  # all that reproduce the table with the fewest changes, the roundest first
    nearest: Fit
    rounding: float

    @property
    def best(self) -> Fit:
        return self.fits[0] if self.fits else self.nearest


def _knobs(study: Study) -> list[Knob]:
    now, conductor = study.conditions(0.0), study.conductor
    fractions = (0.1, 0.05, 0.01, 0.001)
    knobs = [
        Knob(("high_wind_exponent",), (0.52 if now.high_wind_exponent == 0.6 else 0.6,)),
        Knob(("atmosphere",), ("industrial" if now.atmosphere == "clear" else "clear",)),
        Knob(("elevation_m",), (300.0,), (-30, 4000), tuple(step * FOOT for step in (500, 100, 10, 1))),
        Knob(("sun_time",), (13.5, 10.5), (5, 19), (1, 0.5, 0.25, 0.01)),
        Knob(("azimuth",), (45.0, 135.0), (0, 180), (90, 45, 5, 0.1)),
        Knob(("emissivity", "absorptivity"), (0.6,), (0.05, 1), fractions),
        Knob(("emissivity",), (0.6,), (0.05, 1), fractions),
        Knob(("absorptivity",), (0.6,), (0, 1), fractions),
        Knob(("wind_mps",), (0.7,), (0, 6), tuple(step * FOOT for step in (1, 0.5, 0.1, 0.001))),
    ]
    in_use = {setting.field for setting, _, _ in settings_in_use(study)} - (
        {"wind_mps"} if now.method == "ieee605" else set()
    )
    knobs = [knob for knob in knobs if in_use.issuperset(knob.fields)]
    if not conductor.resistances:
        low, high = (70, 102) if conductor.material.metal is COPPER else (35, 64)
        knobs.append(Knob(("conductivity",), ((low + high) / 2,), (low, high), (1, 0.5, 0.1, 0.01)))
        knobs.append(Knob(("skin_factor",), (1.1,), (1, 3), (0.1, 0.01, 0.001, 0.0001)))
    return knobs


def _applied(study: Study, changes: Changes) -> Study:
    values = {field: value for knob, value in changes.items() for field in knob.fields}
    own = {field: float(values.pop(field)) for field in _OF_CONDUCTOR if field in values}
    profile = replace(study.profile, settings={**study.profile.settings, **values})
    if own:
        others = {name: kept for name, kept in profile.conductors.items() if kept != study.own_values}
        profile = replace(profile, conductors={**others, study.listed.name: study.own_values | own})
    return Study(study.listed, profile)


def _described(knob: Knob, value: Any) -> str:
    if knob.fields[0] in _OF_CONDUCTOR:
        return _OF_CONDUCTOR[knob.fields[0]].format(value)
    names = " and ".join(BY_FIELD[field].key.replace("_", " ") for field in knob.fields)
    return f"{names} {BY_FIELD[knob.fields[0]].show(value)}"


class _Search:
    def __init__(self, study: Study, legacy: Legacy) -> None:
        cells = legacy.cells
        chosen = np.random.default_rng(0).permutation(len(cells))[:_CELLS_FITTED]
        self.study, self.everything = study, Recomputer(cells, study)
        self.sample = Recomputer([cells[index] for index in chosen], study)
        self.rounding = next(
            (step / 2 for step in (10, 5) if len(cells) > 8 and not np.any(self.everything.amps % step)), ROUNDING
        )

    def errors(self, changes: Changes, cells: Recomputer) -> Array:
        return cells.rate(_applied(self.study, changes)) - cells.amps

    def reproduces(self, changes: Changes, cells: Recomputer) -> bool:
        """To the table's rounding, and 0.01 % for a spreadsheet's shortened constants."""
        return bool(np.all(np.abs(self.errors(changes, cells)) <= 1.2 * self.rounding + 1e-4 * cells.amps))

    def tuned(self, changes: Changes, free: list[Knob]) -> Changes:
        from scipy.optimize import least_squares

        if not free:
            return changes
        low, high = np.array([knob.bounds for knob in free], float).T
        # Heat is nearly linear in the settings and goes with I², so that is what is fitted.
        scale = np.maximum(self.sample.amps, np.median(self.sample.amps) / 4 + 1)

        def misfit(values: Array) -> Array:
            errors = self.errors(changes | dict(zip(free, values, strict=True)), self.sample)
            return errors * (errors + 2 * self.sample.amps) / (2 * scale)

        start = np.clip([changes[knob] for knob in free], low, high)
        best = least_squares(misfit, start, bounds=(low, high), x_scale=high - low, ftol=1e-4, xtol=1e-7, max_nfev=20)
        return changes | dict(zip(free, best.x.tolist(), strict=True))

    def rounded(self, changes: Changes) -> tuple[Changes, int]:
        """The roundest values that still reproduce the table."""
        free, oddness = [knob for knob in changes if knob.bounds], 0
        while free:
            trials = (
                (level, knob, changes | {knob: round(round(changes[knob] / knob.steps[level]) * knob.steps[level], 9)})
                for level in range(4)
                for knob in free
            )
            for level, knob, trial in trials:
                rest = [other for other in free if other is not knob]
                if (
                    knob.bounds
                    and knob.bounds[0] <= trial[knob] <= knob.bounds[1]
                    and self.reproduces(trial := self.tuned(trial, rest), self.everything)
                ):
                    changes, free, oddness = trial, rest, oddness + level
                    break
            else:
                return changes, oddness + 4 * len(free)
        return changes, oddness

    def fit(self, changes: Changes, oddness: int = 0) -> Fit:
        errors, profile = self.errors(changes, self.everything), _applied(self.study, changes).profile
        described = tuple(_described(knob, value) for knob, value in changes.items())
        return Fit(
            described,
            replace(profile, name="legacy"),
            float(np.abs(errors).max()),
            math.sqrt(np.mean(errors**2)),
            oddness,
        )

    def candidates(self, count: int) -> Iterator[Changes]:
        for knobs in combinations(_knobs(self.study), count):
            fields = [field for knob in knobs for field in knob.fields]
            if len(set(fields)) == len(fields):
                for starts in product(*(knob.starts for knob in knobs)):
                    yield self.tuned(dict(zip(knobs, starts, strict=True)), [knob for knob in knobs if knob.bounds])


def explain(study: Study, legacy: Legacy) -> Explanation:
    search = _Search(study, legacy)
    nearest = search.fit({})
    for count in range(MOST_CHANGES + 1):
        tried = list(search.candidates(count))
        good = [c for c in tried if search.reproduces(c, search.sample) and search.reproduces(c, search.everything)]
        if fits := {(fit := search.fit(*search.rounded(changes))).changes: fit for changes in good}:
            ranked = sorted(fits.values(), key=lambda fit: (fit.oddness, round(fit.rms_amps, 3)))
            return Explanation(ranked, ranked[0], search.rounding)
        closest = min(tried, key=lambda changes: float(np.sum(search.errors(changes, search.sample) ** 2)), default={})
        finest = {k: round(round(v / k.steps[-1]) * k.steps[-1], 9) if k.bounds else v for k, v in closest.items()}
        # One more change has to earn its place.
        if (fit := search.fit(finest)).rms_amps < 0.7 * nearest.rms_amps:
            nearest = fit
    return Explanation([], nearest, search.rounding)
