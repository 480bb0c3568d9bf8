"""Options that several commands declare alike, and the reading of their values."""

import sys
from collections.abc import Iterable
from datetime import tzinfo
from pathlib import Path
from typing import Annotated, Any

import typer

from pjmrate import units
from pjmrate.assumptions.settings import parse_in_range
from pjmrate.errors import located
from pjmrate.weather.clock import optional_zone

Option = tuple[Any, Any]  # its annotation and its default
FORMATS = ("text", "csv", "json")
ARRANGEMENT = ("parallel", "derating", "flat")
ConductorName = Annotated[str, typer.Argument(metavar="CONDUCTOR", help='Such as "4in sch80 6063" or "drake acsr".')]
Ambient = Annotated[str, typer.Option(metavar="35C", help="Air temperature.")]
Limit = Annotated[
    str | None, typer.Option(metavar="90C", help="Conductor temperature limit. Default: the normal limit.")
]
Folder = Annotated[Path, typer.Option(metavar="DIR", help="Folder for the files.")]
OptionalFolder = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Also write the result's files to this folder.")
]
Engine = Annotated[str, typer.Option(metavar="auto|weasyprint|typst", help="What draws the PDF.")]
Timezone = Annotated[
    str | None, typer.Option(metavar="ZONE", help="Zone of times that state none, like America/New_York.")
]
Longitude = Annotated[str | None, typer.Option(metavar="-77", help="Longitude, degrees east; west is negative.")]
OUTPUT = Path("output")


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


def typed_zone(name: str | None) -> tzinfo | None:
    with located("--timezone"):
        return optional_zone(name)


def typed_longitude(text: str | None) -> float | None:
    return typed_if("longitude", text, units.ANGLE, "longitude")


def tell(message: str) -> None:
    print(message, file=sys.stderr)


def tell_written(paths: Iterable[Path]) -> None:
    for path in paths:
        tell(f"Wrote {path}")
