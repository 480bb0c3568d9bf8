"""The documents and CSV of facility tables, forecasts and seasonal ratings."""

from collections.abc import Iterator, Sequence

import numpy as np

from pjmrate.assumptions.basis import DISCLAIMER
from pjmrate.assumptions.study import Study
from pjmrate.reports import parts
from pjmrate.reports.render.charts import Line, Panel, chart
from pjmrate.reports.render.document import Block, Column, Document, Figure, Heading, Table, Text, Value
from pjmrate.reports.render.plain import csv_field
from pjmrate.reports.tables.pages import limits_line
from pjmrate.studies.facilities.facility import Element, Facility, FacilityRatings, FacilityTables, OwnTable, studies_of
from pjmrate.studies.facilities.forecast import BASES, Forecast
from pjmrate.studies.facilities.seasonal import Seasonal
from pjmrate.studies.tables.rating_table import PERIODS
from pjmrate.units import FOOT, to_fahrenheit, to_mva
from pjmrate.weather import clock

MOST_IN_A_DOCUMENT = 200


def _described(element: Element) -> str:
    by = element.rated_by
    if isinstance(by, Study):
        conductor = by.conductor
        phase = (
            f"{conductor.parallel} per phase, de-rated by {conductor.derating or 1:g}. "
            if conductor.phase_factor != 1
            else ""
        )
        around = by.conditions(0.0)
        surface = f"Emissivity {around.emissivity:g}, absorptivity {around.absorptivity:g}."
        return f"{conductor.name}. {phase}{limits_line(by)} {surface}"
    return (
        f"Table: {by.name}"
        if isinstance(by, OwnTable)
        else "Fixed: " + " / ".join(f"{amps:g}" for amps in by.by_rating) + " A"
    )


def _elements(facilities: Sequence[Facility]) -> Table:
    rows = [(each.name, element.name, _described(element)) for each in facilities for element in each.elements]
    return Table("Elements in series", [Column("Facility"), Column("Element"), Column("Rated by")], rows)


def _site(facility: Facility) -> Text:
    elevation = "" if facility.elevation is None else f", elevation {facility.elevation / FOOT:.0f} ft"
    return Text(f"{facility.kv:g} kV, latitude {facility.latitude:g}°{elevation}.", "note")


def _closing(ratings: FacilityRatings, full: bool) -> list[Block]:
    studies = studies_of(ratings.facilities)
    blocks: list[Block] = [*parts.caution_texts(studies)]
    if studies:
        blocks.append(parts.settings_line(studies[0], {"latitude", *parts.OWN_SETTINGS}))
    return [Heading("Assumptions"), *blocks, Text(DISCLAIMER, "note")] if full else blocks


def _shown(ratings: FacilityRatings) -> tuple[range, str]:
    count = len(ratings.facilities)
    more = f" The first {MOST_IN_A_DOCUMENT} are shown; the CSV has all." if count > MOST_IN_A_DOCUMENT else ""
    return range(min(count, MOST_IN_A_DOCUMENT)), f"Facilities: {count}. Profile {ratings.profile.name}.{more}"


def tables_document(tables: FacilityTables, full: bool = True) -> Document:
    ratings, grid = tables.ratings, tables.grid
    labels = (("A", 0), ("MVA", 1), ("Limiting", 0), ("Next", 0))
    columns = [
        *parts.AMBIENT_COLUMNS,
        *(Column(label, decimals, period.title()) for period in PERIODS for label, decimals in labels),
    ]
    shown, subtitle = _shown(ratings)
    blocks: list[Block] = [_elements([ratings.facilities[index] for index in shown])]
    for index in shown:
        facility = ratings.facilities[index]
        blocks += [Heading(facility.name, new_page=True), _site(facility)]
        records = [fields for _, fields in ratings.records(index)]
        for column, rating in enumerate(ratings.profile.ratings):
            own = [
                [fields[key] for key in ("amps", "mva", "limiting_element", "next_limiting_element")]
                for fields in records[column :: len(ratings.profile.ratings)]
            ]
            for scale in "FC":
                rows = [
                    [*parts.ambient_cells(grid.fahrenheit[r], grid.celsius[r]), *own[2 * r], *own[2 * r + 1]]
                    for r in grid.rows(scale)
                ]
                blocks.append(Table(f"{facility.name}: {rating.title} rating, °{scale} grid", columns, rows))
    return Document("Facility ratings", subtitle, [*blocks, *_closing(ratings, full)])


def _case_table(
    ratings: FacilityRatings, index: int, leading: Sequence[Column], leads: Sequence[Sequence[Value]]
) -> Table:
    facility = ratings.facilities[index]
    columns = [*leading, Column("Period"), Column("°F", 1)]
    columns += [
        Column(label, decimals, rating.title)
        for rating in ratings.profile.ratings
        for label, decimals in (("A", 0), ("MVA", 1), ("Limiting", 0))
    ]
    rows = [
        [*lead, PERIODS[int(night)], to_fahrenheit(float(air))]
        for lead, night, air in zip(leads, ratings.night[index], ratings.ambient_c[index], strict=True)
    ]
    for case, fields in ratings.records(index):
        rows[case] += [fields["amps"], fields["mva"], fields["limiting_element"]]
    return Table(f"{facility.name}, {facility.kv:g} kV", columns, rows)


