"""The four ways in which an element is rated: a fixed figure, a table, an equipment class, or the heat balance."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pjmrate.assumptions.profile import LIMIT_CLASSES, Profile, Rating
from pjmrate.assumptions.rated_as import ConductorClass, EquipmentClass
from pjmrate.assumptions.resolution import DEFAULTS, Rank
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.studies.facilities.order import filled_in, next_longer
from pjmrate.thermal import steady
from pjmrate.thermal.short_time import Gauge, short_time_ampacity
from pjmrate.units import Array, Flags, Meters, Values

FROM_THE_LIST = "from the facility list"
MOST_TIMES_NAMEPLATE = 2  # our own bound on a stated emergency rating


class FixedAmps(NamedTuple):
    by_rating: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class OwnTable:
    """A user's ratings against ambient. Between two rows, the lower rating holds."""

    name: str
    ambient_c: tuple[Array, Array]  # rising; for day and for night
    amps: tuple[Array, Array]  # [ambient, rating]

    @property
    def hottest(self) -> float:
        return min(float(rows[-1]) for rows in self.ambient_c) + 0.06  # a row may be a rounded conversion

    @property
    def differs_at_night(self) -> bool:
        return not (np.array_equal(*self.ambient_c) and np.array_equal(*self.amps))

    def rate(self, rating: int, ambient_c: Array, night: Flags) -> Array:
        """NaN in air hotter than the table."""
        by_period = []
        for rows, amps in zip(self.ambient_c, self.amps, strict=True):
            above = np.minimum(np.searchsorted(rows, ambient_c - 1e-6), len(rows) - 1)
            below = np.maximum(np.searchsorted(rows, ambient_c + 1e-6) - 1, 0)
            by_period.append(np.minimum(amps[above, rating], amps[below, rating]))
        return np.where(ambient_c > self.hottest, np.nan, np.where(night, by_period[1], by_period[0]))


class Equipment(NamedTuple):
    kind: EquipmentClass
    stated: tuple[float | None, ...]  # amperes by rating, as in the list
    factor: float
    extra_rise: tuple[float, ...]  # by rating, how far it may pass the normal limit, as a share of the rise

    @property
    def nameplate(self) -> float:
        return (self.stated[0] or 0.0) * self.factor

    @classmethod
    def of(cls, kind: EquipmentClass, stated: Sequence[float | None], factor: float, profile: Profile) -> "Equipment":
        """Stated emergency amperes stand for the limit that they reach in the air for which the nameplate holds.

        They are the whole current, so the rating factor does not multiply them.
        """
        limit_c, rise = kind.parts[0]
        extras: list[float | None] = []
        for rating, amps in zip(profile.ratings, stated, strict=True):
            if rating is profile.ratings[0]:
                extras.append(0.0)
            elif amps:
                extras.append(_extra_rise(kind, amps, (stated[0] or 0.0) * factor))
            elif rating.name in kind.emergency_limits:
                extras.append((kind.emergency_limits[rating.name] - limit_c) / rise)
            else:
                extras.append(None)
        filled = filled_in(extras, next_longer(profile.ratings))
        return cls(kind, tuple(stated), factor, tuple(extra or 0.0 for extra in filled))


def _extra_rise(kind: EquipmentClass, emergency: float, nameplate: float) -> float:
    if emergency < nameplate - 0.5:
        raise InputError(
            f"an emergency rating of {emergency:.0f} A is below amps times the rating factor, {nameplate:.0f} A. "
            "State the whole emergency current, with the factor in it."
        )
    extra = max(emergency / nameplate, 1.0) ** kind.exponent - 1
    if emergency > MOST_TIMES_NAMEPLATE * nameplate:
        reached = max(limit_c + extra * rise for limit_c, rise in kind.parts)
        raise InputError(
            f"an emergency rating of {emergency:.0f} A is over {MOST_TIMES_NAMEPLATE} times the nameplate, "
            f"{nameplate:.0f} A, and would take it to {reached:.0f} °C. Check both, or give the element a table."
        )
    return float(extra)


