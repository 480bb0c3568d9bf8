"""The tabs that list values: Weather Data, Conductor Data, qs and Resistance."""

from collections.abc import Sequence
from typing import Any

from pjmrate.assumptions.basis import conductor_facts, model_assumptions
from pjmrate.conductors.shapes import Bars, Round, Shape
from pjmrate.reports.render.book import GREEN
from pjmrate.reports.render.document import Column, Table
from pjmrate.reports.tables.workbook import formulas
from pjmrate.reports.tables.workbook.layout import FIRST_ROW, Entry, Layout, when_ready
from pjmrate.studies.tables.skin_series import TERMS, skin_series
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.convection.guide import face_sum
from pjmrate.thermal.slots import deep_groove
from pjmrate.units import FOOT, INCH, Values

MICROOHMS_PER_FOOT = 1e6 * FOOT
NONE = "-"  # in a cell that does not apply
_LINE_NOTE = "Stated AC resistances give a straight line."
_SKIN_NOTE = (
    "The skin factor is the series below, in u = DC resistance at 20 °C over DC resistance. "
    "Its factors are stored values: a stated skin factor, or pjmrate's model of the section."
)


def weather(layout: Layout) -> None:
    conditions, steps = layout.conditions, layout.steps
    direction = layout.by_shape(formulas.direction_factor)
    entries = [
        Entry("Wind speed", conditions.wind_mps / FOOT, "ft/s", formula="wind_fps"),
        Entry("Wind angle to the axis", conditions.wind_angle, "degrees", formula="wind_angle"),
        Entry("Wind direction factor", steps["direction"], "", "direction_factor", direction),
        Entry("Elevation", conditions.elevation_m, "m", "elevation_m", f"elevation_ft*{FOOT}"),
        Entry(
            "Air density at 0 °C",
            steps["at_freezing"] / formulas.LB_PER_FT3,
            "lb/ft³",
            "density_at_freezing",
            formulas.DENSITY_AT_FREEZING,
        ),
    ]
    if conditions.irradiance_w_per_m2 is None:
        side = "ABS(COS(RADIANS(sun_altitude))*SIN(RADIANS(sun_azimuth-azimuth)))"
        entries += [
            Entry(
                "Solar declination", steps["declination"], "degrees", "declination", formulas.declination(conditions)
            ),
            Entry("Hour angle", 15 * (conditions.sun_time - 12), "degrees", "hour_angle", "15*(sun_time-12)"),
            Entry("Sun's altitude", steps["altitude"], "degrees", "sun_altitude", formulas.ALTITUDE),
            Entry("Sun's azimuth", steps["azimuth"], "degrees", "sun_azimuth", formulas.AZIMUTH),
            Entry("Solar flux at this elevation", steps["flux"], "W/m²", "solar_flux", formulas.flux(conditions)),
            Entry("Share of the flux from above", steps["above"], "", "sun_above", "MAX(0,SIN(RADIANS(sun_altitude)))"),
            Entry("Share of the flux from the side", steps["side"], "", "sun_side", side),
        ]
    layout.list_tab("Weather Data", "Weather Data", "Wind, air and sun, from the inputs on Main.", entries, GREEN)


def conductor(layout: Layout) -> None:
    shape, one = layout.shape, layout.study.conductor
    entries = [Entry(label, value, unit) for label, value, unit in conductor_facts(layout.study)]
    entries += [
        Entry("Source", one.source or "not stated"),
        Entry("Phase current over one conductor's", one.phase_factor, "", "phase_factor"),
        *section_entries(shape, layout.conditions),
    ]
    if one.resistances:
        for end, (degrees, ohms) in zip(("low", "high"), one.resistances, strict=True):
            entries.append(Entry(f"Resistance line, {end} temperature", float(degrees), "°C", f"t_{end}_c"))
            entries.append(
                Entry(f"Resistance line, {end} resistance", ohms * MICROOHMS_PER_FOOT, "µΩ/ft", f"rac_{end}")
            )
    else:
        at_20 = float(one.dc_resistance(20.0)) * MICROOHMS_PER_FOOT
        entries.append(Entry("DC resistance at 20 °C", at_20, "µΩ/ft", "rdc_at_20"))
    growth = 100 * one.material.temperature_coefficient(one.conductivity)
    entries.append(Entry("Temperature coefficient", growth, "% per °C", "alpha_percent"))
    note = (
        "Stored values, locked without a password. To rate another conductor, run pjmrate again, or pick it in "
        "the file that `pjmrate workbook` writes."
    )
    sheet = layout.list_tab("Conductor Data", "Conductor Data", note, entries)
    for row, item in enumerate(model_assumptions(layout.study), len(entries) + 4):
        layout.book.paragraph(sheet, row, 4, 100, f"{item.label}: {item.value} ({item.basis}).")
    sheet.protect()


