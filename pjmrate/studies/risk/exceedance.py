"""Temperature risk and time risk (PJM guide, section 11), and the rating for a chosen exceedance."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pjmrate.assumptions.profile import DESIGN_AMBIENT
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import HOTTEST
from pjmrate.errors import InputError
from pjmrate.studies.risk.hours import SEASONS, Climate, WindTreatment
from pjmrate.studies.tables.rating_table import PERIODS
from pjmrate.thermal import steady
from pjmrate.thermal.conditions import Conditions, check_range
from pjmrate.units import FOOT, HOURS_PER_YEAR, Array, Indices, Values, within

EXCEEDANCES = (0.1, 1.0, 3.0, 10.0)  # per cent
GROUPS = [(season, period) for season in SEASONS for period in PERIODS]
ASSUMED_WINDS = np.arange(0, 6.01, 0.25) * FOOT
_CLASSES_PER_AMPERE = 10
WIND_CLASSES_FPS = (1e-9, 2, 4, 6, 8, 10, 15, 20)


@dataclass(frozen=True)
class Risk:
    """The load is a fixed `current`, the ambient-adjusted rating, the climate's own load, or else the static rating."""

    study: Study
    climate: Climate
    wind: WindTreatment
    limit_c: float
    current: float | None = None
    at_rating: bool = False
    design_ambient_c: float = DESIGN_AMBIENT

    def __post_init__(self) -> None:
        check_range("current", self.current or 0.0)
        if (self.current is not None) + self.at_rating + self.has_load > 1:
            raise InputError("give only one of a current, a load file, and loading at the ambient-adjusted rating.")

    @property
    def has_load(self) -> bool:
        return not np.isnan(self.climate.hours.load[0])

    @property
    def loading(self) -> str:
        if self.at_rating or self.has_load:
            return "loaded to its ambient-adjusted rating" if self.at_rating else "carrying the load file's current"
        return f"carrying {self.amps:.0f} A"

    @cached_property
    def conditions(self) -> Conditions:
        return self.climate.hours.conditions(self.study, self.wind)

    @cached_property
    def static_rating(self) -> float:
        return float(self.study.ampacity(self.design_ambient_c, self.limit_c))

    @cached_property
    def amps(self) -> Values:
        hours = self.climate.hours
        if self.at_rating:
            return self.study.ampacity(hours.ambient_c, self.limit_c, night=~hours.day)
        return hours.load if self.has_load else self.static_rating if self.current is None else self.current

    @property
    def peak_amps(self) -> float:
        """Loading at the ambient-adjusted rating is stated by its static rating."""
        return self.static_rating if self.at_rating else float(np.max(self.amps))

    @cached_property
    def ampacity(self) -> Array:
        """What each hour's real weather would have allowed."""
        return steady.ampacity(self.study.conductor, self.conditions, self.limit_c)

    @cached_property
    def temperatures(self) -> Array:
        return steady.temperature(self.study.conductor, self.conditions, self.amps, 1e-3)

    @cached_property
    def _group(self) -> Indices:
        return 2 * self.climate.hours.season + ~self.climate.hours.day

    @cached_property
    def _over(self) -> np.ndarray:
        return self.amps > self.ampacity * (1 + 1e-9)

    @cached_property
    def _shares(self) -> Array:
        """For each group and then for all hours: the share of time with an ampacity in each 0.1 A class or a lower."""
        classes = (self.ampacity * _CLASSES_PER_AMPERE).astype(np.intp)
        width = int(classes.max()) + 1
        hours = np.bincount(self._group * width + classes, self.climate.hours.weight, len(GROUPS) * width).reshape(
            -1, width
        )
        running = np.cumsum(np.vstack([hours, hours.sum(axis=0)]), axis=1)
        with np.errstate(invalid="ignore"):
            return running / running[:, -1:]

    def rating_for(self, percent: float, group: int = -1) -> float:
        """The highest fixed current that overheats the conductor for no more than this share of the hours."""
        within("exceedance", percent, 0, 50, "%")
        shares = self._shares[group]
        return (
            np.nan
            if np.isnan(shares[0])
            else int(np.searchsorted(shares, percent / 100, side="right")) / _CLASSES_PER_AMPERE
        )

    def still_air_c(self, amps: Values, **cases: Any) -> Array:
        conditions = self.study.conditions(
            self.design_ambient_c, wind_mps=0.0, still_air_floor=self.conditions.still_air_floor, **cases
        )
        return steady.temperature(self.study.conductor, conditions, amps)

    def summary(self) -> dict[str, Any]:
        hours, climate = self.climate.hours, self.climate
        share = float(hours.weight[self._over].sum() / HOURS_PER_YEAR)
        if (hottest := float(self.temperatures.max())) > HOTTEST:
            raise InputError(f"this load would heat {self.study.conductor.name} past {HOTTEST:g} °C.")
        return {
            "hours": climate.count,
            "hours_over_limit": share * climate.count if climate.statistical else int(self._over.sum()),
            "max_conductor_c": hottest,
            "limit_c": float(self.limit_c),
            "hours_missing": climate.missing,
            "hours_a_year_over_limit": share * HOURS_PER_YEAR,
            "percent_over_limit": 100 * share,
            "calm_percent": float(100 * hours.weight[hours.wind_mps == 0].sum() / HOURS_PER_YEAR),
            "static_rating_amps": self.static_rating,
            "still_air_c": float(self.still_air_c(self.peak_amps)),
            "still_air_cautious_c": float(self.still_air_c(self.peak_amps, method="cautious")),
        }

    def by_season(self) -> list[dict[str, Any]]:
        weight, rows = self.climate.hours.weight, []
        for index, (season, period) in enumerate(GROUPS):
            if (own := self._group == index).any():
                total, over = float(weight[own].sum()), float(weight[own & self._over].sum())
                counts = {
                    "hours_a_year": total,
                    "hours_a_year_over_limit": over,
                    "percent_over_limit": 100 * over / total,
                }
                rows.append(
                    {
                        "season": season,
                        "period": period,
                        **counts,
                        "max_conductor_c": float(self.temperatures[own].max()),
                    }
                )
        return rows

    def exceedance_ratings(self, percents: Sequence[float] = EXCEEDANCES) -> list[dict[str, float]]:
        return [
            {"percent": percent, "amps": self.rating_for(percent)}
            | {
                f"{season}_{period}_amps": self.rating_for(percent, index)
                for index, (season, period) in enumerate(GROUPS)
            }
            for percent in percents
        ]

    def against_assumed_wind(self) -> dict[str, Array]:
        """The guide's chart: a rating for each assumed wind, its still-air temperature and its summer-day time risk."""
        rating = self.study.ampacity(
            self.design_ambient_c, self.limit_c, wind_mps=ASSUMED_WINDS, still_air_floor=self.conditions.still_air_floor
        )
        below = np.append(0, self._shares[0])
        over = 100 * below.take((rating * _CLASSES_PER_AMPERE).astype(int), mode="clip")
        return {
            "wind_fps": ASSUMED_WINDS / FOOT,
            "amps": rating,
            "still_air_c": self.still_air_c(rating),
            "percent": over,
        }

    def frequencies(self) -> tuple[Array, Array]:
        """The lower edges of 5 °C classes, and the per cent of each group's hours, indexed [group, ambient, wind]."""
        hours = self.climate.hours
        air = np.floor(hours.ambient_c / 5 + 1e-9).astype(int)
        wind = np.searchsorted(WIND_CLASSES_FPS, self.conditions.wind_mps / FOOT, side="right")
        shape = len(GROUPS), np.ptp(air) + 1, len(WIND_CLASSES_FPS) + 1
        counts = np.bincount(
            np.ravel_multi_index((self._group, air - air.min(), wind), shape), hours.weight, np.prod(shape)
        ).reshape(shape)
        return 5.0 * np.arange(air.min(), air.max() + 1), 100 * counts / np.maximum(
            counts.sum(axis=(1, 2), keepdims=True), 1e-12
        )
