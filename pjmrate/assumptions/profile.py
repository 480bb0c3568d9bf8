"""A profile: the assumptions under which conductors are rated. `PJM` is the built-in one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pjmrate.assumptions.rated_as import RatedAs
from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import COPPER
from pjmrate.conductors.shapes import Strand
from pjmrate.errors import unknown
from pjmrate.units import compact

LIMIT_CLASSES = ("rigid", "aluminum_strain", "copper_strain", "non_strain")
# Emissivity and absorptivity (guide, section 5).
SURFACES = {"rigid_aluminum": (0.5, 0.5), "rigid_copper": (0.85, 0.85), "strand": (0.7, 0.9)}
TITLE_BLOCK = ("company", "project", "number", "revision", "date", "prepared_by", "checked_by")


@dataclass(frozen=True)
class Rating:
    """One column of a rating table. With a `duration` it is a short-time rating, else a steady one."""

    name: str
    limits: Mapping[str, float]  # °C, by limit class
    trolie_name: str = ""
    minutes: int | None = None  # how long an emergency rating may be used
    duration: float | None = None  # seconds
    preload: float = 1.0  # share of the normal rating carried beforehand
    limit_at: str = "surface"

    @property
    def title(self) -> str:
        return {"normal": "Normal", "24h": "24 h", "1h": "1 h"}.get(self.name, self.name)


@dataclass(frozen=True)
class Season:
    name: str
    start: float  # day of a 365-day year
    ambient_c: float | None = None
    night_ambient_c: float | None = None


def _limits(*degrees: float) -> dict[str, float]:
    return dict(zip(LIMIT_CLASSES, degrees, strict=True))


# Guide, section 6.
PJM_RATINGS = (
    Rating("normal", _limits(90, 105, 90, 130)),
    Rating("24h", _limits(115, 130, 100, 130), "lte", 1440),
    Rating("1h", _limits(130, 140, 110, 140), "ste", 60),
)
FOUR_SEASONS = (Season("spring", 60), Season("summer", 152), Season("fall", 244), Season("winter", 335))
DESIGN_AMBIENT = 35.0  # °C: the summer ambient of the guide's section 11


@dataclass(frozen=True)
class Profile:
    """Get one from `pjmrate.load_profile`. The first rating is the normal one; the others are emergency ratings."""

    name: str = "pjm"
    settings: Mapping[str, Any] = field(default_factory=dict)  # only those that the user set, by API name
    ratings: tuple[Rating, ...] = PJM_RATINGS
    ambient_f: tuple[float, ...] = tuple(range(-65, 151, 5))
    ambient_c: tuple[float, ...] = tuple(range(-15, 41, 5))
    surfaces: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # by surface class
    conductors: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # conductivity or skin_factor, by name
    seasons: tuple[Season, ...] = FOUR_SEASONS
    provider: str = ""
    names: Mapping[str, str] = field(default_factory=dict)  # a company's own names for conductors, and ours
    document: Mapping[str, str] = field(default_factory=dict)  # the title block, by TITLE_BLOCK's keys
    rated_as: Mapping[str, RatedAs] = field(default_factory=dict)  # a company's own classes of elements
    options: frozenset[str] = field(default=frozenset(), compare=False)  # the settings that were given for this run

    def changed(self, **settings: Any) -> "Profile":
        """A copy with other settings, named as in the Python API. None leaves a setting as it is."""
        if strays := settings.keys() - BY_FIELD.keys():
            raise unknown("setting", min(strays), BY_FIELD)
        checked = {name: BY_FIELD[name].checked(value) for name, value in settings.items() if value is not None}
        return replace(self, settings={**self.settings, **checked}, options=self.options | checked.keys())

    def rating(self, name: str) -> Rating:
        for rating in self.ratings:
            if compact(rating.name) == compact(name):
                return rating
        raise unknown("rating", name, (rating.name for rating in self.ratings))


PJM = Profile()


def surface_class(conductor: Conductor) -> str:
    return "strand" if isinstance(conductor.shape, Strand) else f"rigid_{conductor.material.metal.name}"


def limit_class(conductor: Conductor, application: str) -> str:
    if not isinstance(conductor.shape, Strand):
        return "rigid"
    if application == "non-strain":
        return "non_strain"
    return "copper_strain" if conductor.material.metal is COPPER else "aluminum_strain"
