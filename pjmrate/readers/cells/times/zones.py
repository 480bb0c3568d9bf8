"""Finds the time zone that a title, a sheet's name, a header or a column states."""

import re
from contextlib import suppress
from datetime import UTC, timedelta, timezone, tzinfo
from typing import NamedTuple

from pjmrate.errors import InputError
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.units import plain_number
from pjmrate.weather import clock

_REGIONS = "eastern|central|mountain|pacific"
_OFFSET = r"[+-] ?\d\d?(?::?\d\d)?(?![\d:/-])"
_LEAD = r"(?:times?|timestamps?|hours?|zone|tz|ending|beginning)\W+(?:(?:are|is|shown|given|in)\W+)*"
_NAMED = re.compile(r"\b(?:Africa|America|Asia|Atlantic|Australia|Canada|Etc|Europe|Pacific|US)(?:/[\w+-]+)+", re.I)
_FROM_UTC = re.compile(rf"\b(?:UTC|GMT) ?({_OFFSET})|\bzone\W+?({_OFFSET})", re.I)
_NAMED_OFFSET = re.compile(r"\b(?:UTC|GMT) offset(?: \(?(?:seconds|minutes|hours)\)?)?[\s,:=]*([+-]?\d[\d:.]*)?", re.I)
_BOTH_SEASONS = re.compile(r"\b([ECMP])[SD]T ?(?:/|or|and) ?\1[SD]T\b")
_SPELLED = re.compile(rf"\b({_REGIONS})\W+(?:(standard|daylight|prevailing)\b(?: savings?)?(?: time)?|time\b)", re.I)
_IN_CONTEXT = re.compile(rf"\b{_LEAD}(?:US\W)?({_REGIONS}|[ECMP]T|[ECMP][SDP]T|Z)\b|\((ET)\)", re.I)
_UNIVERSAL = re.compile(r"\b(?:UTC|GMT|Zulu|Universal Time|Greenwich Mean Time)\b", re.I)
_CAPITALS = re.compile(r"\b([ECMP][SDP]T|AK[SD]T|HST)\b")
# A phase-shifting, main power or control power transformer, or precipitation.
_ALSO_EQUIPMENT = re.compile(r"\b(PST|MPT|CPT|PPT)\b")
_OF_TIME = re.compile(r"time|hour|zone|clock|stamp|date|^\W*\w+\W*$", re.IGNORECASE)
_STANDARD = re.compile(
    r"\b(?:LST|(?:standard|std\.?) time|local (?:standard|std)|(?:no|without|not adjusted for) (?:DST|daylight)|"
    rf"{_LEAD}(?:standard|std)(?=\s*(?:$|[).,;])))\b",
    re.I,
)
_LOCAL = re.compile(r"\blocal (?:prevailing )?(?:date ?)?time\b|\btime(?:s|stamps)? (?:are |is )?local\b", re.I)
_FOREIGN = re.compile(r"\b(?:[CE]ES?T|ME[SZ]Z?|BST|IST|JST|[AN][SD]T|A[ECW][SD]T|NZ[SD]T)\b")


class Stated(NamedTuple):
    """With no `zone`, the times are local ones."""

    zone: tzinfo | None
    standard_time: bool = False

    def __str__(self) -> str:
        if isinstance(self.zone, timezone):
            return clock.offset_name(self.zone)
        return str(self.zone or ("local standard time" if self.standard_time else "local time"))