def seasonal_document(seasonal: Seasonal, full: bool = True) -> Document:
    ratings = seasonal.ratings
    shown, subtitle = _shown(ratings)
    leads = [[season.name] for season in ratings.profile.seasons for _ in PERIODS]
    blocks: list[Block] = [Text(note, "note") for note in seasonal.notes]
    blocks += [_case_table(ratings, index, [Column("Season")], leads) for index in shown]
    return Document("Seasonal ratings", subtitle, [*blocks, *_closing(ratings, full)])


def forecast_chart(forecast: Forecast, index: int) -> Figure:
    ratings, zone = forecast.ratings, forecast.zones[index]
    time = clock.wall_clock(np.append(forecast.starts, forecast.starts[-1] + clock.HOUR), zone)

    def steps(label: str, values: np.ndarray, color: int, dashed: bool = False) -> Line:
        return Line(label, time, np.append(values, values[-1]), color, dashed, stepped=True)

    amps = [
        steps(rating.title, ratings.amps[index, :, column], column)
        for column, rating in enumerate(ratings.profile.ratings)
    ]
    used, seasonal = to_fahrenheit(ratings.ambient_c[index]), forecast.basis[index] == BASES.index("seasonal")
    air = [steps("Forecast air", to_fahrenheit(forecast.forecast_c[index]), 7, True), steps("Air rated for", used, 3)]
    if seasonal.any():
        air.insert(0, steps("Seasonal fallback", np.where(seasonal, used, np.nan), 4))
    name = ratings.facilities[index].name
    panels = [
        Panel("", "Rating (A)", amps, name),
        Panel(f"Time from {clock.local(forecast.starts[0], zone):%Y-%m-%d} ({zone})", "Ambient (°F)", air),
    ]
    return chart(f"Hourly ratings of {name}", panels, height=4.6)


def forecast_document(forecast: Forecast, most: int, full: bool = True) -> Document:
    """A summary of every facility, then the chart and hours of the first `most`."""
    ratings = forecast.ratings
    shown, subtitle = _shown(ratings)
    columns = [
        Column("Facility"),
        *(Column(end, 0, f"{r.title} (A)") for r in ratings.profile.ratings for end in ("Lowest", "Highest")),
    ]
    ranges = np.stack([ratings.amps.min(axis=1), ratings.amps.max(axis=1)], axis=-1).reshape(
        len(ratings.facilities), -1
    )
    summary = Table("", columns, [[ratings.facilities[index].name, *ranges[index].tolist()] for index in shown])
    blocks: list[Block] = [summary, *(Text(note, "note") for note in forecast.notes)]
    for index in shown[:most]:
        stamps = clock.stamps(forecast.starts, forecast.zones[index])
        leads = [
            [f"{stamp[:10]} {stamp[11:16]} ({stamp[19:]})", BASES[basis]]
            for stamp, basis in zip(stamps, forecast.basis[index], strict=True)
        ]
        hours = _case_table(ratings, index, [Column("Start"), Column("Basis")], leads)
        blocks += (
            [Heading(ratings.facilities[index].name, True), forecast_chart(forecast, index), hours] if full else [hours]
        )
    if len(ratings.facilities) > most > 0:
        blocks.append(Text(f"Hours are listed for the first {most} facilities; the CSV has them all.", "note"))
    return Document(f"Ratings for {len(forecast.starts)} hours", subtitle, [*blocks, *_closing(ratings, full)])


def forecast_csv(forecast: Forecast, stamp: str) -> Iterator[str]:
    """The rows of `Forecast.records`, a facility at a time. Millions of them are too slow through the csv module."""
    ratings = forecast.ratings
    yield "facility,start,ambient_f,period,rating,amps,mva,limiting_element,forecast_f,basis,record\n"
    stamps = {zone: clock.stamps(forecast.starts, zone) for zone in set(forecast.zones)}
    titles, stamp = [csv_field(rating.name) for rating in ratings.profile.ratings], csv_field(stamp)
    for index, facility in enumerate(ratings.facilities):
        name, elements = csv_field(facility.name), [csv_field(element.name) for element in facility.elements]
        used, read = (to_fahrenheit(air[index]).round(4).tolist() for air in (ratings.ambient_c, forecast.forecast_c))
        heads = [
            f"{name},{start},{air:z.10g},{PERIODS[night]},"
            for start, air, night in zip(
                stamps[forecast.zones[index]], used, ratings.night[index].tolist(), strict=True
            )
        ]
        tails = [
            f",{f'{air:z.10g}' if air == air else ''},{BASES[basis]},{stamp}\n"
            for air, basis in zip(read, forecast.basis[index].tolist(), strict=True)
        ]
        amps = ratings.amps[index]
        columns = zip(
            [head + title for head in heads for title in titles],
            np.rint(amps).astype(int).ravel().tolist(),
            to_mva(amps, facility.kv).ravel().tolist(),
            ratings.limiting[index].ravel().tolist(),
            [tail for tail in tails for _ in titles],
            strict=True,
        )
        yield "".join(
            [f"{head},{whole},{mva:.1f},{elements[which]}{tail}" for head, whole, mva, which, tail in columns]
        )
