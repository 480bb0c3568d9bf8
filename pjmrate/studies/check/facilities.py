"""Holds filed facility ratings against a facility list: which moved, by how much, and which are new or gone."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pjmrate import progress, units
from pjmrate.assumptions.profile import Profile
from pjmrate.studies.check.comparison import Comparison, Tolerance
from pjmrate.studies.check.legacy import Unchecked
from pjmrate.studies.facilities.facility import Facility
from pjmrate.studies.facilities.ratings import rate_alike
from pjmrate.studies.tables.rating_table import PERIODS

CHANGES = ("lower", "higher and lower", "higher", "gone", "new", "limiting element", "none")  # the gravest first


class FiledRating(NamedTuple):
    place: str
    facility: str
    season: str
    ambient_c: float
    night: bool
    rating: str
    value: float
    in_mva: bool
    step: float  # of its last digit
    kv: float | None
    limiting: str

    def as_understood(self) -> dict[str, str]:
        return {
            "facility": self.facility,
            "ambient": f"{units.to_fahrenheit(self.ambient_c):.4g} °F",
            "period": PERIODS[self.night],
            "rating": self.rating,
            "filed": f"{self.value:.6g} {'MVA' if self.in_mva else 'A'}",
        }


class Filed(NamedTuple):
    ratings: list[FiledRating]
    skipped: list[str]
    unchecked: list[Unchecked]
    options_used: set[str]


class _Pair(NamedTuple):
    filed: FiledRating
    facility: Facility
    amps: float  # ours, at the facility's voltage
    limiting: str

    @property
    def amps_per_unit(self) -> float:
        """Takes what was filed to amperes at the facility's voltage."""
        filed, facility = self.filed, self.facility
        if filed.in_mva:
            return 1000 / (3**0.5 * facility.kv)
        if filed.kv and filed.kv != facility.kv and any(one.kv == filed.kv for one in facility.elements):
            return filed.kv / facility.kv
        return 1.0


def loosely(name: str) -> str:
    """Without case, and with any punctuation as one space."""
    return " ".join(re.findall(r"[^\W_]+", name.casefold()))


@dataclass(frozen=True)
class FacilityCheck:
    pairs: list[_Pair]
    new: list[str]  # in the list, and not filed
    gone: list[str]  # filed, and not in the list
    comparison: Comparison

    @classmethod
    def of(
        cls, files: Sequence[Filed], facilities: Sequence[Facility], profile: Profile, tolerance: Tolerance
    ) -> "FacilityCheck":
        by_name: dict[str, list[FiledRating]] = defaultdict(list)
        for rating in (rating for file in files for rating in file.ratings):
            by_name[rating.facility].append(rating)
        matches = _matches(by_name, facilities)
        pairs = _rated([(facility, by_name[name]) for name, facility in matches.items()], profile)
        gone = [name for name in by_name if name not in matches]
        unchecked = [one for file in files for one in file.unchecked]
        unchecked += [_gone(name, by_name[name]) for name in gone] + _beyond_their_tables(pairs)
        pairs = [pair for pair in pairs if pair.amps == pair.amps]
        factors = np.array([pair.amps_per_unit for pair in pairs])
        theirs, steps = (
            np.array([getattr(pair.filed, name) for pair in pairs]) * factors for name in ("value", "step")
        )
        comparison = Comparison(tolerance, theirs, np.array([pair.amps for pair in pairs]), steps, unchecked)
        filed = {facility.name for facility in matches.values()}
        return cls(pairs, [one.name for one in facilities if one.name not in filed], gone, comparison)

    @cached_property
    def records(self) -> list[dict[str, Any]]:
        compared = self.comparison
        numbers = zip(compared.theirs.tolist(), compared.percent.tolist(), compared.results, strict=True)
        return [
            {
                "place": filed.place,
                "ambient_f": units.to_fahrenheit(filed.ambient_c),
                "ambient_c": filed.ambient_c,
                "period": PERIODS[filed.night],
                "rating": filed.rating,
                "legacy_amps": theirs,
                "amps": amps,
                "difference_percent": percent,
                "result": result,
                "facility": facility.name,
                "season": filed.season,
                "filed_in": "MVA" if filed.in_mva else "A",
                "legacy_mva": theirs * 3**0.5 * facility.kv / 1000,
                "mva": amps * 3**0.5 * facility.kv / 1000,
                "legacy_limiting_element": filed.limiting,
                "limiting_element": limiting,
            }
            for (filed, facility, amps, limiting), (theirs, percent, result) in zip(self.pairs, numbers, strict=True)
        ]

    def rows(self) -> list[dict[str, Any]]:
        """The cells that were not compared, and the facilities that are new or gone, come last."""
        blank = {
            key: "" if isinstance(value, str) else np.nan for row in self.records[:1] for key, value in row.items()
        }
        blank = blank or {"place": "", "result": "", "facility": ""}
        places = (place for one in self.comparison.unchecked for place in one.cells)
        unchecked = [blank | {"place": place, "result": "unchecked"} for place in places]
        named = [(name, "gone") for name in self.gone] + [(name, "new") for name in self.new]
        return [*self.records, *unchecked, *(blank | {"facility": name, "result": result} for name, result in named)]

    @cached_property
    def facilities(self) -> list[dict[str, Any]]:
        """One row each, the gravest change first."""
        by_facility = defaultdict(list)
        for record in self.records:
            by_facility[record["facility"]].append(record)
        rows = [_summary(name, records) for name, records in by_facility.items()]
        nothing: dict[str, Any] = {
            "cells_compared": 0,
            "cells_out": 0,
            "worst_percent": np.nan,
            "worst": None,
            "limiting_changes": [],
        }
        for change, names in (("gone", self.gone), ("new", self.new)):
            rows += [{"facility": name, "change": change, **nothing} for name in names]
        return sorted(rows, key=lambda row: (CHANGES.index(row["change"]), -np.nan_to_num(abs(row["worst_percent"]))))


