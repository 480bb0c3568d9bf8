"""Makes the elements of one row. Thousands of rows may be rated alike, so each way is worked out once."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.rated_as import SWITCH, ConductorClass, EquipmentClass, RatedAs, find_class
from pjmrate.assumptions.resolution import Varying
from pjmrate.assumptions.settings import SETTINGS
from pjmrate.conductors.catalog import Catalog
from pjmrate.conductors.rows import in_parallel
from pjmrate.errors import InputError
from pjmrate.readers.facilities.amperes import by_rating, inversion, oddities, stated_amps
from pjmrate.readers.facilities.columns import rating_keys
from pjmrate.readers.facilities.columns.devices import Device
from pjmrate.readers.facilities.element_tables import ElementTables
from pjmrate.studies.facilities.elements import Equipment, FixedAmps, RatedBy, RatedConductor
from pjmrate.studies.facilities.facility import Element, Site
from pjmrate.thermal.conditions import check_range

_OF_CONDUCTOR = ("conductor", "count", "derating", "application", "limit_c", "limit_f")
_OTHERS = ("table", "rated_as", "rating_factor", "kv")


class _Way(NamedTuple):
    rated_by: RatedBy | None
    doubts: Sequence[str] = ()
    problem: str = ""


class ElementMaker:
    def __init__(self, catalog: Catalog, profile: Profile, tables: ElementTables) -> None:
        self._profile, self._rating_keys = profile, rating_keys(profile)
        self._keys = [*_OF_CONDUCTOR, *_OTHERS, *(key for pair in self._rating_keys for key in pair)]
        self._way, self._conductor = cache(self._attempt), cache(self._rated_conductor)
        self._table, self._find = cache(tables.at_voltage), cache(catalog.find)

    def elements(
        self,
        values: Mapping[str, Any],
        devices: Sequence[Device],
        sites: Sequence[Site],
        place: tuple[int, ...],
        doubts: list[str],
    ) -> list[Element]:
        """The row's own element, and one for each device that it gives a rating."""
        named = self._devices_in(values, devices) if devices else []
        stated = [key for key in self._keys if key in values and key != "kv"] if named else []
        if stated and not values.keys() & {"conductor", "table", "amps", "mva"}:
            raise InputError(f"{stated[0]} is not for a device's column. Give that device a row of its own.")
        if stated or not named:
            if "element" not in values and not (named and "conductor" in values):
                raise InputError("the element's name is missing.")
            named.insert(0, (values.get("element", "Conductor"), values))
        azimuth, elements = values.get("azimuth"), []
        if azimuth is not None:
            check_range("azimuth", azimuth)
        has_elevation = any(sites[at].elevation_m is not None for at in place)
        for name, own in named:
            way = self._way(tuple(map(own.get, self._keys)), has_elevation, azimuth is not None)
            if way.rated_by is None:
                raise InputError(way.problem if own is values else f"{name}: {way.problem}")
            if "conductor" in own and any(sites[at].latitude is None for at in place):
                raise InputError("latitude is missing, and a conductor needs it for the sun.")
            doubts += way.doubts
            owner, source = values.get("owner", ""), values.get("source", "")
            elements.append(Element(name, way.rated_by, own["kv"], place, azimuth, owner, source))
        return elements

    def _devices_in(self, values: Mapping[str, Any], devices: Sequence[Device]) -> list[tuple[str, Mapping[str, Any]]]:
        named: list[tuple[str, Mapping[str, Any]]] = []
        for device in devices:
            if stated := device.stated_in(values):
                name = f"{values['element']} {device.name}" if "element" in values else device.name
                named.append((name, stated))
        return named

    def _attempt(self, stated: tuple[Any, ...], has_elevation: bool, has_azimuth: bool) -> _Way:
        values = {key: value for key, value in zip(self._keys, stated, strict=True) if value is not None}
        doubts: list[str] = []
        try:
            return _Way(self._rated_by(values, has_elevation, has_azimuth, doubts), doubts)
        except InputError as error:
            return _Way(None, problem=str(error).replace(":\n  ", ": ").replace("\n  ", "; "))

    def _rated_by(self, values: dict[str, Any], has_elevation: bool, has_azimuth: bool, doubts: list[str]) -> RatedBy:
        has_amps = any(key in values for pair in self._rating_keys for key in pair)
        if not (ways := ("conductor" in values) + ("table" in values) + has_amps):
            raise InputError("this element has no rating. Give it a conductor, amps, mva or a table, or remove it.")
        if ways > 1:
            raise InputError("give exactly one of conductor, amps, mva and table.")
        kind = self._class_of(values, has_amps)
        factor = _rating_factor(values, kind, doubts)
        if "conductor" in values:
            return self._conductor(
                *map(values.get, _OF_CONDUCTOR[:4]), _limit(values), kind, has_elevation, has_azimuth
            )
        _check_no_conductor(values, has_azimuth, doubts)
        if "table" in values:
            return self._table(values["table"], values["kv"])
        stated = stated_amps(values, self._rating_keys, values["kv"])
        doubts += filter(None, [inversion(stated, self._profile)])
        doubts += oddities(stated, values["kv"], factor)
        if isinstance(kind, EquipmentClass):
            return Equipment.of(kind, stated, factor, self._profile)
        return FixedAmps(by_rating(stated, self._profile))

    def _class_of(self, values: dict[str, Any], has_amps: bool) -> RatedAs | None:
        if "rated_as" not in values:
            return None
        kind = find_class(values["rated_as"], self._profile.rated_as)
        if isinstance(kind, EquipmentClass) and not has_amps:
            raise InputError(f'class "{kind.name}" is for equipment: give its nameplate as amps, or empty rated_as.')
        if isinstance(kind, ConductorClass) and "conductor" not in values:
            raise InputError(f'class "{kind.name}" is for conductors: name one, or empty rated_as.')
        return kind

    def _rated_conductor(
        self,
        name: str,
        count: float | None,
        derating: float | None,
        application: str | None,
        limit_c: float | None,
        kind: ConductorClass | None,
        has_elevation: bool,
        has_azimuth: bool,
    ) -> RatedConductor:
        return RatedConductor.of(
            in_parallel(self._find(name), count, derating),
            self._profile,
            kind,
            limit_c,
            application=application and SETTINGS["application"].checked(application),
            latitude=Varying(),
            night=False,
            elevation_m=Varying() if has_elevation else None,
            azimuth=Varying() if has_azimuth else None,
        )


