"""A job as a record, and a record's inputs as a job's fields again."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import MISSING, fields, is_dataclass
from typing import TYPE_CHECKING, Any, get_args, get_type_hints

import numpy as np

from pjmrate.api.jobs.no_effect import unused_profile_parts
from pjmrate.assumptions.basis import assumptions
from pjmrate.assumptions.profile_text import profile_toml
from pjmrate.assumptions.records.record import FORMAT, Record
from pjmrate.assumptions.study import Study
from pjmrate.conductors import materials
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.materials import Material, Metal
from pjmrate.errors import InputError
from pjmrate.readers.cells.source import Source
from pjmrate.thermal.conditions import as_values
from pjmrate.version import __version__

if TYPE_CHECKING:
    from pjmrate.api.jobs.job import Context

_TYPE = "$type"  # no column of a user's is named so


def record_of(context: "Context", studies: Sequence[Study], results: Mapping[str, Any]) -> Record:
    job, profile = context.job, context.profile
    given = {one.name: getattr(job, one.name) for one in fields(job) if one.name != "profile"} | context.pinned
    sources, listed = list(_sources(list(given.values()))), list(dict.fromkeys(study.listed for study in studies))
    files = {(one.name, one.sha256) for one in sources} | {(one.file, one.sha256) for one in context.reading.accounts}
    content = {
        "version": __version__,
        "format": FORMAT,
        "command": job.command,
        "inputs": {name: encoded(value) for name, value in given.items() if not _is_nothing(value)},
        "profile": profile_toml(profile),
        "settings": encoded(dict(profile.settings)),  # exact, where the profile's text is rounded
        "options": sorted(profile.options),
        "unused_profile_parts": unused_profile_parts(context, studies),
        "catalog_rows": [_row(conductor) for conductor in listed],
        "own_conductors": encoded(_own_conductors(context, listed)),
        "files": [{"name": name, "sha256": sha256} for name, sha256 in sorted(files)],
        "accounts": [account.as_dict() for account in context.reading.accounts],
        "results": results,
    }
    if len(studies) == 1:
        items = assumptions(studies[0])
        content["assumptions"] = {item.label: item.value for item in items}
        content["sources"] = {item.label: item.basis for item in items}
    paths = {one.sha256: (one.folder / one.name).as_posix() for one in sources if one.folder}
    return Record(content, paths)


def _is_nothing(value: Any) -> bool:
    return value is None or (isinstance(value, tuple | list | dict) and not value)


def _row(conductor: Conductor) -> dict[str, Any]:
    phase = {"parallel": conductor.parallel, "derating": conductor.derating} if conductor.phase_factor != 1 else {}
    return {**conductor.row, **phase}


def _own_conductors(context: "Context", listed: Sequence[Conductor]) -> list[Conductor]:
    """The user's conductors that were found by name. They stand in for a catalog that is no longer at hand."""
    names = {name for one in listed if one not in context.conductors for name in (one.name, one.name[: -len(" flat")])}
    return [one for one in context.catalog.own if one.name in names] if names and context.job.catalog else []


def _sources(value: Any) -> Iterator[Source]:
    if isinstance(value, Source):
        yield value
    elif isinstance(value, tuple | list):
        for item in value:
            yield from _sources(item)


def encoded(value: Any) -> Any:
    """As JSON holds it. A file stands as its name and hash."""
    if isinstance(value, Source):
        return {_TYPE: "file", "name": value.name, "sha256": value.sha256}
    if isinstance(value, Material | Metal):
        return {_TYPE: type(value).__name__, "name": value.name}
    if is_dataclass(value):
        stated = [
            one.name for one in fields(value) if one.default is MISSING or getattr(value, one.name) != one.default
        ]
        return {_TYPE: type(value).__name__, **{name: encoded(getattr(value, name)) for name in stated}}
    if hasattr(value, "_asdict"):
        return {_TYPE: type(value).__name__, **encoded(value._asdict())}
    if isinstance(value, Mapping):
        return {str(key): encoded(item) for key, item in value.items()}
    if hasattr(value, "__array__"):
        return encoded(np.asarray(value).tolist() if np.asarray(value).dtype.kind in "bU" else _numbers(value))
    if isinstance(value, tuple | list):
        return [encoded(item) for item in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)  # 35 from Python and 35.0 from the command line are one input.
    return value


def _numbers(value: Any) -> Any:
    return np.asarray(as_values("an input", value)).tolist()


def decoded(value: Any, job: type, find_file: Callable[[str, str], Source | None]) -> Any:
    """Only the classes that the job's fields can hold are ever built."""
    kinds = _kinds_in(job, {}) | _kinds_in(Conductor, {})
    metals = {one.name: one for one in vars(materials).values() if isinstance(one, Metal)}

    def decode(item: Any) -> Any:
        if isinstance(item, list):
            return tuple(map(decode, item))
        if not isinstance(item, dict):
            return item
        kind, parts = item.get(_TYPE), {key: decode(part) for key, part in item.items() if key != _TYPE}
        if kind is None:
            return parts
        if kind == "file":
            return find_file(parts["name"], parts["sha256"])
        if kind in ("Material", "Metal"):
            return metals[parts["name"]] if kind == "Metal" else materials.find_material(parts["name"])
        if kind not in kinds:
            raise InputError(f'it holds a "{kind}", which this version does not know.')
        return kinds[kind](**parts)

    return decode(value)


def _kinds_in(hint: Any, found: dict[str, type]) -> dict[str, type]:
    if isinstance(hint, type) and (is_dataclass(hint) or hasattr(hint, "_asdict")):
        if hint.__name__ in found:
            return found
        found[hint.__name__] = hint
        inner: Any = get_type_hints(hint).values()
    else:
        inner = get_args(hint)
    for part in inner:
        _kinds_in(part, found)
    return found