def section_entries(shape: Shape, conditions: Conditions) -> list[Entry]:
    """What the heat balance takes from the section."""
    entries = [
        Entry("Radiating perimeter", shape.perimeter / INCH, "in", "perimeter_in"),
        Entry("Radiating slots", shape.slots / INCH, "in", "slots_in"),
    ]
    if isinstance(shape, Round):
        entries.append(Entry("Diameter for convection and sun", shape.diameter / INCH, "in", "diameter_in"))
    else:
        entries += [
            Entry("Overall width", shape.box[0] / INCH, "in", "box_width_in"),
            Entry("Overall height", shape.box[1] / INCH, "in", "box_height_in"),
            Entry(
                "Faces in wind, sum of size^0.5", face_sum(shape.faces_in_wind, 0.5) / INCH**0.5, "in^0.5", "wind_faces"
            ),
            Entry(
                "Faces in still air, sum of size^0.75",
                face_sum(shape.faces_in_still_air, 0.75) / INCH**0.75,
                "in^0.75",
                "still_faces",
            ),
            Entry(
                "Shielded faces, sum of size^0.75",
                face_sum(shape.shielded_faces, 0.75) / INCH**0.75,
                "in^0.75",
                "shielded_faces",
            ),
        ]
    if isinstance(shape, Bars) and formulas.has_grooves(shape, conditions):
        entries += _groove_entries(shape, conditions.emissivity)
    return entries


def _groove_entries(bars: Bars, emissivity: Values) -> list[Entry]:
    apparent = float(deep_groove(bars, emissivity))
    return [
        Entry("Depth of each gap", bars.width / INCH, "in", "bar_width_in"),
        Entry("Width of each gap", bars.gap / INCH, "in", "gap_in"),
        Entry("Faces in the gaps", 2 * (bars.count - 1), "", "gap_faces"),
        Entry("Emissivity of the slots", apparent, "", "slot_emissivity", formulas.DEEP_GROOVE),
    ]


def solar(layout: Layout) -> None:
    gain = when_ready(layout.by_shape(formulas.solar_gain))
    entries = [
        Entry("Absorptivity", layout.conditions.absorptivity, formula="absorptivity"),
        Entry("Solar heat gain by day", float(layout.steps["solar"]) * FOOT, "W/ft", "solar_gain", gain),
        Entry("Solar heat gain at night", 0, "W/ft"),
    ]
    layout.list_tab("qs", "Solar heat gain, qs", "It is the same at every air and conductor temperature.", entries)


def resistance(layout: Layout, series_formulas: Sequence[str] = ()) -> None:
    """With `series_formulas`, the conductor is picked, and the cell `stated` says how its resistance is found."""
    book, steps, stated = layout.book, layout.steps, bool(layout.study.conductor.resistances)
    computed = bool(series_formulas) or not stated
    sheet = book.sheet("Resistance", layout.color)
    sheet.set_column(0, 3, 24)
    book.put(sheet, 0, 0, "Resistance of one conductor", book.style("title"))
    notes = [_LINE_NOTE] * (stated or bool(series_formulas)) + [_SKIN_NOTE] * computed
    book.paragraph(sheet, 1, 4, 96, " ".join(notes))
    labels = ["Conductor temperature (°C)", "AC resistance (µΩ/ft)"]
    labels += ["DC resistance (µΩ/ft)", "Skin factor"] * computed
    book.header(sheet, FIRST_ROW - 1, 0, Table("", [Column(label) for label in labels], []))
    sheet.freeze_panes(FIRST_ROW, 0)
    number = book.style("cell", num_format="0.0000", align="right")
    for index, degrees in enumerate(layout.report.temperatures.tolist()):
        row, at = FIRST_ROW + index, FIRST_ROW + index + 1
        ac, dc = steps["resistance"][index], steps["dc_resistance"][index]
        book.put(sheet, row, 0, degrees, book.style("axis"), layout.limit_name(index))
        cells = [
            (ac * MICROOHMS_PER_FOOT, ac * MICROOHMS_PER_FOOT, formulas.resistance_line(f"A{at}"), f"C{at}*D{at}"),
            (NONE, dc * MICROOHMS_PER_FOOT, f'"{NONE}"', f"rdc_at_20*(1+alpha_percent/100*(A{at}-20))"),
            (NONE, ac / dc, f'"{NONE}"', f"SERIESSUM(rdc_at_20/C{at},0,1,skin_series)"),
        ]
        for column, (on_line, by_skin, line_formula, skin_formula) in enumerate(cells[: len(labels) - 1], 1):
            formula = line_formula if stated else skin_formula
            if series_formulas:
                formula = f"IF(stated,{line_formula},{skin_formula})"
            book.put(sheet, row, column, on_line if stated else by_skin, number, when_ready(formula))
    if computed:
        _skin_series(layout, sheet, FIRST_ROW + len(layout.letters) + 1, series_formulas)


def _skin_series(layout: Layout, sheet: Any, top: int, series_formulas: Sequence[str]) -> None:
    book, conductor = layout.book, layout.study.conductor
    series = [0.0] * TERMS if conductor.resistances else skin_series(conductor, float(layout.conditions.frequency_hz))
    book.header(sheet, top, 0, Table("", [Column("Power of u"), Column("Its factor")], []))
    for power, (factor, formula) in enumerate(zip(series, series_formulas or [""] * TERMS, strict=True)):
        book.put(sheet, top + 1 + power, 0, power, book.style("axis"))
        book.put(sheet, top + 1 + power, 1, factor, book.style("cell", num_format="0.000000"), formula)
    layout.name("skin_series", sheet, top + 1, 1, top + TERMS, 1)
