"""Turns the API's forgiving arguments into conductors, profiles and studies."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeAlias

from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.study import Study
from pjmrate.conductors.catalog import Catalog, name_key
from pjmrate.conductors.conductor import Conductor
from pjmrate.conductors.rows import in_parallel, lying_flat
from pjmrate.errors import InputError, warn
from pjmrate.readers import profiles
from pjmrate.readers.catalogs import load_catalog
from pjmrate.readers.cells.reading import Reading
from pjmrate.studies.tables.rating_table import require_single_values
from pjmrate.units import INCH, LB_PER_KFT

if TYPE_CHECKING:
    from pandas import DataFrame

File: TypeAlias = str | os.PathLike[str]
Files: TypeAlias = File | Iterable[File]


def as_list(files: Files) -> list[File]:
    return [files] if isinstance(files, str | os.PathLike) else list(files)


def frame(records: Iterable[Mapping[str, Any]]) -> "DataFrame":
    import pandas

    return pandas.DataFrame(list(records))


def catalog_of(catalog: Files) -> Catalog:
    return load_catalog(as_list(catalog), Reading())


def arranged(conductor: Conductor, parallel: float | None, derating: float | None, flat: bool) -> Conductor:
    return in_parallel(lying_flat(conductor) if flat else conductor, parallel, derating)


def find_conductor(
    name: str, *, catalog: Files = (), parallel: int | None = None, derating: float | None = None, flat: bool = False
) -> Conductor:
    """The conductor that a name means, among the built-in ones and those in `catalog`."""
    return arranged(catalog_of(catalog).find(name), parallel, derating, flat)


def conductor_record(conductor: Conductor) -> dict[str, Any]:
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


def list_conductors(query: str = "", *, catalog: Files = ()) -> "DataFrame":
    """The conductors whose names, shapes or materials hold every word of `query`."""
    return frame(map(conductor_record, catalog_of(catalog).search(query)))


def with_full_names(profile: Profile, catalog: Catalog, known: Conductor | None = None) -> Profile:
    """A profile may name its conductors as loosely as a command does; one that is not found must not pass unseen."""
    conductors = {}
    for name, values in profile.conductors.items():
        try:
            conductors[name if known and name_key(name) == name_key(known.name) else catalog.find(name).name] = values
        except InputError as error:
            warn(f'Profile "{profile.name}": its values for a conductor are not used, as {str(error).splitlines()[0]}')
    return replace(profile, conductors=conductors)


def load_profile(profile: File | Profile = "pjm", **settings: Any) -> Profile:
    """The built-in profile or a TOML file, with any settings changed."""
    return (profile if isinstance(profile, Profile) else profiles.load_profile(profile)).changed(**settings)


def single_profile(catalog: Catalog, settings: Mapping[str, Any]) -> Profile:
    return with_full_names(require_single_values(load_profile(**settings)), catalog)


def study_of(conductor: str | Conductor, settings: Mapping[str, Any], arrays: bool = False) -> Study:
    """`settings` holds `catalog`, `profile` and the keywords that change it."""
    changes = dict(settings)
    catalog = catalog_of(changes.pop("catalog", ()))
    found = catalog.find(conductor) if isinstance(conductor, str) else conductor
    profile = with_full_names(load_profile(**changes), catalog, found)
    return Study(found, profile if arrays else require_single_values(profile))
