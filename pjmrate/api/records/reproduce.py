"""Runs a job again from its record, and says what differs."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path
from typing import Any

import pjmrate
from pjmrate.api.jobs.inputs import File, Files, paths_of, source_of
from pjmrate.api.jobs.job import Job
from pjmrate.api.jobs.recording import decoded
from pjmrate.api.jobs.result import Medium, Result, as_json
from pjmrate.api.records import first_format
from pjmrate.api.records.finding import Finder
from pjmrate.api.records.workbooks import cells_that_differ
from pjmrate.assumptions.records.figures import columns_of, differences, summarize
from pjmrate.assumptions.records.record import FORMAT, Record
from pjmrate.errors import InputError, collecting_warnings, located
from pjmrate.readers.cells.sheets import is_workbook
from pjmrate.readers.cells.source import Source
from pjmrate.readers.profiles import parse_profile
from pjmrate.readers.records import read_record
from pjmrate.reports.render.document import Block, Column, Document, Table, Text
from pjmrate.reports.render.plain import as_csv, as_text

_MOST_SHOWN = 40
_DIFFERENCE_KEYS = ("where", "what", "recorded", "now")


@dataclass(frozen=True)
class Reproduction:
    """`differences` holds where, what, the recorded value and the present one."""

    differences: list[tuple[str, ...]]
    compared: bool  # False where the record holds no results to compare with
    files: dict[str, str]  # by name: "unchanged", "changed" or "missing"
    notes: list[str]
    recorded_digest: str
    _result: Result = field(repr=False)

    @property
    def digest(self) -> str:
        return self._result.record.digest

    @property
    def differs(self) -> bool:
        return bool(self.differences) or "changed" in self.files.values()

    @property
    def reproduced(self) -> bool:
        return self.compared and not self.differs

    @property
    def verdict(self) -> str:
        if self.differences:
            return "DIFFERS: the results are not as recorded."
        if self.differs:
            return "DIFFERS: an input file has changed since, though no figure that was compared has."
        if not self.compared:
            return "NOT COMPARED: the record holds no results. Hold those below against your own copy."
        return "REPRODUCED: the results are as recorded."

    def text(self, ascii_symbols: bool = False) -> str:
        blocks: list[Block] = [Text(note) for note in self.notes]
        if self.files:
            blocks.append(Table("Input files", [Column("File"), Column("State")], list(self.files.items())))
        if self.differences:
            columns = [Column(key.title()) for key in _DIFFERENCE_KEYS]
            title = f"The first {_MOST_SHOWN} differences" if len(self.differences) > _MOST_SHOWN else "Differences"
            blocks.append(Table(title, columns, self.differences[:_MOST_SHOWN]))
        if not self.compared:
            again = self._result.outcome.document(Medium.SCREEN)
            blocks += [Text(f"{again.title}\n{again.subtitle}", "code"), *again.blocks]
        title = f"pjmrate {self._result.context.job.command}, digest {self.recorded_digest}"
        return as_text(Document(title, self.verdict, blocks, self._result.record.stamp), ascii_symbols)

    def csv(self) -> list[str]:
        rows = [dict(zip(_DIFFERENCE_KEYS, row, strict=True)) for row in self.differences]
        return [as_csv(rows) or ",".join(_DIFFERENCE_KEYS) + "\n"]

    def json(self) -> str:
        names = ("reproduced", "compared", "verdict", "files", "notes", "recorded_digest", "digest")
        rows = [dict(zip(_DIFFERENCE_KEYS, row, strict=True)) for row in self.differences]
        return as_json({name: getattr(self, name) for name in names} | {"differences": rows})


def _jobs() -> dict[str, type[Job]]:
    for module in pjmrate._MODULES:
        import_module(f"pjmrate.api.{module}")

    def below(kind: type[Job]) -> Iterator[type[Job]]:
        for one in kind.__subclasses__():
            yield from (one, *below(one))

    return {kind.command: kind for kind in below(Job) if "command" in vars(kind)}


def _job_of(content: Mapping[str, Any], finder: Finder) -> Job:
    jobs = _jobs()
    if content["format"] != FORMAT or content["command"] not in jobs:
        raise InputError(f"it was made by pjmrate {content['version']}; this is {pjmrate.__version__}. Upgrade.")
    kind, inputs = jobs[content["command"]], dict(content["inputs"])
    catalogs = decoded(inputs.pop("catalog", []), kind, finder.find)
    if None in catalogs:
        # The record holds the conductors themselves, so a catalog that is gone stops nothing.
        catalogs = decoded(content["own_conductors"], kind, finder.find)
    profile = replace(
        parse_profile(content["profile"], "pjm"), settings=content["settings"], options=frozenset(content["options"])
    )
    return kind(profile=profile, catalog=catalogs, **decoded(inputs, kind, finder.require))


def _against_first_format(
    source: Source, output: Mapping[str, Any] | None, result: Result
) -> list[tuple[str, ...]] | None:
    """Its results, where the record came with any: the rest of a JSON output, or a workbook's Rating Report."""
    if output and result.outcome.data:
        then = columns_of([{name: value for name, value in output.items() if name != "record"}])
        now = summarize(columns_of([result.outcome.data()]))
        return differences({name: one for name, one in summarize(then).items() if "text" not in one}, now)
    if is_workbook(source) and result.context.job.command == "report" and len(result.outcome.studies) == 1:
        return [row for row in cells_that_differ(source, result, with_text=False) if '"Rating Report"' in row[0]]
    return None


