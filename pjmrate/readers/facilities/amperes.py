"""The ratings that a row states, in amperes or in MVA."""

from collections.abc import Mapping, Sequence
from typing import Any

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError
from pjmrate.readers.cells.table import PLAUSIBLE_AMPS
from pjmrate.studies.facilities.order import filled_in, next_longer

Stated = tuple[float | None, ...]  # amperes by rating


def stated_amps(values: Mapping[str, Any], keys: Sequence[tuple[str, str]], kv: float, least: float = 1.0) -> Stated:
    stated = tuple(_amps(values.get(amps), values.get(mva), kv) for amps, mva in keys)
    if (normal := stated[0]) is None:
        raise InputError("amps, the normal rating, is missing.")
    for amps in stated:
        if amps is not None:
            units.within("amps", amps, least, PLAUSIBLE_AMPS[1], "A")
            if amps < normal:
                raise InputError(f"an emergency rating of {amps:g} A is below the normal rating, {normal:g} A.")
    return stated


def _amps(amps: float | None, mva: float | None, kv: float) -> float | None:
    if mva is None:
        return amps
    mva_per_amp = float(units.to_mva(1.0, kv))
    if amps is None:
        return mva / mva_per_amp
    # One of the two is usually worked out from the other, and rounded.
    if abs(amps * mva_per_amp - mva) > max(1.0, 0.01 * mva):
        raise InputError(
            f"{amps:g} A is {amps * mva_per_amp:.0f} MVA at {kv:g} kV, not {mva:g} MVA. Keep one of the two."
        )
    return amps


def by_rating(stated: Stated, profile: Profile) -> tuple[float, ...]:
    """An emergency rating that is left empty is that of the next longer duration."""
    return tuple(amps or 0.0 for amps in filled_in(stated, next_longer(profile.ratings)))


def inversion(stated: Stated, profile: Profile) -> str:
    """Says so if a rating for a shorter time is below one for a longer."""
    amps, ratings = by_rating(stated, profile), profile.ratings
    for short, long in next_longer(ratings).items():
        if amps[short] < amps[long]:
            return (
                f'rating "{ratings[short].name}", {amps[short]:g} A, is below the longer "{ratings[long].name}", '
                f"{amps[long]:g} A. They are used as stated: check that the columns are not swapped."
            )
    return ""
