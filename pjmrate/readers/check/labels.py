"""What the words around a legacy table say about its numbers."""

import re
from collections.abc import Iterable

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.readers.cells.sheets import Cell, Sheet, text_of

AMBIENT = r"(?<![a-z])(?:amb(?:ient)?|air|ta|tamb)(?![a-z])"
CONDUCTOR = r"(?<![a-z])(?:cond(?:uctor)?|bus|operating|max(?:imum)?|limit|tc)(?![a-z])"
_UNIT = r"(?:(?<![a-z0-9'])|(?<=\d)|(?<=deg))(f|c|fahrenheit|celsius|centigrade)(?![a-z])"
_NOT_AMPERES = (
    r"w ?/ ?(ft|m)\b|watts|heat (loss|gain)|delta ?t|film|density|viscosity|conductivity|resistance|\b(kf|q[csr]|mva|"
    r"mw)\b|differen|\bdiff\b"
)
_EMERGENCIES = {
    1440: r"(?<![\d.])24[ -]*h(ou)?(rs?)?(?![a-z])|\blte\b|long[ -]*term",
    60: r"(?<![\d.])(1|one)[ -]*h(ou)?(rs?)?(?![a-z])|\bste\b|short[ -]*term",
}


def words(cell: Cell) -> str:
    return units.tidy_number(text_of(cell).replace("℃", "°C").replace("℉", "°F")).casefold().replace("_", " ")


def says(pattern: str, text: str) -> bool:
    return re.search(pattern, text) is not None


def not_amperes(text: str) -> bool:
    return says(_NOT_AMPERES, text) and not says(r"\bamp|\(a\)", text)


def first(found: Iterable[object]) -> object:
    return next((value for value in found if value is not None), None)


def night_in(text: str) -> bool | None:
    night, day = says(r"night|no sun|without sun", text), says(r"\bday(time|light)?\b(?! of)|with sun|full sun", text)
    return night if night != day else None


def unit_in(text: str, subject: str = "") -> str | None:
    """The one temperature unit in a text, or the one that follows the subject's name."""
    if subject:
        other = CONDUCTOR if subject == AMBIENT else AMBIENT
        named = re.search(rf"{subject}((?:(?!{other}).)*)", text)
        text = named[1] if named else ""
    found = {unit[0] for unit in re.findall(_UNIT, text)}
    return found.pop() if len(found) == 1 else None


def temperature_in(text: str) -> float | None:
    found = re.findall(rf"(?<![\d.,])(-?\d+(?:[.,]\d+)?) *(?:°|deg\w*\.?)? *{_UNIT}", text)
    return units.TEMPERATURE.to_si(float(found[0][0].replace(",", ".")), found[0][1][0]) if len(found) == 1 else None


def wind_in(text: str) -> float | None:
    found = re.findall(r"(?<![\d.,])(\d+(?:[.,]\d+)?) *(fps|ft/s(?:ec)?|m/s|mph|knots?)\b", text)
    return units.SPEED.parse("".join(found[0]).replace(",", ".")) if len(found) == 1 else None


def rating_in(text: str, profile: Profile) -> str | None:
    """The one rating of the profile that a text names."""
    patterns = {profile.ratings[0].name: r"normal|continuous|\bnorm\b"}
    for rating in profile.ratings:
        own = "[ -]*".join(map(re.escape, re.findall(r"\d+|[^\W\d_]+", rating.name.casefold())))
        usual = patterns.get(rating.name) or (None if rating.duration else _EMERGENCIES.get(rating.minutes or 0))
        patterns[rating.name] = "|".join(filter(None, [rf"(?<![\w.]){own}(?!\w)", usual]))
    named = [name for name, pattern in patterns.items() if says(pattern, text)]
    return named[0] if len(named) == 1 else None


def titles(sheet: Sheet, top: int, left: int, right: int, taken: set[tuple[int, int]]) -> list[str]:
    """The lines of text above a table that belong to no other table, the nearest first, then the sheet's name."""
    lines = []
    for row in range(top - 1, -1, -1):
        free = [column for column, cell in enumerate(sheet.rows[row]) if cell != "" and (row, column) not in taken]
        # A title over this table's own columns wins; one further left covers tables that stand side by side.
        own = [column for column in free if left <= column <= right] or [column for column in free if column < left]
        if own:
            lines.append(" ".join(dict.fromkeys(words(sheet.rows[row][column]) for column in own)))
    return [*lines, words(sheet.name)]
