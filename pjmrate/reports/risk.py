"""The documents of a risk study and of annealing."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from pjmrate.assumptions.study import Study
from pjmrate.reports import parts
from pjmrate.reports.render.charts import Line, Panel, chart
from pjmrate.reports.render.document import Block, Column, Document, Heading, Table, Text, Value, facts
from pjmrate.studies.risk.exceedance import GROUPS, WIND_CLASSES_FPS, Risk
from pjmrate.studies.risk.pearson import Curve
from pjmrate.studies.risk.service_life import Annealing
from pjmrate.studies.risk.weather_model import CELL_NAMES, WeatherModel

_FIGURES = {
    "hours_a_year_over_limit": ("Time over the limit", "h a year"),
    "percent_over_limit": ("Share of all hours", "%"),
    "max_conductor_c": ("Highest temperature", "°C"),
    "still_air_c": ("Temperature in still air, at the design ambient", "°C"),
    "still_air_cautious_c": ("The same by method cautious", "°C"),
    "calm_percent": ("Hours reported as calm", "%"),
}
_METHOD = (
    "Each hour is taken in its steady state, with natural convection as a floor unless that was turned off. Summer is "
    "April to September. Airport anemometers report light wind as calm, which overstates the risk; they also stand "
    "in the open, which understates it."
)


def _weather_notes(risk: Risk) -> list[Text]:
    return [Text(note, "note") for note in (*risk.climate.notes, str(risk.wind), _METHOD)]


def risk_document(
    risk: Risk, hourly: Risk | None, model: WeatherModel | None, percents: Sequence[float], full: bool
) -> Document:
    """`hourly` is the record itself, to set beside a `risk` from the statistical model."""
    studies = {"Statistical model" if risk.climate.statistical else "Hourly record": risk} | (
        {"Hourly record": hourly} if hourly else {}
    )
    summaries = [one.summary() for one in studies.values()]
    rows: list[list[Value]] = [
        [label, *(summary[key] for summary in summaries), unit] for key, (label, unit) in _FIGURES.items()
    ]
    blocks: list[Block] = [Table("", [Column("Item"), *(Column(name, 2) for name in studies), Column("Unit")], rows)]
    seasons = [
        Column("Season"),
        Column("Period"),
        Column("Hours a year"),
        Column("Hours over", 1),
        Column("Share over (%)", 2),
        Column("Highest (°C)", 1),
    ]
    exceedance = [
        Column("Exceedance (%)", None),
        Column("All hours (A)"),
        *(Column(f"{period.title()} (A)", 0, season.title()) for season, period in GROUPS),
        Column("Static (A)"),
    ]
    for name, one in studies.items():
        blocks.append(Table(f"Time risk: {name.lower()}", seasons, [list(row.values()) for row in one.by_season()]))
        blocks.append(
            Table(
                f"Rating for a chosen exceedance: {name.lower()}",
                exceedance,
                [[*row.values(), one.static_rating] for row in one.exceedance_ratings(percents)],
            )
        )
    blocks += [
        Text(f"The static rating is for {risk.design_ambient_c:.4g} °C air by day, under the profile.", "note"),
        *_weather_notes(risk),
        *parts.caution_texts([risk.study]),
    ]
    if full:
        blocks += [*_charts(risk), *_frequency_tables(risk)]
    if model:
        blocks += _model_section(model)
    blocks += (
        [
            *parts.assumption_section(
                risk.study,
                "Of the static rating and still air; the hours take their weather and site as the first page says",
            ),
        ]
        if full
        else [Text(f"For the static rating and still air. {parts.settings_line(risk.study).text}", "note")]
    )
    return Document(
        f"Risk study: {parts.phase_title(risk.study.conductor)}",
        f"Limit {risk.limit_c:g} °C, {risk.loading}, over {risk.climate.count} hours of weather",
        blocks,
    )


def _charts(risk: Risk) -> list[Block]:
    curve, percents = risk.against_assumed_wind(), np.linspace(0, 20, 101)
    wind, order = curve["wind_fps"], np.argsort(risk.temperatures)[::-1]
    hours = np.cumsum(risk.climate.hours.weight[order])
    marks = np.linspace(0, 1000, 201)
    panels = [
        Panel(
            "Assumed wind (ft/s)",
            "In still air (°C)",
            [Line("", wind, curve["still_air_c"]), Line("Limit", wind[[0, -1]], [risk.limit_c] * 2, 2, True)],
            "Temperature risk",
        ),
        Panel(
            "Assumed wind (ft/s)",
            "Summer daylight hours over (%)",
            [Line("", wind, curve["percent"])],
            "Time risk",
            True,
        ),
        Panel(
            "Exceedance (% of all hours)",
            "Rating (A)",
            [
                Line("", percents, [risk.rating_for(p) for p in percents]),
                Line("Static rating", [0, 20], [risk.static_rating] * 2, 1, True),
            ],
            "Rating against exceedance",
        ),
        Panel(
            "Hours a year above",
            "Conductor (°C)",
            [
                Line("", marks, np.interp(marks, hours, risk.temperatures[order])),
                Line("Limit", [0, 1000], [risk.limit_c] * 2, 2, True),
            ],
            "The hottest 1000 hours",
        ),
    ]
    columns = [
        Column("Assumed wind (ft/s)", 1),
        Column("Rating (A)"),
        Column("In still air (°C)", 1),
        Column("Summer daylight hours over (%)", 2),
    ]
    table = Table("A fixed rating at each assumed wind", columns, np.array(list(curve.values())).T[::4].tolist())
    return [Heading("Risk against assumed wind"), chart("Temperature risk and time risk", panels, 2, 5.8), table]


def _frequency_tables(risk: Risk) -> list[Block]:
    edges, percent = risk.frequencies()
    labels = [
        "Calm",
        *(f"{low:.0f} to {high:g}" for low, high in pairwise(WIND_CLASSES_FPS)),
        f"{WIND_CLASSES_FPS[-1]} up",
    ]
    columns = [Column("Ambient (°C)"), *(Column(label, 2, "Wind at the conductor (ft/s)") for label in labels)]
    blocks: list[Block] = [Heading("Frequency of wind and ambient", True)]
    for (season, period), shares in zip(GROUPS, percent, strict=True):
        rows = [
            [f"{low:z.0f} to {low + 5:z.0f}", *row]
            for low, row in zip(edges, shares.tolist(), strict=True)
            if sum(row) >= 0.005
        ]
        if rows:
            blocks.append(Table(f"{season.title()} {period}s, per cent of hours", columns, rows))
    return blocks


def _model_section(model: WeatherModel) -> list[Block]:
    columns = [
        Column("Season and time"),
        *(Column(label, 3, group) for group in ("Ambient", "Wind") for label in ("Type", "Fit p")),
    ]
    columns += [
        Column("Calm (%)", 1, "Wind"),
        Column("Independent p", 3),
        Column("W/m² per °C", 1, "Sun"),
        Column("r", 2, "Sun"),
    ]
    rows: list[list[Value]] = [
        [
            name,
            Curve(c.ambient).kind,
            c.ambient_fit.p,
            Curve(c.wind).kind,
            c.wind_fit.p,
            100 * c.calm_share,
            c.independence.p,
            c.sun.slope,
            c.sun.correlation,
        ]
        for name, c in zip(CELL_NAMES, model.cells, strict=True)
    ]
    failed = [
        sum(test.p is not None and test.p < 0.05 for test in tests)
        for tests in zip(*((c.ambient_fit, c.wind_fit, c.independence) for c in model.cells), strict=True)
    ]
    verdict = (
        "At the 0.05 level, chi-squared rejects the ambient curve in {} of 12 parts, the wind curve in {}, and "
        "independence in {}."
    ).format(*failed)
    return [
        Heading("Statistical weather model"),
        Table("", columns, rows),
        Text(verdict, "caution" if any(failed) else "note"),
    ]


def annealing_document(result: Annealing, study: Study | None, risk: Risk | None, coolest_c: float) -> Document:
    rows: list[tuple[str, Value, str]] = [
        ("Loss in the metal that anneals", result.loss_percent, "%"),
        ("Loss in the whole conductor", result.conductor_loss_percent, "%"),
    ]
    blocks: list[Block] = [facts("", rows, 2)]
    if risk and result.loss_by_year:
        reach = f"keeps the whole conductor's loss under {result.max_loss_percent:g} %"
        if result.rating_limited_by == "curves":
            reach = f"is as far as the curves reach; the loss there is still under {result.max_loss_percent:g} %"
        blocks.append(
            Text(
                f"A first-year load of {result.rating_amps:.0f} A at its peak, {result.load_factor:.3f} times "
                f"this one, {reach}."
            )
        )
    if result.hours:
        columns = [Column("Up to (°C)", None), Column("Hours", 1)]
        blocks.append(Table("Hours counted on each curve", columns, list(result.hours.items())))
    blocks.append(
        Text(
            f"Curves: {result.curves}. Each hour counts on the next hotter curve; "
            f"hours below {coolest_c:.0f} °C are not counted.",
            "note",
        )
    )
    if risk and result.loss_by_year:
        line = Line("", np.arange(len(result.loss_by_year) + 1), [0, *result.loss_by_year])
        blocks += [
            chart(
                "Loss of strength over the service life",
                [Panel("Years in service", "Loss in the metal (%)", [line], from_zero=True)],
            ),
            *_weather_notes(risk),
        ]
    life = (
        f"{len(result.loss_by_year)} years, {risk.loading} in the first"
        if risk and result.loss_by_year
        else "From a temperature histogram"
    )
    return Document(
        f"Annealing: {parts.phase_title(study.conductor) if study else 'wire'}",
        life,
        blocks,
    )
