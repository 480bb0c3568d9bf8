"""Settles each column's unit from all that is stated about it. Two statements that disagree are a fault."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from pjmrate import units
from pjmrate.readers.cells.columns import BLANKS, Column, words_of
from pjmrate.readers.cells.headers import Found, Header
from pjmrate.readers.cells.notes import Line
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Sheet, text_of
from pjmrate.readers.cells.stated_units import ELECTRIC, NOT_AMPERES, is_unit, mentions, units_in
from pjmrate.units import compact

IN_HEADER = "the header"
_UNITS_HEADER = re.compile(r"(.*?)(?:eng|engineering)?(?:units?|uom|unitofmeasure)\d*|eu")
_ROWS_SAMPLED = 500
_IN_TITLES = (units.TEMPERATURE, units.SPEED, units.LENGTH, units.RESISTANCE, units.LINEAR_MASS, units.IRRADIANCE)


class Statement(NamedTuple):
    unit: str
    where: str
    row: int | None = None  # that --ignore could take away


def same_unit(column: Column, first: str, second: str) -> bool:
    one, other = column.by_unit.get(first), column.by_unit.get(second)
    if not (one and one.kind and one is other):
        return first == second
    return one.kind.to_si(1, first) == one.kind.to_si(1, second)


def header_cells(sheet: Sheet, header: Header, position: int) -> list[tuple[int, str]]:
    rows = range(header.top, header.first_data_row)
    return [(index, text_of(cell)) for index in rows if (cell := sheet.rows[index][position]) != ""]


def group_cell(sheet: Sheet, header: Header, position: int) -> tuple[int, str] | None:
    """The heading to the left that also spans this column, as a merged cell does once it is saved as text."""
    cells = sheet.rows[header.top]
    if header.top == header.label_rows[-1] or cells[position] != "":
        return None
    return next(((header.top, text_of(cell)) for cell in reversed(cells[:position]) if cell != ""), None)


def units_of_cell(text: str) -> list[str]:
    return [compact(text)] if is_unit(text) else [unit for unit, _ in mentions(text)]


def with_header_units(sheet: Sheet, schema: Schema, header: Header) -> Header:
    found = [_settled(sheet, schema, header, entry) if entry.column.kind else entry for entry in header.found]
    return _with_columns_of_units(sheet, replace(header, found=found))


def _concerns(column: Column, unit: str) -> bool:
    """Whether a unit can be meant for a column, rightly or not."""
    return unit in column.by_unit or (column.kind in ELECTRIC and (unit in NOT_AMPERES or unit in units.CURRENT.scales))


def _settled(sheet: Sheet, schema: Schema, header: Header, found: Found) -> Found:
    column = found.column
    by_option = found.mapped and found.unit == schema.named(found.mapped)[1]
    statements = [Statement(found.unit, "--column" if by_option else IN_HEADER)] if found.unit else []
    implied = None
    for index, text in header_cells(sheet, header, found.position):
        if index not in header.label_rows:
            where = f"row {sheet.row_number(index)}"
            statements += [
                Statement(unit, where, index)
                for unit in _beside_label(column, text, found, index < header.label_rows[0])
            ]
        elif compact(text) in column.names:
            # "Amps" names the quantity, and a row of units may still say kA.
            implied = next(
                (
                    Statement(unit, IN_HEADER)
                    for unit in units_of_cell(text)
                    if len(unit) > 1 and unit in column.by_unit
                ),
                implied,
            )
        else:
            stated = units_of_cell(text) if len(text) > 1 or text != found.label else []
            statements += [
                Statement(unit, IN_HEADER)
                for unit in stated
                if _concerns(column, unit) and not _is_scaled(column, unit, found.unit)
            ]
    if not (statements or implied) and (group := group_cell(sheet, header, found.position)):
        where = f"row {sheet.row_number(group[0])}"
        statements = [Statement(unit, where) for unit in units_of_cell(group[1]) if _concerns(column, unit)]
    if implied and not (statements and column.by_unit.get(statements[0].unit) is column.by_unit[implied.unit]):
        statements.insert(0, implied)
    if not statements:
        return found
    first, *others = statements
    other = next((other for other in others if not same_unit(column, first.unit, other.unit)), None)
    return found._replace(
        unit=first.unit, stated=first.where, fault=_disagreement(sheet, first, other) if other else ""
    )


def _is_scaled(column: Column, word: str, unit: str) -> bool:
    """Whether a header reads like "Amps (kA)", where the word only names the quantity."""
    return bool(unit) and word.startswith("amp") and column.by_unit.get(unit) is column.by_unit.get(word)


def _beside_label(column: Column, text: str, found: Found, above: bool) -> list[str]:
    """The units in a cell over or under a label. Under amperes, even a unit that we do not know must not be lost."""
    if column.kind is units.NUMBER or text in BLANKS:
        return []
    if is_unit(text) and (len(compact(text)) > 1 or not above):
        harmless = column.kind not in ELECTRIC and compact(text) not in column.by_unit and len(compact(text)) == 1
        return [] if harmless else [compact(text)]
    return [unit for unit in units_of_cell(text) if _concerns(column, unit)]


def _disagreement(sheet: Sheet, first: Statement, second: Statement) -> str:
    row = second.row if second.row is not None else first.row
    cure = f", or add {sheet.ignore_cure(row)}" if row is not None else ""
    return (
        f"{first.where} gives the unit as {units.spelled(first.unit)}, but {second.where} as "
        f"{units.spelled(second.unit)}. Correct one{cure}."
    )


def _with_columns_of_units(sheet: Sheet, header: Header) -> Header:
    found, ignored = list(header.found), dict(header.ignored)
    sampled = sheet.rows[header.first_data_row : header.first_data_row + _ROWS_SAMPLED]
    for position in range(len(sheet.rows[0])):
        if position in header.reasons or any(entry.position == position for entry in found):
            continue
        written = {compact(text_of(row[position])) for row in sampled if row[position] not in BLANKS}
        if owners := _owners(header.ignored.get(position, ""), position, written - {""}, found):
            found = [entry._replace(unit_position=position) if entry in owners else entry for entry in found]
            ignored.pop(position, None)
    return replace(header, found=found, ignored=ignored)


def _owners(label: str, position: int, written: set[str], found: list[Found]) -> list[Found]:
    """The value columns that a column of units serves."""
    named = _UNITS_HEADER.fullmatch(compact(label))
    free = {entry.position: entry for entry in found if entry.column.kind and entry.unit_position is None}
    if named and named[1] and (owners := [entry for entry in free.values() if named[1] in _names(entry)]):
        return owners
    # Under another heading, A or C is more likely a phase, and "Unit" may hold a generator's name.
    if not named or named[1]:
        if not (written and all(map(is_unit, written)) and max(map(len, written)) > 1) or named:
            return []
        written = {unit for unit in written if len(unit) > 1}
    takers = {at: entry for at, entry in free.items() if any(_concerns(entry.column, unit) for unit in written)}
    if not named:
        takers = {at: entry for at, entry in takers.items() if not entry.unit and written - {"pct", "percent"}}
    side = -1 if position - 1 in takers else 1
    owners = []
    while (position := position + side) in takers and takers[position].column.kind is (owners or [takers[position]])[
        0
    ].column.kind:
        owners.append(takers[position])
    owners = owners or list(takers.values())
    if any(entry.column.kind in ELECTRIC for entry in owners):
        owners = [entry for entry in takers.values() if entry.column.kind in ELECTRIC]
    return [entry for entry in owners if not entry.unit or entry.unit.startswith("amp")] or owners[:1]


def _names(found: Found) -> set[str]:
    stem = compact(re.sub(r"[(\[].*", "", found.label))
    return {stem, *found.column.names, compact(found.column.kind.name if found.column.kind else "")}


def with_title_units(sheet: Sheet, header: Header, lines: Sequence[Line]) -> tuple[Header, dict[Line, str]]:
    """Applies the units in titles, notes and the sheet's name, and tells which lines gave which."""
    found, used = list(header.found), dict[Line, str]()
    stated = [(line, *about) for line in lines for about in _title_units(line, header)]
    labels = [text_of(cell) for index in range(header.top, header.first_data_row) for cell in sheet.rows[index]]
    in_header = {unit for label in labels for unit in units_of_cell(label)} | {entry.unit for entry in found}
    for at, entry in enumerate(found):
        own = [(line, unit, firm) for line, unit, firm, positions in stated if entry.position in positions]
        if not own or entry.fault or entry.unit_position is not None:
            continue
        statements = [Statement(unit, _where(sheet, line), line.row) for line, unit, firm in own if firm]
        if entry.unit:
            # A title's unit that some header bears out is meant for that column.
            if statements and not any(same_unit(entry.column, s.unit, unit) for s in statements for unit in in_header):
                found[at] = _overruled(sheet, entry, statements[0])
        elif statements:
            first = statements[0]
            other = next((s for s in statements if not same_unit(entry.column, first.unit, s.unit)), None)
            fault = _disagreement(sheet, first, other) if other else ""
            found[at] = entry._replace(unit=first.unit, stated=first.where, fault=fault)
            used |= {line: unit for line, unit, firm in own if firm}
        elif doubts := [(line, unit) for line, unit, _ in own if _is_not_its_own(entry.column, unit)]:
            found[at] = entry._replace(fault=_doubt(sheet, *doubts[0]))
    return replace(header, found=found), used


