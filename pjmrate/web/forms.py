"""Reads the page's fields, keeping what was typed and a message for each bad one."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from pjmrate import units
from pjmrate.assumptions.basis import settings_in_use
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.settings import SETTINGS, parse_in_range
from pjmrate.assumptions.study import Study
from pjmrate.conductors.catalog import Catalog
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.rows import in_parallel, lying_flat
from pjmrate.conductors.shapes import SHAPE_KINDS, Bars
from pjmrate.errors import InputError
from pjmrate.readers.catalogs import conductor_from_fields
from pjmrate.readers.cells.source import Source

LONGEST_FIELD = 500
FIRST_CONDUCTOR = "4 in sch 80 6063 pipe"
_OF_SHAPE = {
    "tube": ("diameter", "thickness", "conductivity", "skin_factor"),
    "bar": ("width", "thickness", "count", "gap", "conductivity", "skin_factor"),
    "angle": ("width", "thickness", "count", "gap", "conductivity", "skin_factor"),
    "strand": ("diameter", "r25", "r75"),
}


class BadFields(Exception):
    """The messages are with the form."""


class Field(NamedTuple):
    """An assumption as the page shows it. Empty, it has its default."""

    name: str
    label: str
    default: str
    choices: tuple[str, ...] = ()


class Form:
    def __init__(
        self, typed: Mapping[str, str], files: Mapping[str, list[Source]], catalog: Catalog, base: Profile
    ) -> None:
        self.typed = {name: text.strip()[:LONGEST_FIELD] for name, text in typed.items() if text.strip()}
        self.files, self.catalog, self.base = files, catalog, base
        self.errors: dict[str, str] = {}
        self.changed: set[str] = set()
        self.lists: dict[str, list[str]] = {}
        self.assumptions: list[Field] = []

    @contextmanager
    def field(self, name: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.errors[name] = str(error)

    def done(self) -> None:
        if self.errors:
            raise BadFields

    def number(self, name: str, kind: units.Quantity, range_of: str = "") -> float | None:
        with self.field(name):
            if name in self.typed:
                return parse_in_range(self.typed[name], kind, range_of)
        return None

    def study(self) -> Study:
        conductor = self._conductor()
        profile = self.profile(conductor)
        self.done()
        assert conductor
        return Study(conductor, profile)

    def profile(self, conductor: Conductor | None = None) -> Profile:
        """With a conductor, the defaults shown are its own; without, those that differ by conductor say so."""
        profile, example = self.base, conductor or self.catalog.find(FIRST_CONDUCTOR)
        for key in ("method", "application"):
            profile = self._with_setting(profile, key, self.base.settings.get(key, SETTINGS[key].choices[0]))
        study = Study(example, profile)
        defaults = {setting.key: value for setting, value, _ in settings_in_use(study)}
        if conductor is None:
            defaults |= {
                "emissivity": None,
                "absorptivity": None,
                "application": None,
                "still_air_floor": study.conditions(0.0).still_air_floor,
            }
        profile = self._with_limits(profile, study if conductor else None)
        for key in [key for key in SETTINGS if key in {*defaults, *self.typed} - {"method", "application", "night"}]:
            profile = self._with_setting(profile, key, defaults.get(key))
        self.assumptions.sort(key=lambda field: (field.name != "wind", bool(field.choices)))
        return profile

    def _with_setting(self, profile: Profile, key: str, default: Any) -> Profile:
        setting = SETTINGS[key]
        shown = "by conductor" if default is None else setting.show(default)
        self.assumptions.append(
            Field(key, setting.label, shown, ("yes", "no") if setting.is_switch else setting.choices)
        )
        with self.field(key):
            if key in self.typed and (value := setting.checked(setting.parse(self.typed[key]))) != default:
                self.changed.add(key)
                return profile.changed(**{setting.field: value})
        return profile

    def _with_limits(self, profile: Profile, study: Study | None) -> Profile:
        ratings, normal = [], profile.ratings[0]
        for number, rating in enumerate(profile.ratings, 1):
            name, default = f"limit_{number}", study.limit(rating) if study else None
            self.assumptions.append(
                Field(name, f"{rating.title} limit", "by conductor" if default is None else f"{default:g} °C")
            )
            if (limit := self.number(name, units.TEMPERATURE, "limit_c")) is not None and limit != default:
                self.changed.add(name)
                rating = replace(rating, limits=dict.fromkeys(rating.limits, limit))
            normal = rating if number == 1 else normal
            if (
                study.limit(rating) < study.limit(normal)
                if study
                else any(rating.limits[k] < normal.limits[k] for k in rating.limits)
            ):
                self.errors[name] = "an emergency limit cannot be below the normal limit."
            ratings.append(rating)
        return replace(profile, ratings=tuple(ratings))

    def _conductor(self) -> Conductor | None:
        pick, conductor = self.typed.setdefault("pick", "search" if "search" in self.typed else "list"), None
        with self.field("conductor"):
            conductor = self._from_lists()
        if pick in ("search", "own"):
            self.errors.pop("conductor", None)
            conductor = self._own() if pick == "own" else self._searched(conductor)
        with self.field("parallel"):
            conductor = conductor and in_parallel(conductor, self.number("parallel", units.NUMBER), None)
        with self.field("derating"):
            conductor = conductor and in_parallel(conductor, None, self.number("derating", units.FRACTION))
        if conductor and isinstance(conductor.shape, Bars) and self.typed.get("position") == "flat":
            return lying_flat(conductor)
        return conductor

    def _searched(self, meanwhile: Conductor | None) -> Conductor | None:
        with self.field("search"):
            return self.catalog.find(self.typed["search"]) if "search" in self.typed else meanwhile
        return None

    def _from_lists(self) -> Conductor:
        """Each list narrows the next. A choice that the list before it rules out falls to the first that is left."""
        self.lists = {"shape": list(SHAPE_KINDS), "material": [], "conductor": []}
        try:
            named = self.catalog.find(self.typed.get("conductor", FIRST_CONDUCTOR))
        except InputError:
            self.lists["conductor"] = [self.typed["conductor"], *(one.name for one in self.catalog.conductors)]
            raise
        left = [named, *self.catalog.conductors] if named not in self.catalog.conductors else self.catalog.conductors
        for name, of in (
            ("shape", lambda one: one.shape.kind),
            ("material", lambda one: one.material.name),
            ("conductor", lambda one: one.name),
        ):
            choices = self.lists[name] = list(dict.fromkeys([*self.lists[name], *map(of, left)]))
            self.typed[name] = next(
                choice for choice in (self.typed.get(name), of(named), choices[0]) if choice in choices
            )
            left = [one for one in left if of(one) == self.typed[name]]
        return left[0]

    def _own(self) -> Conductor | None:
        shape = self.typed.setdefault("own_shape", "tube")
        keys = ("shape", "material", *_OF_SHAPE.get(shape, ()))
        self.typed.setdefault("own_material", "6063")
        fields = {key: self.typed[f"own_{key}"] for key in keys if f"own_{key}" in self.typed}
        try:
            return conductor_from_fields(self.typed.get("own_name", "My conductor"), fields)
        except InputError as error:
            self.errors[f"own_{error.field if error.field in keys else keys[min(2, len(keys) - 1)]}"] = str(error)
            return None
