"""The CSV of facility tables and forecasts. Millions of rows are joined from pieces, each formatted once."""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from pjmrate.progress import steps
from pjmrate.reports.render.long_csv import ROWS_AT_ONCE, Texts, each_joined, formatter, joined, texts
from pjmrate.reports.render.plain import csv_field, csv_value
from pjmrate.studies.facilities.forecast import BASES, Forecast
from pjmrate.studies.facilities.ratings import FacilityRatings, by_case, one_of_each
from pjmrate.studies.facilities.tables import FacilityTables
from pjmrate.studies.tables.rating_table import PERIODS
from pjmrate.units import Indices, to_fahrenheit, to_mva
from pjmrate.weather import clock


def _batches(ratings: FacilityRatings) -> Iterator[slice]:
    size, count = max(ROWS_AT_ONCE // ratings.amps[0].size, 1), len(ratings.facilities)
    return (slice(start, min(start + size, count)) for start in steps(range(0, count, size), "Writing rows"))


def _element_names(ratings: FacilityRatings, batch: slice, field: Callable[[str], str]) -> Callable[[Indices], Texts]:
    """Names the positions in an array [facility, case, rating] of this batch."""
    names = [["", *(element.name for element in facility.elements)] for facility in ratings.facilities[batch]]
    fields = texts(field(name) for own in names for name in own)
    first = np.cumsum([1, *map(len, names[:-1])])[:, None, None]
    return lambda positions: fields[first + positions]


def _ends(ratings: FacilityRatings, stamp: str) -> tuple[Texts, Texts]:
    """How each facility's rows begin and end, indexed [facility, 1, 1]."""
    heads = texts(f"{csv_field(facility.name)}," for facility in ratings.facilities)
    tails = texts(f"{csv_value('kv', facility.kv)},{csv_field(stamp)}\n" for facility in ratings.facilities)
    return heads[:, None, None], tails[:, None, None]


def _field(text: str) -> str:
    return f"{csv_field(text)},"


def tables_csv(tables: FacilityTables, stamp: str) -> Iterator[str]:
    """The rows of `FacilityTables.records`."""
    ratings, grid = tables.ratings, tables.grid
    assert ratings.next_amps is not None and ratings.next_limiting is not None
    yield (
        "facility,scale,ambient_f,ambient_c,period,rating,amps,mva,limiting_element,next_limiting_element,next_amps,"
        "kv,record\n"
    )
    degrees, amps, mva = formatter("ambient"), formatter("amps"), formatter("mva")
    ambients = texts(map(_field, grid.scale)) + degrees(grid.fahrenheit) + degrees(grid.celsius)
    cases = (ambients[:, None] + texts(map(_field, PERIODS))).reshape(-1, 1)
    cases = cases + texts(_field(rating.name) for rating in ratings.profile.ratings)
    (heads, tails), field = _ends(ratings, stamp), cache(_field)
    for batch in _batches(ratings):
        named, own = _element_names(ratings, batch, field), ratings.amps[batch]
        rated = amps(own), mva(to_mva(own, ratings.kv[batch, None, None])), named(ratings.limiting[batch])
        following = named(ratings.next_limiting[batch]), amps(ratings.next_amps[batch])
        yield joined(heads[batch], cases, *rated, *following, tails[batch])


def forecast_csv(forecast: Forecast, stamp: str) -> Iterator[str]:
    """The rows of `Forecast.records`. Hours that are alike share the text from the ambient to the element."""
    ratings = forecast.ratings
    yield "facility,start,ambient_f,period,rating,amps,mva,limiting_element,forecast_f,basis,kv,record\n"
    degrees, amps, mva = formatter("ambient"), formatter("amps"), formatter("mva")
    starts = {zone: texts(map(_field, clock.stamps(forecast.starts, zone))) for zone in set(forecast.zones)}
    read = degrees(to_fahrenheit(forecast.forecast_c))[..., None] + texts(map(_field, BASES))
    periods = texts(map(_field, PERIODS))[:, None] + texts(_field(one.name) for one in ratings.profile.ratings)
    (heads, tails), field = _ends(ratings, stamp), cache(_field)
    hours, columns = np.arange(len(forecast.starts))[:, None], np.arange(len(ratings.profile.ratings))
    for batch in _batches(ratings):
        first, cases = ratings.first_site[batch.start : batch.stop + 1], one_of_each(ratings.alike[batch])
        own, sites = np.arange(len(cases))[:, None], first[:-1, None, None] + ratings.limiting_site[batch]
        where, rated = (sites[own, cases], cases[..., None]), ratings.amps[batch][own, cases]
        middles = each_joined(
            degrees(to_fahrenheit(ratings.ambient_c[where])),
            periods[ratings.night[where].astype(int), columns],
            amps(rated),
            mva(to_mva(rated, ratings.kv[batch, None, None])),
            _element_names(ratings, batch, field)(ratings.limiting[batch][own, cases]),
        )
        basis = np.maximum.reduceat(forecast.basis[forecast.series_of[first[0] : first[-1]]], first[:-1] - first[0])
        times = np.array([starts[zone] for zone in forecast.zones[batch]])[..., None]
        as_read = read[forecast.series_of[sites], hours, basis[..., None]]
        yield joined(heads[batch], times, by_case(middles, ratings.alike[batch]), as_read, tails[batch])
