"""The things in which a legacy spreadsheet may differ from a profile, and how each goes into one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from pjmrate.assumptions.in_use import settings_in_use
from pjmrate.assumptions.profile import SURFACES, Profile, surface_class
from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import COPPER
from pjmrate.studies.check.recompute import with_own_values
from pjmrate.units import FOOT

_SURFACE = ("emissivity", "absorptivity")
_FRACTIONS = (0.1, 0.05, 0.01, 0.001)
_OF_CONDUCTOR = {"conductivity": "conductivity {:g} % IACS", "skin_factor": "skin factor {:g}"}


class Knob(NamedTuple):
    """One thing that may differ. Without `bounds`, its `starts` are its only values."""

    fields: tuple[str, ...]
    starts: tuple[Any, ...]
    bounds: tuple[float, float] | None = None
    steps: tuple[float, ...] = ()  # the round values that a person would have typed, coarsest first
    scope: str = ""  # the surface class or the material; none for the site

    def clashes_with(self, other: "Knob") -> bool:
        return self.scope == other.scope and not set(self.fields).isdisjoint(other.fields)


Changes = dict[Knob, Any]


class Knobs:
    """One set of site settings for all, a surface for each class, and a conductivity for each material."""

    def __init__(self, profile: Profile, studies: Sequence[Study]) -> None:
        conductors = list(dict.fromkeys(study.listed for study in studies))
        self.several = len(conductors) > 1
        classes = list(dict.fromkeys(map(surface_class, conductors)))
        self._profile = _with_surfaces_by_class(profile, classes)
        self._by_material: dict[str, list[Conductor]] = {}
        for conductor in conductors:
            if not conductor.resistances:
                self._by_material.setdefault(conductor.material.name, []).append(conductor)
        self.all = [*_of_site(Study(conductors[0], profile), studies), *_of_surfaces(classes), *self._of_materials()]

    def _of_materials(self) -> list[Knob]:
        knobs = []
        for name, conductors in self._by_material.items():
            low, high = (70, 102) if conductors[0].material.metal is COPPER else (35, 64)
            knobs.append(Knob(("conductivity",), ((low + high) / 2,), (low, high), (1, 0.5, 0.1, 0.01), name))
            if not self.several:
                knobs.append(Knob(("skin_factor",), (1.1,), (1, 3), (0.1, 0.01, 0.001, 0.0001), name))
        return knobs

    def applied(self, changes: Changes) -> Profile:
        profile = self._profile
        for knob, value in changes.items():
            values: dict[str, Any] = dict.fromkeys(knob.fields, value)
            if not knob.scope:
                profile = replace(profile, settings={**profile.settings, **values})
            elif knob.scope in SURFACES:
                surface = {**profile.surfaces.get(knob.scope, {}), **values}
                profile = replace(profile, surfaces={**profile.surfaces, knob.scope: surface})
            else:
                for conductor in self._by_material[knob.scope]:
                    profile = with_own_values(profile, conductor, **{knob.fields[0]: float(value)})
        return profile

    def described(self, knob: Knob, value: Any) -> str:
        scope = f" for {knob.scope.replace('_', ' ')}" if knob.scope and self.several else ""
        if knob.fields[0] in _OF_CONDUCTOR:
            return _OF_CONDUCTOR[knob.fields[0]].format(value) + scope
        names = " and ".join(BY_FIELD[field].key.replace("_", " ") for field in knob.fields)
        return f"{names} {BY_FIELD[knob.fields[0]].show(value)}{scope}"


def _with_surfaces_by_class(profile: Profile, classes: Sequence[str]) -> Profile:
    """An option was meant for the conductors of this run; a profile's one surface, for all."""
    surfaces = {name: dict(values) for name, values in profile.surfaces.items()}
    for field in profile.settings.keys() & _SURFACE:
        for name in classes if field in profile.options else SURFACES:
            surfaces.setdefault(name, {})[field] = profile.settings[field]
    settings = {field: value for field, value in profile.settings.items() if field not in _SURFACE}
    return replace(profile, settings=settings, surfaces=surfaces, options=profile.options.difference(_SURFACE))


def _of_site(example: Study, studies: Sequence[Study]) -> list[Knob]:
    now = example.conditions(0.0)
    knobs = [
        Knob(("high_wind_exponent",), (0.52 if now.high_wind_exponent == 0.6 else 0.6,)),
        Knob(("atmosphere",), ("industrial" if now.atmosphere == "clear" else "clear",)),
        Knob(("elevation_m",), (900.0,), (-30, 4000), tuple(step * FOOT for step in (500, 100, 10, 1))),
        Knob(("sun_time",), (13.5, 10.5), (5, 19), (1, 0.5, 0.25, 0.01)),
        Knob(("azimuth",), (45.0, 135.0), (0, 180), (90, 45, 5, 0.1)),
        Knob(("wind_mps",), (0.7,), (0, 6), tuple(step * FOOT for step in (1, 0.5, 0.1, 0.001))),
        Knob(("wind_angle",), (50.0,), (0, 90), (45, 15, 5, 0.1)),
    ]
    in_use = {one.setting.field for study in studies for one in settings_in_use(study)}
    in_use -= {"wind_mps", "wind_angle"} if now.method == "ieee605" else set()
    return [knob for knob in knobs if in_use.issuperset(knob.fields)]


def _of_surfaces(classes: Sequence[str]) -> list[Knob]:
    return [
        Knob(fields, (0.62,), (least, 1), _FRACTIONS, name)
        for name in classes
        for fields, least in ((_SURFACE, 0.05), (_SURFACE[:1], 0.05), (_SURFACE[1:], 0))
    ]
