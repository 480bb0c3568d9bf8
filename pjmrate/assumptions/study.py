"""A conductor under a profile: the bridge from what users set to the heat balance."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from pjmrate.assumptions.profile import SURFACES, Profile, Rating, limit_class, surface_class
from pjmrate.assumptions.resolution import DEFAULTS, Layer, Rank, Resolved, Varying, resolve
from pjmrate.conductors.catalog import name_key
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.plausibility import check_plausible
from pjmrate.conductors.rows import warn_if_not_derated
from pjmrate.errors import InputError, located
from pjmrate.thermal import steady
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.short_time import Gauge, short_time_ampacity
from pjmrate.units import Array, Celsius, Degrees, Values

SOUTHERN_SUMMER_DAY = 344.0  # 10 December


def _midsummer(latitude: Degrees) -> Values:
    """The default date stands for midsummer; June's weak southern sun would rate too high."""
    southern = np.less(latitude, 0)
    return (
        np.where(southern, SOUTHERN_SUMMER_DAY, Conditions.day_of_year)[()]
        if southern.any()
        else Conditions.day_of_year
    )


@dataclass(frozen=True)
class Study:
    listed: Conductor
    profile: Profile
    layers: tuple[Layer, ...] = ()  # what a study, a class, a file or a row states beside the profile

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

    @cached_property
    def _layers(self) -> list[Layer]:
        profile, kind = self.profile, surface_class(self.listed)
        surface = dict(zip(("emissivity", "absorptivity"), SURFACES[kind], strict=True))
        options = {name: value for name, value in profile.settings.items() if name in profile.options}
        return [
            Layer(Rank.BUILT_IN, "built in", DEFAULTS | surface),
            Layer(Rank.PROFILE, "set in the profile", {**profile.surfaces.get(kind, {}), **profile.settings}),
            Layer(Rank.OPTION, "set for this run", options),
            *self.layers,
        ]

    @cached_property
    def resolved(self) -> dict[str, Resolved]:
        """Every setting with its source. The engine, the tables of assumptions and the record all read this."""
        resolved = resolve(self._layers)
        latitude, day = resolved["latitude"], resolved["day_of_year"]
        if day.rank is Rank.BUILT_IN and not latitude.varies:
            resolved["day_of_year"] = day._replace(value=_midsummer(latitude.value))
        return resolved

    @property
    def application(self) -> str:
        return str(self.resolved["application"].value)

    def with_layer(self, rank: Rank, source: str, **values: Any) -> "Study":
        """With more statements of settings, of which None states nothing. `source` is as a report prints it."""
        stated = {name: value for name, value in values.items() if value is not None}
        return replace(self, layers=(*self.layers, Layer(rank, source, stated)))

    @cached_property
    def _fixed(self) -> dict[str, Any]:
        """The resolved values. One that varies keeps the value from under it, for cases that bring none."""
        fixed = [
            layer._replace(values={k: v for k, v in layer.values.items() if not isinstance(v, Varying)})
            for layer in self._layers
        ]
        resolved = resolve(fixed) | {name: one for name, one in self.resolved.items() if not one.varies}
        return {name: one.value for name, one in resolved.items() if name != "application"}

    def conditions(self, ambient_c: Celsius, **cases: Any) -> Conditions:
        """`cases` holds the values that differ from case to case."""
        if "latitude" in cases and self.resolved["day_of_year"].rank is Rank.BUILT_IN:
            cases.setdefault("day_of_year", _midsummer(cases["latitude"]))
        return Conditions(ambient_c, **self._fixed | cases)

    def limit(self, rating: Rating | None = None) -> float:
        """°C; of the normal rating unless another is named."""
        return (rating or self.profile.ratings[0]).limits[limit_class(self.listed, self.application)]

    def limit_or_normal(self, limit_c: float | None) -> float:
        return self.limit() if limit_c is None else limit_c

    def ampacity(self, ambient_c: Celsius, limit_c: Celsius, **cases: Any) -> Array:
        return steady.ampacity(self.conductor, self.conditions(ambient_c, **cases), limit_c)

    def rate(self, rating: Rating, ambient_c: Celsius, **cases: Any) -> Array:
        conditions, limit = self.conditions(ambient_c, **cases), self.limit(rating)
        if rating.duration is None:
            return steady.ampacity(self.conductor, conditions, limit)
        preload = rating.preload * steady.ampacity(self.conductor, conditions, self.limit())
        start = steady.temperature(self.conductor, conditions, preload)
        return short_time_ampacity(self.conductor, conditions, limit, start, rating.duration, Gauge(rating.limit_at))
