"""The classes that a facility list names under `rated_as`: equipment, and conductors with their own assumptions."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from pjmrate.errors import InputError, unknown
from pjmrate.units import compact


class Part(NamedTuple):
    limit_c: float
    rise: float  # kelvins, at the nameplate current


@dataclass(frozen=True)
class EquipmentClass:
    """Rated by nameplate × ((limit − air) / rise)^(1 / exponent), of whichever part gives the least."""

    name: str
    parts: tuple[Part, ...]
    exponent: float
    cap: float | None = None  # times the nameplate
    emergency_limits: Mapping[str, float] = field(default_factory=dict, hash=False)  # °C by rating, for a single part
    written: Mapping[str, Any] = field(default_factory=dict, compare=False)  # as in the profile


@dataclass(frozen=True)
class ConductorClass:
    """Limits and settings hold only the ratings that state them."""

    name: str
    limits: Mapping[str, float] = field(hash=False)  # °C by rating
    settings: Mapping[str, Mapping[str, Any]] = field(hash=False)  # by setting, then by rating
    written: Mapping[str, Any] = field(default_factory=dict, compare=False)


RatedAs: TypeAlias = EquipmentClass | ConductorClass

# USDA Bulletin 1724E-300, equation 5-5 and table 5-43, after IEEE C37.30.
SWITCH = EquipmentClass("switch", (Part(75, 33), Part(80, 37), Part(90, 43), Part(105, 53)), 2)
# Makers' notes on IEEE C57.13.
CT = EquipmentClass("ct", (Part(85, 55),), 2)
BUILT_IN = {one.name: one for one in (SWITCH, CT)}


def find_class(name: str, own: Mapping[str, RatedAs]) -> RatedAs:
    known: dict[str, RatedAs] = {**BUILT_IN, **own}
    for one in known.values():
        if compact(one.name) == compact(name):
            return one
    cure = "State a class of your own as [rated_as.NAME] in the profile."
    raise InputError(f"{unknown('rated_as class', name, known)} {cure}")
