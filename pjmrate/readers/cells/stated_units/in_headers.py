"""Settles each column's unit from the cells of its header. Two statements that disagree are a fault."""

import re
from dataclasses import replace
from typing import NamedTuple

from pjmrate import units
from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.headers import Found, Header, group_heading, header_cells
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Sheet
from pjmrate.readers.cells.stated_units import ELECTRIC, can_mean, is_unit, same_unit, units_of_cell
from pjmrate.units import compact

IN_HEADER = "the header"


class Statement(NamedTuple):
    unit: str
    where: str
    row: int | None = None  # that --ignore could take away
    margin: str = ""  # likewise, a comment or a print header


def with_header_units(sheet: Sheet, schema: Schema, header: Header) -> Header:
    found = []
    for entry in header.found:
        # A header's unit that does not fit is refused as it is.
        is_open = entry.column.kind and (not entry.unit or entry.unit in entry.column.by_unit)
        entry = settled(sheet, entry, _statements(sheet, schema, header, entry)) if is_open else entry
        if entry.column.kind is units.CURRENT and entry.is_bare and (word := _word_under(sheet, header, entry)):
            entry = entry._replace(fault=doubt(entry, schema, f'"{word}" under it is none that is known'))
        if entry.column.kind is units.CURRENT and entry.unit and not (is_open or is_unit(entry.unit)):
            entry = entry._replace(misfit=_not_a_unit(entry, schema))
        found.append(entry)
    return replace(header, found=found)


def _seconds(text: str) -> float | None:
    try:
        return units.DURATION.parse(text)
    except InputError:
        return None


def _not_a_unit(found: Found, schema: Schema) -> str:
    """A rating for a stated time holds for any shorter one, so the longest of ours within it is offered."""
    words = re.split(r"[(\[]", found.label)[-1].rstrip(" )]")
    cause, key = f'"{words}" in its header is not a unit of current.', found.column.key
    if stated := _seconds(words.replace("-", " ")):
        lengths = {one.key: _seconds(one.key.partition("_")[2]) for one in schema.columns if one.kind is units.CURRENT}
        within = sorted((length, own) for own, length in lengths.items() if length and length <= stated)
        if not within:
            return f'{cause} No rating here is as short as that. Leave it out with --ignore "{found.label}".'
        key = within[-1][1]
    return f'{cause} If it holds amperes, and serves as {key}, add --column "{key}_in_a={found.label}".'


def _word_under(sheet: Sheet, header: Header, found: Found) -> str:
    texts = [text for index, text in header_cells(sheet, header, found.position) if index > header.label_rows[-1]]
    return next((text for text in texts if compact(text)), "")


def doubt(found: Found, schema: Schema, reason: str, other_unit: str = "", or_amperes: bool = True) -> str:
    """Why a bare number is not taken for amperes, and the options that settle it."""
    names = [f"{found.column.key}_in_{unit}" for unit in (other_unit, "a" * or_amperes) if unit]
    cures = " or ".join(f'--column "{name}={found.label}"' for name in names if schema.knows(name))
    return f"states no unit, and {reason}. Put one in the header{cures and ', or add '}{cures}."


def settled(sheet: Sheet, found: Found, statements: list[Statement]) -> Found:
    if not statements:
        return found
    first, *others = statements
    other = next((other for other in others if not same_unit(found.column, first.unit, other.unit)), None)
    return found._replace(unit=first.unit, stated=first.where, fault=disagreement(sheet, first, other) if other else "")


def disagreement(sheet: Sheet, first: Statement, second: Statement) -> str:
    row = second.row if second.row is not None else first.row
    cure = f", or add {sheet.ignore_cure(row)}" if row is not None else ""
    if margin := second.margin or first.margin:
        cure = f', or add --ignore "{margin}"'
    return (
        f"{first.where} gives the unit as {units.spelled(first.unit)}, but {second.where} as "
        f"{units.spelled(second.unit)}. Correct one{cure}."
    )


def _statements(sheet: Sheet, schema: Schema, header: Header, found: Found) -> list[Statement]:
    column = found.column
    by_option = found.mapped and found.unit == schema.named(found.mapped)[1]
    statements = [Statement(found.unit, "--column" if by_option else IN_HEADER)] if found.unit else []
    for index, text in header_cells(sheet, header, found.position):
        if index in header.label_rows:
            statements += [Statement(unit, IN_HEADER) for unit in _in_label(column, text, found.label)]
        else:
            stated = _beside_label(column, text, above=index < header.label_rows[0])
            statements += [Statement(unit, f"row {sheet.row_number(index)}", index) for unit in stated]
    if not statements:
        stated = [
            unit for unit in units_of_cell(group_heading(sheet, header, found.position)) if can_mean(column, unit)
        ]
        statements = [Statement(unit, f"row {sheet.row_number(header.top)}") for unit in stated]
    # "Amps" names the quantity, and something else may still say kA.
    if any(statement.unit == "ka" for statement in statements):
        return [
            statement for statement in statements if not (statement.unit.startswith("amp") and statement.row is None)
        ]
    return statements


def _in_label(column: Column, text: str, label: str) -> list[str]:
    if len(text) == 1 and text == label:
        return []  # a phase's letter
    return [unit for unit in units_of_cell(text) if can_mean(column, unit)]


def _beside_label(column: Column, text: str, above: bool) -> list[str]:
    """The units in a cell over or under a label. One of another quantity counts too, so that it is refused."""
    unit = compact(text)
    if (
        is_unit(text)
        and column.kind not in (units.NUMBER, units.ANGLE)
        and (len(unit) > 1 or (column.kind in ELECTRIC and not above))
    ):
        return [unit]
    return [unit for unit in units_of_cell(text) if can_mean(column, unit)]
