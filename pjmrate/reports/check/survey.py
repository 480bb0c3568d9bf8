"""The summary of a check over many files, with the details behind it."""

from functools import partial
from typing import Any

from pjmrate.assumptions.basis import DISCLAIMER
from pjmrate.reports import parts
from pjmrate.reports.check.differences import cell_list, problem_blocks, sides, unchecked_blocks
from pjmrate.reports.check.explanation import explanation_blocks
from pjmrate.reports.check.one_file import in_brief, settings_lines
from pjmrate.reports.render.document import Block, Column, Document, Heading, Table, Text
from pjmrate.studies.check.comparison import FAIL, INCOMPLETE, PASS, UNREADABLE, Survey
from pjmrate.studies.check.explain import Explanation

_COUNTED = {PASS: "passed", FAIL: "failed", INCOMPLETE: "incomplete", UNREADABLE: "unreadable"}
_FILLS = {PASS: parts.PASS_FILL, FAIL: parts.FAIL_FILL, INCOMPLETE: parts.INFERRED_FILL, UNREADABLE: "#e0e0e0"}


def survey_verdict(survey: Survey) -> str:
    counts = ", ".join(f"{survey.counts[verdict]} {word}" for verdict, word in _COUNTED.items())
    files, cells = len(survey.files), len(survey.comparison.ours)
    return (
        f"{survey.verdict}: of {files} file{'s' * (files != 1)}, {counts}. "
        f"{cells:,} cells were compared, within {survey.tolerance}."
    )


def survey_document(survey: Survey, explanation: Explanation | None, most_listed: int, in_full: bool) -> Document:
    passed = [row for row in survey.files if row["verdict"] == PASS]
    others = [row for row in survey.files if row["verdict"] != PASS]
    blocks: list[Block] = [_files("Files that did not pass, the worst first", others)] if others else []
    if survey.passed_over:
        blocks.append(Text(f"Not read: {'; '.join(survey.passed_over)}.", "note"))
    blocks += problem_blocks("Unreadable", [one.reason for one in survey.unreadable], most_listed)
    blocks += unchecked_blocks(survey.comparison.unchecked, most_listed)
    if explanation:
        blocks += explanation_blocks(explanation)
    records = [row for check in survey.checks if check.comparison.out.any() for row in check.records]
    blocks += sides(records, most_listed, partial(cell_list, with_file=True, with_conductor=True))
    if passed:
        blocks += [Heading("Passed")] * bool(others) + [_passed(passed)]
    if in_full and survey.checks:
        blocks += [Heading("Tables found"), _tables(survey), Heading("Assumptions")]
    blocks += settings_lines([study for check in survey.checks for study in check.studies])
    return Document("Regression check", survey_verdict(survey), blocks + [Text(DISCLAIMER, "note")] * in_full)


def _files(title: str, files: list[dict[str, Any]]) -> Table:
    columns = [Column("File"), Column("Verdict"), Column("Conductor")]
    columns += [
        Column(label, group="Cells") for label in ("Compared", "We rate higher", "We rate lower", "Not checked")
    ]
    counts = ("cells_compared", "we_rate_higher", "we_rate_lower", "cells_unchecked")
    rows = [
        (
            row["file"],
            row["verdict"],
            in_brief(row["conductors"]),
            *(None if row["verdict"] == UNREADABLE else row[key] for key in counts),
            row["worst_percent"] if row["cells_compared"] else None,
        )
        for row in files
    ]
    fills = {(index, 1): _FILLS[row["verdict"]] for index, row in enumerate(files)}
    return Table(title, [*columns, Column("Worst (%)", 2)], rows, fills, filterable=True)


def _passed(files: list[dict[str, Any]]) -> Table:
    columns = [Column("File"), Column("Conductor"), Column("Named by"), Column("Cells"), Column("Worst (%)", 2)]
    rows = [
        (row["file"], in_brief(row["conductors"]), row["named_by"][:60], row["cells_compared"], row["worst_percent"])
        for row in files
    ]
    return Table("", columns, rows, filterable=True)


def _tables(survey: Survey) -> Table:
    labels = ("Place", "Conductor", "Named by", "Layout, and what it states", "Cells")
    rows = [
        (one.place, in_brief(one.conductors), one.named_by, "; ".join([one.layout, *one.stated]), len(one.cells))
        for check in survey.checks
        for one in check.legacy.tables
    ]
    return Table("", list(map(Column, labels)), rows, filterable=True)
