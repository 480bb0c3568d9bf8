"""The documents of ratings by the hour and by season."""

from collections.abc import Sequence

import numpy as np

from pjmrate.errors import warn
from pjmrate.reports.facilities.describing import closing, first_of, readiness, site_line
from pjmrate.reports.render.charts import Line, Panel, chart
from pjmrate.reports.render.document import Block, Column, Document, Figure, Heading, Table, Text, Value
from pjmrate.studies.facilities.forecast import BASES, SEASONAL, Forecast
from pjmrate.studies.facilities.ratings import FacilityRatings
from pjmrate.studies.facilities.seasonal import Seasonal
from pjmrate.studies.tables.rating_table import PERIODS
from pjmrate.units import to_fahrenheit, to_mva
from pjmrate.weather import clock

MOST_IN_A_DOCUMENT = 200


def _case_table(
    ratings: FacilityRatings, index: int, leading: Sequence[Column], leads: Sequence[Sequence[Value]]
) -> Table:
    """The period and air are those at the site that limits the normal rating."""
    facility, where = ratings.facilities[index], ratings.where_limited(index)
    labels = (("A", 0), ("MVA", 1), ("Limiting", 0))
    columns = [*leading, Column("Period"), Column("°F", 1)]
    columns += [Column(label, decimals, one.title) for one in ratings.profile.ratings for label, decimals in labels]
    amps, names = ratings.amps[index], np.array([element.name for element in facility.elements], object)
    values = np.stack([amps, to_mva(amps, facility.kv), names[ratings.limiting[index]]], -1).reshape(len(amps), -1)
    cases = zip(leads, ratings.night[where][:, 0], ratings.ambient_c[where][:, 0], values.tolist(), strict=True)
    rows = [[*lead, PERIODS[int(night)], to_fahrenheit(float(air)), *own] for lead, night, air, own in cases]
    return Table(f"{facility.name}, amperes at {facility.kv:g} kV", columns, rows)


def _findings(shortfalls: Sequence[str], notes: Sequence[str]) -> list[Block]:
    return [readiness(shortfalls), *(Text(note, "note") for note in notes)]


def _shown(ratings: FacilityRatings) -> tuple[range, str]:
    if len(ratings.facilities) > MOST_IN_A_DOCUMENT:
        warn(f"Text, Excel and PDF show the first {MOST_IN_A_DOCUMENT} facilities. CSV, JSON and TROLIE have all.")
    return first_of(ratings, MOST_IN_A_DOCUMENT)


def seasonal_document(seasonal: Seasonal, shortfalls: Sequence[str], notes: Sequence[str], full: bool) -> Document:
    ratings = seasonal.ratings
    shown, subtitle = _shown(ratings)
    leads = [[season.name] for season in ratings.profile.seasons for _ in PERIODS]
    blocks = _findings(shortfalls, notes)
    for index in shown:
        blocks += [_case_table(ratings, index, [Column("Season")], leads), site_line(ratings.facilities[index])]
    return Document("Seasonal ratings", subtitle, [*blocks, *closing(ratings, full)])


def forecast_chart(forecast: Forecast, index: int) -> Figure:
    ratings, zone = forecast.ratings, forecast.zones[index]
    time = clock.wall_clock(np.append(forecast.starts, forecast.starts[-1] + clock.HOUR), zone)

    def steps(label: str, values: np.ndarray, color: int, dashed: bool = False) -> Line:
        return Line(label, time, np.append(values, values[-1]), color, dashed, stepped=True)

    amps = [steps(rating.title, ratings.amps[index, :, at], at) for at, rating in enumerate(ratings.profile.ratings)]
    sites, hours = ratings.where_limited(index)
    used = to_fahrenheit(ratings.ambient_c[sites, hours][:, 0])
    read = to_fahrenheit(forecast.forecast_c[forecast.series_of[sites], hours][:, 0])
    air = [steps("Forecast air", read, 7, True), steps("Air rated for", used, 3)]
    if (seasonal := forecast.least_sure(index) == SEASONAL).any():
        air.insert(0, steps("Seasonal fallback", np.where(seasonal, used, np.nan), 4))
    facility = ratings.facilities[index]
    panels = [
        Panel("", f"Rating (A at {facility.kv:g} kV)", amps, facility.name),
        Panel(f"Time from {clock.local(forecast.starts[0], zone):%Y-%m-%d} ({zone})", "Ambient (°F)", air),
    ]
    return chart(f"Hourly ratings of {facility.name}", panels, height=4.6)


def _ranges(ratings: FacilityRatings, shown: range) -> Table:
    columns = [Column(end, 0, f"{one.title} (A)") for one in ratings.profile.ratings for end in ("Lowest", "Highest")]
    amps = ratings.amps[: len(shown)]
    ranges = np.stack([amps.min(axis=1), amps.max(axis=1)], axis=-1).reshape(len(shown), -1).tolist()
    rows: list[list[Value]] = [
        [facility.name, facility.kv, *own] for facility, own in zip(ratings.facilities, ranges, strict=False)
    ]
    return Table("", [Column("Facility"), Column("kV", None), *columns], rows)


def forecast_document(
    forecast: Forecast, shortfalls: Sequence[str], notes: Sequence[str], most: int, full: bool
) -> Document:
    """A summary of the facilities, then the chart and hours of the first `most`."""
    ratings = forecast.ratings
    shown, subtitle = _shown(ratings)
    blocks: list[Block] = [_ranges(ratings, shown), *_findings(shortfalls, notes)]
    for index in shown[:most]:
        facility, stamps = ratings.facilities[index], clock.stamps(forecast.starts, forecast.zones[index])
        leads = [
            [f"{stamp[:10]} {stamp[11:16]} ({stamp[19:]})", BASES[basis]]
            for stamp, basis in zip(stamps, forecast.least_sure(index), strict=True)
        ]
        if full and len(stamps) > 1:
            blocks += [Heading(facility.name, True), forecast_chart(forecast, index)]
        blocks += [_case_table(ratings, index, [Column("Start"), Column("Basis")], leads), site_line(facility)]
    if len(ratings.facilities) > most:
        blocks.append(Text(f"Hours are listed for the first {most} facilities; the CSV has them all.", "note"))
    title = f"Ratings for {len(forecast.starts)} hour{'s' * (len(forecast.starts) > 1)}"
    return Document(title, subtitle, [*blocks, *closing(ratings, full)])
