"""Reads a profile's [rated_as.NAME] tables."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from pjmrate import units
from pjmrate.assumptions.profile import Rating
from pjmrate.assumptions.rated_as import BUILT_IN, ConductorClass, EquipmentClass, Part, RatedAs
from pjmrate.assumptions.settings import SETTINGS, parse_in_range
from pjmrate.errors import InputError, located, unknown

_OF_EQUIPMENT = ("limit", "rise", "exponent", "cap")
# Each row gives the latitude, and each table has both day and night.
_OF_CONDUCTORS = ("limit", *(key for key in SETTINGS if key not in ("night", "latitude")))


def read_classes(tables: Any, ratings: Sequence[Rating]) -> dict[str, RatedAs]:
    if not isinstance(tables, dict) or not all(isinstance(table, dict) for table in tables.values()):
        raise InputError("write each class as [rated_as.NAME], with its keys under it.")
    classes: dict[str, RatedAs] = {}
    for name, table in tables.items():
        with located(f"[rated_as.{name}]"):
            if units.compact(name) in {"", *BUILT_IN, *map(units.compact, classes)}:
                raise InputError(f"give it a name unlike any other class's, and unlike {' and '.join(BUILT_IN)}.")
            is_equipment = bool(table.keys() & _OF_EQUIPMENT[1:])
            allowed = _OF_EQUIPMENT if is_equipment else _OF_CONDUCTORS
            if strays := [key for key in table if key not in allowed]:
                raise unknown("key", strays[0], allowed if is_equipment else (*_OF_EQUIPMENT, *allowed[1:]))
            classes[name] = (_equipment if is_equipment else _conductors)(name, table, ratings)
    return classes


def _by_rating(table: dict[str, Any], key: str, ratings: Sequence[Rating], parse: Callable[[str], Any]) -> Any:
    """One value is the normal rating's, from which the others take it."""
    given = table.get(key, {})
    names = {units.compact(rating.name): rating.name for rating in ratings}
    values = {}
    with located(key):
        for name, value in (given if isinstance(given, dict) else {ratings[0].name: given}).items():
            if units.compact(name) not in names:
                raise unknown("rating", name, names.values())
            values[names[units.compact(name)]] = parse(str(value))
    return values


def _limits(table: dict[str, Any], ratings: Sequence[Rating]) -> dict[str, float]:
    limits = _by_rating(table, "limit", ratings, lambda text: parse_in_range(text, units.TEMPERATURE, "limit_c"))
    normal = ratings[0].name
    if lower := [name for name, limit in limits.items() if limit < limits.get(normal, limit)]:
        raise InputError(f'the limit of rating "{lower[0]}" is below that of "{normal}".')
    return dict(limits)


def _number(table: dict[str, Any], key: str, kind: units.Quantity, low: float, high: float) -> float:
    with located(key):
        value = kind.parse(str(table[key]))
    units.within(key, value, low, high)
    return value


def _equipment(name: str, table: dict[str, Any], ratings: Sequence[Rating]) -> EquipmentClass:
    limits = _limits(table, ratings)
    if ratings[0].name not in limits or not table.keys() >= {"rise", "exponent"}:
        raise InputError('equipment needs a normal limit, a rise and an exponent, like "105C", "65C" and 1.8.')
    part = Part(limits.pop(ratings[0].name), _number(table, "rise", units.TEMPERATURE_STEP, 5, 300))
    if not 0 <= part.limit_c - part.rise <= 70:
        raise InputError(
            f"the limit less the rise is {part.limit_c - part.rise:g} °C. It is the air for which the nameplate "
            "holds, and must be from 0 to 70 °C."
        )
    cap = _number(table, "cap", units.FRACTION, 1, 10) if "cap" in table else None
    return EquipmentClass(name, (part,), _number(table, "exponent", units.NUMBER, 1, 3), cap, limits, table)


def _setting(key: str, text: str) -> Any:
    return SETTINGS[key].checked(SETTINGS[key].parse(text))


def _conductors(name: str, table: dict[str, Any], ratings: Sequence[Rating]) -> ConductorClass:
    keys = [key for key in table if key != "limit"]
    settings = {SETTINGS[key].field: _by_rating(table, key, ratings, partial(_setting, key)) for key in keys}
    return ConductorClass(name, _limits(table, ratings), settings, table)
