"""Rates the cells of legacy tables again, under one profile after another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pjmrate.assumptions.profile import Profile, Rating
from pjmrate.assumptions.resolution import Rank, Varying
from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.studies.check.legacy import LegacyCell, Subject
from pjmrate.units import Array

BY_THE_TABLE = "stated by the table"
_CASE_BY_CASE = ("wind_mps", "wind_angle", "elevation_m", "emissivity", "absorptivity")


def with_own_values(profile: Profile, conductor: Conductor, **values: float) -> Profile:
    """With another conductivity or skin factor for one conductor."""
    own = Study(conductor, profile).own_values
    others = {name: kept for name, kept in profile.conductors.items() if name != conductor.name}
    return replace(profile, conductors={**others, conductor.name: own | values})


class _Group:
    """The cells of one conductor that state the same settings, though perhaps with different values."""

    def __init__(self, cells: Sequence[LegacyCell], profile: Profile) -> None:
        self.conductor, self._stated = cells[0].subject.conductor, dict(cells[0].subject.stated)
        self._ambient = np.array([cell.ambient_c for cell in cells])
        night = np.array([cell.night for cell in cells])
        self._cases: dict[str, Any] = {"night": night}
        self._stated["night"] = bool(night[0]) if np.all(night == night[0]) else Varying()
        self._ratings = tuple(self._with_stated_limit(rating, cells) for rating in profile.ratings)
        for name in self._stated.keys() & _CASE_BY_CASE:
            values = np.array([cell.subject.stated[name] for cell in cells])
            if np.ptp(values):
                self._cases[name] = values
                self._stated[name] = Varying(" to ".join(map(BY_FIELD[name].show, (values.min(), values.max()))))
        study = self.study(profile)
        ratings = {name: profile.rating(name) for name in {cell.rating for cell in cells} if name}
        usual = {name: study.limit(rating) for name, rating in ratings.items()}
        self.limits = np.array([usual[cell.rating or ""] if cell.limit_c is None else cell.limit_c for cell in cells])
        self._short_time: list[tuple[Rating, Any]] = []
        for name, rating in ratings.items():
            rows = np.array([cell.rating == name for cell in cells]) & bool(rating.duration)
            for limit in np.unique(self.limits[rows]).tolist():
                at_limit = replace(rating, limits=dict.fromkeys(rating.limits, limit))
                self._short_time.append((at_limit, rows & (self.limits == limit)))

    def _with_stated_limit(self, rating: Rating, cells: Sequence[LegacyCell]) -> Rating:
        stated = {cell.limit_c for cell in cells if cell.rating == rating.name}
        if len(stated) != 1 or (limit := stated.pop()) is None:
            return rating
        return replace(rating, limits=dict.fromkeys(rating.limits, limit))

    def study(self, profile: Profile) -> Study:
        settings, profile = dict(self._stated), replace(profile, ratings=self._ratings)
        conductivity = settings.pop("conductivity", None)
        if conductivity and not self.conductor.resistances:
            profile = with_own_values(profile, self.conductor, conductivity=conductivity)
        return Study(self.conductor, profile).with_layer(Rank.OWN, BY_THE_TABLE, **settings)

    def rate(self, profile: Profile) -> Array:
        study = self.study(profile)
        ours = study.ampacity(self._ambient, self.limits, **self._cases)
        for rating, rows in self._short_time:
            cases = {name: values[rows] for name, values in self._cases.items()}
            ours[rows] = study.rate(rating, self._ambient[rows], **cases)
        return ours


def _group_key(subject: Subject) -> tuple[Any, ...]:
    stated = ((name, None if name in _CASE_BY_CASE else value) for name, value in subject.stated.items())
    return subject.conductor, *sorted(stated)


class Recomputer:
    def __init__(self, cells: Sequence[LegacyCell], profile: Profile) -> None:
        self.amps = np.array([cell.amps for cell in cells])
        self.steps = np.array([cell.step for cell in cells])
        by_subject: dict[Subject, list[int]] = defaultdict(list)
        by_group: dict[tuple[Any, ...], list[int]] = defaultdict(list)
        for index, cell in enumerate(cells):
            by_subject[cell.subject].append(index)
        for subject, indices in by_subject.items():
            by_group[_group_key(subject)] += indices
        self._groups = [(np.array(rows), _Group([cells[row] for row in rows], profile)) for rows in by_group.values()]
        self.limits = np.empty(len(cells))
        for rows, group in self._groups:
            self.limits[rows] = group.limits

    def studies(self, profile: Profile) -> list[Study]:
        return [group.study(profile) for _, group in self._groups]

    def rate(self, profile: Profile) -> Array:
        ours = np.empty(len(self.amps))
        for rows, group in self._groups:
            ours[rows] = group.rate(profile)
        return ours
