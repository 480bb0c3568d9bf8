"""The ratings that a row states, in amperes or in MVA."""

from collections.abc import Mapping, Sequence
from typing import Any

from pjmrate import units
from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError
from pjmrate.readers.cells.table import PLAUSIBLE_AMPS
from pjmrate.studies.facilities.order import filled_in, next_longer

Stated = tuple[float | None, ...]  # amperes by rating
# Our own marks. Emergency ratings are seldom past twice the normal one, nor transmission equipment past 5000 A.
_ODD_RATIO, _ABSURD_RATIO = 2.5, 5.0
_ODD_AMPS, _TRANSMISSION_KV = 10_000.0, 60.0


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


def oddities(stated: Stated, kv: float, rating_factor: float) -> list[str]:
    """Says so if a figure looks mistyped, or of another kind. A row of nines stands for no limit."""
    normal, *others = (0.0 if amps is None or amps in (9999, 99999) else amps for amps in stated)
    doubts, highest = [], max(others, default=0.0)
    if normal and highest > _ODD_RATIO * normal * max(rating_factor, 1):
        cause = f"an emergency rating of {highest:g} A is {highest / normal:.1f} times the normal one."
        if highest > _ABSURD_RATIO * normal * max(rating_factor, 1):
            raise InputError(f"{cause} Correct the one that is mistyped.")
        doubts.append(f"{cause} Check both.")
    if normal > _ODD_AMPS and kv > _TRANSMISSION_KV:
        doubts.append(f"{normal:g} A at {kv:g} kV is more like an interrupting rating than a continuous one. Check it.")
    return doubts
