"""The one place that decides which of several statements of a setting wins."""

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, fields
from enum import IntEnum
from typing import Any, NamedTuple

from pjmrate.thermal.conditions import Conditions


class Rank(IntEnum):
    """Lowest first."""

    BUILT_IN = 0
    STUDY = 1  # a study's own default, such as natural convection in real weather
    PROFILE = 2
    CLASS = 3  # a `rated_as` class
    MEASURED = 4  # a weather file
    OPTION = 5  # or a keyword, or a field of the page
    OWN = 6  # the row's or table's own statement


class Varying(NamedTuple):
    """Stands for a value that differs from case to case. The engine is handed those values with the cases."""

    text: str = "varies"


class Layer(NamedTuple):
    rank: Rank
    source: str  # as a report prints it
    values: Mapping[str, Any]


class Resolved(NamedTuple):
    value: Any
    rank: Rank
    source: str

    @property
    def varies(self) -> bool:
        return isinstance(self.value, Varying)


DEFAULTS = {field.name: field.default for field in fields(Conditions) if field.default is not MISSING} | {
    "application": "strain"
}


def resolve(layers: Iterable[Layer]) -> dict[str, Resolved]:
    """Each setting from the highest layer that states it; of two of one rank, the later."""
    return {
        name: Resolved(value, layer.rank, layer.source)
        for layer in sorted(layers, key=lambda layer: layer.rank)
        for name, value in layer.values.items()
    }
