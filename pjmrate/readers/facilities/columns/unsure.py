"""Columns that may hold ratings, though nothing says plainly of what. None is left in silence."""

from dataclasses import replace

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.catalog import Catalog
from pjmrate.readers.cells.columns import Column, Unclaimed, words_of
from pjmrate.readers.cells.finding.leftovers import unclaimed_columns
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.table import Table
from pjmrate.readers.facilities.columns import CONCERNS, RATING_CONCERNS, words
from pjmrate.readers.facilities.columns.cures import Cures
from pjmrate.readers.facilities.columns.devices import (
    PREFIX,
    SIDE_KV,
    Device,
    describes_the_rows_conductor,
    is_interrupting,
    lacks_a_unit,
)
from pjmrate.readers.facilities.columns.ratings import header_of, is_for_cooler_air, leave, prefix_of, rating_of
from pjmrate.readers.facilities.doubts import Doubts
from pjmrate.readers.facilities.voltage_words import is_lower, voltages_in

UNSURE = "unsure:"
_LEAST_MVA = 5.0
_THOUSANDS = ("ka", "kva")
_LIMITS = (45.0, 99.0)  # °C; a higher one is of the size of amperes


def claim_unsure(column: Unclaimed, is_only_sheet: bool) -> Column | None:
    """Holds a column back for `UnsureColumns`, so that a table which has no other ratings is still found."""
    if any(concern.fits(column) for concern in CONCERNS):
        return None
    is_wide = is_only_sheet and "facility" in column.keys and "element" not in column.keys
    is_of_ratings = ("kv" in column.keys or column.units) and not words.is_no_rating(column.words)
    may_be_a_list = is_only_sheet or "element" in column.keys or is_of_ratings
    is_of_amperes = is_wide and not _is_plainly_else(column) and words.holds_numbers(column, words.LEAST_AMPS)
    if is_of_amperes or (may_be_a_list and _is_a_rating(column)):
        return Column(f"{UNSURE}{column.position}", raw=True)
    return None


def _is_a_rating(column: Unclaimed) -> bool:
    if words.has(column.words, "notes?|remarks?|comments?") and not column.units:
        return False
    if words.cannot_limit(column):
        return False
    is_of_a_ct = words.has(column.words, "b?cts?|ratio|tap") and words.holds_ratios(column)
    return is_of_a_ct or any(concern.fits(column) for concern in RATING_CONCERNS)


def _is_plainly_else(column: Unclaimed) -> bool:
    if words.states_another_unit(column) or describes_the_rows_conductor(column):
        return True
    return words.is_something_else(column.words) or words.cannot_limit(column)


