"""Turns forgiving arguments into files, profiles and conductors."""

import glob
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.catalog import Catalog, name_key
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.rows import in_parallel, lying_flat
from pjmrate.errors import InputError, warn
from pjmrate.readers import profiles
from pjmrate.readers.cells.source import Source

if TYPE_CHECKING:
    from pandas import DataFrame

File: TypeAlias = str | os.PathLike[str]
Files: TypeAlias = File | Iterable[File]


def paths_of(files: Files) -> list[Path]:
    """Windows' shells leave wildcards to the program. Brackets are plain, as they are common in file names."""
    paths = []
    for path in map(Path, [files] if isinstance(files, str | os.PathLike) else files):
        if not {"*", "?"} & set(str(path)) or os.path.exists(path):  # noqa: PTH110 (it never raises)
            paths.append(path)
            continue
        found = sorted(map(Path, glob.glob(str(path).replace("[", "[[]"))))  # noqa: PTH207 (the path may be absolute)
        # Excel keeps a lock file, ~$name, beside each open workbook.
        if not (found := [one for one in found if not one.name.startswith("~$")]):
            raise InputError(f"{path}: no file matches.")
        paths += found
    return list({os.path.realpath(path): path for path in paths}.values())  # A file named twice counts once.


def sources_of(files: Files | None) -> tuple[Source, ...]:
    return tuple(map(Source.open, paths_of(() if files is None else files)))


def source_of(file: File) -> Source:
    if len(paths := paths_of(file)) > 1:
        raise InputError(f"{file} matches {len(paths)} files, but one is needed: {', '.join(map(str, paths[:10]))}.")
    return Source.open(paths[0])


def optional_source(file: File | None) -> Source | None:
    return None if file is None else source_of(file)


def frame(records: Iterable[Mapping[str, Any]]) -> "DataFrame":
    import pandas

    return pandas.DataFrame(list(records))


def arranged(conductor: Conductor, parallel: float | None, derating: float | None, flat: bool) -> Conductor:
    return in_parallel(lying_flat(conductor) if flat else conductor, parallel, derating)


def profile_of(profile: File | Profile) -> Profile:
    if isinstance(profile, Profile):
        return profile
    return profiles.load_profile(paths_of(profile)[0] if len(paths_of(profile)) == 1 else profile)


def with_full_names(profile: Profile, catalog: Catalog, known: Iterable[Conductor] = ()) -> Profile:
    """A profile may name its conductors as loosely as a command does; one that is not found must not pass unseen."""
    exact = {key for one in known for key in (name_key(one.name), name_key(one.name).removesuffix(" flat"))}
    conductors = {}
    for name, values in profile.conductors.items():
        try:
            conductors[name if name_key(name) in exact else catalog.find(name).name] = values
        except InputError as error:
            warn(f'Profile "{profile.name}": its values for a conductor are not used, as {str(error).splitlines()[0]}')
    return replace(profile, conductors=conductors)
