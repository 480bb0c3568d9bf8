"""Makes a job of a record of release 1.0.0, which names no command and holds no results."""

import csv
import io
import re
from collections.abc import Mapping, Set
from dataclasses import fields, replace
from typing import Any

from pjmrate import units
from pjmrate.api.jobs.job import Job
from pjmrate.api.records.finding import Finder
from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.rows import in_parallel, lying_flat
from pjmrate.errors import InputError, collecting_warnings
from pjmrate.readers.catalogs import load_catalog
from pjmrate.readers.cells.reading import Reading
from pjmrate.readers.cells.source import Source
from pjmrate.readers.profiles import parse_profile
from pjmrate.reports.design import MOST_REVIEWED

LACKS = (
    "A record of pjmrate 1.0.0 names no command, so that is inferred from its inputs: `size` may come out as "
    "`review`, `seasonal` as `facility`, and `radial` as `ampacity`. It does not say which settings were options, so "
    "all are taken as options, which is how 1.0.0 ranked them against measured weather."
)
# The first that a record has of these inputs tells its command.
_COMMANDS = {
    "legacy_file": "check",
    "comparison_wind": "report",
    "seasonal_fallback": "forecast",
    "facilities": "facility",
    "limit_at": "short-time",
    "sphere_emissivity": "sphere",
    "histogram": "anneal",
    "max_loss": "anneal",
    "calm": "risk",
    "load": "track",
    "ambient_c": "review",
    "against_wind": "radial",
    "alpha": "radial",
    "sun_only": "radial",
    "radial_conductivity": "radial",
}
_TELLING_KEYS = {"against_wind"}
_TYPED = {
    "ambient": ("ambient_c", units.TEMPERATURE),
    "limit": ("limit_c", units.TEMPERATURE),
    "start_temperature": ("start_c", units.TEMPERATURE),
    "sphere_temperature": ("sphere_c", units.TEMPERATURE),
    "sun_only": ("sun_only_c", units.TEMPERATURE),
    "margin": ("margin_c", units.TEMPERATURE_STEP),
    "duration": ("duration_s", units.DURATION),
    "comparison_wind": ("compare_wind_mps", units.SPEED),
    "growth": ("growth_percent", units.PERCENT),
    "max_loss": ("max_loss_percent", units.PERCENT),
    "current": ("current", units.CURRENT),
    "longitude": ("longitude", units.ANGLE),
    "percentile": ("percentile", units.PERCENT),
    "shelter": ("shelter", units.FRACTION),
    "alpha": ("alpha", units.NUMBER),
    "radial_conductivity": ("radial_conductivity", units.NUMBER),
}
_FILES = ("legacy_file", "facilities", "weather", "load", "histogram", "curves", "readings", "calibrate")


def job_of(record: Mapping[str, Any], printed: Set[str], jobs: Mapping[str, type[Job]], finder: Finder) -> Job:
    """`printed` are the keys of the JSON output that the record came in, if any."""
    inputs, profile = dict(record["inputs"]), _profile(record["profile"])
    conductors = tuple(map(_conductor, record["catalog_rows"]))
    kind = jobs[command := _command({**inputs, **dict.fromkeys(printed & _TELLING_KEYS)}, record)]
    given = {name: value for name, value in inputs.items() if name not in _TYPED} | _special(command, inputs)
    given |= {field: quantity.parse(inputs[name]) for name, (field, quantity) in _TYPED.items() if name in inputs}
    given |= {name: _files(inputs[name], finder) for name in _FILES if name in inputs}
    if command in ("risk", "anneal") and "ambient_c" in given:
        given["design_ambient_c"] = given["ambient_c"]
    known = {one.name for one in fields(kind)}
    if "conductors" in known:
        given["conductors"] = conductors
    elif "conductor" not in known:
        given["catalog"] = tuple(dict.fromkeys(replace(one, parallel=1, derating=None) for one in conductors))
    elif conductors and "Zaręba" not in conductors[0].name:
        given["conductor"] = conductors[0]
    if command == "size":
        # Its filters were not recorded; those listed show what they let through.
        given["shapes"] = tuple({one.shape.kind: None for one in conductors})
        given["materials"] = tuple({one.material.name: None for one in conductors})
        given["top"] = len(conductors) or None
    if command == "check" and "legacy_files" in known:
        given["legacy_files"] = (given["legacy_file"],)
    return kind(profile=profile, **{name: value for name, value in given.items() if name in known})