def _limit(values: dict[str, Any]) -> float | None:
    limits = [values[key] for key in ("limit_c", "limit_f") if key in values]
    if limits and max(limits) - min(limits) > 0.6:
        raise InputError("limit_c and limit_f disagree. Keep one.")
    for limit in limits:
        units.within("limit_c", limit, 20, 400, "°C")
    return min(limits, default=None)


def _rating_factor(values: dict[str, Any], kind: RatedAs | None, doubts: list[str]) -> float:
    units.within("rating_factor", factor := values.get("rating_factor", 1.0), 0.1, 8)
    if factor == 1 or (isinstance(kind, EquipmentClass) and kind is not SWITCH):
        return float(factor)
    cause = "rating_factor applies only where rated_as is ct or an equipment class of your own"
    if factor < 1:
        raise InputError(f"{cause}. Lower the amperes, or give a conductor a derating.")
    doubts.append(f"{cause}, so it has no effect.")
    return 1.0


def _check_no_conductor(values: dict[str, Any], has_azimuth: bool, doubts: list[str]) -> None:
    if values.get("count", 1) != 1 or values.get("derating", 1) != 1:
        raise InputError("count and derating apply to conductors only. State the amperes of the whole phase.")
    if "rated_as" in values and _limit(values) is not None:
        raise InputError("limit_c applies to conductors only. Equipment takes its limit from its rated_as class.")
    idle = {"limit_c": _limit(values) is not None, "application": "application" in values, "azimuth": has_azimuth}
    doubts += [f"{name} applies to conductors only, so it has no effect." for name, stated in idle.items() if stated]
