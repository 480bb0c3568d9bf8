"""Thermal ratings of substation conductors. The names in `__all__` are the public API; the rest may change."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pjmrate.errors import InputError, RatingWarning
from pjmrate.version import __version__

if TYPE_CHECKING:
    from pjmrate.api.check import check
    from pjmrate.api.design import Requirement, review, size
    from pjmrate.api.dynamic import Sphere, radial, short_time, sphere, track, transient
    from pjmrate.api.facilities import facility, forecast, seasonal
    from pjmrate.api.inputs import find_conductor, list_conductors, load_profile
    from pjmrate.api.publishing import report
    from pjmrate.api.risk import anneal, assess_risk
    from pjmrate.api.tables import ampacity, table, temperature

# Loaded on first use, so that a command imports only what it needs.
_MODULES = {
    "risk": ("anneal", "assess_risk"),
    "check": ("check",),
    "design": ("Requirement", "review", "size"),
    "dynamic": ("Sphere", "radial", "short_time", "sphere", "track", "transient"),
    "facilities": ("facility", "forecast", "seasonal"),
    "inputs": ("find_conductor", "list_conductors", "load_profile"),
    "publishing": ("report",),
    "tables": ("ampacity", "table", "temperature"),
}
__all__ = [
    "InputError",
    "RatingWarning",
    "Requirement",
    "Sphere",
    "__version__",
    "ampacity",
    "anneal",
    "assess_risk",
    "check",
    "facility",
    "find_conductor",
    "forecast",
    "list_conductors",
    "load_profile",
    "radial",
    "report",
    "review",
    "seasonal",
    "short_time",
    "size",
    "sphere",
    "table",
    "temperature",
    "track",
    "transient",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"pjmrate.api.{module}"), name)
    raise AttributeError(f"module 'pjmrate' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
