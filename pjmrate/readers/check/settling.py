"""Settles what each filed rating means, from its row and column, the words around its table, and the options."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, TypeVar

from pjmrate import units
from pjmrate.errors import InputError
from pjmrate.readers.check.findings import Entry, Findings, Written, ignoring
from pjmrate.readers.check.wording import labels, statements
from pjmrate.readers.check.wording.remarks import Remark
from pjmrate.readers.check.wording.statements import Doubt, Facts

_Settled = TypeVar("_Settled")
_IN_FEET = {"wind_mps": "wind_fps", "elevation_m": "elevation_ft"}


class CannotCheck(Exception):
    """Holds the cause and the cure."""


class Ignored(Exception):
    """Holds the name that --ignore gave."""


class Settling:
    """Of one table, whether it rates conductors or facilities."""

    def __init__(self, findings: Findings, table: Written) -> None:
        self.findings, self.table, self.profile = findings, table, findings.profile
        self.sheet, self.area, self.around = table.sheet, table.area, table.around
        self.stated: dict[str, tuple[Any, Remark]] = dict(self.around.stated)
        for key, read in (
            ("night", labels.night_in),
            ("rating", lambda text: labels.rating_in(text, self.profile)),
            ("unit", labels.rating_unit_in),
        ):
            if found := self.around.first_said(read, notes=key == "unit"):
                self.stated.setdefault(key, found)
        self.used: dict[str, None] = {}  # what the words around it, or --set, gave
        self._period_is_unstated = False
        self.or_ignore = f"; or leave the table out with {self.sheet.ignore_cure(self.area.top, self.area.bottom)}"
        self._settled: dict[str, Any] = {}
        self._ratings: dict[str, str | None] = {}
        self.mva_step = _last_digit([one.value for one in table.entries if self.fact("unit", one.facts) == "mva"])

    def each(self, settle: Callable[[Entry], _Settled]) -> list[_Settled]:
        settled, unchecked = [], defaultdict(list)
        for entry in self.table.entries:
            try:
                settled.append(settle(entry))
            except CannotCheck as why:
                unchecked[why.args].append(entry.place)
            except Ignored as name:
                self.findings.leave(self.sheet, f'"{name}"', "--ignore names it")
        for (cause, cure), places in unchecked.items():
            self.findings.cannot_check(self.sheet, self.area.name(self.sheet), cause, cure, places)
        return settled

    @property
    def layout(self) -> str:
        taken = "night" if self.profile.settings.get("night") else "day"
        return self.table.layout + f"; day or night is not stated, so {taken} is taken" * self._period_is_unstated

    def fact(self, key: str, own: Facts, in_force: Any = None) -> Any:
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
        value, remark = self.stated.get(key, (None, None))
        if remark and not isinstance(value, Doubt):
            text = ("night" if value else "day") if key == "night" else _shown(key, value)
            remark.uses[text] = None
            if key not in ("night", "unit"):
                self.used[text] = None
            return value
        if key in self.findings.given:
            value, name = self.findings.given[key]
            self.findings.reading.take("set", name)
            self.used[f"{_shown(key, value)} (--set)"] = None
            return value
        if remark is None or any(
            in_force is not None and statements.agree(key, in_force, one) for one in value.readings
        ):
            return None
        by_set = ""
        if value.readings and key in _IN_FEET:
            by_set = f', or add --set "{_IN_FEET[key]}={value.readings[0] / units.FOOT:g}"'
        raise InputError(f"{self.sheet.file}, {remark.place}: {value.problem}. Correct it{by_set}{remark.cure}.")

    def night(self, own: Facts) -> bool:
        night = self.fact("night", own)
        if night is None:
            self._period_is_unstated = True
            self.findings.options_used.add("night")
        return bool(self.profile.settings.get("night") if night is None else night)

    def rating(self, written: str | None) -> str | None:
        if written and written not in self._ratings:
            if self.findings.is_ignored(written):
                raise Ignored(written)
            self._ratings[written] = self.findings.rating_named(written)
        return self._ratings[written] if written else None

    def no_rating(self, written: str | None) -> CannotCheck:
        normal, *emergencies = (rating.name for rating in self.profile.ratings)
        if not written:
            by_limit = ' or, for a temperature, such as --set "limit_c=75"' * (self.findings.kind.key == "conductor")
            cure = f'Add --set "rating={normal}"{by_limit}'
            return CannotCheck("the table names no rating or conductor temperature", cure)
        name = written.replace('"', "")
        cures = " or ".join(f'--column "{key}={name}"' for key in [*(f"amps_{one}" for one in emergencies), "amps"])
        cure = f"Say which it is with {cures} (the last for {normal}), or leave it out with {ignoring(name)}"
        return CannotCheck(f'"{written}" names no rating of the profile, and no temperature', cure)

    def ambient(self, own: Facts, night: bool) -> float:
        season = labels.words(own.get("season", ""))
        ambient = own.get("ambient")
        if ambient is None:
            ambient = self.fact(f"ambient:{season}", own) if season else self.fact("ambient", own)
        for known in self.profile.seasons if ambient is None else ():
            if known.name.casefold() == season and known.ambient_c is not None:
                ambient = known.night_ambient_c if night and known.night_ambient_c is not None else known.ambient_c
                self.used[f"{season} ambient {ambient:.4g} °C (not the table's)"] = None
                self.findings.options_used.add("seasons_c")
        if ambient is None and season:
            cure = f'Write it in a title or in the profile\'s [[seasons]], or add it, such as --season "{season}=95F"'
            raise CannotCheck(f"no ambient is stated for {season}", f"{cure}{self.or_ignore}")
        if ambient is None:
            cure = 'Add it, such as --set "ambient_c=25" or --set "ambient_f=95"'
            raise CannotCheck("no ambient is stated", f"{cure}{self.or_ignore}")
        return float(ambient)

    def is_in_mva(self, own: Facts) -> bool:
        unit = self.fact("unit", own)
        if unit == "mw":
            cure = own.get("ignoring") or self.sheet.ignore_cure(self.area.top, self.area.bottom)
            raise CannotCheck("ratings in MW depend on a power factor", f"Head them MVA, or add {cure}")
        return bool(unit == "mva")


def _shown(key: str, value: Any) -> str:
    return f"the unit {units.spelled(value)}" if key == "unit" else statements.shown(key, value)


def _last_digit(values: list[float]) -> float:
    return next(
        (step for step in (1.0, 0.1) if all(abs(one / step - round(one / step)) < 1e-6 for one in values)), 0.01
    )
