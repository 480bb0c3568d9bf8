"""What a command's shared options add up to, and how its result is printed."""

import functools
import inspect
import json
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

from pjmrate import units
from pjmrate.api.inputs import arranged, with_full_names
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.record import Record
from pjmrate.assumptions.settings import SETTINGS, parse_settings
from pjmrate.assumptions.study import Study
from pjmrate.cli.options import FORMATS, Option, flag, option, typed_if
from pjmrate.conductors.catalog import Catalog
from pjmrate.errors import located, unknown, warn
from pjmrate.readers.catalogs import load_catalog
from pjmrate.readers.cells.headers import check_mapping, parse_mapping
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.profiles import load_profile
from pjmrate.reports.parts import caution_texts
from pjmrate.reports.render.document import Document
from pjmrate.reports.render.files import write_files
from pjmrate.reports.render.plain import as_csv, as_text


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

    def warn_of_cautions(self, *studies: Study) -> None:
        """Text shows the cautions itself; CSV and JSON have no place for them."""
        for caution in caution_texts(studies) if self.format != "text" else ():
            warn(caution.text)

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


def _shared_options() -> dict[str, Option]:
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
    return {name: (Annotated[kind, declared], default) for name, (kind, declared, default) in options.items()}


def with_context(
    without: Iterable[str] = (), reads_table: bool = False, more: Mapping[str, Option] | None = None
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the shared options, and pass them to it as its first argument.

    `--sheet` means the catalog's sheet unless the command `reads_table` of its own. `more` are options that a few
    commands have in common; their values join the command's own in `Context.own`.
    """
    left_out, family = {*without, *(() if reads_table else ("catalog_sheet",))}, more or {}

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        own = list(inspect.signature(command).parameters.values())[1:]
        shared = {name: entry for name, entry in _SHARED.items() if name not in left_out}

        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            context = Context({name: arguments.pop(name) for name in shared}, arguments)
            command(context, **{name: value for name, value in arguments.items() if name not in family})

        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
            for name, (annotation, default) in {**family, **shared}.items()
        ]
        run.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *added)}
        return run

    return decorate


_SHARED = _shared_options()
