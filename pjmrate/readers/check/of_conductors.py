"""Legacy tables that rate conductors: each cell gets its conductor, its settings and its limit."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from pjmrate import units
from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.rows import lying_flat
from pjmrate.conductors.shapes import Bars
from pjmrate.errors import located
from pjmrate.readers.check import left_words
from pjmrate.readers.check.columns import LEGACY_COLUMNS
from pjmrate.readers.check.findings import Entry, Findings, Kind, Written, ignoring
from pjmrate.readers.check.settling import CannotCheck, Ignored, Settling
from pjmrate.readers.check.wording import labels, statements
from pjmrate.readers.check.wording.naming import Named, Namer
from pjmrate.readers.check.wording.statements import Doubt, Facts
from pjmrate.readers.check.wording.unread import Basis
from pjmrate.studies.check.legacy import LegacyCell, LegacyTable, Subject
from pjmrate.thermal.conditions import check_range

_OF_A_SUBJECT = (*(key for key in BY_FIELD if key != "night"), "conductivity", "parallel", "derating")
_OUR_OWN_DATA = ("Weather Data", "Resistance", "qs", "Cond", "Lists", "Checks")


@dataclass
class OfConductors(Kind):
    what = "a legacy table"
    key = "conductor"
    columns = LEGACY_COLUMNS
    name_label = (
        r"(conductor|bus|wire|cable)( ?(name|type|size|description))?|name|code( ?(word|name))?|size|description"
    )

    namer: Namer
    tables: list[LegacyTable] = field(default_factory=list)

    def names_one(self, heading: str) -> bool:
        return bool(self.namer.mentioned_in(heading))

    def why_ours_is_left(self, sheet: str, sheets: Collection[str]) -> str:
        is_a_catalog = sheet == "Conductor Data" and "Lists" in sheets
        return "no rating table" if sheet in _OUR_OWN_DATA or is_a_catalog else ""

    def settle(self, findings: Findings, table: Written) -> int:
        settling = _Settling(findings, table, self.namer)
        if cells := settling.each(settling.cell):
            named_by = ", ".join(dict.fromkeys(named.how for named in settling.named.values() if named.conductor))
            self.tables.append(LegacyTable(table.place, settling.layout, cells, named_by, tuple(settling.used)))
            findings.show_as_understood(cell.as_understood() for cell in cells)
            if not findings.is_ours:
                settling.look_for_words_left(cells)
        return len(cells)


class _Settling(Settling):
    def __init__(self, findings: Findings, table: Written, namer: Namer) -> None:
        super().__init__(findings, table)
        self.named: dict[tuple[str, str], Named] = {}
        self._namer = namer
        self._subjects: dict[tuple[Any, ...], Subject] = {}
        names = {(one.facts["name"], one.facts.get("details", "")) for one in table.entries if "name" in one.facts}
        self._one_name = len(names) == 1
        self._names_are_places = bool(names) and namer.are_places(names, table.around)
        self._one_rating = len({entry.facts.get("rating") for entry in table.entries}) == 1

    def cell(self, entry: Entry) -> LegacyCell:
        own = entry.facts
        subject = self._subject(own)
        rating, limit = self._rating_and_limit(own, subject)
        night, kv = self.night(own), self._voltage(own)
        amps_per_unit = 1 / float(units.to_mva(1.0, kv)) if kv else 1.0
        step = amps_per_unit * self.mva_step if kv else 1.0
        ambient_c = self.ambient(own, night)
        return LegacyCell(entry.place, subject, ambient_c, night, rating, limit, entry.value * amps_per_unit, step, kv)

    def look_for_words_left(self, cells: list[LegacyCell]) -> None:
        conductors = list(dict.fromkeys(subject.conductor for subject in self._subjects.values()))
        limits = {cell.limit_c for cell in cells if cell.limit_c is not None}
        by_name = {(cell.subject.conductor, cell.rating) for cell in cells if cell.limit_c is None}
        limits |= {Study(one, self.profile).limit(self.profile.rating(rating or "")) for one, rating in by_name}
        is_given = self._namer.given is not None or self._namer.stand_in in conductors
        basis = Basis(conductors, limits | {cell.ambient_c for cell in cells}, is_given)
        left_words.mark_unread(self.table, basis, self.findings)
        of_rows: dict[str, list[Conductor]] = {}
        for (name, *_), subject in self._subjects.items():
            of_rows.setdefault(name, []).append(subject.conductor)
        left_words.report_asides(self.table, basis, of_rows, self.findings)
        limit, remark = self.stated.get("limit:emergency", (None, None))
        has_emergencies = any(rating != self.profile.ratings[0].name for _, rating in by_name)
        if remark and has_emergencies and not any(statements.agree("limit", limit, one) for one in limits):
            remark.unread[labels.words(f"{remark.text} {remark.given}")] = None

    def _subject(self, own: Facts) -> Subject:
        key = (own.get("name"), own.get("details"), *(item for item in own.items() if item[0] in _OF_A_SUBJECT))
        if key not in self._subjects:
            conductor = self._conductor(own)
            if isinstance(conductor.shape, Bars) and self.fact("orientation", own) == "flat":
                conductor = lying_flat(conductor)
            resolved = Study(conductor, self.profile).resolved
            in_force = {name: one.value for name, one in resolved.items()}
            stated = {name: self.fact(name, own, in_force.get(name)) for name in _OF_A_SUBJECT}
            stated = {name: value for name, value in stated.items() if value is not None}
            if "parallel" in stated or "derating" in stated:
                derating = stated.pop("derating", conductor.derating)
                parallel = round(stated.pop("parallel", conductor.parallel))
                conductor = replace(conductor, parallel=parallel, derating=derating)
            self._subjects[key] = Subject(conductor, stated)
        return self._subjects[key]

    def _conductor(self, own: Facts) -> Conductor:
        name, details, findings = own.get("name", ""), own.get("details", ""), self.findings
        if name and findings.is_ignored(name):
            raise Ignored(name)
        if (name, details) not in self.named:
            if name and not self._names_are_places:
                named = self._namer.of_row(name, details, self.around, self._one_name)
            else:
                named = self._namer.of_table(self.around, findings.given.get("name", (None,))[0])
            self.named[name, details] = named
            if named.how == "--set":
                findings.reading.take("set", findings.given["name"][1])
            if named.remark and named.conductor:
                named.remark.uses[f"the conductor, {named.conductor.name}"] = None
        conductor, how, _ = self.named[name, details]
        if conductor:
            return conductor
        if name:
            raise CannotCheck(how, f"Write its full name, list it under the profile's [names], or add {ignoring(name)}")
        cure = "Name one conductor in its title, list its name under the profile's [names], or give --conductor"
        raise CannotCheck(how, cure + self.or_ignore)

    def _rating_and_limit(self, own: Facts, subject: Subject) -> tuple[str | None, float | None]:
        written = own.get("rating") if "limit" in own else self.fact("rating", own)
        rating = self.rating(written)
        limit = own["limit"] if "limit" in own else self._stated_limit(written, rating, own, subject)
        if rating is None and limit is None:
            raise self.no_rating(written)
        if limit is not None and "limit" not in own:
            with located(self.table.place):
                check_range("limit_c", limit)
        return rating, limit

    def _stated_limit(self, written: str | None, rating: str | None, own: Facts, subject: Subject) -> float | None:
        """A limit that names no rating is the normal one, unless the table has only one rating."""
        is_normal = rating == self.profile.ratings[0].name
        keys = [f"limit:{rating}"] if rating else []
        if written and not rating and labels.says("emerg", labels.words(written)):
            keys.append("limit:emergency")
        elif is_normal or not written or (self._one_rating and rating):
            keys += ["limit:any", "limit"]
        in_force = None
        if rating and any(isinstance(self.stated.get(key, (None,))[0], Doubt) for key in keys):
            in_force = Study(subject.conductor, self.profile).limit(self.profile.rating(rating))
        return labels.first(self.fact(key, own, in_force) for key in keys)

    def _voltage(self, own: Facts) -> float | None:
        """For a rating in MVA."""
        if not self.is_in_mva(own):
            return None
        if (kv := self.fact("kv", own)) is None:
            also = f", or leave them out with {own['ignoring']}" if "ignoring" in own else ""
            raise CannotCheck("ratings in MVA need a voltage", f'Add it, such as --set "kv=230"{also}')
        return float(kv)
