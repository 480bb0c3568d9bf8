"""The columns that can hold a table's times, and what their headers and cells say of them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

from pjmrate.errors import InputError
from pjmrate.readers.cells.columns import Column, Unclaimed
from pjmrate.readers.cells.headers import Found
from pjmrate.readers.cells.sheets import Cell, text_of
from pjmrate.readers.cells.times.moments import DAY, parse_times
from pjmrate.readers.cells.times.zones import Stated, spaced, zone_of_cell, zones_in_header

_MONTH = Column("month", "mo", raw=True)
_DAY = Column("day", "dy", raw=True)
TIME_COLUMNS = (
    Column(
        "time",
        "timestamp,datetime,date time,date/time,valid,start,time utc,utc,datetime utc,local time,time lst,time ending,"
        "interval ending,period end,datetime beginning ept,datetime beginning utc",
        raw=True,
    ),
    Column("date", "", raw=True),
    Column("year", "yr,yyyy", raw=True),
    _MONTH,
    _DAY,
    Column("hour", "hr,hours,hh", raw=True),
    Column("hour_ending", "he,hr ending,hour end,ending hour", raw=True),
    Column("hour_beginning", "hb,hr beginning,hour starting,hour start", raw=True),
    Column("minute", "minutes", raw=True),
)
NEEDS_TIME = "time|date|time*|day*|hour*"
DATE_ORDER = Column("date_order")  # for --set: mdy or dmy
TIMEZONE = Column("timezone")  # for --set, where a table states none
ZONE = "zone:"  # the start of the key of a column of zones
HALF = "half:"  # and of one that holds AM and PM
ZONE_LABEL = re.compile(r"\b(time ?zone|tz|(utc|gmt) offset)\b", re.IGNORECASE)
OFFSET_LABEL = re.compile(r"(time |hours? )?offset( (in )?(h|hrs?|hours|min|mins|minutes|s|sec|seconds))?")
_SHORT_PARTS = {"mm": (_MONTH, 12), "dd": (_DAY, 31), "da": (_DAY, 31)}  # MM may be rain, and DD the wind
_NOUNS = re.compile(r"date|day|time|datetime|timestamp|hour|hr|he|hb|interval|period|utc|gmt|[ecmp][sdp]t|lst")
_QUALIFIERS = re.compile(
    r"stamp|valid|local|of|in|begin(ning)?|start(ing)?|end(ing)?|forecast|observation|obs|reading|sample|operating|"
    r"opr|delivery|market|standard|std|prevailing|daylight|eastern|central|mountain|pacific|[ecmp]t|z|ut|zulu|us|"
    r"america"
)
MINUTES = {f"{minute:0{digits}}" for minute in range(0, 60, 5) for digits in (1, 2)}
_WITH_ZONE = re.compile(r":\d\d.*(Z|[+-]\d\d:?\d\d|[A-Z]{3})$")
_SAMPLED = 30


def _words(label: str) -> list[str]:
    return re.findall(r"[a-z]+", re.sub(r"\b(h)\.([eb])\b", r"\1\2", spaced(label).casefold()))


def time_column(unclaimed: Unclaimed) -> Column | None:
    """Headers such as `DateTimeUTC` or `Hour Ending (EPT)`, but not `Time issued`; and a column of zones."""
    if not unclaimed.cells:
        return None
    words = _words(re.sub(r"[(\[].*", "", unclaimed.label))
    if _is_zone_column(unclaimed):
        return Column(f"{ZONE}{unclaimed.position}", raw=True)
    written = {text_of(cell).upper() for cell in unclaimed.sample}
    if written <= {"AM", "PM"}:
        return Column(f"{HALF}{unclaimed.position}", raw=True)
    if words == ["min"] and "hour" in unclaimed.keys and written <= MINUTES:
        return TIME_COLUMNS[-1]
    if "year" in unclaimed.keys and (short := "".join(words)) in _SHORT_PARTS:
        part, most = _SHORT_PARTS[short]
        fits = part.key not in unclaimed.keys and all(one.isdecimal() and 1 <= float(one) <= most for one in written)
        return part if fits else None
    if any(map(_NOUNS.fullmatch, words)) and all(_NOUNS.fullmatch(w) or _QUALIFIERS.fullmatch(w) for w in words):
        return Column(f"time:{unclaimed.position}", raw=True)
    return None


def _is_zone_column(unclaimed: Unclaimed) -> bool:
    """A column headed "Zone" may hold a transmission zone, and "CT" may be a state."""
    if ZONE_LABEL.search(spaced(unclaimed.label)):
        return True
    if OFFSET_LABEL.fullmatch(unclaimed.words) and _are_north_american(unclaimed.sample):
        return True
    names = set(unclaimed.sample)
    with suppress(InputError):
        if len(names) <= 4 and all(
            re.fullmatch(r"[A-Z]{3,4}([+-].+)?|\w+/\w+|[+-]\d\d:[03]0", text_of(name)) for name in names
        ):
            return all(map(zone_of_cell, names))
    return False


def _are_north_american(offsets: Sequence[Cell]) -> bool:
    """By the middle one, since a row of totals may still be among them."""
    with suppress(InputError):
        offset = zone_of_cell(offsets[(len(offsets) - 1) // 2]).utcoffset(None) or timedelta()
        return offset / timedelta(hours=1) in range(-10, -3)
    return False


def sample_of(cells: Sequence[Cell]) -> list[Cell]:
    spread = cells[:: len(cells) // _SAMPLED + 1]
    return [cell for cell in dict.fromkeys([*cells[:_SAMPLED], *spread]) if cell != ""]


def _seconds_in_day(cell: Cell) -> int | None:
    """None for a cell that holds no date."""
    for day_first in (False, True):
        with suppress(InputError):
            return int(parse_times([cell], lambda _: "", (day_first,)).wall[0].astype("int64")) % DAY
    return None


@dataclass(frozen=True, eq=False)
class TimeColumn:
    found: Found
    heading: str  # all its header cells
    cells: list[Cell]
    of_spans: bool = False  # its cells were such as 14:00-15:00, and are now the starts

    @property
    def key(self) -> str:
        return self.found.column.key

    @cached_property
    def _dated(self) -> list[int | None]:
        return [] if self.key in ("year", "month", "minute") else list(map(_seconds_in_day, sample_of(self.cells)))

    @property
    def has_dates(self) -> bool:
        return 2 * self._dated.count(None) < len(self._dated)

    @property
    def has_times_of_day(self) -> bool:
        return any(self._dated)

    @property
    def has_offsets(self) -> bool:
        return any(_WITH_ZONE.search(text_of(cell)) for cell in self.cells[:1])

    @cached_property
    def words(self) -> set[str]:
        return set(_words(self.found.mapped or "")) | set(_words(self.heading))

    @cached_property
    def edge(self) -> str:
        """Which end of its period a stamp is said to mark: "ending", "beginning" or "". --column has the last word."""
        if self.of_spans:
            return "beginning"
        for words in (set(_words(self.found.mapped or "")), self.words):
            if words & {"ending", "end", "he"}:
                return "ending"
            if words & {"beginning", "begin", "starting", "start", "hb"}:
                return "beginning"
        return ""

    @property
    def is_of_hours(self) -> bool:
        return bool(self.words & {"hour", "hours", "hr", "hh", "he", "hb"})

    @property
    def is_empty(self) -> bool:
        return self.cells.count("") == len(self.cells)

    @cached_property
    def zones(self) -> list[Stated]:
        return list(dict.fromkeys(zones_in_header(self.heading) + zones_in_header(self.found.mapped or "")))
