"""The tables of the PJM workbook, for one conductor."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pjmrate.assumptions.in_use import InUse, settings_in_use
from pjmrate.assumptions.profile import DESIGN_AMBIENT, Profile
from pjmrate.assumptions.resolution import Rank
from pjmrate.assumptions.settings import SETTINGS
from pjmrate.assumptions.study import Study
from pjmrate.errors import located
from pjmrate.thermal import air, sun
from pjmrate.thermal.balance import HeatBalance
from pjmrate.thermal.conditions import STANDARD_WIND, Conditions
from pjmrate.thermal.convection import cigre, guide
from pjmrate.units import FOOT, Array, to_celsius, to_fahrenheit

PERIODS = ("day", "night")
NIGHT = np.array([False, True])
PUBLICATION_TEMPERATURES = tuple(range(60, 181, 10))
GLANCE_AMBIENTS = (0.0, 10.0, 25.0, DESIGN_AMBIENT, 40.0)


class AmbientGrid(NamedTuple):
    """The °F rows, then the °C rows."""

    scale: list[str]
    fahrenheit: Array
    celsius: Array

    @classmethod
    def of(cls, profile: Profile) -> "AmbientGrid":
        f, c = np.array(profile.ambient_f, float), np.array(profile.ambient_c, float)
        return cls(["F"] * len(f) + ["C"] * len(c), np.append(f, to_fahrenheit(c)), np.append(to_celsius(f), c))

    def rows(self, scale: str) -> list[int]:
        return [row for row, own in enumerate(self.scale) if own == scale]

    def glance_rows(self) -> list[int]:
        return sorted(
            {int(np.abs(self.celsius - wanted).argmin()) for wanted in GLANCE_AMBIENTS}, key=self.celsius.__getitem__
        )

    def degrees(self, scale: str) -> Array:
        return self.fahrenheit if scale == "F" else self.celsius


def rate_all(study: Study, ambient_c: Array) -> Array:
    """Amperes indexed [ambient, period, rating]."""
    return np.stack([study.rate(rating, ambient_c[:, None], night=NIGHT) for rating in study.profile.ratings], axis=-1)


def settings_of_workbook(studies: Iterable[Study]) -> dict[str, InUse]:
    """By key, those that bear on any of the studies once there is wind, as there is in the Comparison Tables."""
    found: dict[str, InUse] = {}
    for study in studies:
        windy = study.with_layer(Rank.OWN, "compared", wind_mps=STANDARD_WIND)
        found = {one.setting.key: one for one in (*settings_in_use(windy), *settings_in_use(study))} | found
    return {key: found[key] for key in SETTINGS if key in found}


@dataclass(frozen=True)
class RatingTable:
    study: Study
    grid: AmbientGrid
    amps: Array  # [ambient, period, rating]

    @classmethod
    def of(cls, study: Study) -> "RatingTable":
        grid = AmbientGrid.of(study.profile)
        return cls(study, grid, rate_all(study, grid.celsius))

    def records(self) -> list[dict[str, Any]]:
        """One for each rating, at full precision."""
        ratings = self.study.profile.ratings
        return [
            {
                "conductor": self.study.conductor.name,
                "scale": self.grid.scale[row],
                "ambient_f": float(self.grid.fahrenheit[row]),
                "ambient_c": float(self.grid.celsius[row]),
                "period": PERIODS[period],
                "rating": ratings[column].name,
                "conductor_c": float(self.study.limit(ratings[column])),
                "amps": float(amps),
            }
            for (row, period, column), amps in np.ndenumerate(self.amps)
        ]


@dataclass(frozen=True)
class ConductorReport:
    """All that the workbook and the PDF show. Two-way tables are indexed [period, ambient, conductor temperature]."""

    table: RatingTable
    temperatures: Array  # the publication columns, then the steady ratings' limits
    limit_titles: list[str]
    winds: tuple[float, float]  # compared, in m/s
    publication: Array
    comparison: tuple[Array, Array]

    @property
    def study(self) -> Study:
        return self.table.study

    @classmethod
    def of(cls, table: RatingTable, compare_wind: float | None = None) -> "ConductorReport":
        study = table.study
        steady = [rating for rating in study.profile.ratings if rating.duration is None]
        temperatures = np.array([*PUBLICATION_TEMPERATURES, *(study.limit(rating) for rating in steady)], float)
        if compare_wind is None:
            compare_wind = STANDARD_WIND if study.resolved["method"].value == "ieee605" else FOOT

        def two_way(**overrides: float) -> Array:
            return study.ampacity(table.grid.celsius[:, None], temperatures, night=NIGHT[:, None, None], **overrides)

        with located("comparison wind", "compare_wind"):
            comparison = two_way(wind_mps=compare_wind), two_way(wind_mps=STANDARD_WIND)
        titles = [rating.title for rating in steady]
        return cls(table, temperatures, titles, (compare_wind, STANDARD_WIND), two_way(), comparison)

    def side_by_side(self) -> Array:
        """The steady ratings, indexed [period, ambient, rating, (one wind, the other, difference in per cent)]."""
        compared, standard = (amps[:, :, len(PUBLICATION_TEMPERATURES) :] for amps in self.comparison)
        ratio = np.divide(compared, standard, out=np.full(standard.shape, np.nan), where=standard > 0)
        return np.stack([compared, standard, 100 * (ratio - 1)], axis=-1)

    def steps(self) -> dict[str, Any]:
        """The intermediate values, in SI units. Most are indexed [ambient, conductor temperature]."""
        conductor, hot = self.study.conductor, self.temperatures
        conditions = self.study.conditions(self.table.grid.celsius[:, None], night=False)
        terms = HeatBalance(conductor, conditions).terms(hot)
        film, by_cigre = (hot + conditions.ambient_c) / 2, conditions.method == "cigre601"
        angle, at_freezing = conditions.wind_angle, air.density_at_freezing(conditions.elevation_m)
        compared = [self.study.conditions(conditions.ambient_c, wind_mps=wind) for wind in self.winds]
        return {
            "rise": hot - conditions.ambient_c,
            "film": film,
            "direction": float(
                cigre.direction_factor(conductor.shape, angle) if by_cigre else guide.direction_factor(angle)
            ),
            "at_freezing": at_freezing,
            "density": air.density(at_freezing, film),
            "viscosity": (air.cigre_viscosity if by_cigre else air.viscosity)(film),
            "conductivity": (air.cigre_conductivity if by_cigre else air.conductivity)(film),
            "dc_resistance": conductor.dc_resistance(hot),
            "compared": [HeatBalance(conductor, other).terms(hot).convection for other in compared],
            **terms._asdict(),
            **_sun_steps(conditions),
        }


def _sun_steps(conditions: Conditions) -> dict[str, float]:
    tilt = sun.CIGRE_TILT if conditions.method == "cigre601" else sun.IEEE_TILT
    where = sun.position(conditions.latitude, conditions.day_of_year, conditions.sun_time, tilt)
    above, side = sun.from_above_and_side(where, conditions.azimuth)
    flux = (
        sun.cigre_direct(above, conditions)
        if conditions.method == "cigre601"
        else sun.ieee_flux(where.altitude, conditions)
    )
    values = {"declination": sun.declination(conditions.day_of_year, tilt), "flux": flux, "above": above, "side": side}
    return {name: float(value) for name, value in (values | where._asdict()).items()}
