"""Shows how a file is read, and rates nothing."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal, Unpack

from pjmrate.api.jobs.inputs import File, source_of
from pjmrate.api.jobs.job import Context, Job
from pjmrate.api.jobs.keywords import Catalogs, job_fields
from pjmrate.api.jobs.result import as_json
from pjmrate.assumptions.account import Account
from pjmrate.errors import InputError, collecting_warnings, unknown, warn
from pjmrate.readers.catalogs import load_catalog
from pjmrate.readers.cells.source import Source
from pjmrate.readers.loads import read_load
from pjmrate.readers.weather import read_weather
from pjmrate.reports.records import inspection_blocks
from pjmrate.reports.render.document import Column, Document, Table
from pjmrate.reports.render.plain import as_csv, as_text

_PREVIEW_ROWS, _PREVIEW_COLUMNS, _PREVIEW_SHEETS = 8, 14, 3


def _as_facilities(source: Source, context: Context) -> None:
    from pjmrate.api.facilities import inspect_facilities

    inspect_facilities(source, context)


def _as_legacy(source: Source, context: Context) -> None:
    from pjmrate.api.check import inspect_legacy

    inspect_legacy(source, context)


KINDS: dict[str, Callable[[Source, Context], object]] = {
    "catalog": lambda source, context: load_catalog([source], context.reading),
    "facilities": _as_facilities,
    "weather": lambda source, context: read_weather(source, context.reading, strict=True),
    "load": lambda source, context: read_load(source, context.reading),
    "legacy": _as_legacy,
}


@dataclass(frozen=True)
class Inspection:
    kind: str
    accounts: list[Account]
    refusal: str  # why a run would stop, if it would
    _source: Source
    _warnings: list[str]

    def document(self, preview: bool = False) -> Document:
        """With `preview`, the file's first cells as they stand come first."""
        cells, blocks = _first_cells(self._source) if preview else [], inspection_blocks(self.accounts)
        return Document(self._source.name, f"Read as {self.kind}", [*cells, *blocks])

    def text(self, ascii_symbols: bool = False) -> str:
        return as_text(self.document(preview=bool(self.refusal)), ascii_symbols)

    def csv(self) -> list[str]:
        rows = [{"file": one.file, **entry._asdict()} for one in self.accounts for entry in one.entries]
        return [as_csv(rows)]

    def json(self) -> str:
        accounts = [one.as_dict() | {"first_rows": one.first_rows} for one in self.accounts]
        return as_json({"kind": self.kind, "accounts": accounts, "refusal": self.refusal or None})


def _first_cells(source: Source) -> list[Table]:
    from pjmrate.readers.cells.sheets import read_sheets, text_of

    tables = []
    with suppress(InputError):
        for sheet in [] if source.content.lstrip()[:1] in b"{[" else read_sheets(source)[:_PREVIEW_SHEETS]:
            filled = [(index, row) for index, row in enumerate(sheet.rows[:200]) if any(cell != "" for cell in row)]
            width = min(len(sheet.rows[0]), _PREVIEW_COLUMNS) if filled else 0
            rows = [
                [str(sheet.row_number(index)), *(text_of(cell)[:30] for cell in row[:width])]
                for index, row in filled[:_PREVIEW_ROWS]
            ]
            letters = [sheet.cell_name(0, column).rstrip("0123456789") for column in range(width)]
            tables += [Table(f"{sheet.place()}, as it stands", [*map(Column, ["Row", *letters])], rows)] if rows else []
    return tables


def inspect_source(source: Source, kind: str | None, job: Job) -> Inspection:
    """With no `kind`, the one as which it reads, or else the one as which most of it is used."""
    if kind is not None and kind not in KINDS:
        raise unknown("kind of file", kind, KINDS)
    tried = [_attempt(source, one, job) for one in ([kind] if kind else KINDS)]
    best = max(tried, key=_fit)
    if kind is None and not _fit(best)[1]:
        cure = f"Say what it is with --as {'|'.join(KINDS)}, to see what it lacks."
        return replace(
            best, kind="no known kind of file", accounts=[], refusal=f"{source.name}: not recognized. {cure}"
        )
    for message in best._warnings:
        warn(message)
    return best


def _attempt(source: Source, kind: str, job: Job) -> Inspection:
    refusal, context = "", Context(job, accounts=[])
    with collecting_warnings() as warnings:
        try:
            KINDS[kind](source, context)
            for option, name in context.reading.untaken():
                warn(f'--{option} "{name}" has no effect: the file does not need it.')
        except InputError as error:
            refusal = str(error)
    return Inspection(kind, context.reading.accounts, refusal, source, warnings)


def _fit(inspection: Inspection) -> tuple[bool, int]:
    used = sum(entry.used for one in inspection.accounts[:1] for entry in one.entries)
    return bool(used) and not inspection.refusal, used


@dataclass(frozen=True, kw_only=True)
class InspectJob(Job):
    """Only the help with the file; nothing is rated or recorded."""

    reads_table = True


def inspect(
    file: File,
    kind: Literal["catalog", "facilities", "weather", "load", "legacy"] | None = None,
    *,
    timezone: str | None = None,
    **help: Unpack[Catalogs],
) -> Inspection:
    """The account of a file: what is read, as what, and what is left. A file that a run would refuse says why."""
    fields: dict[str, Any] = job_fields(InspectJob, help)
    return inspect_source(source_of(file), kind, InspectJob(**fields, timezone=timezone))
