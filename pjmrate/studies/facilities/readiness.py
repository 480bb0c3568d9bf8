"""Where a run falls short of Order 881 or the PJM guide, and what its ratings rest on. Nothing here refuses."""

from collections.abc import Iterator
from datetime import datetime

import numpy as np

from pjmrate.assumptions.profile import PJM, Profile
from pjmrate.assumptions.rated_as import CT, SWITCH
from pjmrate.studies.facilities.elements import Equipment, FixedAmps, OwnTable, RatedBy, RatedConductor
from pjmrate.studies.facilities.facility import ways_of_rating
from pjmrate.studies.facilities.forecast import FILLED, ORDER_881_HOURS, SEASONAL, Forecast
from pjmrate.studies.facilities.order import next_longer
from pjmrate.studies.facilities.ratings import FacilityRatings
from pjmrate.studies.facilities.screening import listed
from pjmrate.studies.facilities.seasonal import Seasonal

LEAST_SEASONS = 4
WIDEST_STEP_F = 5
LEAST_YEARS = 3  # our own mark for a history; a few hours may be missing
NAMEPLATE_AMBIENT_C = 40


def of_tables(ratings: FacilityRatings) -> list[str]:
    profile = ratings.profile
    return [*_steps(profile), *_range(profile), *_few_seasons(profile), *_unstated(profile), *_of_ratings(ratings)]


def of_forecast(rated: Forecast) -> list[str]:
    profile, shortfalls = rated.ratings.profile, []
    if len(rated.starts) < ORDER_881_HOURS and not rated.options.hour_before_stands_in:
        shortfalls.append(f"Order 881 asks for {ORDER_881_HOURS} hours; these are {len(rated.starts)}.")
    if not rated.options.exact:
        shortfalls += _steps(profile)
    if filled := rated.hours_with(FILLED):
        shortfalls.append(f"Hours that have no temperature of their own and are filled from a neighbor: {filled}.")
    if seasonal := rated.hours_with(SEASONAL):
        shortfalls.append(f"Hours that have no forecast and take seasonal ratings: {seasonal}.")
        shortfalls += [*_few_seasons(profile), *_unstated(profile)]
    return [*shortfalls, *_of_ratings(rated.ratings)]


def of_seasonal(rated: Seasonal) -> list[str]:
    profile = rated.ratings.profile
    temperatures = _unstated(profile) if rated.years is None else _thin_history(profile, rated.years.tolist())
    return [*_few_seasons(profile), *temperatures, *_of_ratings(rated.ratings)]


def of_proposal(begins: datetime, now: datetime) -> list[str]:
    if begins >= now:
        return []
    return [f"The TROLIE proposal begins in the past, at {begins.isoformat()}. A server may reject it as late."]


def _steps(profile: Profile) -> Iterator[str]:
    if (widest := np.diff(profile.ambient_f).max(initial=0)) > WIDEST_STEP_F + 1e-6:
        yield f"The ambient table has steps of up to {widest:g} °F; the guide asks for {WIDEST_STEP_F} °F."


def _range(profile: Profile) -> Iterator[str]:
    own, asked = profile.ambient_f, PJM.ambient_f
    if own[0] > asked[0] or own[-1] < asked[-1]:
        yield f"The ambient table runs from {own[0]:g} to {own[-1]:g} °F; the guide asks for {asked[0]} to {asked[-1]}."


def _few_seasons(profile: Profile) -> Iterator[str]:
    if len(profile.seasons) < LEAST_SEASONS:
        yield f"Order 881 asks for at least {LEAST_SEASONS} seasons; the profile has {len(profile.seasons)}."


def _unstated(profile: Profile) -> Iterator[str]:
    if unstated := [season.name for season in profile.seasons if season.ambient_c is None]:
        yield f"No temperature is stated for {', '.join(unstated)}: 95 °F stands in."


def _thin_history(profile: Profile, years: list[float]) -> Iterator[str]:
    seasons = zip(profile.seasons, years, strict=True)
    if thin := [f"{season.name} {own:.1f}" for season, own in seasons if own < 0.9 * LEAST_YEARS]:
        yield f"The history is thin, under our own mark of {LEAST_YEARS} years. Years of hours: {', '.join(thin)}."


