"""What a job finds, and the forms in which it is shown and written."""

import json
import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from pjmrate.api.jobs.inputs import frame
from pjmrate.api.jobs.no_effect import unused_profile_parts
from pjmrate.api.jobs.recording import record_of
from pjmrate.assumptions.account import Account
from pjmrate.assumptions.profile import TITLE_BLOCK
from pjmrate.assumptions.records.figures import Columns, columns_of, summarize
from pjmrate.assumptions.records.record import Record
from pjmrate.assumptions.study import Study
from pjmrate.errors import InputError, unknown, warn
from pjmrate.reports import records
from pjmrate.reports.parts import caution_texts
from pjmrate.reports.render.document import Block, Document, Text
from pjmrate.reports.render.excel import as_excel
from pjmrate.reports.render.files import Content, refuse_to_replace, write_files
from pjmrate.reports.render.pdf import as_pdf, check_engine
from pjmrate.reports.render.plain import as_csv, as_text

if TYPE_CHECKING:
    from pandas import DataFrame

    from pjmrate.api.jobs.job import Context

Row: TypeAlias = Mapping[str, Any]
Maker: TypeAlias = Callable[["Result"], Content]
USUAL_FOLDER = Path("output")
_MOST_ACCOUNTS_SHOWN = 12  # but on paper


class Medium(Enum):
    SCREEN = "the terminal"
    PAGE = "the browser"
    PAPER = "PDF and Excel"


