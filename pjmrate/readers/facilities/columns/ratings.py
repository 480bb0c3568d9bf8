"""Checks that each column of ratings is for the duration and the season that it is read as."""

import re
from dataclasses import replace

from pjmrate.assumptions.profile import Profile
from pjmrate.errors import warn
from pjmrate.readers.cells.columns import words_of
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.table import Table
from pjmrate.readers.facilities.columns import amps_or_mva, rating_keys
from pjmrate.readers.facilities.columns.durations import defined_in, kinds_in, lasts, minutes_in, served_by
from pjmrate.readers.facilities.columns.words import COOLER, full_header, has


def rating_of(found: Found, profile: Profile) -> int | None:
    """The position of the rating that a column is read as, for the row's element or for a device."""
    key = found.column.key.rpartition(":")[2]
    return next((at for at, keys in enumerate(rating_keys(profile)) if key in keys), None)


def prefix_of(found: Found) -> str:
    """What its key has before the rating's: nothing for the row's own element."""
    return "".join(found.column.key.rpartition(":")[:2])


def header_of(table: Table, found: Found) -> str:
    return full_header(table.sheet, table.header, found.position)


def put(table: Table, found: Found) -> None:
    """Reads a column otherwise."""
    columns = [found if one.position == found.position else one for one in table.header.found]
    table.header = replace(table.header, found=columns)
    table.describe(found.column.key, f'headed "{header_of(table, found)}"')


def leave(table: Table, found: Found, reason: str) -> None:
    table.header = table.header.without(found.position, found.label, reason)
    place = table.column_place(found.position)
    table.note(("column", found.position), place, False, reason, place)


def fit_durations(table: Table, profile: Profile) -> None:
    """A figure for 4 hours is no 24-hour rating, whatever it is called. It serves the next shorter one, or none."""
    lines = {line.text: line for line in (*table.lines, *table.notes_elsewhere)}
    defined = defined_in(lines)
    too_short = []
    for found in table.header.found:
        if not (position := rating_of(found, profile)):
            continue
        header = header_of(table, found)
        if minutes_in(f"1{found.unit}" if found.unit.isalpha() else found.unit):
            put(table, found := _in_the_normal_unit(table, found, profile))
        stated = minutes_in(header)
        for kind in [] if stated else [kind for kind in kinds_in(header) if kind in defined]:
            stated.append(defined[kind][0])
            table.use_line(lines[defined[kind][1]], "how long the emergency ratings last")
        if stated and min(stated) < (lasts(profile.ratings[position]) or 0):
            too_short.append((min(stated), found))
    for _, found in too_short:
        put(table, found._replace(column=replace(found.column, key="unsettled", alternatives=())))
    for minutes, found in sorted(too_short, key=lambda pair: pair[0]):
        _shorten(table, found, minutes, profile)


def _in_the_normal_unit(table: Table, found: Found, profile: Profile) -> Found:
    """For a header such as "LTE (4 hr)", whose brackets hold no unit."""
    for normal in table.header.found:
        if rating_of(normal, profile) == 0 and prefix_of(normal) == prefix_of(found):
            unit = normal.unit or ("mva" if normal.column.key.endswith("mva") else "")
            return normal._replace(column=found.column, position=found.position, label=found.label, unit=unit)
    return found


def _shorten(table: Table, found: Found, minutes: float, profile: Profile) -> None:
    prefix, meant = prefix_of(found), profile.ratings[rating_of(found, profile) or 0]
    taken = {rating_of(other, profile) for other in table.header.found if prefix_of(other) == prefix}
    duration = f"{minutes / 60:g} h" if minutes >= 60 else f"{minutes:g} min"
    cause = f'is stated for {duration}, too short for the rating "{meant.name}"'
    if free := [at for at in served_by(minutes, profile) if at not in taken]:
        column = amps_or_mva(rating_keys(profile, prefix)[free[0]])
        is_mva = found.column.kind is not column.kind
        put(table, found._replace(column=column.alternatives[0] if is_mva else column, mapped=None))
        outcome = f'it serves "{profile.ratings[free[0]].name}"'
    else:
        leave(table, found, cause)
        outcome = "it is not used"
    warn(
        f'{table.sheet.file}: column "{header_of(table, found)}" {cause}, so {outcome}. '
        "A profile can have ratings of your own durations."
    )


def is_for_cooler_air(header: str) -> bool:
    words = words_of(header)
    return has(words, COOLER) and not has(words, "summer|day")


def cooler_title(text: str) -> bool:
    """Whether a title or a sheet's name says that its ratings are for cooler air. "Spring Hill" is a place."""
    words = words_of(text)
    between = r"(?:\d+|season|seasonal|normal|emergency|thermal|facility|equipment|line|for|in|the|time) "
    ratings = r"ratings?|limits?|ampacit\w+"
    about = has(words, f"(?:{COOLER}) (?:{between})*(?:{ratings})|(?:{ratings}) (?:{between})*(?:{COOLER})$")
    return bool(about or re.fullmatch(rf"(?:{COOLER})(?: \d+)*", words)) and not has(words, "summer|day")
