"""Conductors and profiles: finding them, listing them, and a template for the user's own."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from pjmrate.api.jobs.inputs import File, arranged, profile_of
from pjmrate.api.jobs.job import Context, Job
from pjmrate.api.jobs.keywords import Catalogs, Settings, job_fields, run
from pjmrate.api.jobs.result import Outcome
from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.conductor import Conductor
from pjmrate.errors import InputError
from pjmrate.reports.render.document import Column, Document, Table, Text
from pjmrate.reports.render.files import write_files
from pjmrate.units import INCH, LB_PER_KFT

if TYPE_CHECKING:
    from pandas import DataFrame

_LABELS = ("Name", "Shape", "Material", "Width (in)", "Height (in)", "lb/ft", "Source")


@dataclass(frozen=True, kw_only=True)
class ConductorsJob(Job):
    command = "conductors"
    profile_parts = ()

    query: str = ""
    or_nearest: bool = False  # where no name holds every word, take the query as one name, or refuse it

    def work(self, context: Context) -> Outcome:
        found = context.catalog.search(self.query)
        if self.or_nearest and not found:
            found = [context.catalog.find(self.query)]
        rows = [_row(conductor) for conductor in found]
        listing = Table("", [Column(label, 3) for label in _LABELS], [list(row.values()) for row in rows])
        return Outcome(
            rows=lambda: rows,
            document=lambda _: Document("", "", [listing, Text(f"{len(rows)} found")]),
            stamped=False,
        )


def _row(conductor: Conductor) -> dict[str, Any]:
    width, height = (round(size / INCH, 4) for size in conductor.shape.box)
    return {
        "name": conductor.name,
        "shape": conductor.shape.kind,
        "material": conductor.material.name,
        "overall_width_in": width,
        "overall_height_in": height,
        "lb_per_ft": conductor.mass / LB_PER_KFT / 1000 or None,
        "source": conductor.source,
    }


def find_conductor(
    name: str,
    *,
    parallel: int | None = None,
    derating: float | None = None,
    flat: bool = False,
    **catalogs: Unpack[Catalogs],
) -> Conductor:
    """The conductor that a name means, among the built-in ones, those in `catalog` and the profile's names."""
    return arranged(Context(Job(**job_fields(Job, catalogs))).catalog.find(name), parallel, derating, flat)


def list_conductors(query: str = "", **catalogs: Unpack[Catalogs]) -> "DataFrame":
    """The conductors whose names, shapes or materials hold every word of `query`."""
    return run(ConductorsJob, catalogs, query=query)[0].frame()


def load_profile(profile: File | Profile = "pjm", **settings: Unpack[Settings]) -> Profile:
    """The built-in profile or a TOML file, with any settings changed as if it stated them."""
    base = profile_of(profile)
    return replace(base.changed(**settings), options=base.options)


def write_template(file: File, content: bytes) -> Path:
    path = Path(file)
    if path.exists() or path.suffix.lower() != ".xlsx":
        raise InputError(f"{path}: name an .xlsx file that does not exist yet, so that nothing is lost.")
    return write_files(path.parent, {path.name: content})[0]


def catalog_template(file: File) -> Path:
    """Write an empty, commented catalog workbook."""
    from pjmrate.reports import catalogs

    return write_template(file, catalogs.catalog_template())
