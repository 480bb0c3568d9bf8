"""Searches for the fewest changed settings that reproduce legacy tables to their rounding."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import Any

import numpy as np

from pjmrate import progress
from pjmrate.assumptions.profile import Profile, surface_class
from pjmrate.conductors.conductor import Conductor
from pjmrate.studies.check.knobs import Changes, Knob, Knobs
from pjmrate.studies.check.legacy import LegacyCell
from pjmrate.studies.check.mislabeled import why_implausible, wrong_labels
from pjmrate.studies.check.recompute import Recomputer
from pjmrate.units import Array, Flags

MOST_CHANGES, MOST_CHANGES_FOR_SEVERAL = 3, 6
CELLS_FOR_A_CHANGE = 5  # with fewer, some setting or other fits any numbers
CELLS_FOR_A_SLIP = 50  # one cell in so many may be mistyped, and always one
_CELLS_FITTED, _CONDUCTORS_FITTED = 160, 8
_SETS_TUNED, _SETS_TUNED_FOR_SEVERAL = 40, 16


@dataclass(frozen=True)
class Fit:
    changes: tuple[str, ...]
    profile: Profile
    worst_amps: float  # without the mistyped cells
    rms_amps: float
    oddness: int  # how far from round its values are
    mistyped: list[tuple[LegacyCell, float]]  # with our rating


@dataclass(frozen=True)
class Explanation:
    fits: list[Fit]  # all that reproduce the tables with the fewest changes, the roundest first
    nearest: Fit
    cells: int  # that differ in their conditions
    most_changes: int  # that so many cells can bear out
    limited_by_cells: bool
    likelier: tuple[str, ...] = ()  # than any setting: what the tables look like. Then nothing is fitted.

    @property
    def best(self) -> Fit:
        return self.fits[0] if self.fits else self.nearest


class _Search:
    def __init__(self, cells: Sequence[LegacyCell], profile: Profile) -> None:
        self.cells, self.profile, self.everything = cells, profile, Recomputer(cells, profile)
        self.knobs = Knobs(profile, self.everything.studies(profile))
        amps = self.everything.amps
        step = next((step for step in (10, 5) if len(cells) > 8 and not np.any(amps % step)), 1)
        # To the table's rounding, and 0.01 % for a spreadsheet's shortened constants.
        self.allowed = 0.6 * np.maximum(self.everything.steps, step) + 1e-4 * amps
        self.most_slips = max(1, len(cells) // CELLS_FOR_A_SLIP) if len(cells) > CELLS_FOR_A_CHANGE else 0
        self._choose(_sampled(cells))
        self.in_play = [knob for knob, direction in self._directions({}, self.knobs.all).items() if direction.any()]

    def _choose(self, chosen: list[int]) -> None:
        self.chosen, self.sample = chosen, Recomputer([self.cells[index] for index in chosen], self.profile)
        # Heat is nearly linear in the settings and goes with I², so that is what is fitted.
        self._scale = 2 * np.maximum(self.sample.amps, np.median(self.sample.amps) / 4 + 1)

    def misfit(self, changes: Changes) -> Array:
        return (self.sample.rate(self.knobs.applied(changes)) ** 2 - self.sample.amps**2) / self._scale

    def _directions(self, around: Changes, knobs: Sequence[Knob]) -> dict[Knob, Array]:
        """What each knob does to the sample, while the others stay as they are."""
        directions = {}
        for knob in knobs:
            others = {other: value for other, value in around.items() if not knob.clashes_with(other)}
            moves = (self.misfit(others | {knob: value}) - self.misfit(others) for value in _trials(knob, around))
            directions[knob] = max(moves, key=lambda move: float(move @ move))
        return directions

    def set_slips_aside(self) -> None:
        """A setting moves many cells, and smoothly. One that no mix of the knobs can reach is not fitted."""
        if not self.in_play or len(self.chosen) < 2 * CELLS_FOR_A_CHANGE:
            return
        basis, misfit = np.array(list(self._directions({}, self.in_play).values())).T, self.misfit({})
        kept = np.arange(len(misfit))
        for _ in range(self.most_slips):
            rest = _unexplained(basis[kept], misfit[kept])
            without = np.delete(kept, worst := np.abs(rest).argmax())
            after = _unexplained(basis[without], misfit[without])
            if abs(rest[worst]) < 3 * max(self.allowed[self.chosen[kept[worst]]], np.quantile(np.abs(after), 0.9)):
                break
            kept = without
        self._choose([self.chosen[index] for index in kept])

    def slips(self, changes: Changes) -> Flags | None:
        """The cells that are far out while all others are reproduced; None if the changes do not do that."""
        profile = self.knobs.applied(changes)
        if np.sum(np.abs(self.sample.rate(profile) - self.sample.amps) > self.allowed[self.chosen]) > self.most_slips:
            return None
        errors = np.abs(self.everything.rate(profile) - self.everything.amps)
        missed = ~(errors <= self.allowed)
        few = missed.sum() <= self.most_slips and np.all(errors[missed] > 4 * self.allowed[missed])
        return missed if few else None

    def tuned(self, changes: Changes, free: list[Knob]) -> Changes:
        from scipy.optimize import least_squares

        if not free:
            return changes
        low, high = np.array([knob.bounds for knob in free], float).T

        def misfit(values: Array) -> Array:
            return self.misfit(changes | dict(zip(free, values, strict=True)))

        start = np.clip([changes[knob] for knob in free], low, high)
        best = least_squares(misfit, start, bounds=(low, high), x_scale=high - low, ftol=1e-3, xtol=1e-6, max_nfev=20)
        return changes | dict(zip(free, best.x.tolist(), strict=True))

    def rounded(self, changes: Changes, slips: Flags) -> tuple[Changes, int]:
        """The roundest values that reproduce the same cells."""
        free, oddness = [knob for knob in changes if knob.bounds], 0
        while free:
            for level, knob in product(range(4), free):
                rest = [other for other in free if other is not knob]
                value = _round(changes[knob], knob.steps[level])
                if knob.bounds and knob.bounds[0] <= value <= knob.bounds[1]:
                    trial = self.tuned(changes | {knob: value}, rest)
                    if (missed := self.slips(trial)) is not None and not np.any(missed & ~slips):
                        changes, free, oddness = trial, rest, oddness + level
                        break
            else:
                return changes, oddness + 4 * len(free)
        return changes, oddness

    def fit(self, changes: Changes, oddness: int = 0) -> Fit:
        profile, slips = self.knobs.applied(changes), self.slips(changes)
        ours = self.everything.rate(profile)
        slips = np.zeros(len(ours), bool) if slips is None else slips
        errors = (ours - self.everything.amps)[~slips]
        described = tuple(self.knobs.described(knob, changes[knob]) for knob in _in_order(changes, self.knobs.all))
        mistyped = [(self.cells[index], float(ours[index])) for index in np.flatnonzero(slips).tolist()]
        worst, rms = float(np.abs(errors).max()), math.sqrt(np.mean(errors**2))
        return Fit(described, replace(profile, name="legacy"), worst, rms, oddness, mistyped)

    def candidates(self, count: int, around: Changes) -> Iterator[Changes]:
        """The sets of so many knobs that promise most, by a straight-line model `around` the best so far, tuned."""
        directions = self._directions(around, self.in_play)
        wanted = self.misfit(around) - sum(self.misfit(around) - self.misfit(_without(around, knob)) for knob in around)
        sets = [
            indices
            for indices in combinations(range(len(self.in_play)), count)
            if not any(self.in_play[a].clashes_with(self.in_play[b]) for a, b in combinations(indices, 2))
        ]
        promise = _share_explained(np.array(list(directions.values())), wanted, sets) if count and sets else [0.0]
        for rank in np.argsort(promise)[::-1][: _SETS_TUNED_FOR_SEVERAL if self.knobs.several else _SETS_TUNED]:
            knobs = [self.in_play[index] for index in sets[rank]] if sets else []
            for starts in product(*(knob.starts for knob in knobs)):
                yield self.tuned(dict(zip(knobs, starts, strict=True)), [knob for knob in knobs if knob.bounds])


def _trials(knob: Knob, around: Changes) -> list[Any]:
    return [*knob.starts[:1], *([around[knob]] if knob in around else knob.bounds[1:] if knob.bounds else ())][:2]


def _without(changes: Changes, knob: Knob) -> Changes:
    return {other: value for other, value in changes.items() if other != knob}


def _in_order(changes: Changes, knobs: list[Knob]) -> list[Knob]:
    """The site first, but for the wind, which follows the surfaces."""
    place = {"wind_mps": 1, "conductivity": 2, "skin_factor": 2}
    return sorted(changes, key=lambda knob: (place.get(knob.fields[0], 0), knobs.index(knob)))


def _round(value: float, step: float) -> float:
    return round(round(value / step) * step, 9)


def _unexplained(basis: Array, wanted: Array) -> Array:
    """What is left of each cell when the others are fitted, as a studentized residual in amperes."""
    vectors, sizes, _ = np.linalg.svd(basis / np.maximum(np.linalg.norm(basis, axis=0), 1e-12), full_matrices=False)
    vectors = vectors[:, sizes > 1e-3 * sizes[0]]
    leverage = np.sum(vectors**2, axis=1)
    return np.asarray((wanted - vectors @ (vectors.T @ wanted)) / np.sqrt(np.maximum(1 - leverage, 0.05)))


def _share_explained(directions: Array, wanted: Array, sets: list[tuple[int, ...]]) -> Array:
    """For each set of directions, the squared length of `wanted` that lies in their span."""
    unit = directions / np.maximum(np.linalg.norm(directions, axis=1, keepdims=True), 1e-12)
    indices = np.array(sets)
    gram = (unit @ unit.T)[indices[:, :, None], indices[:, None, :]] + 1e-10 * np.eye(indices.shape[1])
    along = (unit @ wanted)[indices]
    return np.asarray(np.sum(along * np.linalg.solve(gram, along[..., None])[..., 0], axis=1))


def _sampled(cells: Sequence[LegacyCell]) -> list[int]:
    """An equal share from each of a few conductors, among which is every class and material."""
    by_conductor = defaultdict(list)
    for index in np.random.default_rng(0).permutation(len(cells)).tolist():
        by_conductor[cells[index].subject.conductor.name].append(index)
    kinds = {}
    for name, indices in by_conductor.items():
        conductor = cells[indices[0]].subject.conductor
        kinds[surface_class(conductor), "" if conductor.resistances else conductor.material.name] = name
    names = list(dict.fromkeys([*kinds.values(), *by_conductor]))
    count = max(len(kinds), _CONDUCTORS_FITTED)
    while count < len(names) and sum(len(by_conductor[name]) for name in names[:count]) < _CELLS_FITTED / 8:
        count += 1
    share = math.ceil(_CELLS_FITTED / len(names[:count]))
    return [index for name in names[:count] for index in by_conductor[name][:share]]


def _distinct(cells: Sequence[LegacyCell]) -> int:
    """A cell that is repeated, or is 0 under any settings, is no more evidence."""
    rated = (cell for cell in cells if cell.amps)
    return len({(c.subject.conductor.name, round(c.ambient_c), c.night, round(c.amps / 2)) for c in rated})


def explain(cells: Sequence[LegacyCell], profile: Profile, catalog: Sequence[Conductor] = ()) -> Explanation:
    search, distinct = _Search(cells, profile), _distinct(cells)
    searched = min(MOST_CHANGES_FOR_SEVERAL if search.knobs.several else MOST_CHANGES, len(search.in_play))
    most = min(searched, distinct // CELLS_FOR_A_CHANGE)
    nearest, around = search.fit({}), Changes()
    if likelier := wrong_labels(cells, profile, catalog):
        return Explanation([], nearest, distinct, most, False, tuple(likelier))
    unchanged, conductors = nearest, list(dict.fromkeys(cell.subject.conductor for cell in cells))
    search.set_slips_aside()
    for count in progress.steps(range(most + 1), "Explaining"):
        tried = list(search.candidates(count, around))
        found = [(changes, slips) for changes in tried if (slips := search.slips(changes)) is not None]
        good = [pair for pair in found if distinct - pair[1].sum() >= CELLS_FOR_A_CHANGE * count]
        doubts = [why_implausible(changes, conductors) for changes, _ in good]
        if doubts and all(doubts):
            return Explanation([], unchanged, distinct, most, False, (doubts[0] or "",))
        good = [pair for pair, doubt in zip(good, doubts, strict=True) if not doubt]
        fewest = min((slips.sum() for _, slips in good), default=0)
        fits = [search.fit(*search.rounded(changes, slips)) for changes, slips in good if slips.sum() == fewest]
        if ranked := sorted(
            {fit.changes: fit for fit in fits}.values(), key=lambda f: (f.oddness, round(f.rms_amps, 3))
        ):
            return Explanation(ranked, ranked[0], distinct, most, False)
        around = min(tried, key=lambda changes: float(np.sum(search.misfit(changes) ** 2)), default=around)
        finest = {knob: _round(value, knob.steps[-1]) if knob.bounds else value for knob, value in around.items()}
        # One more change has to earn its place.
        if (fit := search.fit(finest)).rms_amps < 0.7 * nearest.rms_amps and not why_implausible(finest, conductors):
            nearest = fit
    return Explanation([], nearest, distinct, most, most < searched)
