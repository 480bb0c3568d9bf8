"""The job behind `check`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pjmrate.api.check.conductors import check_conductors
from pjmrate.api.check.facilities import check_facilities
from pjmrate.api.jobs.job import ConductorJob, Context
from pjmrate.api.jobs.result import Outcome
from pjmrate.readers.cells.source import Source
from pjmrate.readers.check import Namer, lists_facilities, read_filed, read_legacy
from pjmrate.studies.check.comparison import Tolerance, Unreadable
from pjmrate.studies.facilities.seasonal import with_ambients


@dataclass(frozen=True, kw_only=True)
class CheckJob(ConductorJob):
    command = "check"
    reads_table = True
    profile_parts = ("ratings", "seasons", "rated_as")

    legacy_files: tuple[Source, ...] = ()
    several: bool = False  # a folder was named, though it may hold one file
    unopened: tuple[Unreadable, ...] = ()
    other_files: tuple[str, ...] = ()  # of a folder, which are no tables
    facilities: Source | None = None
    tolerance: Tolerance = field(default_factory=Tolerance)
    explain: bool = False
    ambient_unit: str | None = None
    seasons_c: Mapping[str, float] = field(default_factory=dict)

    @property
    def is_of_one_file(self) -> bool:
        return len(self.legacy_files) == 1 and not (self.several or self.unopened)

    def work(self, context: Context) -> Outcome:
        profile = with_ambients(context.profile, self.seasons_c)
        if self.facilities:
            return check_facilities(self, self.facilities, context, profile)
        context.profile_parts.discard("rated_as")
        return check_conductors(self, context, profile)


def inspect_legacy(source: Source, context: Context) -> None:
    """A table that names no conductor is read as if --conductor did."""
    if lists_facilities(context.reading.sheets(source)):
        read_filed(source, context.profile, (), context.reading)
        return
    unnamed = replace(context.catalog.conductors[0], name="(not named: give --conductor)")
    read_legacy(source, context.profile, Namer(lambda: context.catalog, stand_in=unnamed), context.reading)
