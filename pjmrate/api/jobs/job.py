"""A job holds every input that can change a result, and nothing else. So its fields are its record."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import tzinfo
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from pjmrate.api.jobs.inputs import arranged, with_full_names
from pjmrate.api.jobs.no_effect import warn_of_idle_inputs
from pjmrate.api.jobs.result import Outcome, Output, Result
from pjmrate.assumptions.account import Account
from pjmrate.assumptions.profile import PJM, Profile
from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.assumptions.study import Study
from pjmrate.conductors.catalog import Catalog
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError, located
from pjmrate.readers.catalogs import load_catalog
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.weather.clock import optional_zone


@dataclass(frozen=True, kw_only=True)
class Job:
    """Fields are in SI units, and hold plain values, tuples, files, conductors, or dataclasses of these."""

    command: ClassVar[str]
    reads_table: ClassVar[bool] = False  # of its own; otherwise `sheet` is the catalog's
    takes_arrays: ClassVar[bool] = False
    profile_parts: ClassVar[tuple[str, ...]] = ("ratings",)  # of `no_effect.PROFILE_PARTS`, those that it uses

    profile: Profile = PJM
    catalog: tuple[Source | Conductor, ...] = ()
    catalog_sheet: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, str] = field(default_factory=dict)
    ignore: tuple[str, ...] = ()
    timezone: str | None = None

    def work(self, context: "Context") -> Outcome:
        raise NotImplementedError

    def run(self, output: Output | None = None) -> Result:
        context = Context(self)
        outcome = self.work(context)
        warn_of_idle_inputs(context, outcome.studies)
        return Result(context, outcome, output or Output())


@dataclass(frozen=True, kw_only=True)
class ArrangedJob(Job):
    """One in which the user says how the conductors make up a phase."""

    parallel: float | None = None
    derating: float | None = None
    flat: bool = False

    def studies(self, context: "Context", conductors: Iterable[str | Conductor]) -> list[Study]:
        """The caller pins their `listed` conductors, so that the record needs neither names nor catalog."""
        found = [context.catalog.find(one) if isinstance(one, str) else one for one in conductors]
        listed = [arranged(one, self.parallel, self.derating, self.flat) for one in found]
        if self.parallel == 1 and any(one.parallel > 1 for one in listed):
            context.no_effect("the conductor is itself a bundle, and is rated as one", "parallel")
        context.conductors += listed
        context.pin(parallel=None, derating=None, flat=False)
        return [Study(conductor, context.profile) for conductor in listed]


@dataclass(frozen=True, kw_only=True)
class ConductorJob(ArrangedJob):
    conductor: str | Conductor | None = None

    def study(self, context: "Context") -> Study:
        if self.conductor is None:
            raise InputError("name a conductor.", "conductor")
        study = self.studies(context, [self.conductor])[0]
        context.pin(conductor=study.listed)
        return study


class Context:
    """One run of a job: its files as they are read, and what it settles on the way."""

    def __init__(self, job: Job, accounts: list[Account] | None = None) -> None:
        """With the `accounts` of its catalogs, they are read only if needed."""
        self.job = job
        self.reading = Reading(job.sheet, job.columns, job.values, job.ignore, job.timezone, accounts=accounts or [])
        self.conductors: list[Conductor] = []  # those that the record holds whole
        self.pinned: dict[str, Any] = {}
        self.idle: dict[str, str] = {}  # inputs that have no effect, and why
        self.effective: set[str] = set()  # settings that have one, though no study takes them
        self.profile_parts = set(job.profile_parts)  # a run takes out those that it has no use for
        if job.columns or job.values:
            _check_column_names(job)
        if not job.takes_arrays:
            _require_single_values(job.profile)
        if job.catalog and accounts is None:
            _ = self.catalog

    @cached_property
    def catalog(self) -> Catalog:
        job = self.job
        sheet = job.catalog_sheet or (None if job.reads_table else job.sheet)
        catalog = load_catalog(job.catalog, replace(self.reading, sheet=sheet))
        return catalog.with_names(job.profile.names) if job.profile.names else catalog

    @cached_property
    def profile(self) -> Profile:
        profile = self.job.profile
        return with_full_names(profile, self.catalog, self.conductors) if profile.conductors else profile

    @cached_property
    def zone(self) -> tzinfo | None:
        with located("--timezone"):
            return optional_zone(self.job.timezone)

    def pin(self, **inputs: Any) -> None:
        """Records these in place of the job's own fields: what "now" was, or what a name meant."""
        self.pinned |= inputs

    def no_effect(self, reason: str, *names: str) -> None:
        """Warns of each of these fields of the job, or settings, that the user gave."""
        defaults = {one.name: one.default for one in fields(self.job)}
        for name in names:
            if name in defaults:
                value = getattr(self.job, name)
                given = value is not defaults[name] and value not in (defaults[name], {})
            else:
                given = BY_FIELD[name].field in self.job.profile.settings
            if given:
                self.idle.setdefault(name, reason)

    def limit(self, study: Study, limit_c: float | None) -> float:
        """The limit that was given, or the normal one."""
        if limit_c is None:
            return study.limit()
        self.no_effect("a limit is given", "application")
        self.profile_parts.discard("ratings")
        return limit_c


def _check_column_names(job: Job) -> None:
    from pjmrate.readers.cells.headers import check_mapping
    from pjmrate.readers.known_columns import columns_known

    for option, mapping in (("column", job.columns), ("set", job.values)):
        with located(f"--{option}", option):
            check_mapping(mapping, columns_known(job.profile, mapping))


def _require_single_values(profile: Profile) -> None:
    for name, value in profile.settings.items():
        if np.ndim(value) or value != value:
            raise InputError(f"{name} must be one number here; only ampacity, temperature and transient take arrays.")
