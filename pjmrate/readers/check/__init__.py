"""Reads filed ratings: legacy tables of conductors, and the ratings of facilities."""

from collections.abc import Sequence

from pjmrate.assumptions.profile import Profile
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.check import columns
from pjmrate.readers.check.of_conductors import OfConductors
from pjmrate.readers.check.of_facilities import OfFacilities, lists_facilities
from pjmrate.readers.check.sheets import NoTable, read_file
from pjmrate.readers.check.wording.naming import Namer
from pjmrate.studies.check.facilities import Filed
from pjmrate.studies.check.legacy import Legacy

__all__ = ["LEGACY_COLUMNS", "Namer", "NoTable", "lists_facilities", "read_filed", "read_legacy"]
LEGACY_COLUMNS = tuple(dict.fromkeys((*columns.LEGACY_COLUMNS, *columns.FILED_COLUMNS)))


def read_legacy(
    source: Source, profile: Profile, namer: Namer, reading: Reading, ambient_unit: str | None = None
) -> Legacy:
    found = read_file(source, profile, kind := OfConductors(namer), reading, ambient_unit)
    return Legacy(source.name, kind.tables, found.skipped, found.unchecked, found.options_used)


def read_filed(
    source: Source, profile: Profile, facilities: Sequence[str], reading: Reading, ambient_unit: str | None = None
) -> Filed:
    """The names of the listed `facilities` help to tell which one a title means."""
    found = read_file(source, profile, kind := OfFacilities(facilities), reading, ambient_unit)
    return Filed(kind.ratings, found.skipped, found.unchecked, found.options_used)
