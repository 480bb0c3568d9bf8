"""The keywords that the public functions share, typed so that an editor can offer them."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypedDict

from numpy.typing import ArrayLike

from pjmrate.api.jobs.inputs import File, Files, profile_of, sources_of
from pjmrate.api.jobs.job import ArrangedJob, Job
from pjmrate.api.jobs.result import Output, Result
from pjmrate.assumptions.profile import Profile
from pjmrate.errors import InputError


class Settings(TypedDict, total=False):
    """Only `ampacity`, `temperature`, `transient` and `sphere` take arrays."""

    method: Literal["pjm", "cautious", "ieee605", "ieee738", "cigre601"] | None
    application: Literal["strain", "non-strain"] | None
    frequency_hz: ArrayLike | None
    still_air_floor: bool | None
    high_wind_exponent: ArrayLike | None
    wind_mps: ArrayLike | None
    wind_angle: ArrayLike | None
    atmosphere: Literal["clear", "industrial"] | None
    irradiance_w_per_m2: ArrayLike | None
    night: ArrayLike | None
    clearness: ArrayLike | None
    elevation_m: ArrayLike | None
    latitude: ArrayLike | None
    azimuth: ArrayLike | None
    day_of_year: ArrayLike | None
    sun_time: ArrayLike | None
    albedo: ArrayLike | None
    slope: ArrayLike | None
    emissivity: ArrayLike | None
    absorptivity: ArrayLike | None


class FileHelp(TypedDict, total=False):
    """The options `--sheet`, `--column`, `--set` and `--ignore`."""

    sheet: str | None
    columns: Mapping[str, str] | None
    values: Mapping[str, str | float] | None
    ignore: str | Sequence[str]


class Catalogs(FileHelp, total=False):
    profile: File | Profile
    catalog: Files
    catalog_sheet: str | None


class Inputs(Settings, Catalogs, total=False):
    record: File | None


class Arrangement(Inputs, total=False):
    parallel: int | None
    derating: float | None
    flat: bool


class Documents(TypedDict, total=False):
    pdf_engine: Literal["auto", "weasyprint", "typst"]
    document: Mapping[str, str] | None  # the title block


class InputsAndDocuments(Inputs, Documents, total=False):
    pass


class ArrangementAndDocuments(Arrangement, Documents, total=False):
    pass


def job_fields(kind: type[Job], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that all jobs have. Whatever else is among the keywords must be a setting."""
    rest = dict(keywords)
    ignore = rest.pop("ignore", None) or ()
    shared = {
        "catalog": sources_of(rest.pop("catalog", ())),
        "columns": dict(rest.pop("columns", None) or {}),
        "values": {name: str(value) for name, value in (rest.pop("values", None) or {}).items()},
        "ignore": (ignore,) if isinstance(ignore, str) else tuple(ignore),
    }
    plain = ["sheet", "catalog_sheet", *(("parallel", "derating", "flat") if issubclass(kind, ArrangedJob) else ())]
    shared |= {name: rest.pop(name) for name in plain if name in rest}
    return shared | {"profile": profile_of(rest.pop("profile", "pjm")).changed(**rest)}


def run(
    kind: type[Job],
    keywords: Mapping[str, Any],
    /,
    *,
    out: File | None = None,
    workers: int = 1,
    unasked: bool = True,
    **own: Any,
) -> tuple[Result, list[Path]]:
    """Runs a job for a Python function, and writes the files that were asked for."""
    rest = dict(keywords)
    record = rest.pop("record", None)
    output = Output(
        folder=None if out is None else Path(out),
        pdf_engine=rest.pop("pdf_engine", "auto"),
        title_block=rest.pop("document", None) or {},
        record_file=None if record is None else Path(record),
        workers=workers,
        unasked=unasked,
    )
    result = kind(**job_fields(kind, rest) | own).run(output)
    paths = result.write()
    if result.outcome.refusal and not own.get("keep_going"):
        raise InputError(result.outcome.refusal)
    return result, paths
