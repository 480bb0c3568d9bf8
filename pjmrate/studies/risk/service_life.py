"""Loss of strength over a service life, and the load that keeps it under a limit."""

from dataclasses import dataclass

import numpy as np

from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import STEEL
from pjmrate.errors import InputError, warn
from pjmrate.studies.risk.annealing import STEEL_WEAKENS_ABOVE, Curves, share_of_strength
from pjmrate.studies.risk.exceedance import Risk
from pjmrate.thermal import steady
from pjmrate.units import Array, within


@dataclass(frozen=True)
class Annealing:
    """Losses are in per cent: of the metal that anneals, and of the whole conductor."""

    loss_percent: float
    conductor_loss_percent: float
    curves: str
    hours: dict[float, float]  # by the curve's temperature
    max_loss_percent: float
    load_factor: float | None = None  # on the first year's load, to reach `max_loss_percent`
    rating_amps: float | None = None  # that factor on the fixed current or the load's peak
    rating_limited_by: str | None = None  # "loss", or "curves" if the data ends first
    loss_by_year: list[float] | None = None


def from_hours(conductor: Conductor | None, curves: Curves, hours: Array, max_loss: float, **life: object) -> Annealing:
    within("allowed loss", max_loss, 0.01, 50, "%")
    loss, counted = (
        curves.loss(hours),
        {float(t): float(h) for t, h in zip(curves.temperatures, hours, strict=True) if h > 0},
    )
    if conductor and conductor.material.core is STEEL and max(counted, default=0) > STEEL_WEAKENS_ABOVE:
        warn(f"Above {STEEL_WEAKENS_ABOVE:g} °C the steel core also weakens; that is not counted.")
    return Annealing(loss, loss * share_of_strength(conductor), curves.name, counted, max_loss, **life)  # type: ignore[arg-type]


class _Life:
    """For each curve's edge, the load factors at which the hours pass it. Any load then needs only a look-up."""

    def __init__(self, risk: Risk, curves: Curves, years: int, growth: float) -> None:
        self.curves, self._growth = curves, (1 + growth / 100) ** np.arange(years)
        self._passing = []
        for edge in curves.edges:
            with np.errstate(divide="ignore", invalid="ignore"):
                factor = np.nan_to_num(
                    steady.ampacity(risk.study.conductor, risk.conditions, float(edge)) / risk.amps, posinf=np.inf
                )
            order = np.argsort(factor)
            self._passing.append((factor[order], np.append(0, np.cumsum(risk.climate.hours.weight[order]))))

    def hours(self, scale: float) -> Array:
        """Accumulated by the end of each year, indexed [year, curve]."""
        above = np.cumsum(
            [total[np.searchsorted(factor, scale * self._growth)] for factor, total in self._passing], axis=1
        )
        if above[-1, -1] > 0:
            raise self.curves.too_hot(above[-1, -1])
        return np.maximum(-np.diff(above, axis=0), 0).T

    def highest_scale(self, allowed_loss: float) -> tuple[float, str]:
        low, high, reason = 0.0, 1000.0, "loss"
        for _ in range(40):
            middle = (low + high) / 2
            try:
                failure = "loss" if self.curves.loss(self.hours(middle)[-1]) > allowed_loss else ""
            except InputError:
                failure = "curves"
            low, high, reason = (low, middle, failure) if failure else (middle, high, reason)
        return low, reason


def over_service_life(risk: Risk, curves: Curves, years: int, growth: float, max_loss: float) -> Annealing:
    """`growth` is per cent a year, from the second year on."""
    within("service life", years, 1, 200, "years")
    within("load growth", growth, -20, 20, "%")
    conductor, life = risk.study.conductor, _Life(risk, curves, years, growth)
    hours = life.hours(1.0)
    scale, reason = life.highest_scale(max_loss / share_of_strength(conductor))
    by_year = [curves.loss(so_far) for so_far in hours]
    return from_hours(
        conductor,
        curves,
        hours[-1],
        max_loss,
        load_factor=scale,
        rating_amps=scale * risk.peak_amps,
        rating_limited_by=reason,
        loss_by_year=by_year,
    )
