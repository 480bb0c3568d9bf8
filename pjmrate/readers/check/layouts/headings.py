"""What the headings of a grid's columns say: a condition of each row, or the meaning of the ratings under them."""

import re

from pjmrate.errors import InputError
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.table import AMBIENT_COLUMN
from pjmrate.readers.cells.values import DITTOS, ColumnReader
from pjmrate.readers.check.columns import NO_VALUE, condition_named, only_possible_unit
from pjmrate.readers.check.findings import Findings
from pjmrate.readers.check.layouts.extent import Extent
from pjmrate.readers.check.wording import labels, statements
from pjmrate.readers.check.wording.labels import first, is_number, says, words
from pjmrate.readers.check.wording.statements import Facts

_COOLEST_USUAL_LIMIT = 70.0  # °C
_OF_A_RATING = r"(?i)normal|continuous|emergency|emerg\.?|\b[ls]te\b|\b(24|1)[ -]*h(ou)?r?\b"
_PERIOD_AND_UNIT = r"(?i)\b(day|night)(time)?\b|\bamp(s|eres)\b|\bmva\b|[(\[](k?a|)[)\]]"


def condition_in(grid: Extent, column: int, findings: Findings) -> tuple[str, Found] | None:
    """The key under which a column states a condition of its rows, and how to read it."""
    written = grid.written_headings(column) or [text_of(cell) for cell in grid.above(column) if cell != ""][:1]
    cells = [grid.view.at(row, column) for row in grid.rows]
    own = [text_of(cell) for cell in grid.above(column)[: len(grid.header_rows)] if cell != ""]
    for label in filter(None, [" ".join(reversed(own[:2])), *own[:1]] if own else written):
        if re.fullmatch(r"° ?[fc]", words(label)):
            return "ambient", Found(AMBIENT_COLUMN, column, label[-1].lower(), label)
        of_one_rating = re.sub(_OF_A_RATING, "", label).strip()
        whole = findings.schema.match(label) or condition_named(label, findings.kind.columns)
        known, unit = whole or findings.schema.match(of_one_rating) or (None, "")
        if known is None or known.key in ("amps", "mva") or not (whole or known.key == "limit"):
            continue
        if known.kind is None and any(labels.size_of(cell) > 60 for cell in cells):
            continue
        if known.key in ("limit", "ambient", "wind") and any(labels.size_of(cell) > labels.HOTTEST for cell in cells):
            continue
        if mapped := findings.schema.mapped(label):
            findings.reading.take("column", mapped)
        if known.key == "ambient" and not unit:
            findings.options_used.add("ambient_unit")
        unit = unit or only_possible_unit(known.key, cells, findings.ambient_unit) or ""
        key = known.key if whole else statements.limit_key(words(label), findings.profile)
        return key, Found(known, column, unit, label)
    return None


def read_condition(grid: Extent, found: Found, findings: Findings) -> dict[int, object]:
    """By row. A ditto mark, or an empty cell among names, repeats the cell above."""
    reader, values = ColumnReader(found, NO_VALUE, grid.view.sheet.decimal, True), {}
    above: Cell = ""
    for row in grid.rows:
        cell = grid.view.at(row, found.position)
        above = above if cell in DITTOS or (cell == "" and found.column.fill_down) else cell
        if outcome := reader.read(above):
            if outcome[0] is None:
                raise InputError(f"{grid.view.place(row, found.position)}: {outcome[1]}")
            values[row] = outcome[1]
    return values


def meaning_of(written: list[str], letters: str, findings: Findings) -> Facts:
    """From a column's headings, the nearest first. Its `rating` is as it is written, known or not."""
    texts = list(map(words, written))
    facts: Facts = {}
    for text in reversed(texts):
        stated = {key.partition(":")[0]: value for key, value in statements.in_text(text, findings.profile)}
        season = re.search(labels.SEASON, text)
        said = {"night": labels.night_in(text), "unit": labels.rating_unit_in(text), "season": season and season[0]}
        facts |= stated | {key: value for key, value in said.items() if value is not None}
    if mapped := findings.mapped(*names_of(written), letters):
        facts |= {"unit": "mva"} if mapped.in_mva else {}
        return facts | {"rating": mapped.rating or findings.profile.ratings[0].name}
    if rating := first(labels.rating_in(text, findings.profile) for text in texts):
        facts["rating"] = rating
    for heading, text in zip(written, texts, strict=True):
        if is_number(heading) or not labels.bare_name(text) or labels.rating_in(text, findings.profile):
            continue
        if findings.kind.names_one(heading):
            facts.setdefault("name", heading)
        elif heading is written[0] or says("emerg", text):
            facts.setdefault("rating", _without_period_and_unit(heading))
    return facts


def make_one_scale(meanings: list[Facts], air_only: bool) -> None:
    """Temperatures across the top are all the air's or all the conductor's, though 50 °C alone could be either."""
    single = [meaning for meaning in meanings if ("ambient" in meaning) != ("limit" in meaning)]
    degrees = [meaning["ambient" if "ambient" in meaning else "limit"] for meaning in single]
    if air_only or (degrees and min(degrees) < statements.HOTTEST_AIR and max(degrees) < _COOLEST_USUAL_LIMIT):
        key = "ambient"
    elif degrees and min(degrees) >= statements.HOTTEST_AIR and max(degrees) >= _COOLEST_USUAL_LIMIT:
        key = "limit"
    else:
        return
    for meaning in single:
        meaning[key] = meaning.pop("ambient" if "ambient" in meaning else "limit")


def names_limiting_element(texts: list[str]) -> bool:
    return (
        bool(texts)
        and says(r"limiting|limited by|\bmlse\b", texts[0])
        and not says(r"\bnext|second|amps|mva", texts[0])
    )


def limiting_columns(
    grid: Extent, columns: list[int], meanings: dict[int, Facts], findings: Findings
) -> dict[int, int]:
    """For each column of ratings, the one that names its limiting element. One for all ratings is the normal's."""
    normal, found = findings.profile.ratings[0].name, {}
    for column in columns:
        said = meaning_of(grid.written_headings(column), "", findings)
        said = {key: said[key] for key in ("night", "season", "ambient") if key in said}
        rating = first(labels.rating_in(text, findings.profile) for text in grid.headings(column)) or normal
        for rated, meaning in meanings.items():
            if said.items() <= meaning.items() and meaning.get("rating", rating) == rating:
                found[rated] = column
    return found


def names_of(written: list[str]) -> list[str]:
    """What a user may call a column."""
    return [*written, *map(_without_period_and_unit, written), " ".join(reversed(written))]


def _without_period_and_unit(heading: str) -> str:
    return " ".join(re.sub(_PERIOD_AND_UNIT, "", heading.replace("_", " ")).replace("()", "").split()).strip(" ,-")