@dataclass(frozen=True)
class Output:
    """How a result is written. None of it changes a number, so none of it is recorded."""

    folder: Path | None = None
    pdf_engine: str = "auto"
    title_block: Mapping[str, str] = field(default_factory=dict)  # beside the profile's [document]
    record_file: Path | None = None
    workers: int = 1
    unasked: bool = True  # whether the files that are `always` written are

    def __post_init__(self) -> None:
        check_engine(self.pdf_engine)
        if strays := self.title_block.keys() - TITLE_BLOCK:
            raise unknown("item of the title block", min(strays), TITLE_BLOCK)


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a job found. All that is costly is a function, and is made only if it is wanted."""

    rows: Callable[[], Iterable[Row]]  # of the CSV, and of the JSON unless there is `data`
    document: Callable[[Medium], Document]  # without accounts, record and stamp, which the result adds
    value: Any = None  # for the Python function
    studies: Sequence[Study] = ()  # all that were rated, as the engine took them
    data: Callable[[], Row] | None = None  # the JSON, as one object
    figures: Callable[[], Columns] | None = None  # for the record, where going through the rows would be slow
    csv: Callable[[str], Iterable[str]] | None = None  # from the stamp, likewise
    files: Mapping[str, Maker] = field(default_factory=dict)  # by name
    always: Collection[str] = ()  # the files that are written even where no folder is named
    family: str = ""  # a pattern for the names of files whose number depends on the run
    write: Callable[["Result", Path], list[Path]] | None = None  # in place of `files`
    notes: Sequence[str] = ()  # the document has them; beside CSV and JSON they go to standard error
    stamped: bool = True  # False where nothing is rated
    passed: bool = True  # else the command exits 1
    refusal: str = ""  # of a part of the input, raised once the rest is out


def document_files(stem: str) -> dict[str, Maker]:
    return {f"{stem}.xlsx": Result.excel, f"{stem}.pdf": Result.pdf}


@dataclass(frozen=True)
class Result:
    context: "Context"
    outcome: Outcome
    output: Output

    @property
    def accounts(self) -> list[Account]:
        return self.context.reading.accounts

    @cached_property
    def record(self) -> Record:
        outcome = self.outcome
        if outcome.figures:
            figures = outcome.figures()
        else:
            figures = columns_of([outcome.data()] if outcome.data else []) | columns_of(outcome.rows())
        return record_of(self.context, outcome.studies, summarize(figures))

    @property
    def stamp(self) -> str:
        return self.record.stamp if self.outcome.stamped else ""

    @property
    def cautions(self) -> list[str]:
        return [caution.text for caution in caution_texts(self.outcome.studies)]

    @property
    def notes(self) -> list[str]:
        """What the documents say, for forms that have no place for it."""
        if len(self.accounts) > _MOST_ACCOUNTS_SHOWN:
            return [*self.outcome.notes, self._where_accounts_are]
        return [*self.outcome.notes, *filter(None, map(records.left_in_brief, self.accounts))]

    @property
    def _where_accounts_are(self) -> str:
        left = sum(not entry.used for account in self.accounts for entry in account.entries)
        return (
            f"Of {len(self.accounts)} files, {left} parts were not used. The record and the workbook list them, and "
            "`pjmrate inspect FILE` shows one file's."
        )

    def document(self, medium: Medium) -> Document:
        return self.finished(self.outcome.document(medium), medium)

    def finished(self, document: Document, medium: Medium = Medium.PAPER) -> Document:
        """With the accounts of the files and the stamp; on paper also the title block and the record."""
        blocks: list[Block] = [*document.blocks]
        if medium is not Medium.PAPER and len(self.accounts) > _MOST_ACCOUNTS_SHOWN:
            blocks.append(Text(self._where_accounts_are, "note"))
        elif medium is Medium.SCREEN:
            blocks += map(records.account_in_brief, self.accounts)
        else:
            blocks += records.accounts_section(self.accounts)
        if medium is Medium.PAPER:
            blocks += records.record_section(self.record)
            title_block = {"date": date.today().isoformat(), **self.context.profile.document, **self.output.title_block}
            document = replace(document, title_block=title_block, record=self.record.as_json())
        elif unused := unused_profile_parts(self.context, self.outcome.studies):
            blocks.append(Text(f"Parts of the profile that this run does not use: {', '.join(unused)}.", "note"))
        return replace(document, blocks=blocks, stamp=self.stamp)

    def text(self, ascii_symbols: bool = False) -> str:
        return as_text(self.document(Medium.SCREEN), ascii_symbols)

    def csv(self) -> Iterable[str]:
        return self.outcome.csv(self.stamp) if self.outcome.csv else [as_csv(self.outcome.rows(), self.stamp)]

    def json(self) -> str:
        if self.outcome.data:
            return as_json({**self.outcome.data(), "record": self.record.as_dict()})
        stamp = {"record": self.stamp} if self.stamp else {}
        return as_json([{**row, **stamp} for row in self.outcome.rows()])

    def frame(self) -> "DataFrame":
        table = frame(self.outcome.rows())
        table.attrs |= {"notes": self.notes, "digest": self.record.digest}
        return table

    def excel(self) -> bytes:
        return as_excel(self.document(Medium.PAPER))

    def pdf(self) -> bytes:
        return as_pdf(self.document(Medium.PAPER), self.output.pdf_engine)

    def record_json(self) -> str:
        return self.record.as_json(**({"notes": list(self.outcome.notes)} if self.outcome.notes else {}))

    def file(self, name: str) -> bytes:
        content = self.outcome.files[name](self)
        if isinstance(content, bytes):
            return content
        return "".join(content).encode("utf-8-sig" if name.endswith(".csv") else "utf-8")

    def write(self) -> list[Path]:
        """The files that `output` asks for."""
        outcome, folder = self.outcome, self.output.folder
        if folder is None and (self.output.title_block or self.output.pdf_engine != "auto"):
            warn("The PDF engine and the title block have no effect on this run: without --out no document is written.")
        if outcome.write and folder is not None:
            paths = outcome.write(self, folder)
        else:
            always = outcome.always if self.output.unasked else ()
            names = [name for name in outcome.files if folder is not None or name in always]
            paths = self.write_each(folder or USUAL_FOLDER, {name: outcome.files[name] for name in names})
        if paths and outcome.family:
            _warn_of_leftovers(paths, outcome.family)
        if file := self.output.record_file:
            refuse_to_replace(file, '"version": "', "a record")
            write_files(file.parent, {file.name: self.record.as_json()})
        return paths

    def write_each(self, folder: Path, makers: Mapping[str, Maker]) -> list[Path]:
        """The other files survive a PDF that fails."""
        failures = []

        def make(name: str) -> Content | None:
            try:
                return makers[name](self)
            except (InputError, MemoryError, RuntimeError) as error:
                if not name.endswith(".pdf"):
                    raise
                cause = str(error) or "there was not enough memory"
                failures.append(cause if isinstance(error, InputError) else f"{name} could not be drawn: {cause}.")
                return None

        paths = write_files(folder, {name: partial(make, name) for name in makers}) if makers else []
        if failures:
            raise InputError(f"Wrote {', '.join(map(str, paths[:5])) or 'nothing'}, but {failures[0]}")
        return paths


def _warn_of_leftovers(written: Sequence[Path], family: str) -> None:
    left = sorted(path.name for path in {*written[0].parent.iterdir()} - {*written} if re.fullmatch(family, path.name))
    if left:
        named = ", ".join(left) if len(left) <= 3 else f"{left[0]} to {left[-1]}"
        warn(f"From an earlier run, and with its ratings: {named}. Delete them.")


def as_json(value: Any) -> str:
    return json.dumps(_finite(value), indent=2)


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity."""
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
