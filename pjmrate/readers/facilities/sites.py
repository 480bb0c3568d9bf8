"""Settles the site of each row of one facility, which may state it once, on each row or on each sheet."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from pjmrate import units
from pjmrate.conductors.catalog import name_key
from pjmrate.errors import InputError, located
from pjmrate.readers.cells.table import Row, Table
from pjmrate.readers.facilities.columns import SITE_COLUMNS
from pjmrate.studies.facilities.facility import MOST_SITES, Site
from pjmrate.weather.clock import check_site_fits_zone, find_zone

_SITE_KEYS = [column.key for column in SITE_COLUMNS]
_SAME = 1e-4  # degrees or meters


class Entry(NamedTuple):
    table: Table
    row: Row


@lru_cache(maxsize=1024)
def _site(stated: tuple[Any, ...]) -> Site:
    for column, value in zip(SITE_COLUMNS, stated, strict=True):
        if column.kind and value is not None:
            units.within(column.key, value, *column.plausible)
    with located("timezone"):
        return Site(*stated[:-1])._replace(timezone=find_zone(stated[-1]) if stated[-1] else None)


def agree(first: Any, second: Any) -> bool:
    if first is None or second is None or first == second:
        return True
    if isinstance(first, str):
        return name_key(first) == name_key(second)
    return isinstance(first, float) and abs(first - second) < _SAME


def _fits(first: Site, second: Site) -> bool:
    return all(map(agree, first, second))


def _joined(first: Site, second: Site) -> Site:
    return Site._make(other if own is None else own for own, other in zip(first, second, strict=True))


def _whole_sites(parts: Sequence[Site]) -> list[Site]:
    """Statements that do not contradict each other are of one site."""
    sites: list[Site] = []
    for part in sorted(parts, key=lambda part: (part.latitude is None, part.count(None), str(part))):
        fitting = [site for site in sites if _fits(part, site)]
        if not fitting:
            sites.append(part)
        elif len(fitting) > 1 and any(_joined(site, part)[:-1] != site[:-1] for site in fitting):
            raise InputError(
                "this facility has several sites, and a row states an elevation or a station without saying of which. "
                "State each site whole, with its coordinates."
            )
        sites = [_joined(site, part) if _fits(part, site) else site for site in sites]
        if len(sites) > MOST_SITES:
            raise InputError(f"this facility has more than {MOST_SITES} sites. Is it one facility?")
    if len(zones := {site.timezone for site in sites} - {None}) == 1:
        return [site._replace(timezone=next(iter(zones))) for site in sites]
    return sites


def settle_sites(entries: Sequence[Entry]) -> tuple[list[Site], list[tuple[int, ...]]]:
    """The facility's sites, and those of each row. A row that could be at several is at all of them."""
    stated = [tuple(map(row.values.get, _SITE_KEYS)) for _, row in entries]
    parts = {}
    for own in dict.fromkeys(stated):
        try:
            parts[own] = _site(own)
        except InputError as error:
            parts[own] = Site()
            _blame([entry for entry, other in zip(entries, stated, strict=True) if other == own], error)
    try:
        sites = _whole_sites(list(parts.values())) if len(parts) > 1 else list(parts.values())
    except InputError as error:
        _blame(entries[:1], error)
        sites = [Site()]
    places: list[tuple[int, ...]] = [(0,)] * len(entries)
    if len(sites) > 1:
        places = _places(entries, [parts[own] for own in stated], sites)
    for position, site in enumerate(sites):
        try:
            if site.longitude is not None:
                check_site_fits_zone(site.longitude, site.timezone)
        except InputError as error:
            here = [entry for entry, own in zip(entries, places, strict=True) if position in own]
            _blame([entry for entry in here if "longitude" in entry.row.values] or entries[:1], error)
    return sites, places


def _places(entries: Sequence[Entry], parts: Sequence[Site], sites: Sequence[Site]) -> list[tuple[int, ...]]:
    fitting = {part: {at for at, site in enumerate(sites) if _fits(part, site)} for part in dict.fromkeys(parts)}
    of_table: dict[int, set[int]] = {id(table): set() for table, _ in entries}
    for (table, _), part in zip(entries, parts, strict=True):
        if len(fitting[part]) == 1:
            of_table[id(table)] |= fitting[part]
    return [
        tuple(sorted(fitting[part] & of_table[id(table)] or fitting[part] or range(len(sites))))
        for (table, _), part in zip(entries, parts, strict=True)
    ]


def _blame(entries: Sequence[Entry], error: InputError) -> None:
    for _, row in entries:
        row.problems.append(str(error))
