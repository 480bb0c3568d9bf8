"""Times, for every reader: cells, the columns that hold them, and their zones."""

from pjmrate.readers.cells.times.columns import TIME_COLUMNS
from pjmrate.readers.cells.times.moments import parse_moment

__all__ = ["TIME_COLUMNS", "parse_moment"]