def spaced(label: str) -> str:
    """`DateTimeUTC` and `datetime_beginning_ept` as separate words."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_", " ", label)


def zones_in_title(text: str) -> list[Stated]:
    """In a title, "Central" or "CT" is a zone only beside a word such as "time"."""
    found: list[Stated] = []
    text = _respelled(text)
    for name in _NAMED.findall(text):
        with suppress(InputError):
            found.append(Stated(clock.find_zone(name)))
    text = spaced(_NAMED.sub(" ", text))
    found += [Stated(zone_of_cell(offset)) for offset in _NAMED_OFFSET.findall(text) if offset]
    text = _BOTH_SEASONS.sub(r"time \1PT", _NAMED_OFFSET.sub(" ", text))
    found += [Stated(_spelled(region, kind)) for region, kind in _SPELLED.findall(text)]
    text = _SPELLED.sub(" ", text)
    names = ["".join(groups) for groups in _IN_CONTEXT.findall(text)]
    names += _CAPITALS.findall(text if _OF_TIME.search(text) else _ALSO_EQUIPMENT.sub(" ", text))
    found += [Stated(clock.find_zone(name)) for name in names]
    offsets = [Stated(clock.find_zone("".join(groups).replace(" ", ""))) for groups in _FROM_UTC.findall(text)]
    # Windows names a zone by its winter offset: "(UTC-05:00) Eastern Time".
    if not (text.count("(UTC") == len(offsets) == 1 and re.search(r"\(UTC[^)]*\)", text) and found):
        found += offsets
    found += [Stated(UTC) for _ in _UNIVERSAL.findall(_FROM_UTC.sub(" ", text))]
    if _STANDARD.search(text):
        found = [Stated(clock.standard_time(one.zone)) for one in found if one.zone] or [Stated(None, True)]
    if not found and _LOCAL.search(text):
        found.append(Stated(None))
    return list(dict.fromkeys(found))


def _respelled(text: str) -> str:
    text = re.sub(r"\bU\.T\.C\b\.?|\bG\.M\.T\b\.?|(?<=\()UT(?=\))|(?<=[Tt]ime )UT\b", "UTC", text)
    text = re.sub(r"(?<=UTC|GMT) (minus|plus) ", lambda word: "-" if word[1] == "minus" else "+", text)
    text = re.sub(
        r"\b(?:time[ _]?zone|tz)(?:[ _]offset)?(?=[\s,:=]+(?:[+-]\d|0+\b(?!:\d*[1-9])))", "UTC offset", text, flags=re.I
    )
    return text.replace("−", "-").replace("–", "-")


def says_local(text: str) -> bool:
    return bool(_LOCAL.search(text))


def _spelled(region: str, kind: str) -> tzinfo:
    return clock.find_zone(f"{region[0]}{kind[:1] or 'P'}T")


def zones_in_header(label: str) -> list[Stated]:
    """Of a column of times, in which any zone's name is meant as one."""
    label = re.sub(r"\b(standard|std)\b(?! time)", "standard time", label, flags=re.IGNORECASE)
    if found := [one for one in zones_in_title(label) if one.zone]:
        return found
    words = re.findall(r"[A-Z]+", _NAMED_OFFSET.sub(" ", spaced(label)).upper())
    known = [word for word in words if word in clock.ABBREVIATIONS or word in clock.PREVAILING]
    if ending := re.fullmatch(r"(?:DATE|TIME|STAMP|VALID|HOUR)+(UTC|GMT|[ECMP][SDP]T)", "".join(words)):
        known.append(ending[1])
    return [Stated(clock.find_zone(word)) for word in dict.fromkeys(known)] or zones_in_title(label)


def unknown_zone_in(label: str) -> str:
    """An abbreviation that means different zones in different countries, or that people use for summer time too."""
    found = _FOREIGN.search(spaced(label))
    return found[0] if found else ""


def doubtful_zone_in(title: str) -> str:
    """Letters that may or may not be the zone of a table's times."""
    if _OF_TIME.search(title):
        return unknown_zone_in(title)
    found = _ALSO_EQUIPMENT.search(title)
    return found[0] if found and not title[found.end() :].strip(" )].") else ""


def zone_of_cell(cell: Cell) -> tzinfo:
    """A name, or an offset in hours, minutes or seconds."""
    text = text_of(cell).replace("−", "-")
    number = plain_number(text)
    if number is not None and not re.fullmatch(r"[+-]\d\d[03]0", text):
        per_hour = 1 if abs(number) <= 14 else 60 if abs(number) <= 14 * 60 else 3600
        if number / per_hour * 4 % 1 == 0 and abs(number / per_hour) <= 14:
            return timezone(timedelta(hours=number / per_hour))
    zones = [one.zone for one in zones_in_title(text) if one.zone]
    return zones[0] if len(zones) == 1 else clock.find_zone(text)
