"""Ratings and conditions that stand beside a facility list: in titles, notes, remarks and other sheets."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.readers.cells.columns import words_of
from pjmrate.readers.cells.remarks import without_history
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of
from pjmrate.readers.cells.table import Row, Table
from pjmrate.readers.facilities.columns import RATING_WORDS, words
from pjmrate.readers.facilities.columns.ratings import cooler_title
from pjmrate.readers.facilities.doubts import Doubts
from pjmrate.studies.facilities.elements import FixedAmps
from pjmrate.studies.facilities.facility import Facility

_FIGURE = re.compile(r"(?<![\w.,-])(\d{1,2},\d{3}|\d{2,5}(?:\.\d+)?|\d\.\d+) ?(A|[Aa]mps?|[Aa]mperes|MVA)(?![\w-])")
_CAPACITY = re.compile(r"\b\d ?[x×] ?[\d.]+ ?MVA")  # a substation's transformers
_ELEVATION = re.compile(r"\b(?:elev(?:ation)?|altitude)\W{1,3}(?:of |is )?(\d[\d,]*) ?(ft|feet|m)\b", re.IGNORECASE)
_LONGEST_NAME, _LONGEST_TEXT = 10, 1000  # words, characters


def check_titles(table: Table, profile: Profile, doubts: Doubts) -> None:
    is_fixed = bool({"amps", "mva"} & table.keys) or any(key.startswith("device:") for key in table.keys)
    feels_elevation = any(key.endswith(("conductor", "rated_as")) for key in table.keys)
    for line in table.lines:
        place, ignore = f"{table.sheet.file}, {line.place}", table.sheet.ignore_cure(line.row or 0)
        if is_fixed and cooler_title(line.text):
            cause = "states ratings for cooler air than a summer day's, but fixed ratings are used all year"
            doubts.add(f"{place}: {cause}. Use the summer ratings, or give each element a table.")
            table.use_line(line, f"a warning: it {cause}")
        found = _ELEVATION.search(line.text[:_LONGEST_TEXT])
        if found and feels_elevation and "elevation" not in table.keys and "elevation_m" not in profile.settings:
            key = "elevation_m" if found[2].lower() == "m" else "elevation_ft"
            cure = f'Add a column {key}, or give every row this one with --set "{key}={found[1].replace(",", "")}"'
            cure = cure if doubts.has_one_table else f"Add a column {key}"
            otherwise = f". If it is no site's, add {ignore}." if line.row is not None else "."
            doubts.add(f"{place}: states an elevation that is not read. {cure}{otherwise}", not doubts.is_plain)


def check_quantity(table: Table, rows: Sequence[Row], doubts: Doubts) -> None:
    """A parts list counts the jumpers of all three phases."""
    counts = [found for found in table.header.found if found.column.key == "count" and not found.mapped]
    for found in [found for found in counts if words.has(words_of(found.label), "qty|quantity")]:
        if any(row.values.get("count", 1) > 1 and "conductor" in row.values for row in rows):
            cause = "is read as conductors in parallel in each phase, which multiplies their rating"
            cure = (
                f'If it counts pieces or phases, add --ignore "{found.label}". '
                f'If it is per phase, say so with --column "count={found.label}".'
            )
            doubts.of_column(table, found.position, cause, cure, not doubts.is_plain, is_read=True)


class Asides:
    """Finds figures that may be lower than anything that the list states for a facility."""

    def __init__(self, facilities: Sequence[Facility], doubts: Doubts) -> None:
        self._facilities, self._doubts = facilities, doubts
        self._by_name: dict[str, Facility] = {}

    def _named(self) -> Mapping[str, Facility]:
        self._by_name = self._by_name or {words_of(one.name): one for one in self._facilities}
        return self._by_name

    def _named_in(self, text: str) -> list[Facility]:
        own, named = words_of(_FIGURE.sub(" ", text[:_LONGEST_TEXT])).split(), self._named()
        phrases = {" ".join(own[at : at + count]) for at in range(len(own)) for count in range(1, _LONGEST_NAME)}
        return [named[phrase] for phrase in phrases if phrase in named and (len(phrase) > 2 or not phrase.isdigit())]

    def _stops_for(self, facility: Facility) -> bool:
        """In a plain list, a figure below the fixed ratings may only repeat what a conductor gives."""
        return not (self._doubts.is_plain and any(element.follows_air for element in facility.elements))

    def check_notes(self, table: Table) -> None:
        for line in table.lines:
            if line.row is None or not _FIGURE.search(text := line.text[:_LONGEST_TEXT]):
                continue
            if not (named := self._named_in(text)):
                text = _CAPACITY.sub(" ", text)
            if any(_could_limit(text, facility) for facility in named or self._facilities):
                self._doubts.add(
                    f"{table.sheet.place(line.row)}: is not read, but mentions a lower rating than the list's. Give "
                    f"that a row of its own, or if it limits nothing, add {table.sheet.ignore_cure(line.row)}.",
                    stops=any(_could_limit(text, one) and self._stops_for(one) for one in named),
                )

    def check_remarks(self, table: Table, rows: Sequence[Row]) -> None:
        grid, header = table.sheet.rows, table.header
        for position in header.ignored.keys() - header.reasons.keys():
            texts = {
                cell for cells in grid if isinstance(cell := cells[position], str) and ("A" in cell or "amp" in cell)
            }
            if not (figured := set(filter(_FIGURE.search, texts))):
                continue
            own = [(row, words_of(row.values["facility"])) for row in rows if grid[row.index][position] in figured]
            named = self._named()
            if lower := [row.index for row, name in own if _could_limit(grid[row.index][position], named.get(name))]:
                cause = f'column "{header.ignored[position]}" is not read, but mentions a lower rating'
                self._doubts.of_rows(table, lower, cause, "If that still holds, state it as the element's.")

    def check_sheet(self, sheet: Sheet) -> str:
        """For a sheet that is not read. Returns what the account should say of it, if anything."""
        labels = next((cells for index, cells in enumerate(sheet.rows) if len(sheet.filled(index)) > 1), sheet.rows[0])
        headers, doubtful, stops = [words_of(text_of(label)) for label in labels], [], False
        for index, cells in enumerate(sheet.rows):
            if verdicts := list(self._lower_figures(list(map(text_of, cells)), headers)):
                doubtful.append(index)
                stops = stops or any(verdicts)
        if not doubtful:
            return ""
        cause = "names a facility beside what may be a lower rating"
        self._doubts.add(
            f"{sheet.place()}, {sheet.list_rows(doubtful)}: {cause}, but the sheet is no facility list. Give it the "
            f'list\'s header, or if it limits nothing, add --ignore "{sheet.name}".',
            stops,
        )
        return cause

    def _lower_figures(self, texts: Sequence[str], headers: Sequence[str]) -> Iterator[bool]:
        """For each such figure in a row, whether it stops the run. A sentence never does."""
        for text, header in zip(texts, headers, strict=True):
            is_bare = text.isdigit() and 2 < len(text) < 6
            if not (_FIGURE.search(text[:_LONGEST_TEXT]) or is_bare) or (is_bare and _is_other_header(header)):
                continue
            is_cell = is_bare or bool(_FIGURE.fullmatch(text))
            is_rating = not is_bare or words.has(header, RATING_WORDS) or not self._doubts.is_plain
            named = [self._named().get(words_of(other)) for other in texts if other != text]
            for facility in [*filter(None, named), *([] if is_cell else self._named_in(text))]:
                if not words.is_no_rating(header) and _could_limit(f"{text} A" if is_bare else text, facility):
                    yield is_cell and is_rating and self._stops_for(facility)


@lru_cache(maxsize=256)
def _is_other_header(header: str) -> bool:
    return words.is_something_else(header) or words.has(header, f"kv|voltage|ft|m|mi|km|bus|{words.NO_RATING}")


def _could_limit(text: Cell, facility: Facility | None) -> bool:
    """Whether a text states a figure below every fixed rating of a facility."""
    if facility is None:
        return False
    fixed = [(one.rated_by.by_rating[0], one.kv) for one in facility.elements if isinstance(one.rated_by, FixedAmps)]
    least_amps = min((amps for amps, _ in fixed), default=float("inf"))
    least_mva = min((float(units.to_mva(amps, kv)) for amps, kv in fixed), default=float("inf"))
    current = without_history(text_of(text)[:_LONGEST_TEXT]) + text_of(text)[_LONGEST_TEXT:]
    figures = [(float(number.replace(",", "")), unit) for number, unit in _FIGURE.findall(current)]
    return any(
        number < 0.99 * least_mva if unit == "MVA" else words.LEAST_AMPS <= number < 0.99 * least_amps
        for number, unit in figures
    )