def _matches(filed: dict[str, list[FiledRating]], facilities: Sequence[Facility]) -> dict[str, Facility]:
    """By the filed name. Spelling may differ in case and punctuation, if that leaves only one facility."""
    exact, alike = {one.name: one for one in facilities}, Counter(loosely(one.name) for one in facilities)
    loose = {loosely(one.name): one for one in facilities if alike[loosely(one.name)] == 1}
    return {name: found for name in filed if (found := exact.get(name) or loose.get(loosely(name)))}


def _rated(filed: Sequence[tuple[Facility, list[FiledRating]]], profile: Profile) -> list[_Pair]:
    """Facilities that were filed at the same ambients are rated together."""
    groups = defaultdict(list)
    for facility, ratings in filed:
        groups[tuple(sorted({(one.ambient_c, one.night) for one in ratings}))].append((facility, ratings))
    columns, pairs = {rating.name: at for at, rating in enumerate(profile.ratings)}, []
    for cases, members in progress.steps(groups.items(), "Rating facilities"):
        ambient_c, night = (np.array(values) for values in zip(*cases, strict=True))
        rated = rate_alike([facility for facility, _ in members], profile, ambient_c, night)
        case_of = {case: at for at, case in enumerate(cases)}
        for index, (facility, ratings) in enumerate(members):
            amps, limiting = rated.amps[index].tolist(), rated.limiting[index].tolist()
            for one in ratings:
                case, column = case_of[one.ambient_c, one.night], columns[one.rating]
                pairs.append(_Pair(one, facility, amps[case][column], facility.elements[limiting[case][column]].name))
    return pairs


def _gone(name: str, ratings: list[FiledRating]) -> Unchecked:
    typed = name.replace('"', "in")
    reason = f'facility "{name}" is not in the list. Add it there, or leave it out with --ignore "{typed}".'
    return Unchecked(ratings[0].place, reason, [one.place for one in ratings])


def _beyond_their_tables(pairs: Sequence[_Pair]) -> list[Unchecked]:
    places = defaultdict(list)
    for pair in pairs:
        if pair.amps != pair.amps:
            places[pair.facility.name].append(pair.filed.place)
    reason = "is filed for hotter air than an element's own table reaches. Extend that table."
    return [Unchecked(own[0], f'facility "{name}" {reason}', own) for name, own in places.items()]


def _summary(name: str, records: list[dict[str, Any]]) -> dict[str, Any]:
    worst = max(records, key=lambda row: (row["result"] != "ok", abs(row["difference_percent"])))
    elements = dict.fromkeys((row["legacy_limiting_element"], row["limiting_element"]) for row in records)
    changed = [f"{was} to {now}" for was, now in elements if was and loosely(was) != loosely(now)]
    sides = sorted({row["result"] for row in records} - {"ok"})
    return {
        "facility": name,
        "change": " and ".join(sides) or ("limiting element" if changed else "none"),
        "cells_compared": len(records),
        "cells_out": sum(row["result"] != "ok" for row in records),
        "worst_percent": worst["difference_percent"],
        "worst": worst,
        "limiting_changes": changed,
    }