def _command(inputs: Mapping[str, Any], record: Mapping[str, Any]) -> str:
    command = next((command for name, command in _COMMANDS.items() if name in inputs), None)
    if command == "facility" and ("weather" in inputs):
        return "seasonal"
    if command == "forecast" and int(inputs["hours"]) == 1:
        return "realtime"
    rows = record["catalog_rows"]
    if command == "review" and not 0 < len(rows) <= MOST_REVIEWED:
        return "size"
    if command:
        return command
    if any("Zaręba" in str(row.get("name")) for row in rows):
        return "radial"
    if "ambient" in inputs:
        return "temperature" if "current" in inputs else "ampacity"
    return "table" if len(rows) == 1 else "report"


def _special(command: str, inputs: Mapping[str, Any]) -> dict[str, Any]:
    """The inputs that are not one typed quantity."""
    from pjmrate.api.check import Tolerance
    from pjmrate.api.design import Requirement
    from pjmrate.api.dynamic.sphere import Sphere

    given: dict[str, Any] = {name: int(inputs[name]) for name in ("hours", "years") if name in inputs}
    if preload := inputs.get("preload"):
        amps, percent = (None, units.PERCENT.parse(preload)) if "%" in preload else (units.CURRENT.parse(preload), None)
        given |= {"preload": amps, "preload_percent": percent}
    if exceedances := inputs.get("exceedance"):
        listed = exceedances.split("; ") if isinstance(exceedances, str) else exceedances
        given["exceedances"] = tuple(map(units.PERCENT.parse, listed))
    if command == "realtime":
        given["at"] = inputs["start"]
    elif command == "check":
        given["tolerance"] = Tolerance.parse(inputs["tolerance"])
    elif command in ("review", "size"):
        stated: dict[str, Any] = {
            name: value if name == "emergency_rating" else float(value) for name, value in inputs.items()
        }
        given["requirement"] = Requirement(**stated)
    elif command == "sphere":
        names = ("power", "sphere_emissivity", "sphere_absorptivity", "a", "b")
        numbers: list[Any] = [units.NUMBER.parse(inputs[name].removesuffix("W")) for name in names]
        given["sensor"] = Sphere(units.LENGTH.parse(inputs["diameter"]), *[*numbers, inputs["ratio"]])
    return given


def _files(fingerprints: str | list[str], finder: Finder) -> Source | tuple[Source, ...]:
    if isinstance(fingerprints, str):
        return finder.require(*fingerprints.rsplit(", SHA-256 ", 1))
    return tuple(finder.require(*one.rsplit(", SHA-256 ", 1)) for one in fingerprints)


def _profile(text: str) -> Profile:
    """It wrote `night`, and an option for all surfaces beside a class's own value; neither can be read as written."""
    night, text = bool(re.search(r"(?m)^night = true", text)), re.sub(r"(?m)^night = \w+$", "", text)
    for_all = re.search(r"(?ms)^\[surface\]$(.*?)(?=^\[|\Z)", text)
    for key in re.findall(r"(?m)^(\w+) = ", for_all[1] if for_all else ""):
        text = re.sub(rf"(?m)^{key} = [\d.]+$", "", text)  # A class's value is a bare number, an option's is quoted.
    profile = parse_profile(text, "pjm")
    return profile.changed(**profile.settings, night=night or None)


def _conductor(written: Mapping[str, Any]) -> Conductor:
    row = dict(written)
    parallel, derating = row.pop("parallel", None), row.pop("derating", None) if "parallel" in written else None
    if "Zaręba" in str(row.get("name")):
        from pjmrate.studies.dynamic.radial import paper_conductor

        return paper_conductor()
    flat, text = row.get("orientation") == "flat" and list(row)[-1] == "orientation", io.StringIO()
    if flat:
        del row["orientation"]
    csv.writer(text).writerows([row, row.values()])
    with collecting_warnings():  # That the row replaces a built-in one is no news.
        catalog = load_catalog([Source("its catalog row", text.getvalue().encode())], Reading())
    names = [value for value in row.values() if any(one.name == value for one in catalog.conductors)]
    if not names:
        raise InputError("its catalog row cannot be read without the --column options that the record lacks.")
    conductor = replace(catalog.find(names[0]), parallel=1) if parallel else catalog.find(names[0])
    factor = None if derating in (None, "null") else float(derating)
    return in_parallel(lying_flat(conductor) if flat else conductor, parallel and float(parallel), factor)
