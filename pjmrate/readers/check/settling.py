"""Settles what each filed rating means, from its row and column, the words around its table, and the options."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from pjmrate import units
from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.sheets import Sheet
from pjmrate.readers.cells.table import FIRST_ROWS
from pjmrate.readers.check.findings import Entry, Findings
from pjmrate.readers.check.wording import labels, statements
from pjmrate.readers.check.wording.naming import Named
from pjmrate.readers.check.wording.statements import Doubt, Facts
from pjmrate.readers.check.wording.surroundings import Area, Remark, Surroundings
from pjmrate.studies.check.legacy import LegacyCell, LegacyTable, Subject
from pjmrate.thermal.conditions import check_range

_OF_A_SUBJECT = (*(key for key in BY_FIELD if key != "night"), "conductivity", "parallel", "derating")
_IN_FEET = {"wind_mps": "wind_fps", "elevation_m": "elevation_ft"}


class _CannotCheck(Exception):
    """Holds the cause and the cure."""


class _Ignored(Exception):
    """Holds the name that --ignore gave."""


class Settling:
    """Of one table. Beside conditions, an entry's facts may hold `unit`, `details` of its conductor, and a
    `rating` as it is written."""

    def __init__(self, findings: Findings, sheet: Sheet, area: Area, around: Surroundings) -> None:
        self.findings, self.sheet, self.area, self.around = findings, sheet, area, around
        self.profile = findings.profile
        self._stated: dict[str, tuple[Any, Remark]] = dict(around.stated)
        for key, read in (
            ("night", labels.night_in),
            ("rating", lambda text: labels.rating_in(text, self.profile)),
            ("unit", labels.rating_unit_in),
        ):
            if found := around.first_said(read, notes=key == "unit"):
                self._stated[key] = found
        self._used: dict[str, None] = {}  # what the words around it, or --set, gave
        self._settled: dict[str, Any] = {}
        self._subjects: dict[tuple[Any, ...], Subject] = {}
        self._named: dict[tuple[str, str], Named] = {}
        self._ratings: dict[str, str | None] = {}
        self._period_is_unstated = False

    def add(self, place: str, layout: str, entries: list[Entry]) -> list[LegacyCell]:
        self._one_name = len({entry.facts.get("conductor") for entry in entries} - {None}) == 1
        self._one_rating = len({entry.facts.get("rating") for entry in entries}) == 1
        self._mva_step = _last_digit([entry.value for entry in entries if self._fact("unit", entry.facts) == "mva"])
        cells, unchecked = [], defaultdict(list)
        for entry in entries:
            try:
                cells.append(self._cell(entry))
            except _CannotCheck as why:
                unchecked[why.args].append(entry.place)
            except _Ignored as name:
                self.findings.leave(self.sheet, f'"{name}"', "--ignore names it")
        for (cause, cure), places in unchecked.items():
            self.findings.cannot_check(self.sheet, self.area.name(self.sheet), cause, cure, places)
        if cells:
            self._keep(place, layout, cells)
        return cells

    def _keep(self, place: str, layout: str, cells: list[LegacyCell]) -> None:
        if self._period_is_unstated:
            layout += f"; day or night is not stated, so {'night' if self._night_by_option else 'day'} is taken"
        named_by = ", ".join(dict.fromkeys(named.how for named in self._named.values() if named.conductor))
        table = LegacyTable(place, layout, cells, named_by, tuple(self._used), self._period_is_unstated)
        self.findings.tables.append(table)
        first_rows = self.findings.ledger.account.first_rows
        first_rows += [cell.as_understood() for cell in cells[: max(FIRST_ROWS - len(first_rows), 0)]]

    @property
    def _night_by_option(self) -> bool:
        return bool(self.profile.settings.get("night"))

    def _cell(self, entry: Entry) -> LegacyCell:
        own = entry.facts
        subject = self._subject(own)
        rating, limit = self._rating_and_limit(own, subject)
        night = self._fact("night", own)
        self._period_is_unstated |= night is None
        amps_per_unit, kv = self._amps_per_unit(own)
        return LegacyCell(
            entry.place,
            subject,
            self._ambient(own, bool(night)),
            self._night_by_option if night is None else night,
            rating,
            limit,
            entry.value * amps_per_unit,
            amps_per_unit * self._mva_step if kv else 1.0,
            kv,
        )

    def _fact(self, key: str, own: Facts, in_force: Any = None) -> Any:
        """A number without a unit may be left where it only restates what is `in_force`."""
        if isinstance(own.get(key), Doubt):
            raise InputError(f"{self.sheet.place()}, {self.area.name(self.sheet)}: {own[key].problem}. Correct it.")
        if key in own:
            return own[key]
        if key not in self._settled:
            self._settled[key] = self._from_around(key, in_force)
        return self._settled[key]

    def _from_around(self, key: str, in_force: Any) -> Any:
        value: Any
        value, remark = self._stated.get(key, (None, None))
        if remark and not isinstance(value, Doubt):
            text = ("night" if value else "day") if key == "night" else _shown(key, value)
            remark.uses[text] = None
            if key not in ("night", "unit"):
                self._used[text] = None
            return value
        if key in self.findings.given:
            value, name = self.findings.given[key]
            self.findings.reading.take("set", name)
            self._used[f"{_shown(key, value)} (--set)"] = None
            return value
        if remark is None or any(
            in_force is not None and statements.agree(key, in_force, one) for one in value.readings
        ):
            return None
        by_set = ""
        if value.readings and key in _IN_FEET:
            by_set = f', or add --set "{_IN_FEET[key]}={value.readings[0] / units.FOOT:g}"'
        raise InputError(f"{self.sheet.file}, {remark.place}: {value.problem}. Correct it{by_set}{remark.cure}.")

    def _subject(self, own: Facts) -> Subject:
        key = (own.get("conductor"), own.get("details"), *(item for item in own.items() if item[0] in BY_FIELD))
        if key not in self._subjects:
            conductor = self._conductor(own)
            resolved = Study(conductor, self.profile).resolved
            in_force = {name: one.value for name, one in resolved.items()}
            stated = {name: self._fact(name, own, in_force.get(name)) for name in _OF_A_SUBJECT}
            stated = {name: value for name, value in stated.items() if value is not None}
            if "parallel" in stated or "derating" in stated:
                derating = stated.pop("derating", conductor.derating)
                parallel = round(stated.pop("parallel", conductor.parallel))
                conductor = replace(conductor, parallel=parallel, derating=derating)
            self._subjects[key] = Subject(conductor, stated)
        return self._subjects[key]

    def _conductor(self, own: Facts) -> Conductor:
        name, details, findings = own.get("conductor", ""), own.get("details", ""), self.findings
        if name and findings.is_ignored(name):
            raise _Ignored(name)
        if (name, details) not in self._named:
            if name:
                named = findings.namer.of_row(name, details, self.around, self._one_name)
            else:
                named = findings.namer.of_table(self.around, findings.given.get("conductor", (None,))[0])
            self._named[name, details] = named
            if named.how == "--set":
                findings.reading.take("set", findings.given["conductor"][1])
            if named.remark and named.conductor:
                named.remark.uses[f"the conductor, {named.conductor.name}"] = None
        conductor, how, _ = self._named[name, details]
        if conductor:
            return conductor
        if name:
            raise _CannotCheck(
                how, f"Write its full name, list it under the profile's [names], or add {_ignoring(name)}"
            )
        raise _CannotCheck(how, "Name one conductor in its title, or check this file with --conductor")

    def _rating_and_limit(self, own: Facts, subject: Subject) -> tuple[str | None, float | None]:
        written = own.get("rating") if "limit" in own else self._fact("rating", own)
        if written and written not in self._ratings:
            if self.findings.is_ignored(written):
                raise _Ignored(written)
            self._ratings[written] = self.findings.rating_named(written)
        rating = self._ratings[written] if written else None
        limit = own.get("limit")
        if limit is None:
            limit = self._stated_limit(written, rating, own, subject)
        if rating is None and limit is None:
            raise self._no_rating(written, own)
        if limit is not None:
            with located(f"{self.sheet.place()}, {self.area.name(self.sheet)}"):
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
        if rating and any(isinstance(self._stated.get(key, (None,))[0], Doubt) for key in keys):
            in_force = Study(subject.conductor, self.profile).limit(self.profile.rating(rating))
        return labels.first(self._fact(key, own, in_force) for key in keys)

    def _no_rating(self, written: str | None, own: Facts) -> _CannotCheck:
        normal, *emergencies = (rating.name for rating in self.profile.ratings)
        if not written:
            cure = f'Add --set "rating={normal}" or, for a temperature, such as --set "limit_c=75"'
            return _CannotCheck("the table names no rating or conductor temperature", cure)
        name = written.replace('"', "")
        cures = " or ".join(f'--column "{key}={name}"' for key in [*(f"amps_{one}" for one in emergencies), "amps"])
        cure = f"Say which it is with {cures} (the last for {normal}), or leave it out with {_ignoring(name)}"
        return _CannotCheck(f'"{written}" names no rating of the profile, and no temperature', cure)

    def _ambient(self, own: Facts, night: bool) -> float:
        season = labels.words(own.get("season", ""))
        ambient = own.get("ambient")
        if ambient is None:
            ambient = self._fact(f"ambient:{season}", own) if season else self._fact("ambient", own)
        for known in self.profile.seasons if ambient is None else ():
            if known.name.casefold() == season and known.ambient_c is not None:
                ambient = known.night_ambient_c if night and known.night_ambient_c is not None else known.ambient_c
                self._used[f"{season} ambient {ambient:.4g} °C (the profile's)"] = None
        if ambient is None and season:
            cure = f'Write it in a title, like "{season.title()} 95 °F", or in the profile\'s [[seasons]]'
            raise _CannotCheck(f"no ambient is stated for {season}", cure)
        if ambient is None:
            raise _CannotCheck("no ambient is stated", 'Add it, such as --set "ambient_c=25" or --set "ambient_f=95"')
        return float(ambient)

    def _amps_per_unit(self, own: Facts) -> tuple[float, float | None]:
        """And the voltage, for a rating in MVA."""
        unit = self._fact("unit", own)
        if unit == "mw":
            cure = own.get("ignoring") or self.sheet.ignore_cure(self.area.top, self.area.bottom)
            raise _CannotCheck("ratings in MW depend on a power factor", f"Head them MVA, or add {cure}")
        if unit != "mva":
            return 1.0, None
        if (kv := self._fact("kv", own)) is None:
            also = f", or leave them out with {own['ignoring']}" if "ignoring" in own else ""
            raise _CannotCheck("ratings in MVA need a voltage", f'Add it, such as --set "kv=230"{also}')
        return 1 / float(units.to_mva(1.0, kv)), kv


def _shown(key: str, value: Any) -> str:
    return f"the unit {units.spelled(value)}" if key == "unit" else statements.shown(key, value)


def _ignoring(name: str) -> str:
    return '--ignore "{}"'.format(name.replace('"', "in"))


def _last_digit(values: list[float]) -> float:
    return next(
        (step for step in (1.0, 0.1) if all(abs(one / step - round(one / step)) < 1e-6 for one in values)), 0.01
    )
