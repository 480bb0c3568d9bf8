"""Reads the page's fields, keeping what was typed and a message for each bad one."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from pjmrate import units
from pjmrate.api.jobs.doors import (
    SETTINGS,
    SHAPE_KINDS,
    Conductor,
    Context,
    Job,
    Profile,
    Result,
    Source,
    Study,
    arranged,
    conductor_from_fields,
    parse_in_range,
    parse_mapping,
    settings_in_use,
)
from pjmrate.errors import InputError

LONGEST_FIELD = 5000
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


class Setup:
    """What the server was started with, as the fields of any job."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self.fields, self.catalog = fields, Context(Job(**fields)).catalog


class Form:
    def __init__(self, typed: Mapping[str, str], files: Mapping[str, list[Source]], setup: Setup) -> None:
        self.typed = {name: text.strip()[:LONGEST_FIELD] for name, text in typed.items() if text.strip()}
        self.files, self.setup = files, setup
        self.catalog, self.base = setup.catalog, setup.fields["profile"]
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

    def listed(self, name: str) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, self.typed.get(name, "").split(";"))))

    def job_fields(self, reads_table: bool) -> dict[str, Any]:
        """The server's own, and for a job with uploads the help that was typed for them."""
        fields = dict(self.setup.fields)
        if reads_table:
            fields |= {"catalog_sheet": fields["sheet"], "sheet": self.typed.get("sheet")}
            fields["ignore"] += self.listed("ignore")
            for name, key in (("column", "columns"), ("set", "values")):
                with self.field(name):
                    fields[key] = fields[key] | parse_mapping(self.listed(name), name)
        return fields

    def run(self, kind: type[Job], profile: Profile, **own: Any) -> Result:
        fields = self.job_fields(kind.reads_table) | own
        fields["profile"] = profile
        self.done()
        return kind(**fields).run()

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

    def conductor(self) -> Conductor | None:
        pick, conductor = self.typed.setdefault("pick", "search" if "search" in self.typed else "list"), None
        with self.field("conductor"):
            conductor = self._from_lists()
        if pick in ("search", "own"):
            self.errors.pop("conductor", None)
            conductor = self._own() if pick == "own" else self._searched(conductor)
        with self.field("parallel"):
            conductor = conductor and arranged(conductor, self.number("parallel", units.NUMBER), None, False)
        with self.field("derating"):
            conductor = conductor and arranged(conductor, None, self.number("derating", units.FRACTION), False)
        if conductor and conductor.shape.kind == "bar" and self.typed.get("position") == "flat":
            return arranged(conductor, None, None, True)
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
