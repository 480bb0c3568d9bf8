"""Finds the rating tables on the sheets of a file by their labels, and accounts for everything else in it."""

from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError, refuse_all, unknown
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.sheets import Sheet
from pjmrate.readers.cells.source import Source
from pjmrate.readers.check import left_words
from pjmrate.readers.check.findings import Findings, Kind
from pjmrate.readers.check.layouts import loose
from pjmrate.readers.check.layouts.grid import Grid, find_grids
from pjmrate.readers.check.layouts.listing import Listing, find_listings
from pjmrate.readers.check.wording import labels
from pjmrate.readers.check.wording.labels import says, words
from pjmrate.readers.check.wording.remarks import Remark, Taken, name_as_remark, remarks_on
from pjmrate.readers.check.wording.surroundings import Surroundings
from pjmrate.readers.check.wording.unread import has_other_words

_SHEET_OF_INPUTS = r"^(main|inputs?|settings?|assumptions?|parameters?|criteria|cover)\b"
_IN_EVERY_WORKBOOK = ("Record", "Input files", "Title Block")  # of ours
_AXES = {"ambient": "Ambient", "limit": "Conductor temperature"}
_QUOTED = 60


class NoTable(InputError):
    def __init__(self, message: str, has_numbers: bool) -> None:
        super().__init__(message)
        self.has_numbers = has_numbers  # that could be ratings


@dataclass
class _Page:
    """A sheet, as it is laid out."""

    sheet: Sheet
    tables: list[Listing | Grid]
    taken: Taken
    remarks: list[Remark]
    name: list[Remark]  # with its print header and footer; none for a text file


def read_file(
    source: Source, profile: Profile, kind: Kind, reading: Reading, ambient_unit: str | None = None
) -> Findings:
    unit = ambient_unit and units.compact(ambient_unit)
    if unit not in (None, "f", "c"):
        raise unknown("ambient unit", ambient_unit, ("F", "C"))
    reading = reading.of(source, kind.what)
    findings = Findings(profile, reading, reading.ledger(source, kind.what), kind, unit)
    pages = [_laid_out(source, sheet, findings) for sheet in _sheets_in_play(source, findings)]
    stem = PurePosixPath(source.name).stem
    file_name = name_as_remark(Sheet(source.name, "", []), stem, "the file's name", profile)
    for page in pages:
        _read_tables(page, pages, file_name, findings)
    for page in pages:
        _account_for_the_rest(page, findings)
    left_words.report_remarks(file_name.sheet, [file_name], findings)
    if file_name.uses:
        findings.ledger.account.use(file_name.place, ", ".join(file_name.uses))
    refuse_all(findings.problems)
    if not findings.compared and not (findings.unchecked and any(page.tables for page in pages)):
        raise NoTable(
            f"{source.name}: found no rating table. One needs a column or row labeled ambient, with °F or °C, or a "
            f"{kind.key} column; and headings such as Normal, 24 h and 1 h, or temperatures."
            + "".join(f"\n  Skipped {reason}" for reason in findings.skipped[:20]),
            bool(findings.unchecked),
        )
    return findings


def _sheets_in_play(source: Source, findings: Findings) -> list[Sheet]:
    reading, in_play = findings.reading, []
    chosen = {sheet.name for sheet in reading.sheets(source)}
    record = {str(cell) for sheet in source.parsed if sheet.name == "Record" for row in sheet.rows[:40] for cell in row}
    is_ours = findings.is_ours = {"Version", "Digest"} <= record
    for sheet in filter(lambda sheet: sheet.rows, source.parsed):
        if sheet.name not in chosen:
            findings.leave(sheet, "", "another sheet was chosen")
        elif reading.ignores_sheet(sheet):
            findings.leave(sheet, "", "--ignore names it")
        elif is_ours and sheet.name in _IN_EVERY_WORKBOOK:
            findings.skip(sheet, "", "no rating table")
        elif is_ours and (reason := findings.kind.why_ours_is_left(sheet.name, [one.name for one in source.parsed])):
            findings.skip(sheet, "", reason)
        else:
            if ignored := reading.ignored_rows(sheet):
                findings.leave(sheet, sheet.list_rows(ignored), "--ignore names it")
            in_play.append(sheet.without_rows(ignored))
    return in_play


