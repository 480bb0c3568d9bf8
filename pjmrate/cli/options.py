"""The options that most commands share, and the context that they add up to."""

import functools
import inspect
import json
import math
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import tzinfo
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

import typer

from pjmrate import units
from pjmrate.api.inputs import arranged, with_full_names
from pjmrate.conductors.catalog import Catalog
from pjmrate.errors import located, unknown, warn
from pjmrate.ratings.clock import find_zone
from pjmrate.ratings.profile import Profile
from pjmrate.ratings.record import Record
from pjmrate.ratings.settings import SETTINGS, parse_settings
from pjmrate.ratings.study import Study
from pjmrate.readers.catalogs import load_catalog
from pjmrate.readers.headers import check_mapping, parse_mapping
from pjmrate.readers.profiles import load_profile
from pjmrate.readers.table import Reading
from pjmrate.reports.document import Document
from pjmrate.reports.files import write_files
from pjmrate.reports.parts import caution_texts
from pjmrate.reports.plain import as_csv, as_text
from pjmrate.thermal.conditions import check_range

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


def option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


def flag(name: str, help: str) -> Any:
    return typer.Option(name, help=help)


def typed(name: str, text: str, kind: units.Quantity, range_of: str = "") -> float:
    with located(f"--{name}"):
        value = kind.parse(text)
        if range_of:
            check_range(range_of, value)
    return value


def typed_if(name: str, text: str | None, kind: units.Quantity, range_of: str = "") -> float | None:
    return None if text is None else typed(name, text, kind, range_of)


def typed_zone(name: str | None) -> tzinfo | None:
    with located("--timezone"):
        return find_zone(name) if name else None


def typed_longitude(text: str | None) -> float | None:
    return typed_if("longitude", text, units.ANGLE, "longitude")


def warn_of_cautions(context: "Context", *studies: Study) -> None:
    """Text shows the cautions itself; CSV and JSON have no place for them."""
    for caution in caution_texts(studies) if context.format != "text" else ():
        warn(caution.text)


def tell(message: str) -> None:
    print(message, file=sys.stderr)


def tell_written(paths: Iterable[Path]) -> None:
    for path in paths:
        tell(f"Wrote {path}")


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity."""
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass
class Context:
    given: dict[str, Any]  # the shared options
    own: dict[str, Any]  # the command's own

    def __post_init__(self) -> None:
        if self.format not in FORMATS:
            raise unknown("format", self.format, FORMATS)

    @property
    def format(self) -> str:
        return str(self.given.get("format", "text")).lower()

    @cached_property
    def reading(self) -> Reading:
        mapping = parse_mapping(self.given.get("column") or [])
        if mapping:
            from pjmrate.readers.known_columns import ALL_COLUMNS

            with located("--column"):
                check_mapping(mapping, ALL_COLUMNS)
        return Reading(self.given.get("sheet"), mapping)

    @cached_property
    def catalog(self) -> Catalog:
        return load_catalog(
            self.given.get("catalog") or [],
            Reading(self.given.get("catalog_sheet") or self._sheet_if_alone, self.reading.columns),
        )

    @property
    def _sheet_if_alone(self) -> str | None:
        return None if "catalog_sheet" in self.given else self.reading.sheet

    @cached_property
    def profile(self) -> Profile:
        texts = {key: str(self.given[key]) for key in SETTINGS if self.given.get(key) is not None}
        settings = parse_settings(texts, lambda key: f"--{key.replace('_', '-')}")
        return with_full_names(load_profile(self.given["profile"]), self.catalog).changed(**settings)

    @property
    def arrangement(self) -> tuple[float | None, float | None, bool]:
        parallel, derating = (typed_if(key, self.given.get(key), units.FRACTION) for key in ("parallel", "derating"))
        return parallel, derating, bool(self.given.get("flat"))

    def study(self, name: str) -> Study:
        return Study(arranged(self.catalog.find(name), *self.arrangement), self.profile)

    @property
    def own_inputs(self) -> dict[str, Any]:
        """The command's own options as typed, less those that name files or only shape the output."""
        typed_in = {name: value for name, value in self.own.items() if name not in ("conductor", "pdf_engine")}
        return {
            name: value for name, value in typed_in.items() if not isinstance(value, Path)
        } | self.reading.recorded()

    def record(self, study: Study, **files: Any) -> Record:
        return Record.of_study(study, **self.own_inputs | files)

    def keep(self, record: Record) -> None:
        if path := self.given.get("record"):
            write_files(path.parent, {path.name: record.as_json()})

    def emit(
        self,
        document: Callable[[], Document],
        data: Mapping[str, Any] | Iterable[Mapping[str, Any]],
        record: Record | None,
        rows: Iterable[Mapping[str, Any]] | None = None,
    ) -> None:
        """Print the result in the chosen format. `data` is one object or a list of rows; `rows` stands in for CSV."""
        if record:
            self.keep(record)
        if self.format == "text":
            print(as_text(document()))
        elif self.format == "csv":
            single = (
                [{k: v for k, v in data.items() if not isinstance(v, list | dict)}]
                if isinstance(data, Mapping)
                else data
            )
            print(as_csv(single if rows is None else rows, record.stamp if record else ""), end="")
        elif isinstance(data, Mapping):
            print(json.dumps(_finite({**data, **({"record": record.as_dict()} if record else {})}), indent=2))
        else:
            print(
                json.dumps(_finite([{**row, **({"record": record.stamp} if record else {})} for row in data]), indent=2)
            )


