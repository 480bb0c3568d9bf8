"""Which conductors meet a requirement."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import find_material
from pjmrate.conductors.rows import shape_kind
from pjmrate.conductors.shapes import SHAPE_KINDS
from pjmrate.errors import InputError, warn
from pjmrate.studies.design import fault
from pjmrate.studies.design.checks import DOUBTFUL, FAIL
from pjmrate.studies.design.requirement import Requirement
from pjmrate.studies.design.review import Review
from pjmrate.studies.design.span import span_checks
from pjmrate.thermal import steady

_MECHANICAL_COLUMNS = """fault_withstand_ka fault_n_per_m ice_n_per_m wind_n_per_m total_n_per_m stress_mpa sag_mm
    max_span_m insulator_n natural_frequency_hz gradient_kv_per_cm mean_gradient_kv_per_cm span_by_stress_m
    span_by_sag_m span_by_insulator_m verdict governing not_checked"""


def matching(conductors: Iterable[Conductor], shapes: Iterable[str], materials: Iterable[str]) -> list[Conductor]:
    """A metal's name, such as aluminum, takes in all its alloys and strands."""
    kinds, names = set(map(shape_kind, shapes)), {find_material(material).name for material in materials}
    return [
        one
        for one in conductors
        if (not kinds or one.shape.kind in kinds)
        and (not names or names & {one.material.name, one.material.family, one.material.metal.name})
    ]


@dataclass
class Shortlist:
    """The lightest of each shape, and apart from them the still lighter ones that rest on the doubtful terms."""

    by_shape: dict[str, list[Review]] = field(default_factory=dict)
    doubtful: list[Review] = field(default_factory=list)
    cut_short: bool = False

    @classmethod
    def of(cls, reviews: Iterable[Review], cut_short: bool) -> "Shortlist":
        groups: dict[str, list[Review]] = {kind: [] for kind in SHAPE_KINDS}
        doubtful: list[Review] = []
        for review in reviews:
            (doubtful if review.with_verdict(DOUBTFUL) else groups[review.study.listed.shape.kind]).append(review)
        return cls({kind: group for kind, group in groups.items() if group}, doubtful, cut_short)

    @property
    def reviews(self) -> list[Review]:
        return [review for group in (*self.by_shape.values(), self.doubtful) for review in group]


class Sizing:
    """A search, lightest first, that rates no more conductors than it is asked for. Unknown weights come last."""

    def __init__(self, conductors: Iterable[Conductor], profile: Profile, requirement: Requirement) -> None:
        if requirement.amps is None:
            raise InputError("give --current, or --mva and --kv.", "current")
        requirement.demands(profile)
        self.profile = profile
        self.requirement = requirement
        self.candidates: list[Conductor] = []
        self.uncovered: dict[str, set[str]] = {}  # the conductors left out, by the reason why a check cannot be made
        for one in sorted(conductors, key=lambda one: one.parallel * one.mass or math.inf):
            if reason := _why_uncovered(one, requirement):
                self.uncovered.setdefault(reason, set()).add(one.name)
            else:
                self.candidates.append(one)
        self.failures: list[list[str]] = []  # of each that was tried and might carry the current, the checks it failed
        self._refusals: dict[str, InputError] = {}
        self._tried: dict[str, Review | None] = {}

    def lightest(self, most: int | None = None) -> list[Review]:
        found = list(islice(self._passing(self.candidates), most))
        self._report_refusals()
        return found

    def shortlist(self, most: int | None) -> Shortlist:
        """At most so many sound ones of each shape, and as many doubtful ones."""
        listed = Shortlist()
        for kind in SHAPE_KINDS:
            sound: list[Review] = []
            doubtful: list[Review] = []
            for review in self._passing(one for one in self.candidates if one.shape.kind == kind):
                if len(sound) == most:
                    listed.cut_short = True
                    break
                (doubtful if review.with_verdict(DOUBTFUL) else sound).append(review)
            if sound:
                listed.by_shape[kind] = sound
            listed.doubtful += doubtful[:most]
            listed.cut_short |= len(doubtful[:most]) < len(doubtful)
        self._report_refusals()
        return listed

    def _passing(self, conductors: Iterable[Conductor]) -> Iterator[Review]:
        for conductor in conductors:
            if conductor.name not in self._tried:
                try:
                    self._tried[conductor.name] = self._if_it_passes(Study(conductor, self.profile))
                except InputError as error:
                    self._tried[conductor.name] = None
                    self._refusals[conductor.name] = error
            if review := self._tried[conductor.name]:
                yield review

    def _if_it_passes(self, study: Study) -> Review | None:
        review = Review(study, self.requirement)
        if not _might_carry(review):
            return None
        if failed := review.with_verdict(FAIL):
            self.failures.append([check.name for check in failed])
            return None
        review.row()  # Whatever cannot be computed is found now, and not while the list is written.
        return review

    def _report_refusals(self) -> None:
        if not self._refusals:
            return
        first = next(iter(self._refusals.values()))
        if len(self._refusals) == len(self.candidates):
            raise first
        least = "At least " if len(self._tried) < len(self.candidates) else ""
        warn(f"{least}{len(self._refusals)} conductors could not be rated and are left out: {first}")


def size_row(review: Review) -> dict[str, Any]:
    row = review.row() if review.requirement.is_mechanical else review.thermal_row() | review.closing_row()
    del row["passes"]
    return row


def size_columns(requirement: Requirement) -> list[str]:
    """Those of `size_row`, for a list that is empty."""
    prefixes = ["", "emergency_"] if requirement.emergency_amps else [""]
    return [
        "conductor",
        "lb_per_ft",
        *(prefix + name for prefix in prefixes for name in ("amps", "margin_percent", "conductor_c")),
        "loss_w_per_ft",
        *(["expansion_in"] if requirement.span_m else []),
        "over_120_c",
        *(f"{prefix}cautious_amps" for prefix in prefixes),
        *(_MECHANICAL_COLUMNS.split() if requirement.is_mechanical else []),
        "doubtful",
        "parallel",
        "derating",
    ]


def _why_uncovered(conductor: Conductor, requirement: Requirement) -> str:
    """Why a check that was asked for can never be made on this conductor."""
    if not requirement.is_mechanical:
        return ""
    checks = [fault.blank_check(conductor, requirement), *span_checks(conductor, requirement).values()]
    return next((check.uncovered for check in checks if check.asked and check.uncovered), "")


def _might_carry(review: Review) -> bool:
    """Without skin effect a rating is quick to compute, and can only be higher."""
    normal = review.currents[""]
    conductor, conditions = review.study.conductor, normal.conditions
    if not (conductor.resistances or conductor.skin_factor):
        conductor, conditions = replace(conductor, skin_factor=1.0), replace(conditions, frequency_hz=0.0)
    return bool(steady.ampacity(conductor, conditions, normal.limit_c) >= normal.amps)