def _has_emergency_ratings(by: RatedBy) -> bool:
    if isinstance(by, FixedAmps):
        return max(by.by_rating) > by.by_rating[0]
    if isinstance(by, Equipment):
        return any(by.extra_rise)
    if isinstance(by, OwnTable):
        return any((amps > amps[:, :1]).any() for amps in by.amps)
    return by.has_emergency_ratings


def _of_elements(ratings: FacilityRatings) -> Iterator[str]:
    facilities = ratings.facilities
    if fixed := [one.name for one in facilities if not any(element.follows_air for element in one.elements)]:
        yield f"No element follows the air in {listed(fixed)}: all are fixed figures."
    separate = {id(by) for by in ways_of_rating(facilities) if _has_emergency_ratings(by)}
    alike = [one.name for one in facilities if not any(id(element.rated_by) in separate for element in one.elements)]
    if alike and len(ratings.profile.ratings) > 1:
        yield f"No element has an emergency rating above its normal one in {listed(alike)}."


def _of_ratings(ratings: FacilityRatings) -> Iterator[str]:
    yield from _of_elements(ratings)
    own = ratings.profile.ratings
    if len(own) == 1:
        yield "Order 881 asks for separate emergency ratings; the profile has none."
    for rating in own:
        if rating.duration and rating.minutes and rating.minutes * 60 > rating.duration:
            yield (
                f'Rating "{rating.name}" is computed for {rating.duration / 60:g} minutes but offered for '
                f"{rating.minutes}: held that long, it would overheat a conductor."
            )
    for short, long in next_longer(own).items():
        if any(limit < own[long].limits[kind] for kind, limit in own[short].limits.items()):
            yield f'In the profile, rating "{own[short].name}" has a lower limit than the longer "{own[long].name}".'
        inverted = np.flatnonzero((ratings.amps[..., short] < ratings.amps[..., long] - 0.5).any(axis=1))
        if len(inverted):
            names = listed([ratings.facilities[index].name for index in inverted.tolist()])
            yield f'Rating "{own[short].name}" is below the longer "{own[long].name}" for {names}.'


def notes_on(ratings: FacilityRatings) -> list[str]:
    """What a reader of these ratings should know of their elements."""
    ways, notes = ways_of_rating(ratings.facilities), []
    if two := [facility.name for facility in ratings.facilities if facility.has_two_voltages]:
        notes.append(
            f"Elements at different voltages are compared in MVA. The amperes of {listed(two)} are at the "
            "facility's highest voltage, given as kv."
        )
    if hot := _fixed_in_heat(ratings):
        notes.append(
            f"A fixed figure is used in air above 40 °C (104 °F) for {listed(hot)}. A nameplate overstates "
            "equipment there: give it a rated_as class or a table."
        )
    kinds = {by.kind for by in ways if isinstance(by, Equipment | RatedConductor) and by.kind}
    if kinds & {SWITCH, CT}:
        notes.append(
            "The switch and ct classes are not PJM's. They follow USDA Bulletin 1724E-300 and makers' notes, which "
            "give IEEE C37.30 and C57.13 at second hand, and they have no emergency limits."
        )
    if CT in kinds:
        notes.append(
            "A CT's 30 °C reference is a 24-hour mean with a 40 °C peak, so an hourly temperature is generous at night."
        )
    if unused := [name for name, kind in ratings.profile.rated_as.items() if kind not in kinds]:
        notes.append(f"Classes of the profile that no element is rated as: {', '.join(unused)}.")
    return notes


def _fixed_in_heat(ratings: FacilityRatings) -> list[str]:
    hot = (ratings.ambient_c.max(axis=1) > NAMEPLATE_AMBIENT_C + 1e-6).tolist()
    return [
        facility.name
        for facility, first in zip(ratings.facilities, ratings.first_site.tolist(), strict=False)
        if any(type(one.rated_by) is FixedAmps and hot[first + site] for one in facility.elements for site in one.sites)
    ]
