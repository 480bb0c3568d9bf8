"""Filed ratings of facilities, our own earlier output among them."""

import re
from collections.abc import Collection, Sequence
from functools import cache

from pjmrate.readers.cells.sheets import Sheet
from pjmrate.readers.check.columns import FILED_COLUMNS
from pjmrate.readers.check.findings import Entry, Findings, Kind, Written, ignoring
from pjmrate.readers.check.settling import CannotCheck, Ignored, Settling
from pjmrate.readers.check.wording.labels import words
from pjmrate.readers.check.wording.remarks import Remark
from pjmrate.readers.check.wording.statements import Doubt
from pjmrate.studies.check.facilities import FiledRating, loosely

_OUR_TITLE = re.compile(r"(.+?)(?:, (?:amperes at )?[\d.]+ kV|: ratings at [\d.]+ kV, with .+|: .+ rating, °[FC] grid)")
_AROUND_A_NAME = re.compile(
    r"(?i)^(?:(?:facility |filed |seasonal )?ratings? (?:for|of)|facility(?: name)?:?) +| +(?:facility )?ratings?$"
)


def lists_facilities(sheets: Sequence[Sheet]) -> bool:
    rows = ([words(cell) for cell in row if cell != ""] for sheet in sheets for row in sheet.rows[:20])
    return any(len(row) > 2 and any(re.fullmatch(r"facility( name| id)?", text) for text in row) for row in rows)


def _names_alone(table: Written) -> list[tuple[str, str]]:
    """In or under a table with a row for each facility: the cells of text that are alone in their rows."""
    if not any("name" in entry.facts for entry in table.entries):
        return []
    lines = [one for one in table.around.own if (one.row or 0) > table.area.top and one.column <= table.area.right]
    return [(one.text, table.sheet.place(one.row or 0, one.column)) for one in lines]


class OfFacilities(Kind):
    what = "filed facility ratings"
    key = "facility"
    columns = FILED_COLUMNS
    name_label = r"(facility|line|circuit|branch|equipment|resource)( ?(name|id|no\.?|number))?|name"

    def __init__(self, listed: Sequence[str]) -> None:
        self._listed = set(map(loosely, listed))
        self.ratings: list[FiledRating] = []

    def names_one(self, heading: str) -> bool:
        return loosely(heading) in self._listed

    def why_ours_is_left(self, sheet: str, sheets: Collection[str]) -> str:
        if "Fleet" in sheets and sheet == "Elements":
            return "it rates elements, not facilities"
        return "no rating table" if sheet == "Assumptions" else ""

    def settle(self, findings: Findings, table: Written) -> int:
        settling = Settling(findings, table)
        of_table = cache(lambda: self._named_around(settling))
        is_ignored = cache(findings.is_ignored)

        def filed(entry: Entry) -> FiledRating:
            name = entry.facts.get("name") or of_table()
            if is_ignored(name):
                raise Ignored(name)
            return self._filed(settling, entry, name)

        ratings = settling.each(filed)
        self.ratings += ratings
        rated = {entry.facts.get("name") for entry in table.entries}
        for name, place in (*table.unrated, *_names_alone(table)):
            if name not in rated and self.names_one(name) and not is_ignored(name):
                cure = f"Fill them in, or leave it out with {ignoring(name)}"
                findings.cannot_check(table.sheet, f'"{name}"', "it is filed without ratings", cure, [place])
        findings.show_as_understood(rating.as_understood() for rating in ratings)
        return len(ratings)

    def _filed(self, settling: Settling, entry: Entry, name: str) -> FiledRating:
        own = entry.facts
        written = settling.fact("rating", own)
        if (rating := settling.rating(written)) is None:
            raise settling.no_rating(written)
        night, in_mva = settling.night(own), settling.is_in_mva(own)
        # The list gives the voltage. One here only tells on which side of a transformer amperes are meant.
        is_clear = not isinstance(settling.stated.get("kv", (None,))[0], Doubt)
        return FiledRating(
            entry.place,
            name,
            own.get("season", ""),
            settling.ambient(own, night),
            night,
            rating,
            entry.value,
            in_mva,
            settling.mva_step if in_mva else 1.0,
            settling.fact("kv", own) if is_clear else own.get("kv"),
            own.get("limiting", ""),
        )

    def _named_around(self, settling: Settling) -> str:
        """A title or a name must be a facility's whole name, but for words such as "Ratings of"."""
        around = settling.around
        for remark in (*around.own, *around.names):
            if name := self._name_in(remark):
                remark.uses[f'the facility, "{name}"'] = None
                return name
        if "name" in settling.findings.given:
            return str(settling.fact("name", {}))
        sheet, area = settling.sheet, settling.area
        cure = ignoring(sheet.name) if sheet.name else sheet.ignore_cure(area.top, area.bottom)
        raise CannotCheck(
            "no column, title or name gives a facility of the list",
            f'Head its column of names "Facility", or leave it out with {cure}',
        )

    def _name_in(self, remark: Remark) -> str | None:
        if ours := _OUR_TITLE.fullmatch(remark.text):
            return ours[1]
        parts = [remark.text, *re.split(r"[,:;(]", remark.text)]
        names = (_AROUND_A_NAME.sub("", part.strip()) for part in parts)
        return next(filter(self.names_one, [remark.text, *names]), None)
