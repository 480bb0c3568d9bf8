"""What the jobs on a facility list share."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from pjmrate.api.jobs.inputs import File, source_of
from pjmrate.api.jobs.job import Context, Job
from pjmrate.api.jobs.keywords import InputsAndDocuments, run
from pjmrate.api.jobs.result import Maker, Result
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.rated_as import SWITCH
from pjmrate.assumptions.records.figures import Columns
from pjmrate.errors import by_cause
from pjmrate.readers.cells.source import Source
from pjmrate.readers.facilities.facility_list import read_facilities
from pjmrate.readers.weather import read_weather
from pjmrate.reports.facilities.trolie import Proposal, Text
from pjmrate.reports.render.files import file_stem
from pjmrate.studies.facilities.elements import Equipment, RatedConductor
from pjmrate.studies.facilities.facility import Element, Facility
from pjmrate.studies.facilities.ratings import FacilityRatings
from pjmrate.studies.facilities.screening import Screening
from pjmrate.studies.facilities.seasonal import with_ambients
from pjmrate.weather.series import Weather

if TYPE_CHECKING:
    from pandas import DataFrame

_SHORTFALL = "Readiness: "


@dataclass(frozen=True, kw_only=True)
class ListJob(Job):
    reads_table = True

    facilities: Source
    keep_going: bool = False
    seasons_c: Mapping[str, float] = field(default_factory=dict)

    @property
    def stem(self) -> str:
        return file_stem(Path(self.facilities.name).stem)

    def read(self, context: Context) -> tuple[list[Facility], Profile, Screening]:
        profile, screening = with_ambients(context.profile, self.seasons_c), Screening(self.keep_going)
        facilities = read_facilities(self.facilities, context.catalog, profile, context.reading, screening)
        if "elevation_m" in profile.settings and any(map(_takes_the_runs_elevation, facilities)):
            context.effective.add("elevation_m")
        return facilities, profile, screening


def _spans_sites(element: Element) -> bool:
    return isinstance(element.rated_by, RatedConductor) and len(element.sites) > 1


def _takes_the_runs_elevation(facility: Facility) -> bool:
    """Where its study cannot tell: a switch has none, and a conductor at several sites has one for all."""
    return any(
        facility.sites[at].elevation_m is None
        and (one.rated_by.kind is SWITCH if isinstance(one.rated_by, Equipment) else _spans_sites(one))
        for one in facility.elements
        for at in one.sites
    )


@dataclass(frozen=True, kw_only=True)
class ProposalJob(ListJob):
    weather: tuple[Source, ...] = ()
    trolie: bool = False
    provider: str | None = None
    trolie_unit: str = "amps"

    def read_weather(self, context: Context) -> list[Weather]:
        return [one for source in self.weather for one in read_weather(source, context.reading.of_another_file)]

    def proposal(self, context: Context) -> Proposal | None:
        if not self.trolie:
            context.no_effect("no TROLIE proposal is asked for", "provider", "trolie_unit")
            context.profile_parts.discard("provider")
            return None
        if self.provider:
            context.profile_parts.discard("provider")
        return Proposal(self.provider or context.profile.provider, self.trolie_unit.lower())


def warn_if_zone_is_idle(context: Context, facilities: Sequence[Facility]) -> None:
    """A weather format with no zone of its own may have taken it, and then says so in its account."""
    remarks = [entry.remark for account in context.reading.accounts for entry in account.entries]
    if all(site.timezone for one in facilities for site in one.sites) and "--timezone" not in " ".join(remarks):
        context.no_effect("every facility states its own zone", "timezone")


def inspect_facilities(source: Source, context: Context) -> None:
    read_facilities(source, context.catalog, context.profile, context.reading, Screening())


def figures_of(ratings: FacilityRatings) -> Columns:
    names: dict[str, Any] = {"facility": [one.name for one in ratings.facilities], "kv": ratings.kv}
    # One text for each facility, as there may be a hundred thousand elements.
    names["elements"] = [
        "\t".join([f"{one.name}\t{one.owner}\t{one.source}" for one in facility.elements])
        for facility in ratings.facilities
    ]
    arrays = ("ambient_c", "night", "amps", "limiting", "next_amps", "next_limiting")
    return names | {name: values for name in arrays if (values := getattr(ratings, name)) is not None}


def refusal_of(screening: Screening) -> str:
    names = ", ".join(f'"{name}"' for name in screening.left_out)
    return "\n  ".join([f"not rated: {names}", *by_cause(screening.problems)]) if names else ""


def with_readiness(notes: Sequence[str], shortfalls: Sequence[str]) -> list[str]:
    return [*notes, *(_SHORTFALL + shortfall for shortfall in shortfalls)]


def proposal_files(texts: Mapping[str, Text]) -> dict[str, Maker]:
    def make(text: Text, result: Result) -> Iterable[str]:
        return text(result.record.stamp)

    return {name: partial(make, text) for name, text in texts.items()}


class FacilityKeywords(InputsAndDocuments, total=False):
    timezone: str | None
    seasons_c: Mapping[str, float] | None
    keep_going: bool  # what was not rated is then in the result's attrs["refusal"]
    out: File | None


class ProposalKeywords(FacilityKeywords, total=False):
    trolie: bool
    provider: str | None
    trolie_unit: Literal["amps", "mva"]


_OWN_KEYWORDS: Sequence[str] = ("timezone", "seasons_c", "keep_going", "out", "trolie", "provider", "trolie_unit")


def frame_of(kind: type[ListJob], facilities: File, options: Mapping[str, Any], **own: Any) -> "DataFrame":
    rest = dict(options)
    own |= {name: value for name in _OWN_KEYWORDS if (value := rest.pop(name, None)) is not None}
    result, _ = run(kind, rest, facilities=source_of(facilities), **own)
    table = result.frame()
    shortfalls = [note.removeprefix(_SHORTFALL) for note in result.outcome.notes if note.startswith(_SHORTFALL)]
    table.attrs |= {"refusal": result.outcome.refusal, "readiness": shortfalls}
    return table