def _laid_out(source: Source, sheet: Sheet, findings: Findings) -> _Page:
    listings = find_listings(source, sheet, findings)
    sheet, taken = sheet.without_rows({row for listing in listings for row in listing.rows}), Taken()
    sheet = _with_mapped_axes(sheet, findings)
    tables: list[Listing | Grid] = [*listings, *find_grids(sheet, taken, findings)]
    place = f'the name of sheet "{sheet.name}"'
    name = [name_as_remark(sheet, sheet.name, place, findings.profile)] if sheet.name else []
    if not findings.is_ours:
        name += [
            name_as_remark(sheet, text, f"the {part}", findings.profile) for part, text in sheet.marks.printed.items()
        ]
    return _Page(sheet, tables, taken, remarks_on(sheet, taken, len(tables), findings.profile), name)


def _with_mapped_axes(sheet: Sheet, findings: Findings) -> Sheet:
    """Grids are found by their labels, so `--column "ambient_f=Outdoor"` gives that heading ours."""
    for ours, theirs in findings.schema.mapping.items():
        column, unit = findings.schema.named(ours)
        if column.key in _AXES and any(words(cell) == words(theirs) for row in sheet.rows[:200] for cell in row):
            scale = unit or labels.unit_in(words(theirs))
            label = _AXES[column.key] + (f" ({units.spelled(scale)})" if scale else "")
            rows = [[label if words(cell) == words(theirs) else cell for cell in row] for row in sheet.rows]
            sheet = replace(sheet, rows=rows)
            findings.reading.take("column", ours)
            findings.use(sheet, f'"{theirs}"', f"{column.key} (by --column)")
    return sheet


def _read_tables(page: _Page, pages: list[_Page], file_name: Remark, findings: Findings) -> None:
    others = [other for other in pages if other is not page]
    of_inputs = [other for other in others if says(_SHEET_OF_INPUTS, words(other.sheet.name))]
    without_tables = [other for other in others if not other.tables and not _is_a_log(other)]
    areas = [table.area for table in page.tables]
    for table in page.tables:
        around = Surroundings(table.area, areas, page.remarks)
        around.names = [*page.name, file_name]
        around.workbook = [[one for other in group for one in other.remarks] for group in (of_inputs, without_tables)]
        try:
            table.read(around)
        except InputError as error:
            findings.problems.append(str(error))


def _is_a_log(page: _Page) -> bool:
    """What a list of revisions says of the wind may no longer hold."""
    return says(r"revision|history|change|\blog\b|\bold\b", words(page.sheet.name))


def _account_for_the_rest(page: _Page, findings: Findings) -> None:
    sheet = page.sheet
    titles = [words(sheet.name), *(words(remark.text) for remark in page.remarks[:1])]
    doubtful = loose.account_for_numbers(sheet, page.taken, findings, titles, bool(page.tables))
    left_words.report_remarks(sheet, [one for one in (*page.name, *page.remarks) if one.row not in doubtful], findings)
    used = [remark for remark in (*page.name, *page.remarks) if remark.uses]
    for remark in used:
        detail = "its name" if remark.text == sheet.name else remark.place
        if remark.row is not None:
            detail = f"cell {sheet.cell_name(remark.row, remark.column)}"
        findings.use(sheet, detail, uses := ", ".join(remark.uses))
        if remark.row is not None and not remark.unread and has_other_words(words(remark.text), words(uses)):
            findings.leave(sheet, f'the other words of {detail}, "{remark.text[:_QUOTED]}"', "titles and notes")
    if not page.tables and not doubtful:
        findings.skip(sheet, "", "no rating table")
        return
    if sheet.marks.comments and not findings.is_ours:
        findings.leave(sheet, f"comments on {len(sheet.marks.comments)} cells", "they are not read")
    rows_in_use = {remark.row for remark in used}
    unused = [one for one in page.remarks if not (one.uses or one.unread or (one.is_value and not one.is_clerical))]
    if left := [one for one in unused if one.row not in rows_in_use or has_other_words(words(one.text))]:
        quoted = "" if sheet.name and len(left) > 1 else f' "{left[0].text[:_QUOTED]}"' + " …" * (len(left) > 1)
        findings.leave(sheet, sheet.list_rows(one.row or 0 for one in left) + quoted, "titles and notes")
