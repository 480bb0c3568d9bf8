"""The tabs that list values: Weather Data, Conductor Data, qs and Resistance."""

from pjmrate.assumptions.basis import conductor_facts, model_assumptions
from pjmrate.conductors.shapes import Bars, Round
from pjmrate.reports.render.book import GREEN
from pjmrate.reports.render.document import Column, Table
from pjmrate.reports.tables.workbook import formulas
from pjmrate.reports.tables.workbook.layout import FIRST_ROW, Entry, Layout
from pjmrate.studies.tables.rating_table import PUBLICATION_TEMPERATURES
from pjmrate.thermal.convection.guide import face_sum
from pjmrate.thermal.slots import deep_groove
from pjmrate.units import FOOT, INCH, Values

MICROOHMS_PER_FOOT = 1e6 * FOOT


def weather(layout: Layout) -> None:
    conditions, steps = layout.conditions, layout.steps
    direction = formulas.direction_factor(layout.shape, conditions)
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
    if isinstance(shape, Bars) and formulas.has_grooves(shape, layout.conditions):
        entries += _groove_entries(shape, layout.conditions.emissivity)
    if one.resistances:
        for end, (degrees, ohms) in zip(("low", "high"), one.resistances, strict=True):
            entries.append(Entry(f"Resistance line, {end} temperature", float(degrees), "°C", f"t_{end}_c"))
            entries.append(
                Entry(f"Resistance line, {end} resistance", ohms * MICROOHMS_PER_FOOT, "µΩ/ft", f"rac_{end}")
            )
    else:
        entries += [
            Entry("DC resistance at 20 °C", float(one.dc_resistance(20.0)) * MICROOHMS_PER_FOOT, "µΩ/ft", "rdc_at_20"),
            Entry(
                "Temperature coefficient",
                100 * one.material.temperature_coefficient(one.conductivity),
                "% per °C",
                "alpha_percent",
            ),
        ]
    note = (
        "Stored values, locked without a password. To rate another conductor, put it in a catalog and "
        "run pjmrate again."
    )
    sheet = layout.list_tab("Conductor Data", "Conductor Data", note, entries)
    for row, item in enumerate(model_assumptions(layout.study), len(entries) + 4):
        layout.book.paragraph(sheet, row, 4, 100, f"{item.label}: {item.value} ({item.basis}).")
    sheet.protect()


def _groove_entries(bars: Bars, emissivity: Values) -> list[Entry]:
    apparent = float(deep_groove(bars, emissivity))
    return [
        Entry("Depth of each gap", bars.width / INCH, "in", "bar_width_in"),
        Entry("Width of each gap", bars.gap / INCH, "in", "gap_in"),
        Entry("Faces in the gaps", 2 * (bars.count - 1), "", "gap_faces"),
        Entry("Emissivity of the slots", apparent, "", "slot_emissivity", formulas.DEEP_GROOVE),
    ]


def solar(layout: Layout) -> None:
    gain = formulas.solar_gain(layout.shape, layout.conditions)
    entries = [
        Entry("Absorptivity", layout.conditions.absorptivity, formula="absorptivity"),
        Entry("Solar heat gain by day", float(layout.steps["solar"]) * FOOT, "W/ft", "solar_gain", gain),
        Entry("Solar heat gain at night", 0, "W/ft"),
    ]
    layout.list_tab("qs", "Solar heat gain, qs", "It is the same at every air and conductor temperature.", entries)


def resistance(layout: Layout) -> None:
    book, steps, stated = layout.book, layout.steps, bool(layout.study.conductor.resistances)
    sheet = book.sheet("Resistance", layout.color)
    sheet.set_column(0, 3, 24)
    book.put(sheet, 0, 0, "Resistance of one conductor", book.style("title"))
    skin_note = (
        "Skin factors are stored values, computed by pjmrate. A limit changed on Main takes that of the "
        "next cooler row."
    )
    book.paragraph(sheet, 1, 4, 96, "The line through the catalog's two AC resistances." if stated else skin_note)
    labels = [
        "Conductor temperature (°C)",
        "AC resistance (µΩ/ft)",
        *(["DC resistance (µΩ/ft)", "Skin factor (stored)"] if not stated else []),
    ]
    book.header(sheet, FIRST_ROW - 1, 0, Table("", [Column(label) for label in labels], []))
    sheet.freeze_panes(FIRST_ROW, 0)
    number, top, bottom = (
        book.style("cell", num_format="0.0000"),
        FIRST_ROW + 1,
        FIRST_ROW + len(PUBLICATION_TEMPERATURES),
    )
    for index, degrees in enumerate(layout.report.temperatures.tolist()):
        row, at, limit = FIRST_ROW + index, FIRST_ROW + index + 1, layout.limit_name(index)
        ac, dc = steps["resistance"][index], steps["dc_resistance"][index]
        book.put(sheet, row, 0, degrees, book.style("axis"), limit)
        line = f"rac_low+(rac_high-rac_low)*(A{at}-t_low_c)/(t_high_c-t_low_c)"
        book.put(sheet, row, 1, ac * MICROOHMS_PER_FOOT, number, line if stated else f"C{at}*D{at}")
        if not stated:
            book.put(sheet, row, 2, dc * MICROOHMS_PER_FOOT, number, f"rdc_at_20*(1+alpha_percent/100*(A{at}-20))")
            stored = (
                f"IF(ABS(A{at}-{degrees!r})<0.000001,{ac / dc:.12g},LOOKUP(A{at},A{top}:A{bottom},D{top}:D{bottom}))"
            )
            book.put(sheet, row, 3, ac / dc, number, stored if limit else "")
