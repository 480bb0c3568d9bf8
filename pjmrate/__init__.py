"""Thermal ratings of substation conductors. The names in `__all__` are the public API; the rest may change."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pjmrate.errors import InputError, RatingWarning
from pjmrate.version import __version__

if TYPE_CHECKING:
    from pjmrate.api.catalogs import catalog_template, find_conductor, list_conductors, load_profile
    from pjmrate.api.check import check
    from pjmrate.api.design import Requirement, review, size
    from pjmrate.api.dynamic.radial import radial
    from pjmrate.api.dynamic.short_time import short_time, transient
    from pjmrate.api.dynamic.sphere import Sphere, sphere
    from pjmrate.api.dynamic.track import track
    from pjmrate.api.facilities import facility, facility_template, forecast, realtime, seasonal
    from pjmrate.api.inspect import inspect
    from pjmrate.api.records.reproduce import reproduce
    from pjmrate.api.risk import anneal, assess_risk
    from pjmrate.api.tables.report import report
    from pjmrate.api.tables.steady import ampacity, table, temperature
    from pjmrate.api.tables.workbook import workbook

# Loaded on first use, so that a command imports only what it needs.
_MODULES = {
    "catalogs": ("catalog_template", "find_conductor", "list_conductors", "load_profile"),
    "check": ("check",),
    "design": ("Requirement", "review", "size"),
    "dynamic.radial": ("radial",),
    "dynamic.short_time": ("short_time", "transient"),
    "dynamic.sphere": ("Sphere", "sphere"),
    "dynamic.track": ("track",),
    "facilities": ("facility", "facility_template", "forecast", "realtime", "seasonal"),
    "inspect": ("inspect",),
    "records.reproduce": ("reproduce",),
    "risk": ("anneal", "assess_risk"),
    "tables.report": ("report",),
    "tables.steady": ("ampacity", "table", "temperature"),
    "tables.workbook": ("workbook",),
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
    "catalog_template",
    "check",
    "facility",
    "facility_template",
    "find_conductor",
    "forecast",
    "inspect",
    "list_conductors",
    "load_profile",
    "radial",
    "realtime",
    "report",
    "reproduce",
    "review",
    "seasonal",
    "short_time",
    "size",
    "sphere",
    "table",
    "temperature",
    "track",
    "transient",
    "workbook",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"pjmrate.api.{module}"), name)
    raise AttributeError(f"module 'pjmrate' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
