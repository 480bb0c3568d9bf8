"""Which of a profile's ratings an emergency figure can serve: it holds for its own duration, and for any shorter."""

import re
from collections.abc import Iterable, Iterator

from pjmrate.assumptions.profile import Profile, Rating

# Operators differ, so where neither the file nor the profile says, each lasts as long as the shortest that is usual.
USUAL_MINUTES = {"lte": 240.0, "ste": 15.0, "load dump": 15.0, "dal": 5.0}
_DURATION = re.compile(r"(?<![\d.:])(\d+(?:\.\d+)?)[ -]?(h|hrs?|hours?|mins?|minutes?)(?![a-z])", re.IGNORECASE)
_NAME = re.compile(
    r"\b(?:(?P<lte>lte|long[ -]t(?:erm|ime)(?: emergency)?)|(?P<ste>ste|short[ -]t(?:erm|ime)(?: emergency)?)|"
    r"(?P<dump>load[ -]dump)|(?P<emergency>emergency)|(?P<normal>normal|continuous))\b",
    re.IGNORECASE,
)


def minutes_in(text: str) -> list[float]:
    return [float(number) * (60 if unit[0] in "hH" else 1) for number, unit in _DURATION.findall(text)]


def lasts(rating: Rating) -> float | None:
    """For how many minutes an emergency rating may be used, if the profile says."""
    return max(filter(None, [rating.minutes, *minutes_in(rating.name)]), default=None)


def served_by(minutes: float, profile: Profile) -> list[int]:
    """The positions of the emergency ratings that last no longer, the longest first."""
    timed = {at: own for at, rating in enumerate(profile.ratings) if at and (own := lasts(rating)) and own <= minutes}
    return sorted(timed, key=lambda at: -timed[at])


def names_of(rating: Rating, profile: Profile) -> list[str]:
    """LTE and STE serve under a profile that calls its ratings otherwise."""
    names = [name.replace(",", "") for name in (rating.name, rating.trolie_name) if name]
    taken = {name.casefold() for other in profile.ratings for name in (other.name, other.trolie_name)}
    for name in ("ste", "lte"):
        served = [profile.ratings[at] for at in served_by(USUAL_MINUTES[name], profile)[:1]]
        if name not in taken and rating in served and not {"lte", "ste"}.intersection(names):
            names.append(name)
    return names


def names_in_full(rating: Rating, profile: Profile) -> list[str]:
    """Such as "Continuous", "Long-term emergency" and "24-hr emergency"."""
    if rating is profile.ratings[0]:
        return ["continuous"]
    terms = [term for name, term in (("lte", "long"), ("ste", "short")) if name in names_of(rating, profile)]
    spans = [f"{term} {word}" for term in terms for word in ("term", "time")]
    if minutes := lasts(rating):
        spans += [f"{minutes:g} {unit}" for unit in ("min", "minute")]
        spans += [f"{minutes / 60:g} {unit}" for unit in ("h", "hr", "hour") if minutes % 60 == 0]
    return [name for span in spans for name in (f"{span} emergency", f"emergency {span}")]


def kinds_in(text: str) -> list[str]:
    """The kinds of rating that a text names, in order."""
    return [found.lastgroup or "" for found in _NAME.finditer(text)]


def defined_in(texts: Iterable[str]) -> dict[str, tuple[float, str]]:
    """By kind of rating, its minutes and the text that gives them, such as "LTE = 4 hours, STE = 15 minutes"."""
    stated = [(minutes, kind, text) for text in texts for kind, minutes in _pairs(text[:1000])]
    return {kind: (minutes, text) for minutes, kind, text in sorted(stated, reverse=True)}


def _pairs(text: str) -> Iterator[tuple[str, float]]:
    """Where it is unclear which duration is whose, the shortest is taken."""
    kinds, minutes = list(dict.fromkeys(kinds_in(text))), minutes_in(text)
    if len(kinds) == len(minutes):
        yield from zip(kinds, minutes, strict=True)
        return
    for clause in re.split(r"[;,]|\. ", text):
        if minutes := minutes_in(clause):
            yield from ((kind, min(minutes)) for kind in kinds_in(clause))