def times_nameplate(kind: EquipmentClass, ambient_c: Array, extra_rise: Values) -> Array:
    """USDA Bulletin 1724E-300, equation 5-5; 0 where the air reaches the limit."""
    room = np.minimum.reduce([(limit_c - ambient_c) / rise for limit_c, rise in kind.parts]) + extra_rise
    return np.minimum(np.maximum(room, 0.0) ** (1 / kind.exponent), kind.cap or np.inf)


def switch_elevation_factor(elevation_m: Meters) -> Array:
    """The bulletin gives 1 at 1000 m, 0.99 at 1500 m and 0.96 at 3000 m. We continue that straight line."""
    return 1 - 0.02 * np.maximum(elevation_m - 1000, 0) / 1000


def usual_elevation(profile: Profile) -> float:
    """For equipment whose row states none. It has no class of settings, so nothing else could."""
    return float(profile.settings.get("elevation_m", DEFAULTS["elevation_m"]))


@dataclass(frozen=True, eq=False)
class RatedConductor:
    studies: tuple[Study, ...]  # by rating; the profile of each holds this conductor's limits
    kind: ConductorClass | None = None
    own_limit_c: float | None = None

    @classmethod
    def of(
        cls, conductor: Conductor, profile: Profile, kind: ConductorClass | None, limit_c: float | None, **own: Any
    ) -> "RatedConductor":
        """`own` holds the settings that its row states."""
        names, longer = [rating.name for rating in profile.ratings], next_longer(profile.ratings)
        limits = filled_in([kind.limits.get(name) if kind else None for name in names], longer)
        if limit_c is not None:
            limits = [limit_c] * len(names)
        profile = replace(profile, ratings=tuple(map(_with_limit, profile.ratings, limits)))
        study = Study(conductor, profile).with_layer(Rank.OWN, FROM_THE_LIST, **own)
        if not kind:
            return cls((study,) * len(names), None, limit_c)
        values = {key: filled_in(list(map(stated.get, names)), longer) for key, stated in kind.settings.items()}
        studies = [
            study.with_layer(Rank.CLASS, f"set by class {kind.name}", **{key: values[key][at] for key in values})
            for at in range(len(names))
        ]
        return cls(tuple(studies), kind, limit_c)

    @property
    def has_emergency_ratings(self) -> bool:
        normal, ratings = self.studies[0], self.studies[0].profile.ratings
        if self.kind and any(len(by_rating) > 1 for by_rating in self.kind.settings.values()):
            return True
        return any(normal.limit(rating) > normal.limit() or rating.preload < 1 for rating in ratings)

    def rate(self, column: int, ambient_c: Array, **cases: Any) -> Array:
        study = self.studies[column]
        if study.profile.ratings[column].duration is None:
            return study.rate(study.profile.ratings[column], ambient_c, **cases)
        # A short-time rating costs a hundred steady ones, so each distinct case is solved once.
        inputs = np.stack(np.broadcast_arrays(ambient_c, *cases.values()), -1)
        distinct, back = np.unique(inputs.reshape(-1, inputs.shape[-1]), axis=0, return_inverse=True)
        cases = dict(zip(cases, distinct.T[1:], strict=True))
        cases["night"] = cases["night"] > 0
        return self._short_time(column, distinct[:, 0], cases)[back].reshape(inputs.shape[:-1])

    def _short_time(self, column: int, ambient_c: Array, cases: dict[str, Any]) -> Array:
        """The preload is a share of the normal rating, which may have another wind than this one."""
        normal, study = self.studies[0], self.studies[column]
        rating, conditions = study.profile.ratings[column], study.conditions(ambient_c, **cases)
        preload = rating.preload * normal.ampacity(ambient_c, normal.limit(), **cases)
        start = steady.temperature(study.conductor, conditions, preload)
        seconds, gauge = rating.duration or 0.0, Gauge(rating.limit_at)
        return short_time_ampacity(study.conductor, conditions, study.limit(rating), start, seconds, gauge)


def _with_limit(rating: Rating, limit_c: float | None) -> Rating:
    return rating if limit_c is None else replace(rating, limits=dict.fromkeys(LIMIT_CLASSES, limit_c))


RatedBy: TypeAlias = FixedAmps | OwnTable | Equipment | RatedConductor
