"""What --set may say of a file of readings that is no column's value."""

from pjmrate.readers.cells.columns import Column
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.times.columns import DATE_ORDER

GOOD_QUALITY = Column("good_quality")  # the flags of good readings, separated by commas
TAG = Column("tag")  # of the rows to read, where a file holds several series
SERIES_SETTINGS = (DATE_ORDER, GOOD_QUALITY, TAG)


def setting(reading: Reading, column: Column) -> str:
    return str(reading.value_of(column) or "").strip()
