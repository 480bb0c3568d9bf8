"""Columns that say whether a reading is good."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import BLANKS, Column, Unclaimed
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.times.moments import factorized
from pjmrate.readers.cells.times.zones import spaced
from pjmrate.readers.series.fields import Fields
from pjmrate.readers.series.settings import GOOD_QUALITY, setting
from pjmrate.units import Flags, compact, plain_number

QUALITY = "quality:"  # the start of such a column's key
_HEADER = re.compile(r"quality|qual|qc|qa|flags?|questionable|validity|dq|dqf|stale")
_WEAK_HEADER = re.compile(r"status|state|good|bad|valid|suspect|failed|tlm|telemetry")
_OF_A_FAULT = re.compile(r"errors?|err|invalid|missing|ok")  # These head measurements and remarks too.
_OF_SOMETHING_ELSE = re.compile(r"(air|power|water) quality|\b(dst|repeated|holiday|weekend|peak|breaker|switch)\b")
_OF_A_MEASURED_ERROR = re.compile(r"%|\b(forecast|model|std|standard|percent|pct)\b")
_YES_OR_NO = re.compile(r"good|valid|bad|questionable|suspect|stale|failed|err|missing|ok$")
_NEGATED = re.compile(r"not?(err|bad|fail|stale|missing)|free")
_GOOD = re.compile(
    r"(good|ok(ay)?|valid|normal|pass(ed)?|actual|raw|measured|verified|interpolated|estimated|substituted|calculated)"
)
_BAD = re.compile(
    r"(bad|invalid|suspect|questionable|uncertain|doubtful|poor|stale|fail|error|^err|err$|missing|timeout|offline|rejected|"
    r"not(good|ok|valid)|no(data|good))"
)
_TRUTHS = {"true": True, "yes": True, "y": True, "1": True, "false": False, "no": False, "n": False, "0": False}
_OPC_GOOD = 192


def _verdict(cell: Cell) -> bool | None:
    """True for good; None where the cell alone does not say."""
    text = compact(text_of(cell)[:80])
    if text.startswith(("good", "noerr")) or text == "g":
        return True
    if _BAD.search(text) or text == "b":
        return False
    return True if _GOOD.match(text) else None


def _is_a_state(cell: Cell) -> bool:
    """Such as "Normal" or "Telemetry Failed"; a remark is longer, and "Poor" may be the visibility."""
    return len(text_of(cell).split()) <= 3 and "poor" not in text_of(cell).casefold()


def quality_column(unclaimed: Unclaimed) -> Column | None:
    """A "Status" of Open and Closed, or "Flags" that are remarks, are no such column."""
    heading = f"{unclaimed.words} {spaced(unclaimed.label)}".casefold()
    words = re.findall(r"[a-z]+", heading)
    distinct = set(unclaimed.cells)
    if not distinct or len(distinct) > 300 or _OF_SOMETHING_ELSE.search(heading):
        return None
    verdicts = [_verdict(cell) is not None for cell in distinct]
    coded = all(len(text_of(cell)) <= 3 or compact(text_of(cell)) in _TRUTHS for cell in distinct) or unclaimed.numeric
    if any(map(_HEADER.fullmatch, words)):
        is_quality = any(verdicts) or coded or not {"flag", "flags"} & set(words)
    elif any(map(_WEAK_HEADER.fullmatch, words)):
        is_quality = any(verdicts) or (coded and len(distinct) > 1)
    elif any(map(_OF_A_FAULT.fullmatch, words)) and not (unclaimed.units or _OF_A_MEASURED_ERROR.search(heading)):
        is_quality = any(verdicts) or (coded and len(distinct) <= 8 and not any("." in text_of(c) for c in distinct))
    else:
        is_quality = {compact(text_of(cell)) for cell in distinct} in ({"good", "bad"}, {"good"}, {"g", "b"})
        is_quality |= {_verdict(cell) for cell in distinct} == {True, False} and all(map(_is_a_state, distinct))
    return Column(f"{QUALITY}{unclaimed.position}", raw=True) if is_quality else None


def are_truths(cells: Sequence[Cell]) -> bool:
    return {compact(text_of(cell)) for cell in set(cells)} - {""} <= _TRUTHS.keys()


def _meanings(label: str, flags: Sequence[Cell]) -> list[bool | None]:
    texts = [compact(text_of(flag)) for flag in flags]
    if are_truths(flags) and _YES_OR_NO.search(compact(label)) and not _NEGATED.search(compact(label)):
        return [_TRUTHS.get(text) == bool(_verdict(label) is not False) for text in texts]
    numbers = [plain_number(text_of(flag)) for flag in flags]
    if _OPC_GOOD in numbers:
        return [None if number is None else _OPC_GOOD <= number < 256 for number in numbers]
    return [_verdict(flag) for flag in flags]


def bad_readings(fields: Fields, position: int) -> Flags:
    """0 is good in some systems and bad in others, so a code that is not known is refused."""
    cells, label = fields.cells(position), fields.labels[position]
    flags, which = factorized(cells)
    meanings = _meanings(label, flags)
    if named := setting(fields.reading, GOOD_QUALITY):
        good = {word.strip().casefold() for word in named.split(",")}
        meanings = [
            text_of(flag).casefold() in good or meaning is True for flag, meaning in zip(flags, meanings, strict=True)
        ]
    meanings = [True if flag in BLANKS else meaning for flag, meaning in zip(flags, meanings, strict=True)]
    unknown = [text_of(flag) for flag, meaning in zip(flags, meanings, strict=True) if meaning is None]
    if unknown and len(flags) > 1:
        commonest = text_of(Counter(cells).most_common(1)[0][0]) or "Good"
        raise InputError(
            f"{fields.sheet.place()}, {fields.name(position)}: cannot tell whether the flags "
            f"{', '.join(unknown[:8])} mark good readings or bad. List the good ones, like "
            f'--set "good_quality={commonest}", or use every reading with --ignore "{fields.sheet.file}!{label}".'
        )
    return np.array([meaning is False for meaning in meanings])[which]


def flags_by_column(fields: Fields, qualities: Sequence[int], measured: Sequence[int]) -> dict[int, Flags]:
    """The bad readings of each measured column."""
    bad = {position: np.zeros(len(fields), bool) for position in measured}
    for quality in qualities:
        if owners := _owners(fields.labels, quality, measured, alone=len(qualities) == 1):
            flagged = bad_readings(fields, quality)
            count_flagged(fields, quality, flagged)
            for position in owners:
                bad[position] |= flagged
    return bad


def count_flagged(fields: Fields, position: int, flagged: Flags) -> None:
    if flagged.any():
        place = f"{fields.name(position)}, {fields.where(np.flatnonzero(flagged))}"
        fields.account.leave(place, f"{flagged.sum()} flagged as not good, so missing")


def _owners(labels: Sequence[str], quality: int, measured: Sequence[int], alone: bool) -> list[int]:
    """The column that a flag's header names; else all, if it is the only one; else those since the flag before it."""
    subject = re.sub(
        f"{_OF_A_FAULT.pattern}|{_HEADER.pattern}|{_WEAK_HEADER.pattern}|code", "", compact(labels[quality])
    )
    stems = {position: compact(re.sub(r"[(\[].*", "", label)) for position, label in enumerate(labels) if label}
    others = {position: stem for position, stem in stems.items() if position != quality and subject}
    named = [position for position, stem in others.items() if stem == subject] or [
        position for position in measured if subject and subject in stems.get(position, "")
    ]
    if named or alone:
        return [position for position in named or measured if position in measured]
    before = [position for position in measured if position < quality]
    run = [position for position in before if set(range(position, quality)) <= set(before)]
    return run or list(measured)
