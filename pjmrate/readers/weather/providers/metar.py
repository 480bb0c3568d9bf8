"""A METAR report holds its own time in UTC, which shows the zone of the stamp beside it."""

import re

from pjmrate.readers.cells.sheets import text_of
from pjmrate.readers.cells.times.moments import DAY
from pjmrate.readers.series.fields import Fields
from pjmrate.units import Times

_METAR_TIME = re.compile(r"\b[A-Z][A-Z\d]{3} (?:COR )?[0-3]\d([0-2]\d)([0-5]\d)Z\b")


def metar_offsets(fields: Fields, wall: Times, *names: str) -> set[int]:
    """Seconds by which the stamps are ahead of their reports' own times, which are in UTC."""
    if (position := fields.find(*names)) is None:
        return set()
    reports, offsets = fields.cells(position), []
    for row in range(0, len(fields), max(1, len(fields) // 300)):
        if found := _METAR_TIME.search(text_of(reports[row])):
            ahead = int(wall[row].astype("int64")) - 3600 * int(found[1]) - 60 * int(found[2])
            offsets.append((ahead + 11 * 3600) % DAY - 11 * 3600)
    # A mistyped report is no evidence.
    return {offset for offset in offsets if offset % 1800 == 0 and offsets.count(offset) > len(offsets) / 20}