def _shared_options() -> dict[str, tuple[Any, Any, Any]]:
    """Type, option and default, by parameter name."""
    options: dict[str, tuple[Any, Any, Any]] = {
        "format": (str, option("|".join(FORMATS), "What to print."), "text"),
        "profile": (str, option("NAME_OR_TOML", "The assumptions: pjm, or your own file."), "pjm"),
        "catalog": (list[Path] | None, option("FILE", "Your own conductors. Repeatable."), None),
        "catalog_sheet": (str | None, option("NAME", "The sheet of the catalog to read. Default: all."), None),
        "sheet": (str | None, option("NAME", "The sheet to read, where several could be meant."), None),
        "column": (list[str] | None, option("OURS=THEIRS", "Map a column of your file. Repeatable."), None),
        "record": (Path | None, option("FILE", "Write the inputs, catalog rows, version and digest as JSON."), None),
        "parallel": (str | None, option("2", "Conductors per phase."), None),
        "derating": (str | None, option("0.9", "De-rating factor for parallel conductors."), None),
        "flat": (bool, flag("--flat", "Bars lie flat, not on edge."), False),
    }
    for key, setting in SETTINGS.items():
        name = key.replace("_", "-")
        if setting.is_switch:
            options[key] = (
                bool | None,
                flag(f"--{name}/--{'day' if key == 'night' else f'no-{name}'}", f"{setting.label}."),
                None,
            )
        else:
            options[key] = (str | None, option(setting.example, f"{setting.label}.", f"--{name}"), None)
    return options


def with_context(
    without: Iterable[str] = (), reads_table: bool = False
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the shared options, and pass them to it as its first argument.

    `--sheet` means the catalog's sheet unless the command `reads_table` of its own.
    """
    left_out = {*without, *(() if reads_table else ("catalog_sheet",))}

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        own = list(inspect.signature(command).parameters.values())[1:]
        shared = {name: entry for name, entry in _SHARED.items() if name not in left_out | {one.name for one in own}}

        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            command(Context({name: arguments.pop(name) for name in shared}, arguments), **arguments)

        added = [
            inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, declared]
            )
            for name, (kind, declared, default) in shared.items()
        ]
        run.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *added)}
        return run

    return decorate


_SHARED = _shared_options()