class UnsureColumns:
    def __init__(self, table: Table, profile: Profile, catalog: Catalog, doubts: Doubts) -> None:
        self._table, self._profile, self._catalog, self._doubts = table, profile, catalog, doubts
        self._held = [found for found in table.header.found if found.column.key.startswith(UNSURE)]
        for found in self._held:
            leave(table, found, "may be a rating")
        self._cures = Cures(table, profile)

    def judge(self, devices: list[Device]) -> None:
        table, held = self._table, {found.position for found in self._held}
        self._judge_read_columns(devices)
        columns = unclaimed_columns(table.sheet, table.header, [*table.body.data, *table.body.beside], table.blanks)
        columns = [one for one in columns if "--ignore" not in table.header.reasons.get(one.position, "") and one.cells]
        for column in sorted(columns, key=lambda one: min(words.numbers_in(one), default=0)):
            column = replace(column, words=column.words or words_of(self._cures.header(column.position)))
            if column.position in held or (_is_a_rating(column) and column.label != "" and not self._gave_way(column)):
                self._refuse(column.position, self._of_a_rating(column))
            elif words.is_a_second_voltage(column) and _is_below_kv(table, column.position):
                cure = f"Correct the kv of those rows, or leave it out with {self._cures.ignore(column.position)}."
                self._refuse(column.position, ("states a lower voltage than kv, so the MVA may be too high", cure))
            elif not _is_plainly_else(column) and (doubt := self._of_an_unknown(column, bool(devices))):
                self._doubts.of_column(table, column.position, *doubt, stops=bool(devices))

    def _gave_way(self, column: Unclaimed) -> bool:
        """To the column that --column names in its place."""
        return column.position in self._table.header.reasons and not words.has(column.words, "line|circuit")

    def _refuse(self, position: int, doubt: tuple[str, str]) -> None:
        self._doubts.of_column(self._table, position, *doubt, stops=True)

    def _of_a_rating(self, column: Unclaimed) -> tuple[str, str]:
        """The cause and the cure."""
        cures, at = self._cures, column.position
        header, ignore = cures.header(at), cures.ignore(at)
        if is_interrupting(column) or words.is_no_rating(column.words):
            return "holds currents, but seems to be no continuous rating", f"Leave it out with {ignore}."
        if is_for_cooler_air(header):
            return self._of_cooler_air(at)
        if words.holds_ratios(column):
            return self._of_ratios(column)
        if any(unit in units.MW.scales for unit in column.units):
            return "is in MW, which is no rating in amperes or MVA", f"Convert it, or leave it out with {ignore}."
        if not (mapping := cures.as_rating(at, column.units)):
            cause = "may be an emergency rating, but none of the profile's is left that it could safely serve"
            return cause, f"Use a profile that has one of its duration, or leave it out with {ignore}."
        is_summer = words.has(column.words, "summer") and not words.has(column.words, words.EMERGENCY)
        cause = "may be an emergency rating" if words.has(column.words, words.EMERGENCY) else "may be a rating"
        return cause, f"Read it with {mapping}." + f" If it is none, add {ignore}." * (not is_summer)

    def _of_cooler_air(self, position: int) -> tuple[str, str]:
        cause = "is for cooler air than a summer day's, but a fixed rating holds all year"
        cures, name = self._cures, self._cures.device_name(position).casefold()
        others = [one.position for one in self._table.header.found if rating_of(one, self._profile) == 0]
        others += [one.position for one in self._held]
        warmer = [cures.device_name(at).casefold() for at in others if not is_for_cooler_air(cures.header(at))]
        if not (name in warmer or (not name and (warmer or "conductor" in self._table.keys))):
            return cause, "Add the summer ratings, or give the element a table."
        return cause, f"Give the element a table, or leave the column out with {self._cures.ignore(position)}."

    def _of_ratios(self, column: Unclaimed) -> tuple[str, str]:
        cures, at = self._cures, column.position
        cure = "Write each as the one tap in use, like 800:5."
        if all(map(words.primary_amps, column.cells)):
            cure = f"Rate each CT at its primary amperes with {cures.mapping(at, 'ratio', cures.spare_name(at))}."
        return "may be a CT's ratio", f"{cure} If the list rates those CTs already, add {cures.ignore(at)}."

    def _of_an_unknown(self, column: Unclaimed, beside_devices: bool) -> tuple[str, str] | None:
        cures, at, header = self._cures, column.position, self._table.header
        otherwise = f"If it is something else, add {cures.ignore(at)}."
        in_mva = beside_devices and any(found.read_as.kind is units.MVA for found in header.found)
        if words.holds_ratios(column):
            return self._of_ratios(column)
        if words.holds_conductors(column, self._catalog):
            mapping = cures.mapping(at, "conductor", cures.spare_name(at))
            return "may name conductors", f"Read it with {mapping}. {otherwise}"
        if words.holds_numbers(column, _LEAST_MVA if in_mva else words.LEAST_AMPS):
            if is_for_cooler_air(cures.header(at)) or not (mapping := cures.as_rating(at, column.units)):
                return "may be a rating", f"Leave it out with {cures.ignore(at)}."
            return "may be a device's rating", f"Read it with {mapping}. {otherwise}"
        if "conductor" in header.keys and "limit_c" not in header.keys and words.holds_numbers(column, *_LIMITS):
            return "may be a temperature limit", f"Read it with {cures.mapping(at, 'limit_c', '')}. {otherwise}"
        return None

    def _judge_read_columns(self, devices: list[Device]) -> None:
        table, cures = self._table, self._cures
        rated = [found for found in table.header.found if rating_of(found, self._profile) is not None]
        cooler = [found for found in rated if is_for_cooler_air(header_of(table, found))]
        for found in cooler:
            cause, cure = self._of_cooler_air(found.position)
            self._doubts.of_column(table, found.position, cause, cure, stops="--ignore" in cure, is_read=True)
        self._judge_rivals([found for found in rated if found not in cooler and not prefix_of(found)])
        for found in table.header.found:
            key, at = found.column.key, found.position
            if lacks_a_unit(table, found):
                mapping = cures.in_its_unit(at, rating_of(found, self._profile) or 0, cures.spare_name(at))
                cure = f"Read it with {mapping}. If it is something else, add {cures.ignore(at)}."
                self._refuse(at, ("may hold ratings, but states no unit", cure))
            elif key.startswith(SIDE_KV) and key.removeprefix(SIDE_KV) not in {one.side for one in devices} | {"high"}:
                cure = 'Put "LV" or "Tertiary" in the header of each device on that side.'
                self._refuse(at, ("is the voltage of a side that no device's header names", cure))

    def _judge_rivals(self, rated: list[Found]) -> None:
        """Of two columns that are read as one rating, leaving out either could drop the lower."""
        table, first = self._table, dict[str, Found]()
        if sum(found.column.key == "element" for found in table.header.found) > 1:
            return  # two tables side by side, which their names give away
        for found in rated:
            other = first.setdefault(found.read_as.key, found)
            if (
                other is found
                or (other.unit in _THOUSANDS) != (found.unit in _THOUSANDS)
                or not _differ(table, other, found)
            ):
                continue
            name = self._cures.spare_name(found.position)
            if (f"{PREFIX}{words_of(name)}:amps") in table.keys and not rating_of(found, self._profile):
                name = table.sheet.column_name(found.position).title()
            unit = "mva" if found.read_as.kind is units.MVA else "a"
            mapping = self._cures.in_its_unit(found.position, rating_of(found, self._profile) or 0, name, [unit])
            cause = f'disagrees with column "{header_of(table, other)}", which is also read as {found.read_as.key}'
            self._refuse(found.position, (cause, f"Remove the one that is wrong, or let the lower count: {mapping}."))


def _is_below_kv(table: Table, position: int) -> bool:
    """A row that states no kv may take the highest."""
    kv = next(found for found in table.header.found if found.column.key == "kv")
    pairs = set(zip(table.cells_of(kv), (table.sheet.rows[index][position] for index in table.body.data), strict=True))
    highest = max((words.leading_number(own) or 0 for own, _ in pairs), default=0)
    return any(
        is_lower(other, words.leading_number(own) or highest)
        for own, cell in pairs
        for other in voltages_in(f"{text_of(cell).casefold().removesuffix('kv').strip()} kV")
    )


def _differ(table: Table, first: Found, second: Found) -> bool:
    pairs = set(zip(table.cells_of(first), table.cells_of(second), strict=True))
    numbers = [(words.leading_number(one), words.leading_number(other)) for one, other in pairs]
    return any(one and other and abs(one - other) > 0.01 * one + 1 for one, other in numbers)