def _is_not_its_own(column: Column, unit: str) -> bool:
    return unit in NOT_AMPERES and column.by_unit.get(unit) is not column


def _doubt(sheet: Sheet, line: Line, unit: str) -> str:
    cure = f", or add {sheet.ignore_cure(line.row)}" if line.row is not None else ""
    return f"states no unit, and {_where(sheet, line)} speaks of {units.spelled(unit)}. Put one in the header{cure}."


def _overruled(sheet: Sheet, found: Found, title: Statement) -> Found:
    if found.unit.startswith("amp") and title.unit in units.CURRENT.scales:
        return found._replace(unit=title.unit, stated=title.where)
    return found._replace(fault=_disagreement(sheet, Statement(found.unit, found.stated), title))


def _where(sheet: Sheet, line: Line) -> str:
    return "the sheet's name" if line.row is None else f"row {sheet.row_number(line.row)}"


def _title_units(line: Line, header: Header) -> list[tuple[str, bool, set[int]]]:
    """Each unit in a line, whether it is firmly stated, and the positions of the columns that it speaks of."""
    stated = []
    for clause in re.split(r"[;,]|\. ", line.text[:1000]):
        firm_ones = units_in(clause)
        for unit, _ in mentions(clause):
            takers = [entry for entry in header.found if _concerns(entry.column, unit)]
            named = _named_in(clause, [entry for entry in takers if entry.column.kind not in ELECTRIC])
            served = named or [entry for entry in takers if _title_can_serve(entry.column, unit, unit in firm_ones)]
            stated.append((unit, unit in firm_ones, {entry.position for entry in served}))
    return stated


def _title_can_serve(column: Column, unit: str, firm: bool) -> bool:
    """Whether a title that names no column can mean this one. Inches are not for an elevation, nor feet for a wall."""
    if column.kind is units.LENGTH:
        return (units.LENGTH.scales[unit] > 0.1) == (column.plausible[1] > 100)
    if column.kind in ELECTRIC:
        return firm or unit not in ("pct", "percent")
    return column.kind in _IN_TITLES


def _named_in(clause: str, columns: list[Found]) -> list[Found]:
    words = words_of(clause).split()
    phrases = {"".join(words[at : at + count]) for at in range(len(words)) for count in (1, 2, 3)}
    phrases |= {phrase.removesuffix("s") for phrase in phrases}
    names = {name for entry in columns for name in entry.column.names if name in phrases}
    fullest = {name for name in names if not any(name in other for other in names - {name})}
    return [entry for entry in columns if fullest.intersection(entry.column.names)]
