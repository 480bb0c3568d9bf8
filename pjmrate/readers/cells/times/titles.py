"""Tells a title that states the zone of a table's times from one that merely mentions a zone."""

import re
from datetime import UTC
from typing import NamedTuple

from pjmrate.readers.cells.times.columns import ZONE_LABEL
from pjmrate.readers.cells.times.zones import Stated, doubtful_zone_in, says_local, spaced, zones_in_title

_REGION = r"(?:Eastern|Central|Mountain|Pacific)(?= (?:time|standard|daylight|prevailing|to)|\W*$)"
_ZONE = rf"(?:UTC|GMT|Zulu|[ECMP][SDP]?T|local|{_REGION})"
_OWN_TIME = re.compile(
    r"(?:\d:\d\d(?::\d\d)?|(?<![\d/.-])(?:[01]\d|2[0-3])(?:[03]0)?(?= ?(?:UTC|GMT|Z)\b))"
    r" ?(?:[AaPp][Mm])? ?\(?([A-Z]{3}(?:[+-]\d[\d:]*)?|Z)\b"
)
_OF_THE_REPORT = re.compile(r"generat|export|print|creat|issue|download|updat|retriev|\brun\b|as of|modified", re.I)
# A zone that the times are said not to be in.
_OTHER_ZONE = re.compile(
    r"\b(?:not|no|never|no longer|rather than|instead of|behind|ahead of|originally|"
    r"(?:convert|shift|adjust|chang|translat)\w*(?: \w+){0,2} from|(?:add|subtract)\b[^;,]{0,30}? (?:for|to get|to)|"
    rf"to convert to|from(?= {_ZONE} to ))(?: in)? ({_ZONE})\b(?: (?:standard|daylight|prevailing))?(?: time)?",
    re.IGNORECASE,
)
_STATION = re.compile(r"\b(?:station|airport|site|asos|metar)(?: id| code)?\W+[MP]DT\b", re.IGNORECASE)
_ALSO_AIRPORTS = re.compile(r"\b[MP]DT\b")  # Harrisburg and Pendleton
_OF_THE_TIMES = re.compile(r"\b(time|hour|date|zone|tz|clock|stamp|offset)", re.IGNORECASE)
_LEADS_TO_A_ZONE = re.compile(r"\b(times?|timestamps?|hours?|zone|tz|ending|beginning|in|are|is)\W*$|ST\W+(or |and )?$")
_AS_A_LABEL = re.compile(rf"(?:\bin |[(\[]){_ZONE}\b|\w/\w", re.IGNORECASE)
_IN_A_NAME = re.compile(r"\b(UTC|GMT|[ECMP][SD]T) [A-Z][a-z]+ [A-Z][a-z]+")
_NO_ZONE = re.compile(r"\W*(n/?a|none|unknown)?\W*", re.IGNORECASE)
_FEW_WORDS = 5


class Title(NamedTuple):
    zones: list[Stated]
    doubt: str = ""  # what it mentions that may or may not be the zone of the times


def read_title(text: str) -> Title:
    own_times = [name for name in _OWN_TIME.findall(text) if name in ("Z", "UTC", "GMT")]
    doubts = [] if _OF_THE_REPORT.search(text) else ["UTC"] * len(own_times) + [doubtful_zone_in(text)]
    # Times that are not UTC are local ones, but those that are not local could be anything.
    doubts += [name for name in _OTHER_ZONE.findall(text) if name.upper() not in ("UTC", "GMT", "ZULU")]
    text = _STATION.sub(" ", _OTHER_ZONE.sub(" ", _OWN_TIME.sub(" ", text)))
    for code in reversed(list(_ALSO_AIRPORTS.finditer(text))):
        before = text[: code.start()]
        if not (_LEADS_TO_A_ZONE.search(before) or _LEADS_TO_A_ZONE.search(before.lower())):
            doubts.append(code[0])
            text = before + text[code.end() :]
    zones = zones_in_title(text)
    named = [one for one in zones if one.zone]
    is_both = says_local(text) and named == [Stated(UTC)] and not ZONE_LABEL.search(spaced(text))
    if named and (is_both or not _is_of_the_times(text)):
        return Title([], str(named[0]))
    if not zones and (label := re.match(r"\W*(?:time ?zone|tz)\s*[:=](.+)", spaced(text), re.IGNORECASE)):
        if says_local(f"{label[1].strip(' ,')} time"):
            return Title([Stated(None)])
        doubts += [] if _NO_ZONE.fullmatch(label[1]) else [label[1].strip(" ,")[:40]]
    return Title(zones, next(filter(None, doubts), ""))


def _is_of_the_times(text: str) -> bool:
    if _OF_THE_TIMES.search(spaced(text)) or _AS_A_LABEL.search(text):
        return True
    if _IN_A_NAME.search(text):
        return False
    clauses = [clause for clause in re.split(r"[,;|]| - |\. ", text) if zones_in_title(clause)]
    return any(len(clause.split()) <= _FEW_WORDS for clause in clauses)


def speaks_of_times(text: str) -> bool:
    return bool(_OF_THE_TIMES.search(spaced(text)))
