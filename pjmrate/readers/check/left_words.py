"""Keeps a table from passing while words around it, or beside its ratings, could bear on it and were not understood."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from pjmrate.conductors.conductor import Conductor
from pjmrate.readers.cells.sheets import Sheet
from pjmrate.readers.check.findings import Aside, Findings, Written, ignoring
from pjmrate.readers.check.wording import statements
from pjmrate.readers.check.wording.labels import says, words
from pjmrate.readers.check.wording.remarks import Remark
from pjmrate.readers.check.wording.unread import QUANTITIES, Basis, has_other_words, is_unread_label, unread_in

_QUOTED = 60
_WORDS = "words: "
_A_UNIT = r"^(ft|m|fps|mph|(ft|m)/s(ec)?|(°|deg\.? ?)[fc]?)$"  # between a value and the same in another unit
_CURE = 'Restate each condition with one value, as in "Wind speed 2 ft/s"; or, to check without it, add'


def mark_unread(table: Written, basis: Basis, findings: Findings) -> None:
    """On a sheet that is neither the table's nor one of inputs, a label that we do not know is some other matter."""
    around = table.around
    of_inputs, elsewhere = around.workbook
    near = [*around.own, *(one for line in around.earlier for one in line), *around.closing, *of_inputs]
    for remarks, is_near in ((near, True), ([*around.names[:-1], *elsewhere], False)):
        by_row: dict[tuple[str, int | None], list[tuple[str, Any]]] = defaultdict(list)
        for remark in remarks:
            by_row[remark.sheet.name, remark.row] += remark.stated
        for remark in remarks:
            stated = by_row[remark.sheet.name, remark.row]
            own_basis = basis._replace(is_given=basis.is_given or not is_near)
            if remark.is_value or remark.is_clerical or (stated and says(_A_UNIT, words(remark.text))):
                continue
            if remark.given and not remark.stated and not remark.value_states:
                is_unread = is_unread_label(words(remark.text), words(remark.given), own_basis, is_near)
                left = [words(f"{remark.text} {remark.given}")] * is_unread
            else:
                left = unread_in(words(f"{remark.text} {remark.given}"), stated, own_basis)
            remark.unread |= dict.fromkeys(left)
    file_name = around.names[-1]  # Its figures are dates and versions.
    in_words = re.sub(r"\S*\d\S*", " ", words(file_name.text))
    file_name.unread |= dict.fromkeys(unread_in(in_words, file_name.stated, basis._replace(is_given=True)))


def report_remarks(sheet: Sheet, remarks: Sequence[Remark], findings: Findings) -> None:
    left = {}
    for remark in (one for one in remarks if one.unread):
        place = "its name" if remark.row is None else f"cell {sheet.cell_name(remark.row, remark.column)}"
        left[place] = list(map(_as_words, remark.unread))
    _report(sheet, left, findings)


def report_asides(table: Written, basis: Basis, by_name: Mapping[str, Sequence[Conductor]], findings: Findings) -> None:
    """For its headings, the names in its rows, and its columns that hold no ratings."""
    left: dict[str, list[str]] = defaultdict(list)
    for aside in dict.fromkeys(table.asides):
        if aside.name and aside.name not in by_name:
            continue
        own = basis._replace(conductors=by_name[aside.name]) if aside.name else basis
        left[aside.place] += (unread := _unread_aside(aside, own, findings))
        is_a_name = aside.name and not (aside.heading or unread)
        if is_a_name and has_other_words(words(aside.text), words(own.conductors[0].name)):
            findings.leave(table.sheet, aside.place + ", the other words beside its names", "remarks")
    _report(table.sheet, {place: list(dict.fromkeys(names)) for place, names in left.items() if names}, findings)


def _unread_aside(aside: Aside, basis: Basis, findings: Findings) -> list[str]:
    heading, text = words(aside.heading), words(aside.text)
    if aside.is_heading:
        stated = list(statements.in_text(text, findings.profile))
        return list(map(_as_words, unread_in(text, stated, basis._replace(is_given=True))))
    if not heading:
        return list(map(_as_words, unread_in(text, (), basis)))
    if aside.is_result and not says(QUANTITIES, heading):
        return []
    return [aside.heading] * is_unread_label(heading, text, basis, aside.is_a_factor)


def _as_words(text: str) -> str:
    """As --ignore takes them. Without the prefix it would leave out a whole sheet, column or row of that name."""
    text = " ".join(text.replace('"', "in").split())
    return _WORDS + (text if len(text) <= _QUOTED else text[:_QUOTED].rpartition(" ")[0] or text[:_QUOTED])


def _report(sheet: Sheet, left: Mapping[str, list[str]], findings: Findings) -> None:
    places, cures = [], []
    for place, names in left.items():
        for name in names:
            quoted = name.removeprefix(_WORDS)
            if findings.is_ignored(name):
                findings.leave(sheet, f'{place}, "{quoted}"', "--ignore names it")
            else:
                places.append(f'{place}, "{quoted}"')
                cures.append(ignoring(name))
    if places:
        findings.not_understood(sheet, places, f"{_CURE} {' '.join(dict.fromkeys(cures))}")
