"""Warns of names that suggest a facility in two pieces, or an element that is listed twice."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from pjmrate.errors import warn
from pjmrate.studies.facilities.elements import RatedBy
from pjmrate.studies.facilities.facility import Facility

_MOST_NAMED = 8


def _some(items: Sequence[str]) -> str:
    more = f"; and {len(items) - _MOST_NAMED:,} more" if len(items) > _MOST_NAMED else ""
    return "; ".join(items[:_MOST_NAMED]) + more


def warn_of_like_names(names: Sequence[str]) -> None:
    """Each end may write a line's name its own way: Alpha-Bravo, and Bravo - Alpha."""
    alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for name in names:
        plain = unicodedata.normalize("NFKC", name).casefold()
        alike[(*sorted(re.findall(r"[^\W\d_]+", plain)), *re.findall(r"\d+", plain))].append(f'"{name}"')
    if groups := [" and ".join(group[:_MOST_NAMED]) for group in alike.values() if len(group) > 1]:
        warn(
            f"These names are nearly the same, but are rated as separate facilities: {_some(groups)}. If they are one, "
            "spell them alike: each part alone may rate too high."
        )


def warn_of_repeated_elements(facilities: Sequence[Facility]) -> None:
    """Each end, and each side of a transformer, may well have its own "Breaker"."""
    twice: dict[str, None] = {}
    for facility in facilities:
        first: dict[tuple[object, ...], RatedBy] = {}
        for one in facility.elements:
            earlier = first.setdefault((one.name, one.sites, one.kv), one.rated_by)
            if earlier is not one.rated_by and earlier != one.rated_by:
                twice[f'"{one.name}" of "{facility.name}"'] = None
    if twice:
        warn(
            f"Listed twice, with different ratings, of which the lower counts: {_some(list(twice))}. Rename one, or "
            "leave out an old row or sheet."
        )
