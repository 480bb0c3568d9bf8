"""Applies the units in titles, notes and sheet names to the columns that they can mean."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from pjmrate import units
from pjmrate.readers.cells.columns import Column, words_of
from pjmrate.readers.cells.headers import Found, Header
from pjmrate.readers.cells.notes import Line
from pjmrate.readers.cells.schema import Schema
from pjmrate.readers.cells.sheets import Sheet, text_of
from pjmrate.readers.cells.stated_units import (
    ELECTRIC,
    NOT_AMPERES,
    can_mean,
    is_unit,
    mentions,
    same_unit,
    suits_its_size,
    units_of_cell,
)
from pjmrate.readers.cells.stated_units.in_headers import Statement, disagreement, doubt, settled

_OF_THE_CONDUCTOR = re.compile(r"\b(conductor|limit|mot\b)", re.IGNORECASE)
_OF_ALL = re.compile(r"\b(all|units?|values|dimensions|temperatures)\b", re.IGNORECASE)
_IN_TITLES = (units.TEMPERATURE, units.SPEED, units.LENGTH, units.RESISTANCE, units.LINEAR_MASS, units.IRRADIANCE)


class Mention(NamedTuple):
    line: Line
    unit: str
    firm: bool
    positions: set[int]  # of the columns that it can mean
    binding: bool  # whether it surely means them, so that another unit in their headers is a fault


def with_title_units(sheet: Sheet, header: Header, lines: Sequence[Line]) -> tuple[Header, dict[Line, str]]:
    """Also tells which lines gave which unit."""
    found, used = [], dict[Line, str]()
    mentioned = [mention for line in lines for mention in _mentions_in(line, header)]
    stated = [mention for mention in mentioned if mention.firm]
    labels = [text_of(cell) for index in range(header.top, header.first_data_row) for cell in sheet.rows[index]]
    in_header = {unit for label in labels for unit in units_of_cell(label)} | {entry.unit for entry in header.found}
    for entry in header.found:
        own = [mention for mention in stated if entry.position in mention.positions]
        statements = [_statement(sheet, mention) for mention in own]
        # A unit that some header bears out is meant for that column.
        others = {entry.unit} if any(mention.line.position is not None for mention in own) else in_header
        borne_out = any(same_unit(entry.column, mention.unit, unit) for mention in own for unit in others)
        if own and entry.is_bare:
            entry = settled(sheet, entry, statements)
            used |= {mention.line: mention.unit for mention in own}
        elif own and own[0].binding and entry.unit in entry.column.by_unit and not (entry.fault or borne_out):
            entry = _contradicted(sheet, entry, statements[0])
        elif entry.is_bare:
            entry = _in_doubt(entry, [mention for mention in mentioned if mention.line.position == entry.position])
        found.append(entry)
    return replace(header, found=found), used


def _in_doubt(found: Found, loose: list[Mention]) -> Found:
    """A unit that merely comes up in a column's own comment may still be its unit."""
    for line, unit, *_ in loose:
        if not same_unit(found.column, unit, found.column.unit or "a"):
            cure = f'Put one in the header, or add --ignore "{line.other_sheet}".'
            return found._replace(fault=f"states no unit, and {line.place} speaks of {units.spelled(unit)}. {cure}")
    return found


def _contradicted(sheet: Sheet, found: Found, title: Statement) -> Found:
    if found.unit.startswith("amp") and title.unit in units.CURRENT.scales:
        return found._replace(unit=title.unit, stated=title.where)
    return found._replace(fault=disagreement(sheet, Statement(found.unit, found.stated), title))


def _statement(sheet: Sheet, mention: Mention) -> Statement:
    line = mention.line
    if line.other_sheet:
        return Statement(mention.unit, line.place, margin=line.other_sheet)
    where = "the sheet's name" if line.row is None else f"row {sheet.row_number(line.row)}"
    return Statement(mention.unit, where, line.row)


def _mentions_in_comment(line: Line, header: Header) -> list[Mention]:
    """One on the header of a column of numbers speaks of that column alone."""
    text = str(line.cells[0])
    stated = [(units.compact(text), True)] if is_unit(text) else mentions(text)
    own = [entry for entry in header.found if entry.position == line.position]
    return [
        Mention(line, unit, firm, {entry.position}, True)
        for unit, firm in stated
        for entry in own
        if can_mean(entry.column, unit)
    ]


def _mentions_in(line: Line, header: Header) -> list[Mention]:
    if line.position is not None:
        return _mentions_in_comment(line, header)
    stated = []
    for clause in re.split(r"[;,]|\. ", line.text[:1000]):
        for unit, firm in mentions(clause):
            takers = [entry for entry in header.found if can_mean(entry.column, unit)]
            named = _named_in(clause, [entry for entry in takers if entry.column.kind not in ELECTRIC])
            served = named or [entry for entry in takers if _can_serve(entry.column, unit)]
            if _OF_THE_CONDUCTOR.search(clause) and not re.search("amb|air", clause, re.IGNORECASE):
                served = [entry for entry in served if entry.column.key != "ambient"]
            binding = bool(named or _OF_ALL.search(clause)) or any(entry.column.kind in ELECTRIC for entry in served)
            stated.append(Mention(line, unit, firm, {entry.position for entry in served}, binding))
    return stated


def _can_serve(column: Column, unit: str) -> bool:
    """Whether a title that names no column can mean this one."""
    return column.kind in (*ELECTRIC, *_IN_TITLES) and suits_its_size(column, unit)


def _named_in(clause: str, columns: list[Found]) -> list[Found]:
    words = words_of(clause).split()
    phrases = {"".join(words[at : at + count]) for at in range(len(words)) for count in (1, 2, 3)}
    phrases |= {phrase.removesuffix("s") for phrase in phrases - {"temperatures", "temps"}}  # these are all of them
    names = {name for entry in columns for name in entry.column.names if name in phrases}
    fullest = {name for name in names if not any(name in other for other in names - {name})}
    return [entry for entry in columns if fullest.intersection(entry.column.names)]


def powers_in(text: str) -> list[str]:
    """The units of power that a text mentions, however loosely."""
    return [unit for unit, _ in mentions(text) if unit in NOT_AMPERES and any(unit in kind.scales for kind in ELECTRIC)]


def with_doubts(header: Header, schema: Schema, elsewhere: tuple[str, str] | None) -> Header:
    """A bare number is not taken for amperes where the file speaks of power. `elsewhere` is a place and its unit."""
    turned = [(f'column "{entry.label}"', entry.unit) for entry in header.found if entry.read_as is not entry.column]
    if not (spoken := turned[0] if turned else elsewhere):
        return header
    place, unit = spoken
    found = [
        entry._replace(fault=doubt(entry, schema, f"{place} speaks of {units.spelled(unit)}", unit))
        if entry.column.kind is units.CURRENT and entry.is_bare and not entry.column.unit
        else entry
        for entry in header.found
    ]
    return replace(header, found=found)
