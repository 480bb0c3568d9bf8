"""A conductor under a profile: the bridge from what users set to the heat balance."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from pjmrate.assumptions.profile import SURFACES, Profile, Rating, limit_class, surface_class
from pjmrate.conductors.catalog import name_key
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.plausibility import check_plausible
from pjmrate.conductors.rows import warn_if_not_derated
from pjmrate.errors import InputError, located
from pjmrate.thermal import steady
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.short_time import Gauge, short_time_ampacity
from pjmrate.units import Array, Celsius

SOUTHERN_SUMMER_DAY = 344.0  # 10 December


@dataclass(frozen=True)
class Study:
    listed: Conductor
    profile: Profile

    def __post_init__(self) -> None:
        warn_if_not_derated(self.listed)

    @cached_property
    def own_values(self) -> dict[str, Any]:
        """What the profile states for this one conductor."""
        stated, name = (
            {name_key(name): values for name, values in self.profile.conductors.items()},
            name_key(self.listed.name),
        )
        return dict(stated.get(name) or stated.get(name.removesuffix(" flat"), {}))

    @cached_property
    def conductor(self) -> Conductor:
        if not self.own_values:
            return self.listed
        conductor = replace(self.listed, **self.own_values)
        with located(f'profile "{self.profile.name}", conductor "{conductor.name}"'):
            if conductor.resistances:
                raise InputError("its resistances are stated, so conductivity and skin factor have no effect on it.")
            check_plausible(conductor)
        return conductor

    @property
    def application(self) -> str:
        return str(self.profile.settings.get("application", "strain"))

    @property
    def surface(self) -> dict[str, float]:
        kind = surface_class(self.listed)
        return dict(zip(("emissivity", "absorptivity"), SURFACES[kind], strict=True)) | dict(
            self.profile.surfaces.get(kind, {})
        )

    def changed(self, **settings: Any) -> "Study":
        return Study(self.listed, self.profile.changed(**settings))

    def conditions(self, ambient_c: Celsius, **overrides: Any) -> Conditions:
        values: dict[str, Any] = {**self.surface, **self.profile.settings, **overrides}
        values.pop("application", None)
        if "day_of_year" not in values and np.any(southern := np.less(values.get("latitude", 0), 0)):
            # The default date stands for midsummer; June's weak southern sun would rate too high.
            values["day_of_year"] = np.where(southern, SOUTHERN_SUMMER_DAY, Conditions.day_of_year)[()]
        return Conditions(ambient_c, **values)

    def limit(self, rating: Rating | None = None) -> float:
        """°C; of the normal rating unless another is named."""
        return (rating or self.profile.ratings[0]).limits[limit_class(self.listed, self.application)]

    def limit_or_normal(self, limit_c: float | None) -> float:
        return self.limit() if limit_c is None else limit_c

    def ampacity(self, ambient_c: Celsius, limit_c: Celsius, **overrides: Any) -> Array:
        return steady.ampacity(self.conductor, self.conditions(ambient_c, **overrides), limit_c)

    def rate(self, rating: Rating, ambient_c: Celsius, **overrides: Any) -> Array:
        conditions, limit = self.conditions(ambient_c, **overrides), self.limit(rating)
        if rating.duration is None:
            return steady.ampacity(self.conductor, conditions, limit)
        preload = rating.preload * steady.ampacity(self.conductor, conditions, self.limit())
        start = steady.temperature(self.conductor, conditions, preload)
        return short_time_ampacity(self.conductor, conditions, limit, start, rating.duration, Gauge(rating.limit_at))
