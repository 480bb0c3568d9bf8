"""Options that several commands declare alike, and the reading of their values."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pjmrate import units
from pjmrate.api.jobs.doors import parse_in_range
from pjmrate.errors import located

Option = tuple[Any, Any]  # its annotation and its default
ConductorName = Annotated[str, typer.Argument(metavar="CONDUCTOR", help='Such as "4in sch80 6063" or "drake acsr".')]
Ambient = Annotated[str, typer.Option(metavar="35C", help="Air temperature.")]
Limit = Annotated[
    str | None, typer.Option(metavar="90C", help="Conductor temperature limit. Default: the normal limit.")
]
Folder = Annotated[Path, typer.Option(metavar="DIR", help="Folder for the files.")]
OptionalFolder = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Also write the result's files to this folder.")
]
Timezone = Annotated[
    str | None, typer.Option(metavar="ZONE", help="Zone of times that state none, like America/New_York.")
]
Longitude = Annotated[str | None, typer.Option(metavar="-77", help="Longitude, degrees east; west is negative.")]
LoadVoltage = Annotated[str | None, typer.Option(metavar="230", help="Line-to-line kV, for a load in MW or MVA.")]


def text_option(metavar: str, help: str, default: str | None = None) -> Option:
    return Annotated[str | None, option(metavar, help)], default


def option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


def flag(name: str, help: str) -> Any:
    return typer.Option(name, help=help)


def typed(name: str, text: str, kind: units.Quantity, range_of: str = "") -> float:
    with located(f"--{name}"):
        return parse_in_range(text, kind, range_of)


def typed_if(name: str, text: str | None, kind: units.Quantity, range_of: str = "") -> float | None:
    return None if text is None else typed(name, text, kind, range_of)


def typed_air(text: str | None) -> float | None:
    return typed_if("ambient", text, units.TEMPERATURE, "ambient_c")


def typed_degrees(name: str, text: str | None) -> float | None:
    """A conductor's temperature."""
    return typed_if(name, text, units.TEMPERATURE, "limit_c")


def typed_current(text: str | None) -> float | None:
    return typed_if("current", text, units.CURRENT, "current")


def typed_longitude(text: str | None) -> float | None:
    return typed_if("longitude", text, units.LONGITUDE, "longitude")
