"""Judges the numbers that stand in no table: those that could be ratings keep a file from passing."""

from collections import defaultdict

from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.cells.table import PLAUSIBLE_AMPS
from pjmrate.readers.check.findings import Findings
from pjmrate.readers.check.wording import labels
from pjmrate.readers.check.wording.labels import RATING_WORDS, is_number, says, size_of, words
from pjmrate.readers.check.wording.remarks import Taken

LEAST_AMPS, MOST_AMPS = 100, 100_000  # of a number that nothing calls a rating
_A_VALUE_WITH_ITS_UNIT = r"(?<![a-wyz\d])\d[\d,.]{0,8} ?(k?a|amps|amperes|mva)$"  # a digest may end in 7a
_A_RATING_IN_WORDS = (
    r"\b(normal|emergency|continuous|summer|winter|[ls]te|load dump)\b[^\d,;]{0,20}\d,?\d{2,4} ?(a|amps|amperes|mva)\b"
)
_OF_ANOTHER_KIND = rf"°|\bdeg|\b(kv|[fc]|min|s|h)\W*$|{labels.AMBIENT}"


def could_be_rating(cell: Cell, heading: str) -> bool:
    if isinstance(cell, str) and says(_A_VALUE_WITH_ITS_UNIT, words(cell)):
        return size_of(cell) > 9 or "." in cell  # 2A is a bay
    if labels.names_no_rating(heading, size_of(cell)):
        return False
    if says(RATING_WORDS, heading):
        return size_of(cell) >= (0.01 if says(r"\b(ka|mva|mw)\b", heading) else PLAUSIBLE_AMPS[0])
    return LEAST_AMPS <= size_of(cell) <= MOST_AMPS


def account_for_numbers(
    sheet: Sheet, taken: Taken, findings: Findings, titles: list[str], has_tables: bool
) -> set[int]:
    """Returns the rows in which some could be ratings."""
    about_ratings = has_tables or any(says("rating|ampacit", title) for title in titles)
    of_heat_terms = not about_ratings and any(map(labels.names_heat_term, titles))
    headings: dict[int, str] = {}  # the nearest text above, outside the tables
    doubtful: dict[int, list[int]] = defaultdict(list)
    harmless = []
    for row in range(len(sheet.rows)):
        filled = sheet.filled(row)
        free = {at: cell for at, cell in filled.items() if (row, at) not in taken}
        numbers = [at for at, cell in free.items() if is_number(cell) or size_of(cell)]
        for at in numbers:
            heading = headings.get(at, "")
            if findings.reading.ignore and findings.reading.ignores_column(sheet, at, heading):
                findings.leave(sheet, sheet.column_name(at), "--ignore names it")
            elif len(filled) == 1 and findings.kind.names_one(text_of(free[at])):
                continue  # The title of a facility that goes by a number.
            elif of_heat_terms and size_of(free[at]) < labels.HOTTEST:
                continue
            elif _is_doubtful(free, at, heading, about_ratings, len(filled) > len(free)):
                doubtful[row].append(at)
        harmless += [row] if numbers and row not in doubtful else []
        texts = {at: words(cell) for at, cell in free.items() if at not in numbers}
        for at in (at for at, text in texts.items() if says(_A_RATING_IN_WORDS, text)):
            doubtful[row].append(at)
        # A lone cell over the first column is a title, and heads no column.
        headings = {at: text for at, text in headings.items() if (row, at) not in taken}
        if (
            len(filled) > 1
            or min(free, default=0)
            or (len(texts.get(0, "")) < 20 and says(RATING_WORDS, texts.get(0, "")))
        ):
            headings |= texts
    if harmless:
        findings.leave(sheet, sheet.list_rows(harmless), "numbers that do not look like ratings")
    for rows in _runs(sorted(doubtful)):
        _report(sheet, {row: doubtful[row] for row in rows}, taken, findings)
    return set(doubtful)


def _is_doubtful(free: dict[int, Cell], at: int, heading: str, about_ratings: bool, beside_a_table: bool) -> bool:
    cell = free[at]
    if is_number(cell) and isinstance(cell, str) and says("[a-df-z°%]", words(cell)):
        return could_be_rating(cell, heading) and says(_A_VALUE_WITH_ITS_UNIT, words(cell))
    label = next((words(free[left]) for left in reversed(free) if left < at and not is_number(free[left])), "")
    after = free.get(at + 1, "")
    unit = words(after) if isinstance(after, str) and len(after) < 9 and not is_number(after) else ""
    if says(r"fault|short.circuit|withstand|interrupting", label):
        return False
    if unit in ("a", "amps", "amperes", "ka", "mva"):
        return True
    if labels.names_no_rating(f"{label} {unit}", size_of(cell)) or says(_OF_ANOTHER_KIND, unit):
        return False
    if says(RATING_WORDS, f"{heading} {label}") and not says(r"\blimit\b|°", f"{heading} {label}"):
        return could_be_rating(cell, heading if says(RATING_WORDS, heading) else f"{heading} {label}")
    if says(_OF_ANOTHER_KIND, heading) and not says(r"\d", heading) and size_of(cell) < labels.HOTTEST:
        return False
    in_a_grid = sum(map(is_number, free.values())) > 1 or beside_a_table
    return could_be_rating(cell, heading) and (in_a_grid or (about_ratings and bool(heading or not label)))


def _runs(rows: list[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for row in rows:
        if runs and row - runs[-1][-1] <= 3:
            runs[-1].append(row)
        else:
            runs.append([row])
    return runs


def _report(sheet: Sheet, cells: dict[int, list[int]], taken: Taken, findings: Findings) -> None:
    top, bottom = min(cells), max(cells)
    columns = sorted({at for row in cells.values() for at in row})
    shares_rows = any((row, at) in taken for row in range(top, bottom + 1) for at in sheet.filled(row))
    ignoring = " ".join(map(sheet.ignore_column_cure, columns)) if shares_rows else sheet.ignore_cure(top, bottom)
    findings.cannot_check(
        sheet,
        sheet.list_rows(range(top, bottom + 1)),
        "numbers that could be ratings stand in no labeled table",
        f"Head them with an ambient and ratings, or leave them out with {ignoring}",
        [sheet.place(row, at) for row, own in cells.items() for at in own],
    )
