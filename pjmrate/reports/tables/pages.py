"""The documents about one conductor's ratings, and the summary across many."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from pjmrate.assumptions.basis import DISCLAIMER, conductor_facts, describe_rating
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.study import Study
from pjmrate.reports import parts
from pjmrate.reports.render.document import (
    Block,
    Column,
    Document,
    Heading,
    SideBySide,
    Table,
    Text,
    Value,
    facts,
    show,
)
from pjmrate.reports.tables.figures import rating_chart, section_drawing
from pjmrate.studies.tables.rating_table import PERIODS, PUBLICATION_TEMPERATURES, ConductorReport, RatingTable
from pjmrate.units import FOOT, Array, to_fahrenheit

SCALES = ("F", "C")
DIFFERENCE = "Diff. (%)"
ZERO_NOTE = "0 means that air and sun alone hold the conductor at or above that temperature."


def rating_columns(profile: Profile) -> list[Column]:
    return [Column(rating.title, 0, f"{period.title()} (A)") for period in PERIODS for rating in profile.ratings]


def rating_rows(table: RatingTable, title: str, rows: Sequence[int]) -> Table:
    grid = table.grid
    body = [
        [*parts.ambient_cells(grid.fahrenheit[row], grid.celsius[row]), *table.amps[row].ravel().tolist()]
        for row in rows
    ]
    return Table(title, [*parts.AMBIENT_COLUMNS, *rating_columns(table.study.profile)], body)


def rating_tables(table: RatingTable, scales: Sequence[str] = SCALES) -> list[Table]:
    return [rating_rows(table, f"Ratings on the °{scale} grid", table.grid.rows(scale)) for scale in scales]


def limits_line(study: Study) -> str:
    return "; ".join(f"{rating.title}: {describe_rating(study, rating)}" for rating in study.profile.ratings) + "."


def speed_text(wind_mps: float) -> str:
    return f"{round(wind_mps / FOOT, 4):g} ft/s"


def wind_text(wind_mps: float) -> str:
    return f"wind {speed_text(wind_mps)}"


def glance(table: RatingTable) -> Table:
    return rating_rows(table, "Ratings at a glance", table.grid.glance_rows())


def facts_table(study: Study) -> Table:
    rows = [(label, f"{show(value, None)} {unit}".strip()) for label, value, unit in conductor_facts(study)]
    return Table(
        "Conductor", [Column("Item"), Column("Value")], [*rows, ("Source", study.conductor.source or "not stated")]
    )


def subtitle(study: Study) -> str:
    return f"Outdoor substation conductor ratings, profile {study.profile.name}, method {study.conditions(0.0).method}"


def table_document(table: RatingTable) -> Document:
    study = table.study
    blocks: list[Block] = [*rating_tables(table), *parts.caution_texts([study]), parts.settings_line(study)]
    return Document(parts.phase_title(study.conductor), limits_line(study), blocks)


def point_document(study: Study, state: Mapping[str, Any]) -> Document:
    rows = [(name.title(), state[f"{name}_w_per_ft"], "W/ft") for name in ("convection", "radiation", "solar")]
    rows.append(("AC resistance", state["resistance_ohm_per_ft"] * 1e6, "µΩ/ft"))
    hot, air = (f"{state[key]:.1f} °C ({to_fahrenheit(state[key]):.1f} °F)" for key in ("conductor_c", "ambient_c"))
    blocks: list[Block] = [facts("Heat balance of one conductor", rows, 3), *parts.caution_texts([study])]
    answer = f"{state['amps']:.0f} A at {hot}, in {air} air, {state['period']}"
    return Document(parts.phase_title(study.conductor), answer, [*blocks, parts.settings_line(study)])


def page_document(table: RatingTable, scale: str) -> Document:
    study = table.study
    blocks: list[Block] = [
        *parts.caution_texts([study]),
        glance(table),
        SideBySide(facts_table(study), section_drawing(study.conductor)),
        rating_chart(table, scale),
        *rating_tables(table, [scale]),
    ]
    return Document(parts.phase_title(study.conductor), limits_line(study), blocks)


def report_document(report: ConductorReport) -> Document:
    study, table = report.study, report.table
    own_speed = float(study.conditions(0.0).wind_mps)
    wind = wind_text(own_speed)
    about, cautions = facts_table(study), parts.caution_texts([study])
    about = replace(about, dense=len(about.rows) > 10)
    room = 2.9 - 0.5 * len(cautions)  # inches that the first page has left
    blocks: list[Block] = [
        SideBySide(about, section_drawing(study.conductor)),
        glance(table),
        Text(f"{limits_line(study)} Rated in a {speed_text(own_speed)} wind.", "note"),
        rating_chart(table, inches=max(1.7, room)),
        *cautions,
        Text(f"{DISCLAIMER} The last pages list every assumption.", "note"),
        Heading(f"Rating report, {wind}", new_page=True),
        Text(limits_line(study), "note"),
        *rating_tables(table),
        *_side_by_side(report),
    ]
    for night, period in enumerate(PERIODS):
        blocks += _two_way(report, f"Publication table, {period}, {wind}", report.publication[night])
    # A grid in the ratings' own wind would only repeat the publication table.
    compared = dict(zip(map(wind_text, report.winds), report.comparison, strict=True))
    compared.pop(wind, None)
    for night, period in enumerate(PERIODS):
        for other_wind, amps in compared.items():
            blocks += _two_way(report, f"Comparison table, {period}, {other_wind}", amps[night])
    blocks += [*parts.assumption_section(study)]
    return Document(parts.phase_title(study.conductor), subtitle(study), blocks)


def _side_by_side(report: ConductorReport) -> list[Block]:
    compared, standard = map(speed_text, report.winds)
    if compared == standard:
        return [Text(f"There are no winds to compare: the comparison wind is {standard} too.", "note")]
    limits = report.temperatures[len(PUBLICATION_TEMPERATURES) :]
    columns = [
        Column(label, decimals, f"{title}, {limit:g} °C")
        for title, limit in zip(report.limit_titles, limits, strict=True)
        for label, decimals in ((f"{compared} (A)", 0), (f"{standard} (A)", 0), (DIFFERENCE, 1))
    ]
    note = Text(f"The difference is in per cent of the rating at {standard}. {ZERO_NOTE}", "note")
    blocks: list[Block] = []
    for period, values in zip(PERIODS, report.side_by_side(), strict=True):
        heading = Heading(f"Comparison table, {period}, wind {compared} beside {standard}", new_page=True)
        blocks += [heading, note, *_by_ambient(report, columns, values.reshape(len(values), -1))]
    return blocks


def _by_ambient(report: ConductorReport, columns: Sequence[Column], values: Array) -> list[Table]:
    grid = report.table.grid
    rows = [
        [*parts.ambient_cells(f, c), *row]
        for f, c, row in zip(grid.fahrenheit, grid.celsius, values.tolist(), strict=True)
    ]
    return [Table("", [*parts.AMBIENT_COLUMNS, *columns], [rows[row] for row in grid.rows(scale)]) for scale in SCALES]


def _two_way(report: ConductorReport, title: str, amps: Array) -> list[Block]:
    groups = ["Conductor temperature (°C)"] * len(PUBLICATION_TEMPERATURES) + report.limit_titles
    columns = [Column(f"{degrees:.4g}", 0, group) for degrees, group in zip(report.temperatures, groups, strict=True)]
    tables = _by_ambient(report, columns, amps)
    return [Heading(title, new_page=True), Text(f"Steady-state amperes. {ZERO_NOTE}", "note"), *tables]


def summary_table(studies: Sequence[Study], design_amps: Sequence[Array], ambient_c: float) -> Table:
    rows: list[list[Value]] = [
        [parts.phase_title(study.conductor), study.limit(), *amps.ravel().tolist()]
        for study, amps in zip(studies, design_amps, strict=True)
    ]
    columns = [Column("Conductor"), Column("Normal limit (°C)"), *rating_columns(studies[0].profile)]
    return Table(f"Ratings in {ambient_c:g} °C air", columns, rows)


def brief_summary(summary: Table, studies: Sequence[Study]) -> Document:
    return Document("", "", [summary, *parts.caution_texts(studies)])


def summary_document(summary: Table, studies: Sequence[Study]) -> Document:
    blocks: list[Block] = [summary, *parts.caution_texts(studies), parts.settings_line(studies[0], parts.OWN_SETTINGS)]
    return Document("Conductor rating summary", subtitle(studies[0]), blocks)


def book_document(summary: Table, tables: Sequence[RatingTable]) -> Document:
    """The summary, then a bookmarked page for each conductor."""
    blocks: list[Block] = [Text(DISCLAIMER, "note"), Heading("Summary"), summary]
    for table in tables:
        study = table.study
        blocks += [Heading(parts.phase_title(study.conductor), new_page=True), Text(limits_line(study), "note")]
        fahrenheit, celsius = rating_tables(table)
        blocks += [SideBySide(fahrenheit, celsius)] if len(study.profile.ratings) <= 3 else [fahrenheit, celsius]
        blocks += [*parts.caution_texts([study]), parts.settings_line(study)]
    return Document("Conductor rating book", subtitle(tables[0].study), blocks)