def reproduce(file: File, *, inputs: Files = ()) -> Reproduction:
    """Run again the job that made a record, a workbook or a PDF. `inputs` are folders or files to look in first."""
    source = source_of(file)
    stored, output = read_record(source)
    record, beside = Record.from_dict(stored), source.folder or Path()
    if not stored.get("printed") and record.digest != stored["digest"]:
        raise InputError(f"{source.name}: its record does not give its digest, so it was edited or damaged.")
    finder = Finder(paths_of(inputs), beside, record.paths, _hashes(stored))
    with located(source.name), collecting_warnings():
        try:
            if "format" in stored:
                job = _job_of(stored, finder)
            else:
                job = first_format.job_of(stored, (output or {}).keys(), _jobs(), finder)
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise InputError(f"its record is incomplete ({type(error).__name__}: {error}).") from None
        result = job.run()
        found, notes = _compared(source, stored, output, result)
    files = _states(stored, finder, result)
    if "missing" in files.values():
        notes.append("A catalog was not found, so the conductors are taken from the record.")
    if stored["version"] != pjmrate.__version__:
        notes.append(f"It was made by pjmrate {stored['version']}; docs/upgrading.md lists what was corrected since.")
    return Reproduction(found or [], found is not None, files, notes, stored["digest"], result)


def _hashes(stored: Mapping[str, Any]) -> set[str]:
    return {one["sha256"] for one in stored.get("files", ())}


def _compared(
    source: Source, stored: Mapping[str, Any], output: Mapping[str, Any] | None, result: Result
) -> tuple[list[tuple[str, ...]] | None, list[str]]:
    if "format" not in stored:
        return _against_first_format(source, output, result), [first_format.LACKS]
    found = differences(stored["results"], result.record.content["results"])
    if is_workbook(source) and stored["version"] == pjmrate.__version__:
        found += cells_that_differ(source, result)
    if source.content.startswith(b"%PDF"):
        return found, ["The PDF's attached record is compared; its printed pages are not."]
    if output and result.outcome.data:
        printed = summarize(columns_of([{name: value for name, value in output.items() if name != "record"}]))
        found += [
            row for row in differences(printed, summarize(columns_of([result.outcome.data()]))) if row not in found
        ]
    return found, []


def _states(stored: Mapping[str, Any], finder: Finder, result: Result) -> dict[str, str]:
    """Of the files that the job names, and of those that these name in turn."""
    states, now = dict(finder.states), _hashes(result.record.content)
    for one in stored.get("files", ()):
        states.setdefault((one["name"], one["sha256"]), "unchanged" if one["sha256"] in now else "changed")
    names = Counter(name for name, _ in states)
    return {name if names[name] == 1 else f"{name} ({sha256[:8]})": state for (name, sha256), state in states.items()}
